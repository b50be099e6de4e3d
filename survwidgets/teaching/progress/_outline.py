"""Finds a notebook's title and questions without running its cells."""

import json
import re
from pathlib import Path

from ..authoring._folders import questions_path
from ..authoring._questions_file import QuestionsFile

LESSON_CALL = re.compile(r"""\bLesson\(\s*r?["']([^"']+)["']""")
_DECLARATION = re.compile(
    r"""\b(Prediction|ConceptQuestion|\w+Exercise)\(\s*(?:key\s*=\s*)?["']([\w.-]+)["']"""
)


def outline_of(notebook: Path) -> tuple[str, dict[str, bool]]:
    """Its title; and each key, with whether it is a prediction's. What cannot be read has none."""
    try:
        cells = json.loads(notebook.read_bytes())["cells"]
        code, prose = (
            "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == kind)
            for kind in ("code", "markdown")
        )
    except (OSError, ValueError, LookupError, TypeError):
        return notebook.stem, {}
    number, _, words = notebook.stem.partition("-")
    heading = re.search(rf"^# (?:{number}\W+)?(.+)", prose, flags=re.MULTILINE)
    title = f"{number} {heading[1] if heading else words.replace('-', ' ').capitalize()}"
    found = {key: kind == "Prediction" for kind, key in _DECLARATION.findall(code)}
    for which in LESSON_CALL.findall(code):
        try:
            questions = QuestionsFile(questions_path(which, notebook.parent)).questions
        except (OSError, ValueError):
            continue
        found |= {key: entry.kind == "prediction" for key, entry in questions.items()}
    return title, found
