"""The checks of proportional hazards, on a trial whose truth the learner sets."""

from dataclasses import dataclass

import numpy as np

from ... import kit
from ...kit import theme
from .._regression.arms import TREATED
from .._regression.wording import Ratio
from ._panels import Panels, Residuals, verdict
from ._trial import CAPTION, Trial, drifting_trial

_FOLLOW_UP = 5.0
_TIMES = np.linspace(0, _FOLLOW_UP, 51)


@dataclass(frozen=True)
class Drift:
    trial: Trial
    residuals: Residuals | None
    pvalue: float


class DriftView(kit.View[Drift]):
    name = "drift"
    question = "Does the hazard ratio stay the same over time?"
    controls = ("early", "late", "n")

    def build(self) -> list[list[kit.Plot]]:
        self.panels = panels = Panels()
        panels.left.x.set_limits(0.03, 6)
        panels.left.x.relabel("years, log scale")
        panels.right.x.set_limits(0, _FOLLOW_UP)
        panels.right.x.relabel("time t (years)")
        self.truth = panels.right.line(theme.TRUTH, "truth")
        return [[panels.left, panels.right]]

    def compute(self, settings: kit.Settings) -> Drift:
        trial = drifting_trial(settings.early, settings.late, settings.n, _FOLLOW_UP, settings.seed)
        fit = trial.fit
        residuals = Residuals.of(fit, TREATED, trial.data) if fit.converged else None
        return Drift(trial, residuals, float(fit.proportional_hazards()["pvalue"].iloc[0]))

    def draw(self, numbers: Drift) -> None:
        self.panels.draw_curves(
            dict(zip(("control", "treated"), numbers.trial.curves, strict=True))
        )
        dots = np.quantile(numbers.residuals.values, [0.05, 0.95]) if numbers.residuals else 0
        self.panels.right.y.fit(-2.6, 2.6, np.clip(dots, -6, 6))
        self.truth.set(_TIMES, np.log(numbers.trial.true_ratio(_TIMES)))
        if numbers.residuals:
            self.panels.draw_residuals(numbers.residuals)

    def describe(self, numbers: Drift) -> str:
        early, late = (kit.number(ratio) for ratio in numbers.trial.true_ratio([0, _FOLLOW_UP]))
        truth = f"is {early} throughout" if early == late else f"goes from {early} to {late}"
        return (
            f"The true ratio {truth}. Cox's one ratio for all times is "
            f"{Ratio.of(numbers.trial.fit, TREATED)}. {verdict(numbers.pvalue)}"
        )

    def caption(self, numbers: Drift) -> str:
        return CAPTION

    def is_random(self, numbers: Drift) -> bool:
        return True
