"""Limits, the median and the restricted mean."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import AtRiskTable, SurvivalCurve, theme
from .._lifetimes import samples
from ._sample import CONTROLS, sample_for

BANDS = {"pointwise": "pointwise", "simultaneous": "simultaneous", "none": "none"}
TRANSFORMS = {"log-log": "log-log", "log": "log", "plain": "plain"}


@dataclass(frozen=True)
class Limits:
    sample: samples.Sample
    curve: est.KaplanMeier
    at: float
    band: str
    transform: Literal["log-log", "log", "plain"]
    show_median: bool
    mean: est.RestrictedMean | None


class LimitsView(samples.SampleView[Limits]):
    name = "limits"
    tab = "confidence"
    question = "How sure is the curve, and which one number sums it up?"
    controls = (*CONTROLS, "at", "band", "transform", "show_median", "show_mean")

    def build(self) -> list[kit.Plot]:
        plot = kit.Plot(self.time_axis(ticks=8), kit.Axis("survival S(t)"), 320)
        self.unknown = plot.unknown("no data")
        self.area = plot.area(theme.PEXE, "restricted mean", opacity=0.2)
        self.band = plot.area(theme.KAPLAN_MEIER, "band")
        self.truth = plot.line(theme.TRUTH, "truth")
        self.median = plot.line(theme.COMPARISON, "median")
        self.curve = SurvivalCurve(plot, theme.KAPLAN_MEIER, "Kaplan–Meier")
        self.cursor = plot.cursor(slider="at")
        self.handle = plot.points(theme.HANDLE, "drag me", size=150)
        self.handle.on_drag(lambda _, time: self.slide("at", time))
        self.at_risk = AtRiskTable(self.time, height=40)
        return [plot, self.at_risk.plot]

    def compute(self, settings: kit.Settings) -> Limits:
        s, sample = settings, sample_for(settings)
        curve = est.kaplan_meier(sample.data)
        mean = curve.restricted_mean(s.at) if s.show_mean else None
        return Limits(sample, curve, s.at, s.band, s.transform, s.show_median, mean)

    def draw_panels(self, numbers: Limits) -> None:
        curve, at, (times, values) = numbers.curve, numbers.at, kit.corners(numbers.curve)
        self.curve.draw(curve)
        if values[-1] > 0:
            self.unknown.start_at(times[-1])
        if numbers.band != "none":
            pointwise = numbers.band == "pointwise"
            kind = "pointwise" if pointwise else "Hall–Wellner"
            self.band.label = f"95% {kind} ({numbers.transform})"
            limits = (curve.interval if pointwise else curve.band)(times, 0.95, numbers.transform)
            self.band.set(times, *limits, steps=True)
        if numbers.mean and np.isfinite(numbers.mean.estimate):
            edges = np.append(times[times < at], at)
            self.area.set(edges, 0, curve.survival(edges), steps=True)
        if numbers.show_median:
            reach = times[-1] if np.isnan(curve.median) else curve.median
            self.median.set([times[0], reach, reach], [0.5, 0.5, 0 * curve.median])
        if truth := numbers.sample.truth:
            grid = kit.time_grid(numbers.sample.end)
            self.truth.set(grid, truth.sf(grid))
        self.cursor.at(at)
        self.handle.set(at, 1)
        self.at_risk.draw({"at risk": curve.risk_table})

    def working(self, numbers: Limits) -> kit.Working:
        curve, at, table, n = numbers.curve, numbers.at, numbers.curve.risk_table, kit.number
        passed = np.flatnonzero((table.events > 0) & (table.time <= at))
        times, alive, dying = (x[passed[-8:]] for x in (table.time, table.at_risk, table.events))
        rows = [
            [n(t, 4), n(r), n(d), n(d / (r * (r - d))) if r > d else "undefined"]
            for t, r, d in zip(times, alive, dying, strict=True)
        ]
        if len(passed) > len(rows):
            rows.insert(0, ["…"] * 4)
        survival, error = curve.survival(at), curve.standard_error(at)
        lines = [f"At t = {n(at, 4)} the curve is 0 or unknown, so it has no standard error."]
        if np.isfinite(error):
            total, (lower, upper) = (
                (error / survival) ** 2,
                curve.interval(at, 0.95, numbers.transform),
            )
            lines = [
                f"Their sum to t = {n(at, 4)} is {n(total)}.",
                f"Standard error:\n{survival:.3f} × √{n(total)} = {n(error)}",
                f"95% confidence interval:\n{lower:.3f} to {upper:.3f}",
            ]
        return kit.Working(("time", "n", "d", "d / (n(n − d))"), rows, None, lines)

    def describe(self, numbers: Limits) -> str:
        curve, time, mean = numbers.curve, numbers.sample.time, numbers.mean
        parts = [f"Survival beyond {time(numbers.at)} is {kit.chance(curve.survival(numbers.at))}."]
        if numbers.show_median and np.isnan(curve.median):
            parts.append("The curve never falls to 0.5, so the median is not reached.")
        elif numbers.show_median:
            lower, upper = curve.median_interval(0.95, numbers.transform)
            limits = "and no upper limit" if np.isnan(upper) else f"to {kit.number(upper, 4)}"
            reach = (
                ""
                if np.isnan(lower)
                else f", with a 95% confidence interval from {kit.number(lower, 4)} {limits}"
            )
            parts.append(f"The median is {time(curve.median)}{reach}.")
            if reach and numbers.band == "simultaneous":
                parts.append("This comes from the pointwise intervals, not from the band on show.")
        if mean and np.isfinite(mean.estimate):
            parts.append(
                "The area under the curve is the mean time alive out of the first "
                f"{time(mean.tau)}: {kit.number(mean.estimate)}, with standard error "
                f"{kit.number(mean.standard_error)}."
            )
        if start := numbers.sample.start:
            parts.append(f"All this is for those alive at {time(start)}, the first entry.")
        if np.isnan(curve.survival(numbers.at)):
            parts += curve.notes[-1:]
        return " ".join(parts)
