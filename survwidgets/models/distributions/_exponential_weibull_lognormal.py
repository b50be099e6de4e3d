"""The exponential, Weibull and lognormal laws."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_finite, check_positive
from ._law import LifetimeLaw


@dataclass(frozen=True)
class Exponential(LifetimeLaw):
    """A constant hazard: S(t) = exp(−rate·t).

    Parameters
    ----------
    rate : float
        The hazard, which is 1 over the mean.

    See Also
    --------
    survwidgets.estimation.fit_exponential

    Examples
    --------
    >>> Exponential(rate=0.5).hazard(3)
    0.5
    """

    rate: float

    def __post_init__(self) -> None:
        check_positive("rate", self.rate)

    @property
    def lowest_hazard(self) -> float:
        return self.rate

    def _hazard(self, t: FloatArray) -> FloatArray:
        return np.full(t.shape, float(self.rate))

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return self.rate * t

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        return cumulative_hazard / self.rate


@dataclass(frozen=True)
class Weibull(LifetimeLaw):
    """The law with S(t) = exp(−(t/scale)^shape).

    Parameters
    ----------
    shape : float
        The hazard falls for a shape below 1, and rises for one above it.
    scale : float
        The time by which a share of 1 − 1/e has failed.

    See Also
    --------
    survwidgets.estimation.fit_weibull

    Examples
    --------
    >>> Weibull(shape=2, scale=10).cumulative_hazard(5)
    0.25
    """

    shape: float
    scale: float = 1.0

    def __post_init__(self) -> None:
        check_positive("shape", self.shape)
        check_positive("scale", self.scale)

    @property
    def lowest_hazard(self) -> float:
        return 1 / self.scale if self.shape == 1 else 0.0

    def _hazard(self, t: FloatArray) -> FloatArray:
        return self.shape / self.scale * (t / self.scale) ** (self.shape - 1)

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return (t / self.scale) ** self.shape

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        return self.scale * cumulative_hazard ** (1 / self.shape)


@dataclass(frozen=True)
class Lognormal(LifetimeLaw):
    """The law under which ln T is normal. Its hazard has one hump.

    Parameters
    ----------
    mu : float
        The mean of ln T.
    sigma : float
        The standard deviation of ln T.

    See Also
    --------
    survwidgets.estimation.fit_law

    Examples
    --------
    >>> Lognormal(mu=0, sigma=1).sf(1)
    0.5
    """

    mu: float
    sigma: float

    def __post_init__(self) -> None:
        check_finite("log-mean mu", self.mu)
        check_positive("spread sigma", self.sigma)

    def mean(self) -> float:
        return float(np.exp(self.mu + self.sigma**2 / 2))

    def _hazard(self, t: FloatArray) -> FloatArray:
        positive = np.where(t > 0, t, 1.0)
        z = (np.log(positive) - self.mu) / self.sigma
        normal_hazard = np.sqrt(2 / np.pi) / special.erfcx(z / np.sqrt(2))
        return np.where(t > 0, normal_hazard / (self.sigma * positive), 0.0)

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return floats(-special.log_ndtr((self.mu - np.log(t)) / self.sigma))

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        return floats(np.exp(self.mu - self.sigma * special.ndtri_exp(-cumulative_hazard)))
