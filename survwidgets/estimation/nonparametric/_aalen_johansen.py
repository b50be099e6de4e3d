"""The Aalen–Johansen estimator of cumulative incidence."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, IntArray, Values, blockwise, unwrap
from ..._core.display import ShownAsTable, figure
from ..._core.labels import cause_name, unknown_cause
from ..._core.plotting import Axes, draw
from ...data import CompetingRisks
from .._confidence_limits import Transform, normal_multiplier, probability_limits
from .._require import require
from ._counting import count_all
from ._risk_table import RiskTable, after, totals, warn_of_gaps
from ._step_functions import (
    greenwood_terms,
    open_end_notes,
    product_limit,
    ratio,
    step_at,
    step_curve,
)


@dataclass(frozen=True, eq=False, repr=False)
class AalenJohansen(FrozenArrays, ShownAsTable):
    """The result of `aalen_johansen`. Its methods give NaN after a last time that is censored.

    Attributes
    ----------
    risk_table : RiskTable
        The counts, with the events of all causes together.
    causes : tuple
        The labels of the causes.
    notes : tuple of str
        Where the estimate is undefined or easily misread, and why.
    """

    risk_table: RiskTable
    causes: tuple[Hashable, ...]
    notes: tuple[str, ...]
    _survival: FloatArray
    # One row for each cause.
    _incidence: FloatArray
    _error: FloatArray

    def incidence(self, cause: Hashable, t: ArrayLike) -> Values:
        """The estimated chance of meeting `cause`, before any other, by time `t`.

        Parameters
        ----------
        cause : hashable
            One of the data's causes.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The cumulative incidence, which is right-continuous.
        """
        return unwrap(self._at(self._incidence, cause, t))

    def standard_error(self, cause: Hashable, t: ArrayLike) -> Values:
        """The Greenwood-type standard error of the incidence.

        Parameters
        ----------
        cause : hashable
            One of the data's causes.
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The standard error at each time.
        """
        return unwrap(self._at(self._error, cause, t))

    def interval(
        self, cause: Hashable, t: ArrayLike, level: float = 0.95, transform: Transform = "log-log"
    ) -> tuple[Values, Values]:
        """Pointwise confidence limits for the incidence; [0, 0] where it is 0.

        Parameters
        ----------
        cause : hashable
            One of the data's causes.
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
        margin = normal_multiplier(level) * np.asarray(self.standard_error(cause, t))
        lower, upper = probability_limits(self._at(self._incidence, cause, t), margin, transform)
        return unwrap(lower), unwrap(upper)

    def survival(self, t: ArrayLike) -> Values:
        """The estimated chance of no event of any cause by time `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            One minus the sum of the incidences.
        """
        return unwrap(step_at(self.risk_table, self._survival, t, initial=1.0))

    @property
    def table(self) -> pd.DataFrame:
        """The risk table with the chance of no event, and each incidence and standard error."""
        frame = self.risk_table.to_frame().assign(survival=self._survival)
        for row, cause in enumerate(self.causes):
            frame[f"incidence {cause}"] = self._incidence[row]
            frame[f"standard_error {cause}"] = self._error[row]
        return frame

    def plot(
        self,
        ax: Axes | None = None,
        *,
        cause: Hashable = None,
        interval: bool = True,
        level: float = 0.95,
        transform: Transform = "log-log",
        **kwargs: Any,
    ) -> Axes:
        """Draw each incidence as right-continuous steps, up to the last observed time.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        cause : hashable, optional
            The one cause to draw; by default, all.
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
        table, curves = self.risk_table, []
        for each in self.causes if cause is None else [cause]:
            limits = self.interval(each, table.time, level, transform) if interval else None
            incidence = self.incidence(each, table.time)
            curves.append(step_curve(table, incidence, 0.0, limits, name=cause_name(each)))
        return draw(ax, curves, "cumulative incidence", table.unit, kwargs)

    def _at(self, curves: FloatArray, cause: Hashable, t: ArrayLike) -> FloatArray:
        if not self.causes:
            return step_at(self.risk_table, np.zeros_like(self._survival), t, initial=0.0)
        if cause not in self.causes:
            raise unknown_cause(cause, self.causes)
        return step_at(self.risk_table, curves[self.causes.index(cause)], t, initial=0.0)

    def _title(self) -> str:
        return "Aalen–Johansen estimate"

    def _facts(self) -> dict[str, str]:
        last = figure(self.risk_table.time[-1])
        return totals(self.risk_table) | {
            f"incidence of {cause} by {last}": figure(curve[-1])
            for cause, curve in zip(self.causes, self._incidence, strict=True)
        }


def aalen_johansen(data: CompetingRisks, given: float | None = None) -> AalenJohansen:
    """Estimate each cause's incidence as Σ S(t−)·dⱼ/n, exactly with ties.

    S is the Kaplan–Meier curve for an event of any cause, and dⱼ of the n at risk meet cause j.
    After one sort, time and memory are linear in the rows.

    Parameters
    ----------
    data : CompetingRisks
        Late entry and weights are honoured, and groups are pooled.
    given : float, optional
        Condition on surviving beyond this time, using only the risk sets after it.

    Returns
    -------
    AalenJohansen
        The incidences, with their standard errors and limits.

    Warns
    -----
    DataWarning
        If nobody is at risk for a while and items enter afterwards.

    See Also
    --------
    kaplan_meier : The curve for a single kind of event.
    random_signs : A check that compares the incidences of two causes.

    References
    ----------
    Aalen and Johansen (1978), Scandinavian Journal of Statistics 5.

    Examples
    --------
    >>> aalen_johansen(CompetingRisks([1, 2, 3, 4], [1, 0, 2, 1])).incidence(1, 4)
    0.625
    """
    require(data, CompetingRisks)
    whole = count_all(data)
    table = after(whole, given)
    share = ratio(_events_by_cause(data, whole)[:, -len(table.time) :], table.at_risk)
    survival = product_limit(table)
    before = np.append(1.0, survival[:-1])
    incidence = before * share
    np.minimum(incidence.cumsum(axis=1, out=incidence), 1.0, out=incidence)
    variance = _variance(table, before, share, incidence)
    notes = warn_of_gaps(table) + open_end_notes(table)
    return AalenJohansen(
        table, data.causes, notes, survival, incidence, np.sqrt(variance, out=variance)
    )


def _events_by_cause(data: CompetingRisks, table: RiskTable) -> FloatArray:
    """The events at each time of the table of all rows, with one row for each cause."""
    events = np.empty((len(data.causes), len(table.time)))
    for row, cause in enumerate(data.causes):
        if data.weight is not None:
            met = np.flatnonzero((data.cause == cause) & (data.weight > 0))
            position = np.searchsorted(table.time, data.time[met], side="right") - 1
            events[row] = np.bincount(position, data.weight[met], len(table.time))
        elif row < len(events) - 1:
            times = np.sort(data.time.compress(data.cause == cause))
            events[row] = _count_at(table.time, times)
        else:
            # Whole numbers subtract exactly, which saves the last sort.
            events[row] = table.events - events[:row].sum(axis=0)
    return events


def _count_at(grid: FloatArray, ascending: FloatArray) -> IntArray:
    """How many of the times lie from each point of the grid to the next, by the fewer searches."""
    if len(grid) < len(ascending):
        return np.diff(np.searchsorted(ascending, grid), append=len(ascending))
    return np.bincount(np.searchsorted(grid, ascending, side="right"), minlength=len(grid) + 1)[1:]


def _variance(
    table: RiskTable, before: FloatArray, share: FloatArray, incidence: FloatArray
) -> FloatArray:
    """The delta-method variance, Σᵢ [gᵢ·(F − Fᵢ)² − 2·mᵢ·(F − Fᵢ) + vᵢ], in running sums.

    F is the incidence now and Fᵢ at an earlier row. There gᵢ is Greenwood's term, vᵢ the
    variance of the step in F, and mᵢ its covariance with the fall in ln S.
    """

    def terms(*columns: FloatArray) -> list[FloatArray]:
        f, p, g, per_item, before = columns
        m = per_item * p
        linear = g * f + m
        return [linear, (linear + m) * f + m * before * (1 - p)]

    def total(*columns: FloatArray) -> list[FloatArray]:
        f, summed_g, linear, constant = columns
        added = f * f * summed_g + constant
        left = added - 2 * f * linear
        # Where the sums cancel, what is left is rounding.
        left[left <= 1e-13 * added] = 0.0
        return [left]

    g, per_item = greenwood_terms(table), ratio(before, table.at_risk)
    summed_g, variance = g.cumsum(), np.empty_like(incidence)
    for row, (f, p) in enumerate(zip(incidence, share, strict=True)):
        sums = [part.cumsum(out=part) for part in blockwise(terms, f, p, g, per_item, before)]
        (variance[row],) = blockwise(total, f, summed_g, *sums)
    return variance
