"""What one reading of a table turns up: faults in rows, open questions and notes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ...._core.arrays import BoolArray, IntArray
from ...._core.errors import DataError, DataProblem, listing, named_rows, refusal
from ..._observations import Observations, with_attributes
from ..formats.layout import Layout
from ..values.cells import UNCALCULATED, Column, is_spreadsheet_error, quoted

_Data = TypeVar("_Data", bound=Observations)
_RAGGED_REMEDY = (
    "Give each column a name and each row a cell for it, put quotes around a cell that holds the "
    "separator (such as a decimal comma), or set separator=."
)


class Findings:
    """Gathers the faults of single rows, so that one error reports all or all can be dropped."""

    def __init__(self, layout: Layout, notes: tuple[str, ...]) -> None:
        self.notes = list(notes)
        self._layout = layout
        self._problems: list[DataProblem] = []
        self._bad = np.zeros(len(layout.rows), dtype=bool)
        # What is known of each row, for the count of those that are dropped.
        self._events, self.censored = np.zeros((2, len(layout.rows)), dtype=bool)
        self._sound = np.zeros(len(layout.rows), dtype=bool)
        # The cells of a ragged row may be in the wrong columns, so nothing more is said of them.
        self.aligned = np.ones(len(layout.rows), dtype=bool)
        if layout.ragged is not None and layout.ragged.any():
            cause = "more or fewer cells than there are column names"
            self._problems.append(self._problem("", layout.ragged, cause, _RAGGED_REMEDY))
            self._bad |= layout.ragged
            self.aligned = ~layout.ragged
            if layout.ragged.all():
                raise refusal(*self._problems)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def outcomes(self, events: BoolArray, known: BoolArray) -> None:
        self._events, self.censored = events & self.aligned, known & ~events & self.aligned

    def keep(self, rows: BoolArray) -> None:
        """Marks rows whose gap probably means "censored", so that nobody is told to drop them."""
        self._sound |= rows & self.aligned

    def reject(self, column: Column, rows: BoolArray, cause: str, remedy: str) -> None:
        """Faults that `drop_bad_rows` may leave out."""
        if (rows := rows & self.aligned).any():
            cause = _with_cells(cause, column, rows)
            # Both ends of an interval may come from one cell.
            problem = self._problem(quoted(column.name), rows, cause, remedy)
            self._problems += [problem] * (problem not in self._problems)
            self._bad |= rows

    def reject_gaps(
        self, column: Column, missing: BoolArray, remedy: str = "Fill in the value."
    ) -> BoolArray:
        """Rejects missing values and a spreadsheet's errors, and returns the rows of both."""
        self.reject(column, missing, "missing value", remedy)
        errors = column.where(is_spreadsheet_error) & ~missing
        if errors.any():
            unsaved = column.where(lambda cell: cell == UNCALCULATED)
            remedy = "Open the workbook in a spreadsheet and save it, which stores the results."
            self.reject(column, unsaved, "a formula with no stored result", remedy)
            self.reject(column, errors & ~unsaved, "a spreadsheet error", "Correct the formula.")
        return missing | errors

    def stop_at(self, column: Column, rows: BoolArray, cause: str, remedy: str) -> None:
        """Refuses at once, for what dropping rows would hide and not settle."""
        if (rows := rows & self.aligned).any():
            cause = _with_cells(cause, column, rows)
            raise refusal(self._problem(quoted(column.name), rows, cause, remedy))

    def build(
        self,
        make: Callable[..., _Data],
        columns: dict[str, tuple[str, Any]],
        covariates: dict[str, Any],
        drop_bad_rows: bool,
    ) -> _Data:
        """The data that `make` builds from the good rows, with its own checks added to these."""
        data = None
        while data is None and not self._bad.all():
            kept = ~self._bad if self._bad.any() else slice(None)
            arguments = {
                role: pd.Series(values[kept], name=name, dtype=values.dtype, copy=False)
                for role, (name, values) in columns.items()
            }
            try:
                data = make(**arguments, covariates={n: x[kept] for n, x in covariates.items()})
            except DataError as error:
                if not all(problem.rows for problem in error.problems):
                    raise
                tried = np.flatnonzero(~self._bad)
                for problem in error.problems:
                    positions = tried[np.array(problem.rows) - 1]
                    rows = self._numbers_of(positions)
                    numbering = self._layout.numbering
                    self._problems.append(replace(problem, rows=rows, numbering=numbering))
                    self._bad[positions] = True
        if data is None or (self._problems and not drop_bad_rows):
            advice = self._advice(usable=data is not None)
            raise DataError(f"{refusal(*self._problems)}\n{advice}", self._problems)
        dropped = [f"Dropped. {problem.finding}." for problem in self._problems]
        if dropped:
            weight = columns["weight"][1] if "weight" in columns else None
            left_out = f"Left out: {named_rows(self._numbers_of(self._bad))}."
            bias = " It is likely to bias the curve." * self._would_bias()
            dropped.append(f"{left_out} That is {self._head_count(weight)}.{bias}")
        return with_attributes(data, notes=(*self.notes, *dropped), dropped=tuple(self._problems))

    def _advice(self, usable: bool) -> str:
        if self._would_bias():
            return (
                "These rows may well be sound, and the curve would be wrong without them. Check "
                "that each column plays the right part."
            )
        return (
            "To leave such rows out, set drop_bad_rows=True." if usable else "No row can be used."
        )

    def _would_bias(self) -> bool:
        """Whether the rows with one fault are too many, or too much alike, to be slips."""
        for problem in self._problems:
            bad = np.isin(self._layout.rows, problem.rows)
            for side in (self._events, self.censored, np.ones_like(bad)):
                hit, rows = np.count_nonzero(side & bad), np.count_nonzero(side)
                if hit > max(2, rows / 3) or 1 < hit == rows < len(bad):
                    return True
        return bool((self._sound & self._bad).any())

    def _head_count(self, weight: Any) -> str:
        def items(side: BoolArray) -> float:
            rows = side & self._bad
            return float(rows.sum() if weight is None else np.nansum(np.abs(weight[rows])))

        events, unknown = items(self._events), items(~self._events & ~self.censored)
        counts = [f"{events:,.10g} event{'s' * (events != 1)}"]
        counts += [f"{items(self.censored):,.10g} censored"]
        counts += [f"{unknown:,.10g} of unknown status"] * bool(unknown)
        return f"{', '.join(counts[:-1])} and {counts[-1]}"

    def _numbers_of(self, rows: BoolArray | IntArray) -> tuple[int, ...]:
        return tuple(np.unique(self._layout.rows[rows]).tolist())

    def _problem(self, column: str, rows: BoolArray, cause: str, remedy: str) -> DataProblem:
        return DataProblem(column, self._numbers_of(rows), cause, remedy, self._layout.numbering)


def column_refusal(column: Column, cause: str, remedy: str) -> DataError:
    return refusal(DataProblem(quoted(column.name), (), cause, remedy))


def cells_listed(column: Column, rows: BoolArray) -> str:
    return listing([quoted(cell) for cell in column.cells_in(rows) if cell != ""])


def _with_cells(cause: str, column: Column, rows: BoolArray) -> str:
    cells = cells_listed(column, rows)
    return f"{cause} ({cells})" if cells else cause
