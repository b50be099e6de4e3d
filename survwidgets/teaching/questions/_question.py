"""The box in which every kind of question is asked."""

import re
from collections.abc import Callable, Sequence
from html import escape
from inspect import cleandoc
from typing import Any, ClassVar

import ipywidgets

from ...widgets.kit import Explorer
from ...widgets.kit._controls.controls import button
from ...widgets.kit._export.snapshot import for_handout
from ...widgets.kit._page.box import Box
from ...widgets.kit._page.parts import (
    close_with_descendants,
    download_link,
    style_and_script,
    text_area,
)
from .._typesetting import typeset
from ..progress._file import FILE_NAME, progress_file
from ..progress._format import Record, encode
from ._verdict import Verdict


def folded(title: str, markdown: str, kind: str) -> str:
    """Markdown that unfolds on request. Handouts find solutions by their class."""
    return f'<details class="sw-{kind}"><summary>{title}</summary>\n\n{markdown}\n\n</details>'


class Card(Box):
    """A box of widgets that also reads as Markdown where there is no kernel."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("sw-card")
        self._progress = progress_file()
        self._feedback, self._notice = text_area("live"), text_area("live")

    def close(self) -> None:
        """Free every widget of the box."""
        if getattr(self, "comm", None) is not None:
            close_with_descendants(self)
            self.children: list[Any] = []

    def _markdown(self) -> str:
        raise NotImplementedError

    def _markdown_with_no_kernel(self) -> str:
        return self._markdown()

    def _repr_mimebundle_(self, **options: Any) -> Any:
        static = {"text/plain": repr(self), "text/markdown": self._markdown_with_no_kernel()}
        return super()._repr_mimebundle_(**options) | static

    def _lay_out(self, *parts: ipywidgets.Widget) -> None:
        self.children = [style_and_script(), *parts, self._notice]

    def _button(self, label: str, action: Callable[[], object]) -> ipywidgets.Button:
        return button(label, "", self._guarded(action))

    def _guarded(self, action: Callable[[], object]) -> Callable[..., None]:
        def run(*_: object) -> None:
            # Jupyter would hide the exception in a log.
            try:
                action()
            except Exception as error:
                self._notice.value = escape(
                    f"This box has a fault, which is not yours ({type(error).__name__}: {error})."
                )

        return run

    def _say(self, tone: str, heading: str, text: str) -> None:
        self._feedback.value = (
            f'<div class="sw-verdict sw-{tone}" role="status"><b>{heading}</b> {escape(text)}</div>'
        )

    def _show_notice(self) -> None:
        html = escape(self._progress.notice)
        if html and self._progress.unsaved:
            html += download_link("Download it instead", FILE_NAME, encode(self._progress.unsaved))
        self._notice.value = html


class Question(Card):
    """What predictions and exercises share.

    Attributes
    ----------
    key : str
        Names the question in the progress file, so it must be unique in the course and stay put.
    verdict : Verdict
        The result of the latest answer.
    """

    _title: ClassVar[str]

    def __init__(self, key: str, prompt: str) -> None:
        if not isinstance(key, str) or not re.fullmatch(r"[\w.-]{1,60}", key):
            raise ValueError(f"A question's key is a short name such as '04-rate', not {key!r}.")
        super().__init__()
        self.key, self.verdict = key, Verdict("unanswered")
        self._prompt = f"**{self._title}.** {cleandoc(prompt)}"

    def verify(self) -> None:
        """Raise AssertionError unless the solution passes and each mistake gets its feedback.

        This is for a question's author. It records nothing.
        """
        raise NotImplementedError

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.key!r})"

    def _markdown_with_no_kernel(self) -> str:
        notice = "*This is a still. To answer it, choose Run → Run All Cells.*"
        return self._markdown() if for_handout() else f"{self._markdown()}\n\n{notice}"

    def _attend(self, explorer: Explorer, shows: ipywidgets.Button) -> None:
        """Ask about `explorer`, or the one that a new run of its cell puts in its place."""
        if self.comm is not None:
            self._explorer, shows._dom_classes = explorer, (f"sw-shows-{explorer.model_id}",)
            explorer._followers.append(lambda successor: self._attend(successor, shows))

    def _text(self, markdown: str) -> ipywidgets.HTMLMath:
        # VS Code typesets nothing in a widget, so the formulas arrive drawn.
        return ipywidgets.HTMLMath(typeset(markdown))

    def _row(self, parts: Sequence[ipywidgets.Widget]) -> ipywidgets.HBox:
        return ipywidgets.HBox(parts).add_class("sw-bar")

    def _earlier(self) -> Record | None:
        return self._progress.read().get(self.key)

    def _show(self, verdict: Verdict) -> None:
        self._say(verdict.outcome, verdict.heading, verdict.message)

    def _conclude(self, verdict: Verdict, answer: str | None) -> Verdict:
        """Show a verdict, and store the attempt unless `answer` is None."""
        self.verdict = verdict
        self._show(verdict)
        if answer is not None and verdict.outcome != "unanswered":
            self._progress.record(self.key, answer, verdict.right)
            self._show_notice()
        return verdict

    def _require(self, holds: bool, what: str, verdict: Verdict) -> None:
        if not holds:
            raise AssertionError(f"{self.key}: {what} gets this verdict: {verdict!r}")
