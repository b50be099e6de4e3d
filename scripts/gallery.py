"""Photograph every explorer in a real JupyterLab, and write docs/gallery.md."""

import io
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

import survwidgets as sw
from survwidgets import teaching

PROJECT = Path(__file__).resolve().parents[1]
# The tests know how to start a server and a browser.
sys.path.append(str(PROJECT / "tests"))
front_ends = import_module("front_ends")

_HEAD = """# Gallery

Each explorer as it opens, in JupyterLab on a 1366 × 768 screen. Most have further
[views](explorers.md). `python scripts/gallery.py` makes this page.
"""


def explorers_by_lesson() -> dict[str, Path]:
    """Each explorer's name, in the course's order, with the first lesson to use it."""
    found: dict[str, Path] = {}
    for lesson in teaching.lessons():
        # The stored outputs have the call that makes each guide's explorer.
        for name in re.findall(r'"sw\.(\w+Explorer)\(', lesson.read_text(encoding="utf-8")):
            found.setdefault(name, lesson)
    return found


def picture_of(name: str) -> str:
    return f"images/{name.removesuffix('Explorer')}.png"


def section(name: str, lesson: Path) -> str:
    kind = getattr(sw, name)
    question = next(view for view in kind.views if view.name == kind.view.default_value).question
    link = f"[Lesson {lesson.name[:2]}](../notebooks/{lesson.name})"
    return f"\n## `{name}`\n\n{link}. {question}\n\n![{name}: {question}]({picture_of(name)})\n"


def save(png: bytes, name: str) -> None:
    shot = Image.open(io.BytesIO(png)).convert("RGB")
    # A palette makes the file a third of the size.
    small = shot.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    small.save(PROJECT / "docs" / name, optimize=True)


@contextmanager
def in_jupyterlab() -> Iterator[tuple[Any, Page]]:
    """A server, and a laptop's window."""
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
        expect.set_options(timeout=front_ends.PATIENCE_MS)
        browser = front_ends.launch_browser(playwright, may_download=True)
        server = front_ends.Server("lab", Path(home))
        try:
            yield server, browser.new_page(viewport={"width": 1366, "height": 768})
        finally:
            server.stop()


def photograph(names: list[str]) -> None:
    with in_jupyterlab() as (server, page):
        cells = "import survwidgets as sw", *(f"sw.{name}()" for name in names)
        server.open(page, front_ends.write_notebook(server, "gallery.ipynb", *cells))
        for place, name in enumerate(names):
            explorer = front_ends.in_view(page.locator(".sw-explorer").nth(place))
            page.wait_for_timeout(1000)
            save(explorer.screenshot(), picture_of(name))


if __name__ == "__main__":
    explorers = explorers_by_lesson()
    photograph(list(explorers))
    sections = [section(name, lesson) for name, lesson in explorers.items()]
    (PROJECT / "docs/gallery.md").write_text(_HEAD + "".join(sections), encoding="utf-8")
