"""The total log-likelihood of a threshold model, for competing or semi-competing risks."""

import warnings
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, floats
from ..._core.errors import refusal
from ..._core.ties import tie_tolerance
from ...data import CompetingRisks, DataProblem, SemiCompetingRisks
from ...models import ThresholdLikelihood, ThresholdModel
from .._require import terminal_cause

ACCURACY, _FINENESSES = 2e-5, (0.7, 1, 2, 4, 8)


@dataclass(frozen=True)
class Outcomes:
    """The distinct rows of some data, each with its weight.

    `first` is the time of the non-terminal event where it is `early`, and otherwise equals `last`.
    Competing risks end at their first event, and are not `followed` after a non-terminal one.
    """

    entry: FloatArray
    first: FloatArray
    last: FloatArray
    early: BoolArray
    ended: BoolArray
    weight: FloatArray
    followed: bool

    def in_units_of(self, unit: float) -> "Outcomes":
        return replace(
            self, entry=self.entry / unit, first=self.first / unit, last=self.last / unit
        )

    @cached_property
    def likelihood(self) -> ThresholdLikelihood:
        return ThresholdLikelihood(
            self.first, self.early, self.last, self.ended, self.entry, self.followed
        )

    def log_likelihood(self, model: ThresholdModel, tolerance: float = ACCURACY) -> float:
        """The total, with a warning if it does not settle."""
        total, error = self.total_and_error(model, tolerance)
        if not _settled(total, error, tolerance):
            message = f"The log-likelihood of so extreme a model is uncertain by {error:.1g}."
            warnings.warn(message, stacklevel=3)
        return total

    def total_and_error(self, model: ThresholdModel, tolerance: float) -> tuple[float, float]:
        """The total, with ever more nodes until it settles, and its last change."""
        total = np.inf
        for fineness in _FINENESSES:
            rough, total = total, float(self.weight @ self.likelihood.terms(model, fineness))
            if _settled(total, error := abs(total - rough), tolerance):
                break
        return total, error


def _settled(total: float, error: float, tolerance: float) -> bool:
    return error <= tolerance + 1e-10 * abs(total)


def outcomes_of(data: object, terminal: Hashable, crossing: str) -> Outcomes:
    if not isinstance(data, CompetingRisks | SemiCompetingRisks):
        raise TypeError(f"Give CompetingRisks or SemiCompetingRisks, not {type(data).__name__}.")
    return _outcomes_of(data, terminal, crossing)


# A slider asks about the same data at every move.
@lru_cache(maxsize=2)
def _outcomes_of(
    data: CompetingRisks | SemiCompetingRisks, terminal: Hashable, crossing: str
) -> Outcomes:
    if isinstance(data, SemiCompetingRisks):
        if terminal is not None:
            raise ValueError(
                "Leave terminal= out: in semi-competing risks, event 2 is the terminal."
            )
        first, last = np.where(data.event1, data.time1, data.time2), data.time2
        early, ended, entry, weight = data.event1, data.event2, None, None
        if crossing == "jump":
            early = early & ~(ended & (last - first <= tie_tolerance(last)))
            first = np.where(early, first, last)
    else:
        ended = data.lifetimes(terminal_cause(data, terminal)).event
        first = last = data.time
        early, entry, weight = data.event & ~ended, data.entry, data.weight
    if (at_zero := (early | ended) & (first == 0)).any():
        remedy = (
            "Wear takes time. Put such events at half of your smallest unit, or leave them out."
        )
        rows = tuple((np.flatnonzero(at_zero) + 1).tolist())
        column = "'time'" if isinstance(data, CompetingRisks) else "'time1' or 'time2'"
        raise refusal(DataProblem(column, rows, "an event at time 0", remedy))
    columns = np.column_stack([0 * first if entry is None else entry, first, last, early, ended])
    distinct, position = np.unique(columns, axis=0, return_inverse=True)
    weights = floats(np.bincount(position.ravel(), weight))
    entry, first, last, seen, over = distinct[weights > 0].T
    followed = isinstance(data, SemiCompetingRisks)
    return Outcomes(entry, first, last, seen > 0, over > 0, weights[weights > 0], followed)
