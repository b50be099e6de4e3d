"""Draws the curves of results on matplotlib's Axes, for their `plot` methods."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from .arrays import FloatArray

# Importing the package and estimating must not load matplotlib.
if TYPE_CHECKING:
    from matplotlib.axes import Axes
else:
    Axes = Any

__all__ = ["Axes", "Curve", "draw"]

_LINE_STYLES = "-", "--", "-.", ":"
_LIMITS_OPACITY = 0.2


@dataclass(frozen=True, eq=False)
class Curve:
    """The points of one curve. Nothing is drawn where a value is NaN.

    With "steps-post" a value holds from its time to the next, and with "steps-pre" from the time
    before to its own. `marks` are the times and the heights of censoring marks.
    """

    time: FloatArray
    value: FloatArray
    limits: tuple[FloatArray, FloatArray] | None = None
    drawstyle: Literal["default", "steps-post", "steps-pre"] = "default"
    marks: tuple[FloatArray, FloatArray] | None = None
    name: str = ""


def draw(
    ax: Axes | None,
    curves: Sequence[Curve],
    quantity: str,
    unit: str | None,
    style: Mapping[str, Any],
) -> Axes:
    """Draw curves of one `quantity` against time, with `style` as the keywords of their lines."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.gca()
    labelled = False
    for curve, dashes in zip(curves, cycle(_LINE_STYLES)):
        keywords: dict[str, Any] = {"drawstyle": curve.drawstyle, **style}
        if len(curves) > 1 and "ls" not in style:
            keywords.setdefault("linestyle", dashes)
        names = [str(name) for name in (style.get("label"), curve.name) if name is not None]
        if label := ": ".join(filter(None, names)):
            keywords["label"], labelled = _as_text(label), True
        _draw_curve(ax, curve, keywords)
    ax.autoscale_view()
    if not ax.get_xlabel():
        ax.set_xlabel(_as_text(f"time ({unit})" if unit else "time"))
    if not ax.get_ylabel():
        ax.set_ylabel(_as_text(quantity))
    if labelled:
        ax.legend()
    return ax


def _draw_curve(ax: Axes, curve: Curve, keywords: Mapping[str, Any]) -> None:
    (line,) = ax.plot(curve.time, curve.value, **keywords)
    color = line.get_color()
    # Every quantity here is measured from 0, so the axis should reach it.
    ax.update_datalim([(curve.time[0], 0.0)])
    if curve.limits is not None:
        time, (lower, upper) = curve.time, curve.limits
        if curve.drawstyle == "steps-post":
            # fill_between(step="post") would lose the last step before a NaN.
            time = np.repeat(time, 2)[1:]
            lower, upper = np.repeat(lower, 2)[:-1], np.repeat(upper, 2)[:-1]
        ax.fill_between(time, lower, upper, color=color, alpha=_LIMITS_OPACITY, linewidth=0)
    if curve.marks is not None:
        ax.plot(*curve.marks, linestyle="none", marker="|", markersize=8, color=color)


def _as_text(label: str) -> str:
    # matplotlib reads $…$ as a formula, and keeps a label with a leading _ out of the legend.
    return " " * label.startswith("_") + label.replace("$", r"\$")
