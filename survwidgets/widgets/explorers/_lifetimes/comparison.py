"""Groups side by side: their curves and their log-rank test, in a table and in words."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from ...._core.labels import told_apart
from ....data import DataError, Lifetimes
from ...kit import Working, number, theme
from .._regression.wording import Ratio

_MOST_GROUPS_TESTED = 50
# Below this many expected failures in a group, χ² can be wrong by orders of magnitude.
_FEWEST_EXPECTED = 2


@dataclass(frozen=True)
class Comparison:
    """The curves of some data by group, with the log-rank test if there is more than one.

    Attributes
    ----------
    curves : dict
        Those of the first six groups, by name.
    groups : int
    test : LogRank or None
    ratio : Ratio or None
        Cox's hazard ratio, if there are two groups and it can be fitted.
    """

    curves: dict[str, est.KaplanMeier]
    groups: int
    test: est.LogRank | None
    ratio: Ratio | None = None

    @staticmethod
    @lru_cache(maxsize=2)
    def of(data: Lifetimes, given: float | None = None) -> "Comparison":
        """Compare the groups, leaving out of the curves any that is over by `given`."""
        counted = data if data.weight is None else data.take(data.weight > 0)
        groups = len(counted.group_labels) or 1
        if not 1 < groups <= _MOST_GROUPS_TESTED:
            return Comparison({"all items": est.kaplan_meier(data, given)}, groups, None)
        # First, so that the curves do not add to its peak of memory.
        test, ratio = est.logrank(counted), _hazard_ratio(counted) if groups == 2 else None
        drawn = test.groups[: len(theme.GROUPS)]
        parts = ((label, counted.take(counted.group == label)) for label in drawn)
        curves = {
            str(name): est.kaplan_meier(rows, given)
            for name, rows in parts
            if given is None or given < rows.time.max() * (1 - 1e-7)
        }
        return Comparison(curves, groups, test, ratio)

    def working(self) -> Working:
        """Observed and expected failures, and what the test makes of them."""
        if (test := self.test) is None:
            table = next(iter(self.curves.values())).risk_table
            counts = [[number(table.events.sum()), number(table.censored.sum())]]
            return Working(("failures", "censored"), counts)
        ratios = test.observed_over_expected
        names = told_apart([str(group) for group in test.groups[:8]], 14)
        rows = [
            [name, number(seen), number(expected), number(ratio)]
            for name, seen, expected, ratio in zip(
                names, test.observed, test.expected, ratios, strict=False
            )
        ]
        lines = [
            "O failures were observed. E would be expected if each failure fell at random on "
            "those at risk.",
            f"χ² = {number(test.statistic)} on {test.degrees_of_freedom} df, p {_p(test)}"
            + ", but E is too small to trust it" * _is_too_small(test),
        ]
        if len(rows) == 2 and test.degrees_of_freedom:
            gap, variance = number(test.observed[0] - test.expected[0]), number(test.variance[0])
            lines[1] = f"(O − E)² / V = ({gap})² / {variance}\n{lines[1]}"
        if self.ratio:
            lines.append(f"Cox's hazard ratio, {names[1]} to {names[0]} (95% CI):\n{self.ratio}")
        return Working(("group", "O", "E", "O / E"), rows, None, lines)

    def describe(self) -> str:
        """The medians and the test, in words."""
        medians = "; ".join(
            f"{name} {'not reached' if np.isnan(c.median) else number(c.median, 4)}"
            for name, c in zip(told_apart(list(self.curves), 30), self.curves.values(), strict=True)
        )
        if self.test is None:
            why = "There are no groups to compare."
            if self.groups > 1:
                why = f"{self.groups:,} groups are too many to compare, so they are pooled."
            return f"Median: {medians.removeprefix('all items ')}. {why}"
        verdict = (
            "a difference this large would be rare"
            if self.test.pvalue < 0.05
            else ("chance alone could well give such a difference")
        )
        verdict = f": under the null hypothesis of equal hazards, {verdict}"
        if _is_too_small(self.test):
            fewest = number(self.test.expected[self.test.expected > 0].min(), 2)
            verdict = (
                f", but do not trust it: one group has an expected count of only {fewest} "
                "failures, and the χ² approximation fails with so few"
            )
        hidden = f"Only {len(self.curves)} of the {self.groups} groups are drawn."
        return " ".join(
            [
                f"Medians: {medians}. The log-rank test has p {_p(self.test)}{verdict}.",
                *[hidden] * (self.groups > len(self.curves)),
                *self.test.notes,
            ]
        )


def _hazard_ratio(data: Lifetimes) -> Ratio | None:
    second = data.with_covariates(second=data.group == data.group_labels[1])
    try:
        return Ratio.of(est.fit_cox(second, "second"), "second")
    except DataError:
        # No failure happened while both groups were at risk, which the test's note says.
        return None


def _is_too_small(test: est.LogRank) -> bool:
    compared = test.expected[test.expected > 0]
    return bool(test.degrees_of_freedom and compared.min() < _FEWEST_EXPECTED)


def _p(test: est.LogRank) -> str:
    return "< 0.0001" if test.pvalue < 1e-4 else f"= {number(test.pvalue, 2)}"
