"""The likelihood of a threshold model for competing or semi-competing risks."""

import warnings
from collections.abc import Hashable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..data import CompetingRisks, DataError, DataProblem, SemiCompetingRisks
from ..data._arrays import BoolArray, FloatArray, floats
from ..data._errors import listing, refusal
from ..data._ties import tie_tolerance
from ..models import ThresholdModel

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

    def terms(self, model: ThresholdModel, fineness: float = 1) -> FloatArray:
        """Each row's log-likelihood."""
        integrals, process = model._quadrature(fineness), model.process
        first, last = floats(process.shape(self.first)), floats(process.shape(self.last))
        terms, both, late = np.zeros(len(first)), self.early & self.followed, self.entry > 0
        if both.any():
            gap = np.maximum(last - first, 0)
            terms[both] = integrals.both_events(first[both], gap[both], self.ended[both])
        if len(shapes := np.append(first[~both], process.shape(self.entry[late]))):
            rates, rows = integrals.first_event(shapes), int((~both).sum())
            seen = [self.early[~both], self.ended[~both]]
            choices = [rates.non_terminal[:rows], rates.terminal[:rows]]
            terms[~both] = np.select(seen, choices, rates.none[:rows])
            terms[late] -= rates.none[rows:]
        for events, time in (self.early, self.first), (self.ended, self.last):
            terms[events] += np.log(process.shape_rate(time[events]))
        return terms

    def log_likelihood(self, model: ThresholdModel, tolerance: float = ACCURACY) -> float:
        """The total, with ever more nodes until it settles."""
        total = np.inf
        for fineness in _FINENESSES:
            rough, total = total, float(self.weight @ self.terms(model, fineness))
            if abs(total - rough) <= tolerance + 1e-10 * abs(total):
                return total
        message = (
            f"The log-likelihood of so extreme a model is uncertain by {abs(total - rough):.1g}."
        )
        warnings.warn(message, stacklevel=3)
        return total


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


def terminal_cause(data: CompetingRisks, terminal: Hashable) -> Hashable:
    """The cause that is the terminal event, in data with at most one other."""
    causes = listing([repr(cause) for cause in data.causes])
    if len(data.causes) > 2:
        raise DataError(
            f"Column 'cause': two causes are needed, not {causes}. Merge or censor some."
        )
    if terminal is None and "terminal" in data.causes:
        return "terminal"
    if terminal is None or terminal not in data.causes:
        raise DataError(
            f"Column 'cause' has no terminal event {terminal!r}. Pass terminal= with the cause "
            f"that is one; the data have {causes or 'no events'}."
        )
    return terminal
