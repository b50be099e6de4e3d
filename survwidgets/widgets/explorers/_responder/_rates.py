"""The rates in the two states, pooled or local, and their log ratio."""

from dataclasses import dataclass

import numpy as np

from ... import kit
from ...kit import theme
from .._lifetimes import samples
from ._trial import CONTROLS, Trial, trial_for


@dataclass(frozen=True)
class Rates:
    sample: samples.Sample
    trial: Trial
    pooled: bool
    at: float


class RatesView(samples.SampleView[Rates]):
    name = "rates"
    question = "How do the hazards compare, when each patient counts where they are at the time?"
    controls = (*CONTROLS, "rates", "at")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis()
        self.top = kit.Plot(time, kit.Axis("hazard", log=True, ticks=5), 190, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("log hazard ratio ρ"), 190)
        self.rates = [
            self.top.line(look, name)
            for look, name in zip(
                theme.GROUPS, ("λ₀: no response yet", "λ₁: responded"), strict=False
            )
        ]
        self.unknown = self.bottom.unknown("no data")
        self.zero = self.bottom.level(theme.REFERENCE)
        self.naive = self.bottom.level(theme.MISLEADING, "naive split")
        self.truth = self.bottom.level(theme.TRUTH, "truth")
        self.ratio = self.bottom.line(theme.Look("green"), "ρ = ln(λ₁/λ₀)")
        self.cursors = self.top.cursor(slider="at"), self.bottom.cursor(slider="at")
        return [self.top, self.bottom]

    def compute(self, settings: kit.Settings) -> Rates:
        trial = trial_for(settings)
        return Rates(trial.sample, trial, settings.rates == "pooled", settings.at)

    def draw_panels(self, numbers: Rates) -> None:
        fit, data, truth = numbers.trial.fit, numbers.sample.data, numbers.trial.true_ratio
        first_response = numbers.trial.data.time1[numbers.trial.data.event1].min(
            initial=data.time.max()
        )
        edges = np.union1d(data.time[data.event], [0, first_response])
        # Each rate holds up to and including a failure time, so it is read at the right end.
        ends = np.append(edges[1:], edges[-1])
        rates = [fit.rate(state, ends, numbers.pooled) for state in (0, 1)]
        times = np.repeat(edges, 2)[1:]
        ratio, naive = (
            fit.log_hazard_ratio(ends, numbers.pooled),
            np.log(fit.naive_hazard_ratio or np.nan),
        )
        self.top.y.relabel(numbers.sample.hazard_label)
        self.top.y.fit(*rates)
        self.bottom.y.fit(-2, 2, ratio, naive)
        for line, values in zip([*self.rates, self.ratio], [*rates, ratio], strict=True):
            line.set(times, np.repeat(values, 2)[:-1])
        self.unknown.start_at(ends[np.isfinite(ratio)].max(initial=0))
        self.zero.at(0)
        self.naive.at(naive)
        if truth:
            self.truth.at(np.log(truth))
        for cursor in self.cursors:
            cursor.at(numbers.at)

    def describe(self, numbers: Rates) -> str:
        fit, at, n = numbers.trial.fit, numbers.at, kit.number
        before, after = (fit.rate(state, at, numbers.pooled) for state in (0, 1))
        kind = "pooled from time 0" if numbers.pooled else "from one death to the next"
        opening = (
            f"At {numbers.sample.time(at)} the rates, {kind}, are λ₀ = "
            f"{n(before)} and λ₁ = {n(after)}."
        )
        if np.isnan(ratio := fit.log_hazard_ratio(at, numbers.pooled)):
            return f"{opening} A ratio needs someone in each state. {fit.notes[0]}"
        return (
            f"{opening} So ρ = {n(ratio, 2)}: a responder's risk is estimated at "
            f"{n(np.exp(ratio), 2)} times that of a patient who has not responded."
        )
