"""Turnbull's estimate of real data, with a shortcut or a distribution beside it."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.round_step import round_step
from ....data import CompetingRisks, IntervalLifetimes, Lifetimes, SemiCompetingRisks
from ... import kit
from ...kit import theme
from . import _boxes

KINDS = IntervalLifetimes, Lifetimes, CompetingRisks, SemiCompetingRisks
BESIDE = {
    "nothing": "nothing",
    "midpoint": "midpoint",
    "weibull": "Weibull fit",
    "lognormal": "lognormal fit",
    "loglogistic": "log-logistic fit",
}


@dataclass(frozen=True)
class Group:
    name: str
    curve: est.Turnbull
    other: est.KaplanMeier | models.LifetimeLaw | None
    note: str


@dataclass(frozen=True)
class Estimates:
    data: IntervalLifetimes
    groups: list[Group]
    beside: str
    at: float


@lru_cache(maxsize=2)
def _intervals(data: Any) -> IntervalLifetimes:
    if isinstance(data, IntervalLifetimes):
        return data
    if isinstance(data, CompetingRisks):
        data = data.lifetimes()
    elif isinstance(data, SemiCompetingRisks):
        data = data.terminal_event()
    if data.entry is not None and data.entry.any():
        raise ValueError(
            "Intervals cannot hold late entry. Use sw.KaplanMeierExplorer for these data."
        )
    return IntervalLifetimes.from_lifetimes(data)


@lru_cache(maxsize=2)
def _last_time(data: IntervalLifetimes) -> float:
    return float(np.where(np.isinf(data.upper), data.lower, data.upper).max()) or 1.0


def time_span(settings: kit.Settings) -> kit.Span:
    step = round_step((last := _last_time(_intervals(settings.data))) / 120)
    middle, high = (kit.tidy(step * np.ceil(time / step)) for time in (last / 2, last))
    return kit.Span(0, high, automatic=middle, step=step)


@lru_cache(maxsize=2)
def _parts(data: IntervalLifetimes) -> dict[str, IntervalLifetimes]:
    """The groups that count for something; none unless they can be drawn side by side."""
    counted = data if data.weight is None else data.take(data.weight > 0)
    if not 2 <= len(counted.group_labels) <= len(theme.GROUPS):
        return {}
    return {str(label): rows for label, rows in counted.by_group().items()}


_turnbull = lru_cache(maxsize=8)(est.turnbull)


@lru_cache(maxsize=16)
def _group(name: str, data: IntervalLifetimes, beside: str) -> Group:
    if beside == "nothing":
        return Group(name, _turnbull(data), None, "")
    if beside == "midpoint":
        return Group(name, _turnbull(data), est.kaplan_meier(data.imputed("midpoint")), "")
    return Group(name, _turnbull(data), *_boxes.fitted_law(data, beside))


def _height(curve: est.Turnbull, at: float) -> str:
    least, most = map(kit.chance, curve.survival_bounds(at))
    return least if least == most else f"{least} to {most}"


class DataView(kit.View[Estimates]):
    name = "data"
    tab = "real data"
    question = "What do the inspections tell us, and what do they leave open?"
    controls = ("data", "by_group", "beside", "at")

    def build(self) -> list[kit.Plot]:
        self.plot = plot = kit.Plot(kit.Axis("time t", ticks=8), kit.Axis("survival S(t)"), 360)
        self.unknown = plot.unknown("no data")
        self.curves = [
            _boxes.BoxedCurve(plot, replace(look, width=3), "group") for look in theme.GROUPS
        ]
        self.fit = plot.line(theme.MODEL, "fit")
        self.midpoint = plot.line(theme.ALSO_MISLEADING, "midpoint")
        self.others = [plot.line(replace(look, width=1.3), "other") for look in theme.GROUPS]
        self.cursor = plot.cursor(slider="at")
        return [plot]

    def compute(self, settings: kit.Settings) -> Estimates:
        data = _intervals(settings.data)
        parts = (settings.by_group and _parts(data)) or {"Turnbull": data}
        groups = [_group(name, rows, settings.beside) for name, rows in parts.items()]
        return Estimates(data, groups, settings.beside, settings.at)

    def draw(self, numbers: Estimates) -> None:
        data, beside, time = numbers.data, BESIDE[numbers.beside], self.plot.x
        time.relabel(f"time t ({data.unit})" if data.unit else "time t")
        time.set_limits(0, max(1.05 * _last_time(data), numbers.at))
        grid, alone = np.linspace(*time.limits, 161), len(numbers.groups) == 1
        for group, boxed, other in zip(numbers.groups, self.curves, self.others, strict=False):
            boxed.line.label = kit.shortened(group.name, 24)
            boxed.draw(group.curve)
            mark = other if not alone else self.midpoint if beside == "midpoint" else self.fit
            mark.label = beside if alone else f"{boxed.line.label}: {beside}"
            if isinstance(group.other, est.KaplanMeier):
                times, heights = kit.corners(group.other)
                mark.set(np.repeat(times, 2)[1:], np.repeat(heights, 2)[:-1])
            elif group.other is not None:
                mark.set(grid, group.other.sf(grid))
        if alone and np.isinf((curve := numbers.groups[0].curve).upper[-1]):
            self.unknown.start_at(float(curve.lower[-1]))
        self.cursor.at(numbers.at)

    def working(self, numbers: Estimates) -> kit.Working:
        rows, at = [], numbers.at
        for group in numbers.groups:
            name = kit.shortened(group.name, 18)
            height = _height(group.curve, at).replace(" to ", "–")
            rows.append([name, height, _boxes.median(group.curve)])
            if isinstance(other := group.other, est.KaplanMeier):
                median = "not reached" if np.isnan(other.median) else kit.number(other.median)
                rows.append(["midpoint", kit.chance(other.survival(at)), median])
            elif other is not None:
                median = kit.number(other.median())
                rows.append([BESIDE[numbers.beside], kit.chance(other.sf(at)), median])
        key = "In a shaded box the curve is undetermined. The boxes are not confidence limits."
        return kit.Working(("", f"S({kit.number(at)})", "median"), rows, None, [key])

    def describe(self, numbers: Estimates) -> str:
        groups, data = numbers.groups, numbers.data
        heights = "; ".join(
            _height(group.curve, numbers.at)
            + f" ({kit.shortened(group.name, 24)})" * (len(groups) > 1)
            for group in groups
        )
        when = f"{kit.number(numbers.at)} {data.unit or ''}".strip()
        notes = list(dict.fromkeys(group.note for group in groups if group.note))[:1]
        if len(data.group_labels) > len(theme.GROUPS) and len(groups) == 1:
            notes.append(
                f"The {len(data.group_labels):,} groups are too many to draw, so are pooled."
            )
        return " ".join([f"Turnbull's estimate of survival beyond {when} is {heights}.", *notes])

    def hidden_controls(self, numbers: Estimates) -> tuple[str, ...]:
        return () if _parts(numbers.data) else ("by_group",)

    def caption(self, numbers: Estimates) -> str:
        return f"Source: {numbers.data.source}." if numbers.data.source else ""
