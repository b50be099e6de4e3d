"""The box of a question or of the progress panel."""

from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets

from ..widgets.kit.page import Box, button, download_link, style_and_script, text_area
from .progress._file import FILE_NAME, progress_file
from .progress._format import encode


class Card(Box):
    """A box of widgets that also reads as Markdown where there is no kernel."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("sw-card")
        self._progress = progress_file()
        self._feedback, self._notice = text_area("live"), text_area("live")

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
