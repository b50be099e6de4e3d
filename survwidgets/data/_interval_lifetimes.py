"""Lifetimes that are known only to lie between two times."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from .._core.arrays import FloatArray
from .._core.display import figure
from .._core.errors import DataProblem, refusal
from ._columns import Columns
from ._covariates import CovariateTable
from ._lifetimes import Lifetimes
from ._observations import GroupedObservations


class IntervalLifetimes(GroupedObservations):
    """Lifetimes that each lie in an interval (lower, upper], as when items are only inspected.

    A lower end of 0 is left-censoring, an upper end of ``inf`` is right-censoring, and equal ends
    are an exact time.

    Parameters
    ----------
    lower : array_like
        When each item was last seen working; finite and not negative.
    upper : array_like
        When it was first seen failed, or ``inf``.
    weight, covariates, group, unit, source, description : optional
        As for `Lifetimes`.

    Raises
    ------
    DataError
        If there are no rows, or any row cannot be used. No row is ever dropped.

    See Also
    --------
    survwidgets.estimation.turnbull : The survival curve of such data.
    survwidgets.estimation.fit_aft : A parametric fit to them.

    Examples
    --------
    >>> IntervalLifetimes([0, 2, 3, 6], [4, 5, 3, np.inf], unit="months")
    IntervalLifetimes
      items              4
      exact              1
      left-censored      1
      interval-censored  1
      right-censored     1
      unit               months
    """

    _COLUMNS = ("lower", "upper", "weight", "group")
    lower: FloatArray
    upper: FloatArray
    weight: FloatArray | None

    def __init__(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        weight: ArrayLike | None = None,
        covariates: CovariateTable | None = None,
        *,
        group: ArrayLike | None = None,
        unit: str | None = None,
        source: str | None = None,
        description: str | None = None,
    ) -> None:
        columns = Columns(covariates, lower=lower, upper=upper, weight=weight, group=group)
        starts, ends = columns.interval("lower", "upper")
        self._store(lower=starts, upper=ends, weight=columns.weights())
        self._store_groups(columns)
        self._store(_covariates=columns.covariates())
        self._store(unit=unit, source=source, description=description)
        columns.finish()

    @classmethod
    def from_lifetimes(cls, data: Lifetimes) -> "IntervalLifetimes":
        """The same rows as intervals: exact for a failure, and open-ended for a censoring.

        Parameters
        ----------
        data : Lifetimes
            Without late entry, which intervals cannot hold.

        Returns
        -------
        IntervalLifetimes
            With the weights, groups and covariates of `data`.
        """
        if data.entry is not None and data.entry.any():
            remedy = "Keep these data as Lifetimes, which kaplan_meier and fit_aft take."
            raise refusal(DataProblem("'entry'", (), "intervals cannot hold late entry", remedy))
        upper = np.where(data.event, data.time, np.inf)
        return cls(data.time, upper, data.weight, **data._passed_on())  # noqa: SLF001

    def imputed(self, at: Literal["midpoint", "upper"]) -> Lifetimes:
        """Lifetimes that pretend to know when each failure happened. Both shortcuts are biased.

        Parameters
        ----------
        at : {"midpoint", "upper"}
            Where in its interval a failure is put; "upper" is the visit that found it.

        Returns
        -------
        Lifetimes
            With a censoring at the lower end of each interval that has no upper end.
        """
        if at not in ("midpoint", "upper"):
            raise ValueError(f"at must be 'midpoint' or 'upper', not {at!r}.")
        failed = np.isfinite(self.upper)
        guess = self.upper if at == "upper" else (self.lower + self.upper) / 2
        time = np.where(failed, guess, self.lower)
        return Lifetimes(time, failed, weight=self.weight, **self._passed_on())

    def _counts(self) -> dict[str, str]:
        weight = np.ones(len(self)) if self.weight is None else self.weight
        exact, right = self.lower == self.upper, np.isinf(self.upper)
        left = (self.lower == 0) & ~exact & ~right
        kinds = {
            "exact": exact,
            "left-censored": left,
            "interval-censored": ~(exact | left | right),
            "right-censored": right,
        }
        counts = {kind: figure(weight[rows].sum()) for kind, rows in kinds.items() if rows.any()}
        return {"items": figure(weight.sum()), **counts}
