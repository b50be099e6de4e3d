"""Builds notebooks, with their stills, from lessons written as text."""

import os
from collections.abc import Callable, Collection
from itertools import count
from pathlib import Path

import nbformat

from ..._core.files import write_whole
from ..authoring._folders import BUNDLED, PROSE, lesson_folders, number_of
from ..authoring._manifest import read_manifest
from ..authoring._notebook import notebook_from
from ._editions import digest_of
from ._lessons import text_and_notebooks
from ._running import read_notebook, run_notebook


def build_lessons(
    folder: str | os.PathLike[str] | None = None,
    *,
    only: Collection[str] = (),
    report: Callable[[Path], object] | None = None,
) -> tuple[Path, ...]:
    """Turn each lesson's text into a notebook, run it, and store it with its stills.

    A notebook whose cells were edited by hand is first put aside, as "edited-1-04-title.ipynb".

    Parameters
    ----------
    folder : str or path, optional
        It holds a folder with `lesson.md` and `questions.py` for each lesson, and the notebooks
        go beside those. By default, the package's own lessons are built.
    only : collection of str
        The numbers of the lessons to build; all by default.
    report : callable, optional
        Called with each notebook's path before it is built.

    Returns
    -------
    tuple of pathlib.Path
        The notebooks.
    """
    course, target = text_and_notebooks(folder)
    bundled = course == BUNDLED
    manifest, sources = read_manifest(course), lesson_folders(course)
    if not sources:
        raise FileNotFoundError(
            f"{course} has no folder with a {PROSE}. 'survwidgets source DIR' writes some."
        )
    if unknown := set(only) - set(map(number_of, sources)):
        raise ValueError(f"{course} has no lesson {min(unknown)}.")
    built = []
    for source in sources:
        if only and number_of(source) not in only:
            continue
        built.append(path := target / f"{source.name}.ipynb")
        if report:
            report(path)
        notebook = run_notebook(notebook_from(source, manifest), path, stills="png")
        # A teacher's lesson has no edition, so that no upgrade offers to revise it.
        notebook.metadata["survwidgets"] = {"edition" if bundled else "built": digest_of(notebook)}
        if not bundled:
            _put_aside_if_edited(path)
        write_whole(path, f"{nbformat.writes(notebook)}\n".encode())
    return tuple(built)


def _put_aside_if_edited(path: Path) -> None:
    if not path.exists():
        return
    try:
        stored = read_notebook(path)
        if digest_of(stored) in stored.metadata["survwidgets"].values():
            return
    except (ValueError, AttributeError, LookupError):
        pass
    places = (path.with_name(f"edited-{number}-{path.name}") for number in count(1))
    path.rename(next(place for place in places if not os.path.lexists(place)))
