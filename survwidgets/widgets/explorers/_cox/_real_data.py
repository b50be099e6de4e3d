"""Tick covariates into a model, and predict one patient's curve from it."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .... import estimation as est
from ...._core.round_step import round_step
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from .._regression import covariates
from .._regression.forest import MOST_ROWS, Forest
from .._regression.wording import Ratio

_MOST_TOLD = 2


@dataclass(frozen=True)
class Predicted:
    model: covariates.Fitted
    everyone: est.KaplanMeier
    ratios: dict[str, Ratio]
    values: dict[str, Any]
    curve: est.CoxCurve | None


def patient_fields(settings: kit.Settings) -> dict[str, kit.Span | kit.Offer]:
    model = covariates.fitted(settings.data, settings.covariates)
    return {name: _field(model.rows, name) for name in settings.covariates if model.fit}


@lru_cache(maxsize=16)
def _field(rows: Lifetimes, name: str) -> kit.Span | kit.Offer:
    counted = rows if rows.weight is None else rows.take(rows.weight > 0)
    if levels := counted.covariate_levels(name):
        return kit.Offer([(str(level), level) for level in levels], levels[0])
    values = np.sort(counted.covariate(name))
    step = max(round_step((values[-1] - values[0]) / 60), float((values % 1 == 0).all()))
    return kit.Span(float(values[0]), float(values[-1]), float(values[len(values) // 2]), step)


@lru_cache(maxsize=2)
def _overview(data: Lifetimes, names: tuple[str, ...]) -> tuple[est.KaplanMeier, dict[str, Ratio]]:
    model = covariates.fitted(data, names)
    ratios: dict[str, Ratio] = {}
    for name in names if model.fit else ():
        per = _typical_change(model.rows, name)
        for key, words in covariates.coefficients(model.rows, name).items():
            if model.fit and key in model.fit.params:
                label = f"{words}, per {kit.number(per)}" if key == name else words
                ratios[label + " " * (label in ratios) * len(ratios)] = Ratio.of(
                    model.fit, key, per
                )
    return est.kaplan_meier(model.rows), ratios


def _typical_change(rows: Lifetimes, name: str) -> float:
    """A power of ten near the spread, so that the ratio is neither invisible nor off the plot."""
    values = rows.covariate(name)
    if values.dtype == object or np.ptp(values) == 1:
        return 1.0
    return float(10.0 ** np.floor(np.log10(np.ptp(values) / 2)))


class RealDataView(kit.View[Predicted]):
    name = "real data"
    question = "What goes with a higher hazard, and what may one patient expect?"
    controls = ("data", "covariates", "patient")

    def build(self) -> list[list[kit.Plot]]:
        self.forest = Forest(370, reach=4, rows=3)
        self.plot = plot = kit.Plot(kit.Axis("time t"), kit.Axis("survival S(t)"), 370, width=1.15)
        self.limits = plot.area(theme.MODEL, "95% limits")
        self.everyone = plot.steps(theme.KAPLAN_MEIER, "everyone: Kaplan–Meier")
        self.curve = plot.steps(theme.MODEL, "chosen patient: Cox")
        return [[self.forest.plot, plot]]

    def compute(self, settings: kit.Settings) -> Predicted:
        data, names = settings.data, settings.covariates
        model, (everyone, ratios) = covariates.fitted(data, names), _overview(data, names)
        for name in settings.patient:
            model.rows.covariate(name)
        values = {name: settings.patient[name] for name in names if model.fit}
        curve = model.fit.curve(values) if model.fit else None
        return Predicted(model, everyone, ratios, values, curve)

    def draw(self, numbers: Predicted) -> None:
        times, survival = kit.corners(numbers.everyone)
        self.plot.x.relabel(covariates.time_label(numbers.model.rows))
        self.plot.x.fit(0, times, headroom=0)
        self.forest.draw(numbers.ratios)
        self.everyone.set(times, survival)
        if curve := numbers.curve:
            self.curve.set(times, curve.survival(times))
            self.limits.set(times, *curve.interval(times), steps=True)

    def describe(self, numbers: Predicted) -> str:
        fit, curve, remarks = numbers.model.fit, numbers.curve, numbers.model.remarks
        if not (fit and curve):
            return remarks
        if not numbers.ratios:
            return "With no covariate ticked, the model gives everyone the same curve."
        told = [f"{ratio} for {name.strip()}" for name, ratio in numbers.ratios.items()]
        more = f"; and {len(told) - _MOST_TOLD} more" * (len(told) > _MOST_TOLD)
        more += f", of which the plot has room for {MOST_ROWS} in all" * (len(told) > MOST_ROWS)
        own, common = (
            "not reached" if np.isnan(median) else kit.number(median)
            for median in (curve.median, numbers.everyone.median)
        )
        return (
            f"Hazard ratios: {'; '.join(told[:_MOST_TOLD])}{more}. The concordance is "
            f"{kit.number(fit.concordance, 2)}. The chosen patient's median is {own}, and "
            f"everyone's {common}. {remarks}"
        ).strip()

    def caption(self, numbers: Predicted) -> str:
        rows = numbers.model.rows
        firsts = [levels[0] for name in numbers.values if (levels := rows.covariate_levels(name))]
        against = ", ".join(kit.shortened(str(level), 14) for level in firsts[:4])
        return f"{f'Compared with: {against}. ' * bool(firsts)}{covariates.credit(rows)}".strip()
