"""The smoothed distribution function, whose slope over its distance from 1 is the hazard."""

from dataclasses import dataclass, replace

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import theme
from .._lifetimes import samples
from ._model import CONTROLS, Smoothed, smoothed_for

_SLOPE, _LEFT = theme.Look("vermilion", "dashed"), theme.Look("green", width=5)


@dataclass(frozen=True)
class Distribution:
    sample: samples.Sample
    smoothed: Smoothed
    steps: est.KaplanMeier
    at: float


def time_span(settings: kit.Settings) -> kit.Span:
    return samples.observed(settings.data).time_span(0.2)


class DistributionView(samples.SampleView[Distribution]):
    name = "distribution"
    question = "How does the smoothed proportion that has failed give a hazard?"
    controls = (*CONTROLS, "at")

    def build(self) -> list[kit.Plot]:
        plot = kit.Plot(self.time_axis(), kit.Axis("proportion failed F(t)"), 375)
        self.everyone = plot.level(theme.REFERENCE)
        self.steps = plot.steps(replace(theme.KAPLAN_MEIER, width=1.3), "1 − Kaplan–Meier")
        self.smooth = plot.line(theme.TERMINAL_CURVE, "kernel distribution function")
        self.cursor = plot.cursor(slider="at")
        self.left, self.tangent = plot.line(_LEFT), plot.line(_SLOPE)
        self.left_name = plot.labels(_LEFT, "end", shift=(-10, 0), size=14)
        self.slope_name = plot.labels(_SLOPE, "start", shift=(14, -14), size=14)
        return [plot]

    def compute(self, settings: kit.Settings) -> Distribution:
        smoothed = smoothed_for(settings)
        sample = smoothed.sample
        return Distribution(sample, smoothed, est.kaplan_meier(sample.data), settings.at)

    def draw_panels(self, numbers: Distribution) -> None:
        fit, times, at = numbers.smoothed.fit, numbers.smoothed.times, numbers.at
        corners, survival = kit.corners(numbers.steps)
        self.everyone.at(1)
        self.steps.set(corners, 1 - survival)
        self.smooth.set(times, 1 - fit.survival(times))
        self.cursor.at(at)
        left, slope = fit.survival(at), fit.density(at)
        if np.isnan(left):
            return
        low, high = self.time.limits
        run = 0.12 * (high - low) * np.array([-1, 1])
        self.left.set([at, at], [1 - left, 1])
        self.tangent.set(at + run, 1 - left + slope * run)
        # Near either end of the axis, the names stop short of leaving the picture.
        place = np.clip(at, low + 0.15 * (high - low), high - 0.2 * (high - low))
        self.left_name.set(place, min(1 - left / 2, 0.96), [f"left: {kit.chance(left)}"])
        self.slope_name.set(place, max(1 - left, 0.08), [f"slope: {kit.number(slope)}"])

    def describe(self, numbers: Distribution) -> str:
        fit, at, n = numbers.smoothed.fit, numbers.at, kit.number
        time, left = numbers.sample.time(at), fit.survival(at)
        if np.isnan(fit.hazard(at)):
            return f"At t = {time} there is no estimate of the hazard. {fit.notes[-1]}"
        return (
            f"By t = {time} the smooth curve has {kit.percent(1 - left)} failed. Its slope there "
            f"is the density, {n(fit.density(at))}, and a proportion {n(left)} is left. So the "
            f"hazard is {n(fit.density(at))} / {n(left)} = {n(fit.hazard(at))}."
        )
