"""What all kinds of data have in common."""

from collections.abc import Hashable, Mapping
from copy import copy
from types import MappingProxyType
from typing import Any, ClassVar, Self, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .._core.arrays import read_only
from .._core.display import ShownAsTable
from .._core.errors import DataProblem, listing, refusal
from .._core.labels import distinct_labels
from ._columns import Columns
from ._covariates import Covariate, checked_covariate, unknown_covariate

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
    Lifetimes, IntervalLifetimes, CompetingRisks, SemiCompetingRisks, WearReadings
    """

    _COLUMNS: ClassVar[tuple[str, ...]]
    unit: str | None
    source: str | None
    description: str | None
    notes: tuple[str, ...] = ()
    dropped: tuple[DataProblem, ...] = ()
    _covariates: Mapping[str, Covariate] = MappingProxyType({})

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
        for covariate in self._covariates.values():
            read_only(covariate.values)

    def __len__(self) -> int:
        return len(getattr(self, self._COLUMNS[0]))

    @property
    def covariates(self) -> pd.DataFrame | None:
        """A copy of the covariates, one column for each; None if there are none."""
        return pd.DataFrame(self._ordered_covariates()) if self._covariates else None

    @property
    def covariate_names(self) -> tuple[str, ...]:
        """The names of the covariates, in the order given."""
        return tuple(self._covariates)

    def covariate(self, name: str) -> NDArray[Any]:
        """The values of one covariate, read-only.

        Parameters
        ----------
        name : str
            One of `covariate_names`.

        Returns
        -------
        ndarray
            Floats, with NaN for a missing value; or labels, with None.
        """
        return self._covariate(name).values

    def covariate_levels(self, name: str) -> tuple[Hashable, ...]:
        """Each label of one covariate once: in the order of a Categorical, and otherwise sorted.

        Parameters
        ----------
        name : str
            One of `covariate_names`.

        Returns
        -------
        tuple
            Empty for a column of numbers. A regression compares the other levels with the first.
        """
        return self._covariate(name).levels

    def with_covariates(self, /, **columns: ArrayLike | None) -> Self:
        """The same rows with some covariates added, replaced or removed.

        Parameters
        ----------
        **columns : array_like or None
            One value for each row, matched by position; None removes the covariate.

        Returns
        -------
        Observations
            Data of the same kind; these are unchanged.

        Examples
        --------
        >>> from survwidgets import datasets
        >>> tests = datasets.load("capacitor")
        >>> tests.with_covariates(log_voltage=np.log(tests.covariate("voltage"))).covariate_names
        ('temperature', 'voltage', 'log_voltage')
        """
        covariates = dict(self._covariates)
        for name, column in columns.items():
            if column is None:
                self._covariate(name)
                del covariates[name]
            else:
                covariates[name] = checked_covariate(name, column, len(self))
        return with_attributes(self, _covariates=covariates)

    def drop_missing(self, *names: str) -> Self:
        """The rows in which some covariates are all known, with a note of how many went.

        Parameters
        ----------
        *names : str
            Covariates; by default, all of them.

        Returns
        -------
        Observations
            Data of the same kind. A fit to them is a complete-case analysis.

        Examples
        --------
        >>> from survwidgets import datasets
        >>> datasets.load("lung").drop_missing("age", "weight_loss").notes
        ("Left out 14 of 228 rows, which have no value of 'weight_loss'.",)
        """
        unknown = {name: pd.isna(self.covariate(name)) for name in names or self._covariates}
        lacking = [repr(name) for name, rows in unknown.items() if rows.any()]
        if not lacking:
            return self
        gone = np.any(list(unknown.values()), axis=0)
        if gone.all():
            remedy = "Name fewer covariates, or fill in their values."
            raise refusal(DataProblem(listing(lacking), (), "no row has every value", remedy))
        which = " or ".join(lacking)
        note = f"Left out {gone.sum():,} of {len(self):,} rows, which have no value of {which}."
        return with_attributes(self.take(~gone), notes=(*self.notes, note))

    def to_frame(self) -> pd.DataFrame:
        """A copy of the rows, with one column for each argument given and each covariate.

        Returns
        -------
        DataFrame
            One row for each row of the data. A covariate with the name of another column, as
            "weight" may be, becomes "weight (covariate)".
        """
        columns = self._ordered_columns()
        for name, values in self._ordered_covariates().items():
            columns[f"{name} (covariate)" if name in columns else name] = values
        return pd.DataFrame(columns)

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
        columns: dict[str, Any] = {name: x.tolist() for name, x in self._columns().items()}
        if self._covariates:
            columns["covariates"] = {name: x.to_list() for name, x in self._covariates.items()}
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
            Data of the same kind, with their covariates, unit and source.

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
        covariates = {name: column.take(chosen) for name, column in self._covariates.items()}
        return with_attributes(self, _covariates=covariates, **columns)

    def _covariate(self, name: str) -> Covariate:
        if not isinstance(name, str) or name not in self._covariates:
            raise unknown_covariate(name, self.covariate_names)
        return self._covariates[name]

    def _ordered_covariates(self) -> dict[str, Any]:
        return {name: column.ordered() for name, column in self._covariates.items()}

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
        covariates = {"covariates": listing(self.covariate_names)} if self._covariates else {}
        return self._counts() | covariates | dropped | origin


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

    def grouped_by(self, name: str) -> Self:
        """The same rows, with the values of a covariate as their `group`.

        Parameters
        ----------
        name : str
            One of `covariate_names`, with no missing value.

        Returns
        -------
        Observations
            Data of the same kind, ready for `by_group` or the log-rank test.

        Examples
        --------
        >>> from survwidgets import datasets
        >>> datasets.load("bmt").grouped_by("sex").group_labels
        ('female', 'male')
        """
        values, order = self._covariate(name)
        if (missing := pd.isna(values)).any():
            rows = tuple((np.flatnonzero(missing) + 1).tolist())
            remedy = f"Fill in the value, or leave such rows out with data.drop_missing({name!r})."
            raise refusal(DataProblem(repr(name), rows, "missing value", remedy))
        if values.dtype != object and (values % 1 == 0).all() and np.abs(values).max() < 2**53:
            values = read_only(values.astype(np.int64))
        return with_attributes(self, group=values, _group_order=order)

    def _passed_on(self) -> dict[str, Any]:
        """The arguments that data of another kind take over, when made from the same rows."""
        about_rows = {"group": self._ordered_group(), "covariates": self._ordered_covariates()}
        return about_rows | self._origin()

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
