"""Where the text of a course lies: a manifest, and one folder for each lesson."""

import os
import re
import shutil
from pathlib import Path

BUNDLED = Path(__file__).parents[2] / "course"
MANIFEST, PROSE, QUESTIONS = "course.toml", "lesson.md", "questions.py"
_NUMBER = re.compile(r"\d\d[a-z]?")


def lesson_folders(course: Path) -> list[Path]:
    return sorted(prose.parent for prose in course.glob(f"*/{PROSE}"))


def number_of(lesson: Path) -> str:
    """The start of a folder's or a notebook's name: "04", or "03b"."""
    return lesson.name.partition("-")[0]


def questions_path(which: str | int | os.PathLike[str], start: Path = Path()) -> Path:
    """The questions file, from a bundled lesson's number or a path relative to `start`."""
    name = f"{which:02d}" if isinstance(which, int) else os.fspath(which)
    if _NUMBER.fullmatch(name) or name.isdigit():
        bundled = {number_of(folder): folder for folder in lesson_folders(BUNDLED)}
        if name.zfill(2) not in bundled:
            raise ValueError(
                f"This version of survwidgets has no lesson {name}, only {', '.join(bundled)}. "
                "For a lesson of your own, give the path of its questions file."
            )
        return bundled[name.zfill(2)] / QUESTIONS
    path = (start / Path(name).expanduser()).absolute()
    path = path / QUESTIONS if path.is_dir() else path
    if not path.is_file():
        raise FileNotFoundError(
            f"There is no questions file at {path}. It must go wherever its notebook goes."
        )
    return path


def name_in_progress(questions: Path) -> str:
    """What the progress file calls the lesson, before the name of one of its guides."""
    return questions.parent.name if questions.name == QUESTIONS else questions.stem


def copy_course_text(folder: str | os.PathLike[str]) -> tuple[Path, ...]:
    """Copy the course's manifest, prose and questions, for a teacher to change.

    Parameters
    ----------
    folder : str or path
        Where the copies go. No file that is there is overwritten.

    Returns
    -------
    tuple of pathlib.Path
        The files that it wrote.
    """
    target, added = Path(folder).expanduser().absolute(), []
    texts = (file for lesson in lesson_folders(BUNDLED) for file in sorted(lesson.iterdir()))
    for file in BUNDLED / MANIFEST, *filter(Path.is_file, texts):
        if not os.path.lexists(copy := target / file.relative_to(BUNDLED)):
            copy.parent.mkdir(parents=True, exist_ok=True)
            added.append(Path(shutil.copyfile(file, copy)))
    return tuple(added)
