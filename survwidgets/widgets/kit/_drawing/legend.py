"""A legend that stands above the picture, where it covers no data."""

from collections.abc import Iterable
from html import escape

from ..theme import DASHES
from .marks import Mark

_STROKES = {"line": "M0 6H26", "steps": "M0 2H13V10H26"}
_SYMBOLS = {
    "circle": "M9 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "ring": "M9 6a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "cross": "M9 2l8 8m0-8l-8 8",
    "diamond": "M13 1l4 5l-4 5l-4-5z",
    "square": "M9 2h8v8h-8z",
    "triangle": "M13 2l5 8h-10z",
}


def legend_html(marks: Iterable[Mark]) -> str:
    """One entry for each label among the visible marks."""
    shown: dict[str, Mark] = {}
    for mark in marks:
        if mark._in_legend and mark._widget.visible:
            shown.setdefault(mark.label, mark)
    return " ".join(
        f'<span><svg width="26" height="12" aria-hidden="true">{_swatch(mark)}</svg>'
        f"{escape(label)}</span>"
        for label, mark in shown.items()
    )


def _swatch(mark: Mark) -> str:
    look = mark._look
    if mark._swatch == "area":
        style = f"fill:{look.css};opacity:{mark._widget.fill_opacities[0] + 0.08:g}"
        return f'<rect x="3" width="20" height="12" style="{style}"/>'
    if mark._swatch == "point":
        fill = "none" if look.symbol in ("ring", "cross") else look.css
        style = f"fill:{fill};stroke:{look.css};stroke-width:1.5"
        return f'<path d="{_SYMBOLS[look.symbol]}" style="{style}"/>'
    style = (
        f"fill:none;stroke:{look.css};stroke-width:{look.width};"
        f"stroke-dasharray:{DASHES[look.line]}"
    )
    return f'<path d="{_STROKES[mark._swatch]}" style="{style}"/>'
