"""The counting core that every estimator reads."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..data import CompetingRisks, DataError, DataWarning, Lifetimes
from ..data._arrays import BoolArray, FloatArray, FrozenArrays, IntArray, Values, floats, unwrap
from ..data._display import ShownAsTable, figure
from ..data._errors import listing
from ..data._ties import merge_near_ties, run_openers, tie_tolerance


@dataclass(frozen=True, eq=False, repr=False)
class RiskTable(FrozenArrays, ShownAsTable):
    """Weighted counts at each distinct time at which an item failed, was censored or entered.

    Attributes
    ----------
    time : ndarray
        Ascending. Times that differ only by rounding are one time.
    at_risk : ndarray
        Items at risk at that time, which includes those censored then and not those entering.
    events, censored, entered : ndarray
        What happened at that time. `entered` is 0 throughout for data with no `entry`.
    start : float
        When counting begins: 0, the first entry, or `given`.
    """

    time: FloatArray
    at_risk: FloatArray
    events: FloatArray
    censored: FloatArray
    entered: FloatArray
    start: float

    def to_frame(self) -> pd.DataFrame:
        """The table, one row for each time."""
        names = ("time", "at_risk", "events", "censored", "entered")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    def number_at_risk(self, t: ArrayLike) -> Values:
        """Items at risk at any time `t`."""
        t = floats(t)
        count = np.append(self.at_risk, 0.0)[np.searchsorted(self.time, t)]
        return unwrap(np.where(np.isnan(t), np.nan, np.where(t < self.start, 0.0, count)))

    def exposure(self, edges: ArrayLike) -> FloatArray:
        """Total time on test between consecutive ascending `edges`: the area under the count."""
        edges = floats(edges)
        if edges.ndim != 1 or not np.isfinite(edges).all() or (np.diff(edges) < 0).any():
            raise ValueError("edges must be a list of finite times in ascending order.")
        grid = np.union1d(np.append(self.time, self.start), edges)
        areas = np.diff(grid) * np.where(grid[1:] > self.start, self.number_at_risk(grid[1:]), 0)
        return floats(np.bincount(np.searchsorted(edges, grid[1:]), areas, len(edges) + 1)[1:-1])

    @property
    def gaps(self) -> tuple[tuple[float, float], ...]:
        """The stretches with nobody at risk, after which more items enter."""
        if self.at_risk.min() > 0:
            return ()
        before = np.append(self.start, self.time[:-1])
        empty = (self.at_risk == 0) & (self.time > before)
        return tuple(zip(before[empty].tolist(), self.time[empty].tolist(), strict=True))

    def _facts(self) -> dict[str, str]:
        return {
            "items": figure(self.events.sum() + self.censored.sum()),
            "events": figure(self.events.sum()),
            "distinct times": figure(len(self.time)),
        }


def risk_table(data: Lifetimes, given: float | None = None) -> RiskTable:
    """Count who is at risk, fails, is censored and enters at each time.

    Parameters
    ----------
    data : Lifetimes
    given : float, optional
        Keep only the risk sets after this time.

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
        return _count_by_sorting(data.time, data.event)
    return Timeline(data).count()


def _count_by_sorting(exits: FloatArray, event: BoolArray) -> RiskTable:
    # Sorting values is ten times as fast as sorting positions, so the event rides along in the
    # time's bits. Floats that are not negative order as their bits do, and have the top bit spare.
    keys = exits.view(np.uint64) << 1
    keys |= event
    keys.sort()
    failed = keys.astype(np.uint8) & 1
    keys >>= 1
    ascending = keys.view(np.float64)
    opens = run_openers(ascending)
    first = np.flatnonzero(opens)
    if 2 * len(first) < len(keys):
        events = np.add.reduceat(failed, first, dtype=np.intp).astype(np.float64)
    else:
        # reduceat is slow on short runs, so the few rows that share a time are added singly.
        events, sharing = failed[opens].astype(np.float64), np.flatnonzero(~opens)
        np.add.at(events, sharing - np.arange(1, len(sharing) + 1), floats(failed[sharing]))
    at_risk = np.subtract(len(keys), first, dtype=np.float64)
    censored = at_risk - events
    censored[:-1] -= at_risk[1:]
    return RiskTable(ascending[opens], at_risk, events, censored, np.zeros(len(first)), 0.0)


class Timeline:
    """The distinct times of some data, on which all its rows, or some of them, are counted."""

    def __init__(self, data: Lifetimes | CompetingRisks) -> None:
        weight = np.ones(len(data)) if data.weight is None else data.weight
        # A row of weight 0 stands for no item, so its time must not appear.
        self._counted = weight > 0
        if not self._counted.any():
            raise DataError("Column 'weight': every weight is 0. Keep a row of positive weight.")
        self._weight, self._event = weight[self._counted], data.event[self._counted]
        exits = data.time[self._counted]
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
        return RiskTable(self.time, staying + censored + events, events, censored, entered, start)

    def _weights_of(self, rows: ArrayLike | None) -> FloatArray:
        return self._weight if rows is None else self._weight * np.asarray(rows)[self._counted]

    def _tally(self, position: IntArray, weight: Any) -> FloatArray:
        return floats(np.bincount(position, weight, len(self.time)))


def require(data: object, kind: type) -> None:
    """Refuse data of another kind, saying how to get the right one."""
    if isinstance(data, kind):
        return
    found = type(data).__name__
    remedies = {
        ("Lifetimes", "CompetingRisks"): "Use data.lifetimes(), or data.lifetimes(cause).",
        ("Lifetimes", "SemiCompetingRisks"): "Use data.terminal_event().",
        ("CompetingRisks", "SemiCompetingRisks"): "Use data.first_event().",
    }
    second = "event" if kind is Lifetimes else "cause"
    remedy = remedies.get((kind.__name__, found), f"Build sw.{kind.__name__}(time, {second}).")
    raise TypeError(f"This estimator takes {kind.__name__}, not {found}. {remedy}")


def warn_of_gaps(table: RiskTable) -> tuple[str, ...]:
    """Warn the caller of an estimator about empty risk sets, and return the same as notes."""
    gaps = table.gaps
    if not gaps:
        return ()
    stretches = listing([f"between {figure(start)} and {figure(end)}" for start, end in gaps])
    note = (
        f"Nobody is at risk {stretches}, so the data cannot link the times before to those "
        f"after. Pass given={gaps[-1][1]:.15g} to condition on surviving that long."
    )
    warnings.warn(note, DataWarning, stacklevel=3)
    return (note,)


def snapped(times: FloatArray, table: RiskTable) -> FloatArray:
    """`times`, with each that differs from a time of the table only by rounding put on it."""
    tolerance = tie_tolerance(table.time)
    above = np.minimum(np.searchsorted(table.time, times - tolerance), len(table.time) - 1)
    return np.where(np.abs(table.time[above] - times) <= tolerance, table.time[above], times)


def after(table: RiskTable, given: float | None) -> RiskTable:
    """The part of the table that comes after `given`; all of it for None."""
    if given is None:
        return table
    start, last = float(snapped(floats(given), table)), table.time[-1]
    if not 0 <= start < last:
        raise ValueError(
            f"given={given} leaves no risk set. Choose a time from 0 to below {figure(last)}, "
            "the last one observed."
        )
    later = table.time > start
    columns = {k: v[later] for k, v in vars(table).items() if isinstance(v, np.ndarray)}
    return replace(table, **columns, start=max(table.start, start))


def _later(counts: FloatArray) -> FloatArray:
    """At each position, the sum of the counts that come strictly after it."""
    return np.append(np.cumsum(counts[:0:-1])[::-1], 0.0)
