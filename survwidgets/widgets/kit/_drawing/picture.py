"""A view's plots in rows, with its working beside them, and its buttons."""

from collections.abc import Callable
from functools import partial
from typing import Any

import ipywidgets

from .._controls.controls import button
from .._page.parts import text_area
from .._view import View
from .legend import legend_html
from .plot import Plot
from .working import Working


class Picture:
    def __init__(self, view: View[Any], guard: Callable[[Callable[[], None]], None]) -> None:
        self.view, self._guard = view, guard
        self.rows = rows = [[row] if isinstance(row, Plot) else list(row) for row in view.build()]
        self.plots = [plot for row in rows for plot in row]
        self._marks = [mark for plot in self.plots for mark in plot._marks]
        for mark in self._marks:
            mark._guard = guard
        boxes = [ipywidgets.HBox([plot._figure for plot in row]) for row in rows]
        self.widget = ipywidgets.VBox(boxes)
        # The numbers on show, which a job may have taken beyond those computed.
        self.numbers: Any = None
        self.working: Working | None = None
        if type(view).working is not View.working:
            self._working = text_area("working")
            beside = [self.widget.add_class("sw-plots"), self._working]
            self.widget = ipywidgets.HBox(beside).add_class("sw-beside")
        self._buttons = [button(label, "", partial(self._press, label)) for label in view.buttons]
        self.strips = [ipywidgets.HBox(self._buttons).add_class("sw-bar")] if view.buttons else []

    def draw(self, numbers: Any) -> None:
        for mark in self._marks:
            mark._used = False
        self.view.draw(numbers)
        for mark in self._marks:
            if not mark._used:
                mark._widget.visible = False
        self.numbers, self.working = numbers, self.view.working(numbers)
        if self.working is not None:
            self._working.value = self.working._html()
        for widget in self._buttons:
            widget.disabled = not self.view.on_press(widget.description, numbers)

    def legend(self) -> str:
        return legend_html(self._marks)

    def release_axes(self) -> None:
        """Let the next drawing choose its own limits."""
        for plot in self.plots:
            plot.x.release()
            plot.y.release()

    def _press(self, label: str) -> None:
        self._guard(lambda: self.view.move(**self.view.on_press(label, self.numbers)))
