"""Martingale residuals show the shape that a covariate's effect should have."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._regression.wording import p_is
from ._panels import DOT

FORMS = {"none": "no effect", "line": "a straight line", "parabola": "a parabola"}
_TERMS = {"none": [], "line": ["u"], "parabola": ["u", "u²"]}
_INDEX = np.linspace(16, 36, 500)
_U = (_INDEX - 26) / 10
_POWERS = {"u": _U, "u²": _U**2}


@dataclass(frozen=True)
class Shape:
    form: str
    fit: est.Cox
    truth: FloatArray
    residuals: FloatArray
    trend: est.Trend


class ShapeView(kit.View[Shape]):
    name = "shape"
    question = "Is a straight line the right shape for this covariate?"
    controls = ("slope", "bend", "form")

    def build(self) -> list[list[kit.Plot]]:
        index = kit.Axis("body mass index", 16, 36, ticks=5)
        effect = kit.Plot(index, kit.Axis("log hazard ratio", -1.5, 3), 360, headed=True)
        effect.head("What the model says")
        self.truth, self.model = (
            effect.line(theme.TRUTH, "truth"),
            effect.line(theme.MODEL, "fitted"),
        )
        left = kit.Axis("martingale residual", -2.5, 1.1)
        plot = kit.Plot(index, left, 360, width=1.3, headed=True)
        plot.head("What it leaves over")
        self.dots, self.zero = plot.points(DOT, "residual", size=12), plot.level(theme.COMPARISON)
        self.limits = plot.area(theme.Look("green"), "limits of the trend").without_legend()
        self.trend = plot.line(theme.Look("green", width=3), "trend")
        return [[effect, plot]]

    def compute(self, settings: kit.Settings) -> Shape:
        truth = settings.slope * _U + settings.bend * _U**2
        truth -= truth.mean()
        law = models.Exponential(0.25)
        sample = models.proportional_hazards_sample(law, np.exp(truth), 5, settings.seed)
        fit = est.fit_cox(sample.with_covariates(**_POWERS), _TERMS[settings.form])
        residuals = fit.residuals("martingale")
        return Shape(settings.form, fit, truth, residuals, est.trend(_INDEX, residuals, span=0.5))

    def draw(self, numbers: Shape) -> None:
        trend, terms = numbers.trend, numbers.fit.params.items()
        fitted = sum((beta * _POWERS[name] for name, beta in terms), 0 * _U)
        self.truth.set(_INDEX, numbers.truth)
        self.model.set(_INDEX, fitted - fitted.mean())
        self.dots.set(_INDEX, numbers.residuals)
        self.zero.at(0)
        self.limits.set(trend.x, trend.lower, trend.upper)
        self.trend.set(trend.x, trend.mean)

    def describe(self, numbers: Shape) -> str:
        low, middle, high = (f"{x:.2f}".replace("-", "−") for x in numbers.trend.mean[[0, 20, -1]])
        test = numbers.fit.tests["likelihood ratio"]
        found = f", and its test of no effect has {p_is(test.pvalue)}" * bool(numbers.fit.params)
        return (
            f"The model fits {FORMS[numbers.form]}{found}. The trend of the residuals is {low} for "
            f"the lightest, {middle} in the middle and {high} for the heaviest. Above 0, more die "
            "than it expects."
        )

    def caption(self, numbers: Shape) -> str:
        return f"Simulated: {len(_INDEX)} people, followed for five years."

    def is_random(self, numbers: Shape) -> bool:
        return True
