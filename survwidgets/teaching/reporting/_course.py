"""What the lessons say of the questions that a class has answered."""

import os
import re
from collections.abc import Collection, Iterator
from contextlib import chdir, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..authoring._folders import (
    QUESTIONS,
    lesson_folders,
    name_in_progress,
    number_of,
    questions_path,
)
from ..authoring._manifest import read_manifest
from ..authoring._questions_file import QuestionsFile
from ..progress._skimming import LESSON_CALL, skim, title_from_name
from ..publishing._lessons import LESSON_NAME, text_and_notebooks

_QUOTED = re.compile(r"""["']([\w.-]{1,60})(?=["'])""")


class Asked(NamedTuple):
    """`kind` is a workbook's; or "unknown", and then as for a notebook's own, `file` is None."""

    key: str
    kind: str
    file: QuestionsFile | None = None


@dataclass(eq=False)
class Lesson:
    """`tasks` has the names of each guide's tasks, as the progress file writes them."""

    title: str
    questions: dict[str, Asked] = field(default_factory=dict)
    tasks: dict[str, set[str]] = field(default_factory=dict)


@dataclass
class Course:
    """The lessons in which there is some work. `notes` tell of what could not be read."""

    folder: Path | None
    lessons: list[Lesson] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def predictions(self) -> set[str]:
        asked = (question for lesson in self.lessons for question in lesson.questions.values())
        return {question.key for question in asked if question.kind == "prediction"}

    @contextmanager
    def running(self) -> Iterator[None]:
        """A teacher's questions may read files that lie beside the notebooks."""
        if self.folder is None:
            yield
        else:
            with chdir(self.folder):
                yield


def read_course(
    source: str | os.PathLike[str] | None, keys: Collection[str], guides: Collection[str]
) -> Course:
    """Only a questions file that seems to have one of these keys or guides is run."""
    text, _ = text_and_notebooks(source)
    folders = {folder.name: folder for folder in lesson_folders(text)}
    notebooks = {path.stem: path for path in text.glob("*") if LESSON_NAME.fullmatch(path.name)}
    if not folders and not notebooks:
        raise FileNotFoundError(f"{source} holds no lessons. Name them like 04-title.ipynb.")
    titles = {listing.name: listing.title for listing in read_manifest(text).lessons}
    course, placed = Course(None if source is None else text), set[str]()
    numbers = {key.partition("-")[0] for key in keys}
    begun = {guide.partition("/")[0] for guide in guides}
    for name in sorted(folders | notebooks):
        number, skimmed = number_of(Path(name)), name in notebooks and skim(notebooks[name])
        heading = titles.get(name) or (skimmed and skimmed.heading(number))
        lesson, paths = Lesson(f"{number} {heading or title_from_name(name)}"), []
        if skimmed:
            for key, predicts in skimmed.questions().items():
                lesson.questions[key] = Asked(key, "prediction" if predicts else "unknown")
            for which in LESSON_CALL.findall(skimmed.code):
                with suppress(OSError, ValueError):
                    paths.append(questions_path(which, text))
        if not paths and (own := text / name / QUESTIONS).is_file():
            paths.append(own)
        for path in dict.fromkeys(paths):
            try:
                quoted = _QUOTED.findall(path.read_text(encoding="utf-8", errors="replace"))
                in_use = number in numbers or name_in_progress(path) in begun
                if in_use or any(word in keys for word in quoted):
                    with course.running():
                        _add(lesson, QuestionsFile(path))
            except (OSError, ValueError) as error:
                course.notes.append(f"The questions of {lesson.title} cannot be read. {error}")
        # What two lessons share counts in the first.
        lesson.questions = {k: asked for k, asked in lesson.questions.items() if k not in placed}
        lesson.tasks = {
            guide: tasks for guide, tasks in lesson.tasks.items() if guide not in placed
        }
        placed |= {*lesson.questions, *lesson.tasks}
        if any(key in keys for key in lesson.questions) or any(g in guides for g in lesson.tasks):
            course.lessons.append(lesson)
    return course


def _add(lesson: Lesson, file: QuestionsFile) -> None:
    lesson.questions |= {key: Asked(key, entry.kind, file) for key, entry in file.questions.items()}
    for name, plan in file.guides.items():
        tasks = sum(entry.kind == "task" for entry in plan.entries)
        lesson.tasks[f"{file.name}/{name}"] = {f"task {n + 1}" for n in range(tasks)}
