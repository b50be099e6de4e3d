"""Wear as a Brownian motion with drift, and the time at which it first reaches a level."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, Values, floats
from ..._core.checks import check_finite, check_positive
from ..distributions._law import LifetimeLaw
from ._gamma_process import GammaProcess
from ._incomplete_gamma import ShapeTerms


@dataclass(frozen=True)
class WienerProcess:
    """Wear ν·u + B(u), where B is a standard Brownian motion and u = t^β.

    Unlike gamma wear, it is continuous and can fall. Its variance is 1 for each unit of u, since
    any other would only rescale the levels.

    Parameters
    ----------
    drift : float
        ν. If it is negative, the wear reaches a level d only with chance exp(2ν·d).
    beta : float
        The acceleration β of the clock.

    See Also
    --------
    GammaProcess, ThresholdModel

    Examples
    --------
    >>> round(WienerProcess(drift=2).first_passage(7).mean(), 3)
    3.5
    """

    drift: float
    beta: float = 1.0

    def __post_init__(self) -> None:
        check_finite("drift ν", self.drift)
        check_positive("acceleration β (beta)", self.beta)

    def shape(self, t: ArrayLike) -> Values:
        """The clock u = t^β, which is the variance of the wear.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The clock at each time; 0 before time 0.
        """
        return GammaProcess(1, self.beta).shape(t)

    def shape_rate(self, t: ArrayLike) -> Values:
        """The speed of the clock, which is 0 before time 0.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The derivative of `shape` at each time.
        """
        return GammaProcess(1, self.beta).shape_rate(t)

    def time_at_shape(self, shape: ArrayLike) -> Values:
        """The time at which the clock reads `shape`.

        Parameters
        ----------
        shape : float or array_like
            Values of u, of at least 0.

        Returns
        -------
        float or ndarray
            The time for each.
        """
        return GammaProcess(1, self.beta).time_at_shape(shape)

    def first_passage(self, level: float) -> LifetimeLaw:
        """The law of the first time at which the wear reaches `level`.

        Parameters
        ----------
        level : float
            The level, which is positive.

        Returns
        -------
        LifetimeLaw
            Inverse Gaussian in u. Under a negative drift, some lifetimes are infinite.
        """
        check_positive("failure level c", level)
        return WienerPassage(self, level)


@dataclass(frozen=True)
class WienerPassage(LifetimeLaw):
    """The lifetime of an item that fails when its Wiener wear first reaches `level`."""

    process: WienerProcess
    level: float

    def mean(self) -> float:
        return super().mean() if self.process.drift > 0 else np.inf

    def _hazard(self, t: FloatArray) -> FloatArray:
        alive, crossing = self._terms(floats(self.process.shape(t)))
        return floats(np.exp(crossing - alive) * np.where(t > 0, self.process.shape_rate(t), 0))

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return -self._terms(floats(self.process.shape(t))).log_chance

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        with np.errstate(over="ignore", divide="ignore"):
            ever = -np.log1p(-np.exp(2 * min(self.process.drift, 0) * self.level))
        return np.where(cumulative_hazard < ever, super()._time_at(cumulative_hazard), np.inf)

    def _terms(self, clock: FloatArray) -> ShapeTerms:
        return wiener_terms(clock, floats(self.level), self.process.drift)


def wiener_terms(clock: ArrayLike, level: FloatArray, drift: float) -> ShapeTerms:
    """The logs of the inverse Gaussian survival and density. The arguments broadcast."""
    u = np.clip(floats(clock), 1e-200, 1e200)
    root = np.sqrt(u)
    short, mirrored = level / root - drift * root, level / root + drift * root
    with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
        density = np.log(level / root) - np.log(u) - (short**2 + np.log(2 * np.pi)) / 2
        below = special.log_ndtr(short)
        # The share of the paths below the level that have been above it. Far into the tail its
        # logarithm is a small difference of large ones, which erfcx avoids.
        returned = np.where(
            short < 0,
            np.log(special.erfcx(mirrored / 2**0.5) / special.erfcx(-short / 2**0.5)),
            2 * drift * level + special.log_ndtr(-mirrored) - below,
        )
        returned = np.minimum(returned, -1e-300)
        left = np.where(returned < -1, np.log1p(-np.exp(returned)), np.log(-np.expm1(returned)))
    return ShapeTerms(np.maximum(below + left, -1e300), np.maximum(density, -1e300))
