"""The likelihood of a threshold model for competing or semi-competing risks."""

import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, IntArray, floats
from ..._core.errors import listing, refusal
from ..._core.ties import tie_tolerance
from ...data import CompetingRisks, DataError, DataProblem, SemiCompetingRisks
from ...models import ThresholdModel
from ...models.thresholds._gradients import ThresholdSlopes

ACCURACY, _FINENESSES = 2e-5, (0.7, 1, 2, 4, 8)


class _Plan(NamedTuple):
    """Which integral each row needs, worked out once for all models."""

    # The rows with both events, and their two times.
    both: IntArray
    pairs: FloatArray
    # The other rows, then those that enter late: their times, and their member of `FirstEvent`.
    single: IntArray
    late: IntArray
    times: FloatArray
    outcome: IntArray
    # For each row, the number of events and the sum of the logs of their times.
    events: FloatArray
    log_times: FloatArray

    def add_first_events(self, rows: FloatArray, at_times: FloatArray) -> None:
        rows[self.single] += at_times[: len(self.single)]
        rows[self.late] -= at_times[len(self.single) :]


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
        integrals, plan = model._quadrature(fineness), self._plan
        terms = self._log_speeds(model.process.alpha, model.process.beta)
        if len(plan.both):
            first, last = floats(model.process.shape(plan.pairs))
            gap = np.maximum(last - first, 0)
            terms[plan.both] += integrals.both_events(first, gap, self.ended[plan.both])
        if len(plan.times):
            rates = integrals.first_event(floats(model.process.shape(plan.times)))
            plan.add_first_events(terms, plan.outcome.choose(rates))
        return terms

    def terms_and_changes(
        self, model: ThresholdModel, nearby: Sequence[ThresholdModel]
    ) -> tuple[FloatArray, FloatArray]:
        """`terms` under "restart", and a row of first-order changes for each `nearby` model."""
        slopes, plan, process = ThresholdSlopes(model, nearby), self._plan, model.process
        log_alpha = np.log([other.process.alpha / process.alpha for other in nearby])
        beta = floats([other.process.beta - process.beta for other in nearby])

        def shapes_and_changes(times: FloatArray) -> tuple[FloatArray, FloatArray]:
            shapes, logs = floats(process.shape(times)), np.log(np.maximum(times, 1e-300))
            return shapes, shapes[..., None] * (log_alpha + logs[..., None] * beta)

        terms = self._log_speeds(process.alpha, process.beta)
        changes = plan.events[:, None] * (log_alpha + beta / process.beta)
        changes += plan.log_times[:, None] * beta
        if len(plan.both):
            (first, last), (d_first, d_last) = shapes_and_changes(plan.pairs)
            found = slopes.both_events(first, np.maximum(last - first, 0), self.ended[plan.both])
            moved = found.by_first * d_first.T + found.by_gap * (d_last - d_first).T
            terms[plan.both] += found.value
            changes[plan.both] += found.changes + moved.T
        if len(plan.times):
            shapes, d_shapes = shapes_and_changes(plan.times)
            found = slopes.first_event(shapes, plan.outcome)
            plan.add_first_events(terms, found.value)
            plan.add_first_events(changes, found.changes + found.by_first[:, None] * d_shapes)
        return terms, changes.T

    def _log_speeds(self, alpha: float, beta: float) -> FloatArray:
        """Σ ln v′(t) over each row's events, which turns rates in shape into rates in time."""
        return floats(self._plan.events * np.log(alpha * beta) + (beta - 1) * self._plan.log_times)

    @cached_property
    def _plan(self) -> _Plan:
        paired = self.early & self.followed
        both, single, late = map(np.flatnonzero, (paired, ~paired, self.entry > 0))
        outcome = np.where(self.early, 1, 2 * self.ended)
        logs = np.log(np.where([self.early, self.ended], [self.first, self.last], 1))
        return _Plan(
            both,
            np.array([self.first[both], self.last[both]]),
            single,
            late,
            np.append(self.first[single], self.entry[late]),
            np.append(outcome[single], np.zeros_like(late)),
            floats(self.early) + self.ended,
            logs.sum(axis=0),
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
            rough, total = total, float(self.weight @ self.terms(model, fineness))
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
