"""Writes the course as a web site."""

import json
import os
import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
from nbformat import NotebookNode

from ..authoring._folders import QUESTIONS
from ..publishing._course import Course, read_course
from ..publishing._lessons import lessons
from ..publishing._links import link_mentions
from ..publishing._pages import Page, linked_to_pages, page_name, run_lessons
from . import _layout, _manual
from ._folder import check_room, replace_site
from ._layout import Links
from ._parcel import PARCEL, Parcel

_TAKE_OVER = (
    f"__import__('importlib').import_module('{__package__}._in_kernel').take_over_displays()"
)
_CHECKS_A_FUNCTION = re.compile(r"\.ask\([^)]*\)\.check\(")


def write_site(
    folder: str | os.PathLike[str],
    *,
    source: str | os.PathLike[str] | None = None,
    binder: str = "",
    manual: str = "",
    report: Callable[[Path], object] | None = None,
) -> Path:
    """Run the lessons, and write them as a web site that needs no kernel and no other host.

    Each step of a guide is recorded from its explorer, with the controls that the step is about.
    The site holds the answers, since it gives feedback.

    Parameters
    ----------
    folder : path
        Where the site goes. An earlier site there is replaced; no other file ever is.
    source : path, optional
        A folder of your own lessons, to use in place of the package's.
    binder : str, optional
        The address at which the course opens on Binder, or on another Jupyter server.
    manual : str, optional
        The address of the manual. By default, the site has a copy, without the API reference.
    report : callable, optional
        Called with each lesson before it runs.

    Returns
    -------
    pathlib.Path
        The first page.

    See Also
    --------
    write_handout : The same pages, to print.
    """
    for name, address in ("Binder", binder), ("the manual", manual):
        if urlsplit(address).scheme not in ("", "http", "https"):
            raise ValueError(f"The address of {name} must be a web page's, not {address!r}.")
    sources, target = lessons(source), Path(folder).expanduser()
    course, links = read_course(sources[0].parent), Links(manual or _manual.FIRST_PAGE, binder)
    if course.notice:
        raise ValueError(course.notice)
    contents = _notebooks(sources)
    check_room(target, ["index.html", *map(page_name, sources), *contents])
    ordered = [chapter.editions[0] for chapter in course.chapters if chapter.editions[0] in sources]
    texts = _pages(run_lessons(ordered, report, _taken_over), course, links)
    texts |= {"site.css": _layout.style(), "site.js": _layout.script(), ".nojekyll": ""}
    contents |= {name: text.encode() for name, text in texts.items()}
    if not manual:
        contents |= _manual.manual_files(links, contents)
    replace_site(target, contents)
    return target / "index.html"


def _notebooks(sources: tuple[Path, ...]) -> dict[str, bytes]:
    """The lessons to download, with any questions file that a teacher's needs beside it."""
    paths = [*sources, *(lesson.with_suffix("") / QUESTIONS for lesson in sources)]
    names = {path: path.relative_to(sources[0].parent).as_posix() for path in paths}
    return {f"notebooks/{name}": path.read_bytes() for path, name in names.items() if path.exists()}


def _taken_over(notebook: NotebookNode) -> NotebookNode:
    notebook.cells.insert(0, nbformat.v4.new_code_cell(_TAKE_OVER))
    return notebook


def _pages(pages: list[Page], course: Course, links: Links) -> dict[str, str]:
    texts, outline, padded = {}, [], [None, *pages, None]
    for place, page in enumerate(pages):
        parcel = _unpacked(page.notebook)
        body = linked_to_pages(link_mentions(page.body(solutions=False), course.by_number))
        around = padded[place], padded[place + 2]
        texts[page_name(page.lesson)] = _layout.lesson_page(page, body, around, links)
        # Scripts, since a page that is opened from a disk may fetch nothing else.
        for name, recording in parcel.recordings.items():
            texts[f"recordings/{name}.js"] = f'survwidgetsRecorded("{name}",{recording});\n'
        outline.append({"name": page.lesson.stem, "title": page.title, "work": parcel.work})
    texts["course.js"] = f"const survwidgetsCourse = {json.dumps(outline)};\n"
    return texts | {"index.html": _layout.first_page(course, links)}


def _unpacked(notebook: NotebookNode) -> Parcel:
    """Take the recordings out, and hide the code that only serves the guides and questions."""
    parcel = Parcel()
    del notebook.cells[0]
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        sent = [
            output.data.pop(PARCEL) for output in cell.outputs if PARCEL in output.get("data", {})
        ]
        for text in sent:
            parcel.add(text)
        if sent or _CHECKS_A_FUNCTION.search(cell.source):
            cell.metadata["transient"] = {"remove_source": True}
    return parcel
