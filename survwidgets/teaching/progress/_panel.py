"""Shows a learner's progress, and takes the file out and in."""

import json
import re
from html import escape
from pathlib import Path

import ipywidgets

from ...widgets.kit.page import download_link, text_area
from .._card import Card
from ..publishing._lessons import lessons
from ._file import FILE_NAME
from ._format import LARGEST_FILE, Records, decode, encode

_DECLARATION = re.compile(r"\b(Prediction|\w+Exercise)\(\s*(?:key\s*=\s*)?[\"']([\w.-]+)[\"']")


class Progress(Card):
    """A table of the work done in each lesson, with the progress file to download or upload."""

    def __init__(self) -> None:
        super().__init__()
        self._table, self._download = text_area(), text_area()
        self._upload = ipywidgets.FileUpload(accept=".json", description="Upload a progress file")
        self._upload.observe(self._guarded(self._uploaded), "value")
        limit = ipywidgets.HTML(f"(up to {LARGEST_FILE // 10**6} MB)")
        parts = [self._button("Refresh", self.refresh), self._download, self._upload, limit]
        self._lay_out(self._table, ipywidgets.HBox(parts).add_class("sw-bar"), self._feedback)
        self.refresh()

    def refresh(self) -> None:
        """Read the file again, for answers given in other lessons since this cell ran."""
        records = self._progress.read()
        head = "<tr><th>Lesson<th>Predictions made<th>Exercises solved"
        rows = ("<tr><td>" + "<td>".join(map(escape, row)) for row in self._rows(records))
        self._table.value = f"<table>{head}{''.join(rows)}</table>"
        self._download.value = download_link("Download my progress", FILE_NAME, encode(records))
        self._show_notice()

    def merge(self, content: bytes) -> None:
        """Add the work in a progress file to what is here, or raise ValueError.

        Parameters
        ----------
        content : bytes
            The file.
        """
        try:
            records = decode(content)
        except ValueError as error:
            raise ValueError(f"That file cannot be used: {error}. Nothing has changed.") from error
        self._progress.add(records)
        self.refresh()

    def __repr__(self) -> str:
        return "Progress()"

    def _markdown(self) -> str:
        return "*When this lesson runs, a table of your progress appears here.*"

    def _uploaded(self) -> None:
        for file in self._upload.value:
            try:
                self.merge(bytes(file["content"]))
                self._say("right", "Added.", "Run a lesson again to see its answers in place.")
            except ValueError as error:
                self._say("error", "Not added.", str(error))

    def _rows(self, records: Records) -> list[tuple[str, str, str]]:
        rows = []
        for lesson in self._lessons():
            title, declared = _outline(lesson)
            made = [key in records for kind, key in declared if kind == "Prediction"]
            exercises = [key for kind, key in declared if kind != "Prediction"]
            solved = [key in records and records[key]["right"] for key in exercises]
            if declared:
                rows.append(
                    (title, f"{sum(made)} of {len(made)}", f"{sum(solved)} of {len(solved)}")
                )
        return rows

    def _lessons(self) -> tuple[Path, ...]:
        """The learner's own copies if they are here, since a teacher may have changed them."""
        try:
            return lessons(Path.cwd() if self._progress.path else None)
        except FileNotFoundError:
            return lessons()


def _outline(lesson: Path) -> tuple[str, list[tuple[str, str]]]:
    """A lesson's title, and the kind and key of its questions, found without running it."""
    try:
        cells = json.loads(lesson.read_bytes())["cells"]
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    except (OSError, ValueError, LookupError, TypeError):
        return lesson.stem, []
    number, _, words = lesson.stem.partition("-")
    return f"{number} {words.replace('-', ' ').capitalize()}", _DECLARATION.findall(code)
