"""The three estimators over the truth or a real data set."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import theme
from .._lifetimes import points, samples
from .._lifetimes.samples import Sample
from . import _panels
from ._sample import CONTROLS, sample_for

# More would hide the curves, unless they are small.
_MOST_FULL_RINGS = 40
# Simulated rates share one axis, so that their scatter can be compared between sample sizes.
_LOW_RATE, _TOP_RATE = 0.002, 100


@dataclass(frozen=True)
class Curves:
    sample: Sample
    kaplan_meier: est.KaplanMeier
    pexe: est.PiecewiseExponential
    malla_mukerjee: est.MallaMukerjee | None
    of_whole: est.KaplanMeier | None
    at: float
    show_limits: bool


class CurvesView(samples.SampleView[Curves]):
    name = "curves"
    question = "Should a survival curve fall in steps or in slopes?"
    controls = (*CONTROLS, "at", "show_malla_mukerjee", "show_limits")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis()
        top = kit.Plot(time, kit.Axis("survival S(t)"), 215, x_labels=False)
        self.unknown = top.unknown("no data")
        self.limits = top.area(theme.KAPLAN_MEIER, "95% confidence intervals")
        self.whole = top.steps(theme.REFERENCE, "all the data")
        self.truth = top.line(theme.TRUTH, "truth")
        self.survival = _panels.SurvivalPanel(top)
        self.smooth = top.line(theme.MALLA_MUKERJEE, "Malla–Mukerjee")
        self.censored = top.points(theme.CENSORING, "censored", size=32)
        self.bottom = _panels.hazard_plot(time)
        self.rates = self.bottom.line(theme.PEXE, "PEXE")
        self.smooth_rates = self.bottom.line(theme.MALLA_MUKERJEE, "Malla–Mukerjee")
        self.true_hazard = self.bottom.line(theme.TRUTH, "truth")
        self.cursors = top.cursor(slider="at"), self.bottom.cursor(slider="at")
        return [top, self.bottom]

    def compute(self, settings: kit.Settings) -> Curves:
        if settings.at < 0:
            raise ValueError(
                f"Time starts at 0, so choose an `at` of 0 or more, not {settings.at}."
            )
        sample = sample_for(settings)
        return Curves(
            sample,
            est.kaplan_meier(sample.data),
            est.pexe(sample.data),
            est.malla_mukerjee(sample.data) if settings.show_malla_mukerjee else None,
            None if sample.whole is None else est.kaplan_meier(sample.whole),
            settings.at,
            settings.show_limits,
        )

    def draw_panels(self, numbers: Curves) -> None:
        sample, curve, smooth = numbers.sample, numbers.kaplan_meier, numbers.malla_mukerjee
        table, end = curve.risk_table, sample.end
        rates = numbers.pexe.rates
        if sample.truth:
            rates = np.append(rates[rates < _TOP_RATE / 2], [_LOW_RATE, _TOP_RATE / 2])
        _panels.fit_hazard_axis(self.bottom, sample, rates)
        self.survival.draw(curve, numbers.pexe, end)
        self.rates.set(*points.rate_steps(numbers.pexe, end))
        censorings = table.time[table.censored > 0]
        self.censored.resize(32 if len(censorings) <= _MOST_FULL_RINGS else 8)
        self.censored.set(censorings, curve.survival(censorings))
        for cursor in self.cursors:
            cursor.at(numbers.at)
        if curve.survival(np.inf) != 0:
            self.unknown.start_at(table.time[-1])
        if numbers.show_limits:
            times, _ = kit.corners(curve)
            self.limits.set(times, *curve.interval(times), steps=True)
        if numbers.of_whole:
            self.whole.set(*kit.corners(numbers.of_whole))
        if smooth:
            self.smooth.set(*points.slopes(smooth, end))
            self.smooth_rates.set(*points.rate_steps(smooth, end))
        if sample.truth:
            times = kit.time_grid(end)
            self.truth.set(times, sample.truth.sf(times))
            self.true_hazard.set(times, sample.truth.hazard(times))

    def caption(self, numbers: Curves) -> str:
        cut = numbers.sample.truth is not None and (numbers.pexe.rates > _TOP_RATE).any()
        return super().caption(numbers) + f" Rates above {_TOP_RATE} are cut off." * bool(cut)

    def describe(self, numbers: Curves) -> str:
        sample, curve, at = numbers.sample, numbers.kaplan_meier, numbers.at
        table, smooth = curve.risk_table, numbers.malla_mukerjee
        readings = [f"Kaplan–Meier {kit.chance(curve.survival(at))}"]
        if numbers.show_limits:
            lower, upper = curve.interval(at)
            readings[0] += (
                " (no interval)"
                if np.isnan(lower)
                else f" (95% interval {lower:.3f} to {upper:.3f})"
            )
        readings.append(f"PEXE {kit.chance(numbers.pexe.survival(at))}")
        if smooth:
            readings.append(f"Malla–Mukerjee {kit.chance(smooth.survival(at))}")
        if sample.truth:
            readings.append(f"truth {kit.chance(sample.truth.sf(at))}")
        if numbers.of_whole:
            readings.append(
                f"Kaplan–Meier on all the data {kit.chance(numbers.of_whole.survival(at))}"
            )
        notes = dict.fromkeys([*numbers.pexe.notes, *(smooth.notes if smooth else ())])
        return (
            f"{kit.count(table.events.sum(), 'failure')}, {kit.number(table.censored.sum())} "
            f"censored. The chance of surviving beyond t = {sample.time(at)}: "
            f"{', '.join(readings)}. {' '.join(notes)}"
        )
