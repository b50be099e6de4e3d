"""Turns what a user passes into checked, read-only columns."""

import warnings
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .._core.arrays import BoolArray, FloatArray, read_only
from .._core.errors import DataError, DataProblem, DataWarning, listing, refusal
from .._core.labels import stated_order
from .._core.ties import merge_near_ties, tie_tolerance
from ._covariates import Covariate, CovariateTable, checked_covariate, named_columns

_FILL_OR_DROP = "Fill in the value, or leave such rows out."


class Columns:
    """Checks the columns of one table, and gathers every fault so that one error reports all."""

    def __init__(
        self, covariates: CovariateTable | None = None, /, **given: ArrayLike | None
    ) -> None:
        present = {role: values for role, values in given.items() if values is not None}
        self._given, self._covariates = given, named_columns(covariates)
        self._raw = {role: self._one_column(role, values) for role, values in present.items()}
        self._problems: list[DataProblem] = []
        self._check_lengths()
        self._check_indexes(covariates)

    def times(self, role: str) -> FloatArray:
        raw = self._required(role)
        # Two passes clear the usual column. A NaN fails both comparisons.
        if raw.dtype.kind in "iuf" and raw.itemsize <= 8 and raw.min() >= 0 and raw.max() < np.inf:
            return read_only(_copy_as_floats(raw))
        values = self.numbers(role)
        self.reject(role, values < 0, "negative time", "Measure from a start that is not later.")
        return values

    def interval(self, lower: str, upper: str) -> tuple[FloatArray, FloatArray]:
        """The two ends, of which the upper may be infinite."""
        starts = self._plain_numbers(lower, "Give 0 if the item had failed by its first visit.")
        ends = self._plain_numbers(upper, "Give inf if the item was never seen failed.")
        remedy = "Give 0 for a failure before the first visit, and measure time from the start."
        self.reject(lower, (starts < 0) | np.isinf(starts), "negative or infinite time", remedy)
        finite = np.abs(starts[np.isfinite(starts)])
        rounding = tie_tolerance(finite) if finite.size else 0.0
        remedy = "A lifetime lies in (lower, upper]. Correct such rows, or swap the columns."
        self.reject(upper, ends < starts - rounding, "the upper end is before the lower", remedy)
        return read_only(starts), read_only(np.maximum(starts, ends))

    def numbers(self, role: str) -> FloatArray:
        values = self._plain_numbers(role)
        remedy = "Give a finite value; an item still alive is censored when it was last seen."
        self.reject(role, np.isinf(values), "infinite value", remedy)
        return read_only(values)

    def _plain_numbers(self, role: str, if_missing: str = _FILL_OR_DROP) -> FloatArray:
        raw = self._required(role)
        if raw.dtype.kind in "mM":
            remedy = "Give numbers, such as (end - start) / pd.Timedelta(days=1)."
            raise self._whole_column(role, "dates or durations", remedy)
        if raw.dtype.kind in "bc":
            remedy = "Give real numbers, and check the order of the arguments."
            raise self._whole_column(role, f"values of type {raw.dtype}", remedy)
        values, missing = self._as_floats(role, if_missing)
        remedy = "Give plain numbers, with a point for decimals."
        self.reject_values(role, np.isnan(values) & ~missing, "not a number", remedy)
        return values

    def flags(self, role: str) -> BoolArray:
        raw = self._required(role)
        if raw.dtype.kind == "b" or (raw.dtype.kind in "iu" and raw.min() >= 0 and raw.max() <= 1):
            return read_only(raw.astype(bool))
        values, missing = self._as_floats(role)
        remedy = (
            "Use 1 or True for an event and 0 or False for a censoring. To convert other codes, "
            "compare with the one that means the event: status == 2, or status == 'dead'."
        )
        unknown = (values != 0) & (values != 1) & ~missing
        self.reject_values(role, unknown, "unknown status code", remedy)
        flags: BoolArray = values == 1
        return read_only(flags)

    def labels(self, role: str) -> NDArray[Any]:
        self._missing(role)
        return read_only(self._required(role).copy())

    def entry_before(self, exits: FloatArray) -> FloatArray | None:
        if "entry" not in self._raw:
            return None
        entry = self.times("entry")
        usable = np.isfinite(entry) & np.isfinite(exits)
        too_late = np.zeros(len(entry), dtype=bool)
        if usable.any():
            _, position = merge_near_ties(np.abs(np.append(entry[usable], exits[usable])))
            entered, left = np.split(position, 2)
            too_late[usable] = (entered == left) | (entry[usable] > exits[usable])
        remedy = "An item is at risk on (entry, time], so correct such rows or leave them out."
        self.reject("entry", too_late, "the exit time is not after the entry", remedy)
        return entry

    def weights(self) -> FloatArray | None:
        if "weight" not in self._raw:
            return None
        weight = self.numbers("weight")
        remedy = "A weight says how many items a row stands for."
        self.reject("weight", weight < 0, "negative weight", f"{remedy} Give 0 or more.")
        if not weight.any():
            raise self._whole_column("weight", "every weight is 0", f"{remedy} Make one positive.")
        return weight

    def groups(self) -> NDArray[Any] | None:
        return self.labels("group") if "group" in self._raw else None

    def covariates(self) -> dict[str, Covariate]:
        rows, checked = len(next(iter(self._raw.values()))), {}
        for name, column in self._covariates.items():
            try:
                checked[name] = checked_covariate(name, column, rows)
            except DataError as error:
                self._problems += error.problems
        return checked

    def order_of(self, role: str) -> tuple[Hashable, ...]:
        return stated_order(self._given[role])

    def reject(self, role: str, bad: BoolArray, cause: str, remedy: str) -> None:
        if bad.any():
            rows = tuple((np.flatnonzero(bad) + 1).tolist())
            self._problems.append(DataProblem(self._name(role), rows, cause, remedy))

    def reject_values(self, role: str, bad: BoolArray, cause: str, remedy: str) -> None:
        """As `reject`, and quotes the offending values."""
        if bad.any():
            found = list(dict.fromkeys(map(repr, self._raw[role][bad].tolist())))
            self.reject(role, bad, f"{cause} ({listing(found)})", remedy)

    def finish(self) -> None:
        if self._problems:
            raise refusal(*self._problems)

    def _required(self, role: str) -> NDArray[Any]:
        if role not in self._raw:
            raise self._whole_column(role, "None", "Give one value for each row.")
        return self._raw[role]

    def _missing(self, role: str, remedy: str = _FILL_OR_DROP) -> BoolArray:
        missing: BoolArray = np.asarray(pd.isna(self._required(role)))
        self.reject(role, missing, "missing value", remedy)
        return missing

    def _as_floats(
        self, role: str, if_missing: str = _FILL_OR_DROP
    ) -> tuple[FloatArray, BoolArray]:
        missing, raw = self._missing(role, if_missing), self._raw[role]
        if raw.dtype.kind not in "biuf":
            converted = pd.to_numeric(pd.Series(raw, dtype=object), errors="coerce")
            raw = converted.to_numpy(dtype=np.float64, na_value=np.nan)
        return _copy_as_floats(raw), missing

    def _one_column(self, role: str, values: Any) -> NDArray[Any]:
        if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
            values = values.tolist()
        try:
            array = np.asarray(values)
        except ValueError:
            array = np.empty((0, 0))
        if array.ndim != 1:
            remedy = "Give a list, an array or a Series, with one value for each row."
            raise self._whole_column(role, "not a single column of values", remedy)
        # NumPy would turn the NaN or the 0 in a list of words into a word.
        return np.array(values, dtype=object) if array.dtype.kind in "US" else array

    def _check_lengths(self) -> None:
        lengths = {role: len(values) for role, values in self._raw.items()}
        longest = max(lengths.values(), default=0)
        for role, length in lengths.items():
            if length != longest:
                counts = ", ".join(f"{name} has {count}" for name, count in lengths.items())
                raise self._whole_column(role, f"too few rows ({counts})", "Give equal lengths.")
            if length == 0:
                remedy = "Give at least one row, and check any filter that you applied."
                raise self._whole_column(role, "empty, with no rows", remedy)

    def _check_indexes(self, covariates: object) -> None:
        columns = [*self._given.items(), *self._covariates.items()]
        indexes = [(role, v.index) for role, v in columns if isinstance(v, pd.Series)]
        if isinstance(covariates, pd.DataFrame):
            indexes.append(("covariates", covariates.index))
        if other := next((r for r, index in indexes if not index.equals(indexes[0][1])), None):
            warnings.warn(
                f"The Series given as {indexes[0][0]} and {other} have different indexes, but rows "
                "are matched by position. Take both from one DataFrame, or pass .to_numpy() if "
                "their order is right.",
                DataWarning,
                stacklevel=4,
            )

    def _whole_column(self, role: str, cause: str, remedy: str) -> ValueError:
        return refusal(DataProblem(self._name(role), (), cause, remedy))

    def _name(self, role: str) -> str:
        own = getattr(self._given[role], "name", None)
        return f"{role!r}" if own in (None, role) else f"{own!r} (given as {role})"


def _copy_as_floats(numbers: NDArray[Any]) -> FloatArray:
    # Adding zero copies, and turns −0.0 into 0.0.
    return numbers.astype(np.float64, copy=False) + 0.0
