"""The table of counts that every estimator reads."""

import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, Values, floats, unwrap
from ..._core.display import ShownAsTable, figure
from ..._core.errors import listing
from ..._core.ties import tie_tolerance
from ...data import DataWarning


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
    unit : str or None
        The time unit of the data.
    """

    time: FloatArray
    at_risk: FloatArray
    events: FloatArray
    censored: FloatArray
    entered: FloatArray
    start: float
    unit: str | None

    def to_frame(self) -> pd.DataFrame:
        """The table, one row for each time.

        Returns
        -------
        DataFrame
            The columns `time`, `at_risk`, `events`, `censored` and `entered`.
        """
        names = ("time", "at_risk", "events", "censored", "entered")
        return pd.DataFrame({name: getattr(self, name) for name in names})

    def number_at_risk(self, t: ArrayLike) -> Values:
        """Items at risk at any time `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The weighted count; 0 before `start` and after the last time.
        """
        t = floats(t)
        count = np.append(self.at_risk, 0.0)[np.searchsorted(self.time, t)]
        return unwrap(np.where(np.isnan(t), np.nan, np.where(t < self.start, 0.0, count)))

    def exposure(self, edges: ArrayLike) -> FloatArray:
        """Total time on test between consecutive ascending `edges`: the area under the count.

        Parameters
        ----------
        edges : array_like
            Finite times in ascending order.

        Returns
        -------
        ndarray
            One total for each interval.
        """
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
        return totals(self)


def totals(table: RiskTable) -> dict[str, str]:
    """The counts with which the display of every result on a risk table begins."""
    return {
        "items": figure(table.events.sum() + table.censored.sum()),
        "events": figure(table.events.sum()),
        "distinct times": figure(len(table.time)),
    }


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
    columns: dict[str, Any] = {
        k: v[later] for k, v in vars(table).items() if isinstance(v, np.ndarray)
    }
    return replace(table, **columns, start=max(table.start, start))
