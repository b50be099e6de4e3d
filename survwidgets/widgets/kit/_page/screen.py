"""Where the parts of an explorer stand on the page."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from html import escape
from typing import Any

import ipywidgets

from .._controls.controls import Control, button
from .._export.snapshot import ExportStrip
from .browser_code import PictureTools
from .parts import copyable, set_visible, style_and_script, text_area

_NO_PRESET = "Presets…"


class Screen:
    """The bar of views and buttons, the controls beside the picture, and the text below."""

    def __init__(
        self,
        views: Mapping[str, str],
        presets: Sequence[str],
        *,
        choose_view: Callable[[str], None],
        choose_preset: Callable[[str], None],
        new_sample: Callable[[], None],
        reset: Callable[[], None],
        undo: Callable[[], None],
        code: Callable[[], str],
        tools: PictureTools,
        export: ExportStrip,
        above: Sequence[Any],
        below: Sequence[Any],
    ) -> None:
        self._write_code, self.export, self._tools = code, export, tools
        tabs = ipywidgets.ToggleButtons(
            options=[(tab[0].upper() + tab[1:], name) for name, tab in views.items()]
        )
        self._tabs = Control(tabs, choose_view, "sw-tabs")
        menu = ipywidgets.Dropdown(options=[_NO_PRESET, *presets], description="presets")
        self._presets = Control(
            menu, lambda name: None if name == _NO_PRESET else choose_preset(name), "sw-presets"
        )
        self._new_sample = button("New sample", "Draw fresh random numbers", new_sample)
        self._show_code = ipywidgets.ToggleButton(
            description="Copy as code", tooltip="Show the call that rebuilds this picture"
        )
        self._show_code.observe(lambda _: self.refresh_code(), "value")
        restart = button("Reset", "Go back to how this explorer opened", reset)
        actions = [menu, self._new_sample, restart, self._show_code, export.button]
        bar = ipywidgets.HBox([tabs, ipywidgets.HBox(actions).add_class("sw-bar")])
        set_visible(tabs, len(views) > 1)
        set_visible(menu, bool(presets))

        self._question, self._legend, self._caption, self._code = map(
            text_area, ("question", "legend", "caption", "code")
        )
        self._undo = button("Undo", "Take back the last drag or other change", undo)
        self._undo.disabled = True
        heading = ipywidgets.HBox([self._question, self._undo, tools]).add_class("sw-heading")
        self._summary, self._error = text_area("summary", "live"), text_area("error")
        self._controls = ipywidgets.VBox([self._caption]).add_class("sw-controls")
        self._picture = ipywidgets.VBox().add_class("sw-picture")
        body = ipywidgets.HBox([self._controls, self._picture]).add_class("sw-body")
        for hidden in self._error, self._code:
            set_visible(hidden, False)
        self.parts = [
            style_and_script(),
            bar.add_class("sw-bar"),
            self._code,
            export.links,
            *above,
            heading,
            self._legend,
            body,
            self._error,
            self._summary,
            *below,
        ]

    def show_view(
        self, name: str, question: str, picture: Sequence[Any], controls: Iterable[Any]
    ) -> None:
        self._tabs.show(name)
        self._question.value = escape(question)
        self._picture.children = tuple(picture)
        self._controls.children = (*controls, self._caption)

    def show_state(self, preset: str | None, caption: str, random: bool) -> None:
        self._presets.show(preset or _NO_PRESET)
        self._caption.value = escape(caption)
        self._new_sample.disabled = not random

    def show_marks(self, legend: str, plots: list[dict[str, Any]]) -> None:
        self._legend.value, self._tools.plots = legend, plots

    def offer_undo(self, offered: bool) -> None:
        self._undo.disabled = not offered

    def show_summary(self, summary: str) -> None:
        self._summary.value = f'<div role="status">{escape(summary)}</div>'

    def show_error(self, error: str, details: str) -> None:
        html = f'<div role="alert">{escape(error)}</div>' if error else ""
        if details:
            title = "For the author: the traceback"
            html += f"<details><summary>{title}</summary><pre>{escape(details)}</pre></details>"
        self._error.value = html
        set_visible(self._error, bool(error))

    def refresh_code(self) -> None:
        if self._show_code.value:
            self._code.value = copyable(self._write_code())
        set_visible(self._code, self._show_code.value)
