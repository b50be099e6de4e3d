"""Times to the first of several kinds of event."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .._core.arrays import BoolArray, FloatArray, read_only
from .._core.display import figure
from .._core.labels import distinct_labels, unknown_cause
from ._columns import Columns
from ._covariates import CovariateTable
from ._lifetimes import Lifetimes
from ._observations import GroupedObservations

_WORDS_FOR_CENSORED = {"0", "0.0", "alive", "cens", "censor", "censored", "censoring", "none"}


class CompetingRisks(GroupedObservations):
    """Times at which items met one of several causes, or were censored.

    Parameters
    ----------
    time : array_like
        When each item met its event or was last seen.
    cause : array_like
        A number or a word for each row.
    censored : hashable, default 0
        The value of `cause` that marks a censoring; None if every row is an event.
    causes : sequence, optional
        The possible causes; any other label is then refused. By default, those that occur.
    entry, weight, group, unit, source, description, covariates : optional
        As for `Lifetimes`.

    See Also
    --------
    read_competing_risks : The same data from a file.
    survwidgets.estimation.aalen_johansen : The cumulative incidence of each cause.

    Examples
    --------
    >>> CompetingRisks([2, 3, 5], ["wear", "running", "shock"], censored="running").causes
    ('shock', 'wear')
    """

    _COLUMNS = ("time", "cause", "entry", "weight", "group")
    time: FloatArray
    cause: NDArray[Any]
    entry: FloatArray | None
    weight: FloatArray | None
    censored: Hashable
    causes: tuple[Hashable, ...]

    def __init__(
        self,
        time: ArrayLike,
        cause: ArrayLike,
        censored: Hashable = 0,
        *,
        causes: Sequence[Hashable] | None = None,
        entry: ArrayLike | None = None,
        weight: ArrayLike | None = None,
        group: ArrayLike | None = None,
        unit: str | None = None,
        source: str | None = None,
        description: str | None = None,
        covariates: CovariateTable | None = None,
    ) -> None:
        columns = Columns(
            covariates, time=time, cause=cause, entry=entry, weight=weight, group=group
        )
        exits, labels = columns.times("time"), columns.labels("cause")
        self._store(time=exits, cause=labels, entry=columns.entry_before(exits), censored=censored)
        self._store(weight=columns.weights())
        self._store_groups(columns)
        self._store(_covariates=columns.covariates())
        self._store(unit=unit, source=source, description=description)
        self._store(causes=_checked_causes(columns, labels, censored, causes))
        columns.finish()

    @property
    def event(self) -> BoolArray:
        """Whether each row ended in an event of any cause."""
        return read_only(~_among(self.cause, [self.censored]))

    def lifetimes(self, cause: Hashable = None) -> Lifetimes:
        """Times to an event of any cause; or to one `cause`, with the others as censorings.

        Parameters
        ----------
        cause : hashable, optional
            One of `causes`.

        Returns
        -------
        Lifetimes
            The same rows, with their entries, weights, groups and covariates.
        """
        if cause is not None and cause not in self.causes:
            raise unknown_cause(cause, self.causes)
        event = self.event if cause is None else _among(self.cause, [cause])
        return Lifetimes(self.time, event, self.entry, self.weight, **self._passed_on())

    def to_arguments(self) -> dict[str, Any]:
        """The keyword arguments that rebuild these data, with `censored` and `causes`.

        Returns
        -------
        dict
            As for `Observations.to_arguments`.
        """
        return super().to_arguments() | {"censored": self.censored, "causes": list(self.causes)}

    def _counts(self) -> dict[str, str]:
        weight = np.ones(len(self)) if self.weight is None else self.weight
        events = {f"cause {c}": figure(weight[_among(self.cause, [c])].sum()) for c in self.causes}
        censored = figure(weight[~self.event].sum())
        return {"items": figure(weight.sum()), **events, "censored": censored}


def _among(labels: NDArray[Any], wanted: Sequence[Hashable]) -> BoolArray:
    if not wanted:
        return np.zeros(len(labels), dtype=bool)
    if len(wanted) == 1 and labels.dtype.kind in "iu" and isinstance(wanted[0], int):
        return np.asarray(labels == wanted[0])
    codes, distinct = pd.factorize(labels)
    # The last entry answers for missing labels, whose code is −1.
    return np.array([*(label in wanted for label in distinct.tolist()), False])[codes]


def _checked_causes(
    columns: Columns, labels: NDArray[Any], censored: Hashable, declared: Sequence[Hashable] | None
) -> tuple[Hashable, ...]:
    present = labels[~missing] if (missing := pd.isna(labels)).any() else labels
    found = distinct_labels(present, columns.order_of("cause"))
    events = [label for label in found if label != censored]
    if declared is not None:
        if censored in declared:
            raise ValueError(f"{censored!r} marks a censoring, so take it out of causes=.")
        undeclared = _among(labels, [label for label in events if label not in declared])
        columns.reject_values(
            "cause", undeclared, "unknown cause", "Correct it, or add it to causes=."
        )
        return tuple(dict.fromkeys(declared))
    if censored is not None:
        suspects = [x for x in events if str(x).strip().lower() in _WORDS_FOR_CENSORED]
        remedy = (
            f"Only censored={censored!r} marks a censoring now. Pass the right label as "
            "censored=, or list the true causes in causes=."
        )
        cause = "a cause that looks like a censoring"
        columns.reject_values("cause", _among(labels, suspects), cause, remedy)
    return tuple(events)
