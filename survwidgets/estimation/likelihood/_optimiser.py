"""Finds the top of a likelihood, and how curved it is there."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, floats
from ._problem import Problem

_GRADIENT_STEP, _CURVATURE_STEP = 1e-6, 1e-3
# A rise in log-likelihood smaller than this means nothing.
NEGLIGIBLE = 1e-3
_HOPELESS = -1e9
# A summit this far below the best is another peak, yet one that the data do not rule out.
_RIVAL_DROPS = 10 * NEGLIGIBLE, 2.0


class Summit(NamedTuple):
    z: FloatArray
    height: float
    # The rise that one more step promises; a small one means convergence.
    promised: float


class Surface:
    """The log-likelihood of a problem under given weights."""

    def __init__(self, problem: Problem, weights: FloatArray) -> None:
        self.problem, self.weights = problem, weights
        self.low, self.high = floats([c[:2] for c in problem.coordinates]).T

    def terms(self, z: FloatArray) -> FloatArray:
        # A search strays where the model overflows, and must only be turned back.
        try:
            with np.errstate(all="ignore"):
                terms = self.problem.terms(z)
        except (ValueError, OverflowError):
            return np.full(len(self.weights), _HOPELESS)
        return np.where(np.isfinite(terms), np.maximum(terms, _HOPELESS), _HOPELESS)

    def height(self, z: FloatArray) -> float:
        return float(self.weights @ self.terms(z))

    def survey(self, z: FloatArray) -> tuple[FloatArray, Callable[[], FloatArray]]:
        """The terms, and a function for each unit's gradient, one row for each coordinate."""
        with suppress(ValueError, OverflowError), np.errstate(all="ignore"):
            found = self.problem.terms_and_scores(z)
            if found and found[0].min() > _HOPELESS and np.isfinite(found[0] + found[1]).all():
                return found[0], lambda: found[1]
        terms, steps = self.terms(z), _GRADIENT_STEP * np.eye(len(z))
        return terms, lambda: floats([(self.terms(z + s) - terms) / _GRADIENT_STEP for s in steps])

    def ends_reached(self, z: FloatArray) -> BoolArray:
        return np.asarray((z <= self.low) | (z >= self.high))


def climb(
    surface: Surface, start: Sequence[float] | FloatArray, tolerance: float, iterations: int = 150
) -> Summit:
    """BFGS within the bounds, begun from the outer product of the scores.

    That product estimates the information at no extra cost, so the very first steps follow a
    ridge. SciPy's L-BFGS-B cannot be given it.
    """
    z, weights = np.clip(floats(start), surface.low, surface.high), surface.weights
    (terms, find_scores), curvature, previous = surface.survey(z), None, None
    for _ in range(iterations):
        scores, height = find_scores(), float(weights @ terms)
        gradient = scores @ weights
        if curvature is None or previous is None:
            curvature = (scores * weights) @ scores.T + 1e-3 * np.eye(len(z))
        else:
            curvature = _updated(curvature, z - previous[0], previous[1] - gradient)
        step = _step(surface, z, gradient, curvature)
        promised, fresh = float(gradient @ step) / 2, previous is None
        if promised < tolerance:
            break
        previous, length = (z, gradient), min(1.0, 1.5 / np.abs(step).max())
        for _ in range(12):
            trial = np.clip(z + length * step, surface.low, surface.high)
            trial_terms, trial_scores = surface.survey(trial)
            if weights @ trial_terms > height + 1e-4 * length * promised:
                z, terms, find_scores = trial, trial_terms, trial_scores
                break
            length /= 3
        else:
            if fresh:
                break
            previous = None
    return Summit(z, float(weights @ terms), promised)


def has_rivals(summits: Sequence[Summit]) -> bool:
    """Whether two peaks fit about equally well. Data that allow two often allow a third."""
    best, (least, most) = max(summit.height for summit in summits), _RIVAL_DROPS
    return any(least < best - summit.height < most for summit in summits)


def onto_flat_ends(surface: Surface, summit: Summit) -> Summit:
    """Move to a bound that is as high as the summit: a search only creeps towards one."""
    for i in range(len(summit.z)):
        for end in surface.low[i], surface.high[i]:
            # The far end can be slow to compute, so a short step towards it is tried first.
            for place in summit.z[i] + np.clip(end - summit.z[i], -0.5, 0.5), end:
                trial = np.where(np.arange(len(summit.z)) == i, place, summit.z)
                if (height := surface.height(trial)) < summit.height - NEGLIGIBLE / 10:
                    break
            else:
                summit = Summit(trial, height, summit.promised)
                break
    return summit


def slope_and_curvature(
    function: Callable[[FloatArray], float], z: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The gradient and minus the Hessian, by central differences."""
    steps, centre = _CURVATURE_STEP * np.eye(len(z)), function(z)
    up, down = (floats([function(z + sign * step) for step in steps]) for sign in (1, -1))
    along = up + down - 2 * centre
    second = np.diag(along)
    for i, j in zip(*np.triu_indices(len(z), 1), strict=True):
        both = function(z + steps[i] + steps[j]) + function(z - steps[i] - steps[j]) - 2 * centre
        second[i, j] = second[j, i] = (both - along[i] - along[j]) / 2
    return (up - down) / (2 * _CURVATURE_STEP), -second / _CURVATURE_STEP**2


def jacobian(function: Callable[[FloatArray], FloatArray], z: FloatArray) -> FloatArray:
    """Derivatives by central differences, with a last axis for the coordinates."""
    slopes = [(function(z + step) - function(z - step)) / 2e-5 for step in 1e-5 * np.eye(len(z))]
    return np.stack(slopes, axis=-1)


def _step(
    surface: Surface, z: FloatArray, gradient: FloatArray, curvature: FloatArray
) -> FloatArray:
    """Newton's step in the coordinates that no bound holds back."""
    direction, free = gradient, np.ones(len(z), dtype=bool)
    while True:
        free &= ~(((z <= surface.low) & (direction < 0)) | ((z >= surface.high) & (direction > 0)))
        step = np.zeros(len(z))
        step[free] = np.linalg.lstsq(curvature[np.ix_(free, free)], gradient[free])[0]
        if np.array_equal(step, direction):
            return step
        direction = step


def _updated(curvature: FloatArray, moved: FloatArray, change: FloatArray) -> FloatArray:
    """The BFGS update, with Powell's damping to keep it positive."""
    expected = curvature @ moved
    bend, seen = moved @ expected, moved @ change
    if bend <= 0:
        return curvature
    if seen < 0.2 * bend:
        share = 0.8 * bend / (bend - seen)
        change = share * change + (1 - share) * expected
    return floats(
        curvature
        - np.outer(expected, expected) / bend
        + np.outer(change, change) / (moved @ change)
    )
