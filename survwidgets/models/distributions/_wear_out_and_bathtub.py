"""Hazards that end by rising: wear-out from an onset, and the bathtub."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_not_negative, check_positive
from ..._core.truncated_power import check_power, truncated_power_integral
from ._law import LifetimeLaw, quadrature


@dataclass(frozen=True)
class WearOut(LifetimeLaw):
    """A hazard of `rate` until `onset`, and of rate + growth·(t − onset)^power after it.

    Parameters
    ----------
    rate : float
        The early hazard λ.
    growth : float
        The coefficient β of wear-out. It and `rate` cannot both be 0.
    onset : float
        The time y at which wear-out begins.
    power : {1, 2}
        1 for the constant-linear hazard, and 2 for the constant-quadratic one.

    See Also
    --------
    survwidgets.estimation.fit_wear_out

    References
    ----------
    Prabowo et al., "Constant-Linear and Constant-Quadratic Piecewise Survival Models".

    Examples
    --------
    >>> WearOut(rate=0.5, growth=0.25, onset=3).hazard([2, 5]).tolist()
    [0.5, 1.0]
    """

    rate: float
    growth: float
    onset: float = 0.0
    power: int = 1

    def __post_init__(self) -> None:
        check_not_negative("early hazard λ (rate)", self.rate)
        check_not_negative("growth β", self.growth)
        check_not_negative("onset y", self.onset)
        check_power(self.power)
        if self.rate == self.growth == 0:
            raise ValueError("With λ (rate) and β (growth) both 0, nothing fails. Raise either.")

    @property
    def lowest_hazard(self) -> float:
        return self.rate

    def mean(self) -> float:
        # Quadrature would stumble over the corner at the onset, so it gets only what follows.
        times, weights = quadrature(WearOut(self.rate, self.growth, 0.0, self.power))
        early = self.rate * self.onset
        return float(self.onset * special.exprel(-early) + np.exp(-early) * (times @ weights))

    def _hazard(self, t: FloatArray) -> FloatArray:
        return floats(self.rate + self.growth * np.maximum(t - self.onset, 0) ** self.power)

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return self.rate * t + self.growth * truncated_power_integral(t, self.onset, self.power)

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        rate, growth = self.rate, self.growth
        if growth == 0:
            return cumulative_hazard / rate
        rest = np.maximum(cumulative_hazard - rate * self.onset, 0)
        if rate == 0:
            return floats(self.onset + ((self.power + 1) * rest / growth) ** (1 / (self.power + 1)))
        if self.power == 1:
            age = 2 * rest / (rate + np.sqrt(rate**2 + 2 * growth * rest))
        else:
            unit = np.sqrt(rate / growth)
            age = 2 * unit * np.sinh(np.arcsinh(1.5 * rest / rate / unit) / 3)
        return np.where(rest > 0, self.onset + age, cumulative_hazard / rate)


@dataclass(frozen=True)
class Bathtub(LifetimeLaw):
    """h(t) = early·exp(−t/settling) + rate + growth·t²: faults, then accidents, then age.

    Parameters
    ----------
    early : float
        The extra hazard at time 0, from faults.
    settling : float
        The time in which that falls by a factor of e.
    rate : float
        The constant hazard of accidents.
    growth : float
        The coefficient of ageing. It and `rate` cannot both be 0.

    Examples
    --------
    >>> Bathtub(early=0.25, settling=1, rate=0.25, growth=0.001).hazard(0)
    0.5
    """

    early: float
    settling: float
    rate: float
    growth: float

    def __post_init__(self) -> None:
        check_not_negative("early hazard", self.early)
        check_positive("settling time", self.settling)
        check_not_negative("rate", self.rate)
        check_not_negative("growth", self.growth)
        if self.rate == self.growth == 0:
            raise ValueError("With rate and growth both 0, some items never fail. Raise either.")

    @property
    def lowest_hazard(self) -> float:
        return self.rate

    def _hazard(self, t: FloatArray) -> FloatArray:
        return self.early * np.exp(-t / self.settling) + self.rate + self.growth * t * t

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        faults = -self.early * self.settling * np.expm1(-t / self.settling)
        return faults + t * (self.rate + self.growth * t * t / 3)
