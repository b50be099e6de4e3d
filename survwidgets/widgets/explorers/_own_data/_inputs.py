"""The three ways in: an upload, a path and pasted text."""

import os
from collections.abc import Callable
from pathlib import Path

import ipywidgets

from ...._core.environment import in_app
from ....data import MAX_FILE_BYTES
from ...kit.page import button, text_area
from ._file import File, at_path, pasted, uploaded

_JUPYTER_UPLOAD_MB = 10


class Inputs:
    """`offer` receives a function that fetches the file, so that it can report any failure."""

    def __init__(self, offer: Callable[[Callable[[], File]], None]) -> None:
        self._offer = offer
        self._upload = ipywidgets.FileUpload(
            tooltip="A text file, a spreadsheet, or a Stata, SAS or SPSS file"
        )
        self._path = ipywidgets.Text(description="or a path", continuous_update=False)
        self._paste = ipywidgets.Textarea(description="or paste", continuous_update=False, rows=1)
        self._path.placeholder, self._paste.placeholder = "data/trial.csv", "cells, or 6, 7+, 9"
        limit = text_area("limit")
        limit.value = f"up to {_upload_limit_mb()} MB"
        self._upload.observe(lambda _: self._uploaded(), "value")
        self._path.observe(lambda _: self._open(), "value")
        self._paste.observe(lambda _: self._read(), "value")
        parts = [
            *(self._upload, limit),
            *(self._path, button("Open", "Read the file at this path", self._open)),
            *(self._paste, button("Read", "Read the pasted text", self._read)),
        ]
        self.widget = ipywidgets.HBox(parts).add_class("sw-bar").add_class("sw-inputs")

    def _uploaded(self) -> None:
        if self._upload.value:
            file = self._upload.value[-1]
            # Otherwise the same file could not be sent twice, and the widget would hold a copy.
            self._upload.value = ()
            self._offer(lambda: uploaded(file["name"], file["content"]))

    def _open(self) -> None:
        # Windows puts quotes around a copied path.
        if path := self._path.value.strip().strip("\"'"):
            self._offer(lambda: at_path(_allowed(path)))

    def _read(self) -> None:
        if self._paste.value.strip():
            self._offer(lambda: pasted(self._paste.value))


def _upload_limit_mb() -> int:
    """The largest file that an upload button can take. The server drops a larger one silently."""
    # A kernel cannot ask its server, so whatever raises the limit also sets this variable.
    stated = os.environ.get("SURVWIDGETS_UPLOAD_MB", "")
    limit = int(stated) if stated.isdecimal() else _JUPYTER_UPLOAD_MB
    return min(limit, MAX_FILE_BYTES // 10**6)


def _allowed(path: str) -> str:
    """Whoever opens the app cannot run code, and so must not be able to read any file."""
    if in_app():
        folder, file = Path.cwd().resolve(), Path(path).expanduser().resolve()
        inside = file.is_relative_to(folder)
        if not inside or any(part.startswith(".") for part in file.relative_to(folder).parts):
            raise ValueError(
                "The app opens only the visible files in the lessons' folder. Copy your file "
                "there, or upload it."
            )
    return path
