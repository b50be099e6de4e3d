"""What a plot holds, as the page, the legend, a still and a table all read it.

A view fills these through `Plot` and its marks, which are the public side.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

from ...._core.arrays import FloatArray, floats
from ..theme import Look
from .library import bqplot
from .scale import Scale

Kind = Literal["line", "steps", "area", "points", "labels"]
_BQPLOT_SYMBOLS = {"ring": "circle", "cross": "crosshair", "triangle": "triangle-up"}


@dataclass(eq=False)
class Layer:
    """The state of one mark."""

    kind: Kind
    widget: bqplot.Mark
    look: Look
    label: str
    in_legend: bool
    # The direction, if any, along which its 0 and 1 are the plot's edges.
    spans: str = ""
    # What a drag of this line calls with its new position, or the slider that it is to move.
    drag: Callable[[float], None] | None = None
    slider: str = ""
    # Whether its symbols answer a click or a drag themselves.
    handled: bool = False
    # Whether the present drawing has given it numbers.
    used: bool = False
    # For export, at full precision: columns, by what to add to the label.
    numbers: dict[str, dict[str, FloatArray]] = field(default_factory=dict)
    # The explorer replaces this, so that a failing click or drag is shown and not lost.
    guard: Callable[[Callable[[], None]], None] = lambda action: action()

    def send(self, x: ArrayLike, y: ArrayLike, **others: Any) -> None:
        """Pass to the browser whatever has changed."""
        widget, arrays = self.widget, {"x": _for_browser(x), "y": _for_browser(y)}
        self.used, changes = True, {"visible": bool(np.isfinite(arrays["y"]).any())} | others
        for name, values in arrays.items():
            shown = getattr(widget, name)
            if shown.shape != values.shape or shown.tobytes() != values.tobytes():
                changes[name] = values
        if len(changes) > 1 or changes["visible"] != widget.visible:
            with widget.hold_sync():
                for name, value in changes.items():
                    setattr(widget, name, value)


@dataclass(eq=False)
class Canvas:
    """Two scales and the layers drawn on them, from the bottom up. `Plot` explains the sizes."""

    x: Scale
    y: Scale
    height: int
    width: float
    x_labels: bool
    left: int
    headed: bool
    bare: bool
    sideways: bool
    y_labels: bool

    def __post_init__(self) -> None:
        top, bottom = 26 if self.headed else 8, 40 if self.x_labels else 10
        self.inner_height = self.height - top - bottom
        self.layers: list[Layer] = []
        # The page fits the plots to its room with these variables, but not a table.
        pixel = "1px" if self.bare else "var(--sw-plot-scale, 1) * var(--sw-growth, 1px)"
        least = f"calc({top + bottom}px + {self.inner_height} * {pixel})"
        self.figure = bqplot.Figure(
            axes=[self.x.draw_at("bottom", self.x_labels), self.y.draw_at("left", self.y_labels)],
            fig_margin={"top": top, "bottom": bottom, "left": self.left, "right": 24},
            padding_y=0,
            display_toolbar=False,
            layout=ipywidgets.Layout(height="auto", min_height=least, flex=f"{self.width} 1 0px"),
        )
        self.name = f"sw-plot-{self.figure.model_id}"
        self.figure.add_class(self.name)
        if self.bare:
            self.figure.add_class("sw-bare")

    def add(self, kind: Kind, look: Look, label: str, spans: str = "", **style: Any) -> Layer:
        """Add a layer. Along the direction that it `spans`, 0 and 1 are the plot's edges."""
        if not isinstance(look, Look):
            raise TypeError(
                "A mark's first argument is its look, such as kit.theme.TRUTH or "
                f"kit.theme.Look('blue'), and not {look!r}."
            )
        scales = {"x": self.x.widget, "y": self.y.widget}
        if spans:
            scales[spans] = getattr(self.figure, f"scale_{spans}")
        widget = _widget(kind, look, scales=scales, **style)
        layer = Layer(kind, widget, look, label, bool(label), spans)
        self.layers.append(layer)
        self.figure.marks = [*self.figure.marks, layer.widget]
        return layer

    def add_beneath(self, model: Layer, look: Look, label: str) -> Layer:
        """Add a curve that can trace another layer, or its outline, just below it."""
        kind: Kind = "steps" if model.kind == "steps" else "line"
        widget = _widget(kind, look, scales=model.widget.scales)
        layer = Layer(kind, widget, look, label, in_legend=True)
        self.layers.insert(self.layers.index(model), layer)
        self.figure.marks = [layer.widget for layer in self.layers]
        return layer


def _widget(kind: Kind, look: Look, **style: Any) -> bqplot.Mark:
    if kind == "labels":
        return bqplot.Label(colors=[look.css], apply_clip=False, font_weight="normal", **style)
    if kind == "points":
        return bqplot.Scatter(
            colors=["var(--sw-paper)" if look.symbol == "ring" else look.css],
            stroke=look.css,
            marker=_BQPLOT_SYMBOLS.get(look.symbol, look.symbol),
            opacities=[look.opacity],
            drag_size=1.6,
            # Clipping would halve a symbol on the edge, so `Points.set` leaves out those beyond it.
            apply_clip=False,
            visible=False,
            **style,
        )
    if kind == "area":
        usual = {"fill": "inside", "close_path": True, "stroke_width": 0, "fill_colors": [look.css]}
    else:
        interpolation = "step-after" if kind == "steps" else "linear"
        usual = {"stroke_width": look.width, "interpolation": interpolation}
    return bqplot.Lines(colors=[look.css], line_style=look.line, visible=False, **usual | style)


def _for_browser(values: ArrayLike) -> np.ndarray:
    # One infinity would spoil the whole mark.
    values = floats(values)
    return np.where(np.abs(values) < 1e38, values, np.nan).astype(np.float32)
