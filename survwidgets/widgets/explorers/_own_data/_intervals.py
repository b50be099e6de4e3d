"""Turnbull's curves for data that are intervals, in the picture and in words."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from ...._core.labels import told_apart
from ....data import IntervalLifetimes
from ... import kit
from ...kit import theme


@dataclass(frozen=True)
class IntervalCurves:
    """One curve for each group, or for all items if there are too many groups to draw."""

    data: IntervalLifetimes
    curves: dict[str, est.Turnbull]

    @classmethod
    def of(cls, data: IntervalLifetimes) -> "IntervalCurves":
        counted = data if data.weight is None else data.take(data.weight > 0)
        has_groups = 1 < len(counted.group_labels) <= len(theme.GROUPS)
        parts = counted.by_group() if has_groups else {"all items": counted}
        return cls(data, {str(name): est.turnbull(rows) for name, rows in parts.items()})

    @property
    def end(self) -> float:
        lower, upper = self.data.lower, self.data.upper
        return float(np.where(np.isfinite(upper), upper, lower).max()) or 1.0

    def head_count(self) -> str:
        lower, upper = self.data.lower, self.data.upper
        weight = np.ones(len(lower)) if self.data.weight is None else self.data.weight
        exact, right = lower == upper, np.isinf(upper)
        left = (lower == 0) & ~(exact | right)
        kinds = {"exact": exact, "left-censored": left}
        kinds |= {"interval-censored": ~(exact | left | right), "right-censored": right}
        counts = [
            f"{kit.number(weight[at].sum())} {kind}" for kind, at in kinds.items() if at.any()
        ]
        return f"{kit.count(weight.sum(), 'item')}: {', '.join(counts)}"

    def describe(self) -> str:
        names = told_apart(list(self.curves), 30)
        medians = [_median(curve) for curve in self.curves.values()]
        text = f"Median: {medians[0]}."
        if len(names) > 1:
            text = f"Medians: {'; '.join(map(' '.join, zip(names, medians, strict=True)))}."
        groups = len(self.data.group_labels)
        pooled = f" The {groups:,} groups are pooled." * (groups > 1 == len(names))
        falls = [curve.to_frame() for curve in self.curves.values()]
        if any(((f["lower"] < f["upper"]) & (f["upper"] < np.inf)).any() for f in falls):
            text += " In a shaded box, the data do not say how Turnbull's curve falls."
        return text + pooled


class IntervalMarks:
    """For each group, the level stretches of its curve and a box for each fall between them."""

    def __init__(self, plot: kit.Plot) -> None:
        self._marks = [
            (plot.area(look, "box", 0.25).without_legend(), plot.line(look, "group"))
            for look in theme.GROUPS
        ]

    def draw(self, found: IntervalCurves) -> None:
        for (box, line), (name, curve) in zip(self._marks, found.curves.items(), strict=False):
            falls = curve.to_frame()
            lower, upper, after = (falls[c].to_numpy() for c in ("lower", "upper", "survival"))
            before = np.append(1.0, after[:-1])
            time = np.append(0.0, np.column_stack([lower, lower, upper, upper]))
            inside = np.where(lower == upper, before, np.nan)
            # A last box with no upper end is left out, as a curve stops where follow-up does.
            shown = slice(-3 if np.isinf(upper[-1]) else None)
            level, least, most = (
                np.append(1.0, np.column_stack([before, middle, middle, after]))[shown]
                for middle in (inside, after, before)
            )
            line.label = name
            line.set(time[shown], level)
            box.set(time[shown], least, most)


def _median(curve: est.Turnbull) -> str:
    earliest, latest = curve.median_bounds
    first = kit.number(earliest, 4)
    if np.isinf(latest):
        return f"{first} or later"
    return first if earliest == latest else f"between {first} and {kit.number(latest, 4)}"
