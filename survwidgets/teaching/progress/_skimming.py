"""Reads a notebook's text without running it."""

import json
import re
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

LESSON_CALL = re.compile(r"""\bLesson\(\s*r?["']([^"']+)["']""")
_DECLARATION = re.compile(
    r"""\b(Prediction|ConceptQuestion|\w+Exercise)\(\s*(?:key\s*=\s*)?["']([\w.-]+)["']"""
)


class Skimmed(NamedTuple):
    """The code as one text, and the prose cell by cell."""

    code: str
    prose: tuple[str, ...]

    def heading(self, number: str) -> str:
        """The title, without the lesson's number; empty if there is none."""
        pattern = rf"^# (?:{re.escape(number)}[\s·.:,)|–—-]+)?(.+)"
        found = re.search(pattern, "\n".join(self.prose), flags=re.MULTILINE)
        return found[1] if found else ""

    def questions(self) -> dict[str, bool]:
        """Each key that the cells themselves declare, with whether it is a prediction's."""
        return {key: kind == "Prediction" for kind, key in _DECLARATION.findall(self.code)}


def skim(notebook: Path) -> Skimmed | None:
    """None if it cannot be read."""
    try:
        status = notebook.stat()
        return _skim(notebook.absolute(), status.st_mtime_ns, status.st_size)
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None


def title_from_name(name: str) -> str:
    return Path(name).stem.partition("-")[2].replace("-", " ").capitalize()


@lru_cache(maxsize=256)
def _skim(notebook: Path, *_version: int) -> Skimmed:
    cells = json.loads(notebook.read_bytes())["cells"]
    code, prose = (
        # JSON can hold half a character, which no page can.
        [
            "".join(c["source"]).encode(errors="replace").decode()
            for c in cells
            if c["cell_type"] == kind
        ]
        for kind in ("code", "markdown")
    )
    return Skimmed("\n".join(code), tuple(prose))
