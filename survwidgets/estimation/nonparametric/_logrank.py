"""The log-rank test."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ..._core.arrays import FloatArray, FrozenArrays, floats
from ..._core.display import ShownAsTable, figure
from ..._core.errors import refusal
from ...data import DataProblem, Lifetimes
from .._require import require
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
        Each group's failures O, and the number E expected if the hazards were equal.
    notes : tuple of str
        Whether some groups could not be compared.
    variance : ndarray
        Each group's variance V of O − E under equal hazards. For two groups, χ² = (O − E)² / V.
    """

    statistic: float
    degrees_of_freedom: int
    pvalue: float
    groups: tuple[Hashable, ...]
    observed: FloatArray
    expected: FloatArray
    notes: tuple[str, ...]
    variance: FloatArray

    @property
    @np.errstate(divide="ignore", invalid="ignore")
    def observed_over_expected(self) -> FloatArray:
        """Each group's O/E; NaN where no failure is expected."""
        return self.observed / self.expected

    @property
    @np.errstate(divide="ignore", invalid="ignore")
    def relative_observed_over_expected(self) -> FloatArray:
        """Each group's O/E divided by that of the first group.

        It approximates the hazard ratio, and tends to lie nearer to 1. If the first group has no
        failure it is infinite, or NaN for a group that has none either.
        """
        ratios = self.observed_over_expected
        return floats(ratios / ratios[0])

    @property
    def table(self) -> pd.DataFrame:
        """Observed and expected failures, one row for each group."""
        columns = {"group": self.groups, "observed": self.observed, "expected": self.expected}
        return pd.DataFrame(columns)

    def _title(self) -> str:
        return "Log-rank test"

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


def logrank(data: Lifetimes) -> LogRank:
    """Test whether two or more groups share one hazard, with the hypergeometric variance.

    Parameters
    ----------
    data : Lifetimes
        With `group`. Late entry and weights are honoured.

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

    References
    ----------
    Mantel (1966), Cancer Chemotherapy Reports 50.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> round(logrank(datasets.load("aml")).pvalue, 4)
    0.0653
    """
    require(data, Lifetimes)
    groups = data.group_labels
    if len(groups) < 2:
        remedy = "Pass group= to Lifetimes, with at least two different labels."
        raise refusal(DataProblem("'group'", (), "fewer than two groups to compare", remedy))
    at_risk, events = _counts_at_failures(data, groups)
    n, d = at_risk.sum(axis=0), events.sum(axis=0)
    share = ratio(at_risk, n)
    observed, expected = events.sum(axis=1), share @ d
    # Each diagonal entry is the sum of its row's others, so a lone group's is exactly 0.
    overlap = (share * ratio(d * (n - d), n - 1)) @ share.T
    np.fill_diagonal(overlap, 0.0)
    covariance = np.diag(overlap.sum(axis=1)) - overlap

    variances, directions = np.linalg.eigh(covariance)
    informative = variances > 1e-12 * variances.max()
    contrasts = ((observed - expected) @ directions)[informative]
    statistic, freedom = float(np.sum(contrasts**2 / variances[informative])), len(contrasts)
    pvalue = float(special.chdtrc(freedom, statistic)) if freedom else 1.0
    notes: tuple[str, ...] = ()
    if freedom < len(groups) - 1:
        notes = (
            "Some groups cannot be compared: no failure that left survivors happened while "
            "they were at risk together.",
        )
    variance = overlap.sum(axis=1)
    return LogRank(statistic, freedom, pvalue, groups, observed, expected, notes, variance)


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
