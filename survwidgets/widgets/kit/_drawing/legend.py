"""A legend that stands above the picture, where it covers no data."""

from collections.abc import Iterable
from html import escape

from ..theme import DASHES
from .canvas import Layer

_STROKES = {"line": "M0 6H26", "steps": "M0 2H13V10H26"}
_SYMBOLS = {
    "circle": "M9 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "ring": "M9 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "cross": "M9 2l8 8m0-8l-8 8",
    "diamond": "M13 1l4 5l-4 5l-4-5z",
    "square": "M9 2h8v8h-8z",
    "triangle": "M13 2l5 8h-10z",
}


def legend_html(layers: Iterable[Layer]) -> str:
    """One entry for each label among the visible layers."""
    shown: dict[str, Layer] = {}
    for layer in layers:
        if layer.in_legend and layer.widget.visible:
            shown.setdefault(layer.label, layer)
    return " ".join(
        f'<span><svg width="26" height="12" aria-hidden="true">{_swatch(layer)}</svg>'
        f"{escape(label)}</span>"
        for label, layer in shown.items()
    )


def _swatch(layer: Layer) -> str:
    look = layer.look
    if layer.kind == "area":
        style = f"fill:{look.css};opacity:{layer.widget.fill_opacities[0] + 0.08:g}"
        return f'<rect x="3" width="20" height="12" style="{style}"/>'
    if layer.kind == "points":
        fill = "none" if look.symbol in ("ring", "cross") else look.css
        style = f"fill:{fill};stroke:{look.css};stroke-width:1.5"
        return f'<path d="{_SYMBOLS[look.symbol]}" style="{style}"/>'
    style = (
        f"fill:none;stroke:{look.css};stroke-width:{look.width};"
        f"stroke-dasharray:{DASHES[look.line]};opacity:{max(look.opacity, 0.3):g}"
    )
    return f'<path d="{_STROKES[layer.kind]}" style="{style}"/>'
