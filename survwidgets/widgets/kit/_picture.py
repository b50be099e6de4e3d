"""A view's plots, laid out in rows."""

from collections.abc import Callable
from typing import Any

import ipywidgets

from ._legend import legend_html
from ._plot import Plot
from ._view import View


class Picture:
    def __init__(self, view: View[Any], guard: Callable[[Callable[[], None]], None]) -> None:
        self.view = view
        self.rows = rows = [[row] if isinstance(row, Plot) else list(row) for row in view.build()]
        self.plots = [plot for row in rows for plot in row]
        self._marks = [mark for plot in self.plots for mark in plot._marks]
        for mark in self._marks:
            mark._guard = guard
        boxes = [ipywidgets.HBox([plot._figure for plot in row]) for row in rows]
        self.widget = ipywidgets.VBox(boxes)

    def draw(self, numbers: Any) -> None:
        for mark in self._marks:
            mark._used = False
        self.view.draw(numbers)
        for mark in self._marks:
            if not mark._used:
                mark._widget.visible = False

    def legend(self) -> str:
        return legend_html(self._marks)

    def release_axes(self) -> None:
        """Let the next drawing choose its own limits."""
        for plot in self.plots:
            plot.x._release()
            plot.y._release()
