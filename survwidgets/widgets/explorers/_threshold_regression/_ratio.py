"""The hazard ratio that a risk factor leaves over time, against Cox's single number."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray, floats
from ....data import DataError, Lifetimes
from ... import kit
from ...kit import theme
from .._regression.wording import Ratio
from .._wear.levels import LARGE
from . import _groups

HAZARDS = {
    "net": "failure, warnings ignored",
    "non-terminal": "a warning first",
    "terminal": "a failure first",
}
_ITEMS = 500
# The summary reads the ratio when these proportions have failed; the picture ends at the last.
_SHARES = 0, 0.01, 0.5, 0.99


@dataclass(frozen=True)
class Curve:
    """One group's hazard, and a sample of its times to that event."""

    hazard: FloatArray
    time: FloatArray
    event: np.ndarray


@dataclass(frozen=True)
class Ratios:
    effect: str
    times: FloatArray
    hazards: list[FloatArray]
    ratio: FloatArray
    read_at: FloatArray
    cox: float


@lru_cache(maxsize=2)
def _times(plain: models.ThresholdModel) -> tuple[FloatArray, FloatArray]:
    read_at = floats(_groups.lifetime(plain).ppf(_SHARES))
    return np.union1d(1.3 * read_at[-1] * np.linspace(0, 1, 61) ** 1.5, read_at), read_at


@lru_cache(maxsize=4)
def _curve(model: models.ThresholdModel, plain: models.ThresholdModel, hazard: str) -> Curve:
    times, _ = _times(plain)
    if hazard == "net":
        law = _groups.lifetime(model)
        rate, incidences = law.hazard(times), [law.cdf(times)]
    else:
        wanted, other = sorted(model.events, key=lambda event: event != hazard)
        rate = model.hazard(wanted, times)
        incidences = [model.incidence(event, times) for event in (wanted, other)]
    # Evenly spaced quantiles make a sample with no luck in it, so Cox's line holds still.
    shares = (np.arange(_ITEMS) + 0.5) / _ITEMS
    exits = [np.interp(shares[shares < by[-1]], by, times) for by in map(floats, incidences)]
    time = np.concatenate([*exits, np.full(max(_ITEMS - sum(map(len, exits)), 0), times[-1])])
    return Curve(floats(rate), time, np.arange(len(time)) < len(exits[0]))


def _cox(plain: Curve, other: Curve) -> float:
    data = Lifetimes(
        np.append(plain.time, other.time),
        np.append(plain.event, other.event),
        covariates={_groups.FACTOR: np.repeat([0.0, 1.0], [len(plain.time), len(other.time)])},
    )
    try:
        return Ratio.of(est.fit_cox(data, [_groups.FACTOR]), _groups.FACTOR).estimate
    except DataError:
        return np.nan


class RatioView(kit.View[Ratios]):
    name = "hazard ratio"
    question = "Does the factor multiply the hazard by one number, as Cox's model says?"
    controls = ("on", "strength", "c", "hazard")

    def build(self) -> list[list[kit.Plot]]:
        self.time = kit.Axis("time t", ticks=5)
        self.left = kit.Plot(self.time, kit.Axis("hazard h(t)"), 370)
        self.hazards = [
            self.left.line(*pair) for pair in zip(theme.GROUPS, _groups.GROUPS, strict=False)
        ]
        ratio = kit.Axis("hazard ratio, log scale", 0.8, 8.5, log=True)
        self.right = right = kit.Plot(self.time, ratio, 370, width=1.7)
        self.no_effect = right.level(theme.REFERENCE)
        self.cox = right.level(theme.MODEL, "Cox's fit").without_legend()
        self.ratio = right.line(theme.Look("ink", width=3), "true ratio")
        self.no_effect_name = right.labels(theme.REFERENCE, "start", (8, -11))
        self.cox_name = right.labels(theme.MODEL, "end", (-6, 0), LARGE)
        return [[self.left, right]]

    def compute(self, settings: kit.Settings) -> Ratios:
        both = _groups.two_models(settings)
        plain, other = (_curve(model, both[0], settings.hazard) for model in both)
        times, read_at = _times(both[0])
        ratio = other.hazard / np.where(plain.hazard > 1e-250, plain.hazard, np.nan)
        effect = _groups.effect_in_words(settings.on, settings.strength)
        hazards = [plain.hazard, other.hazard]
        return Ratios(effect, times, hazards, ratio, read_at, _cox(plain, other))

    def draw(self, numbers: Ratios) -> None:
        times, cox = numbers.times, numbers.cox
        self.time.set_limits(0, kit.tidy(numbers.read_at[-1] * 1.1, 2))
        self.left.y.fit(0, *(hazard[times <= self.time.limits[1]] for hazard in numbers.hazards))
        for line, hazard in zip(self.hazards, numbers.hazards, strict=True):
            line.set(times, hazard)
        self._fit_ratio_axis(numbers.ratio[times >= numbers.read_at[1]])
        self.no_effect.at(1)
        self.no_effect_name.set(0, 1, ["no effect"])
        self.ratio.set(times, numbers.ratio)
        if cox > 0:
            self.cox.at(cox)
            # The name goes on the side that the curve leaves free.
            gap = np.divide(*self.right.y.limits[::-1]) ** 0.035
            height = cox / gap if numbers.ratio[-1] > cox else cox * gap
            self.cox_name.set(self.time.limits[1], height, [f"Cox's fit: {kit.number(cox)}"])

    def _fit_ratio_axis(self, ratios: FloatArray) -> None:
        """It holds still, but for a few large steps to follow a ratio that would leave it."""
        least, most = np.fmin.reduce(ratios), np.fmax.reduce(ratios)
        low = next((end for end in (0.8, 0.2) if end < least), 1 / 80)
        high = next((end for end in (8.5, 40) if most < end), 300)
        powers = range(-6, 9, 1 if high / low < 300 else 2)
        ticks = {2.0**k: f"1/{2**-k}" if k < 0 else f"{2**k}" for k in powers if low < 2**k < high}
        self.right.y.set_limits(low, high)
        self.right.y.name_ticks(list(ticks), list(ticks.values()))

    def describe(self, numbers: Ratios) -> str:
        ratios = numbers.ratio[np.searchsorted(numbers.times, numbers.read_at)]
        start, early, middle, late = (kit.number(r) if r >= 0 else "no known value" for r in ratios)
        cox = "no finite estimate" if np.isnan(numbers.cox) else kit.number(numbers.cox)
        return (
            f"{numbers.effect} The hazard ratio starts at {start}, and is {early} early, {middle} "
            f"midway and {late} late. For all times alike, Cox's model gives {cox}."
        )

    def caption(self, numbers: Ratios) -> str:
        return (
            "Early, midway and late are when 1%, half and 99% would fail without the factor. "
            f"Curves are exact. Cox's model is fitted to {_ITEMS} evenly spaced quantiles of each."
        )
