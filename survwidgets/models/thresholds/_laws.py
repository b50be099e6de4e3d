"""Laws of the wear level S at which an item meets its non-terminal event."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_finite, check_positive


class ThresholdLaw(ABC):
    """The law of the wear level S at which the non-terminal event comes.

    A frozen dataclass that subclasses this, with a `name`, can be used and fitted. Its fields are
    its parameters.

    Attributes
    ----------
    name : str
        The name by which `named` and the fitter find it.
    has_spread : bool
        Whether it has a second parameter, which `matching` sets from the spread.
    unbounded : tuple of str
        The parameters that may be negative.
    """

    name: ClassVar[str]
    has_spread: ClassVar[bool] = True
    unbounded: ClassVar[tuple[str, ...]] = ()
    _named: ClassVar[dict[str, type["ThresholdLaw"]]] = {}

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        ThresholdLaw._named[cls.name] = cls

    @staticmethod
    def named(name: str) -> type["ThresholdLaw"]:
        """Find a law by its name.

        Parameters
        ----------
        name : str
            Such as "gamma".

        Returns
        -------
        type
            The subclass with that name.
        """
        if name not in ThresholdLaw._named:
            raise ValueError(
                f"There is no law {name!r}. Choose one of {list(ThresholdLaw._named)}."
            )
        return ThresholdLaw._named[name]

    @abstractmethod
    def cdf(self, s: FloatArray) -> FloatArray:
        """The distribution function.

        Parameters
        ----------
        s : ndarray
            Levels of at least 0.

        Returns
        -------
        ndarray
            P(S ≤ s).
        """

    @abstractmethod
    def ppf(self, p: FloatArray) -> FloatArray:
        """The quantile function.

        Parameters
        ----------
        p : ndarray
            Probabilities.

        Returns
        -------
        ndarray
            The levels at which `cdf` reaches them.
        """

    @classmethod
    @abstractmethod
    def matching(cls, level: float, share: float, spread: float) -> Self:
        """Build the law from quantities that mean the same for every family.

        Parameters
        ----------
        level : float
            The failure level c.
        share : float
            About how much of the law is to lie below c.
        spread : float
            The spread of S, relative to its size. A law of one parameter ignores it.

        Returns
        -------
        ThresholdLaw
            The law of this family that has them.
        """

    def share_and_spread(self, level: float) -> tuple[float, float]:
        """The inverse of `matching`. A law with a spread overrides it.

        Parameters
        ----------
        level : float
            The failure level c, which must lie inside the law.

        Returns
        -------
        share, spread : float
            The arguments with which `matching` gives this law.
        """
        return float(self.cdf(floats(level))), 1.0

    def scaled(self, factor: float) -> Self:
        """The law of a multiple of S.

        Parameters
        ----------
        factor : float
            A positive number.

        Returns
        -------
        ThresholdLaw
            The law of `factor`·S, in the same family.
        """
        median = float(self.ppf(floats(0.5)))
        return self.matching(median * factor, *self.share_and_spread(median))


@dataclass(frozen=True)
class BasicThreshold(ThresholdLaw):
    """S = s with chance q, and otherwise somewhere above the failure level.

    Parameters
    ----------
    s : float
        The threshold, which must lie below the failure level.
    q : float
        The chance that an item has it.
    """

    name = "basic"
    s: float
    q: float

    def __post_init__(self) -> None:
        check_positive("threshold s", self.s)
        if not 0 <= self.q <= 1:
            raise ValueError(f"The chance q must be from 0 to 1, not {self.q!r}.")

    def cdf(self, s: FloatArray) -> FloatArray:
        return np.where(s >= self.s, float(self.q), 0.0)

    def ppf(self, p: FloatArray) -> FloatArray:
        return np.where(p <= self.q, float(self.s), np.inf)

    def scaled(self, factor: float) -> Self:
        return replace(self, s=self.s * factor)

    @classmethod
    def matching(cls, level: float, share: float, spread: float) -> Self:
        return cls(level * float(np.exp(-spread)), share)

    def share_and_spread(self, level: float) -> tuple[float, float]:
        return self.q, float(np.log(level / self.s))


@dataclass(frozen=True)
class UniformThreshold(ThresholdLaw):
    """S is uniform from 0 to `upper`.

    Parameters
    ----------
    upper : float
        The largest S.
    """

    name, has_spread = "uniform", False
    upper: float

    def __post_init__(self) -> None:
        check_positive("upper end", self.upper)

    def cdf(self, s: FloatArray) -> FloatArray:
        return np.minimum(s / self.upper, 1.0)

    def ppf(self, p: FloatArray) -> FloatArray:
        return p * self.upper

    def scaled(self, factor: float) -> Self:
        return replace(self, upper=self.upper * factor)

    @classmethod
    def matching(cls, level: float, share: float, spread: float) -> Self:
        return cls(level / share)


@dataclass(frozen=True)
class ShiftedUniformThreshold(ThresholdLaw):
    """S is uniform from `lower` to `upper`.

    Parameters
    ----------
    lower, upper : float
        The smallest and the largest S.
    """

    name = "shifted_uniform"
    lower: float
    upper: float

    def __post_init__(self) -> None:
        if not 0 <= self.lower < self.upper < np.inf:
            raise ValueError(f"Choose 0 ≤ lower < upper, not {self.lower!r} and {self.upper!r}.")

    def cdf(self, s: FloatArray) -> FloatArray:
        return np.clip((s - self.lower) / (self.upper - self.lower), 0.0, 1.0)

    def ppf(self, p: FloatArray) -> FloatArray:
        return self.lower + p * (self.upper - self.lower)

    def scaled(self, factor: float) -> Self:
        return replace(self, lower=self.lower * factor, upper=self.upper * factor)

    @classmethod
    def matching(cls, level: float, share: float, spread: float) -> Self:
        lower = level * float(np.exp(-spread))
        return cls(lower, lower + (level - lower) / share)

    def share_and_spread(self, level: float) -> tuple[float, float]:
        return float(self.cdf(floats(level))), float(np.log(level / max(self.lower, 1e-300)))


@dataclass(frozen=True)
class ExponentialThreshold(ThresholdLaw):
    """S is exponential.

    Parameters
    ----------
    rate : float
        1 over the mean of S.
    """

    name, has_spread = "exponential", False
    rate: float

    def __post_init__(self) -> None:
        check_positive("rate of S", self.rate)

    def cdf(self, s: FloatArray) -> FloatArray:
        return -np.expm1(-self.rate * s)

    def ppf(self, p: FloatArray) -> FloatArray:
        return -np.log1p(-p) / self.rate

    def scaled(self, factor: float) -> Self:
        return replace(self, rate=self.rate / factor)

    @classmethod
    def matching(cls, level: float, share: float, spread: float) -> Self:
        return cls(-float(np.log1p(-share)) / level)


@dataclass(frozen=True)
class GammaThreshold(ThresholdLaw):
    """S is gamma, with mean shape / rate.

    Parameters
    ----------
    shape : float
        The relative spread of S is 1/√shape.
    rate : float
        1 over the scale of S.
    """

    name = "gamma"
    shape: float
    rate: float

    def __post_init__(self) -> None:
        check_positive("shape of S", self.shape)
        check_positive("rate of S", self.rate)

    def cdf(self, s: FloatArray) -> FloatArray:
        return floats(special.gammainc(self.shape, self.rate * s))

    def ppf(self, p: FloatArray) -> FloatArray:
        return floats(special.gammaincinv(self.shape, p) / self.rate)

    def scaled(self, factor: float) -> Self:
        return replace(self, rate=self.rate / factor)

    @classmethod
    def matching(cls, level: float, share: float, spread: float) -> Self:
        return cls(spread**-2, float(special.gammaincinv(spread**-2, share)) / level)

    def share_and_spread(self, level: float) -> tuple[float, float]:
        return float(self.cdf(floats(level))), self.shape**-0.5


@dataclass(frozen=True)
class LognormalThreshold(ThresholdLaw):
    """ln S is normal.

    Parameters
    ----------
    mu, sigma : float
        The mean and the standard deviation of ln S.
    """

    name, unbounded = "lognormal", ("mu",)
    mu: float
    sigma: float

    def __post_init__(self) -> None:
        check_finite("mean mu of ln S", self.mu)
        check_positive("spread sigma", self.sigma)

    def cdf(self, s: FloatArray) -> FloatArray:
        with np.errstate(divide="ignore"):
            return floats(special.ndtr((np.log(s) - self.mu) / self.sigma))

    def ppf(self, p: FloatArray) -> FloatArray:
        return floats(np.exp(self.mu + self.sigma * special.ndtri(p)))

    def scaled(self, factor: float) -> Self:
        return replace(self, mu=self.mu + float(np.log(factor)))

    @classmethod
    def matching(cls, level: float, share: float, spread: float) -> Self:
        return cls(float(np.log(level) - spread * special.ndtri(share)), spread)

    def share_and_spread(self, level: float) -> tuple[float, float]:
        return float(self.cdf(floats(level))), self.sigma


@dataclass(frozen=True)
class NormalThreshold(ThresholdLaw):
    """S is normal, truncated at 0.

    Parameters
    ----------
    mu, sigma : float
        The mean and the standard deviation before truncation.
    """

    name, unbounded = "normal", ("mu",)
    mu: float
    sigma: float

    def __post_init__(self) -> None:
        check_finite("mean mu", self.mu)
        check_positive("spread sigma", self.sigma)

    def cdf(self, s: FloatArray) -> FloatArray:
        above = special.log_ndtr((self.mu - s) / self.sigma)
        return floats(-np.expm1(above - special.log_ndtr(self.mu / self.sigma)))

    def ppf(self, p: FloatArray) -> FloatArray:
        above = np.log1p(-p) + special.log_ndtr(self.mu / self.sigma)
        return floats(np.maximum(self.mu - self.sigma * special.ndtri_exp(above), 0.0))

    def scaled(self, factor: float) -> Self:
        return replace(self, mu=self.mu * factor, sigma=self.sigma * factor)

    @classmethod
    def matching(cls, level: float, share: float, spread: float) -> Self:
        return cls(level * (1 - spread * float(special.ndtri(share))), level * spread)

    def share_and_spread(self, level: float) -> tuple[float, float]:
        return float(special.ndtr((level - self.mu) / self.sigma)), self.sigma / level
