"""The laws under which ln T = location + scale·ε, each described by its standard error term ε."""

from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ...models import Exponential, LifetimeLaw, LogLogistic, Lognormal, Weibull

# The exponential of a larger location would overflow.
_FURTHEST = 700.0


class Family(ABC):
    """The distribution of ε, in forms that keep their precision far into both tails."""

    title: str
    free_scale = True

    @abstractmethod
    def log_density(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """ln f(z), and its first two derivatives."""

    @abstractmethod
    def log_survival(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """ln S(z), and its first two derivatives."""

    def log_cdf(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """ln F(z), and its first two derivatives. This default is for a symmetric ε."""
        value, slope, curvature = self.log_survival(-z)
        return value, -slope, curvature

    @abstractmethod
    def quantile(self, p: FloatArray) -> FloatArray: ...

    @abstractmethod
    def law(self, location: float, scale: float) -> LifetimeLaw: ...


class _Weibull(Family):
    title = "Weibull"

    def log_density(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        power = np.exp(z)
        return z - power, 1 - power, -power

    def log_survival(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        value = -np.exp(z)
        return value, value, value

    def log_cdf(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        power = np.exp(np.minimum(z, 50))
        slope = 1 / special.exprel(power)
        value = np.where(z < -36, z, np.log(-np.expm1(-np.maximum(power, 1e-300))))
        return value, slope, slope * (1 - power - slope)

    def quantile(self, p: FloatArray) -> FloatArray:
        return floats(np.log(-np.log1p(-p)))

    def law(self, location: float, scale: float) -> LifetimeLaw:
        return Weibull(1 / scale, _time(location))


class _Exponential(_Weibull):
    title = "Exponential"
    free_scale = False

    def law(self, location: float, scale: float) -> LifetimeLaw:
        return Exponential(_time(-location))


class _Lognormal(Family):
    title = "Lognormal"

    def log_density(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        return -(z**2 + np.log(2 * np.pi)) / 2, -z, np.full(z.shape, -1.0)

    def log_survival(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        hazard = np.sqrt(2 / np.pi) / special.erfcx(z / np.sqrt(2))
        return special.log_ndtr(-z), -hazard, -np.clip(hazard * (hazard - z), 0, 1)

    def quantile(self, p: FloatArray) -> FloatArray:
        return floats(special.ndtri(p))

    def law(self, location: float, scale: float) -> LifetimeLaw:
        return Lognormal(location, scale)


class _LogLogistic(Family):
    title = "Log-logistic"

    def log_density(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        value = -np.abs(z) + 2 * special.log_expit(np.abs(z))
        return value, -np.tanh(z / 2), -2 * np.exp(value)

    def log_survival(self, z: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        value, failed = special.log_expit(-z), special.expit(z)
        return value, -failed, -failed * np.exp(value)

    def quantile(self, p: FloatArray) -> FloatArray:
        return floats(special.logit(p))

    def law(self, location: float, scale: float) -> LifetimeLaw:
        return LogLogistic(1 / scale, _time(location))


_FAMILIES = {
    "exponential": _Exponential(),
    "weibull": _Weibull(),
    "lognormal": _Lognormal(),
    "loglogistic": _LogLogistic(),
}


def family_named(law: str) -> Family:
    """The family of a name, in any case and with or without a hyphen."""
    key = law.lower().replace("-", "") if isinstance(law, str) else None
    if key not in _FAMILIES:
        raise ValueError(f"law must be one of {', '.join(map(repr, _FAMILIES))}, not {law!r}.")
    return _FAMILIES[key]


def _time(location: float) -> float:
    return float(np.exp(min(max(location, -_FURTHEST), _FURTHEST)))
