"""Writes the course as linked HTML pages."""

import os
from collections.abc import Callable, Sequence
from html import escape
from importlib.resources import files
from pathlib import Path

from ..._core.files import write_whole
from ._lessons import lessons
from ._pages import COURSE, linked_to_pages, page_name, run_lessons
from ._solutions import unfolded, without_solutions

_MARK = '<meta name="generator" content="survwidgets handout">'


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
    names = ["index.html", *map(page_name, sources)]
    for name in names:
        if os.path.lexists(target / name) and not _is_handout(target / name):
            raise FileExistsError(f"{target / name} is not from a handout. Choose another folder.")
    target.mkdir(parents=True, exist_ok=True)
    pages = run_lessons(sources, report)
    links = [page.link for page in pages]
    edition = "with solutions" if solutions else "without solutions"
    contents = "".join(f"<li>{link}</li>" for link in links)
    texts = [_page(COURSE, f"<h1>{COURSE}</h1><p>Handout, {edition}.</p><ul>{contents}</ul>", [])]
    for i, page in enumerate(pages):
        around = [
            '<a href="index.html">Contents</a>',
            *links[max(i - 1, 0) : i],
            *links[i + 1 : i + 2],
        ]
        body = page.body(solutions)
        body = unfolded(body if solutions else without_solutions(body), task_answers=solutions)
        texts.append(_page(page.title, linked_to_pages(body), around))
    for name, text in zip(names, texts, strict=True):
        write_whole(target / name, text.encode())
    return target / names[0]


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
