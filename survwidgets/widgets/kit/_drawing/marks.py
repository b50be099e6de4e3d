"""The marks of a plot: created once, then given new numbers."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from ...._core.arrays import floats
from .canvas import Layer
from .library import bqplot
from .thinning import evenly_chosen, thin_curve

_MOST_POINTS = 300


class Mark:
    """Something drawn. A drawing that gives it no numbers hides it, also from the legend."""

    def __init__(self, layer: Layer) -> None:
        self._layer = layer

    @property
    def label(self) -> str:
        """Its name in the legend and the exported numbers. A drawing may set another."""
        return self._layer.label

    @label.setter
    def label(self, label: str) -> None:
        self._layer.label = label

    def without_legend(self) -> Self:
        """Keep the label for the exported numbers only.

        Returns
        -------
        Mark
            This mark.
        """
        self._layer.in_legend = False
        return self


class Line(Mark):
    """A curve or a bundle of curves, from `Plot.line` or `Plot.steps`."""

    def set(self, x: ArrayLike, y: ArrayLike) -> None:
        """Draw y against x. As steps, each y holds from its x to the next.

        Parameters
        ----------
        x : array_like
            One row that all curves share, or one for each.
        y : array_like
            One row for each curve. NaN leaves a gap.
        """
        layer, x, y = self._layer, floats(x), floats(y)
        layer.numbers = {"": {"x": x, "y": y}}
        if y.size < 2:
            return
        if y.ndim == 2 and len(y) == 1:
            x, y = x.ravel(), y[0]
        if isinstance(layer.widget.scales["x"], bqplot.LogScale) and (x <= 0).any():
            # The browser would drop the whole curve.
            x, y = np.where(x > 0, x, x[x > 0].min(initial=1)), np.where(x > 0, y, np.nan)
        if isinstance(layer.widget.scales["y"], bqplot.LogScale):
            y = np.where(y > 0, y, np.nan)
        x, y = thin_curve(x, y)
        if y.ndim == 1 and (known := np.flatnonzero(np.isfinite(y))).size > 1:
            # bqplot logs an error for a line that ends in a gap.
            x, y = x[: known[-1] + 1], y[: known[-1] + 1]
        opacities = [layer.look.opacity] * (len(y) if y.ndim == 2 else 1)
        layer.send(
            x, y, **({} if opacities == layer.widget.opacities else {"opacities": opacities})
        )

    def segments(self, x: ArrayLike, x_end: ArrayLike, y: ArrayLike, y_end: ArrayLike) -> None:
        """Draw separate strokes.

        Parameters
        ----------
        x, x_end, y, y_end : array_like
            Each stroke runs from (x, y) to (x_end, y_end). A number serves for all strokes.
        """
        x, x_end, y, y_end = np.broadcast_arrays(x, x_end, y, y_end)
        self.set(
            np.column_stack([x, x_end, x_end]).ravel(),
            np.column_stack([y, y_end, np.nan * y]).ravel(),
        )


class Area(Mark):
    """A shaded region, from `Plot.area`."""

    def set(self, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, steps: bool = False) -> None:
        """Shade between two curves, wherever both are defined.

        Parameters
        ----------
        x : array_like
            Ascending positions.
        lower, upper : array_like
            The curves at those positions. A number is a level line.
        steps : bool
            Whether each value holds from its x to the next, as for Kaplan–Meier's limits.
        """
        x, lower, upper = np.broadcast_arrays(floats(x), floats(lower), floats(upper))
        self._layer.numbers = {", lower": {"x": x, "y": lower}, ", upper": {"x": x, "y": upper}}
        if steps:
            x, lower, upper = (
                np.repeat(x, 2)[1:],
                np.repeat(lower, 2)[:-1],
                np.repeat(upper, 2)[:-1],
            )
        known = np.isfinite(lower) & np.isfinite(upper)
        (x_low, low), (x_up, up) = (thin_curve(x[known], y[known]) for y in (lower, upper))
        self._layer.send(np.append(x_low, x_up[::-1]), np.append(low, up[::-1]))

    def outline(self, x: ArrayLike, y: ArrayLike) -> None:
        """Shade any polygon, such as a density that lies on its side.

        Parameters
        ----------
        x, y : array_like
            Its corners, in order. The last is joined to the first.
        """
        x, y = np.broadcast_arrays(floats(x), floats(y))
        self._layer.numbers = {"": {"x": x, "y": y}}
        self._layer.send(x, y)


class Bars(Mark):
    """A histogram or a bar chart, from `Plot.bars`."""

    def fill(self, left: ArrayLike, right: ArrayLike, heights: ArrayLike) -> None:
        """Draw a histogram, whose bars stand on 0.

        Parameters
        ----------
        left, right : array_like
            The edges of each bar.
        heights : array_like
            One for each bar.
        """
        left, right, heights = floats(left), floats(right), floats(heights)
        self._layer.numbers = {"": {"x": left, "x_end": right, "y": heights}}
        self._draw(left, right, np.zeros_like(heights), heights)

    def set(self, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, steps: bool = False) -> None:
        """Draw a bar at each x, from `lower` to `upper`.

        If `x` and `lower` are instead the left and right edges of bars that do not overlap,
        this is `fill`.

        Parameters
        ----------
        x : array_like
            Ascending positions. Each bar is centred on its own, and takes 80% of the least gap.
        lower, upper : array_like
            The foot and the top of each bar. A number serves for all bars.
        steps : bool
            Whether each bar runs from its x to the next instead.
        """
        x, lower, upper = np.broadcast_arrays(
            np.atleast_1d(floats(x)), floats(lower), floats(upper)
        )
        gaps = np.diff(x)
        if (
            not steps
            and gaps.size
            and (x < lower).all()
            and (lower[:-1] - x[1:] < 1e-9 * gaps).all()
        ):
            self.fill(x, lower, upper)
            return
        self._layer.numbers = {", lower": {"x": x, "y": lower}, ", upper": {"x": x, "y": upper}}
        if steps:
            self._draw(x[:-1], x[1:], lower[:-1], upper[:-1])
        else:
            half = 0.4 * (np.abs(gaps).min() if gaps.size else 1.0)
            self._draw(x - half, x + half, lower, upper)

    def _draw(self, left: Any, right: Any, foot: Any, top: Any) -> None:
        x, y = np.column_stack([left, left, right, right]), np.column_stack([foot, top, top, foot])
        if foot.any():
            # Back along each foot, and then a gap, or one outline would join bars that float.
            x, y = np.column_stack([x, left, left]), np.column_stack([y, foot, np.nan * foot])
            x, y = x.ravel()[:-1], y.ravel()[:-1]
        self._layer.send(x.ravel(), y.ravel())


class Points(Mark):
    """Symbols, from `Plot.points`. At most 300, evenly chosen, are drawn."""

    def __init__(self, layer: Layer) -> None:
        super().__init__(layer)
        self._drawn = evenly_chosen(0, 0)
        self._dragging = False
        self._latest: tuple[ArrayLike, ArrayLike] = (), ()

    def set(self, x: ArrayLike, y: ArrayLike) -> None:
        """Put a symbol at each (x, y) that lies within the axes.

        Parameters
        ----------
        x, y : array_like
            A number serves for all symbols.
        """
        layer = self._layer
        self._latest, layer.used = (x, y), True
        # New positions would snatch the symbol from under the pointer.
        if not self._dragging:
            x, y = np.broadcast_arrays(np.atleast_1d(floats(x)), floats(y))
            layer.numbers = {"": {"x": x, "y": y}}
            across, up = layer.widget.scales["x"], layer.widget.scales["y"]
            known = np.flatnonzero(
                (across.min <= x) & (x <= across.max) & (up.min <= y) & (y <= up.max)
            )
            self._drawn = known[evenly_chosen(len(known), _MOST_POINTS)]
            layer.send(x[self._drawn], y[self._drawn])

    def resize(self, size: int) -> None:
        """Change the size of the symbols.

        Parameters
        ----------
        size : int
            The area of each, in square pixels.
        """
        self._layer.widget.default_size = size

    def on_click(self, action: Callable[[int], None]) -> None:
        """Let the symbols be clicked.

        Parameters
        ----------
        action : callable
            ``action(index)``, where `index` counts the symbols of the latest `set` from 0.
        """
        layer = self._layer

        def clicked(_: object, event: dict[str, Any]) -> None:
            layer.guard(lambda: action(int(self._drawn[event["data"]["index"]])))

        layer.handled, layer.widget.interactions = True, {"click": None}
        layer.widget.on_element_click(clicked)

    def on_drag(
        self,
        action: Callable[[int, float], None],
        along: Literal["x", "y"] = "x",
        tapped: Callable[[int], None] | None = None,
    ) -> None:
        """Let the symbols be dragged along one axis.

        Parameters
        ----------
        action : callable
            ``action(index, value)``, called as the symbol moves. `index` counts the symbols of
            the latest `set` from 0, and `value` is the new position on the axis. It usually
            calls the view's `slide` or `move`.
        along : {"x", "y"}
            The direction in which the symbols move.
        tapped : callable, optional
            ``tapped(index)``, called instead for a symbol that is let go without having moved.
        """
        self._follow(lambda index, point: action(index, point[along]), tapped)
        setattr(self._layer.widget, f"restrict_{along}", True)

    def on_move(self, action: Callable[[int, float, float], None]) -> None:
        """Let the symbols be dragged in any direction.

        Parameters
        ----------
        action : callable
            ``action(index, x, y)``, called as the symbol moves; see `on_drag`.
        """
        self._follow(lambda index, point: action(index, point["x"], point["y"]), None)

    def _follow(
        self, action: Callable[[int, dict[str, float]], None], tapped: Callable[[int], None] | None
    ) -> None:
        layer = self._layer

        def dragged(_: object, event: dict[str, Any]) -> None:
            moved, self._dragging = self._dragging, event["event"] != "drag_end"
            if moved or self._dragging:
                layer.guard(lambda: action(int(self._drawn[event["index"]]), event["point"]))
            elif tapped:
                layer.guard(lambda: tapped(int(self._drawn[event["index"]])))
            if layer.used:
                self.set(*self._latest)

        layer.handled = layer.widget.enable_move = True
        layer.widget.on_drag(dragged)
        layer.widget.on_drag_end(dragged)


class Labels(Mark):
    """Short pieces of text, from `Plot.labels`."""

    def set(self, x: ArrayLike, y: ArrayLike, texts: Sequence[str]) -> None:
        """Write each text at its point.

        Parameters
        ----------
        x, y : array_like
            A number serves for all texts.
        texts : sequence of str
            One for each point.
        """
        x, y = np.broadcast_arrays(np.atleast_1d(floats(x)), floats(y))
        changed = not np.array_equal(self._layer.widget.text, texts)
        self._layer.send(x, y, **({"text": np.array(texts, dtype=str)} if changed else {}))


class Rule(Line):
    """A straight line across the whole plot, from `Plot.level` or `Plot.cursor`."""

    def at(self, position: float) -> None:
        """Place the line.

        Parameters
        ----------
        position : float
            The height of a level, or the time of a cursor.
        """
        ends, vertical = ([position, position], [0, 1]), self._layer.spans == "y"
        self.set(*(ends if vertical else ends[::-1]))
        level = {"x": floats([np.nan]), "y": floats([position])}
        self._layer.numbers = {} if vertical else {"": level}

    def on_drag(self, action: Callable[[float], None]) -> None:
        """Let the line be dragged. It gets a notch at each end, to show that.

        Parameters
        ----------
        action : callable
            ``action(position)``, called as the line moves. It usually calls the view's `slide`.
        """
        self._layer.drag = action
        self._layer.widget.marker, self._layer.widget.marker_size = "diamond", 110


class Curtain(Area):
    """A shade over the plot's whole height, from `Plot.cover` or `Plot.unknown`."""

    def start_at(self, position: float) -> None:
        """Shade from a time to the right edge.

        Parameters
        ----------
        position : float
            The left edge.
        """
        scale = self._layer.widget.scales["x"]
        if position < scale.max:
            self.set([position, scale.max], 0, 1)
            self._layer.numbers = {}
