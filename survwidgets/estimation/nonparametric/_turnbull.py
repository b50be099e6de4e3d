"""Turnbull's estimator."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import BoolArray, FloatArray, FrozenArrays, Values, floats, unwrap
from ..._core.checks import check_count
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, Curve, draw
from ..._core.ties import tie_tolerance
from ...data import IntervalLifetimes, Lifetimes
from ._turnbull_intervals import Cover, innermost
from ._turnbull_maximum import maximise

_ROUNDING = 1.5e-8


@dataclass(frozen=True, eq=False, repr=False)
class Turnbull(FrozenArrays, ShownAsTable):
    """The result of `turnbull`: how much probability lies in each interval, but not where in it.

    Attributes
    ----------
    lower, upper : ndarray
        The innermost intervals (lower, upper], ascending. Equal ends are a point.
    mass : ndarray
        The probability of each; often 0.
    log_likelihood : float
        The weighted sum, over the rows, of the logarithm of the mass that each covers.
    converged : bool
        Whether that is certain to be within 1e-9 per item of its maximum.
    unit : str or None
        The time unit of the data.
    notes : tuple of str
        Where the estimate is undetermined, and why.
    """

    lower: FloatArray
    upper: FloatArray
    mass: FloatArray
    log_likelihood: float
    converged: bool
    unit: str | None
    notes: tuple[str, ...]
    # The rows of positive weight, which they are, and their total weight.
    _cover: Cover
    _counted: BoolArray
    _items: float
    _tie: float

    def survival(self, t: ArrayLike) -> Values:
        """The estimated chance of surviving beyond `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            S(t); NaN strictly inside an interval that has mass.
        """
        least, most = self.survival_bounds(t)
        return unwrap(np.where(least == most, most, np.nan))

    def survival_bounds(self, t: ArrayLike) -> tuple[Values, Values]:
        """The lowest and the highest S(t) that fit the data best. These are not confidence limits.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        least, most : float or ndarray
            With each mass at the start of its interval, and at the end. They are equal wherever
            the curve is determined.
        """
        at, beyond = floats(t), self._beyond()
        ended = np.searchsorted(self.upper[np.isfinite(self.upper)] - self._tie, at, side="right")
        begun = np.maximum(np.searchsorted(self.lower + self._tie, at), ended)
        least, most = (unwrap(np.where(np.isnan(at), np.nan, beyond[i])) for i in (begun, ended))
        return least, most

    def quantile_bounds(self, p: ArrayLike) -> tuple[Values, Values]:
        """The times between which the curve passes 1 − `p`. These are not confidence limits.

        Parameters
        ----------
        p : float or array_like
            The proportion failed, strictly between 0 and 1.

        Returns
        -------
        earliest, latest : float or ndarray
            They take in any stretch on which the curve equals 1 − `p`. The latest is ``inf`` if
            the curve need never fall below it.
        """
        share = floats(p)
        if not ((share > 0) & (share < 1)).all():
            raise ValueError(f"The proportion p must lie strictly between 0 and 1, not {p!r}.")
        held = self.mass > 0
        failed = np.cumsum(self.mass[held])[:-1]
        first, last = (np.searchsorted(failed, share + side * _ROUNDING) for side in (-1, 1))
        return unwrap(self.lower[held][first]), unwrap(self.upper[held][last])

    @property
    def median_bounds(self) -> tuple[float, float]:
        """The times between which the curve passes one half."""
        return self.quantile_bounds(0.5)

    def self_consistency(self, steps: int) -> FloatArray:
        """Turnbull's own iteration, an EM algorithm, which creeps from equal masses to `mass`.

        Parameters
        ----------
        steps : int
            How often every row shares itself out, as in `shares`.

        Returns
        -------
        ndarray
            The masses, in one row for the start and one for each step.
        """
        check_count("number of steps", steps)
        cover = self._cover.merged()
        masses = np.full((steps + 1, cover.size), 1 / cover.size)
        for step in range(steps):
            masses[step + 1] = masses[step] * cover.gradient(masses[step])
        return masses

    def shares(self, mass: ArrayLike | None = None) -> FloatArray:
        """Each row's weight, shared among the intervals that it covers in proportion to their mass.

        Parameters
        ----------
        mass : array_like, optional
            One mass for each interval; by default, the estimate.

        Returns
        -------
        ndarray
            A full table of rows by intervals, meant for small data. Its column totals, over the
            number of items, are the masses after one step of `self_consistency`.
        """
        cover, given = self._cover, self.mass if mass is None else floats(mass)
        if given.shape != self.mass.shape or not (np.isfinite(given) & (given >= 0)).all():
            raise ValueError(f"Give {cover.size} masses, one for each interval, none negative.")
        interval = np.arange(cover.size)
        covered = given * ((cover.first[:, None] <= interval) & (interval < cover.stop[:, None]))
        if not (chance := covered.sum(axis=1)).all():
            raise ValueError("Every row must cover some mass, so make more of the masses positive.")
        table = np.zeros((len(self._counted), cover.size))
        table[self._counted] = covered * (self._items * cover.weight / chance)[:, None]
        return table

    def to_frame(self) -> pd.DataFrame:
        """The intervals that have mass.

        Returns
        -------
        DataFrame
            Their `lower` and `upper` ends, their `mass`, and the `survival` after each.
        """
        columns = {"lower": self.lower, "upper": self.upper, "mass": self.mass}
        frame = pd.DataFrame(columns | {"survival": self._beyond()[1:]})
        return frame[self.mass > 0].reset_index(drop=True)

    def plot(self, ax: Axes | None = None, *, undetermined: bool = True, **kwargs: Any) -> Axes:
        """Draw the curve where it is determined, up to the last finite end of an interval.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        undetermined : bool, default True
            Whether to shade the boxes through which the curve may fall in any way.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`. A `label` goes in the legend as plain text.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        held, beyond = self.mass > 0, self._beyond()
        start, end, before, after = (
            x[held] for x in (self.lower, self.upper, beyond[:-1], beyond[1:])
        )
        inside = np.where(start == end, before, np.nan)
        time = np.append(0.0, np.column_stack([start, start, end, end]))
        value, least, most = (
            np.append(1.0, np.column_stack([before, middle, middle, after]))[np.isfinite(time)]
            for middle in (inside, after, before)
        )
        curve = Curve(time[np.isfinite(time)], value, (least, most) if undetermined else None)
        return draw(ax, [curve], "survival", self.unit, kwargs)

    def _beyond(self) -> FloatArray:
        """The mass from each interval on, and then 0."""
        beyond = np.append(np.cumsum(self.mass[::-1])[::-1], 0.0)
        return np.asarray(beyond / beyond[0])

    def _title(self) -> str:
        return "Turnbull estimate"

    def _facts(self) -> dict[str, str]:
        earliest, latest = self.median_bounds
        median = f"between {figure(earliest)} and {figure(latest)}"
        if earliest == latest or np.isinf(latest):
            median = figure(earliest) + ("" if earliest == latest else " or later")
        return {
            "items": figure(self._items),
            "intervals with mass": f"{np.count_nonzero(self.mass):,} of {len(self.mass):,}",
            "median": median,
            "log-likelihood": figure(self.log_likelihood),
        } | ({"unit": self.unit} if self.unit else {})


def turnbull(data: IntervalLifetimes | Lifetimes) -> Turnbull:
    """Estimate the survival curve from lifetimes that are known only to lie in intervals.

    This is the non-parametric maximum-likelihood estimate. It assumes that the times of the
    inspections say nothing about the lifetimes.

    Parameters
    ----------
    data : IntervalLifetimes or Lifetimes
        Weights are honoured, and groups are pooled. Lifetimes must have no late entry, and give
        the Kaplan–Meier curve.

    Returns
    -------
    Turnbull
        The intervals in which the curve falls, and by how much.

    See Also
    --------
    kaplan_meier : The same estimate for exact and right-censored times, with confidence limits.
    fit_aft : A parametric fit to the same data.

    References
    ----------
    Turnbull (1976), Journal of the Royal Statistical Society B 38.

    Examples
    --------
    >>> curve = turnbull(IntervalLifetimes([0, 1, 4, 2], [3, 3, 6, np.inf]))
    >>> curve.to_frame().round(3)
       lower  upper   mass  survival
    0    2.0    3.0  0.667     0.333
    1    4.0    6.0  0.333     0.000
    >>> curve.survival(2), curve.survival(2.5), curve.median_bounds
    (1.0, nan, (2.0, 3.0))
    """
    if isinstance(data, Lifetimes):
        data = IntervalLifetimes.from_lifetimes(data)
    if not isinstance(data, IntervalLifetimes):
        raise TypeError(
            f"This estimator takes IntervalLifetimes or Lifetimes, not {type(data).__name__}. "
            "Build sw.IntervalLifetimes(lower, upper)."
        )
    weight = np.ones(len(data)) if data.weight is None else data.weight
    counted, items = weight > 0, float(weight.sum())
    lower, upper, cover = innermost(
        data.lower[counted], data.upper[counted], weight[counted] / items
    )
    mass, converged = maximise(distinct := cover.merged())
    log_likelihood = items * float(distinct.weight @ np.log(distinct.chances(mass)))
    notes = _notes(lower[mass > 0], upper[mass > 0], converged=converged)
    ends = np.union1d(lower, upper[np.isfinite(upper)])
    return Turnbull(
        lower, upper, mass, log_likelihood, converged, data.unit, notes,
        cover, counted, items, tie_tolerance(ends),
    )  # fmt: skip


def _notes(lower: FloatArray, upper: FloatArray, *, converged: bool) -> tuple[str, ...]:
    notes = []
    if len(wide := np.flatnonzero((lower < upper) & np.isfinite(upper))):
        notes.append(
            "The data do not say how the curve falls inside an interval with mass, such as "
            f"({figure(lower[wide[0]])}, {figure(upper[wide[0]])}]. There survival is NaN, and "
            "survival_bounds gives its range."
        )
    if np.isinf(upper[-1]):
        notes.append(f"The curve is undetermined after {figure(lower[-1])}, where follow-up ends.")
    if not converged:
        notes.append("The search stopped short of the maximum, so the masses are approximate.")
    return tuple(notes)
