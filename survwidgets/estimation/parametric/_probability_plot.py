"""Probability plots, on which each distribution of one family is a straight line."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, Values, floats, unwrap
from ..._core.checks import check_positive
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, draw
from ...data import IntervalLifetimes, Lifetimes
from ...models import LifetimeLaw
from ..nonparametric._kaplan_meier import kaplan_meier
from ..nonparametric._turnbull import turnbull
from ..regression._aft_families import Family, family_named

_TICKS = np.array([1e-5, 1e-4, 0.001, 0.01, 0.03, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99, 0.9999])


@dataclass(frozen=True, eq=False, repr=False)
class ProbabilityPlot(FrozenArrays, ShownAsTable):
    """The result of `probability_plot`: some points, and the paper that they are drawn on.

    Across the paper runs ln t. Up it runs the `height` of the proportion failed, F: ln(−ln(1 − F))
    for the Weibull law, Φ⁻¹(F) for the lognormal, and ln(F/(1 − F)) for the log-logistic.

    Attributes
    ----------
    time : ndarray
        The time of each point, ascending.
    failed : ndarray
        Its proportion failed, strictly between 0 and 1.
    unit : str or None
        The time unit of the data.
    notes : tuple of str
        What the paper cannot show, and what is easily misread.
    """

    time: FloatArray
    failed: FloatArray
    unit: str | None
    notes: tuple[str, ...]
    _family: Family

    def height(self, p: ArrayLike) -> Values:
        """Where a proportion failed lies on the paper.

        Parameters
        ----------
        p : float or array_like
            The proportions, such as `failed`.

        Returns
        -------
        float or ndarray
            The heights; NaN unless 0 < p < 1.
        """
        p = floats(p)
        return unwrap(self._family.quantile(np.where((p > 0) & (p < 1), p, np.nan)))

    def proportion(self, height: ArrayLike) -> Values:
        """The proportion failed at a height on the paper: the inverse of `height`.

        Parameters
        ----------
        height : float or array_like
            The heights.

        Returns
        -------
        float or ndarray
            The proportions.
        """
        with np.errstate(all="ignore"):
            return unwrap(np.exp(self._family.log_cdf(floats(height))[0]))

    def law(self, time: float, p: float, slope: float) -> LifetimeLaw:
        """The lifetime law that a straight line on the paper stands for.

        Parameters
        ----------
        time, p : float
            A point on the line: the proportion `p` has failed by `time`.
        slope : float
            The gain in height per unit of ln t. It is the Weibull or log-logistic shape, and
            1/sigma for the lognormal law.

        Returns
        -------
        LifetimeLaw
            A `Weibull`, `Lognormal` or `LogLogistic` of `survwidgets.models`.
        """
        check_positive("time", time)
        check_positive("slope", slope)
        if not 0 < p < 1:
            raise ValueError(f"The proportion p must lie strictly between 0 and 1, not {p!r}.")
        return self._family.law(float(np.log(time) - self.height(p) / slope), 1 / slope)

    def to_frame(self) -> pd.DataFrame:
        """The points.

        Returns
        -------
        DataFrame
            The `time`, the proportion `failed` and the `height` of each.
        """
        columns = {"time": self.time, "failed": self.failed, "height": self.height(self.failed)}
        return pd.DataFrame(columns)

    def plot(
        self, ax: Axes | None = None, *, law: LifetimeLaw | None = None, **kwargs: Any
    ) -> Axes:
        """Draw the points on their paper. The y values are heights, named by their proportions.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        law : LifetimeLaw, optional
            A distribution to draw with them, such as ``fit_aft(data).law()``.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`, for the points.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        ax = draw(ax, [], f"failed ({self._family.title} paper)", self.unit, {})
        (points,) = ax.plot(self.time, self.height(self.failed), "o", **kwargs)
        if law is not None and len(self.time):
            times = np.geomspace(self.time[0], self.time[-1], 100)
            ax.plot(times, self.height(law.cdf(times)), color=points.get_color())
        ax.set_xscale("log")
        (low, high), heights = ax.get_ylim(), floats(self.height(_TICKS))
        shown = (low <= heights) & (heights <= high)
        ax.set_yticks(heights[shown], [f"{100 * p:g}%" for p in _TICKS[shown]])
        return ax

    def _title(self) -> str:
        return f"{self._family.title} probability plot"

    def _facts(self) -> dict[str, str]:
        facts = {"points": figure(len(self.time))}
        if len(self.time):
            facts["times"] = f"{figure(self.time[0])} to {figure(self.time[-1])}"
            facts["failed"] = f"{self.failed[0]:.1%} to {self.failed[-1]:.1%}"
        return facts | ({"unit": self.unit} if self.unit else {})


def probability_plot(data: Lifetimes | IntervalLifetimes, law: str = "weibull") -> ProbabilityPlot:
    """Put a non-parametric estimate on the paper that makes a family of laws straight.

    Each failure time has a point at the middle of its Kaplan–Meier step, which is (i − ½)/n
    without censoring. Where Turnbull's curve falls somewhere inside an interval, the point is
    instead at the middle of the level stretch that follows, where the curve is determined.

    Parameters
    ----------
    data : Lifetimes or IntervalLifetimes
        Censoring, late entry and weights are honoured, and groups are pooled.
    law : {"weibull", "lognormal", "loglogistic"}
        The paper. An exponential law is a line of slope 1 on Weibull paper.

    Returns
    -------
    ProbabilityPlot
        The points, the scale of the paper, and the law of any line on it.

    See Also
    --------
    fit_aft : The best line, by maximum likelihood.

    Examples
    --------
    >>> paper = probability_plot(Lifetimes([2, 3, 5, 8], [1, 0, 1, 1]))
    >>> paper.to_frame().round(3)
       time  failed  height
    0   2.0   0.125  -2.013
    1   5.0   0.438  -0.553
    2   8.0   0.812   0.515
    >>> round(paper.law(time=5, p=0.5, slope=2).sf(10), 4)
    0.0625
    """
    if not (family := family_named(law)).free_scale:
        raise ValueError("Use law='weibull': on that paper an exponential law has a slope of 1.")
    time, failed, notes = _turnbull(data) if isinstance(data, IntervalLifetimes) else _steps(data)
    if (time == 0).any():
        notes.append("Failures at time 0 lie off the paper, but count in the proportion failed.")
    shown = (time > 0) & (failed > 0) & (failed < 1)
    if not shown.any():
        notes.append("There are no points: no proportion failed between 0 and 1 is known.")
    return ProbabilityPlot(time[shown], failed[shown], data.unit, tuple(notes), family)


def _steps(data: Lifetimes) -> tuple[FloatArray, FloatArray, list[str]]:
    curve = kaplan_meier(data)
    table, notes = curve.risk_table, []
    time = table.time[table.events > 0]
    after = floats(curve.survival(time))
    if table.start > 0:
        notes.append(
            f"Nothing is seen before {figure(table.start)}, so the points are for items that "
            "reach that age. If many fail sooner, the points bend even under the right law."
        )
    if (after[:-1] == 0).any():
        notes.append(f"All at risk fail at {figure(time[after == 0][0])}, so the points end there.")
    return time, 1 - (np.append(1.0, after)[:-1] + after) / 2, notes


def _turnbull(data: IntervalLifetimes) -> tuple[FloatArray, FloatArray, list[str]]:
    frame = turnbull(data).to_frame()
    lower, upper, mass, beyond = (floats(frame[x]) for x in ("lower", "upper", "mass", "survival"))
    # The middle of a wide interval would mislead, since the curve is far from straight across it.
    level = np.sqrt(upper) * np.sqrt(np.append(lower[1:], upper[-1]))
    exact = lower == upper
    return np.where(exact, upper, level), 1 - beyond - exact * mass / 2, []
