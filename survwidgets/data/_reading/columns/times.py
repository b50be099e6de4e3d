"""Times since the start, from columns of numbers or of dates."""

from collections.abc import Callable, Set
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from ...._core.arrays import BoolArray, FloatArray
from ...._core.errors import DataError
from ..values.cells import Cell, Column, is_missing, is_unknown, quoted
from ..values.dates import is_date
from ..values.names import suggests_dates
from ..values.numbers import is_interval, is_number, plain_number
from ..values.units import SECONDS_IN, unit_in_header, unit_named
from .calendar import SERIAL_DAYS, Calendar
from .findings import Findings, column_refusal
from .labels import Code, code_of
from .quantities import Quantities
from .status import INTERVAL_REMEDY, says_still_running

if TYPE_CHECKING:
    from ..table import ParsedTable

_CELLS_LOOKED_AT = 1000


@dataclass(frozen=True)
class Notation:
    """What the user said about how times are written."""

    unit: str | None
    cutoff: object
    decimal: str | None
    dayfirst: bool | None

    def __post_init__(self) -> None:
        if not isinstance(self.unit, str | None):
            raise DataError(f"unit= takes a word such as 'days', not {quoted(self.unit)}.")
        if self.decimal not in (None, ".", ","):
            raise DataError(f"decimal= takes '.' or ',', not {quoted(self.decimal)}.")
        if self.dayfirst not in (None, True, False):
            raise DataError(f"dayfirst= takes True or False, not {quoted(self.dayfirst)}.")


class Times:
    """The columns of times in one table, by their roles, measured from its `start` if it has one.

    Values are NaN in the rows that have been rejected.
    """

    def __init__(
        self,
        table: "ParsedTable",
        columns: dict[str, Column],
        notation: Notation,
        findings: Findings,
    ) -> None:
        self._columns, self._findings, self._notation = columns, findings, notation
        timed = {role: column for role, column in columns.items() if role != "weight"}
        self._dated = _columns_of_dates(timed, notation.unit)
        numeric = [column for column in columns.values() if column not in self._dated]
        self._quantities = Quantities(numeric, notation.decimal, table.separator, findings)
        self.unit, self._seconds_in_unit = notation.unit, 1.0
        if self._dated:
            self.unit = _unit_for_dates(notation.unit)
            self._seconds_in_unit = SECONDS_IN[self.unit]
            self._calendar = Calendar(self._dated, notation.dayfirst, table.day_zero, findings)
        measured = [column for column in timed.values() if column not in self._dated]
        self._values, self.unit = self._quantities.in_one_unit(measured, self.unit)
        self._values |= {column: self._calendar.seconds(column) for column in self._dated}
        self._start: FloatArray | None = None
        if "start" in columns:
            self._reject_unread(columns["start"], self.missing("start"))
            self._start = self._values[columns["start"]]
            findings.note(f"Times are measured from {quoted(columns['start'].name)}.")

    def missing(self, role: str) -> BoolArray:
        return self._among_unread(self._columns[role], _is_absent)

    def marked(self, role: str) -> BoolArray:
        """The rows whose time is marked as censored, as in 6+."""
        column = self._columns[role]
        if column in self._dated:
            return np.zeros(len(column.codes), dtype=bool)
        return self._quantities.censored(column)

    def without_end(self, role: str) -> BoolArray:
        """The rows whose end is empty, or says that it has not come."""
        column = self._columns[role]
        # An end that is marked as unknown did happen.
        rows = self._among_unread(
            column,
            lambda cell: (_is_absent(cell) and not is_unknown(cell)) or says_still_running(cell),
        )
        return rows | self._calendar.placeholders(column) if column in self._dated else rows

    def still_open(self, role: str) -> BoolArray:
        """The rows that have no end, and so run to when they were last seen or to the cut-off."""
        has_rule = self._notation.cutoff is not None or "last_seen" in self._columns
        return self.without_end(role) & has_rule

    def exits(self, role: str) -> FloatArray:
        """The ends of follow-up, with the last sight or the cut-off for those that are empty."""
        column, still_open = self._columns[role], self.still_open(role)
        remedy = "Fill in the value."
        if self._start is not None:
            remedy = "Fill it in, or give the end of the study in cutoff= if the item was running."
        self._reject_unread(column, self.missing(role), remedy, among=~still_open)
        values = self._values[column]
        if (last := self._columns.get("last_seen")) is not None:
            unseen = self.without_end("last_seen") & (self._notation.cutoff is not None)
            seen, still_open = still_open & ~unseen, still_open & unseen
            self._reject_unread(last, self.missing("last_seen"), among=seen)
            values = np.where(seen, self._values[last], values)
            self._findings.note(f"Rows censored at {quoted(last.name)}: {seen.sum():,}.")
        if self._notation.cutoff is not None:
            cutoff = self._cutoff(column)
            # A cut-off that is a bare date takes in the whole of that day.
            late = values >= cutoff + 86_400 if column in self._dated else values > cutoff
            remedy = "Correct it, or set a later cutoff=."
            self._findings.reject(column, late, "an end after the cut-off", remedy)
            self._findings.keep(late)
            values = np.where(still_open, cutoff, values)
            given = quoted(self._notation.cutoff)
            self._findings.note(f"Rows censored at the cut-off, {given}: {still_open.sum():,}.")
        return self._elapsed(column, values, "an end before its start")

    def others(self, role: str, optional: BoolArray | None = None) -> FloatArray:
        """Times that are not the end of follow-up; the `optional` rows may have none."""
        column, missing = self._columns[role], self.missing(role)
        self._reject_unread(column, missing if optional is None else missing & ~optional)
        return self._elapsed(column, self._values[column], "a time before its start")

    def ends(self, role: str, open_marks: Set[Code]) -> tuple[FloatArray, BoolArray]:
        """One end of each interval, and the rows in which it is open."""
        column = self._columns[role]
        # Minitab writes a star for a missing value.
        marks = {"*", *open_marks}
        is_open = self.without_end(role) | column.where(
            lambda cell: code_of(cell) in marks or str(cell) in marks
        )
        self._reject_unread(column, self.missing(role), among=~is_open)
        values = np.where(is_open, np.nan, self._values[column])
        return self._elapsed(column, values, "a time before its start"), is_open

    def weights(self) -> FloatArray:
        column = self._columns["weight"]
        self._values[column] = self._quantities.plain(column)
        self._reject_unread(column, self.missing("weight"))
        return self._values[column]

    def _elapsed(self, column: Column, values: FloatArray, cause: str) -> FloatArray:
        # Beside dates, a column of numbers can only be times since the start already.
        if self._start is None or (self._dated and column not in self._dated):
            return values
        with np.errstate(invalid="ignore"):
            elapsed = (values - self._start) / self._seconds_in_unit
        remedy = "Correct it, or check that start= names the earlier column."
        self._findings.reject(column, elapsed < 0, cause, remedy)
        return elapsed

    def _cutoff(self, column: Column) -> float:
        cutoff = self._notation.cutoff
        if column in self._dated:
            return self._calendar.cutoff(cutoff)
        if isinstance(cutoff, str):
            readings = {value for value in plain_number(cutoff.strip()) if not np.isnan(value)}
            cutoff = readings.pop() if len(readings) == 1 else cutoff
        if (
            isinstance(cutoff, bool)
            or not isinstance(cutoff, Real)
            or not np.isfinite(float(cutoff))
        ):
            cause = f"numbers, but cutoff={quoted(cutoff)} is not one"
            raise column_refusal(
                column, cause, "Give cutoff= as a number, in the unit of the result."
            )
        return float(cutoff)

    def _among_unread(self, column: Column, test: Callable[[Cell], bool]) -> BoolArray:
        passes = np.zeros(len(column.cells), dtype=bool)
        for code in np.unique(column.codes[np.isnan(self._values[column])]).tolist():
            passes[code] = test(column.cells[code])
        return passes[column.codes]

    def _reject_unread(
        self,
        column: Column,
        missing: BoolArray,
        remedy: str = "Fill in the value.",
        among: BoolArray | bool = True,
    ) -> None:
        unread, missing = np.isnan(self._values[column]) & among, missing & among
        if not unread.any():
            return
        unread &= ~self._findings.reject_gaps(column, missing, remedy)
        unread &= ~self._among_unread(column, _is_absent)
        if column in self._dated:
            placeholders = self._calendar.placeholders(column) & unread
            self._findings.reject(column, placeholders, "a placeholder, not a date", remedy)
            unread &= ~placeholders
            remedy = "Write a real day like 2024-03-31, or empty the cell; check any dayfirst=."
            self._findings.reject(column, unread, "not a date", remedy)
            return
        intervals = self._among_unread(column, is_interval)
        self._findings.stop_at(column, intervals, "an interval in place of a time", INTERVAL_REMEDY)
        remedy = "Write a number, with + after it for a censored time"
        remedy += "; check decimal=." if self._notation.decimal else "."
        self._findings.reject(column, unread, "not a number", remedy)


def _is_absent(cell: Cell) -> bool:
    return is_missing(cell) or cell == "None"


def _columns_of_dates(timed: dict[str, Column], unit: str | None) -> list[Column]:
    start = timed.get("start")
    written = [column for column in timed.values() if holds_dates(column, start is not None)]
    serial = [column for column in timed.values() if _holds_day_numbers(column)]
    named = [column for column in serial if suggests_dates(column.name)]
    if start is None:
        for column in written + named:
            remedy = "Name the column of start dates in start=, and the times are the differences."
            raise column_refusal(column, "dates, not lengths of time", remedy)
        return []
    ends = [column for role, column in timed.items() if role not in ("start", "entry")]
    if not written and not named:
        if not all(column in serial or not _sample(column) for column in [start, *ends]):
            return []
        if unit is not None and unit_named(unit) != "days":
            if unit_named(unit) in SECONDS_IN:
                cause = f"numbers that may be a spreadsheet's dates or may be in {unit} already"
                remedy = (
                    f"Leave unit= out, or end the names of the columns in 'date' or '({unit})'."
                )
                raise column_refusal(start, cause, remedy)
            return []
    for column in [start, *ends]:
        if column not in written + serial and any(map(is_number, _sample(column))):
            remedy = "Give dates in both start= and the end, or leave start= out."
            raise column_refusal(column, "numbers, where dates are expected", remedy)
    return list(dict.fromkeys([start, *ends, *written, *serial]))


def _sample(column: Column) -> list[Cell]:
    return [cell for cell in column.cells[:_CELLS_LOOKED_AT] if not _is_absent(cell)]


def holds_dates(column: Column, with_start: bool) -> bool:
    sample = _sample(column)
    # On its own, 20200301 may be a number of cycles.
    compact = with_start or suggests_dates(column.name)
    dates = sum(is_date(cell) and (compact or not is_number(cell)) for cell in sample)
    return dates > sum(is_number(cell) and not (compact and is_date(cell)) for cell in sample)


def _holds_day_numbers(column: Column) -> bool:
    numbers = np.array([np.fmin(*plain_number(c)) for c in _sample(column) if not is_date(c)])
    numbers = numbers[~np.isnan(numbers)]
    in_range = (numbers >= SERIAL_DAYS[0]) & (numbers <= SERIAL_DAYS[1])
    return bool(len(numbers) and in_range.all()) and not unit_in_header(column.name)


def _unit_for_dates(unit: str | None) -> str:
    named = "days" if unit is None else unit_named(unit)
    if named is None or named not in SECONDS_IN:
        known = ", ".join(SECONDS_IN)
        raise DataError(f"Dates cannot be measured in {quoted(unit)}. Set unit= to one of {known}.")
    return named
