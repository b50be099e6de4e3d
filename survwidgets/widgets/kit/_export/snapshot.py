"""Takes a picture and its numbers out of the notebook."""

import re
import threading
from base64 import b64encode
from collections.abc import Callable
from html import escape
from io import BytesIO
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...._core.environment import for_handout, for_stored_lesson
from .._controls.controls import button
from .._page.parts import download_link, set_visible, text_area
from .table import as_csv, numbers_of

if TYPE_CHECKING:
    from .._drawing.picture import Picture

FORMATS = ("svg", "png", "csv")
STILL_NOTICE = "This is a still picture. To make it move, choose Run → Run All Cells."
_SLIDE_DPI, _STORED_DPI, _STORED_COLOURS = 200, 100, 96


class Snapshot:
    """One moment of a picture. Take it under the explorer's lock; render it at leisure."""

    def __init__(self, picture: "Picture", small_print: str, summary: str = "") -> None:
        from . import still

        # Only a lesson's stored still carries its summary, and only it could pass for live.
        banner = STILL_NOTICE if summary else ""
        words = still.Words(picture.view.question, summary, small_print, picture.working, banner)
        self._figure, self._render = still.draw_still(picture.rows, words), still.render
        self.table: pd.DataFrame = numbers_of(picture.canvases)

    def to_bytes(self, kind: str, dpi: int = _SLIDE_DPI) -> bytes:
        return as_csv(self.table) if kind == "csv" else self._render(self._figure, kind, dpi)


def stills(snapshot: Callable[[str], Snapshot], summary: str) -> tuple[dict[str, Any], ...]:
    """What to add to a widget's output, and to its metadata, for readers with no kernel."""
    if for_stored_lesson():
        png = _with_few_colours(snapshot(summary).to_bytes("png", _STORED_DPI))
        description = {"alt": f"{STILL_NOTICE} {summary}"}
        return {"image/png": b64encode(png).decode()}, {"image/png": description}
    if for_handout():
        return {"text/html": figure_html(snapshot(""), summary)}, {}
    return {}, {}


def figure_html(snapshot: Snapshot, summary: str) -> str:
    address = f"data:image/svg+xml;base64,{b64encode(snapshot.to_bytes('svg')).decode()}"
    image = f'<img src="{address}" alt="A still of the explorer, read out below">'
    return f"<figure>{image}<figcaption>{escape(summary)}</figcaption></figure>"


def _with_few_colours(png: bytes) -> bytes:
    from PIL import Image

    file = BytesIO()
    image = Image.open(BytesIO(png)).convert("RGB")
    image.quantize(_STORED_COLOURS, Image.Quantize.MAXCOVERAGE).save(file, "png", optimize=True)
    return file.getvalue()


class ExportStrip:
    """The Export button, and the links that it prepares beside the live controls."""

    def __init__(self, name: Callable[[], str], snapshot: Callable[[], Snapshot]) -> None:
        self._name, self._snapshot = name, snapshot
        self._request: object = None
        self.button = button("Export", "Save the picture or its numbers", self._pressed)
        self.links = text_area("export", "live")
        set_visible(self.links, False)

    def outdate(self) -> None:
        """Withdraw links that no longer match the picture, and keep the room they took."""
        if self._request is not None:
            self._request = None
            self.links.value = "The picture has changed. Press Export for new files."

    def _pressed(self) -> None:
        opening = self._request is None
        self._request = object() if opening else None
        self.links.value = "Preparing the files…" if opening else ""
        set_visible(self.links, opening)
        if opening:
            threading.Thread(target=self._prepare, args=[self._request], daemon=True).start()

    def _prepare(self, request: object) -> None:
        name, links = re.sub(r"\W+", "-", self._name()).lower(), []
        words = "picture (SVG)", "picture (PNG)", "numbers (CSV)"
        try:
            snapshot = self._snapshot()
            for kind, text in zip(FORMATS, words, strict=True):
                if request is self._request:
                    links.append(download_link(text, f"{name}.{kind}", snapshot.to_bytes(kind)))
            html = f"Download the {' '.join(links)}"
        except Exception as error:
            html = escape(f"The export failed ({type(error).__name__}: {error}).")
        if request is self._request:
            self.links.value = html
