"""The survival curve of a hazard that is constant between edges."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, FrozenArrays, IntArray, Values, floats, unwrap
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, Curve, draw
from .._confidence_limits import Transform, normal_multiplier, probability_limits
from ..nonparametric._risk_table import RiskTable
from ..nonparametric._step_functions import ratio


@dataclass(frozen=True, eq=False, repr=False)
class PiecewiseExponential(FrozenArrays, ShownAsTable):
    """A hazard that is constant on each interval (a, b]. Methods give NaN after the last.

    With late entry the curve is conditional on surviving to `risk_table.start`, as
    Kaplan–Meier is: before then it is 1, and the hazard is NaN.

    Attributes
    ----------
    edges : ndarray
        The ends of the intervals, one more than there are intervals.
    events, exposure, rates : ndarray
        Each interval's failures, total time on test and hazard.
    risk_table : RiskTable
        The counts behind the estimate.
    notes : tuple of str
        Where the estimate is undefined, and why.
    """

    risk_table: RiskTable
    edges: FloatArray
    events: FloatArray
    exposure: FloatArray
    rates: FloatArray
    notes: tuple[str, ...]
    _name: str
    # The cumulative hazard of failures at time 0, which fill no interval.
    _initial_drop: float = 0.0

    def hazard(self, t: ArrayLike) -> Values:
        """The rate of the interval that holds `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The hazard at each time.
        """
        t = floats(t)
        _, rate = self._locate(self.edges, t, self.rates)
        return unwrap(np.where(t >= self.risk_table.start, rate, np.nan))

    def cumulative_hazard(self, t: ArrayLike) -> Values:
        """The area under the hazard up to `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            H(t), which is linear between the edges.
        """
        return unwrap(self._accumulate(floats(t), self._initial_drop, self.rates, power=1))

    def survival(self, t: ArrayLike) -> Values:
        """The estimated chance of surviving beyond `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            S(t) = exp(−H(t)).
        """
        return unwrap(np.exp(-self.cumulative_hazard(t)))

    def standard_error(self, t: ArrayLike) -> Values:
        """The standard error of `survival`, from independent rates. NaN after the last edge.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The standard error at each time.
        """
        at_zero = self.risk_table.events[0] if self._initial_drop else 0.0
        errors = np.where(self.rates == 0, 0.0, self.rate_standard_errors)
        initial = float(ratio(self._initial_drop**2, at_zero))
        variance = self._accumulate(floats(t), initial, errors, power=2)
        variance = np.where(floats(t) > self.edges[-1], np.nan, variance)
        return unwrap(self.survival(t) * np.sqrt(variance))

    def interval(
        self, t: ArrayLike, level: float = 0.95, transform: Transform = "log-log"
    ) -> tuple[Values, Values]:
        """Pointwise confidence limits, as for `KaplanMeier.interval`.

        Parameters
        ----------
        t : float or array_like
            The times.
        level : float, default 0.95
            The confidence level.
        transform : {"log-log", "log", "plain"}, default "log-log"
            The scale on which the limits are symmetric.

        Returns
        -------
        lower, upper : float or ndarray
            The limits at each time.
        """
        margin = normal_multiplier(level) * floats(self.standard_error(t))
        lower, upper = probability_limits(floats(self.survival(t)), margin, transform)
        return unwrap(lower), unwrap(upper)

    @property
    def rate_standard_errors(self) -> FloatArray:
        """Each rate over the square root of its failures; NaN where there are none."""
        return ratio(self.rates, np.sqrt(self.events), otherwise=np.nan)

    @property
    def log_likelihood(self) -> float:
        """Σ (d·ln λ − λ·E) over the intervals with any time on test."""
        return float(np.nansum(special.xlogy(self.events, self.rates) - self.rates * self.exposure))

    @property
    def aic(self) -> float:
        """Twice the number of rates with any time on test, less twice the log-likelihood."""
        return 2 * int((self.exposure > 0).sum()) - 2 * self.log_likelihood

    @property
    def head_counts(self) -> pd.DataFrame:
        """For each interval, at_start + entered − censored − events = at_end."""
        table, intervals = self.risk_table, len(self.rates)
        place = np.minimum(np.searchsorted(self.edges[1:], table.time), intervals)
        # Those who enter at the very start are there from the start.
        first = table.entered * (table.time == table.start)
        entered, censored, events = (
            np.bincount(place, counts, intervals + 1)[:-1]
            for counts in (table.entered - first, table.censored, table.events)
        )
        heads = np.cumsum(np.append(table.at_risk[0] + first[0], entered - censored - events))
        # Fractional weights leave a residue where nobody remains.
        heads = np.where(heads > 1e-12 * heads.max(), heads, 0.0)
        columns = {"entered": entered, "censored": censored, "events": events}
        return pd.DataFrame({"at_start": heads[:-1], **columns, "at_end": heads[1:]})

    @property
    def table(self) -> pd.DataFrame:
        """One row for each interval, with the survival at its end."""
        return pd.DataFrame(
            {
                "start": self.edges[:-1],
                "end": self.edges[1:],
                "events": self.events,
                "exposure": self.exposure,
                "rate": self.rates,
                "survival": self.survival(self.edges[1:]),
            }
        )

    def plot(
        self,
        ax: Axes | None = None,
        *,
        interval: bool = True,
        level: float = 0.95,
        transform: Transform = "log-log",
        **kwargs: Any,
    ) -> Axes:
        """Draw the survival curve where it is defined, with the start of any tail.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        interval : bool, default True
            Whether to shade the pointwise confidence limits.
        level : float, default 0.95
            Their level.
        transform : {"log-log", "log", "plain"}, default "log-log"
            The scale on which they are symmetric.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`. A `label` goes in the legend as plain text.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        start, end = self.risk_table.start, self._end_of_plot()
        time = np.union1d(np.linspace(start, end, 500), np.clip(self.edges, start, end))
        limits = self.interval(time, level, transform) if interval else None
        curve = Curve(time, self.survival(time), limits)
        return draw(ax, [curve], "survival", self.risk_table.unit, kwargs)

    def _end_of_plot(self) -> float:
        return float(min(self.edges[-1], self.risk_table.time[-1]))

    def _accumulate(
        self, t: FloatArray, initial: float, rates: FloatArray, power: int
    ) -> FloatArray:
        """The sum, over the intervals up to `t`, of a power of rate × time."""
        start = self.risk_table.start
        edges = np.maximum(self.edges, start)
        at_edges = np.cumsum(np.append(initial, _area(rates, np.diff(edges)) ** power))
        interval, rate = self._locate(edges, t, rates)
        total = at_edges[interval] + _area(rate, t - edges[interval]) ** power
        return np.where(t < start, 0.0, total)

    def _locate(
        self, edges: FloatArray, t: FloatArray, rates: FloatArray
    ) -> tuple[IntArray, FloatArray]:
        """The interval that holds each time, and its rate."""
        interval, beyond = np.searchsorted(edges[1:], t), self._rate_beyond()
        # A given cut can lie past the data, which say nothing there.
        unobserved = t > self.risk_table.time[-1]
        return interval, np.where(unobserved, beyond, np.append(rates, beyond)[interval])

    def _rate_beyond(self) -> float:
        return np.nan

    def _title(self) -> str:
        return self._name

    def _facts(self) -> dict[str, str]:
        end = self.edges[-1]
        return {
            "events": figure(self.risk_table.events.sum()),
            "intervals": figure(len(self.rates)),
            f"survival at {figure(end)}": figure(self.survival(end)),
        }


def _area(rate: FloatArray, width: FloatArray) -> FloatArray:
    # An undefined rate adds nothing over no time.
    return np.where(width == 0, 0.0, rate) * width


@dataclass(frozen=True)
class FailureIntervals:
    """The stretches from one failure time to the next, each closed by its failures."""

    edges: FloatArray
    events: FloatArray
    at_risk: FloatArray
    share_failing_at_zero: float
    notes: tuple[str, ...]

    @classmethod
    def of(cls, table: RiskTable) -> "FailureIntervals":
        closes = (table.events > 0) & (table.time > table.start)
        at_zero = float(ratio(table.events, table.at_risk)[table.time == table.start].sum())
        notes: tuple[str, ...] = ()
        if at_zero:
            notes = ("Failures at time 0 fill no interval: they enter as a drop by exp(−d/n).",)
        edges = np.append(table.start, table.time[closes])
        return cls(edges, table.events[closes], table.at_risk[closes], at_zero, notes)
