"""The likelihood of a lifetime law, and fits of the exponential and Weibull laws."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, floats
from ..._core.errors import refusal
from ...data import DataError, DataProblem, Lifetimes
from ...models import Exponential, LifetimeLaw, Weibull
from .._require import require
from ..likelihood._fit import Fit, maximise_likelihood
from ..likelihood._problem import Coordinate, Problem

_LEVEL = Coordinate(-40, 40, "the hazard tends to 0", "the hazard grows without limit")
_SHAPE = Coordinate(-5, 6, "the shape tends to 0", "the shape grows without limit")


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows of some lifetimes that stand for any item."""

    entry: FloatArray
    time: FloatArray
    failed: BoolArray
    weights: FloatArray

    @classmethod
    def of(cls, data: Any) -> "Rows":
        require(data, Lifetimes)
        entry = np.zeros(len(data)) if data.entry is None else data.entry
        weights = np.ones(len(data)) if data.weight is None else data.weight
        kept = weights > 0
        return cls(entry[kept], data.time[kept], data.event[kept], weights[kept])

    @classmethod
    def to_fit(cls, data: Lifetimes) -> "Rows":
        rows = cls.of(data)
        if not rows.failed.any():
            raise DataError("Column 'event': nothing failed. A fit needs at least one failure.")
        if not rows.time.any():
            raise DataError("Column 'time': every time is 0. A fit needs some time on test.")
        return rows

    @property
    def rate(self) -> float:
        """Failures over time on test."""
        return float((self.weights @ self.failed) / (self.weights @ (self.time - self.entry)))

    def weighted(self, weights: FloatArray) -> "Rows":
        return replace(self, weights=weights)

    def terms(self, law: LifetimeLaw) -> FloatArray:
        """Each row's δ·ln h(t) − H(t) + H(entry)."""
        terms = -floats(law.cumulative_hazard(self.time))
        if self.entry.any():
            terms += law.cumulative_hazard(self.entry)
        with np.errstate(divide="ignore"):
            terms[self.failed] += np.log(law.hazard(self.time[self.failed]))
        return terms


class LawProblem(Problem):
    """A problem whose model is a lifetime law."""

    def __init__(self, rows: Rows) -> None:
        self._rows, self.weights = rows, rows.weights

    def terms(self, z: FloatArray) -> FloatArray:
        return self._rows.terms(self.model(z))

    def log_likelihood(self, z: FloatArray) -> float:
        return float(self.weights @ self.terms(z))

    def can_fit(self, weights: FloatArray) -> bool:
        return bool(weights @ self._rows.failed > 0 and weights @ self._rows.time > 0)


class _WeibullProblem(LawProblem):
    """In the log of the cumulative hazard at a typical failure time, then of any free shape."""

    def __init__(self, rows: Rows, free_shape: bool) -> None:
        super().__init__(rows)
        self.title = "Weibull law" if free_shape else "Exponential law"
        self._typical = float(rows.time[rows.failed].mean() or rows.time.max())
        self.coordinates = [_LEVEL, *[_SHAPE] * free_shape]
        self.starts = [[np.log(rows.rate * self._typical), *[0.0] * free_shape]]

    def model(self, z: FloatArray) -> LifetimeLaw:
        return (Weibull if len(z) > 1 else Exponential)(**self.params(z))

    def params(self, z: FloatArray) -> dict[str, float]:
        if len(z) == 1:
            return {"rate": float(np.exp(z[0])) / self._typical}
        shape = float(np.exp(z[1]))
        return {"shape": shape, "scale": self._typical * float(np.exp(-z[0] / shape))}


def fit_exponential(data: Lifetimes) -> Fit:
    """Fit a constant hazard, `rate`, by maximum likelihood: failures over time on test.

    Examples
    --------
    >>> round(fit_exponential(Lifetimes([1, 2, 5], [1, 0, 1])).params["rate"], 10)
    0.25
    """
    return maximise_likelihood(_WeibullProblem(Rows.to_fit(data), free_shape=False))


def fit_weibull(data: Lifetimes) -> Fit:
    """Fit S(t) = exp(−(t/scale)^shape) by maximum likelihood.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> round(fit_weibull(datasets.load("light_bulbs")).params["shape"], 3)
    2.015
    """
    rows = Rows.to_fit(data)
    if (at_zero := data.event & (data.time == 0)).any():
        remedy = (
            "The Weibull hazard there is 0 or infinite. Put such failures at half of your "
            "smallest unit, or leave them out."
        )
        where = tuple((np.flatnonzero(at_zero) + 1).tolist())
        raise refusal(DataProblem("'time'", where, "a failure at time 0", remedy))
    return maximise_likelihood(_WeibullProblem(rows, free_shape=True))
