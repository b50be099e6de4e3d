"""Finds the lessons, and copies them without touching a learner's files."""

import os
import re
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from ..authoring._folders import BUNDLED
from ._editions import edition_of

# A wheel holds the lessons beside this file, and a clone at its top level.
_PLACES = Path(__file__).parents[1] / "notebooks", Path(__file__).parents[3] / "notebooks"
LESSON_NAME = re.compile(r"\d\d[a-z]?-[^/\\]*\.ipynb")
# Copies that stand beside a lesson: a newer edition, or hand edits that a build put aside.
SET_ASIDE = re.compile(r"(revised|edited)-(v?\d+-)?\d\d[a-z]?-")


@dataclass(frozen=True)
class CopiedLessons:
    """What `copy_lessons` did.

    Attributes
    ----------
    folder : pathlib.Path
        Where the copies are.
    added, kept : tuple of pathlib.Path
        The files that it wrote, and those that were there already.
    revised : tuple of pathlib.Path
        The new editions of kept lessons that it put beside them.
    """

    folder: Path
    added: tuple[Path, ...]
    kept: tuple[Path, ...]
    revised: tuple[Path, ...]


def lessons(folder: str | os.PathLike[str] | None = None) -> tuple[Path, ...]:
    """Find the notebooks named like "04-title.ipynb" or "03b-title.ipynb".

    Parameters
    ----------
    folder : str or path, optional
        Where to look; the package's own lessons by default.

    Returns
    -------
    tuple of pathlib.Path
        In the order of their names.
    """
    for place in _PLACES if folder is None else [Path(folder).expanduser().absolute()]:
        if found := sorted(path for path in place.glob("*") if LESSON_NAME.fullmatch(path.name)):
            return tuple(found)
    if folder is None:
        raise FileNotFoundError("This installation has no lessons. Install survwidgets again.")
    raise FileNotFoundError(f"{folder} holds no lessons. Name them like 04-title.ipynb.")


def text_and_notebooks(folder: str | os.PathLike[str] | None) -> tuple[Path, Path]:
    """Where a course has each. A teacher's has both in one folder; None is the package's."""
    own = None if folder is None else Path(folder).expanduser().resolve()
    if own is None or own == BUNDLED.resolve():
        return BUNDLED, next(filter(Path.is_dir, _PLACES), _PLACES[-1])
    return own, own


def copy_lessons(folder: str | os.PathLike[str]) -> CopiedLessons:
    """Put each lesson that `folder` lacks into it, creating it if need be. Nothing is overwritten.

    If an upgrade has changed a lesson that is there, its new edition goes beside it, as
    "revised-04-title.ipynb". To get a fresh copy of a lesson, rename yours and call this again.

    Parameters
    ----------
    folder : str or path
        Where the copies go.

    Returns
    -------
    CopiedLessons
        What was added and what was kept.
    """
    target = Path(folder).expanduser().absolute()
    target.mkdir(parents=True, exist_ok=True)
    added: list[Path] = []
    kept: list[Path] = []
    for lesson in lessons():
        copy = target / lesson.name
        (added if _create(copy, lesson.read_bytes()) else kept).append(copy)
    revised = filter(None, (_offer_revision(lesson, target) for lesson in lessons()))
    return CopiedLessons(target, tuple(added), tuple(kept), tuple(revised))


def _offer_revision(lesson: Path, folder: Path) -> Path | None:
    current = edition_of(lesson)
    # A file that names no edition is someone's own lesson.
    if edition_of(folder / lesson.name) in (current, None):
        return None
    if current in map(edition_of, folder.glob(f"revised-*{lesson.name}")):
        return None
    prefixes = ("revised" if number == 1 else f"revised-v{number}" for number in count(1))
    places = (folder / f"{prefix}-{lesson.name}" for prefix in prefixes)
    return next(place for place in places if _create(place, lesson.read_bytes()))


def _create(path: Path, content: bytes) -> bool:
    """Write a file unless its name is taken, even by a link or by another start of the course."""
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        # Half a lesson would be kept for ever as the learner's own.
        path.unlink()
        raise
    return True
