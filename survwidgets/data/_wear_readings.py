"""Repeated measurements of wear."""

from typing import Any

import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .._core.arrays import FloatArray
from .._core.display import figure
from ._columns import Columns
from ._covariates import CovariateTable
from ._observations import Observations


class WearReadings(Observations):
    """Wear measured on items at several times, one reading to a row.

    Parameters
    ----------
    item : array_like
        A label for the item that was measured.
    time, wear : array_like
        When it was measured, and its wear since time 0.
    unit, source, description, covariates : optional
        As for `Lifetimes`; `unit` is the unit of time.

    See Also
    --------
    survwidgets.estimation.fit_gamma_process : A fit to such readings.

    Examples
    --------
    >>> len(WearReadings(["a", "a", "b"], [1, 2, 1], [0.3, 0.9, 0.4]))
    3
    """

    _COLUMNS = ("item", "time", "wear")
    item: NDArray[Any]
    time: FloatArray
    wear: FloatArray

    def __init__(
        self,
        item: ArrayLike,
        time: ArrayLike,
        wear: ArrayLike,
        *,
        unit: str | None = None,
        source: str | None = None,
        description: str | None = None,
        covariates: CovariateTable | None = None,
    ) -> None:
        columns = Columns(covariates, item=item, time=time, wear=wear)
        self._store(item=columns.labels("item"), time=columns.times("time"))
        self._store(wear=columns.numbers("wear"))
        self._store(_covariates=columns.covariates())
        self._store(unit=unit, source=source, description=description)
        readings = pd.DataFrame({"item": self.item, "time": self.time})
        columns.reject(
            "time",
            (readings.duplicated() & readings.notna().all(axis=1)).to_numpy(),
            "a second reading of one item at one time",
            "Keep one of them, or their mean.",
        )
        columns.finish()

    def _counts(self) -> dict[str, str]:
        return {"items": figure(len(pd.unique(self.item))), "readings": figure(len(self))}
