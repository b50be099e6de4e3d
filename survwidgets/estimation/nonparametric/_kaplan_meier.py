"""The Kaplan–Meier estimator."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, Values, blockwise, unwrap
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, draw
from ...data import Lifetimes
from .._confidence_limits import (
    Transform,
    hall_wellner_multiplier,
    normal_multiplier,
    probability_limits,
    relative_limits,
)
from ._counting import risk_table
from ._restricted_mean import RestrictedMean, area_under
from ._risk_table import RiskTable, totals, warn_of_gaps
from ._step_functions import greenwood_terms, open_end_notes, product_limit, step_at, step_curve

_ROUNDING = 1.5e-8


@dataclass(frozen=True, eq=False, repr=False)
class KaplanMeier(FrozenArrays, ShownAsTable):
    """The result of `kaplan_meier`. Its methods give NaN after a last time that is censored.

    Attributes
    ----------
    risk_table : RiskTable
        The counts behind the estimate.
    given : float or None
        The time that the curve is conditional on surviving.
    notes : tuple of str
        Where the estimate is undefined or easily misread, and why.
    """

    risk_table: RiskTable
    given: float | None
    notes: tuple[str, ...]
    _survival: FloatArray
    # Greenwood's variance of ln S; NaN once S is 0.
    _log_variance: FloatArray

    def survival(self, t: ArrayLike) -> Values:
        """The estimated chance of surviving beyond `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            S(t), which is right-continuous.
        """
        return unwrap(step_at(self.risk_table, self._survival, t, initial=1.0))

    def standard_error(self, t: ArrayLike) -> Values:
        """Greenwood's standard error; NaN where the curve is 0.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The standard error of S(t).
        """
        log_variance = step_at(self.risk_table, self._log_variance, t, initial=0.0)
        return unwrap(self.survival(t) * np.sqrt(log_variance))

    def interval(
        self, t: ArrayLike, level: float = 0.95, transform: Transform = "log-log"
    ) -> tuple[Values, Values]:
        """Pointwise confidence limits: [1, 1] where the curve is 1, and NaN where it is 0.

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
        z, steps = normal_multiplier(level), (self._survival, self._log_variance)
        if t is not (table := self.risk_table).time:
            steps = step_at(table, steps[0], t, 1.0), step_at(table, steps[1], t, 0.0)
        lower, upper = blockwise(
            lambda s, variance: relative_limits(s, z * np.sqrt(variance), transform), *steps
        )
        return unwrap(lower), unwrap(upper)

    def band(
        self, t: ArrayLike, level: float = 0.95, transform: Transform = "log-log"
    ) -> tuple[Values, Values]:
        """The Hall–Wellner band, meant to hold the whole true curve with chance `level`.

        It covers the times at which the curve is strictly between 0 and 1, and is NaN elsewhere.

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
            The edges of the band at each time.
        """
        table = self.risk_table
        n = table.events.sum() + table.censored.sum()
        largest = n * np.fmax.reduce(self._log_variance, initial=0.0)
        k = hall_wellner_multiplier(largest / (1 + largest) if largest > 0 else 1.0, level)
        survival = np.asarray(self.survival(t))
        log_variance = step_at(table, self._log_variance, t, initial=0.0)
        margin = np.where(survival < 1, k * survival * (1 + n * log_variance) / np.sqrt(n), np.nan)
        lower, upper = probability_limits(survival, margin, transform)
        return unwrap(lower), unwrap(upper)

    @property
    def median(self) -> float:
        """The first time with S < 0.5, or the middle of a stretch at 0.5; NaN if not reached."""
        return halfway_time(self.risk_table.time, self._survival)

    def median_interval(
        self, level: float = 0.95, transform: Transform = "log-log"
    ) -> tuple[float, float]:
        """The medians of the lower and the upper pointwise limit; NaN if not reached.

        Parameters
        ----------
        level : float, default 0.95
            The confidence level.
        transform : {"log-log", "log", "plain"}, default "log-log"
            The scale on which the limits are symmetric.

        Returns
        -------
        lower, upper : float
            Confidence limits for the median.
        """
        time = self.risk_table.time
        lower, upper = self.interval(time, level, transform)
        return halfway_time(time, lower), halfway_time(time, upper)

    def restricted_mean(self, tau: float) -> RestrictedMean:
        """The mean time alive from 0, or from `given`, up to `tau`: the area under the curve.

        Parameters
        ----------
        tau : float
            A finite time. After a last time that is censored, the area is NaN.

        Returns
        -------
        RestrictedMean
            The area and its standard error.
        """
        return area_under(self.risk_table, self._survival, self.given or 0.0, tau)

    @property
    def table(self) -> pd.DataFrame:
        """The risk table with the curve, its standard error and its 95% log-log limits."""
        time = self.risk_table.time
        lower, upper = self.interval(time)
        return self.risk_table.to_frame().assign(
            survival=self._survival,
            standard_error=self.standard_error(time),
            lower=lower,
            upper=upper,
        )

    def plot(
        self,
        ax: Axes | None = None,
        *,
        interval: bool = True,
        level: float = 0.95,
        transform: Transform = "log-log",
        censoring_marks: bool = True,
        **kwargs: Any,
    ) -> Axes:
        """Draw the curve as right-continuous steps, up to the last observed time.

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
        censoring_marks : bool, default True
            Whether to put a tick on the curve at each time with a censoring.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`. A `label` goes in the legend as plain text.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> from survwidgets import datasets
        >>> ax = Figure().subplots()
        >>> for group, rows in datasets.load("aml").by_group().items():
        ...     ax = kaplan_meier(rows).plot(ax, label=group)
        >>> ax.get_xlabel()
        'time (weeks)'
        """
        table, marks = self.risk_table, None
        limits = self.interval(table.time, level, transform) if interval else None
        if censoring_marks:
            marks = table.time[table.censored > 0], self._survival[table.censored > 0]
        curve = step_curve(table, self._survival, 1.0, limits, marks=marks)
        return draw(ax, [curve], "survival", table.unit, kwargs)

    def _title(self) -> str:
        condition = "" if self.given is None else f", given survival to {figure(self.given)}"
        return f"Kaplan–Meier estimate{condition}"

    def _facts(self) -> dict[str, str]:
        median, lower, upper = (
            "not reached" if np.isnan(time) else figure(time)
            for time in (self.median, *self.median_interval())
        )
        limits = f"{lower} to {upper}"
        return totals(self.risk_table) | {"median": median, "95% interval (log-log)": limits}


def kaplan_meier(data: Lifetimes, given: float | None = None) -> KaplanMeier:
    """Estimate the survival curve as S(t) = Π (1 − d/n), with d failures among n at risk.

    Parameters
    ----------
    data : Lifetimes
        Late entry and weights are honoured, and groups are pooled.
    given : float, optional
        Condition on surviving beyond this time, using only the risk sets after it.

    Returns
    -------
    KaplanMeier
        The curve, with its limits, median and restricted mean.

    Warns
    -----
    DataWarning
        If nobody is at risk for a while and items enter afterwards.

    See Also
    --------
    nelson_aalen : The cumulative hazard from the same risk sets.
    pexe : A continuous estimate of the same curve.
    logrank : A test of whether groups differ.

    References
    ----------
    Kaplan and Meier (1958), Journal of the American Statistical Association 53.

    Examples
    --------
    >>> curve = kaplan_meier(Lifetimes([1, 2, 3, 4], [1, 0, 1, 1]))
    >>> curve.survival(3), curve.median
    (0.375, 3.0)
    """
    table = risk_table(data, given)
    survival = product_limit(table)
    log_variance = greenwood_terms(table)
    log_variance.cumsum(out=log_variance)
    if survival[-1] == 0:
        log_variance[survival == 0] = np.nan
    notes = warn_of_gaps(table) + open_end_notes(table)
    if len(survival) > 1 and survival[-2] == 0:
        emptied = figure(table.time[np.argmin(survival)])
        notes += (f"Everyone at risk at {emptied} fails, so later entrants cannot lift the curve.",)
    return KaplanMeier(table, given, notes, survival, log_variance)


def halfway_time(time: FloatArray, curve: FloatArray) -> float:
    reached = curve < 0.5 + _ROUNDING
    if not reached.any():
        return np.nan
    time, curve = time[reached], curve[reached]
    lower_still = curve < curve[0]
    if curve[0] > 0.5 - _ROUNDING and lower_still.any():
        return float((time[0] + time[lower_still][0]) / 2)
    return float(time[0])
