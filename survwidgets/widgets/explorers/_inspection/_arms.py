"""Two arms with the same truth, each on its own schedule of visits."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from .... import models
from ....data import DataError, IntervalLifetimes
from ... import kit
from ...kit import theme
from . import _boxes
from ._study import CAPTION, END, SCALE, SHAPE, survival_plot

METHODS = {
    "upper": "the visit's date",
    "midpoint": "the midpoint",
    "interval": "the whole interval",
}
_TRUTH = models.Weibull(SHAPE, SCALE)


@dataclass(frozen=True)
class Arms:
    gaps: tuple[float, float]
    curves: Sequence[est.KaplanMeier | est.Turnbull]
    test: str
    significant: bool


@lru_cache(maxsize=4)
def _arm(arm: int, n: int, gap: float, jitter: float, seed: int) -> IntervalLifetimes:
    return models.inspected(_TRUTH, n, gap, END, 2 * seed + arm, jitter=jitter).lifetimes()


_turnbull = lru_cache(maxsize=4)(est.turnbull)


def _time_ratio(both: IntervalLifetimes) -> tuple[str, bool]:
    try:
        fit = est.fit_aft(both, law="weibull", covariates=["arm"])
    except DataError:
        fit = None
    if fit is None or not fit.converged:
        return "These intervals are too few and too coarse for a Weibull fit.", False
    ratio, low, high = np.exp([fit.params["arm"], *fit.interval("arm")])
    return (
        f"A Weibull fit to the intervals makes B's times {ratio:.2f} times as long as A's "
        f"(95% confidence interval {low:.2f} to {high:.2f})."
    ), bool(low > 1 or high < 1)


class ArmsView(kit.View[Arms]):
    name = "arms"
    tab = "two arms"
    question = "Two arms have the same truth. What does the trial report?"
    controls = ("gap_a", "gap_b", "jitter", "n", "method")

    def build(self) -> list[kit.Plot]:
        plot, arms = survival_plot(), list(zip(theme.GROUPS, ("arm A", "arm B"), strict=False))
        self.boxed = [_boxes.BoxedCurve(plot, look, name) for look, name in arms]
        self.truth = plot.line(theme.MEASURED, "truth, in both arms")
        self.steps = [plot.steps(look, name) for look, name in arms]
        return [plot]

    def compute(self, settings: kit.Settings) -> Arms:
        gaps, n = (settings.gap_a, settings.gap_b), settings.n
        a, b = (_arm(i, n, gap, settings.jitter, settings.seed) for i, gap in enumerate(gaps))
        arm = np.repeat([0, 1], n)
        both = IntervalLifetimes(
            np.append(a.lower, b.lower), np.append(a.upper, b.upper), None, {"arm": arm}, group=arm
        )
        if settings.method == "interval":
            return Arms(gaps, [_turnbull(a), _turnbull(b)], *_time_ratio(both))
        curves = [est.kaplan_meier(data.imputed(settings.method)) for data in (a, b)]
        p = est.logrank(both.imputed(settings.method)).pvalue
        size = "< 0.001" if p < 0.001 else f"= {kit.chance(p)}"
        return Arms(gaps, curves, f"The log-rank test gives p {size}.", bool(p < 0.05))

    def draw(self, numbers: Arms) -> None:
        times = np.linspace(0, END, 121)
        self.truth.set(times, _TRUTH.sf(times))
        for curve, boxed, steps in zip(numbers.curves, self.boxed, self.steps, strict=True):
            if isinstance(curve, est.Turnbull):
                boxed.draw(curve)
            else:
                steps.set(*kit.corners(curve))

    def working(self, numbers: Arms) -> kit.Working:
        rows = [
            [
                name,
                f"{gap:g}",
                _boxes.median(c) if isinstance(c, est.Turnbull) else kit.number(c.median),
            ]
            for name, gap, c in zip("AB", numbers.gaps, numbers.curves, strict=True)
        ]
        lines = [f"In months. The true median is {_TRUTH.median():.1f} in both arms."]
        if isinstance(numbers.curves[0], est.Turnbull):
            lines.append("These are Turnbull's curves, which are undetermined in the shaded boxes.")
        return kit.Working(("arm", "gap", "median"), rows, None, lines)

    def describe(self, numbers: Arms) -> str:
        if numbers.significant:
            return f"{numbers.test} That is significant, and a false alarm: the arms are alike."
        return f"{numbers.test} No difference is found, and there is none."

    def caption(self, numbers: Arms) -> str:
        return f"{CAPTION} Each arm has n patients."

    def is_random(self, numbers: Arms) -> bool:
        return True
