"""Confounding parts the crude hazard ratio from the adjusted one."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from .... import models
from ....data import Lifetimes
from ... import kit
from .._regression.arms import TREATED, Arms, curves_of
from .._regression.forest import Forest
from .._regression.wording import Ratio

_EDGES = np.linspace(-4, 4, 17)
_NAMES = "untreated", "treated"


@dataclass(frozen=True)
class Adjusted:
    data: Lifetimes
    curves: list[est.KaplanMeier]
    ratios: dict[str, Ratio]
    truth: float

    @property
    def severities(self) -> list[np.ndarray]:
        severity = self.data.covariate("severity")
        return [severity[self.data.group == arm] for arm in self.data.group_labels]


class AdjustingView(kit.View[Adjusted]):
    name = "adjusting"
    question = "Does the treatment help, if doctors choose who gets it?"
    controls = ("confounding", "hazard_ratio", "n", "adjusted", "noise")

    def build(self) -> list[list[kit.Plot]]:
        severity = kit.Axis("recorded severity of the illness", -4, 4)
        self.who = kit.Plot(severity, kit.Axis("patients", ticks=4), 220)
        self.counts = Arms(self.who, _NAMES)
        survival = kit.Plot(kit.Axis("time t (years)", 0, 5), kit.Axis("survival", ticks=4), 220)
        self.arms = Arms(survival, _NAMES)
        self.forest = Forest(150, reach=16, rows=2, wide=True)
        return [[self.who, survival], [self.forest.plot]]

    def compute(self, settings: kit.Settings) -> Adjusted:
        s, noise = settings, settings.noise if settings.adjusted else 0.0
        data = models.confounded_cohort(s.n, s.hazard_ratio, s.confounding, s.seed, noise=noise)
        ratios = {"crude": Ratio.of(est.fit_cox(data, "arm"), TREATED)}
        if s.adjusted:
            ratios["adjusted for severity"] = Ratio.of(est.fit_cox(data), TREATED)
        return Adjusted(data, curves_of(data), ratios, s.hazard_ratio)

    def draw(self, numbers: Adjusted) -> None:
        self.who.y.set_limits(0, len(numbers.data) * 0.2)
        for steps, severity in zip(self.counts.steps, numbers.severities, strict=True):
            steps.set(_EDGES, np.append(np.histogram(severity, _EDGES)[0], 0))
        self.arms.draw(numbers.curves)
        self.forest.draw(numbers.ratios, numbers.truth)

    def describe(self, numbers: Adjusted) -> str:
        untreated, treated = (f"{x.mean():.2f}".replace("-", "−") for x in numbers.severities)
        crude, *adjusted = numbers.ratios.values()
        return (
            f"The mean severity is {treated} among the treated and {untreated} among the rest. The "
            f"true hazard ratio is {kit.number(numbers.truth)}. The crude one is {crude}"
            + "".join(f"; adjusted for severity, it is {ratio}" for ratio in adjusted)
            + "."
        )

    def caption(self, numbers: Adjusted) -> str:
        return "Simulated. Each unit of severity multiplies the hazard by 2.5."

    def is_random(self, numbers: Adjusted) -> bool:
        return True
