"""Checks a notebook's text without running it: links, images, and whether it is up to date."""

import re
from collections.abc import Collection, Iterator
from html import unescape
from itertools import zip_longest
from pathlib import Path
from urllib.parse import unquote, urlsplit

import mistune
from nbformat import NotebookNode

from ..authoring._folders import PROSE, questions_path
from ..authoring._inserting import INSERTION, filled
from ..authoring._notebook import cells_as_written
from ..authoring._questions_file import QuestionsFile
from ..authoring._reading import NUMBER
from ..progress._skimming import LESSON_CALL

_REFERENCE = re.compile(r"""<(a|img)\b[^>]*?\b(?:href|src)=["']([^"']*)""")
_REMEDY = "Run 'survwidgets build'."


def source_of(notebook: NotebookNode, kind: str) -> str:
    return "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


def broken_references(
    notebook: NotebookNode, folder: Path, to_be: Collection[str]
) -> Iterator[str]:
    """Links and images that lead to no file. `to_be` names notebooks that are yet to be built."""
    for cell in notebook.cells:
        texts = [cell.source] if cell.cell_type == "markdown" else _markdown_shown(cell)
        for tag, address in _REFERENCE.findall(str(mistune.html("\n\n".join(texts)))):
            parts = urlsplit(unescape(address))
            name, what = unquote(parts.path), "link" if tag == "a" else "image"
            if parts.scheme == "attachment":
                missing = name not in cell.get("attachments", {})
            else:
                local = name and not parts.scheme and not parts.netloc
                missing = bool(local) and name not in to_be and not (folder / name).exists()
            if missing:
                yield f"The {what} {name} leads nowhere. Correct it, or put that file here."


def staleness(stored: NotebookNode, fresh: NotebookNode) -> Iterator[str]:
    """The first place at which a notebook differs from a new run of its text."""
    for old, new in zip_longest(stored.cells, fresh.cells):
        was, now = (
            "\n".join([cell.source, *_markdown_shown(cell)]).split() if cell else []
            for cell in (old, new)
        )
        if was != now:
            at = next(i for i, (a, b) in enumerate(zip_longest(was, now)) if a != b)
            was, now = (words[max(at - 4, 0) : at + 4] for words in (was, now))
            yield f"It has “{' '.join(was)}” where its text gives “{' '.join(now)}”. {_REMEDY}"
            return


def wrong_numbers(notebook: NotebookNode, folder: Path) -> Iterator[str]:
    """In a copy of a built notebook: numbers that differ from those that its lesson computes."""
    prose = source_of(notebook, "markdown")
    for which in LESSON_CALL.findall(source_of(notebook, "code")):
        questions = questions_path(which, folder)
        if not (questions.parent / PROSE).exists():
            continue
        names = QuestionsFile(questions).names
        written = (
            c.source for c in cells_as_written(questions.parent) if c.cell_type == "markdown"
        )
        for line in "\n".join(written).splitlines():
            words = INSERTION.split(line)[::3]
            if len(words) > 1 and any(map(str.strip, words)):
                found = re.search(f"{NUMBER}%?".join(map(re.escape, words)), prose)
                if found and (right := filled(line, names)) not in prose:
                    yield f"A number is wrong in “{found[0]}”. The lesson computes: “{right}”"


def _markdown_shown(cell: NotebookNode) -> list[str]:
    shown = (output.get("data", {}) for output in cell.get("outputs", ()))
    return [data["text/markdown"] for data in shown if "text/markdown" in data]
