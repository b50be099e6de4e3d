"""The log-rank test."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..._core.arrays import FloatArray, FrozenArrays, floats
from ..._core.checks import check_not_negative
from ..._core.display import ShownAsTable, figure
from ...data import Lifetimes
from .._hypothesis_test import chi_square_tail, quadratic_form
from .._require import groups_to_compare, require
from ..regression._design import stratified
from ._counting import Timeline
from ._step_functions import ratio


@dataclass(frozen=True, eq=False, repr=False)
class LogRank(FrozenArrays, ShownAsTable):
    """The result of `logrank`.

    Attributes
    ----------
    statistic, pvalue : float
        The χ² statistic for equal hazards in all groups, and its p-value.
    degrees_of_freedom : int
        One less than the number of groups, or fewer if some cannot be compared.
    groups : tuple
        The labels, in the order of the data's `group_labels`.
    observed, expected : ndarray
        Each group's failures O, and the number E expected if the hazards were equal. In a
        weighted test, each failure counts by its weight.
    notes : tuple of str
        Whether some groups could not be compared.
    variance : ndarray
        Each group's variance V of O − E under equal hazards. For two groups, χ² = (O − E)² / V.
    rho : float
        The power of the pooled survival by which each failure time was weighted.
    strata : str or None
        The covariate within whose values the groups were compared.
    """

    statistic: float
    degrees_of_freedom: int
    pvalue: float
    groups: tuple[Hashable, ...]
    observed: FloatArray
    expected: FloatArray
    notes: tuple[str, ...]
    variance: FloatArray
    rho: float = 0.0
    strata: str | None = None

    @property
    @np.errstate(divide="ignore", invalid="ignore")
    def observed_over_expected(self) -> FloatArray:
        """Each group's O/E; NaN where no failure is expected."""
        return self.observed / self.expected

    @property
    @np.errstate(divide="ignore", invalid="ignore")
    def relative_observed_over_expected(self) -> FloatArray:
        """Each group's O/E divided by that of the first group.

        It approximates the hazard ratio of `fit_cox`, and tends to lie nearer to 1. If the first
        group has no failure it is infinite, or NaN for a group that has none either.
        """
        ratios = self.observed_over_expected
        return floats(ratios / ratios[0])

    @property
    def table(self) -> pd.DataFrame:
        """Observed and expected failures, one row for each group."""
        columns = {"group": self.groups, "observed": self.observed, "expected": self.expected}
        return pd.DataFrame(columns)

    def _title(self) -> str:
        weighted = f", weighted by S^{self.rho:g}" if self.rho else ""
        return f"Log-rank test{weighted}{f', stratified by {self.strata}' if self.strata else ''}"

    def _facts(self) -> dict[str, str]:
        counts = {
            f"group {group}": f"{figure(observed)} failures, {figure(expected)} expected"
            for group, observed, expected in zip(
                self.groups, self.observed, self.expected, strict=True
            )
        }
        return counts | {
            "χ²": figure(self.statistic),
            "degrees of freedom": str(self.degrees_of_freedom),
            "p-value": figure(self.pvalue),
        }


def logrank(data: Lifetimes, rho: float = 0, strata: str | None = None) -> LogRank:
    """Test whether two or more groups share one hazard, with the hypergeometric variance.

    Parameters
    ----------
    data : Lifetimes
        With `group`. Late entry and weights are honoured.
    rho : float, default 0
        Weights each failure time by the pooled survival just before it, to this power. At 1 it is
        the Peto–Peto test, which favours early differences. Choose it before seeing the curves.
    strata : str, optional
        A covariate. The groups are then compared only within each of its values.

    Returns
    -------
    LogRank
        The test, with the observed and expected failures of each group.

    Raises
    ------
    DataError
        If the data have fewer than two groups.

    See Also
    --------
    kaplan_meier : The curve of each group, from ``data.by_group()``.
    fit_cox : The size of the difference, as a hazard ratio.

    References
    ----------
    Mantel (1966), Cancer Chemotherapy Reports 50. Harrington and Fleming (1982), Biometrika 69.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> round(logrank(datasets.load("aml")).pvalue, 4)
    0.0653
    """
    require(data, Lifetimes)
    check_not_negative("power rho", rho)
    groups = groups_to_compare(data)
    sums = [_sums(rows, groups, rho) for rows in _each_stratum(data, strata)]
    observed, expected, overlap = (np.sum(parts, axis=0) for parts in zip(*sums, strict=True))
    # Each diagonal entry is the sum of its row's others, so a lone group's is exactly 0.
    np.fill_diagonal(overlap, 0.0)
    variance = overlap.sum(axis=1)
    statistic, freedom = quadratic_form(observed - expected, np.diag(variance) - overlap)
    notes: tuple[str, ...] = ()
    if freedom < len(groups) - 1:
        notes = (
            "Some groups cannot be compared: no failure that left survivors happened while "
            "they were at risk together.",
        )
    pvalue = chi_square_tail(statistic, freedom)
    return LogRank(
        statistic, freedom, pvalue, groups, observed, expected, notes, variance, rho, strata
    )


def _each_stratum(data: Lifetimes, strata: str | None) -> Iterator[Lifetimes]:
    if strata is None:
        yield data
        return
    stratum = stratified(data, strata)[1]
    order = np.argsort(stratum, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(stratum[order])) + 1):
        if data.weight is None or data.weight[rows].any():
            yield data.take(rows)


def _sums(
    data: Lifetimes, groups: tuple[Hashable, ...], rho: float
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """One stratum's O and E; and off the diagonal, minus the covariance of O − E."""
    at_risk, events = _counts_at_failures(data, groups)
    n, d = at_risk.sum(axis=0), events.sum(axis=0)
    share, weight = ratio(at_risk, n), np.ones(len(n))
    if rho:
        weight[1:] = np.cumprod(ratio(n - d, n))[:-1] ** rho
    overlap = (share * (weight**2 * ratio(d * (n - d), n - 1))) @ share.T
    return events @ weight, share @ (weight * d), overlap


def _counts_at_failures(
    data: Lifetimes, groups: tuple[Hashable, ...]
) -> tuple[FloatArray, FloatArray]:
    """Each group's numbers at risk and of failures, at the only times that enter the test."""
    timeline = Timeline(data)
    failing = timeline.count().events > 0
    at_risk, events = np.empty((2, len(groups), np.count_nonzero(failing)))
    for row, label in enumerate(groups):
        table = timeline.count(data.group == label)
        at_risk[row], events[row] = table.at_risk[failing], table.events[failing]
        # A large sample's table should be gone before the next is made.
        del table
    return at_risk, events
