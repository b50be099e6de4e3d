"""Columns of dates, read together so that all have the same order of day and month."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from ...._core.arrays import BoolArray, FloatArray
from ...._core.errors import DataError
from ..values.cells import Cell, Column, as_cell, quoted
from ..values.dates import moment
from ..values.numbers import plain_number
from .findings import Findings

# A spreadsheet's day numbers from 1970 to 2050; other numbers are not taken for dates.
SERIAL_DAYS = (25_569, 54_789)
_ORDER_REMEDY = "Set dayfirst=True if 03/04 is 3 April, or dayfirst=False if it is 4 March."
_UNIX_EPOCH = datetime(1970, 1, 1)
# Databases write 9999-12-31 for "not yet", and a spreadsheet shows an empty date as about 1900.
_FAR_FUTURE = (datetime(2900, 1, 1) - _UNIX_EPOCH).total_seconds()
_DAY_ZERO = [
    (datetime(*day) - _UNIX_EPOCH).total_seconds() for day in [(1899, 12, 30), (1900, 1, 1)]
]


class Calendar:
    """Turns dates into seconds since 1970."""

    def __init__(
        self,
        columns: Sequence[Column],
        dayfirst: bool | None,
        day_zero: datetime,
        findings: Findings,
    ) -> None:
        self._findings, self._day_zero = findings, day_zero
        self._moments = {
            column: np.fromiter(map(moment, column.cells), (np.float64, 5), len(column.cells))
            for column in columns
        }
        self._dayfirst = self._evident_order() if dayfirst is None else bool(dayfirst)
        every = np.concatenate(list(self._moments.values()))
        self._is_historical = bool((every[:, :2] < _DAY_ZERO[0]).any())
        _, _, has_zone, short_year, _ = every[~np.isnan(every[:, :2]).all(axis=1)].T
        if has_zone.any() and not has_zone.all():
            findings.note("Only some dates state a time zone; the others were taken as UTC.")
        if short_year.any():
            findings.note("Two-digit years were read as last in the date, and as in the past.")

    def seconds(self, column: Column) -> FloatArray:
        """The seconds since 1970 in each row; NaN where there is no date."""
        seconds: FloatArray = self._moments[column][:, int(self._dayfirst is False)].copy()
        for position in np.flatnonzero(np.isnan(seconds)).tolist():
            seconds[position] = self._from_day_number(column.cells[position])
        seconds[self._are_placeholders(seconds)] = np.nan
        self._stop_if_half_converted(column)
        return seconds[column.codes]

    def placeholders(self, column: Column) -> BoolArray:
        """The rows with a date that stands for none."""
        return self._are_placeholders(np.fmin(*self._moments[column][:, :2].T))[column.codes]

    def _are_placeholders(self, seconds: FloatArray) -> BoolArray:
        at_zero = (seconds >= _DAY_ZERO[0]) & (seconds <= _DAY_ZERO[1])
        return (seconds > _FAR_FUTURE) | (at_zero & (not self._is_historical))

    def cutoff(self, given: object) -> float:
        day_first, month_first, *_ = moment(as_cell(given))
        if self._dayfirst is None and abs(day_first - month_first) > 0:
            raise DataError(f"cutoff={quoted(given)} can be read two ways. {_ORDER_REMEDY}")
        readings = (month_first, day_first) if self._dayfirst is False else (day_first, month_first)
        for seconds in (*readings, self._from_day_number(as_cell(given))):
            if not np.isnan(seconds):
                return seconds
        raise DataError(f"cutoff={quoted(given)} is not a date. Write it like '2024-12-31'.")

    def _from_day_number(self, cell: Cell) -> float:
        days = float(np.fmin(*plain_number(cell)))
        if not SERIAL_DAYS[0] <= days <= SERIAL_DAYS[1]:
            return np.nan
        self._findings.note("Numbers such as 43831 were read as a spreadsheet's dates.")
        return days * 86_400 + (self._day_zero - _UNIX_EPOCH).total_seconds()

    def _evident_order(self) -> bool | None:
        """Whether the day comes first; None if no date depends on it."""
        shown: dict[bool, tuple[Column, BoolArray]] = {}
        for column, moments in self._moments.items():
            possible = ~np.isnan(moments[:, :2])
            dated = possible.any(axis=1)
            if dated.any() and moments[dated, 4].all():
                remedy = f"If it is last, say what is first. {_ORDER_REMEDY} Or write it in full."
                cause = "dates whose year may be first or last"
                self._findings.stop_at(column, dated[column.codes], cause, remedy)
            for dayfirst, (one, other) in {True: possible.T, False: possible.T[::-1]}.items():
                if (only := one & ~other).any():
                    shown.setdefault(dayfirst, (column, only[column.codes]))
        if len(shown) == 2:
            column, rows = min(shown.values(), key=lambda found: found[1].sum())
            cause = "dates with day and month in another order than the rest"
            self._findings.stop_at(column, rows, cause, f"Correct them. {_ORDER_REMEDY}")
        if shown:
            dayfirst = next(iter(shown))
            self._findings.note(f"Dates were read with the {'day' if dayfirst else 'month'} first.")
            return dayfirst
        for column, moments in self._moments.items():
            two_ways = (np.abs(moments[:, 0] - moments[:, 1]) > 0)[column.codes]
            cause = "dates that can be read two ways"
            self._findings.stop_at(column, two_ways, cause, _ORDER_REMEDY)
        return None

    def _stop_if_half_converted(self, column: Column) -> None:
        """Excel reads 03/04 in its own order, and leaves as text the 25/04 that does not fit."""
        converted = [cell for cell in column.cells if isinstance(cell, datetime)]
        if any(cell.day != cell.month for cell in converted) and all(
            c.day <= 12 for c in converted
        ):
            one_way = np.isnan(self._moments[column][:, :2]).sum(axis=1) == 1
            self._findings.stop_at(
                column,
                one_way[column.codes],
                "dates left as text among dates that the spreadsheet has converted",
                "It has probably swapped day and month in the others. Read the original text "
                "file, or enter the dates again.",
            )
