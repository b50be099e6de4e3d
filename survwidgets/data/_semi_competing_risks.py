"""A non-terminal event that a terminal one can cut off, but not the reverse."""

import numpy as np
from numpy.typing import ArrayLike

from .._core.arrays import BoolArray, FloatArray
from .._core.display import figure
from .._core.ties import tie_tolerance
from ._columns import Columns
from ._competing_risks import CompetingRisks
from ._covariates import CovariateTable
from ._lifetimes import Lifetimes
from ._observations import GroupedObservations


class SemiCompetingRisks(GroupedObservations):
    """Times to a non-terminal event (relapse) and to a terminal one (death).

    Parameters
    ----------
    time1, event1 : array_like
        The time of the non-terminal event, and whether it was seen. Where it was not,
        `time1` is kept but no method uses it. Both events may fall at one time.
    time2, event2 : array_like
        The end of follow-up, and whether it was the terminal event.
    group, unit, source, description, covariates : optional
        As for `Lifetimes`.

    See Also
    --------
    read_semi_competing_risks : The same data from a file.

    Examples
    --------
    >>> patients = SemiCompetingRisks([3, 8], [1, 0], [5, 8], [1, 1])
    >>> patients.first_event().to_frame()
       time         cause
    0   3.0  non-terminal
    1   8.0      terminal
    """

    _COLUMNS = ("time1", "event1", "time2", "event2", "group")
    time1: FloatArray
    event1: BoolArray
    time2: FloatArray
    event2: BoolArray

    def __init__(
        self,
        time1: ArrayLike,
        event1: ArrayLike,
        time2: ArrayLike,
        event2: ArrayLike,
        *,
        group: ArrayLike | None = None,
        unit: str | None = None,
        source: str | None = None,
        description: str | None = None,
        covariates: CovariateTable | None = None,
    ) -> None:
        columns = Columns(
            covariates, time1=time1, event1=event1, time2=time2, event2=event2, group=group
        )
        first, seen, last = columns.times("time1"), columns.flags("event1"), columns.times("time2")
        usable = np.isfinite(last)
        rounding = abs(tie_tolerance(last[usable])) if usable.any() else 0.0
        columns.reject(
            "time1",
            seen & (first > last + rounding),
            "the non-terminal event comes after time2, the end of follow-up",
            "Correct such rows, or swap the columns if time1 holds the terminal event.",
        )
        # An excess that is only rounding must not become a negative gap between the events.
        self._store(time1=np.where(seen, np.minimum(first, last), first), event1=seen)
        self.time1.setflags(write=False)
        self._store(time2=last, event2=columns.flags("event2"))
        self._store_groups(columns)
        self._store(_covariates=columns.covariates())
        self._store(unit=unit, source=source, description=description)
        columns.finish()

    def terminal_event(self) -> Lifetimes:
        """Times to the terminal event, whatever came before it.

        Returns
        -------
        Lifetimes
            `time2` and `event2`, with the groups and covariates.
        """
        return Lifetimes(self.time2, self.event2, **self._passed_on())

    def first_event(self) -> CompetingRisks:
        """Times to whichever came first, "non-terminal" (which wins a tie) or "terminal".

        Returns
        -------
        CompetingRisks
            With the label "censored" where neither event was seen.
        """
        time = np.where(self.event1, self.time1, self.time2)
        causes = ("non-terminal", "terminal")
        cause = np.select([self.event1, self.event2], causes, "censored")
        return CompetingRisks(time, cause, "censored", causes=causes, **self._passed_on())

    def start_stop(self, name: str = "after") -> Lifetimes:
        """Times to the terminal event, with each item's follow-up split at the non-terminal one.

        Parameters
        ----------
        name : str
            The name of a new covariate, which is 0 before the non-terminal event and 1 after it.

        Returns
        -------
        Lifetimes
            Start–stop rows, item by item, for a Cox model with a time-dependent covariate. An
            item whose two events fall at one time has no row after.

        Examples
        --------
        >>> SemiCompetingRisks([3, 8], [1, 0], [5, 8], [1, 1]).start_stop("relapsed").to_frame()
           time  event  entry  relapsed
        0   3.0  False    0.0       0.0
        1   5.0   True    3.0       1.0
        2   8.0   True    0.0       0.0
        """
        if name in self.covariate_names:
            raise ValueError(f"The data already have a covariate {name!r}. Give another name.")
        rounding = 2 * tie_tolerance(np.unique(self.time2))
        splits = self.event1 & (self.time2 - self.time1 > rounding)
        has_row = np.column_stack([~splits | (self.time1 > rounding), splits])
        item, after = np.nonzero(has_row)
        is_last = (after == 1) | ~splits[item]
        rows, change = self.terminal_event().take(item), self.time1[item]
        return rows.replace(
            time=np.where(is_last, rows.time, change),
            event=rows.event & is_last,
            entry=np.where(after, change, 0.0),
        ).with_covariates(**{name: after})

    def _counts(self) -> dict[str, str]:
        return {
            "items": figure(len(self)),
            "non-terminal events": figure(self.event1.sum()),
            "terminal events": figure(self.event2.sum()),
        }
