"""What a column could be, from its name and a sample of its cells."""

from functools import cached_property

import numpy as np

from ...._core.arrays import BoolArray, FloatArray
from ..columns.calendar import SERIAL_DAYS
from ..columns.labels import Code, code_of
from ..columns.status import is_status_word
from ..values import vocabulary as words
from ..values.cells import Cell, Column, is_missing, quoted
from ..values.dates import is_date, moment
from ..values.numbers import is_number, numbers_in
from ..values.vocabulary import Name

_CELLS_LOOKED_AT = 15
_ROWS_LOOKED_AT = 1000
_MOST_LABELS = 20


class Field:
    """Each fact is worked out when it is first needed, since a table can be very wide."""

    def __init__(self, column: Column) -> None:
        self.column, self.title = column, column.name
        self.name = Name.of(column.name)

    def __str__(self) -> str:
        return quoted(self.title)

    @cached_property
    def _first_cells(self) -> list[Cell]:
        return [cell for cell in self.column.cells[:_CELLS_LOOKED_AT] if not is_missing(cell)]

    @property
    def is_empty(self) -> bool:
        return not self._first_cells

    @cached_property
    def is_numeric(self) -> bool:
        cells = self._first_cells
        return bool(cells) and (
            all(map(is_number, cells[:3])) or 2 * sum(map(is_number, cells)) >= len(cells)
        )

    @cached_property
    def is_dated(self) -> bool:
        """Whether it holds dates, or a spreadsheet's day numbers under the name of a date."""
        name, cells = self.name, self._first_cells
        if name.has(words.UNITS) and self.is_numeric:
            return False
        named = any(map(name.has, (words.DATE, words.START, words.END, words.LAST, words.ENDPOINT)))
        if self.is_numeric and not named:
            return False
        return 2 * sum(map(is_date, cells)) > len(cells) or (named and self.has_day_numbers)

    @cached_property
    def has_day_numbers(self) -> bool:
        if not self.is_numeric:
            return False
        first = numbers_in(Column("", self._first_cells, self.column.codes[:0])).with_point
        return bool(((first >= SERIAL_DAYS[0]) & (first <= SERIAL_DAYS[1])).all())

    @property
    def has_years(self) -> bool:
        return self.could_count and not ((self.values < 1900) | (self.values > 2100)).any()

    @cached_property
    def codes(self) -> frozenset[Code]:
        """Its distinct values if they are few, and otherwise none."""
        if len(self.column.cells) > 2 * _MOST_LABELS:
            return frozenset()
        found = frozenset(code_of(cell) for cell in self.column.cells if not is_missing(cell))
        return found if len(found) <= _MOST_LABELS and not self.is_dated else frozenset()

    @cached_property
    def is_flag(self) -> bool:
        """Whether it holds only what a status does: 0 and 1, 1 and 2, yes, dead and the like."""
        return bool(self.codes) and all(map(is_status_word, self.codes))

    @property
    def is_coded(self) -> bool:
        """Whether it holds a few words or small whole numbers."""
        small = (isinstance(c, str) or (c.is_integer() and c < 10) for c in self.codes)
        return bool(self.codes) and all(small)

    @cached_property
    def is_identifier(self) -> bool:
        if self.name.as_time >= words.HINTED:
            return False
        if self.name.has(words.IDENTIFIER) and not self.name.has({"of"} | words.ENDPOINT):
            return not self.is_flag or self.name.only(words.IDENTIFIER)
        if self.is_flag or len(self.column.cells) < len(self.column.codes):
            return False
        if not self.is_numeric:
            return not self.is_dated and not self.is_coded
        counted = [code_of(cell) for cell in self.column.cells[:_CELLS_LOOKED_AT]]
        first = counted[0]
        if isinstance(first, str) or (first > 1 and len(counted) < 4):
            return False
        return counted == [first + step for step in range(len(counted))]

    @cached_property
    def sample(self) -> Column:
        """The same rows of every column, spread over the table."""
        spread = self.column.codes[:: len(self.column.codes) // _ROWS_LOOKED_AT + 1]
        used, codes = np.unique(spread, return_inverse=True)
        cells = [self.column.cells[code] for code in used.tolist()]
        return Column(self.title, cells, codes.astype(np.int32))

    @cached_property
    def gaps(self) -> BoolArray:
        return self.sample.where(is_missing)

    @cached_property
    def values(self) -> FloatArray:
        """Roughly the number in each row of the sample, or the day of its date; else NaN."""
        numbers = numbers_in(self.sample)
        values = np.fmin(numbers.with_point, numbers.with_comma)
        if self.is_dated and not self.has_day_numbers:
            values = np.array([np.fmin(*moment(cell)[:2]) for cell in self.sample.cells]) / 86_400
        return np.where(np.isinf(values), np.nan, values)[self.sample.codes]

    @cached_property
    def has_plus_signs(self) -> bool:
        return self.is_numeric and bool(numbers_in(self.sample).censored.any())

    @property
    def could_count(self) -> bool:
        if not self.is_numeric or self.is_dated:
            return False
        found = self.values[~np.isnan(self.values)]
        return bool(len(found) and (found >= 0).all() and (found == np.round(found)).all())

    def tells(self, rows: BoolArray) -> bool:
        """Whether its values part these rows of the sample from the others, with few exceptions."""
        sides = (np.bincount(self.sample.codes, side) for side in (rows, ~rows))
        return bool(np.minimum(*sides).sum() <= 0.05 * len(rows))
