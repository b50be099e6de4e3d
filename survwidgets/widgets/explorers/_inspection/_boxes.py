"""Turnbull's estimate in a picture and in words, and the fit that is drawn beside it."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ....data import DataError, IntervalLifetimes
from ... import kit
from ...kit import theme

# For the data that it shares with Kaplan–Meier, it is that curve.
TURNBULL = theme.Look("blue", width=3)


class BoxedCurve:
    """A curve that is drawn where it is determined, and a shaded box wherever it is not."""

    def __init__(self, plot: kit.Plot, look: theme.Look, label: str, boxes: str = "") -> None:
        self._boxes = plot.area(look, boxes, opacity=0.22)
        self._edges = plot.line(replace(look, width=1))
        self.line = plot.line(look, label)

    def draw(self, curve: est.Turnbull, mass: FloatArray | None = None) -> None:
        """Draw the estimate, or other masses on its intervals, as far as the data go."""
        mass = curve.mass if mass is None else mass
        start, end = curve.lower[mass > 0], curve.upper[mass > 0]
        after = np.maximum(1 - np.cumsum(mass[mass > 0]), 0)
        before = np.append(1.0, after[:-1])
        time = np.append(0.0, np.column_stack([start, start, end, end]))
        shown = slice(-3 if np.isinf(end[-1]) else None)
        known, least, most = (
            np.append(1.0, np.column_stack([before, inside, inside, after]))[shown]
            for inside in (np.where(start == end, before, np.nan), after, before)
        )
        self.line.set(time[shown], known)
        if ((start < end) & np.isfinite(end)).any():
            self._boxes.set(time[shown], least, most)
            self._edges.set(time[shown], [least, most])


def rectangles(
    left: ArrayLike, right: ArrayLike, foot: ArrayLike, top: ArrayLike
) -> tuple[FloatArray, FloatArray]:
    """One outline for separate rectangles, with a gap after each but the last."""
    left, right, foot, top = np.broadcast_arrays(left, right, foot, top)
    x = np.column_stack([left, left, right, right, left, left])
    y = np.column_stack([foot, top, top, foot, foot, np.nan * foot])
    return x.ravel()[:-1], y.ravel()[:-1]


def interval(lower: float, upper: float, digits: int = 3) -> str:
    """A record as it is written: (2, 5], (2, ∞) or, for an exact time, 2."""
    if lower == upper:
        return kit.number(lower, digits)
    end = "∞)" if np.isinf(upper) else f"{kit.number(upper, digits)}]"
    return f"({kit.number(lower, digits)}, {end}"


def median(curve: est.Turnbull) -> str:
    earliest, latest = map(kit.number, bounds := curve.median_bounds)
    if np.isinf(bounds[1]):
        return f"{earliest} or more"
    return earliest if earliest == latest else f"{earliest}–{latest}"


def fitted_law(data: IntervalLifetimes, law: str) -> tuple[models.LifetimeLaw | None, str]:
    """The distribution that fits best, or a sentence on why there is none."""
    try:
        fit = est.fit_aft(data, law=law, covariates=[])
    except DataError as error:
        return None, f"No distribution was fitted. {error}"
    if not fit.converged:
        return None, "No distribution was fitted, as these data do not settle its parameters."
    return fit.law(), ""
