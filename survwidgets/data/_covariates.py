"""What else is known about each row: named columns of numbers or of labels."""

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .._core.arrays import read_only
from .._core.errors import DataProblem, listing, refusal
from .._core.labels import distinct_labels, stated_order


class _Frame(Protocol):
    """A table of pandas or polars."""

    @property
    def columns(self) -> Any: ...


CovariateTable: TypeAlias = _Frame | Mapping[str, ArrayLike]


class Covariate(NamedTuple):
    """One checked column: floats with NaN for a missing value, or else labels with None."""

    values: NDArray[Any]
    # The categories of a Categorical, in their order.
    order: tuple[Hashable, ...] = ()

    @property
    def levels(self) -> tuple[Hashable, ...]:
        if self.values.dtype != object:
            return ()
        found = pd.unique(self.values)
        return distinct_labels(found[pd.notna(found)], self.order)

    def take(self, rows: NDArray[Any]) -> "Covariate":
        return Covariate(read_only(self.values[rows]), self.order)

    def ordered(self) -> Any:
        """The values in a form that keeps the order of their labels."""
        return pd.Categorical(self.values, list(self.order)) if self.order else self.values

    def to_list(self) -> list[Any]:
        """The values as Python's own. Labels that are numbers become text, so as to stay labels."""
        plain = str if self.levels and not any(isinstance(x, str) for x in self.levels) else None
        return [None if pd.isna(x) else plain(x) if plain else x for x in self.values.tolist()]


def named_columns(table: Any) -> dict[str, Any]:
    """The columns of a table, a dict or a named Series, unchecked."""
    if table is None:
        return {}
    if isinstance(table, pd.Series) and table.name is not None:
        return {str(table.name): table}
    if not isinstance(table, Mapping) and not hasattr(table, "columns"):
        remedy = "Give a DataFrame such as table[['age', 'sex']], or a dict such as {'age': ages}."
        raise refusal(DataProblem("'covariates'", (), "not a table of named columns", remedy))
    keys = list(table if isinstance(table, Mapping) else table.columns)
    if len(set(names := [str(key) for key in keys])) < len(names):
        twice = repr(Counter(names).most_common(1)[0][0])
        raise refusal(DataProblem(twice, (), "given twice", "Rename one of them, or leave it out."))
    if isinstance(table, pd.DataFrame) and all(_is_plain(kind) for kind in table.dtypes.tolist()):
        # For a small table, taking the columns out one by one would cost as much as a fit.
        return dict(zip(names, table.to_numpy(dtype=float).T, strict=True))
    return {name: table[key] for name, key in zip(names, keys, strict=True)}


def checked_covariate(name: str, column: Any, rows: int) -> Covariate:
    """A copy of one column, as numbers if it holds nothing else and is no Categorical."""

    def refuse(cause: str, remedy: str, where: ArrayLike = ()) -> ValueError:
        found = tuple((np.flatnonzero(where) + 1).tolist())
        return refusal(DataProblem(repr(name), found, cause, remedy))

    order, raw = stated_order(column), _one_column(column)
    if raw.ndim != 1 or len(raw) != rows:
        found = f"{len(raw):,} values for {rows:,} rows" if raw.ndim == 1 else "not a single column"
        raise refuse(found, "Give one value of each covariate for each row.")
    kind = "floating" if raw.dtype.kind in "biuf" else pd.api.types.infer_dtype(raw, skipna=True)
    if not order and kind.startswith(("date", "time", "period")):
        remedy = "Give numbers, such as (date - date.min()) / pd.Timedelta(days=365.25)."
        raise refuse("dates or durations", remedy)
    if kind == "complex":
        raise refuse("complex numbers", "Give real numbers.")
    if order or kind not in _NUMERIC:
        try:
            return Covariate(read_only(_labels(raw, order)), order)
        except TypeError:
            raise refuse("lists or tables", "Give one number or one word for each row.") from None
    values = (np.where(pd.isna(raw), np.nan, raw) if raw.dtype == object else raw).astype(float)
    if np.isinf(values).any():
        raise refuse("infinite value", "Give a finite value, or NaN if unknown.", np.isinf(values))
    return Covariate(read_only(values))


def unknown_covariate(name: object, known: tuple[str, ...]) -> ValueError:
    remedy = (
        f"Choose among: {listing([repr(each) for each in known])}."
        if known
        else "The data have none: pass covariates= when you build or read them."
    )
    return refusal(DataProblem(repr(name), (), "not among the covariates", remedy))


_NUMERIC = {"boolean", "decimal", "empty", "floating", "integer", "mixed-integer-float"}


def _is_plain(dtype: object) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf"


def _one_column(column: Any) -> NDArray[Any]:
    if isinstance(column, np.ma.MaskedArray):
        column = column.tolist()
    try:
        array = np.asarray(column)
    except ValueError:
        return np.empty((0, 0))
    # NumPy would turn the NaN in a list of words into a word.
    return np.array(column, dtype=object) if array.dtype.kind in "US" else array


def _labels(raw: NDArray[Any], order: tuple[Hashable, ...]) -> NDArray[Any]:
    """The labels as plain objects. A blank is missing, or it would become a level."""
    codes, distinct = pd.factorize(raw)
    # NumPy turns whole categories into floats if one value is missing.
    stated = dict(zip(order, order, strict=True))
    kept = [
        None if isinstance(x, str) and not x.strip() else stated.get(x, x)
        for x in distinct.tolist()
    ]
    # The last entry answers for missing labels, whose code is −1.
    return np.fromiter([*kept, None], dtype=object)[codes]
