"""Telegraph noise V and its integral W."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, Values, floats, unwrap
from ..._core.checks import check_count, check_positive
from ..._core.randomness import Rng, Streams
from ._telegraph_paths import TelegraphPaths, simulate_flips


class LowerUpper(NamedTuple):
    """One value for the lower end and one for the upper.

    Parameters
    ----------
    lower, upper : float or ndarray
        The two values.
    """

    lower: Values
    upper: Values


@dataclass(frozen=True, init=False)
class TelegraphProcess:
    """Noise V(t) that flips between +c₁ and −c₂ at random. Methods describe W(t) = ∫₀ᵗ V.

    W(t) has an atom at each end of its range, for the paths that have not yet flipped, and a
    density between them. Methods take numbers or arrays, which broadcast; times start at 0.

    Parameters
    ----------
    speed, rate : float
        c₁, and the rate λ₁ at which V leaves +c₁.
    speed_down, rate_down : float, optional
        c₂, and the rate λ₂ at which V leaves −c₂. By default they equal `speed` and `rate`.
    start_up : float, default 0.5
        The chance p that V starts at +c₁.

    See Also
    --------
    RandomDistribution : The distribution function of a lifetime whose hazard has this noise.

    References
    ----------
    Di Crescenzo and Martinucci (2006), Scientiae Mathematicae Japonicae 64(2), 381–394.

    Examples
    --------
    >>> round(TelegraphProcess(speed=1, rate=1).cdf(0.5, t=1), 6)
    0.665754
    """

    speed: float
    rate: float
    speed_down: float
    rate_down: float
    start_up: float

    def __init__(
        self,
        speed: float,
        rate: float,
        *,
        speed_down: float | None = None,
        rate_down: float | None = None,
        start_up: float = 0.5,
    ) -> None:
        speed_down = speed if speed_down is None else speed_down
        rate_down = rate if rate_down is None else rate_down
        check_positive("noise size c (speed)", speed)
        check_positive("flip rate λ (rate)", rate)
        check_positive("downward size c₂ (speed_down)", speed_down)
        check_positive("flip rate λ₂ (rate_down)", rate_down)
        if not 0 <= start_up <= 1:
            raise ValueError(f"The chance p of starting up must be from 0 to 1, not {start_up!r}.")
        vars(self).update(
            speed=speed, rate=rate, speed_down=speed_down, rate_down=rate_down, start_up=start_up
        )

    def support(self, t: ArrayLike) -> LowerUpper:
        """The least and the greatest value of W(t): −c₂·t and c₁·t.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        LowerUpper
            The two ends at each time.
        """
        t = _times(t)
        return LowerUpper(unwrap(-self.speed_down * t), unwrap(self.speed * t))

    def atoms(self, t: ArrayLike) -> LowerUpper:
        """The chances that W(t) is exactly at each end of its support.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        LowerUpper
            The two chances at each time.
        """
        t, p = _times(t), self.start_up
        lower, upper = (1 - p) * np.exp(-self.rate_down * t), p * np.exp(-self.rate * t)
        return LowerUpper(unwrap(lower), unwrap(upper))

    def pdf(self, w: ArrayLike, t: ArrayLike) -> Values:
        """The density between the atoms. At the ends it is the limit from inside.

        Parameters
        ----------
        w : float or array_like
            Values of W.
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            The density of W(t) at `w`.
        """
        w, t, p = floats(w), _times(t), self.start_up
        up, down, z, damping = self._occupation(w, t)
        i1_over_z = np.where(z > 1e-8, special.i1e(z) / np.maximum(z, 1e-8), np.exp(-z) / 2)
        odd_flips = (p * self.rate + (1 - p) * self.rate_down) * special.i0e(z)
        even_flips = 2 * self.rate * self.rate_down * (p * up + (1 - p) * down) * i1_over_z
        density = damping * (odd_flips + even_flips) / (self.speed + self.speed_down)
        lowest, highest = self.support(t)
        return unwrap(np.where((w < lowest) | (w > highest) | (t == 0), 0.0, density))

    def cdf(self, w: ArrayLike, t: ArrayLike) -> Values:
        """P(W(t) ≤ w), atoms included.

        Parameters
        ----------
        w : float or array_like
            Values of W.
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            The distribution function of W(t) at `w`.
        """
        w, t = floats(w), _times(t)
        up, down, z, damping = self._occupation(w, t)
        # W ≤ w when flips during the time up outnumber those during the time down, or match
        # them after a start at −c₂. Both counts are Poisson.
        outnumber = special.chndtr(2 * self.rate * up, 2, 2 * self.rate_down * down)
        inside = np.minimum(outnumber + (1 - self.start_up) * damping * special.i0e(z), 1.0)
        lowest, highest = self.support(t)
        return unwrap(np.select([w < lowest, w >= highest], [0.0, 1.0], inside))

    def mgf(self, s: ArrayLike, t: ArrayLike) -> Values:
        """The moment generating function E exp(s·W(t)).

        Parameters
        ----------
        s : float or array_like
            The argument of the moment generating function.
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            M(s, t).
        """
        with np.errstate(over="ignore"):
            return unwrap(np.exp(self.log_mgf(s, t)))

    def log_mgf(self, s: ArrayLike, t: ArrayLike) -> Values:
        """ln E exp(s·W(t)), which stays finite where the function itself overflows.

        Parameters
        ----------
        s : float or array_like
            The argument of the moment generating function.
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            ln M(s, t).
        """
        t = _times(t)
        growth, omega, kappa = mgf_coefficients(self, floats(s))
        return unwrap(growth * t + np.log1p((1 - kappa) / 2 * np.expm1(-2 * omega * t)))

    def mean(self, t: ArrayLike) -> Values:
        """The mean of the integrated noise.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            E W(t).
        """
        t, total = _times(t), self.rate + self.rate_down
        share = self.rate_down / total
        time_up = share * t - (self.start_up - share) * np.expm1(-total * t) / total
        return unwrap((self.speed + self.speed_down) * time_up - self.speed_down * t)

    def variance(self, t: ArrayLike) -> Values:
        """The variance of the integrated noise.

        Parameters
        ----------
        t : float or array_like
            Finite times of at least 0.

        Returns
        -------
        float or ndarray
            Var W(t).
        """
        total = self.rate + self.rate_down
        x, share = total * _times(t), self.rate_down / total
        excess, once, twice = self.start_up - share, -np.expm1(-x), special.gammainc(2, x)
        bracket = (
            share * (1 - share) * (x * once - twice)
            + excess * (1 - 2 * share) * twice
            - (excess * once) ** 2 / 2
        )
        return unwrap(np.maximum(2 * ((self.speed + self.speed_down) / total) ** 2 * bracket, 0))

    def paths(self, n: int, horizon: float, rng: Rng = None) -> TelegraphPaths:
        """`n` independent paths up to time `horizon`, flip by flip, with no time step.

        For one seed, a path keeps its random numbers for any parameters, `n` and `horizon`.

        Parameters
        ----------
        n : int
            The number of paths.
        horizon : float
            The time at which the paths end.
        rng : int or Generator, optional
            A seed, or the source of random numbers.

        Returns
        -------
        TelegraphPaths
            The flips of each path, with V and W between them.
        """
        check_count("number of paths n", n)
        check_positive("time horizon", horizon)
        speeds, rates = (self.speed, -self.speed_down), (self.rate, self.rate_down)
        return simulate_flips(speeds, rates, self.start_up, n, horizon, Streams(rng))

    def _occupation(self, w: FloatArray, t: FloatArray) -> tuple[FloatArray, ...]:
        """The times spent up and down to reach w, the Bessel argument, and its damping."""
        up = np.clip((w + self.speed_down * t) / (self.speed + self.speed_down), 0, t)
        root_up, root_down = np.sqrt(self.rate * up), np.sqrt(self.rate_down * (t - up))
        return up, t - up, 2 * root_up * root_down, np.exp(-((root_up - root_down) ** 2))


def mgf_coefficients(
    noise: TelegraphProcess, s: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """g, ω and κ in M(s, t) = exp(g·t)·[1 + κ + (1 − κ)·exp(−2ωt)]/2."""
    c1, c2, rate1, rate2 = noise.speed, noise.speed_down, noise.rate, noise.rate_down
    m = (s * (c1 - c2) - rate1 - rate2) / 2
    omega = np.hypot((s * (c1 + c2) - rate1 + rate2) / 2, np.sqrt(rate1 * rate2))
    # m + ω cancels for fast flips, so it comes from ω² − m² there.
    squares = s * (s * c1 * c2 + rate2 * c1 - rate1 * c2)
    growth = np.where(m < 0, squares / (omega + np.abs(m)), m + omega)
    initial_speed = noise.start_up * c1 - (1 - noise.start_up) * c2
    return growth, omega, (s * initial_speed - m) / omega


def _times(t: ArrayLike) -> FloatArray:
    t = floats(t)
    if (t < 0).any() or np.isinf(t).any():
        raise ValueError("The time t must be finite and not negative: the noise starts at 0.")
    return t
