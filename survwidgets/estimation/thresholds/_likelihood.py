"""The total log-likelihood of a threshold model, for lifetimes or either kind of risks."""

import warnings
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, floats
from ..._core.errors import refusal
from ..._core.ties import tie_tolerance
from ...data import CompetingRisks, DataProblem, Lifetimes, SemiCompetingRisks
from ...models import ThresholdLikelihood, ThresholdRegression, WienerProcess
from .._require import require, terminal_cause

ACCURACY, _FINENESSES = 2e-5, (0.7, 1, 2, 4, 8)


@dataclass(frozen=True)
class Outcomes:
    """The rows of some data, each with its weight.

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
    covariates: Mapping[str, Any] = field(default_factory=dict)

    @property
    def pace(self) -> float:
        """Minus the log of the spread of ln t, for times near 1. It is about ln(β·√(1 + c))."""
        logs, weights = np.log(np.maximum(self.first, 1e-6)), self.weight
        variance = np.average((logs - np.average(logs, weights=weights)) ** 2, weights=weights)
        return float(-np.log(np.clip(variance, 0.01, 9)) / 2)

    def distinct(self) -> "Outcomes":
        """Equal rows as one, in order, and none of weight 0. Covariates must be numbers."""
        own = self.entry, self.first, self.last, self.early, self.ended
        columns = np.column_stack([*own, *self.covariates.values()])
        rows, position = np.unique(columns, axis=0, return_inverse=True)
        weights = floats(np.bincount(position.ravel(), self.weight))
        entry, first, last, seen, over, *rest = rows[weights > 0].T
        covariates = dict(zip(self.covariates, rest, strict=True))
        return Outcomes(
            entry, first, last, seen > 0, over > 0, weights[weights > 0], self.followed, covariates
        )

    def thinned(self, most: int) -> "Outcomes":
        """About `most` rows that stand for all: an even sample of each outcome, reweighted."""
        if len(self.weight) <= 2 * most:
            return self
        weight, outcome = np.zeros(len(self.weight)), 2 * self.early + self.ended
        for rows in (np.flatnonzero(outcome == kind) for kind in np.unique(outcome)):
            count, totals = (
                max(most * len(rows) // len(weight), most // 10),
                self.weight[rows].cumsum(),
            )
            chosen = np.searchsorted(totals, (np.arange(count) + 0.5) / count * totals[-1])
            np.add.at(weight, rows[chosen], totals[-1] / count)
        return replace(self, weight=weight * most / weight.sum()).distinct()

    def in_units_of(self, unit: float) -> "Outcomes":
        return replace(
            self, entry=self.entry / unit, first=self.first / unit, last=self.last / unit
        )

    @cached_property
    def likelihood(self) -> ThresholdLikelihood:
        return ThresholdLikelihood(
            self.first,
            self.early,
            self.last,
            self.ended,
            self.entry,
            self.followed,
            self.covariates,
        )

    def log_likelihood(self, model: Any, tolerance: float = ACCURACY) -> float:
        """The total, with a warning if it does not settle."""
        total, error = self.total_and_error(model, tolerance)
        if not _settled(model, total, error, tolerance):
            message = f"The log-likelihood of so extreme a model is uncertain by {error:.1g}."
            warnings.warn(message, stacklevel=3)
        return total

    def total_and_error(self, model: Any, tolerance: float) -> tuple[float, float]:
        """The total, with ever more nodes until it settles, and its last change."""
        total = np.inf
        for fineness in _FINENESSES:
            rough, total = total, float(self.weight @ self.likelihood.terms(model, fineness))
            if _settled(model, total, error := abs(total - rough), tolerance):
                break
        return total, error


def _settled(model: Any, total: float, error: float, tolerance: float) -> bool:
    plain = getattr(model, "random", None) == "S" and "frailty" not in model.params
    # The other models read a table, whose small errors add up over many rows.
    return error <= tolerance + (1e-10 if plain else 1e-9) * abs(total)


def outcomes_of(data: object, terminal: Hashable, crossing: str) -> Outcomes:
    if not isinstance(data, CompetingRisks | SemiCompetingRisks):
        raise TypeError(f"Give CompetingRisks or SemiCompetingRisks, not {type(data).__name__}.")
    return _outcomes_of(data, terminal, crossing)


# A slider asks about the same data at every move.
@lru_cache(maxsize=2)
def _outcomes_of(
    data: CompetingRisks | SemiCompetingRisks, terminal: Hashable, crossing: str
) -> Outcomes:
    return all_rows(data, terminal, crossing).distinct()


def outcomes_for(model: Any, data: Any, terminal: Hashable) -> Outcomes:
    """The rows as a `ThresholdModel` or a `ThresholdRegression` needs them."""
    if not isinstance(model, ThresholdRegression):
        outcomes = outcomes_of(data, terminal, model.crossing)
        if isinstance(model.process, WienerProcess):
            refuse_simultaneous(data)
        return outcomes
    if model.law is None:
        require(data, Lifetimes)
    else:
        outcomes_of(data, terminal, model.crossing)
    table = {} if getattr(data, "group", None) is None else {"group": data.group}
    table |= {name: data.covariate(name) for name in data.covariate_names}
    return replace(all_rows(data, terminal, model.crossing), covariates=table)


def refuse_simultaneous(data: Any) -> None:
    if not isinstance(data, SemiCompetingRisks):
        return
    together = data.event1 & data.event2 & (data.time2 - data.time1 <= tie_tolerance(data.time2))
    if together.any():
        remedy = (
            "Wiener wear is continuous, so it cannot reach two levels at once. Move the first "
            "event earlier by half of your smallest unit, or use gamma wear."
        )
        rows = tuple((np.flatnonzero(together) + 1).tolist())
        raise refusal(DataProblem("'time1' and 'time2'", rows, "both events at one time", remedy))


def all_rows(
    data: Lifetimes | CompetingRisks | SemiCompetingRisks, terminal: Hashable, crossing: str
) -> Outcomes:
    """Every row, in the data's order. A plain lifetime ends in the terminal event."""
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
        alone = (
            data if isinstance(data, Lifetimes) else data.lifetimes(terminal_cause(data, terminal))
        )
        ended = alone.event
        first = last = data.time
        early, entry, weight = data.event & ~ended, data.entry, data.weight
    if (at_zero := (early | ended) & (first == 0)).any():
        remedy = (
            "Wear takes time. Put such events at half of your smallest unit, or leave them out."
        )
        rows = tuple((np.flatnonzero(at_zero) + 1).tolist())
        column = "'time1' or 'time2'" if isinstance(data, SemiCompetingRisks) else "'time'"
        raise refusal(DataProblem(column, rows, "an event at time 0", remedy))
    entry = 0 * first if entry is None else entry
    weight = np.ones(len(first)) if weight is None else weight
    return Outcomes(entry, first, last, early, ended, weight, isinstance(data, SemiCompetingRisks))
