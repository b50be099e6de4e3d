"""The interface of a lifetime law."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, Values, floats, unwrap
from ..._core.quadrature import tanh_sinh
from ..._core.randomness import Rng
from ..._core.roots import solve_increasing


class LifetimeLaw(ABC):
    """The law of a lifetime T ≥ 0, with the method names of ``scipy.stats``.

    Methods take a number or an array. `law_from_hazard` defines a new law from two formulas.

    See Also
    --------
    law_from_hazard, survwidgets.estimation.fit_law

    Notes
    -----
    A subclass defines ``_hazard`` and ``_cumulative_hazard`` for arrays of finite times from 0. It
    may define ``_time_at``, the inverse of the second, which is otherwise found by bisection.
    """

    @abstractmethod
    def _hazard(self, t: FloatArray) -> FloatArray: ...

    @abstractmethod
    def _cumulative_hazard(self, t: FloatArray) -> FloatArray: ...

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        return solve_increasing(self._cumulative_hazard, cumulative_hazard)

    @property
    def lowest_hazard(self) -> float:
        """A value that the hazard never falls below."""
        return 0.0

    def hazard(self, t: ArrayLike) -> Values:
        """The failure rate among those still alive.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            h(t), which is 0 before time 0.
        """
        t = floats(t)
        with np.errstate(divide="ignore", over="ignore"):
            rate = self._hazard(_ordinary(t))
        return unwrap(np.select([t < 0, ~np.isfinite(t)], [0.0, np.nan], rate))

    def cumulative_hazard(self, t: ArrayLike) -> Values:
        """The area under the hazard.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            H(t) = −ln S(t).
        """
        t = floats(t)
        with np.errstate(divide="ignore", over="ignore"):
            total = self._cumulative_hazard(_ordinary(t))
        return unwrap(np.select([t <= 0, ~np.isfinite(t)], [0.0, t], total))

    def inverse_cumulative_hazard(self, value: ArrayLike) -> Values:
        """The time at which the cumulative hazard reaches a value.

        Unlike `ppf`, it keeps its precision far into the upper tail.

        Parameters
        ----------
        value : float or array_like
            Values of H.

        Returns
        -------
        float or ndarray
            The times; NaN for a negative value.
        """
        value = floats(value)
        inside = (value > 0) & (value < np.inf)
        with np.errstate(over="ignore"):
            time = self._time_at(np.where(inside, value, 1.0))
        return unwrap(np.select([inside, value >= 0], [time, value], np.nan))

    def sf(self, t: ArrayLike) -> Values:
        """The survival function.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            S(t) = P(T > t).
        """
        return unwrap(np.exp(-self.cumulative_hazard(t)))

    def cdf(self, t: ArrayLike) -> Values:
        """The distribution function.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            P(T ≤ t).
        """
        return unwrap(-np.expm1(-self.cumulative_hazard(t)))

    def pdf(self, t: ArrayLike) -> Values:
        """The density.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            f(t) = h(t)·S(t).
        """
        alive = floats(self.sf(t))
        return unwrap(np.where(alive == 0, 0.0, self.hazard(t)) * alive)

    def ppf(self, q: ArrayLike) -> Values:
        """The quantile function.

        Parameters
        ----------
        q : float or array_like
            The shares.

        Returns
        -------
        float or ndarray
            The time by which each share has failed; NaN outside [0, 1].
        """
        q = floats(q)
        inside = (q > 0) & (q < 1)
        with np.errstate(over="ignore"):
            time = self._time_at(-np.log1p(-np.where(inside, q, 0.5)))
        return unwrap(np.select([inside, q == 0, q == 1], [time, 0.0, np.inf], np.nan))

    def rvs(self, size: int | tuple[int, ...] | None = None, rng: Rng = None) -> Values:
        """Draw random lifetimes. For one seed they move smoothly with the law's parameters.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the sample. By default, one number.
        rng : int or numpy.random.Generator, optional
            A seed or a generator.

        Returns
        -------
        float or ndarray
            The lifetimes.
        """
        return self.ppf(np.random.default_rng(rng).random(size))

    def median(self) -> float:
        """The median lifetime.

        Returns
        -------
        float
            The time by which half have failed.
        """
        return float(self.ppf(0.5))

    def mean(self) -> float:
        """The mean lifetime.

        Returns
        -------
        float
            The area under the survival function.
        """
        times, weights = quadrature(self)
        return float(times @ weights)


def quadrature(law: LifetimeLaw) -> tuple[FloatArray, FloatArray]:
    """Times and weights that turn a mean over the law into a sum.

    This is the tanh-sinh rule in the probability scale, so it suits any unit and any spread.
    """
    logit, weights = tanh_sinh(0.04)
    return floats(law.inverse_cumulative_hazard(np.logaddexp(0, logit))), weights


def _ordinary(t: FloatArray) -> FloatArray:
    return np.where(np.isfinite(t) & (t > 0), t, 0.0)
