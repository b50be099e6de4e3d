"""The likelihood problem of the plain threshold model: gamma wear and a random S."""

from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray
from ...models import GammaProcess, ThresholdLaw, ThresholdModel
from ..likelihood._problem import Coordinate, Problem
from ._likelihood import Outcomes

Crossing: TypeAlias = Literal["restart", "jump"]

LEVEL = Coordinate(
    np.log(1e-8),
    np.log(1000),
    "the level c tends to 0, so that the first jump of any size decides",
    "the level c grows without limit, so that the wear is smooth",
)
CLOCK = Coordinate(-25, 25, "hardly any wear builds up", "the wear passes every level at once")
PACE = Coordinate(-5, 5, "β tends to 0", "β grows without limit, as the times hardly vary")
SHARE = Coordinate(-5, 5, "hardly any S is below c", "every S is below c")
SPREAD = Coordinate(-7, 2.5, "the spread of S tends to 0", "the spread of S grows without limit")
# Each start is a c and a coordinate of the spread. Smooth wear and wear in rare jumps can each give
# a local maximum, as can a narrow and a wide S. No start has a high c, where integrals are slow.
_STARTS = (8, 0), (0.3, 0), (1e-4, -4), (8, -4), (0.3, -4), (0.3, 2), (8, 2)
_STEP = 1e-6


class ThresholdProblem(Problem):
    """The coordinates straighten the ridge along which α, β and c trade off.

    With t₀ the median time, r = √(1 + c) and m the typical shape at which the wear passes c, they
    are ln c, r·ln(v(t₀)/m), ln(β·r), Φ⁻¹(q) and, if the law has one, ln(r × the relative spread
    of S).
    """

    ridge = (
        "The likelihood has a long ridge along which α, β and c trade off. Standard errors "
        "hold only near the maximum, so prefer profile or bootstrap intervals."
    )

    def __init__(self, outcomes: Outcomes, law: type[ThresholdLaw], crossing: Crossing) -> None:
        self._outcomes, self._law, self._crossing = outcomes, law, crossing
        self._unit = float(np.median(outcomes.first[outcomes.first > 0]))
        self._scaled = outcomes.in_units_of(self._unit)
        self.title = f"Threshold model: {law.name} law of S, {crossing} crossing"
        self.weights, self.unbounded = outcomes.weight, law.unbounded
        self.coordinates = [LEVEL, CLOCK, PACE, SHARE, *[SPREAD] * law.has_spread]
        early = self.weights @ outcomes.early / (self.weights @ (outcomes.early | outcomes.ended))
        share = float(special.ndtri(np.clip(early, 0.01, 0.99)))
        # At the first start, the mean wear reaches c at the median time.
        c = _STARTS[0][0]
        clock = float(np.sqrt(1 + c) * np.log(c / passing_shape(c)))
        places = [
            (float(np.log(level)), clock, self._scaled.pace, share, spread)[: len(self.coordinates)]
            for level, spread in _STARTS
        ]
        # For first events alone, a second maximum most often has a narrow S. Fewer starts do if
        # the times from Z to X show the spread, or under "jump", where a narrow S would hide Z.
        first = 2 if crossing == "jump" else 3 if outcomes.followed else 4
        distinct = list(dict.fromkeys(places))
        self.starts, self.further_starts = distinct[:first], distinct[first:]

    def terms(self, z: FloatArray) -> FloatArray:
        return self._scaled.likelihood.terms(self._in_median_times(z))

    def terms_and_scores(self, z: FloatArray) -> tuple[FloatArray, FloatArray] | None:
        if self._crossing == "jump":
            return None
        nearby = [self._in_median_times(place) for place in z + _STEP * np.eye(len(z))]
        model = self._in_median_times(z)
        terms, changes = self._scaled.likelihood.terms_and_changes(model, nearby)
        return terms, changes / _STEP

    def log_likelihood(self, z: FloatArray) -> float:
        return self._outcomes.log_likelihood(self.model(z))

    def model(self, z: FloatArray) -> ThresholdModel:
        model = self._in_median_times(z)
        alpha, beta = model.process.alpha, model.process.beta
        return replace(model, process=GammaProcess(alpha / self._unit**beta, beta))

    def params(self, z: FloatArray) -> dict[str, float]:
        return self.model(z).params

    def can_fit(self, weights: FloatArray) -> bool:
        return bool(weights @ self._outcomes.early and weights @ self._outcomes.ended)

    def coordinates_of(self, model: ThresholdModel) -> FloatArray:
        """The inverse of `model`."""
        r, (share, spread) = (1 + model.level) ** 0.5, model.law.share_and_spread(model.level)
        pace = float(np.log(model.process.beta * r))
        clock = self.clock(model.level, model.process.alpha, pace)
        place = np.log(model.level), clock, pace, special.ndtri(share), np.log(r * spread)
        return np.array(place[: len(self.coordinates)])

    def clock(self, level: float, alpha: float, pace: float) -> float:
        """The second coordinate that gives this α, where the third is `pace`."""
        r = (1 + level) ** 0.5
        return float(r * np.log(alpha / passing_shape(level))) + self.clock_per_pace(pace)

    def clock_per_pace(self, pace: float) -> float:
        """The derivative of `clock` in `pace`."""
        return float(np.exp(pace) * np.log(self._unit))

    def _in_median_times(self, z: FloatArray) -> ThresholdModel:
        level = float(np.exp(z[0]))
        r = (1 + level) ** 0.5
        alpha = passing_shape(level) * float(np.exp(z[1] / r))
        process = GammaProcess(alpha, float(np.exp(z[2])) / r)
        law = self._law.matching(level, float(special.ndtr(z[3])), float(np.exp(z[-1])) / r)
        return ThresholdModel(process, level, law, self._crossing)


def passing_shape(level: float) -> float:
    """About the mean shape at first passage: c + ½ if c is high, and 1/ln(1/c) if it is low."""
    return 1 / float(np.log1p(1 / level))
