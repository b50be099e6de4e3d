"""The log-likelihood of a lifetime law, for censored, weighted and late-entry data."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, floats
from ...data import DataError, Lifetimes
from ...models import LifetimeLaw
from .._require import require
from ..likelihood._problem import Problem


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows of some lifetimes that have a positive weight."""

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
