"""Wear as a gamma process, and the time at which it first passes a level."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, Values, floats, unwrap
from ..._core.checks import check_count, check_positive
from ..._core.randomness import Rng, Streams
from ..._core.roots import solve_elementwise
from ..distributions._law import LifetimeLaw
from ._gamma_paths import GammaPaths
from ._incomplete_gamma import ShapeTerms, beta_terms, gamma_terms


@dataclass(frozen=True)
class GammaProcess:
    """Wear G(t) that starts at 0 and rises by jumps alone.

    Its rises are independent, and G(t) − G(s) is Gamma(v(t) − v(s), 1) with v(t) = α·t^β.

    Parameters
    ----------
    alpha, beta : float
        The wear rate α and the acceleration β.
    frailty : float, optional
        δ. Each item's wear is divided by its own w ~ Gamma(δ, rate δ), so a smaller δ makes
        items more unlike.

    See Also
    --------
    ThresholdModel : Competing risks from two levels of this wear.
    survwidgets.estimation.fit_gamma_process : A fit to measured wear.

    References
    ----------
    Sildnes (2015), Modelling of Dependent Competing Risks and Semi-Competing Risks by Means
    of First Passage Times of Gamma Processes, MSc thesis, NTNU.

    Examples
    --------
    >>> round(GammaProcess(alpha=5, beta=1).first_passage(7).median(), 3)
    1.466
    """

    alpha: float
    beta: float = 1.0
    frailty: float | None = None

    def __post_init__(self) -> None:
        check_positive("wear rate α (alpha)", self.alpha)
        check_positive("acceleration β (beta)", self.beta)
        if self.frailty is not None:
            check_positive("frailty δ", self.frailty)

    def shape(self, t: ArrayLike) -> Values:
        """v(t) = α·t^β. Without frailty it is both the mean and the variance of G(t).

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The shape at each time; 0 before time 0.
        """
        return unwrap(self.alpha * np.maximum(floats(t), 0) ** self.beta)

    def shape_rate(self, t: ArrayLike) -> Values:
        """v′(t), which is 0 before time 0.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The derivative of the shape at each time.
        """
        t = floats(t)
        with np.errstate(divide="ignore"):
            return unwrap(np.where(t < 0, 0, self.alpha * self.beta * np.abs(t) ** (self.beta - 1)))

    def time_at_shape(self, shape: ArrayLike) -> Values:
        """The time t at which v(t) equals `shape`.

        Parameters
        ----------
        shape : float or array_like
            Values of v, of at least 0.

        Returns
        -------
        float or ndarray
            The time for each shape.
        """
        return unwrap((floats(shape) / self.alpha) ** (1 / self.beta))

    def pdf(self, wear: ArrayLike, t: ArrayLike) -> Values:
        """The density of the wear G(t). Its area up to a level is that level's survival S(t).

        G(t) is Gamma(v(t), 1). With frailty δ, G(t)/δ is beta prime with the shapes v(t) and δ.

        Parameters
        ----------
        wear : float or array_like
            Values of G.
        t : float or array_like
            The times, which broadcast against `wear`.

        Returns
        -------
        float or ndarray
            The density of G(t) at `wear`. It is 0 until time 0, when the wear is exactly 0.

        Examples
        --------
        >>> round(GammaProcess(alpha=2).pdf(1, t=1), 4)
        0.3679
        """
        wear, shape, frailty = floats(wear), floats(self.shape(t)), self.frailty
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            if frailty is None:
                log_rest = -wear - special.gammaln(shape)
            else:
                log_rest = -(shape + frailty) * np.log1p(wear / frailty) - shape * np.log(frailty)
                log_rest = log_rest - special.betaln(shape, frailty)
            density = np.exp(special.xlogy(shape - 1, wear) + log_rest)
        return unwrap(np.where((wear < 0) | np.isinf(wear) | (shape == 0), 0.0, density))

    def first_passage(self, level: float) -> "FirstPassage":
        """The law of the first time at which the wear exceeds `level`.

        Parameters
        ----------
        level : float
            The failure level c, which is positive.

        Returns
        -------
        FirstPassage
            A `LifetimeLaw`.
        """
        return FirstPassage(self, level)

    def paths(self, n: int, rng: Rng = None) -> GammaPaths:
        """`n` independent paths, jump by jump, with no time step.

        For one seed, α and β only change the clock, and more paths leave the first ones alone.

        Parameters
        ----------
        n : int
            The number of paths.
        rng : int or Generator, optional
            A seed, or the source of random numbers.

        Returns
        -------
        GammaPaths
            The paths, which can be read at any time or level.
        """
        check_count("number of paths n", n)
        return GammaPaths(self, self.frailty, n, Streams(rng))


@dataclass(frozen=True)
class FirstPassage(LifetimeLaw):
    """The lifetime of an item that fails when its wear first exceeds `level`.

    S(t) = P(v(t), level), the regularised lower incomplete gamma function. With frailty δ it is
    the regularised incomplete beta function I(level/(level + δ); v(t), δ).

    Attributes
    ----------
    process : GammaProcess
        The wear.
    level : float
        The failure level c.
    """

    process: GammaProcess
    level: float

    def __post_init__(self) -> None:
        check_positive("failure level c", self.level)

    def _hazard(self, t: FloatArray) -> FloatArray:
        process = self.process
        terms = self._terms(floats(process.shape(t)))
        clock_speed = process.shape_rate(t)
        slope = np.exp(terms.log_slope - terms.log_chance)
        # At t = 0 with β < 1 the hazard is infinite, even where the slope underflows.
        return floats(np.where(np.isinf(clock_speed), 1.0, slope) * clock_speed)

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        shape = floats(self.process.shape(t))
        total = self._cumulative_hazard_at_shape(shape)
        # SciPy's functions are quicker, but underflow far into the tail.
        if (deep := (total > 600) & np.isfinite(shape)).any():
            total[deep] = -self._terms(shape[deep]).log_chance
        return total

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        highest = 1e6 * (1 + self.level)
        shape = solve_elementwise(self._cumulative_hazard_at_shape, cumulative_hazard, highest)
        return floats(self.process.time_at_shape(shape))

    def _cumulative_hazard_at_shape(self, shape: FloatArray) -> FloatArray:
        level, frailty = self.level, self.process.frailty
        if frailty is None:
            alive, failed = special.gammainc(shape, level), special.gammaincc(shape, level)
        else:
            alive = special.betainc(shape, frailty, level / (level + frailty))
            failed = special.betainc(frailty, shape, frailty / (level + frailty))
        with np.errstate(divide="ignore", invalid="ignore"):
            total = np.where(failed < 0.5, -np.log1p(-failed), -np.log(alive))
        return np.where(shape == 0, 0.0, np.where(np.isinf(shape), np.inf, total))

    def _terms(self, shape: FloatArray) -> ShapeTerms:
        flat, frailty = np.minimum(shape.ravel(), 1e150), self.process.frailty
        level = np.full(flat.shape, float(self.level))
        if frailty is None:
            terms = gamma_terms(flat, level)
        else:
            terms = beta_terms(flat, level / frailty, np.full(flat.shape, float(frailty)))
        return ShapeTerms(*(values.reshape(shape.shape) for values in terms))
