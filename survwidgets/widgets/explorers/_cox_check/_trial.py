"""A simulated trial whose true hazard ratio drifts."""

from dataclasses import dataclass
from functools import lru_cache

from numpy.typing import ArrayLike

from .... import estimation as est
from .... import models
from ...._core.arrays import Values
from ....data import Lifetimes
from .._regression.arms import curves_of

_RATE, _SETTLED = 0.4, 4.0
CAPTION = f"Simulated. The controls die at the rate {_RATE} a year."


@dataclass(frozen=True)
class Trial:
    data: Lifetimes
    curves: list[est.KaplanMeier]
    fit: est.Cox
    treated: models.LifetimeLaw

    def true_ratio(self, t: ArrayLike) -> Values:
        return self.treated.hazard(t) / _RATE


@lru_cache(maxsize=2)
def drifting_trial(early: float, late: float, n: int, follow_up: float, seed: int) -> Trial:
    if min(early, late) <= 0:
        raise ValueError("Both true hazard ratios must be positive.")
    treated = models.PiecewiseLinearHazard([0, _SETTLED], [_RATE * early, _RATE * late])
    data = models.two_arm_trial(models.Exponential(_RATE), treated, n, follow_up, seed)
    return Trial(data, curves_of(data), est.fit_cox(data), treated)
