"""A picture as plain data, from which a web page draws it with no widget library.

A place in a panel is two whole numbers, from 0 at its left and top to `GRID` at its other edges.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...._core.arrays import FloatArray, floats
from .. import theme
from .._drawing.canvas import Canvas, Layer
from .._drawing.legend import legend_html
from .._drawing.scale import Scale

GRID = 2000
# A line that leaves the panel keeps its slope, unless it goes this many panels away.
_FARTHEST = 200
_GAP, _FIRST_LETTER = ord(" "), ord("?")


def panels_of(rows: Sequence[Sequence[Canvas]]) -> list[list[dict[str, Any]]]:
    return [[_panel(canvas) for canvas in row] for row in rows]


def legend_of(layers: Sequence[Layer]) -> str:
    """Nothing in a drawing can be dragged, so the legend does not offer that."""
    kept = (layer for layer in layers if _without_invitation(layer.label))
    return legend_html(kept).replace(": drag me</span>", "</span>")


def _without_invitation(text: str) -> str:
    return text.removesuffix("drag me").removesuffix(": ") if text.endswith("drag me") else text


def _panel(canvas: Canvas) -> dict[str, Any]:
    layers = [x for x in canvas.layers if x.widget.visible and x.look is not theme.GRIP]
    return {
        "width": canvas.width,
        "height": canvas.height,
        "margins": canvas.figure.fig_margin,
        "title": canvas.figure.title,
        "bare": canvas.bare,
        "x": _axis(canvas.x, canvas.x_labels, upright=False),
        "y": _axis(canvas.y, canvas.y_labels, upright=True),
        "marks": [_mark(layer, canvas) for layer in layers],
    }


def _ends(scale: Scale) -> tuple[float, float, bool]:
    return scale.widget.min, scale.widget.max, scale.log


def _axis(scale: Scale, labelled: bool, upright: bool) -> dict[str, Any]:
    names = scale.tick_names()
    places = _shares(list(names), *_ends(scale))
    ticks = [
        [round(GRID * (1 - place if upright else place)), text * labelled]
        for place, text in zip(places.tolist(), names.values(), strict=True)
        if -0.001 <= place <= 1.001
    ]
    return {"label": scale.label * labelled, "ticks": ticks}


def _mark(layer: Layer, canvas: Canvas) -> dict[str, Any]:
    widget, look = layer.widget, layer.look
    style: dict[str, Any] = {"kind": layer.kind, "colour": look.colour, "opacity": look.opacity}
    if layer.kind == "labels":
        shift = [widget.x_offset, widget.y_offset]
        style |= {"size": widget.default_size, "align": widget.align, "shift": shift}
    elif layer.kind == "points":
        style |= {"size": widget.default_size, "symbol": look.symbol}
        if look is theme.HANDLE:
            style |= {"size": 50, "symbol": "circle"}
    elif layer.kind == "area":
        style |= {"opacity": widget.fill_opacities[0], "width": widget.stroke_width}
    else:
        style |= {"width": look.width, "dashes": theme.DASHES[look.line]}
    ends = [(0, 1, False) if layer.spans == d else _ends(getattr(canvas, d)) for d in "xy"]
    x, y = (np.ascontiguousarray(v, np.float32) for v in np.broadcast_arrays(widget.x, widget.y))
    joined = layer.kind not in ("points", "labels")
    mark = {"style": style, "places": _places(x.tobytes(), y.tobytes(), y.shape, joined, *ends)}
    if layer.kind == "labels":
        known = np.isfinite(_shares(x, *ends[0]) + _shares(y, *ends[1]))
        texts = (str(text) for text, kept in zip(widget.text, known, strict=True) if kept)
        mark["texts"] = [_without_invitation(text) for text in texts]
    return mark


@np.errstate(divide="ignore", invalid="ignore")
def _shares(values: ArrayLike, low: float, high: float, log: bool) -> FloatArray:
    scaled, (low, high) = (np.log(floats(v)) if log else floats(v) for v in (values, (low, high)))
    return floats((scaled - low) / (high - low))


# The frames of an animation share most of their marks.
@lru_cache(maxsize=64)
def _places(x: bytes, y: bytes, shape: tuple[int, ...], joined: bool, across: Any, up: Any) -> str:
    """The points as text, with a space wherever a line breaks off.

    Each number is the step from the point before, with its sign in its lowest bit, written five
    bits to a letter from the lowest up. The sixth bit of a letter says that another follows.
    """
    pairs = (np.frombuffer(x, np.float32), across), (np.frombuffer(y, np.float32), up)
    right, above = (_shares(values, *ends) for values, ends in pairs)
    known = np.isfinite(right) & np.isfinite(above)
    opens = ~np.append(False, known[:-1]) | (np.arange(len(known)) % shape[-1] == 0)
    shares = np.column_stack([right, 1 - above])[known].clip(-_FARTHEST, _FARTHEST)
    steps, opens = np.diff((GRID * shares).round().astype(int), axis=0, prepend=0), opens[known]
    if joined:
        moves = opens | steps.any(axis=1)
        steps, opens = steps[moves], opens[moves]
    numbers = np.where(steps < 0, ~(steps << 1), steps << 1)[..., None] >> (5 * np.arange(5))
    letters = _FIRST_LETTER + numbers % 32 + 32 * (numbers >= 32)
    written = (numbers > 0) | (np.arange(5) == 0)
    codes = np.column_stack([_GAP * opens, (letters * written).reshape(len(steps), 10)])
    return codes[codes > 0].astype(np.uint8).tobytes().decode().lstrip()
