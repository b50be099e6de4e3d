"""Shows a learner's progress, and takes the file out and in."""

from html import escape
from pathlib import Path

import ipywidgets

from ...widgets.kit.page import download_link, text_area
from .._card import Card
from ..publishing._lessons import lessons
from ._file import FILE_NAME
from ._format import LARGEST_FILE, Records, decode, encode
from ._outline import outline_of


class Progress(Card):
    """A table of the work done in each lesson, with the progress file to download or upload."""

    def __init__(self) -> None:
        super().__init__()
        self._table, self._download = text_area(), text_area()
        self._upload = ipywidgets.FileUpload(accept=".json", description="Upload a progress file")
        self._upload.observe(self._guarded(self._uploaded), "value")
        limit = ipywidgets.HTML(f"(up to {LARGEST_FILE // 10**6} MB)")
        parts = [self._button("Refresh", self.refresh), self._download, self._upload, limit]
        self._lay_out([self._table, self._row(parts)], [self._feedback])
        self.refresh()

    def refresh(self) -> None:
        """Read the file again, for answers given in other lessons since this cell ran."""
        work = self._progress.read()
        head = "<tr><th>Lesson<th>Predictions made<th>Exercises solved"
        rows = ("<tr><td>" + "<td>".join(map(escape, row)) for row in self._rows(work.answers))
        self._table.value = f"<table>{head}{''.join(rows)}</table>"
        self._download.value = download_link("Download my progress", FILE_NAME, encode(work))
        self._show_notice()

    def merge(self, content: bytes) -> None:
        """Add the work in a progress file to what is here, or raise ValueError.

        Parameters
        ----------
        content : bytes
            The file.
        """
        try:
            work = decode(content)
        except ValueError as error:
            raise ValueError(f"That file cannot be used: {error}. Nothing has changed.") from error
        self._progress.add(work)
        self.refresh()

    def __repr__(self) -> str:
        return "Progress()"

    def to_markdown(self) -> str:
        return "*When this lesson runs, a table of your progress appears here.*"

    def _uploaded(self) -> None:
        for file in self._upload.value:
            try:
                self.merge(bytes(file["content"]))
                self._say("right", "Added.", "Run a lesson again to see its answers in place.")
            except ValueError as error:
                self._say("error", "Not added.", str(error))

    def _rows(self, answers: Records) -> list[tuple[str, ...]]:
        rows: list[tuple[str, ...]] = []
        unplaced = set(answers)
        for lesson in self._lessons():
            title, questions = outline_of(lesson)
            unplaced -= set(questions)
            made = [key in answers for key, predicts in questions.items() if predicts]
            exercises = [key for key, predicts in questions.items() if not predicts]
            solved = [key in answers and answers[key]["right"] for key in exercises]
            if questions:
                rows.append((title, *(f"{sum(done)} of {len(done)}" for done in (made, solved))))
        # Such as those that a notebook makes in a loop.
        if unplaced:
            right = sum(answers[key]["right"] for key in unplaced)
            rows.append(("Other questions", "", f"{right} right of {len(unplaced)} answered"))
        return rows

    def _lessons(self) -> tuple[Path, ...]:
        """The learner's own copies if they are here, since a teacher may have changed them."""
        try:
            return lessons(Path.cwd() if self._progress.path else None)
        except FileNotFoundError:
            return lessons()
