"""The box of a question or of the progress panel."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets

from ..widgets.kit.page import Box, button, download_link, style_and_script, text_area
from ._typesetting import typeset
from .progress._file import FILE_NAME, progress_file
from .progress._format import encode


def guarded(
    action: Callable[[], object], what: str, tell: Callable[[str], None]
) -> Callable[..., None]:
    """A callback that tells the learner of an exception, which Jupyter would hide in a log."""

    def run(*_: object) -> None:
        try:
            action()
        except Exception as error:
            tell(f"This {what} has a fault, which is not yours ({type(error).__name__}: {error}).")

    return run


class Card(Box):
    """A box of widgets that also reads as Markdown where there is no kernel."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("sw-card")
        self._progress = progress_file()
        self._feedback, self._notice = text_area("live"), text_area("live")

    def to_markdown(self) -> str:
        """Write the box out for a reader with no kernel.

        Returns
        -------
        str
            Markdown, with any hint and answer folded.
        """
        raise NotImplementedError

    def _markdown_with_no_kernel(self) -> str:
        return self.to_markdown()

    def _repr_mimebundle_(self, **options: Any) -> Any:
        static = {"text/plain": repr(self), "text/markdown": self._markdown_with_no_kernel()}
        return super()._repr_mimebundle_(**options) | static

    def _lay_out(
        self, asking: Sequence[ipywidgets.Widget], answering: Sequence[ipywidgets.Widget]
    ) -> None:
        """The two parts stand one above the other, and side by side in a guide."""
        self.children = [
            style_and_script(),
            ipywidgets.VBox(asking).add_class("sw-asking"),
            ipywidgets.VBox(answering).add_class("sw-answering"),
            self._notice,
        ]

    def _text(self, markdown: str) -> ipywidgets.HTMLMath:
        # VS Code typesets nothing in a widget, so the formulas arrive drawn.
        return ipywidgets.HTMLMath(typeset(markdown))

    def _row(self, parts: Sequence[ipywidgets.Widget]) -> ipywidgets.HBox:
        return ipywidgets.HBox(parts).add_class("sw-bar")

    def _button(self, label: str, action: Callable[[], object]) -> ipywidgets.Button:
        return button(label, "", self._guarded(action))

    def _guarded(self, action: Callable[[], object]) -> Callable[..., None]:
        return guarded(action, "box", lambda text: setattr(self._notice, "value", escape(text)))

    def _say(self, tone: str, heading: str, text: str) -> None:
        self._feedback.value = (
            f'<div class="sw-verdict sw-{tone}" role="status"><b>{heading}</b> {escape(text)}</div>'
        )

    def _show_notice(self) -> None:
        html = escape(self._progress.notice)
        if html and self._progress.unsaved:
            html += download_link("Download it instead", FILE_NAME, encode(self._progress.unsaved))
        self._notice.value = html
