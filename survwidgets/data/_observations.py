"""What all kinds of data have in common."""

from collections.abc import Hashable
from copy import copy
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .._core.arrays import read_only
from .._core.display import ShownAsTable
from .._core.errors import DataProblem, refusal
from .._core.labels import distinct_labels
from ._columns import Columns

_Data = TypeVar("_Data", bound="Observations")


class Observations(ShownAsTable):
    """The base of all kinds of data: an immutable table of checked columns.

    Use it to recognise or annotate data of any kind. To build data, call a subclass such as
    `Lifetimes`. ``len(data)`` is the number of rows.

    Attributes
    ----------
    unit, source, description : str or None
        The time unit, whom to credit, and what was observed.
    notes : tuple of str
        What a reader decided about the file.
    dropped : tuple of DataProblem
        The faults of the rows that a reader was told to leave out.

    See Also
    --------
    Lifetimes, CompetingRisks, SemiCompetingRisks, WearReadings : The kinds of data.
    """

    _COLUMNS: ClassVar[tuple[str, ...]]
    unit: str | None
    source: str | None
    description: str | None
    notes: tuple[str, ...] = ()
    dropped: tuple[DataProblem, ...] = ()

    def _store(self, **attributes: object) -> None:
        vars(self).update(attributes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} cannot be changed; build a new one instead.")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Unpickled arrays come back writable.
        self._store(**state)
        for column in self._columns().values():
            read_only(column)

    def __len__(self) -> int:
        return len(getattr(self, self._COLUMNS[0]))

    def to_frame(self) -> pd.DataFrame:
        """A copy of the rows, with one column for each argument that was given.

        Returns
        -------
        DataFrame
            One row for each row of the data.
        """
        return pd.DataFrame(self._ordered_columns())

    def to_arguments(self) -> dict[str, Any]:
        """The keyword arguments that rebuild these data.

        Returns
        -------
        dict
            Each column as a plain list, and any unit, source and description as text. A reader's
            `notes` and `dropped` are not arguments, and are left out, as is a Categorical's order.

        Examples
        --------
        >>> from survwidgets import Lifetimes
        >>> Lifetimes([6, 7], [1, 0], unit="weeks").to_arguments()
        {'time': [6.0, 7.0], 'event': [True, False], 'unit': 'weeks'}
        """
        columns = {name: values.tolist() for name, values in self._columns().items()}
        return columns | {name: text for name, text in self._origin().items() if text}

    def take(self, rows: ArrayLike) -> Self:
        """The rows at these positions (from 0), or those where a mask is True.

        Parameters
        ----------
        rows : array_like of int or bool
            The positions, which may repeat, or a mask.

        Returns
        -------
        Observations
            Data of the same kind, with the same unit and source.

        Raises
        ------
        DataError
            If no row is chosen.
        """
        chosen = np.asarray(rows)
        if chosen.size == 0 or (chosen.dtype == bool and not chosen.any()):
            problem = DataProblem(repr(self._COLUMNS[0]), (), "no rows", "Select at least one.")
            raise refusal(problem)
        chosen = np.atleast_1d(chosen)
        columns = {name: read_only(values[chosen]) for name, values in self._columns().items()}
        return with_attributes(self, **columns)

    def _columns(self) -> dict[str, NDArray[Any]]:
        columns = {name: getattr(self, name) for name in self._COLUMNS}
        return {name: values for name, values in columns.items() if values is not None}

    def _ordered_columns(self) -> dict[str, Any]:
        """The columns in a form that keeps any order of their labels."""
        return self._columns()

    def _origin(self) -> dict[str, Any]:
        return {"unit": self.unit, "source": self.source, "description": self.description}

    def _counts(self) -> dict[str, str]:
        raise NotImplementedError

    def _facts(self) -> dict[str, str]:
        origin = {name: str(text) for name, text in self._origin().items() if text}
        left_out = {row for problem in self.dropped for row in problem.rows}
        dropped = {"rows dropped": f"{len(left_out):,}"} if left_out else {}
        return self._counts() | dropped | origin


class GroupedObservations(Observations):
    """Observations whose rows may each belong to a group."""

    group: NDArray[Any] | None
    _group_order: tuple[Hashable, ...] = ()

    @property
    def group_labels(self) -> tuple[Hashable, ...]:
        """Each group's label once: in the order of a Categorical, and otherwise sorted."""
        return () if self.group is None else distinct_labels(self.group, self._group_order)

    def by_group(self) -> dict[Hashable, Self]:
        """The rows of each group, by its label.

        Returns
        -------
        dict
            Data of the same kind for each of `group_labels`.

        Raises
        ------
        DataError
            If the data have no `group`.
        """
        if self.group is None:
            remedy = f"Pass group= to {type(self).__name__}, with one label for each row."
            raise refusal(DataProblem("'group'", (), "not given", remedy))
        return {label: self.take(self.group == label) for label in self.group_labels}

    def _store_groups(self, columns: Columns) -> None:
        self._store(group=columns.groups(), _group_order=columns.order_of("group"))

    def _ordered_group(self) -> Any:
        if self.group is None or not self._group_order:
            return self.group
        return pd.Categorical(self.group, list(self._group_order))

    def _ordered_columns(self) -> dict[str, Any]:
        return self._columns() | ({"group": self._ordered_group()} if self._group_order else {})


def with_attributes(data: _Data, **attributes: object) -> _Data:
    """A copy of `data` with some attributes replaced. The caller vouches for the new values."""
    changed = copy(data)
    vars(changed).update(attributes)
    return changed
