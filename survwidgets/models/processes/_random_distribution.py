"""The distribution function of a lifetime whose hazard is shaken by telegraph noise."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, Values, floats, unwrap
from ..._core.checks import check_count
from ..._core.randomness import Rng, Streams
from ...data import Lifetimes
from ..distributions._law import LifetimeLaw
from ._telegraph import LowerUpper, TelegraphProcess, mgf_coefficients
from ._telegraph_paths import TelegraphPaths

# Finds a lifetime to 1e-15 of the stretch between two flips.
_BISECTIONS = 50
# Not a key of the paths' own streams, so that one seed may serve both.
_LIFETIMES = 2


@dataclass(frozen=True)
class RandomDistribution:
    """X(t) = 1 − S(t)·exp(−W(t)): the share failed by time t, under the hazard r(t) + V(t).

    Each path of the noise V, with integral W, gives one distribution function X.

    Parameters
    ----------
    baseline : LifetimeLaw
        The law with hazard r and survival function S. Its `lowest_hazard` must be at least the
        downward size of the noise, so that the hazard is never negative.
    noise : TelegraphProcess
        The noise V.

    See Also
    --------
    DippingHazard, GrowingHazard, FadingHazard : Baselines made for this noise.

    References
    ----------
    Di Crescenzo and Martinucci (2006), Scientiae Mathematicae Japonicae 64(2), 381–394.

    Examples
    --------
    >>> from survwidgets.models import DippingHazard
    >>> shaken = RandomDistribution(DippingHazard(), TelegraphProcess(speed=1, rate=15))
    >>> round(shaken.mean(0.5), 4)
    0.7393
    """

    baseline: LifetimeLaw
    noise: TelegraphProcess

    def __post_init__(self) -> None:
        floor, dip = self.baseline.lowest_hazard, self.noise.speed_down
        if dip > floor:
            raise ValueError(
                f"Noise of size {dip:g} would push a hazard as low as {floor:g} below zero. "
                f"Make the noise smaller, or raise the hazard's floor to at least {dip:g}."
            )

    def value(self, w: ArrayLike, t: ArrayLike) -> Values:
        """X(t) on a path that has W(t) = w.

        Parameters
        ----------
        w : float or array_like
            Values of W.
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            The share failed.
        """
        return unwrap(np.maximum(-np.expm1(-self.baseline.cumulative_hazard(t) - floats(w)), 0))

    def along(self, paths: TelegraphPaths, t: ArrayLike) -> FloatArray:
        """X(t) on simulated paths of the noise.

        Parameters
        ----------
        paths : TelegraphPaths
            Paths of the noise, from ``noise.paths``.
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        ndarray
            One row for each path, and the shape of `t` after that.
        """
        return floats(self.value(paths.integral(t), t))

    def hazard_along(self, paths: TelegraphPaths, t: ArrayLike) -> FloatArray:
        """The hazard r(t) + V(t) on simulated paths of the noise.

        Parameters
        ----------
        paths : TelegraphPaths
            Paths of the noise, from ``noise.paths``.
        t : float or array_like
            Times from 0 to the horizon of the paths.

        Returns
        -------
        ndarray
            One row for each path, and the shape of `t` after that. At a flip it has its new value.
        """
        return floats(self.baseline.hazard(t) + paths.noise(t))

    def samples_along(self, paths: TelegraphPaths, n: int, rng: Rng = None) -> list[Lifetimes]:
        """For each path, the lifetimes of `n` items that share it, censored at its horizon.

        An item fails when its cumulative hazard R(t) + W(t) reaches an exponential draw. For one
        seed it keeps that draw, whatever the model, `n` and the number of paths are.

        Parameters
        ----------
        paths : TelegraphPaths
            Paths of the noise, from ``noise.paths``.
        n : int
            The number of items on each path.
        rng : int or Generator, optional
            A seed, or the source of random numbers.

        Returns
        -------
        list of Lifetimes
            One sample for each path.

        Examples
        --------
        >>> from survwidgets.models import Exponential
        >>> shaken = RandomDistribution(Exponential(2), TelegraphProcess(speed=1, rate=3))
        >>> history = shaken.noise.paths(1, horizon=0.5, rng=1)
        >>> (sample,) = shaken.samples_along(history, 10_000, rng=1)
        >>> bool(abs(sample.event.mean() - shaken.along(history, 0.5)[0]) < 0.02)
        True
        """
        check_count("number of items n", n)
        streams, samples = Streams(rng), []
        for row, (times, positions) in enumerate(zip(paths.times, paths.positions, strict=True)):
            draw = streams.exponential((_LIFETIMES, row), n, 1)[:, 0]
            at_flips = np.maximum.accumulate(self.baseline.cumulative_hazard(times) + positions)
            after = np.clip(np.searchsorted(at_flips, draw), 1, len(times) - 1)
            low, high = times[after - 1], times[after]
            for _ in range(_BISECTIONS):
                t = (low + high) / 2
                alive = self.baseline.cumulative_hazard(t) + np.interp(t, times, positions) < draw
                low, high = np.where(alive, t, low), np.where(alive, high, t)
            fails = draw <= at_flips[-1]
            samples.append(Lifetimes(np.where(fails, high, paths.horizon), fails))
        return samples

    def envelopes(self, t: ArrayLike) -> LowerUpper:
        """a(t) and b(t), between which every path of X lies.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        LowerUpper
            The two envelopes at each time.
        """
        return LowerUpper(*(self.value(w, t) for w in self.noise.support(t)))

    def hazard_envelopes(self, t: ArrayLike) -> LowerUpper:
        """The two values that the hazard takes, r(t) − c₂ and r(t) + c₁.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        LowerUpper
            The two hazards at each time.
        """
        rate = self.baseline.hazard(t)
        return LowerUpper(rate - self.noise.speed_down, rate + self.noise.speed)

    def width(self, t: ArrayLike) -> Values:
        """The distance between the envelopes.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            D(t) = b(t) − a(t).
        """
        lowest, highest = self.noise.support(t)
        best_survival = np.exp(-self.baseline.cumulative_hazard(t) - lowest)
        return unwrap(best_survival * -np.expm1(lowest - highest))

    def atoms(self, t: ArrayLike) -> LowerUpper:
        """The chances that X(t) is exactly on the lower and on the upper envelope.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        LowerUpper
            The two chances at each time.
        """
        return self.noise.atoms(t)

    def pdf(self, x: ArrayLike, t: ArrayLike) -> Values:
        """The density of X(t) between its atoms. On an envelope it is the limit from inside.

        Parameters
        ----------
        x : float or array_like
            Values of X, which are shares from 0 to 1.
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            The density at `x`.
        """
        x = floats(x)
        lower, upper = self.envelopes(t)
        density = self.noise.pdf(self._integral_at(x, t), t) / np.where(x < 1, 1 - x, np.inf)
        return unwrap(np.where((x < lower) | (x > upper), 0.0, density))

    def cdf(self, x: ArrayLike, t: ArrayLike) -> Values:
        """P(X(t) ≤ x), atoms included.

        Parameters
        ----------
        x : float or array_like
            Values of X, which are shares from 0 to 1.
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            The distribution function at `x`.
        """
        x = floats(x)
        lower, upper = self.envelopes(t)
        inside = self.noise.cdf(self._integral_at(x, t), t)
        return unwrap(np.select([x < lower, x >= upper], [0.0, 1.0], inside))

    def mean(self, t: ArrayLike) -> Values:
        """E X(t): the distribution function of an item that has a noise path of its own.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            The mean at each time.
        """
        return unwrap(-np.expm1(self.noise.log_mgf(-1, t) - self.baseline.cumulative_hazard(t)))

    def variance(self, t: ArrayLike) -> Values:
        """The variance of the share failed, over the paths of the noise.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            Var X(t).
        """
        first, second = self.noise.log_mgf(-1, t), self.noise.log_mgf(-2, t)
        mean_square = np.exp(second - 2 * self.baseline.cumulative_hazard(t))
        return unwrap(np.maximum(mean_square * -np.expm1(2 * first - second), 0))

    def hazard_of_mean(self, t: ArrayLike) -> Values:
        """The hazard of the curve E X(t).

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            The hazard at each time.
        """
        growth, omega, kappa = mgf_coefficients(self.noise, floats(-1))
        fading = (1 - kappa) * np.exp(-2 * omega * floats(t))
        return unwrap(self.baseline.hazard(t) - growth + 2 * omega * fading / (1 + kappa + fading))

    def _integral_at(self, x: FloatArray, t: ArrayLike) -> FloatArray:
        """The W(t) that gives X(t) = x, kept within its range so that rounding loses no atom."""
        with np.errstate(divide="ignore", invalid="ignore"):
            w = -np.log1p(-np.minimum(x, 1)) - self.baseline.cumulative_hazard(t)
        return floats(np.clip(w, *self.noise.support(t)))
