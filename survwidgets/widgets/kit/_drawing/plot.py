"""One panel of a picture."""

from typing import Any, TypeVar

import ipywidgets

from .. import theme
from ..theme import Look
from .axis import Axis
from .library import bqplot
from .marks import Area, Bars, Curtain, Labels, Line, Mark, Points, Rule

_M = TypeVar("_M", bound=Mark)


class Plot:
    """A panel with two axes. Each method adds a mark, drawn over those added before it.

    A mark with a label is in the legend, once for each label, and in the exported numbers.

    Parameters
    ----------
    x, y : Axis
    height : int
        In pixels, with the axes. A view's rows should total about 370, or 350 with a player.
    width : float
        Its share of a row, against the other plots in that row.
    x_labels : bool
        False for a panel that stands above another with the same x axis.
    left : int
        The room for the y axis, in pixels; more for long names on its ticks.
    headed : bool
        Leave room above for `head`.
    bare : bool
        Draw no axis lines, for a table.
    """

    def __init__(
        self,
        x: Axis,
        y: Axis,
        height: int = 360,
        *,
        width: float = 1,
        x_labels: bool = True,
        left: int = 74,
        headed: bool = False,
        bare: bool = False,
    ) -> None:
        self.x, self.y = x, y
        margin = {
            "top": 26 if headed else 8,
            "bottom": 40 if x_labels else 10,
            "left": left,
            "right": 24,
        }
        self._inner_height = height - margin["top"] - margin["bottom"]
        self._width, self._x_labels, self._left = width, x_labels, left
        self._marks: list[Mark] = []
        self._scales = {"x": x._scale, "y": y._scale}
        self._figure = bqplot.Figure(
            axes=[x._draw("bottom", x_labels), y._draw("left", True)],
            fig_margin=margin,
            padding_y=0,
            display_toolbar=False,
            layout=ipywidgets.Layout(height=f"{height}px", flex=f"{width} 1 0px"),
        )
        self._bare = bare
        if bare:
            self._figure.add_class("sw-bare")

    def line(self, look: Look, label: str = "") -> Line:
        """A curve or a bundle of curves."""
        return self._add(Line(self._scales, look, label, steps=False))

    def steps(self, look: Look, label: str = "") -> Line:
        """A right-continuous step curve or a bundle of them."""
        return self._add(Line(self._scales, look, label, steps=True))

    def area(self, look: Look, label: str = "", opacity: float = 0.16) -> Area:
        """A band between two curves."""
        return self._add(Area(self._scales, look, label, opacity))

    def bars(self, look: Look, label: str = "") -> Bars:
        """A histogram."""
        return self._add(Bars(self._scales, look, label, opacity=0.45, outline=1))

    def points(self, look: Look, label: str = "", size: int = 45) -> Points:
        """Symbols, each with an area of `size` square pixels."""
        return self._add(Points(self._scales, look, label, size))

    def labels(self, look: Look) -> Labels:
        """Pieces of text."""
        return self._add(Labels(self._scales, look))

    def head(self, text: str) -> None:
        """Write a line above a plot that is `headed`."""
        self._figure.title = text

    def level(self, look: Look, label: str = "") -> Rule:
        """A horizontal line."""
        return self._add(Rule(self._spanning("x"), look, label, vertical=False))

    def cursor(self) -> Rule:
        """A vertical line that marks a time."""
        return self._add(Rule(self._spanning("y"), theme.CURSOR, "", vertical=True))

    def cover(self) -> Curtain:
        """Hides the future of the marks added so far, so a frame need not send them again."""
        return self._add(Curtain(self._spanning("y"), theme.COVER, "", opacity=1))

    def unknown(self, label: str = "") -> Curtain:
        """Greys out the times about which the data say nothing."""
        return self._add(Curtain(self._spanning("y"), theme.REFERENCE, label, opacity=0.14))

    def _spanning(self, direction: str) -> dict[str, Any]:
        return self._scales | {direction: getattr(self._figure, f"scale_{direction}")}

    def _add(self, mark: _M) -> _M:
        self._marks.append(mark)
        self._figure.marks = [*self._figure.marks, mark._widget]
        return mark
