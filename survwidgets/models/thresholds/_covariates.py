"""Reads a regression's coefficients, such as "alpha:disease[ALL]", against given covariates."""

import re
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._core.arrays import FloatArray, floats
from ..._core.errors import DataProblem, listing, refusal

# How each place of a coefficient enters the members of `Effects`.
PLACES = {
    "alpha": (1, 0, 0, 0),
    "c": (0, 1, 0, 0),
    "S": (0, 0, 1, 0),
    "levels": (0, 1, 1, 0),
    "q": (0, 0, 0, 1),
}


def covariate_of(column: str, known: Collection[str]) -> tuple[str, str | None]:
    """The covariate behind a column, and the label that the column indicates, if any."""
    if column in known:
        return column, None
    for name in sorted(map(str, known), key=len, reverse=True):
        if column.startswith(f"{name}[") and column.endswith("]"):
            return name, column[len(name) + 1 : -1]
    found = re.fullmatch(r"(.+?)\[(.*)\]", column, flags=re.DOTALL)
    return (found[1], found[2]) if found else (column, None)


def loadings_of(coefficients: Mapping[str, float]) -> tuple[tuple[str, ...], FloatArray]:
    """The distinct columns, and what a unit of each adds to each member of `Effects`."""
    columns: dict[str, FloatArray] = {}
    for key, value in coefficients.items():
        place, _, column = key.partition(":")
        columns[column] = columns.get(column, 0.0) + value * floats(PLACES[place])
    return tuple(columns), floats(list(columns.values())).reshape(-1, 4).T


def columns_of(
    columns: Sequence[str], table: Any, labels: Mapping[str, Sequence[Hashable]], rows: int
) -> FloatArray:
    found = [_coded(column, table, labels) for column in columns]
    if any(len(values) != rows for values in found):
        raise ValueError(f"Give one value of each covariate for each of the {rows:,} rows.")
    return floats(found).reshape(len(columns), rows)


def _coded(column: str, table: Any, labels: Mapping[str, Sequence[Hashable]]) -> FloatArray:
    """The numbers that a coefficient multiplies, one for each row of the table."""
    name, label = covariate_of(column, list(table))
    if name not in table:
        has = listing([repr(other) for other in table]) or "none"
        raise ValueError(f"The model needs the covariate {name!r}. Those given are: {has}.")
    values = np.atleast_1d(np.asarray(table[name]))

    def refuse(rows: Any, cause: str, remedy: str) -> None:
        if rows.any():
            where = tuple((np.flatnonzero(rows) + 1).tolist()) if len(rows) > 1 else ()
            raise refusal(DataProblem(repr(name), where, cause, remedy))

    remedy = f"Fill in the value, or leave such rows out with data.drop_missing({name!r})."
    refuse(pd.isna(values), "missing value", remedy)
    if label is None:
        if values.dtype.kind not in "biuf":
            values = np.asarray(pd.to_numeric(values.astype(object), errors="coerce"))
        refuse(~np.isfinite(floats(values)), "not a finite number", "Give a number for each item.")
        return floats(values)
    codes, found = pd.factorize(values.astype(object))
    if known := list(labels.get(name, ())):
        strange = np.array([value not in known for value in found])
        cause = f"no level {listing([repr(value) for value in found[strange]])} in the model"
        refuse(strange[codes], cause, f"Choose one of: {listing([repr(x) for x in known])}.")
        found = np.array([known[known.index(value)] for value in found], dtype=object)
    return floats([str(value) == label for value in found])[codes]
