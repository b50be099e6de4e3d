"""Failures over exposure: between the failure times (the PEXE), or between given cuts."""

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, floats
from ..._core.display import figure
from ..._core.errors import listing
from ...data import Lifetimes
from ..nonparametric._counting import risk_table
from ..nonparametric._risk_table import snapped, warn_of_gaps
from ..nonparametric._step_functions import ratio
from ._piecewise_exponential import FailureIntervals, PiecewiseExponential


def pexe(data: Lifetimes, given: float | None = None) -> PiecewiseExponential:
    """The piecewise exponential estimator, with one rate from each failure time to the next.

    Each rate is the failures that close the interval over its total time on test. The curve is
    continuous, and undefined after the last failure.

    Parameters
    ----------
    data : Lifetimes
        Late entry and weights are honoured, and groups are pooled.
    given : float, optional
        Condition on surviving beyond this time, using only the risk sets after it.

    Returns
    -------
    PiecewiseExponential
        The rates and their survival curve.

    Warns
    -----
    DataWarning
        If nobody is at risk for a while and items enter afterwards.

    See Also
    --------
    piecewise_exponential : The same estimate between cuts of your choice.
    malla_mukerjee : A continuous curve that has a tail.
    kaplan_meier : The estimate that falls in steps.

    References
    ----------
    Kim and Proschan (1991), IEEE Transactions on Reliability 40; with ties, Appiah and
    Ladde (2016), International Journal of Statistics and Probability 5(6).

    Examples
    --------
    >>> fit = pexe(Lifetimes([1, 2, 4], [1, 0, 1]))
    >>> fit.exposure.tolist(), fit.hazard(3)
    ([3.0, 4.0], 0.25)
    """
    table = risk_table(data, given)
    intervals = FailureIntervals.of(table)
    edges, exposure = intervals.edges, table.exposure(intervals.edges)
    limit = f"The PEXE is undefined after the last failure, at {figure(edges[-1])}."
    if not table.events.any():
        limit = "Nothing failed, so the PEXE has no interval and is undefined."
    return PiecewiseExponential(
        table,
        edges,
        intervals.events,
        exposure,
        intervals.events / exposure,
        (*warn_of_gaps(table), *intervals.notes, limit),
        "Piecewise exponential estimate (PEXE)",
        intervals.share_failing_at_zero,
    )


def piecewise_exponential(
    data: Lifetimes, cuts: ArrayLike = (), given: float | None = None
) -> PiecewiseExponential:
    """Estimate one constant hazard between each cut and the next, as failures over exposure.

    Parameters
    ----------
    data : Lifetimes
        Late entry and weights are honoured, and groups are pooled.
    cuts : array_like
        The inner cuts, positive and ascending. The intervals are (a, b], and run from 0
        (inclusive) to the last observed time. With no cuts this fits the exponential law.
        An interval with no exposure has the rate NaN.
    given : float, optional
        As for `kaplan_meier`.

    Returns
    -------
    PiecewiseExponential
        The rates and their survival curve.

    Warns
    -----
    DataWarning
        If nobody is at risk for a while and items enter afterwards.

    See Also
    --------
    pexe : The same estimate with a cut at each failure time.

    Examples
    --------
    >>> piecewise_exponential(Lifetimes([1, 2, 4], [1, 0, 1]), cuts=[2]).rates.tolist()
    [0.2, 0.5]
    """
    table = risk_table(data, given)
    inner = snapped(_checked_cuts(cuts), table)
    edges = np.concatenate([[0.0], inner, [inner.max(initial=table.time[-1])]])
    events = floats(np.bincount(np.searchsorted(inner, table.time), table.events, len(inner) + 1))
    exposure = table.exposure(edges)
    notes = warn_of_gaps(table)
    if (empty := np.flatnonzero(exposure == 0)).size:
        stretches = listing([f"({figure(edges[j])}, {figure(edges[j + 1])}]" for j in empty])
        notes += (f"No time on test falls in {stretches}, so the rate there is undefined.",)
    notes += (f"The curve is unknown after {figure(table.time[-1])}, the last observed time.",)
    rates = ratio(events, exposure, otherwise=np.nan)
    name = "Piecewise exponential estimate on given cuts"
    return PiecewiseExponential(table, edges, events, exposure, rates, notes, name)


def _checked_cuts(cuts: ArrayLike) -> FloatArray:
    inner = np.atleast_1d(floats(cuts))
    if inner.ndim > 1 or not np.isfinite(inner).all() or (np.diff(inner, prepend=0) <= 0).any():
        raise ValueError(
            f"cuts must be finite, positive and strictly ascending, not {inner.tolist()}. "
            "Give only the inner cuts: 0 and the last observed time are added."
        )
    return inner
