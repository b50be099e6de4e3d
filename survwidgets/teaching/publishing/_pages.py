"""Runs the lessons and makes a page of each, for the handout and for the site."""

import os
import re
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from html import escape
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from nbconvert import HTMLExporter
from nbformat import NotebookNode

from .._typesetting import typeset
from ._images import take_attachments, with_images
from ._running import MOST_KERNELS, read_notebook, run_notebook
from ._solutions import hide_code

COURSE = "Survival analysis with survwidgets"
_LESSON_LINK = re.compile(r'href="([^":]+)\.ipynb(#[^"]*)?"')


class Page(NamedTuple):
    """One lesson, once it has been run."""

    lesson: Path
    notebook: NotebookNode

    @property
    def title(self) -> str:
        cells = (cell for cell in self.notebook.cells if cell.cell_type == "markdown")
        heading = re.search(r"^# (.+)", "\n".join(cell.source for cell in cells), re.MULTILINE)
        return heading[1] if heading else self.lesson.stem

    @property
    def link(self) -> str:
        return f'<a href="{quote(page_name(self.lesson))}">{escape(self.title)}</a>'

    def body(self, solutions: bool) -> str:
        """Its cells as HTML, with every image inside. Links to lessons still name notebooks."""
        attached = take_attachments(self.notebook)
        for cell in self.notebook.cells:
            if cell.cell_type == "code":
                hide_code(cell, solutions)
        options: dict[str, Any] = {"exclude_input_prompt": True, "exclude_output_prompt": True}
        exporter = _Exporter(template_name="basic", **options)  # type: ignore[no-untyped-call]
        html, _ = exporter.from_notebook_node(self.notebook)
        return with_images(html, self.lesson.parent, attached)


class _Exporter(HTMLExporter):
    def markdown2html(self, source: str) -> str:
        return typeset(source)


def page_name(lesson: Path) -> str:
    return f"{lesson.stem}.html"


def linked_to_pages(html: str) -> str:
    return _LESSON_LINK.sub(r'href="\1.html\2"', html)


def run_lessons(
    lessons: Sequence[Path],
    report: Callable[[Path], object] | None,
    prepare: Callable[[NotebookNode], NotebookNode] = lambda notebook: notebook,
) -> list[Page]:
    """Run each with stills, a few at a time. A lesson that fails stops those yet to start."""

    def run(lesson: Path) -> Page:
        if report:
            report(lesson)
        return Page(lesson, run_notebook(prepare(read_notebook(lesson)), lesson, stills="svg"))

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS))
    try:
        return list(pool.map(run, lessons))
    finally:
        pool.shutdown(cancel_futures=True)
