"""Maximises a log-likelihood within bounds, by the BFGS method."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, floats
from ._problem import Problem

_GRADIENT_STEP, _CLOSE = 1e-6, 0.4
# A gain in log-likelihood smaller than this has no statistical meaning.
NEGLIGIBLE = 1e-3
# This stands in for the log-likelihood of a unit that is impossible or cannot be computed.
LOWEST_TERM = -1e9


class Optimum(NamedTuple):
    """Where a search ended."""

    z: FloatArray
    log_likelihood: float
    # Half the squared Newton decrement, gᵀI⁻¹g/2. It is small once the search has converged.
    predicted_gain: float


class Objective:
    """The log-likelihood of a problem under given weights, made finite everywhere."""

    def __init__(self, problem: Problem, weights: FloatArray) -> None:
        self.problem, self.weights = problem, weights
        self.lower, self.upper = floats([(c.lower, c.upper) for c in problem.coordinates]).T

    def terms(self, z: FloatArray) -> FloatArray:
        # A trial step may overflow the model. The line search then has to shorten it, not fail.
        try:
            with np.errstate(all="ignore"):
                terms = self.problem.terms(z)
        except (ValueError, ArithmeticError):
            return np.full(len(self.weights), LOWEST_TERM)
        return np.where(np.isfinite(terms), np.maximum(terms, LOWEST_TERM), LOWEST_TERM)

    def log_likelihood(self, z: FloatArray) -> float:
        return float(self.weights @ self.terms(z))

    def terms_and_scores(self, z: FloatArray) -> tuple[FloatArray, Callable[[], FloatArray]]:
        """The terms, and a function that gives their gradients, with a row for each coordinate.

        The gradients are deferred because a rejected trial step does not need them.
        """
        with suppress(ValueError, ArithmeticError), np.errstate(all="ignore"):
            found = self.problem.terms_and_scores(z)
            if found and found[0].min() > LOWEST_TERM and np.isfinite(found[0] + found[1]).all():
                return found[0], lambda: found[1]
        terms, steps = self.terms(z), _GRADIENT_STEP * np.eye(len(z))
        return terms, lambda: floats([(self.terms(z + s) - terms) / _GRADIENT_STEP for s in steps])

    def at_bounds(self, z: FloatArray) -> BoolArray:
        return np.asarray((z <= self.lower) | (z >= self.upper))


def maximise(
    objective: Objective,
    start: Sequence[float] | FloatArray,
    tolerance: float,
    iterations: int = 150,
    known: Sequence[Optimum] = (),
) -> Optimum:
    """Take BFGS steps within the bounds, until the predicted gain is below `tolerance`.

    The first estimate of the information is the outer product of the scores. It costs nothing
    extra, and lets the very first steps follow a ridge. SciPy's L-BFGS-B cannot be given it.

    A search that comes close to a `known` optimum, from below, ends there.
    """
    z, weights = np.clip(floats(start), objective.lower, objective.upper), objective.weights
    (terms, find_scores), information, previous = objective.terms_and_scores(z), None, None
    for _ in range(iterations):
        scores, log_likelihood = find_scores(), float(weights @ terms)
        for other in known:
            if log_likelihood <= other.log_likelihood and np.abs(z - other.z).max() < _CLOSE:
                return other
        gradient = scores @ weights
        if information is None or previous is None:
            information = (scores * weights) @ scores.T + 1e-3 * np.eye(len(z))
        else:
            information = _bfgs_update(information, z - previous[0], previous[1] - gradient)
        step = _newton_step(objective, z, gradient, information)
        predicted_gain, restarted = float(gradient @ step) / 2, previous is None
        if predicted_gain < tolerance:
            break
        previous, length = (z, gradient), min(1.0, 1.5 / np.abs(step).max())
        # Backtrack until Armijo's condition holds. If it never does, restart from the scores.
        for _ in range(12):
            trial = np.clip(z + length * step, objective.lower, objective.upper)
            trial_terms, trial_scores = objective.terms_and_scores(trial)
            if weights @ trial_terms > log_likelihood + 1e-4 * length * predicted_gain:
                z, terms, find_scores = trial, trial_terms, trial_scores
                break
            length /= 3
        else:
            if restarted:
                break
            previous = None
    return Optimum(z, float(weights @ terms), predicted_gain)


def move_to_bounds(objective: Objective, optimum: Optimum) -> Optimum:
    """Put each coordinate on a bound if the log-likelihood there is no lower.

    Where the supremum is a limit of the model, the gradient vanishes before a search reaches it.
    """
    for i in range(len(optimum.z)):
        for bound in objective.lower[i], objective.upper[i]:
            # The model can be slow to compute at a bound, so a short step towards it comes first.
            for place in optimum.z[i] + np.clip(bound - optimum.z[i], -0.5, 0.5), bound:
                trial = np.where(np.arange(len(optimum.z)) == i, place, optimum.z)
                log_likelihood = objective.log_likelihood(trial)
                if log_likelihood < optimum.log_likelihood - NEGLIGIBLE / 10:
                    break
            else:
                optimum = Optimum(trial, log_likelihood, optimum.predicted_gain)
                break
    return optimum


def _newton_step(
    objective: Objective, z: FloatArray, gradient: FloatArray, information: FloatArray
) -> FloatArray:
    """Newton's step in the coordinates whose bounds are not active."""
    at_lower, at_upper = z <= objective.lower, z >= objective.upper
    direction, free = gradient, np.ones(len(z), dtype=bool)
    while True:
        free &= ~((at_lower & (direction < 0)) | (at_upper & (direction > 0)))
        step = np.zeros(len(z))
        step[free] = np.linalg.lstsq(information[np.ix_(free, free)], gradient[free])[0]
        if np.array_equal(step, direction):
            return step
        direction = step


def _bfgs_update(information: FloatArray, step: FloatArray, change: FloatArray) -> FloatArray:
    """The information after a `step` over which the gradient fell by `change`.

    Powell's damping keeps it positive definite.
    """
    expected = information @ step
    expected_curvature, observed_curvature = step @ expected, step @ change
    if expected_curvature <= 0:
        return information
    if observed_curvature < 0.2 * expected_curvature:
        share = 0.8 * expected_curvature / (expected_curvature - observed_curvature)
        change = share * change + (1 - share) * expected
    return floats(
        information
        - np.outer(expected, expected) / expected_curvature
        + np.outer(change, change) / (step @ change)
    )
