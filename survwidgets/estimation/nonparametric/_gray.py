"""Gray's test of equal cumulative incidence."""

from collections.abc import Hashable

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, floats
from ...data import CompetingRisks
from .._hypothesis_test import HypothesisTest, quadratic_form
from .._require import events_of_cause, groups_to_compare
from ._counting import Timeline
from ._step_functions import ratio


def gray_test(data: CompetingRisks, cause: Hashable) -> HypothesisTest:
    """Test whether two or more groups share one cumulative incidence of a cause.

    The log-rank test on ``data.lifetimes(cause)`` asks something else: whether they share that
    cause's hazard. Either can hold without the other.

    Parameters
    ----------
    data : CompetingRisks
        With `group`, and without late entry. Weights are frequencies.
    cause : hashable
        One of the data's `causes`.

    Returns
    -------
    HypothesisTest
        The statistic and its p-value.

    Raises
    ------
    DataError
        If the data have fewer than two groups, late entry, or no event of the cause.

    See Also
    --------
    aalen_johansen : The incidence of each group, from ``data.by_group()``.
    fit_fine_gray : The regression that goes with this test.

    References
    ----------
    Gray (1988), Annals of Statistics 16.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> round(gray_test(datasets.load("bmt").first_event(), "non-terminal").pvalue, 4)
    0.0026
    """
    event, groups = events_of_cause(data, cause), groups_to_compare(data)
    timeline = Timeline(data)
    happening = timeline.count().events > 0
    counts = np.empty((3, len(groups), np.count_nonzero(happening)))
    for row, label in enumerate(groups):
        table = timeline.count(member := data.group == label)
        wanted = timeline.count(member & event).events
        counts[:, row] = np.array([table.at_risk, wanted, table.events - wanted])[:, happening]
    scores, covariance = _scores_and_covariance(*counts)
    statistic, freedom = quadratic_form(scores[:-1], covariance[:-1, :-1], 1e-12 * counts[1].sum())
    note = "Some groups cannot be compared: no event of the cause happened while they were at risk."
    name = f"Gray's test for {cause!r}"
    return HypothesisTest(name, statistic, freedom, (note,) * (freedom < len(groups) - 1))


def _scores_and_covariance(
    n: FloatArray, d: FloatArray, e: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Gray's U and V, from each group's rows of numbers at risk, and of events of each kind.

    d counts the cause and e the others. The remaining letters are those of the manual.
    """
    survival = np.cumprod(1 - ratio(d + e, n), axis=1)
    alive = _just_before(survival, 1.0)
    h, events = ratio(n, alive), d.sum(axis=0)
    at_risk = h * (1 - _just_before(np.cumsum(alive * ratio(d, n), axis=1), 0.0))
    scores = d.sum(axis=1) - ratio(at_risk, at_risk.sum(axis=0)) @ events
    step = ratio(events, total := h.sum(axis=0))
    free = 1 - np.cumsum(step)
    # The pooled incidence can pass 1 in a small sample, so this divisor may be negative.
    rate = np.divide(step, before := _just_before(free, 1.0), out=0 * step, where=before != 0)
    covariance = np.zeros((len(n), len(n)))
    for k in range(len(n)):
        a = -h * ratio(h[k], total)
        a[k] += h[k]
        c = np.cumsum((a * rate)[:, ::-1], axis=1)[:, ::-1] - a * rate
        q = ratio(free, survival[k])
        whole = a + (1 - q) * c
        u = ratio(step, h[k]) * _untied(events, total * alive[k])
        v = ratio(e[k], h[k] ** 2) * _untied(e[k], n[k])
        covariance += (whole * u) @ whole.T + (c * (q**2 * v)) @ c.T
    return scores, covariance


def _untied(events: FloatArray, at_risk: FloatArray) -> FloatArray:
    """The factor by which tied events shrink a variance."""
    return 1 - ratio(np.maximum(events - 1, 0), at_risk - 1)


def _just_before(steps: ArrayLike, initial: float) -> FloatArray:
    return np.insert(floats(steps)[..., :-1], 0, initial, axis=-1)
