"""Measured wear beside wear simulated from the process fitted to it."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ....data import datasets
from ... import kit
from ...kit import theme


@dataclass(frozen=True)
class Lasers:
    times: FloatArray
    measured: FloatArray
    simulated: FloatArray
    fit: est.Fit
    limit: float
    chance: float


@cache
def _fit(frailty: bool) -> tuple[FloatArray, FloatArray, est.Fit]:
    readings = datasets.load("lasers")
    table = readings.to_frame().pivot_table(index="item", columns="time", values="wear")
    measured = np.pad(table.to_numpy(), ((0, 0), (1, 0)))
    return np.append(0.0, table.columns), measured, est.fit_gamma_process(readings, frailty=frailty)


class LasersView(kit.View[Lasers]):
    name = "lasers"
    question = "Does the fitted process wear as real lasers do?"
    controls = ("limit", "items_differ")

    def build(self) -> list[list[kit.Plot]]:
        time = kit.Axis("time t (hours)", 0, 4000, ticks=3)
        self.plots = [
            kit.Plot(time, kit.Axis(f"{kind} rise in current (%)", 0, 15), 370)
            for kind in ("measured", "simulated")
        ]
        self.measured = self.plots[0].line(theme.MEASURED, "real lasers")
        self.simulated = self.plots[1].line(theme.SIMULATED, "from the fitted process")
        self.levels = [plot.level(theme.FAILURE_LEVEL, "failure limit") for plot in self.plots]
        return [self.plots]

    def compute(self, settings: kit.Settings) -> Lasers:
        times, measured, fit = _fit(settings.items_differ)
        scale = fit.params["scale"]
        chance = fit.model.first_passage(settings.limit / scale).cdf(times[-1])
        simulated = scale * fit.model.paths(len(measured), settings.seed).wear(times)
        return Lasers(times, measured, simulated, fit, settings.limit, chance)

    def draw(self, numbers: Lasers) -> None:
        self.measured.set(numbers.times, numbers.measured)
        self.simulated.set(numbers.times, numbers.simulated)
        for plot, level in zip(self.plots, self.levels, strict=True):
            if (highest := max(numbers.simulated.max(), numbers.limit)) > plot.y.limits[1]:
                plot.y.fit(0, highest)
            level.at(numbers.limit)

    def describe(self, numbers: Lasers) -> str:
        failed, n = int((numbers.measured[:, -1] > numbers.limit).sum()), len(numbers.measured)
        return (
            f"{failed} of the {n} real lasers pass {numbers.limit:g}% by {numbers.times[-1]:,.0f} "
            f"hours. The fitted process gives each a chance of {kit.percent(numbers.chance)}, "
            f"so it expects {n * numbers.chance:.1f}. Its log-likelihood is "
            f"{numbers.fit.log_likelihood:.1f}."
        )

    def caption(self, numbers: Lasers) -> str:
        fitted = {name: kit.number(value) for name, value in numbers.fit.params.items()}
        alikeness = f", δ = {fitted['frailty']}" if "frailty" in fitted else ""
        return (
            f"Fitted with β = 1: α = {fitted['alpha']} per hour{alikeness}, and the scale, one "
            f"unit of wear, is {fitted['scale']}%. Source: {datasets.load('lasers').source}."
        )

    def is_random(self, numbers: Lasers) -> bool:
        return True
