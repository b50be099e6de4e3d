"""Redraws the marks of any view with matplotlib, for slides, handouts and stored lessons.

Import this module only when a still is wanted: matplotlib is slow to load.
"""

import textwrap
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import Any, NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke

from .._drawing.canvas import Canvas, Layer
from .._drawing.scale import Scale
from .._drawing.working import Working
from ..theme import COLOURS, DASHES

_SYMBOLS = {
    "circle": "o",
    "ring": "o",
    "cross": "x",
    "diamond": "d",
    "triangle": "^",
    "square": "s",
}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}
_STYLE = {
    "font.size": 13,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.solid_capstyle": "butt",
    "lines.scale_dashes": False,
    # A unit such as "$" is text, and an unchanged picture gives the same bytes.
    "text.parse_math": False,
    "svg.hashsalt": "survwidgets",
}
_INCHES = 11.2, 6.3
# Margins, as shares of the figure.
_LEFT, _RIGHT, _BELOW_LABELS, _BELOW_TICKS = 0.1, 0.03, 0.085, 0.04
_WORKING, _HEADING = 0.33, 0.045
_BANNER, _BANNER_COLOUR = 0.06, "#ffe9a8"
_SMALL_PRINT, _SUMMARY_SIZE = 9.5, 12
# matplotlib's settings are global.
_ONE_AT_A_TIME = threading.RLock()


class Words(NamedTuple):
    """The text around a still."""

    title: str
    summary: str
    small_print: str
    working: Working | None
    banner: str = ""


def draw_still(rows: Sequence[Sequence[Canvas]], words: Words) -> Figure:
    """A 16:9 figure of the marks as they are now, in the light theme."""
    layers = [layer for row in rows for canvas in row for layer in canvas.layers]
    with _own_style():
        figure = Figure(figsize=_INCHES)
        top = _write_banner(figure, words.banner) if words.banner else 0.0
        top += _write(figure, words.title, 1 - top - 0.1 / _INCHES[1], 15, "top", weight="bold")
        bottom = _write(figure, words.small_print, 0.01, _SMALL_PRINT, "bottom", color="#555555")
        bottom += _write(figure, words.summary, bottom + 0.02, _SUMMARY_SIZE, "bottom")
        shown = [layer.label for layer in layers if layer.in_legend and layer.widget.visible]
        # Nothing in a still can be dragged.
        labels = {label: label.removesuffix(": drag me") for label in shown if label != "drag me"}
        columns = _legend_columns(list(labels.values()))
        legend_top, top = 0.985 - top, 0.955 - top - 0.042 * -(-len(labels) // columns)
        artists: dict[str, Any] = {}
        if words.working:
            _write_working(figure, words.working, top, top - bottom)
        right = 1 - _WORKING * bool(words.working)
        for canvas, place in _places(rows, top, bottom + 0.03, right):
            _draw_canvas(figure.add_axes(place), canvas, artists)
        figure.legend(
            [artists[label] for label in labels],
            labels.values(),
            loc="upper center",
            bbox_to_anchor=(0.5, legend_top),
            ncols=columns,
            frameon=False,
            fontsize=11.5,
            columnspacing=1.3,
            handletextpad=0.5,
        )
    return figure


def render(figure: Figure, kind: str, dpi: int) -> bytes:
    """The figure as "svg" or "png"."""
    file = BytesIO()
    unstamped = {"Date": None, "Creator": None} if kind == "svg" else {"Software": None}
    with _own_style():
        figure.savefig(file, format=kind, dpi=dpi, metadata=unstamped)
    return file.getvalue()


@contextmanager
def _own_style() -> Iterator[None]:
    with _ONE_AT_A_TIME, matplotlib.style.context(["default", _STYLE]):
        yield


def _write(figure: Figure, text: str, y: float, size: float, anchor: str, **font: Any) -> float:
    """Write wrapped text across the figure, and return the share of its height taken."""
    lines = textwrap.wrap(
        text, int(_INCHES[0] * 72 / (size * (0.62 if "weight" in font else 0.58)))
    )
    figure.text(0.012, y, "\n".join(lines), fontsize=size, va=anchor, **font)
    return len(lines) * size * 1.25 / 72 / _INCHES[1]


def _write_banner(figure: Figure, text: str) -> float:
    strip = Rectangle((0, 1 - _BANNER), 1, _BANNER, color=_BANNER_COLOUR, linewidth=0)
    figure.add_artist(strip)
    figure.text(0.012, 1 - _BANNER / 2, text, fontsize=14, va="center")
    return _BANNER


def _write_working(figure: Figure, working: Working, top: float, height: float) -> None:
    rows = [working.header, *working.rows] if working.rows else []
    widths = [max(map(len, column)) + 1.5 for column in zip(*rows, strict=True)]
    lines = [
        part
        for line in "\n\n".join(working.lines).split("\n")
        for part in textwrap.wrap(line, 40) or [""]
    ]
    pitch = min(0.042, height / (len(rows) + 1 + sum(1 if line else 0.4 for line in lines)))
    size, left = min(11.5, 360 * pitch, 440 / max(sum(widths), 1)), 1 - _WORKING
    for index, row in enumerate(rows):
        weight = "bold" if index == 0 or index - 1 == working.chosen else "normal"
        for end, cell in zip(np.cumsum(widths) / sum(widths), row, strict=True):
            place = left + end * (_WORKING - 0.02), top
            figure.text(*place, cell, fontsize=size, weight=weight, ha="right", va="top")
        top -= pitch
    for line in ["", *lines]:
        figure.text(left + 0.005, top, line, fontsize=min(11, 360 * pitch), va="top")
        top -= pitch * (1 if line else 0.4)


def _legend_columns(labels: Sequence[str]) -> int:
    fits_one_row = sum(len(label) + 7 for label in labels) <= 122
    return max(len(labels) if fits_one_row else -(-len(labels) // 2), 1)


def _places(
    rows: Sequence[Sequence[Canvas]], top: float, bottom: float, right: float
) -> Iterator[tuple[Canvas, tuple[float, float, float, float]]]:
    """Each plot's rectangle. Fixed margins keep the time axes of stacked plots in line."""
    gaps = [_BELOW_LABELS if row[0].x_labels else _BELOW_TICKS for row in rows]
    headings = [_HEADING * bool(row[0].figure.title) for row in rows]
    per_pixel = (top - bottom - sum(gaps) - sum(headings)) / sum(
        row[0].inner_height for row in rows
    )
    for row, gap, heading in zip(rows, gaps, headings, strict=True):
        top, height, left = top - heading, row[0].inner_height * per_pixel, 0.0
        for canvas in row:
            width = right * canvas.width / sum(other.width for other in row)
            margin = _LEFT * canvas.left / 74
            yield canvas, (left + margin, top - height, width - margin - _RIGHT, height)
            left += width
        top -= height + gap


def _draw_canvas(axes: Axes, canvas: Canvas, artists: dict[str, Any]) -> None:
    _set_up(axes, "x", canvas.x)
    _set_up(axes, "y", canvas.y)
    axes.yaxis.set_label_coords(-0.78 * _LEFT / axes.get_position().width, 0.5)
    axes.set_title(canvas.figure.title, fontsize=12)
    if canvas.bare:
        axes.set_frame_on(False)
        axes.tick_params(length=0, labelsize=11)
    if not canvas.x_labels:
        axes.set_xlabel("")
        axes.tick_params(labelbottom=False)
    if not canvas.y_labels:
        axes.set_ylabel("")
        axes.tick_params(labelleft=False)
    for depth, layer in enumerate(canvas.layers):
        if layer.widget.visible:
            across, up = (layer.widget.scales[d] is getattr(canvas, d).widget for d in "xy")
            transform = axes.transData
            if not (across and up):
                transform = axes.get_xaxis_transform() if across else axes.get_yaxis_transform()
            # Below 1.5, so that a cover hides no tick and no axis line.
            artist = _draw_layer(axes, layer, transform=transform, zorder=1 + depth / 1000)
            artists.setdefault(layer.label, artist)


def _set_up(axes: Axes, direction: str, scale: Scale) -> None:
    names = scale.tick_names()
    axes.set(**{f"{direction}scale": "log" if scale.log else "linear"})
    drawn = axes.xaxis if direction == "x" else axes.yaxis
    drawn.set_ticks(list(names), list(names.values()))
    drawn.set_ticks([], minor=True)
    drawn.set_label_text(scale.label, fontsize=12)
    axes.set(**{f"{direction}lim": (scale.widget.min, scale.widget.max)})


def _draw_layer(axes: Axes, layer: Layer, **common: Any) -> Any:
    widget, look = layer.widget, layer.look
    colour, x, y = COLOURS[look.colour][0], widget.x.astype(float), widget.y.astype(float)
    if layer.kind == "labels":
        style: Any = {"color": colour, "fontsize": widget.default_size - 1, "va": "center"}
        style |= {"ha": _ALIGNMENTS[widget.align], "textcoords": "offset points"}
        style["path_effects"] = [withStroke(linewidth=2.5, foreground="white")]
        shift = widget.x_offset, -widget.y_offset
        return [
            axes.annotate(text, place, shift, annotation_clip=False, **style)
            for text, place in zip(widget.text, zip(x, y, strict=True), strict=True)
        ]
    if layer.kind == "points":
        face = "white" if look.symbol == "ring" else colour
        size = widget.default_size**0.5
        symbol = {"marker": _SYMBOLS[look.symbol], "ms": size, "mfc": face, "mew": 1.3}
        common["alpha"] = look.opacity
        return axes.plot(x, y, ls="none", color=colour, clip_on=False, **symbol, **common)[0]
    if layer.kind == "area":
        shade, edge = (colour, widget.fill_opacities[0]), colour if widget.stroke_width else "none"
        return axes.fill(x, y, facecolor=shade, edgecolor=edge, linewidth=0.8, **common)[0]
    dashes = [] if look.line == "solid" else [float(n) for n in DASHES[look.line].split()]
    return axes.plot(
        np.broadcast_to(x, y.shape).T,
        y.T,
        color=colour,
        alpha=look.opacity,
        linewidth=0.85 * look.width,
        linestyle=(0, dashes) if dashes else "-",
        drawstyle="steps-post" if layer.kind == "steps" else "default",
        **common,
    )[0]
