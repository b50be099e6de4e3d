"""The marks of a plot: created once, then given new numbers."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from ...._core.arrays import FloatArray, floats
from ..theme import Look
from .library import bqplot
from .thinning import evenly_chosen, thin_curve

_MOST_POINTS = 300
_BQPLOT_SYMBOLS = {"ring": "circle", "cross": "crosshair", "triangle": "triangle-up"}


class Mark:
    """Something drawn. A drawing that gives it no numbers hides it, also from the legend."""

    _swatch = "line"

    def __init__(self, widget: bqplot.Mark, look: Look, label: str) -> None:
        self._widget, self._look, self.label = widget, look, label
        self._in_legend, self._used = bool(label), False
        # For export, at full precision: columns, by what to add to the label.
        self._numbers: dict[str, dict[str, FloatArray]] = {}
        # The explorer replaces this, so that a failing click or drag is shown and not lost.
        self._guard: Callable[[Callable[[], None]], None] = lambda action: action()

    def without_legend(self) -> Self:
        """Keep the label for the exported numbers only."""
        self._in_legend = False
        return self

    def _send(self, x: ArrayLike, y: ArrayLike, **others: Any) -> None:
        widget, arrays = self._widget, {"x": _for_browser(x), "y": _for_browser(y)}
        self._used, changes = True, {"visible": bool(np.isfinite(arrays["y"]).any())} | others
        for name, values in arrays.items():
            shown = getattr(widget, name)
            if shown.shape != values.shape or shown.tobytes() != values.tobytes():
                changes[name] = values
        if len(changes) > 1 or changes["visible"] != widget.visible:
            with widget.hold_sync():
                for name, value in changes.items():
                    setattr(widget, name, value)


class Line(Mark):
    """A curve, or many curves given as rows. NaN leaves a gap."""

    def __init__(self, scales: dict[str, Any], look: Look, label: str, steps: bool) -> None:
        widget = _lines(scales, look, interpolation="step-after" if steps else "linear")
        super().__init__(widget, look, label)
        self._swatch = "steps" if steps else "line"
        self._positive = isinstance(scales["y"], bqplot.LogScale)

    def set(self, x: ArrayLike, y: ArrayLike) -> None:
        """Draw y against x. As steps, each y holds from its x to the next."""
        x, y = floats(x), floats(y)
        self._numbers = {"": {"x": x, "y": y}}
        if y.size < 2:
            return
        if y.ndim == 2 and len(y) == 1:
            x, y = x.ravel(), y[0]
        x, y = thin_curve(x, np.where(y > 0, y, np.nan) if self._positive else y)
        if y.ndim == 1 and (known := np.flatnonzero(np.isfinite(y))).size > 1:
            # bqplot logs an error for a line that ends in a gap.
            x, y = x[: known[-1] + 1], y[: known[-1] + 1]
        opacities = [self._look.opacity] * (len(y) if y.ndim == 2 else 1)
        self._send(
            x, y, **({} if opacities == self._widget.opacities else {"opacities": opacities})
        )

    def segments(self, x: ArrayLike, x_end: ArrayLike, y: ArrayLike, y_end: ArrayLike) -> None:
        """Draw a separate stroke from each (x, y) to its (x_end, y_end)."""
        x, x_end, y, y_end = np.broadcast_arrays(x, x_end, y, y_end)
        self.set(
            np.column_stack([x, x_end, x_end]).ravel(),
            np.column_stack([y, y_end, np.nan * y]).ravel(),
        )


class Area(Mark):
    """A shaded region."""

    _swatch = "area"

    def __init__(
        self, scales: dict[str, Any], look: Look, label: str, opacity: float, outline: float = 0
    ) -> None:
        widget = _lines(scales, look, fill="inside", close_path=True, stroke_width=outline)
        widget.fill_colors, widget.fill_opacities = [look.css], [opacity]
        super().__init__(widget, look, label)

    def set(self, x: ArrayLike, lower: ArrayLike, upper: ArrayLike, steps: bool = False) -> None:
        """Shade between two curves, wherever both are defined."""
        x, lower, upper = np.broadcast_arrays(floats(x), floats(lower), floats(upper))
        self._numbers = {", lower": {"x": x, "y": lower}, ", upper": {"x": x, "y": upper}}
        if steps:
            x, lower, upper = (
                np.repeat(x, 2)[1:],
                np.repeat(lower, 2)[:-1],
                np.repeat(upper, 2)[:-1],
            )
        known = np.isfinite(lower) & np.isfinite(upper)
        (x_low, low), (x_up, up) = (thin_curve(x[known], y[known]) for y in (lower, upper))
        self._send(np.append(x_low, x_up[::-1]), np.append(low, up[::-1]))


class Bars(Area):
    """A histogram."""

    def fill(self, left: ArrayLike, right: ArrayLike, heights: ArrayLike) -> None:
        """Draw a bar from each `left` to its `right`."""
        left, right, heights = floats(left), floats(right), floats(heights)
        self._numbers = {"": {"x": left, "x_end": right, "y": heights}}
        floor = np.zeros_like(heights)
        x = np.column_stack([left, left, right, right])
        self._send(x.ravel(), np.column_stack([floor, heights, heights, floor]).ravel())


class Points(Mark):
    """Symbols, which the learner may click or drag. At most 300, evenly chosen, are drawn."""

    _swatch = "point"

    def __init__(self, scales: dict[str, Any], look: Look, label: str, size: int) -> None:
        widget = bqplot.Scatter(
            scales=scales,
            colors=["var(--sw-paper)" if look.symbol == "ring" else look.css],
            stroke=look.css,
            marker=_BQPLOT_SYMBOLS.get(look.symbol, look.symbol),
            default_size=size,
            opacities=[look.opacity],
            drag_size=1.6,
            # Clipping would halve a symbol on the edge, so `set` leaves out those beyond it.
            apply_clip=False,
            visible=False,
        )
        super().__init__(widget, look, label)
        self._drawn = evenly_chosen(0, 0)
        self._dragging = False
        self._latest: tuple[ArrayLike, ArrayLike] = (), ()

    def set(self, x: ArrayLike, y: ArrayLike) -> None:
        """Put a symbol at each (x, y)."""
        self._latest, self._used = (x, y), True
        # New positions would snatch the symbol from under the pointer.
        if not self._dragging:
            x, y = np.broadcast_arrays(np.atleast_1d(floats(x)), floats(y))
            self._numbers = {"": {"x": x, "y": y}}
            across, up = self._widget.scales["x"], self._widget.scales["y"]
            known = np.flatnonzero(
                (across.min <= x) & (x <= across.max) & (up.min <= y) & (y <= up.max)
            )
            self._drawn = known[evenly_chosen(len(known), _MOST_POINTS)]
            self._send(x[self._drawn], y[self._drawn])

    def resize(self, size: int) -> None:
        """Give each symbol this area, in square pixels."""
        self._widget.default_size = size

    def on_click(self, action: Callable[[int], None]) -> None:
        """Call `action` with the position, in the latest `set`, of a clicked symbol."""

        def clicked(_: object, event: dict[str, Any]) -> None:
            self._guard(lambda: action(int(self._drawn[event["data"]["index"]])))

        self._widget.interactions = {"click": None}
        self._widget.on_element_click(clicked)

    def on_drag(
        self,
        action: Callable[[int, float], None],
        along: Literal["x", "y"] = "x",
        tapped: Callable[[int], None] | None = None,
    ) -> None:
        """Let symbols be dragged along one axis; `action` gets the position and the new value.

        A symbol that is let go without having moved calls `tapped` instead.
        """

        def dragged(_: object, event: dict[str, Any]) -> None:
            moved, self._dragging = self._dragging, event["event"] != "drag_end"
            if moved or self._dragging:
                self._guard(lambda: action(int(self._drawn[event["index"]]), event["point"][along]))
            elif tapped:
                self._guard(lambda: tapped(int(self._drawn[event["index"]])))
            if self._used:
                self.set(*self._latest)

        self._widget.enable_move = True
        setattr(self._widget, f"restrict_{along}", True)
        self._widget.on_drag(dragged)
        self._widget.on_drag_end(dragged)


class Labels(Mark):
    """Short pieces of text, each centred on a point."""

    def __init__(self, scales: dict[str, Any], look: Look) -> None:
        style = {"default_size": 12, "font_weight": "normal", "align": "middle"}
        widget = bqplot.Label(scales=scales, colors=[look.css], apply_clip=False, **style)
        super().__init__(widget, look, "")

    def set(self, x: ArrayLike, y: ArrayLike, texts: Sequence[str]) -> None:
        """Write each text at its (x, y)."""
        x, y = np.broadcast_arrays(floats(x), floats(y))
        changed = not np.array_equal(self._widget.text, texts)
        self._send(x, y, **({"text": np.array(texts, dtype=str)} if changed else {}))


class Rule(Line):
    """A straight line across the whole plot."""

    def __init__(self, scales: dict[str, Any], look: Look, label: str, vertical: bool) -> None:
        super().__init__(scales, look, label, steps=False)
        self._vertical = vertical

    def at(self, position: float) -> None:
        """Put the line here."""
        ends = [position, position], [0, 1]
        self.set(*(ends if self._vertical else ends[::-1]))
        level = {"x": floats([np.nan]), "y": floats([position])}
        self._numbers = {} if self._vertical else {"": level}


class Curtain(Area):
    """Shades the whole height of the plot from some time on, or hides what was drawn before it."""

    def start_at(self, position: float) -> None:
        """Put the left edge here."""
        scale = self._widget.scales["x"]
        if position < scale.max:
            self.set([position, scale.max], 0, 1)
            self._numbers = {}


def _lines(scales: dict[str, Any], look: Look, **options: Any) -> bqplot.Lines:
    options = {"stroke_width": look.width, **options}
    return bqplot.Lines(
        scales=scales, colors=[look.css], line_style=look.line, visible=False, **options
    )


def _for_browser(values: ArrayLike) -> np.ndarray:
    # One infinity would spoil the whole mark.
    values = floats(values)
    return np.where(np.abs(values) < 1e38, values, np.nan).astype(np.float32)
