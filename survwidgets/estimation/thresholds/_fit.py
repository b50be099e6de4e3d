"""Fits the threshold models."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray
from ...data import CompetingRisks, DataError, SemiCompetingRisks
from ...models import GammaProcess, ThresholdLaw, ThresholdModel, UniformThreshold
from ..likelihood._fit import Fit
from ..likelihood._maximum_likelihood import maximise_likelihood
from ..likelihood._problem import Coordinate, Problem
from ._likelihood import Outcomes, outcomes_of

Crossing: TypeAlias = Literal["restart", "jump"]

_LEVEL = Coordinate(
    np.log(1e-8),
    np.log(1000),
    "the level c tends to 0, so that the first jump of any size decides",
    "the level c grows without limit, so that the wear is smooth",
)
_CLOCK = Coordinate(-25, 25, "hardly any wear builds up", "the wear passes every level at once")
_PACE = Coordinate(-5, 5, "β tends to 0", "β grows without limit, as the times hardly vary")
_SHARE = Coordinate(-5, 5, "hardly any S is below c", "every S is below c")
_SPREAD = Coordinate(-7, 2.5, "the spread of S tends to 0", "the spread of S grows without limit")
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
        self.coordinates = [_LEVEL, _CLOCK, _PACE, _SHARE, *[_SPREAD] * law.has_spread]
        early = self.weights @ outcomes.early / (self.weights @ (outcomes.early | outcomes.ended))
        share = float(special.ndtri(np.clip(early, 0.01, 0.99)))
        # ln(β·r) is about minus the log of the spread of ln t.
        logs, weights = np.log(np.maximum(self._scaled.first, 1e-6)), self.weights
        variance = np.average((logs - np.average(logs, weights=weights)) ** 2, weights=weights)
        pace = float(-np.log(np.clip(variance, 0.01, 9)) / 2)
        # At the first start, the mean wear reaches c at the median time.
        c = _STARTS[0][0]
        clock = float(np.sqrt(1 + c) * np.log(c / _passing_shape(c)))
        places = [
            (float(np.log(level)), clock, pace, share, spread)[: len(self.coordinates)]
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
        return float(r * np.log(alpha / _passing_shape(level))) + self.clock_per_pace(pace)

    def clock_per_pace(self, pace: float) -> float:
        """The derivative of `clock` in `pace`."""
        return float(np.exp(pace) * np.log(self._unit))

    def _in_median_times(self, z: FloatArray) -> ThresholdModel:
        level = float(np.exp(z[0]))
        r = (1 + level) ** 0.5
        alpha = _passing_shape(level) * float(np.exp(z[1] / r))
        process = GammaProcess(alpha, float(np.exp(z[2])) / r)
        law = self._law.matching(level, float(special.ndtr(z[3])), float(np.exp(z[-1])) / r)
        return ThresholdModel(process, level, law, self._crossing)


def _passing_shape(level: float) -> float:
    """About the mean shape at first passage: c + ½ if c is high, and 1/ln(1/c) if it is low."""
    return 1 / float(np.log1p(1 / level))


def fit_threshold(
    data: CompetingRisks | SemiCompetingRisks,
    law: str = "gamma",
    crossing: Crossing = "restart",
    terminal: Hashable = None,
) -> Fit:
    """Fit a `~survwidgets.models.ThresholdModel` by maximum likelihood.

    No starting values are needed. The likelihood can have several local maxima, so the search runs
    from several starts, and from more if those reach different maxima of similar value.

    Parameters
    ----------
    data : CompetingRisks or SemiCompetingRisks
        They must have events of both kinds. Groups are pooled.
    law : str
        The law of S, as for `survwidgets.models.ThresholdModel.from_params`.
    crossing : {"restart", "jump"}
        Whether the wear starts again from S at the non-terminal event, or jumps past it.
    terminal : hashable, optional
        For competing risks, the cause that is the terminal event.

    Returns
    -------
    Fit
        Read its ``notes``: on real data the maximum often lies on a ridge or a boundary.

    See Also
    --------
    guess_threshold, log_likelihood, level_slice, bootstrap

    References
    ----------
    Sildnes (2015), MSc thesis, NTNU.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> round(fit_threshold(datasets.load("carcinoma"), law="gamma").log_likelihood, 2)
    -380.81
    """
    return maximise_likelihood(threshold_problem(data, law, crossing, terminal))


def guess_threshold(
    data: CompetingRisks | SemiCompetingRisks,
    law: str = "gamma",
    crossing: Crossing = "restart",
    terminal: Hashable = None,
) -> ThresholdModel:
    """A rough model from the centre and spread of the times and the share of each event.

    Parameters
    ----------
    data, law, crossing, terminal
        As for `fit_threshold`.

    Returns
    -------
    ThresholdModel
        The first model from which `fit_threshold` searches.
    """
    problem = threshold_problem(data, law, crossing, terminal)
    return problem.model(np.array(problem.starts[0], dtype=float))


def threshold_problem(
    data: object, law: str, crossing: Crossing, terminal: Hashable
) -> ThresholdProblem:
    kind, outcomes = ThresholdLaw.named(law), outcomes_of(data, terminal, crossing)
    # Building any model refuses an unknown crossing, which the search would not report.
    ThresholdModel(GammaProcess(1, 1), 1, UniformThreshold(2), crossing)
    for name, seen in ("non-terminal", outcomes.early), ("terminal", outcomes.ended):
        if not seen.any():
            raise DataError(
                f"The data have no {name} event, so its level cannot be estimated. Give data with "
                "both kinds of event, or use an estimator for one kind, such as kaplan_meier."
            )
    return ThresholdProblem(outcomes, kind, crossing)
