"""Two distributions, one a stretch of the other: their survival, and the ratio of their hazards."""

from dataclasses import dataclass

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._lifetimes import paper as papers

_STRESSED, _GENTLE = theme.GROUPS[:2]
_FAILED = np.array([0.1, 0.5, 0.9])
_END = 8.0


@dataclass(frozen=True)
class Pair:
    law: str
    ratio: float
    stressed: models.LifetimeLaw
    gentle: models.LifetimeLaw

    def hazard_ratio(self, t: FloatArray) -> FloatArray:
        return np.asarray(self.gentle.hazard(t) / self.stressed.hazard(t))


class _PairView(kit.View[Pair]):
    controls = ("law", "time_ratio", "sigma")

    def compute(self, settings: kit.Settings) -> Pair:
        law, ratio, sigma = settings.law, settings.time_ratio, settings.sigma
        if min(ratio, sigma) <= 0:
            raise ValueError("The time ratio and the scale σ must both be positive.")

        def stretched(factor: float) -> models.LifetimeLaw:
            if law == "lognormal":
                return models.Lognormal(np.log(factor), sigma)
            return (models.Weibull if law == "weibull" else models.LogLogistic)(1 / sigma, factor)

        return Pair(law, ratio, stretched(1.0), stretched(ratio))

    def caption(self, numbers: Pair) -> str:
        return "Two exact distributions, in no particular unit of time."


class StretchView(_PairView):
    name = "stretch"
    question = "What does it mean to stretch time?"

    def build(self) -> list[list[kit.Plot]]:
        survival = kit.Axis("survival S(t)")
        plots = [
            kit.Plot(kit.Axis("time t", 0, _END), survival, 350, width=1.15),
            kit.Plot(
                kit.Axis("time t, log scale", 0.1, 10, log=True),
                survival,
                350,
                left=14,
                y_labels=False,
            ),
        ]
        self.gaps = [plot.line(theme.Look("ink", width=1.5)) for plot in plots]
        self.stressed = [plot.line(_STRESSED, "high stress") for plot in plots]
        self.gentle = [plot.line(_GENTLE, "eased stress") for plot in plots]
        self.ends = [plot.points(theme.Look("ink"), size=24) for plot in plots]
        self.factors = [plot.labels(theme.Look("ink"), "start", (9, 5), 13) for plot in plots]
        self.plots = plots
        return [plots]

    def draw(self, numbers: Pair) -> None:
        short, long = numbers.stressed.ppf(_FAILED), numbers.gentle.ppf(_FAILED)
        grids = np.linspace(0, _END, 321), np.geomspace(0.1, 10, 161)
        for at, times in enumerate(grids):
            self.stressed[at].set(times, numbers.stressed.sf(times))
            self.gentle[at].set(times, numbers.gentle.sf(times))
            self.gaps[at].segments(short, long, 1 - _FAILED, 1 - _FAILED)
            self.ends[at].set([*short, *long], np.tile(1 - _FAILED, 2))
            right = np.maximum(short, long)
            fits = (times[0] < right) & (right < 0.85 * times[-1])
            names = [f"× {kit.number(numbers.ratio)}"] * fits.sum()
            self.factors[at].set(right[fits], 1 - _FAILED[fits], names)

    def describe(self, numbers: Pair) -> str:
        short, long = (
            [kit.number(time) for time in law.ppf(_FAILED)]
            for law in (numbers.stressed, numbers.gentle)
        )
        return (
            f"Easing the stress multiplies every lifetime by {kit.number(numbers.ratio)}. The B10 "
            f"life goes from {short[0]} to {long[0]}, the median from {short[1]} to {long[1]}, and "
            f"B90 from {short[2]} to {long[2]}."
        )


class HazardRatioView(_PairView):
    name = "hazard ratio"
    question = "Is a stretch of time a constant hazard ratio?"

    def build(self) -> list[list[kit.Plot]]:
        self.hazards = kit.Plot(kit.Axis("time t", 0, _END), kit.Axis("hazard h(t)", 0, 3), 350)
        self.ratios = kit.Plot(
            kit.Axis("time t", 0, _END), kit.Axis("hazard ratio, eased / high"), 350, width=1.3
        )
        self.stressed = self.hazards.line(_STRESSED, "high stress")
        self.gentle = self.hazards.line(_GENTLE, "eased stress")
        self.equal = self.ratios.level(theme.REFERENCE)
        self.ratio = self.ratios.line(theme.Look("ink", width=3.5), "hazard ratio")
        return [[self.hazards, self.ratios]]

    def draw(self, numbers: Pair) -> None:
        times = _END * np.linspace(0.04, 1, 200) ** 2
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = numbers.hazard_ratio(times)
        self.ratios.y.fit(0, 1, np.minimum(ratios, 20))
        self.stressed.set(times, np.minimum(numbers.stressed.hazard(times), 1e3))
        self.gentle.set(times, np.minimum(numbers.gentle.hazard(times), 1e3))
        self.equal.at(1)
        self.ratio.set(times, np.minimum(ratios, 1e3))

    def describe(self, numbers: Pair) -> str:
        early, late = map(kit.number, numbers.hazard_ratio(np.array([1.0, _END])))
        text = (
            f"{papers.LAWS[numbers.law].capitalize()} lifetimes are multiplied by "
            f"{kit.number(numbers.ratio)}. The hazard ratio is {early}"
        )
        if numbers.law == "weibull" or numbers.ratio == 1:
            return f"{text} at all times: the hazards are proportional."
        return f"{text} at t = 1 and {late} at t = {_END:g}: the hazards are not proportional."
