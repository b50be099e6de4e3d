"""A treatment's effect on one cause's hazard, beside its effect on that cause's incidence."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from .._regression.arms import TREATED, Arms
from .._regression.wording import Ratio, p_is

_RATES, _PATIENTS = {"relapse": 0.2, "death": 0.4}, 1200
_TIMES = np.linspace(0, 5, 201)


@dataclass(frozen=True)
class TwoCauses:
    hazards: list[FloatArray]
    incidences: list[FloatArray]
    cause_specific: Ratio
    subdistribution: Ratio
    gray: est.HypothesisTest


class TwoCausesView(kit.View[TwoCauses]):
    name = "two causes"
    question = "Does the treatment prevent relapse? That is two questions."
    controls = ("on_relapse", "on_death")

    def build(self) -> list[list[kit.Plot]]:
        time = kit.Axis("time t (years)", 0, _TIMES[-1])
        hazard = kit.Axis("cumulative hazard of relapse")
        self.rate = kit.Plot(time, hazard, 360, headed=True)
        incidence = kit.Axis("cumulative incidence of relapse")
        self.risk = kit.Plot(time, incidence, 360, headed=True)
        self.hazards, self.incidences = Arms(self.rate), Arms(self.risk)
        return [[self.rate, self.risk]]

    def compute(self, settings: kit.Settings) -> TwoCauses:
        ratios = {"relapse": settings.on_relapse, "death": settings.on_death}
        if min(ratios.values()) <= 0:
            raise ValueError("Both hazard ratios must be positive.")
        control = {cause: models.Exponential(rate) for cause, rate in _RATES.items()}
        treated = {
            cause: models.Exponential(rate * ratios[cause]) for cause, rate in _RATES.items()
        }
        risks = models.competing_risks_trial(control, treated, _PATIENTS, _TIMES[-1], settings.seed)
        relapses = risks.lifetimes("relapse")
        return TwoCauses(
            [
                est.nelson_aalen(arm).cumulative_hazard(_TIMES)
                for arm in relapses.by_group().values()
            ],
            [
                est.aalen_johansen(arm).incidence("relapse", _TIMES)
                for arm in risks.by_group().values()
            ],
            Ratio.of(est.fit_cox(relapses), TREATED),
            Ratio.of(est.fit_fine_gray(risks, "relapse"), TREATED),
            est.gray_test(risks, "relapse"),
        )

    def draw(self, numbers: TwoCauses) -> None:
        self.rate.y.fit(0, 1.2, *numbers.hazards)
        self.risk.y.fit(0, 0.55, *numbers.incidences)
        self.rate.head(f"The rate. Cox: {numbers.cause_specific}")
        self.risk.head(f"The risk. Fine–Gray: {numbers.subdistribution}")
        for arms, curves in (self.hazards, numbers.hazards), (self.incidences, numbers.incidences):
            for steps, curve in zip(arms.steps, curves, strict=True):
                steps.set(_TIMES, curve)

    def describe(self, numbers: TwoCauses) -> str:
        control, treated = (kit.percent(curve[-1]) for curve in numbers.incidences)
        return (
            f"Among those still at risk, the treated relapse at {numbers.cause_specific} times the "
            f"rate. By five years {treated} of the treated have relapsed, and {control} of the "
            f"controls. Fine and Gray's ratio is {numbers.subdistribution}, and Gray's test has "
            f"{p_is(numbers.gray.pvalue)}."
        )

    def caption(self, numbers: TwoCauses) -> str:
        return (
            f"Simulated: {_PATIENTS:,} patients. The controls relapse at the rate "
            f"{_RATES['relapse']} a year, and die in remission at {_RATES['death']}."
        )

    def is_random(self, numbers: TwoCauses) -> bool:
        return True
