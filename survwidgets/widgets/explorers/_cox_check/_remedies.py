"""What can still be said of two groups whose hazards are not proportional."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import theme
from .._regression.arms import TREATED, Arms
from .._regression.wording import Ratio, p_is
from ._trial import CAPTION, Trial, drifting_trial


@dataclass(frozen=True)
class Remedies:
    trial: Trial
    follow_up: float
    gain: est.RestrictedMeanDifference
    test: est.LogRank
    pooled: est.KaplanMeier


def tau_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(0.5, settings.follow_up, automatic=settings.follow_up, step=0.25)


class RemediesView(kit.View[Remedies]):
    name = "remedies"
    question = "If no one ratio fits, what can we report?"
    controls = ("early", "late", "follow_up", "tau", "rho")

    def build(self) -> list[kit.Plot]:
        self.time = kit.Axis("time t (years)", ticks=7)
        top = kit.Plot(self.time, kit.Axis("survival S(t)"), 255, x_labels=False)
        self.gained = top.area(theme.Look("green"), "time gained", opacity=0.35)
        self.lost = top.area(theme.Look("purple"), "time lost", opacity=0.35)
        self.arms, self.cursor = Arms(top), top.cursor("tau")
        self.unseen = top.unknown()
        below = kit.Plot(self.time, kit.Axis("weight", 0, 1.1, ticks=2), 105)
        self.weights = below.area(theme.AT_RISK, "weight in the log-rank test", opacity=0.3)
        return [top, below]

    def compute(self, settings: kit.Settings) -> Remedies:
        s = settings
        trial = drifting_trial(s.early, s.late, 600, s.follow_up, s.seed)
        gain, test = (
            est.restricted_mean_difference(trial.data, s.tau),
            est.logrank(trial.data, s.rho),
        )
        return Remedies(trial, s.follow_up, gain, test, est.kaplan_meier(trial.data))

    def draw(self, numbers: Remedies) -> None:
        self.time.set_limits(0, max(6, numbers.follow_up))
        (times, pooled), tau = kit.corners(numbers.pooled), numbers.gain.tau
        within = np.append(times[times < tau], tau)
        control, treated = (curve.survival(within) for curve in numbers.trial.curves)
        self.gained.set(within, control, np.maximum(control, treated), steps=True)
        self.lost.set(within, np.minimum(control, treated), control, steps=True)
        self.arms.draw(numbers.trial.curves)
        self.cursor.at(tau)
        self.unseen.start_at(numbers.follow_up)
        self.weights.set(times, 0, pooled**numbers.test.rho, steps=True)

    def describe(self, numbers: Remedies) -> str:
        gain, test = numbers.gain, numbers.test
        estimate, lower, upper = (
            f"{value:.2f}".replace("-", "−") for value in (gain.estimate, *gain.interval())
        )
        means = f"Up to τ = {gain.tau:g}, the time gained is {estimate} years ({lower} to {upper})."
        kind = f"weighted with ρ = {kit.number(test.rho)}" if test.rho else "unweighted"
        return (
            f"After {kit.count(numbers.follow_up, 'year')}, Cox's ratio is "
            f"{Ratio.of(numbers.trial.fit, TREATED)}. {gain.notes[0] if gain.notes else means} The "
            f"log-rank test, {kind}, has {p_is(test.pvalue)}."
        )

    def caption(self, numbers: Remedies) -> str:
        return f"{CAPTION} There are {len(numbers.trial.data)} patients."

    def is_random(self, numbers: Remedies) -> bool:
        return True
