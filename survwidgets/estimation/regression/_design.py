"""Turns named covariates into the standardised columns that a regression searches in."""

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ..._core.arrays import FloatArray, FrozenArrays, IntArray
from ..._core.errors import DataProblem, listing, refusal
from ...data import Observations

Names: TypeAlias = str | Sequence[str] | None

_MOST_LEVELS, _FEW_LEVELS = 200, 10
# A column is redundant if the others leave less than this share of its variance unexplained.
_UNEXPLAINED = 1e-10


class Term(NamedTuple):
    """One covariate, and its place among the coefficients."""

    name: str
    # Empty for a column of numbers. The first level is the reference, and has no coefficient.
    levels: tuple[Hashable, ...]
    columns: slice

    @property
    def coefficients(self) -> list[str]:
        return [f"{self.name}[{level}]" for level in self.levels[1:]] or [self.name]


@dataclass(frozen=True, eq=False)
class Design(FrozenArrays):
    """The coding of some covariates: x = centre + spread × u, where u has mean 0 and variance 1.

    A coefficient b of u is b / spread for x, so a fit in u does not depend on any unit.
    """

    terms: tuple[Term, ...]
    centre: FloatArray
    spread: FloatArray

    @property
    def names(self) -> list[str]:
        """The name of each coefficient."""
        return [name for term in self.terms for name in term.coefficients]

    def term_of(self, column: int) -> Term:
        return next(term for term in self.terms if column < term.columns.stop)

    def row(self, values: Mapping[str, Any]) -> FloatArray:
        """The standardised columns u of one item, which must have a value of every covariate."""
        wanted = [term.name for term in self.terms]
        if extra := [repr(name) for name in values if name not in wanted]:
            has = listing([repr(name) for name in wanted]) or "none"
            raise ValueError(f"The fit has no covariate {listing(extra)}. It has: {has}.")
        if lacking := [term for term in self.terms if term.name not in values]:
            example = ", ".join(f"{term.name}={self._typical(term)!r}" for term in lacking)
            raise ValueError(f"Give a value of every covariate. Add, for example: {example}.")
        x = np.zeros(len(self.centre))
        for term in self.terms:
            value = values[term.name]
            if term.levels:
                x[term.columns] = np.arange(1, len(term.levels)) == level_of(term, value)
            elif isinstance(value, Real | np.bool_) and np.isfinite(float(value)):
                x[term.columns] = value
            else:
                raise ValueError(f"{term.name} must be one finite number, not {value!r}.")
        return (x - self.centre) / self.spread

    def refuse_redundant(self, covariance: FloatArray, among: str = "") -> None:
        """Refuse the first column that, under this covariance of u, adds nothing to those before.

        `among` says in words where the columns were compared, if not over all rows.
        """
        with suppress(np.linalg.LinAlgError):
            if (np.linalg.cholesky(covariance).diagonal() ** 2 > _UNEXPLAINED).all():
                return
        left = covariance.copy()
        for j in range(len(left)):
            if left[j, j] > _UNEXPLAINED:
                left -= np.outer(left[j], left[j]) / left[j, j]
                continue
            name, varies = self.term_of(j).name, covariance[j, j] > _UNEXPLAINED
            makeup = np.linalg.solve(covariance[:j, :j], covariance[:j, j] * varies)
            parts = [self.term_of(k).name for k in np.flatnonzero(np.abs(makeup) > 1e-4).tolist()]
            others = listing([repr(part) for part in dict.fromkeys(parts) if part != name])
            cause = f"collinear with {others}" if others else "constant"
            remedy = "Its effect cannot be estimated, so leave it out of covariates=."
            if len(self.term_of(j).levels) > 2:
                cause = f"{self.names[j]} is {cause}"
                remedy = "Merge that level with another, or leave the column out of covariates=."
            raise refusal(DataProblem(repr(name), (), f"{cause}{among}", remedy))

    def _typical(self, term: Term) -> Hashable:
        return term.levels[0] if term.levels else float(f"{self.centre[term.columns.start]:.3g}")


def level_of(term: Term, value: Any) -> int:
    """The position of a value among the levels."""
    if isinstance(value, Hashable) and value in term.levels:
        return term.levels.index(value)
    known = listing([repr(level) for level in term.levels])
    raise ValueError(f"{term.name} has no level {value!r}. Choose one of: {known}.")


def covariate_names(data: Observations, names: Names) -> list[str]:
    """The names given; by default all covariates, or the group of data that have none."""
    if names is None:
        grouped = getattr(data, "group", None) is not None
        return list(data.covariate_names) or ["group"] * grouped
    if isinstance(names, pd.DataFrame | Mapping):
        raise TypeError(
            "covariates= takes the names of columns here. Put the columns in the data first, as "
            "in data.with_covariates(age=ages)."
        )
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))


def standardised(
    data: Observations, names: Sequence[str], weight: FloatArray | None = None
) -> tuple[Design, FloatArray]:
    """The design, and its columns u, with one row for each coefficient.

    Rows of weight 0 are coded, but decide nothing. A missing value, an identifier, and a
    constant or collinear column are refused.
    """
    counted = slice(None) if weight is None or weight.all() else weight > 0
    _refuse_missing(data, names)
    terms: list[Term] = []
    rows: list[Any] = []
    for name in names:
        values, levels = _column(data, name)
        if levels:
            codes, levels = _coded(values, levels, counted)
            _check_levels(name, levels, len(values) if weight is None else weight.sum())
        new = [codes == at for at in range(1, len(levels))] if levels else [values]
        terms.append(Term(name, levels, slice(len(rows), len(rows) + len(new))))
        rows += new
    u = np.array(rows, dtype=float).reshape(len(rows), len(data))
    # Going by the range first keeps the squares finite, whatever the size of a column.
    low, high = u[:, counted].min(axis=1) / 2, u[:, counted].max(axis=1) / 2
    middle, half = high + low, np.where(high - low > 1e-14 * np.abs(high), high - low, np.inf)
    u -= middle[:, None]
    u /= half[:, None]
    share = np.full(len(data), 1 / len(data)) if weight is None else weight / weight.sum()
    mean = u @ share
    u -= mean[:, None]
    covariance = (u @ u.T) / len(data) if weight is None else (u * share) @ u.T
    deviation = np.sqrt(np.diag(covariance))
    deviation = np.where(deviation > 0, deviation, 1.0)
    u /= deviation[:, None]
    half = np.where(np.isinf(half), 1.0, half)
    design = Design(tuple(terms), middle + half * mean, half * deviation)
    design.refuse_redundant(covariance / np.outer(deviation, deviation))
    return design, u


def stratified(data: Observations, strata: str | None) -> tuple[Term, IntArray]:
    """The strata as a term with no coefficient, and the position of each row among its levels."""
    if strata is None:
        return Term("", (None,), slice(0)), np.zeros(len(data), dtype=np.intp)
    if not isinstance(strata, str):
        raise TypeError(
            "strata takes the name of one covariate. To cross two, join their labels in a new "
            "column with data.with_covariates."
        )
    _refuse_missing(data, [strata])
    values, levels = _column(data, strata)
    codes, levels = _coded(values, levels or tuple(np.unique(values).tolist()), slice(None))
    return Term(strata, levels, slice(0)), codes


def _column(data: Any, name: str) -> tuple[Any, tuple[Hashable, ...]]:
    if name == "group" not in data.covariate_names and getattr(data, "group", None) is not None:
        return data.group, data.group_labels
    return data.covariate(name), data.covariate_levels(name)


def _coded(
    values: Any, levels: tuple[Hashable, ...], counted: Any
) -> tuple[IntArray, tuple[Hashable, ...]]:
    """Each row's position among the levels that counted rows have, or −1; and those levels."""
    codes, found = pd.factorize(values)
    labels = found.tolist()
    present = {labels[code] for code in np.flatnonzero(np.bincount(codes[counted]))}
    position = {level: at for at, level in enumerate(x for x in levels if x in present)}
    return np.array([position.get(label, -1) for label in labels])[codes], tuple(position)


def _refuse_missing(data: Any, names: Sequence[str]) -> None:
    columns = {name: data.covariate(name) for name in names if name in data.covariate_names}
    missing = {name: np.flatnonzero(pd.isna(values)) for name, values in columns.items()}
    if lacking := [name for name, rows in missing.items() if len(rows)]:
        call = f"data.drop_missing({', '.join(map(repr, lacking))})"
        remedy = f"Fill in the value, leave the column out, or fit the complete rows, {call}."
        raise refusal(
            *(
                DataProblem(
                    repr(name), tuple((missing[name] + 1).tolist()), "missing value", remedy
                )
                for name in lacking
            )
        )


def _check_levels(name: str, levels: tuple[Hashable, ...], items: float) -> None:
    def refuse(cause: str, remedy: str) -> ValueError:
        return refusal(DataProblem(repr(name), (), cause, remedy))

    if len(levels) < 2:
        remedy = "Its effect cannot be estimated, so leave it out of covariates=."
        raise refuse(f"constant, always {levels[0]!r}", remedy)
    if len(levels) <= _FEW_LEVELS:
        return
    wordy = pd.to_numeric(pd.Series(levels, dtype=object), errors="coerce").isna()
    if 0 < wordy.mean() < 0.2:
        words = listing([repr(level) for level, word in zip(levels, wordy, strict=True) if word])
        remedy = "Correct those cells, or convert it with pd.to_numeric(column, errors='coerce')."
        raise refuse(f"mostly numbers, but with text ({words})", remedy)
    if len(levels) > min(_MOST_LEVELS, items / 2):
        remedy = (
            "Each level would need its own coefficient. Leave out an identifier, convert numbers "
            "that were read as text, merge rare levels, or in a Cox model pass it as strata=."
        )
        raise refuse(f"{len(levels):,} different labels", remedy)
