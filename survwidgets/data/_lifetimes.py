"""Right-censored lifetimes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._core.arrays import BoolArray, FloatArray
from .._core.display import figure
from ._columns import Columns
from ._covariates import CovariateTable
from ._observations import GroupedObservations


class Lifetimes(GroupedObservations):
    """Times to one kind of event, some of them censored. Checked once, then immutable.

    Parameters
    ----------
    time : array_like
        When each item failed or was last seen; finite and not negative.
    event : array_like
        1 or True for a failure, 0 or False for a censoring.
    entry : array_like, optional
        When each item came under observation. It is at risk on (entry, time]. Without
        `entry`, every item is at risk from time 0 inclusive.
    weight : array_like, optional
        How many items each row stands for; may be fractional.
    group : array_like, optional
        A label for each row, for `by_group` and the log-rank test. Other estimators pool groups.
        A pandas Categorical keeps its order.
    unit, source, description : str, optional
        The time unit ("days"), whom to credit, and what was observed.
    covariates : DataFrame or dict of array_like, optional
        What else is known about each row, for a regression: columns of numbers, or of labels
        such as text or a Categorical. A value may be missing until a fit needs it.

    Raises
    ------
    DataError
        If there are no rows, or any row cannot be used. No row is ever dropped.

    See Also
    --------
    read_lifetimes : The same data from a file.
    CompetingRisks : Data with several kinds of event.

    Examples
    --------
    >>> Lifetimes([6, 7, 9], [1, 0, 1], unit="weeks")
    Lifetimes
      items     3
      failures  2
      censored  1
      unit      weeks
    """

    _COLUMNS = ("time", "event", "entry", "weight", "group")
    time: FloatArray
    event: BoolArray
    entry: FloatArray | None
    weight: FloatArray | None

    def __init__(
        self,
        time: ArrayLike,
        event: ArrayLike,
        entry: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        group: ArrayLike | None = None,
        *,
        unit: str | None = None,
        source: str | None = None,
        description: str | None = None,
        covariates: CovariateTable | None = None,
    ) -> None:
        columns = Columns(
            covariates, time=time, event=event, entry=entry, weight=weight, group=group
        )
        exits = columns.times("time")
        self._store(time=exits, event=columns.flags("event"), entry=columns.entry_before(exits))
        self._store(weight=columns.weights())
        self._store_groups(columns)
        self._store(_covariates=columns.covariates())
        self._store(unit=unit, source=source, description=description)
        columns.finish()

    def replace(self, **changes: Any) -> "Lifetimes":
        """New data, checked afresh, with some arguments of the constructor changed.

        Parameters
        ----------
        **changes
            Any arguments of `Lifetimes`.

        Returns
        -------
        Lifetimes
            The new data; these are unchanged.
        """
        arguments: dict[str, Any] = self._ordered_columns() | self._passed_on() | changes
        return Lifetimes(**arguments)

    def _counts(self) -> dict[str, str]:
        weight = np.ones(len(self)) if self.weight is None else self.weight
        return {
            "items": figure(weight.sum()),
            "failures": figure(weight[self.event].sum()),
            "censored": figure(weight[~self.event].sum()),
        }
