"""Finds a notebook's title and questions without running its cells."""

from pathlib import Path

from ..authoring._folders import number_of, questions_path
from ..authoring._questions_file import QuestionsFile
from ._skimming import LESSON_CALL, skim, title_from_name


def outline_of(notebook: Path) -> tuple[str, dict[str, bool]]:
    """Its title; and each key, with whether it is a prediction's. What cannot be read has none."""
    if (text := skim(notebook)) is None:
        return notebook.stem, {}
    number, found = number_of(notebook), text.questions()
    for which in LESSON_CALL.findall(text.code):
        try:
            questions = QuestionsFile(questions_path(which, notebook.parent)).questions
        except (OSError, ValueError):
            continue
        found |= {key: entry.kind == "prediction" for key, entry in questions.items()}
    return f"{number} {text.heading(number) or title_from_name(notebook.name)}", found
