"""Columns of numbers, read together so that all have the same decimal mark and unit."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...._core.arrays import BoolArray, FloatArray
from ..values.cells import Column, quoted
from ..values.numbers import Numbers, numbers_in
from ..values.units import SECONDS_IN, unit_in_header, unit_named
from .findings import Findings, column_refusal


class Quantities:
    """Turns cells into numbers. The `witnesses` are further columns that may show the mark."""

    def __init__(
        self,
        columns: Sequence[Column],
        decimal: str | None,
        separator: str | None,
        findings: Findings,
        witnesses: Sequence[Column] = (),
    ) -> None:
        self._decimal, self._separator, self._findings = decimal, separator, findings
        self._numbers = {column: numbers_in(column) for column in columns}
        self._witnesses = witnesses

    def plain(self, column: Column) -> FloatArray:
        """The number in each row; NaN where there is none, or it has a unit or a plus sign."""
        return self.plain_in(self._numbers[column])

    def plain_in(self, numbers: Numbers) -> FloatArray:
        values = np.where(numbers.censored, np.nan, self._values(numbers))
        values[list(numbers.units)] = np.nan
        return values[numbers.column.codes]

    def censored(self, column: Column) -> BoolArray:
        return self._numbers[column].censored[column.codes]

    def in_one_unit(
        self, columns: Sequence[Column], unit: str | None
    ) -> tuple[dict[Column, FloatArray], str | None]:
        """The value of each row, in `unit` or else in the unit that the table states."""
        stated = {column: self._stated_unit(column, unit) for column in columns}
        usual = next(filter(None, stated.values()), None)
        unit = unit or usual
        target = unit and (unit_named(unit) or unit)
        converted = {}
        for column in columns:
            numbers = self._numbers[column]
            bare = unit_in_header(column.name) or (None if numbers.units else usual) or target
            sources = {bare, *numbers.units.values()}
            factors = {source: self._factor(column, source, target) for source in sources}
            scale = np.full(len(column.cells), factors[bare])
            scale[list(numbers.units)] = [factors[source] for source in numbers.units.values()]
            converted[column] = (self._values(numbers) * scale)[column.codes]
        return converted, unit

    def _stated_unit(self, column: Column, unit: str | None) -> str | None:
        numbers, in_header = self._numbers[column], unit_in_header(column.name)
        in_cells = set(numbers.units.values())
        if in_header or not in_cells:
            return in_header
        if len(in_cells) == 1 and len(numbers.units) == numbers.readable.sum():
            return in_cells.pop()
        if unit is None:
            with_unit = np.isin(column.codes, list(numbers.units))
            remedy = "Set unit=; they are converted to it, and bare numbers are taken to be in it."
            self._findings.stop_at(column, with_unit, "times that differ in their unit", remedy)
        return None

    def _factor(self, column: Column, source: str | None, target: str | None) -> float:
        if source == target or source is None or target is None:
            return 1.0
        if source not in SECONDS_IN or target not in SECONDS_IN:
            cause = f"times in {source}, which cannot be converted to {quoted(target)}"
            raise column_refusal(column, cause, "Use one unit throughout, or leave unit= out.")
        self._findings.note(f"Converted {quoted(column.name)} from {source} to {target}.")
        return SECONDS_IN[source] / SECONDS_IN[target]

    def _values(self, numbers: Numbers) -> FloatArray:
        if self._decimal is not None:
            return numbers.with_point if self._decimal == "." else numbers.with_comma
        first, second = numbers.with_point, numbers.with_comma
        if numbers.two_ways.any() and self._evident_mark(numbers) == ",":
            first, second = second, first
        return np.where(np.isnan(first), second, first)

    @cached_property
    def _marks_elsewhere(self) -> set[str]:
        others = [*self._numbers.values(), *map(numbers_in, self._witnesses)]
        return {mark for other in others for mark in other.decimal_marks()}

    def _evident_mark(self, numbers: Numbers) -> str:
        marks = numbers.decimal_marks() or self._marks_elsewhere
        if len(marks) == 1:
            return next(iter(marks))
        # Programs that separate cells by commas or spaces write 1.234 for a fraction. But whole
        # numbers beside it (850, 1.234) suggest thousands, whoever wrote them.
        all_with_point = (abs(numbers.with_point) < abs(numbers.with_comma))[numbers.readable].all()
        if marks or not all_with_point or self._separator not in (",", " "):
            self._findings.stop_at(
                numbers.column,
                numbers.two_ways[numbers.column.codes],
                "numbers that can be read two ways",
                "Set decimal=',' if a comma marks the decimals and a point the thousands, or "
                "decimal='.' for the reverse.",
            )
        return "."
