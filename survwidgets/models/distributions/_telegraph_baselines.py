"""Hazards with a floor, for noise to perturb: cases (a), (b) and (c) of the telegraph paper.

Di Crescenzo and Martinucci (2006), Scientiae Mathematicae Japonicae 64(2), 381–394.
"""

from dataclasses import dataclass

import numpy as np

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_positive
from ._law import LifetimeLaw


@dataclass(frozen=True)
class _Floored(LifetimeLaw):
    floor: float

    def __post_init__(self) -> None:
        check_positive("hazard floor r₀", self.floor)

    @property
    def lowest_hazard(self) -> float:
        return self.floor


@dataclass(frozen=True)
class DippingHazard(_Floored):
    """r(t) = floor + steepness·t·(t − 1)²: a hump, a dip at t = 1, then a steep rise.

    The defaults are case (a).

    Parameters
    ----------
    floor : float
        The lowest value of the hazard, r₀.
    steepness : float
        The size of the hump and of the rise.

    References
    ----------
    Di Crescenzo and Martinucci (2006), Scientiae Mathematicae Japonicae 64(2), 381–394.
    """

    floor: float = 1.001
    steepness: float = 15.0

    def __post_init__(self) -> None:
        super().__post_init__()
        check_positive("steepness", self.steepness)

    def _hazard(self, t: FloatArray) -> FloatArray:
        return self.floor + self.steepness * t * (t - 1) ** 2

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return self.floor * t + self.steepness * t**2 * (t * (t / 4 - 2 / 3) + 1 / 2)


@dataclass(frozen=True)
class GrowingHazard(_Floored):
    """r(t) = floor + eᵗ − 1. The default is case (b).

    Parameters
    ----------
    floor : float
        The lowest value of the hazard, r₀.

    References
    ----------
    Di Crescenzo and Martinucci (2006), Scientiae Mathematicae Japonicae 64(2), 381–394.
    """

    floor: float = 2.0

    def _hazard(self, t: FloatArray) -> FloatArray:
        return self.floor + np.expm1(t)

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return (self.floor - 1) * t + np.expm1(t)


@dataclass(frozen=True)
class FadingHazard(_Floored):
    """r(t) = floor + 3·(1 − e⁻ᵗ)/(eᵗ + e⁻ᵗ): a hump that fades. The default is case (c).

    Parameters
    ----------
    floor : float
        The lowest value of the hazard, r₀.

    References
    ----------
    Di Crescenzo and Martinucci (2006), Scientiae Mathematicae Japonicae 64(2), 381–394.
    """

    floor: float = 1.0

    def _hazard(self, t: FloatArray) -> FloatArray:
        return self.floor - 1.5 * np.expm1(-t) / np.cosh(t)

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        hump = np.arctan(np.tanh(t / 2)) + np.log1p(np.expm1(-2 * t) / 2) / 2
        return floats(self.floor * t + 3 * hump)
