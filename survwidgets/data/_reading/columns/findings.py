"""What one reading of a table turns up: faults in rows, open questions and notes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...._core.arrays import BoolArray
from ...._core.errors import DataError, DataProblem, listing, refusal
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

    def reject(self, column: Column, rows: BoolArray, cause: str, remedy: str) -> None:
        """Faults that `drop_bad_rows` may leave out."""
        if (rows := rows & self.aligned).any():
            cause = _with_cells(cause, column, rows)
            self._problems.append(self._problem(quoted(column.name), rows, cause, remedy))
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
        columns: dict[str, tuple[str, NDArray[Any]]],
        drop_bad_rows: bool,
    ) -> _Data:
        """The data that `make` builds from the good rows, with its own checks added to these."""
        data = None
        while data is None and not self._bad.all():
            kept = np.flatnonzero(~self._bad)
            arguments = {
                role: pd.Series(values[kept], name=name, dtype=values.dtype)
                for role, (name, values) in columns.items()
            }
            try:
                data = make(**arguments)
            except DataError as error:
                if not all(problem.rows for problem in error.problems):
                    raise
                for problem in error.problems:
                    positions = kept[np.array(problem.rows) - 1]
                    rows = tuple(self._layout.rows[positions].tolist())
                    numbering = self._layout.numbering
                    self._problems.append(replace(problem, rows=rows, numbering=numbering))
                    self._bad[positions] = True
        if data is None or (self._problems and not drop_bad_rows):
            advice = "To leave such rows out, set drop_bad_rows=True."
            last_line = "No row can be used." if data is None else advice
            raise DataError(f"{refusal(*self._problems)}\n{last_line}", self._problems)
        dropped = [f"Dropped. {problem.finding}." for problem in self._problems]
        return with_attributes(data, notes=(*self.notes, *dropped), dropped=tuple(self._problems))

    def _problem(self, column: str, rows: BoolArray, cause: str, remedy: str) -> DataProblem:
        numbers = tuple(self._layout.rows[rows].tolist())
        return DataProblem(column, numbers, cause, remedy, self._layout.numbering)


def column_refusal(column: Column, cause: str, remedy: str) -> DataError:
    return refusal(DataProblem(quoted(column.name), (), cause, remedy))


def cells_listed(column: Column, rows: BoolArray) -> str:
    return listing([quoted(cell) for cell in column.cells_in(rows) if cell != ""])


def _with_cells(cause: str, column: Column, rows: BoolArray) -> str:
    cells = cells_listed(column, rows)
    return f"{cause} ({cells})" if cells else cause
