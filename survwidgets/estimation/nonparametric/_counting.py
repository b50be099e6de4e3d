"""Counts rows of data into a risk table."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import BoolArray, FloatArray, IntArray, floats
from ..._core.ties import merge_near_ties, run_openers
from ...data import CompetingRisks, DataError, Lifetimes
from .._require import require
from ._risk_table import RiskTable, after

_FEW_RUNS = 1000


def risk_table(data: Lifetimes, given: float | None = None) -> RiskTable:
    """Count who is at risk, fails, is censored and enters at each time.

    Parameters
    ----------
    data : Lifetimes
        Late entry and weights are honoured, and groups are pooled.
    given : float, optional
        Keep only the risk sets after this time.

    Returns
    -------
    RiskTable
        The counts at each distinct time.

    See Also
    --------
    kaplan_meier : The survival curve that these counts give.

    Examples
    --------
    >>> risk_table(Lifetimes([1, 2, 2, 5], [1, 1, 0, 1])).to_frame()
       time  at_risk  events  censored  entered
    0   1.0      4.0     1.0       0.0      0.0
    1   2.0      3.0     1.0       1.0      0.0
    2   5.0      1.0     1.0       0.0      0.0
    """
    require(data, Lifetimes)
    return after(count_all(data), given)


def count_all(data: Lifetimes | CompetingRisks) -> RiskTable:
    """The table of all rows, by the quickest route that the data allow."""
    if data.weight is None and data.entry is None:
        return _count_by_sorting(data.time, data.event, data.unit)
    return Timeline(data).count()


def _count_by_sorting(exits: FloatArray, event: BoolArray, unit: str | None) -> RiskTable:
    # Sorting values is ten times as fast as sorting positions, so the event is packed into the
    # time's bits. Floats that are not negative order as their bits do, and have the top bit spare.
    keys = exits.view(np.uint64) << 1
    keys |= event
    keys.sort()
    failed = keys.astype(np.uint8) & 1
    keys >>= 1
    ascending = keys.view(np.float64)
    opens = run_openers(ascending)
    first = opens.nonzero()[0]
    if len(first) < max(len(keys) / 2, min(len(keys), _FEW_RUNS)):
        events = np.add.reduceat(failed, first, dtype=np.intp).astype(np.float64)
    else:
        # reduceat is slow on short runs, so the few rows that share a time are added singly.
        events, sharing = failed[opens].astype(np.float64), (~opens).nonzero()[0]
        if len(sharing):
            np.add.at(events, sharing - np.arange(1, len(sharing) + 1), floats(failed[sharing]))
    at_risk = np.subtract(len(keys), first, dtype=np.float64)
    censored = at_risk - events
    censored[:-1] -= at_risk[1:]
    return RiskTable(ascending[opens], at_risk, events, censored, np.zeros(len(first)), 0.0, unit)


class Timeline:
    """The distinct times of some data, on which all its rows, or some of them, are counted."""

    def __init__(self, data: Lifetimes | CompetingRisks) -> None:
        weight = np.ones(len(data)) if data.weight is None else data.weight
        # A row of weight 0 stands for no item, so its time must not appear.
        self._counted = weight > 0
        if not self._counted.any():
            raise DataError("Column 'weight': every weight is 0. Keep a row of positive weight.")
        self._weight, self._event = weight[self._counted], data.event[self._counted]
        exits, self._unit = data.time[self._counted], data.unit
        self._entry: IntArray | None = None
        if data.entry is None:
            self.time, self._exit = merge_near_ties(exits)
        else:
            self.time, position = merge_near_ties(np.append(exits, data.entry[self._counted]))
            self._exit, self._entry = np.split(position, 2)
            if (self._exit == self._entry).any():
                # A subset has its own tolerance; the constructor names the rows.
                Lifetimes(exits, self._event, data.entry[self._counted])

    def count(self, rows: ArrayLike | None = None) -> RiskTable:
        """The table of the rows where the mask `rows` is True, or of all rows."""
        weight = self._weights_of(rows)
        events = self._tally(self._exit, weight * self._event)
        censored = self._tally(self._exit, weight * ~self._event)
        staying = _later(events + censored)
        entered, start = np.zeros(len(self.time)), 0.0
        if self._entry is not None:
            entered, start = self._tally(self._entry, weight), float(self.time[0])
            staying -= _later(entered) + entered
            # Whole rows decide when a risk set is empty: fractional weights leave a residue.
            rows_in = self._tally(self._entry, weight > 0)
            rows_staying = _later(self._tally(self._exit, weight > 0) - rows_in) - rows_in
            staying = np.where(rows_staying > 0, np.maximum(staying, 0), 0)
        at_risk = staying + censored + events
        return RiskTable(self.time, at_risk, events, censored, entered, start, self._unit)

    def _weights_of(self, rows: ArrayLike | None) -> FloatArray:
        return self._weight if rows is None else self._weight * np.asarray(rows)[self._counted]

    def _tally(self, position: IntArray, weight: Any) -> FloatArray:
        return floats(np.bincount(position, weight, len(self.time)))


def _later(counts: FloatArray) -> FloatArray:
    """At each position, the sum of the counts that come strictly after it."""
    return np.append(np.cumsum(counts[:0:-1])[::-1], 0.0)
