"""Groups side by side: their curves and their log-rank test, in a table and in words."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from ....data import Lifetimes
from ...kit import Working, number, shortened, theme

_MOST_GROUPS_TESTED = 50


@dataclass(frozen=True)
class Comparison:
    """The curves of some data by group, with the log-rank test if there is more than one.

    Attributes
    ----------
    curves : dict
        Those of the first six groups, by name.
    groups : int
    test : LogRank or None
    """

    curves: dict[str, est.KaplanMeier]
    groups: int
    test: est.LogRank | None

    @staticmethod
    @lru_cache(maxsize=2)
    def of(data: Lifetimes, given: float | None = None) -> "Comparison":
        """Compare the groups, leaving out of the curves any that is over by `given`."""
        counted = data if data.weight is None else data.take(data.weight > 0)
        groups = 1 if counted.group is None else len(set(counted.group.tolist()))
        if not 1 < groups <= _MOST_GROUPS_TESTED:
            return Comparison({"all items": est.kaplan_meier(data, given)}, groups, None)
        parts = list(counted.by_group().items())[: len(theme.GROUPS)]
        curves = {
            str(name): est.kaplan_meier(rows, given)
            for name, rows in parts
            if given is None or given < rows.time.max() * (1 - 1e-7)
        }
        return Comparison(curves, groups, est.logrank(counted))

    def working(self) -> Working:
        """Observed and expected failures, and what the test makes of them."""
        if (test := self.test) is None:
            table = next(iter(self.curves.values())).risk_table
            counts = [[number(table.events.sum()), number(table.censored.sum())]]
            return Working(("failures", "censored"), counts)
        ratios, relative = test.observed_over_expected, test.relative_observed_over_expected[1]
        rows = [
            [shortened(str(group), 14), number(seen), number(expected), number(ratio)]
            for group, seen, expected, ratio in zip(
                test.groups[:8], test.observed, test.expected, ratios, strict=False
            )
        ]
        lines = [
            "O failures were observed. E would be expected if each failure fell at random on "
            "those at risk.",
            f"χ² = {number(test.statistic)} on {test.degrees_of_freedom} df, p {_p(test)}",
        ]
        if len(rows) == 2 and test.degrees_of_freedom:
            gap, variance = number(test.observed[0] - test.expected[0]), number(test.variance[0])
            lines[1] = f"(O − E)² / V = ({gap})² / {variance}\n{lines[1]}"
        if len(rows) == 2 and np.isfinite(relative):
            lines.append(
                f"Hazard ratio, {rows[1][0]} to {rows[0][0]}:\nabout {rows[1][3]} / {rows[0][3]} = "
                f"{number(relative)}"
            )
        return Working(("group", "O", "E", "O / E"), rows, None, lines)

    def describe(self) -> str:
        """The medians and the test, in words."""
        medians = "; ".join(
            f"{shortened(name, 30)} {'not reached' if np.isnan(c.median) else number(c.median, 4)}"
            for name, c in self.curves.items()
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
        hidden = f"Only {len(self.curves)} of the {self.groups} groups are drawn."
        return " ".join(
            [
                f"Medians: {medians}. The log-rank test has p {_p(self.test)}: under the null "
                f"hypothesis of equal hazards, {verdict}.",
                *[hidden] * (self.groups > len(self.curves)),
                *self.test.notes,
            ]
        )


def _p(test: est.LogRank) -> str:
    return "< 0.0001" if test.pvalue < 1e-4 else f"= {number(test.pvalue, 2)}"
