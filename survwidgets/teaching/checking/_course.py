"""Checks every lesson of a course, each in a kernel of its own."""

import json
import os
from collections.abc import Callable, Collection
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbformat import NotebookNode

from ..authoring._folders import MANIFEST, PROSE, lesson_folders, number_of
from ..authoring._manifest import Manifest, read_manifest
from ..authoring._notebook import notebook_from
from ..publishing._lessons import LESSON_NAME, SET_ASIDE, text_and_notebooks
from ..publishing._running import MOST_KERNELS, read_notebook, run_notebook
from ._pages import broken_references, source_of, staleness, wrong_numbers
from ._report import LessonCheck

_HELPER = "__import__('importlib').import_module('survwidgets.teaching.checking._in_kernel')"
_SECONDS_PER_CELL = 900


def check_course(
    folder: str | os.PathLike[str] | None = None,
    *,
    only: Collection[str] = (),
    report: Callable[[LessonCheck], object] | None = None,
) -> tuple[LessonCheck, ...]:
    """Run each lesson, and verify its questions, tasks, numbers, links and images.

    It changes no file, and reads no learner's progress.

    Parameters
    ----------
    folder : str or path, optional
        It holds notebooks, lessons as text, or both. By default, the package's course is checked.
    only : collection of str
        The numbers of the lessons to run; all by default.
    report : callable, optional
        Called with each result as it arrives.

    Returns
    -------
    tuple of LessonCheck
        One for each lesson, and a last one for the course as a whole.
    """
    course, home = text_and_notebooks(folder)
    texts, whole = {text.name: text for text in lesson_folders(course)}, LessonCheck("the course")
    stored = [path.stem for path in home.glob("*.ipynb") if not path.name.startswith(".")]
    spare = sorted(filter(SET_ASIDE.match, stored))
    names = sorted({*texts, *stored} - {*spare})
    if not names:
        raise FileNotFoundError(f"{course} holds no notebook, and no folder with a {PROSE}.")
    if unknown := set(only) - {number_of(Path(name)) for name in names}:
        raise ValueError(f"{course} has no lesson {min(unknown)}.")
    whole.notes += [f"{name}.ipynb is a spare copy, and was not checked." for name in spare]
    try:
        manifest = read_manifest(course)
    except ValueError as error:
        manifest = Manifest()
        whole.problems.append(str(error))
    if manifest.lessons:
        lessons = [name for name in names if LESSON_NAME.fullmatch(f"{name}.ipynb")]
        whole.problems += [f"{MANIFEST}: {fault}" for fault in manifest.faults(lessons)]

    def check(name: str) -> LessonCheck:
        return _check_lesson(home / f"{name}.ipynb", texts.get(name), manifest, names)

    results = []
    chosen = [name for name in names if not only or number_of(Path(name)) in only]
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS)) as pool:
        for result in pool.map(check, chosen):
            results.append(result)
            if report:
                report(result)
    whole.problems += _shared_keys(results)
    if report:
        report(whole)
    return (*results, whole)


def _check_lesson(
    path: Path, text: Path | None, manifest: Manifest, names: list[str]
) -> LessonCheck:
    found = LessonCheck(path.name)
    try:
        notebook = notebook_from(text, manifest) if text else read_notebook(path)
        found = _run_and_verify(notebook, path)
        found.problems += broken_references(notebook, path.parent, [f"{n}.ipynb" for n in names])
        if text is None:
            found.problems += wrong_numbers(notebook, path.parent)
        elif path.exists():
            found.problems += staleness(read_notebook(path), notebook)
        else:
            found.notes.append("It has not been built yet. Run 'survwidgets build'.")
    except (OSError, ValueError) as error:
        found.problems.append(str(error))
    if not LESSON_NAME.fullmatch(path.name):
        found.notes.append(
            "The app, the handout and the progress table leave it out. To have it in, name it like "
            "04-title.ipynb or 03b-title.ipynb."
        )
    return found


def _run_and_verify(notebook: NotebookNode, path: Path) -> LessonCheck:
    """The notebook gets fresh outputs."""
    with TemporaryDirectory() as scratch:
        findings, cells = Path(scratch, "findings.json"), notebook.cells
        finish = f"{_HELPER}.finish({str(findings)!r}, {source_of(notebook, 'markdown')!r})"
        first, last = map(nbformat.v4.new_code_cell, (f"{_HELPER}.watch()", finish))
        notebook.cells, notebook.nbformat_minor = [first, *cells, last], 5
        run_notebook(notebook, path, stills=None, seconds_per_cell=_SECONDS_PER_CELL)
        notebook.cells = notebook.cells[1:-1]
        return LessonCheck(**json.loads(findings.read_bytes()) | {"name": path.name})


def _shared_keys(results: list[LessonCheck]) -> list[str]:
    homes: dict[str, list[str]] = {}
    for result in results:
        for key in result.keys:
            homes.setdefault(key, []).append(result.name)
    return [
        f"{len(names)} questions have the key {key}, in {' and '.join(dict.fromkeys(names))}, so "
        "their answers would overwrite each other. Give each its own."
        for key, names in homes.items()
        if len(names) > 1
    ]
