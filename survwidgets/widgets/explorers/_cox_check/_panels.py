"""The two pictures that check proportional hazards, and the test that goes with them."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from .._regression.wording import p_is

_HEIGHT = 360
DOT = theme.Look("sky", opacity=0.7)


@dataclass(frozen=True)
class Residuals:
    """One coefficient with its scaled Schoenfeld residuals and their trend."""

    coefficient: float
    time: FloatArray
    values: FloatArray
    trend: est.Trend

    @staticmethod
    def of(fit: est.Cox, name: str, data: Lifetimes) -> "Residuals":
        column, weight = fit.residuals("scaled schoenfeld")[name], None
        if data.weight is not None:
            failing = data.event & (data.weight > 0)
            weight = data.weight[failing][np.argsort(data.time[failing], kind="stable")]
        time, values = column.index.to_numpy(), column.to_numpy()
        return Residuals(fit.params[name], time, values, est.trend(time, values, weight=weight))


class Panels:
    """Curves of ln(−ln S) on the left, and residuals against time on the right."""

    def __init__(self) -> None:
        log_time = kit.Axis("time t, log scale", log=True, ticks=4)
        self.left = kit.Plot(log_time, kit.Axis("ln(−ln S)", -5, 2), _HEIGHT, headed=True)
        self._curves = [self.left.steps(look, "group") for look in theme.GROUPS]
        effect = kit.Axis("log hazard ratio β(t)")
        self.right = right = kit.Plot(kit.Axis("time t"), effect, _HEIGHT, width=1.3, headed=True)
        self._dots = right.points(DOT, "residual", size=12).without_legend()
        self._limits = right.area(theme.Look("green"), "limits of the trend").without_legend()
        self._constant = right.level(theme.COMPARISON, "Cox's β")
        self._trend = right.line(theme.Look("green", width=3), "trend")

    def draw_curves(self, curves: Mapping[str, est.KaplanMeier]) -> None:
        self.left.head("Are the curves parallel?")
        for steps, (name, curve) in zip(self._curves, curves.items(), strict=False):
            times, survival = kit.corners(curve)
            inside = (survival > 0) & (survival < 1) & (times > 0)
            steps.label = name
            steps.set(times[inside], np.log(-np.log(survival[inside])))

    def draw_residuals(self, residuals: Residuals) -> None:
        self.right.head("Is the residuals' trend level?")
        trend = residuals.trend
        self._dots.set(residuals.time, residuals.values)
        self._limits.set(trend.x, trend.lower, trend.upper)
        self._constant.at(residuals.coefficient)
        self._trend.set(trend.x, trend.mean)


def verdict(pvalue: float) -> str:
    if np.isnan(pvalue):
        return "The failures are too few to test proportional hazards."
    reading = "a sign that they do not hold" if pvalue < 0.05 else "no clear sign of a drift"
    return f"The test of proportional hazards has {p_is(pvalue)}: {reading}."
