"""Climbs a partial likelihood by Newton's method, and notices when it has no top."""

from typing import NamedTuple

import numpy as np

from ..._core.arrays import BoolArray, FloatArray
from ._risk_sets import Evaluation

_MOST_STEPS, _MOST_HALVINGS = 80, 30
# Gains in log-likelihood, for each failure.
_LEVEL, _EXACT = 1e-11, 1e-18
# A step may widen the range of the scores η by this much more than it is already.
_LONGEST_STEP = 20.0


class Top(NamedTuple):
    """Where the climb ended."""

    at: Evaluation
    information: FloatArray
    converged: bool
    # The coefficients that were still running off when the likelihood had stopped rising.
    unbounded: BoolArray


def climb(at: Evaluation, derivatives: tuple[FloatArray, FloatArray] | None = None) -> Top:
    """Take Newton's steps from `at`, halving any that leads downhill.

    Near a maximum the steps shrink with the gain. If the likelihood only levels off, each step
    keeps moving some rows' η by about 1.
    """
    from scipy.linalg import lapack

    sets, u, failures = at.sets, at.u, at.sets.failed.sum()
    score, information = derivatives or at.derivatives()
    step, was_level = np.zeros(len(u)), False
    for _ in range(_MOST_STEPS):
        if len(u):
            # LAPACK's own routine, since the wrappers take longer than a small fit's arithmetic.
            _, solution, not_positive = lapack.dposv(information, score)
            if not_positive:
                break
            step[:] = solution
        shifts = step @ u
        gain, moved = score @ step / failures, shifts.max() - shifts.min()
        if gain < _LEVEL and moved > 0.1:
            break
        if gain < _EXACT or (gain < _LEVEL and was_level):
            return Top(at, information, True, np.zeros(len(u), dtype=bool))
        was_level = gain < _LEVEL
        length = (
            1.0 if moved < _LONGEST_STEP else min(1, (_LONGEST_STEP + np.ptp(at.score)) / moved)
        )
        floor = at.log_likelihood - (abs(at.log_likelihood) + failures) * 1e-9 * (gain < 1e-7)
        for _ in range(_MOST_HALVINGS):
            if (trial := Evaluation(sets, u, at.z + length * step)).log_likelihood > floor:
                break
            length /= 2
        else:
            break
        at = trial
        score, information = at.derivatives()
    reach = np.abs(step) * np.ptp(u, axis=1)
    return Top(at, information, False, reach > 1e-3 * reach.max())
