"""The masses that maximise the likelihood of interval-censored data."""

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import linalg as iterative

from ..._core.arrays import FloatArray, IntArray, floats
from ._turnbull_intervals import Cover

TOLERANCE = 1e-9
_MOST_STEPS = 200
# The operations allowed for one banded Cholesky factor.
_BAND_BUDGET = 2e7


def maximise(cover: Cover) -> tuple[FloatArray, bool]:
    """The best masses, and whether the gradient confirms them: it is nowhere above 1."""
    mass = _sparse_start(cover)
    for _ in range(_MOST_STEPS):
        # Newton can at most double a row's chance. This step puts a tiny one right at once.
        mass = mass * cover.gradient(mass)
        gradient = cover.gradient(mass)
        if gradient.max() - 1 < TOLERANCE / 100:
            break
        trial = np.sort(np.append(np.flatnonzero(mass), _peaks(gradient, mass)))
        mass[trial] = _newton_step(cover.restricted(trial).merged(), mass[trial])
    # A mass on its way to 0 would leave the curve undetermined for no reason.
    tidy = np.where(mass > 10 * TOLERANCE * cover.weight.min(), mass, 0.0)
    for candidate in (tidy / tidy.sum(), mass):
        if cover.gradient(candidate).max() - 1 < TOLERANCE:
            return candidate, True
    return mass, False


def _sparse_start(cover: Cover) -> FloatArray:
    """Equal masses on the fewest intervals that give every row some chance."""
    soonest = np.full(cover.size + 1, cover.size + 1)
    np.minimum.at(soonest, cover.first, cover.stop)
    following = np.minimum.accumulate(soonest[::-1])[::-1].tolist()
    mass, stop = np.zeros(cover.size), 0
    while (stop := following[stop]) <= cover.size:
        mass[stop - 1] = 1
    return np.asarray(mass / mass.sum())


def _peaks(gradient: FloatArray, mass: FloatArray) -> IntArray:
    """In each run of empty intervals, the one that most wants mass, if any does."""
    wanting = np.flatnonzero((mass == 0) & (gradient > 1))
    wanting = wanting[np.argsort(-gradient[wanting], kind="stable")]
    return wanting[np.unique(np.cumsum(mass > 0)[wanting], return_index=True)[1]]


def _newton_step(cover: Cover, mass: FloatArray) -> FloatArray:
    """Better masses, on the way to the top of the likelihood's quadratic approximation."""
    chance = cover.chances(mass)
    for at_once in (True, False):
        change = _feasible_change(cover, mass, chance, at_once=at_once)
        relative = cover.chances(change) / chance
        if (slope := cover.weight @ relative - change.sum()) > cover.weight @ relative**2 / 4:
            break
    for length in 0.5 ** np.arange(30):
        if length * relative.min() > -0.99:
            gain = cover.weight @ np.log1p(length * relative) - length * change.sum()
            if gain >= length * slope / 10:
                return np.asarray(np.maximum(mass + length * change, 0))
    return mass


def _feasible_change(
    cover: Cover, mass: FloatArray, chance: FloatArray, *, at_once: bool
) -> FloatArray:
    """Newton's change, after emptying the intervals that it would make negative.

    Emptying them all at once is quick. Emptying each as it is reached is sure to go uphill.
    """
    kept, change = np.arange(cover.size), np.zeros(cover.size)
    curvature = cover.weight / chance**2
    while True:
        # Emptied mass goes to the next interval kept, and Newton's equations share it out.
        goal = -mass
        heir = np.minimum(np.searchsorted(kept, np.arange(cover.size)), len(kept) - 1)
        goal[kept] += np.bincount(heir, mass)
        pull = curvature * (chance - cover.chances(goal))
        goal[kept] += _solve(cover.restricted(kept), curvature, pull)
        if not (negative := mass[kept] + goal[kept] < 0).any():
            return goal
        if not at_once:
            falling = kept[negative]
            room = np.maximum(mass + change, 0)[falling]
            reach = room / (room - (mass + goal)[falling])
            change += reach.min() * (goal - change)
            negative[negative] = reach == reach.min()
        kept = kept[~negative]


def _solve(cover: Cover, curvature: FloatArray, pull: FloatArray) -> FloatArray:
    """Newton's equations, for changes of mass that add up to 0.

    The unknowns are the changes of the distribution function between intervals. A row touches
    only two of them, so the matrix is sparse. Its band is factorised, and conjugate gradients
    make up for what lies outside.
    """
    size, some = cover.size, cover.first < cover.stop
    if size == 1:
        return np.zeros(1)
    first, stop, curvature, pull = cover.first[some], cover.stop[some], curvature[some], pull[some]
    right = floats(np.bincount(stop, pull, size + 1) - np.bincount(first, pull, size + 1))[1:-1]
    diagonal = np.bincount(stop, curvature, size + 1) + np.bincount(first, curvature, size + 1)
    inner = (first > 0) & (stop < size)
    column, span, link = first[inner] - 1, (stop - first)[inner], -curvature[inner]
    width = min(int(span.max(initial=0)), max(4, int(np.sqrt(_BAND_BUDGET / size))))
    near, band = span <= width, np.zeros((width + 1, size - 1))
    np.add.at(band, (span[near], column[near]), link[near])
    # The excess keeps the matrix positive definite whatever the rounding.
    band[0] = diagonal[1:-1] * (1 + 1e-14)
    factor = linalg.cholesky_banded(band, lower=True, check_finite=False)

    def by_band(values: FloatArray) -> FloatArray:
        return np.asarray(linalg.cho_solve_banded((factor, True), values, check_finite=False))

    if near.all():
        solution = by_band(right)
    else:
        shape = size - 1, size - 1
        below = sparse.csr_array((link, (column + span, column)), shape=shape)
        matrix = below + below.T + sparse.diags_array(band[0])
        guide = iterative.LinearOperator(shape, by_band, dtype=float)
        solution, _ = iterative.cg(matrix, right, rtol=1e-7, maxiter=500, M=guide)
    return floats(np.append(solution, 0.0) - np.append(0.0, solution))
