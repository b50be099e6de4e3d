"""Writes the course as linked HTML pages."""

import os
import re
from collections.abc import Callable, Sequence
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import quote

from nbconvert import HTMLExporter
from nbformat import NotebookNode

from ..._core.files import write_whole
from .._typesetting import typeset
from ._images import take_attachments, with_images
from ._lessons import lessons
from ._running import read_notebook, run_notebook
from ._solutions import hide_code, unfolded, without_solutions

_MARK = '<meta name="generator" content="survwidgets handout">'
_LESSON_LINK = re.compile(r'href="([^":]+)\.ipynb(#[^"]*)?"')
_COURSE = "Survival analysis with survwidgets"


def write_handout(
    folder: str | os.PathLike[str],
    *,
    solutions: bool = False,
    source: str | os.PathLike[str] | None = None,
    report: Callable[[Path], object] | None = None,
) -> Path:
    """Run the lessons and write them as self-contained HTML pages.

    Parameters
    ----------
    folder : path
        Where the pages go. An earlier handout there is replaced; no other file ever is.
    solutions : bool
        Whether to include the answers to questions and the worked solutions, and to unfold what
        each task should show.
    source : path, optional
        A folder of your own lessons, to use in place of the package's.
    report : callable, optional
        Called with each lesson before it runs.

    Returns
    -------
    pathlib.Path
        The index page.
    """
    sources, target = lessons(source), Path(folder).expanduser()
    names = ["index.html", *(f"{lesson.stem}.html" for lesson in sources)]
    for name in names:
        if os.path.lexists(target / name) and not _is_handout(target / name):
            raise FileExistsError(f"{target / name} is not from a handout. Choose another folder.")
    target.mkdir(parents=True, exist_ok=True)
    titles, bodies = [], []
    for lesson in sources:
        if report:
            report(lesson)
        notebook = run_notebook(read_notebook(lesson), lesson, stills="svg")
        titles.append(_title(notebook, lesson.stem))
        bodies.append(_body(notebook, lesson.parent, solutions))

    links = [
        f'<a href="{quote(n)}">{escape(t)}</a>' for n, t in zip(names[1:], titles, strict=True)
    ]
    edition = "with solutions" if solutions else "without solutions"
    contents = "".join(f"<li>{link}</li>" for link in links)
    pages = [_page(_COURSE, f"<h1>{_COURSE}</h1><p>Handout, {edition}.</p><ul>{contents}</ul>", [])]
    for i, (title, body) in enumerate(zip(titles, bodies, strict=True)):
        around = [*links[max(i - 1, 0) : i], *links[i + 1 : i + 2]]
        pages.append(_page(title, body, ['<a href="index.html">Contents</a>', *around]))
    for name, page in zip(names, pages, strict=True):
        write_whole(target / name, page.encode())
    return target / names[0]


class _Exporter(HTMLExporter):
    def markdown2html(self, source: str) -> str:
        return typeset(source)


def _body(notebook: NotebookNode, folder: Path, solutions: bool) -> str:
    attached = take_attachments(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            hide_code(cell, solutions)
    options: dict[str, Any] = {"exclude_input_prompt": True, "exclude_output_prompt": True}
    exporter = _Exporter(template_name="basic", **options)  # type: ignore[no-untyped-call]
    html, _ = exporter.from_notebook_node(notebook)
    html = unfolded(html if solutions else without_solutions(html), task_answers=solutions)
    return _LESSON_LINK.sub(r'href="\1.html\2"', with_images(html, folder, attached))


def _title(notebook: NotebookNode, otherwise: str) -> str:
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    heading = re.search(r"^# (.+)", prose, flags=re.MULTILINE)
    return heading[1] if heading else otherwise


def _page(title: str, body: str, links: Sequence[str]) -> str:
    style = (files(__package__) / "handout.css").read_text(encoding="utf-8")
    return (
        f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">{_MARK}'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{style}</style></head>\n"
        f"<body><nav>{' '.join(links)}</nav><main>{body}</main></body></html>\n"
    )


def _is_handout(page: Path) -> bool:
    return page.is_file() and not page.is_symlink() and _MARK.encode() in page.read_bytes()[:300]
