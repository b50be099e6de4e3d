"""Numbers as people write them: with either decimal mark, a unit, or a mark of censoring."""

import re
from dataclasses import dataclass
from datetime import timedelta
from math import nan

import numpy as np

from ...._core.arrays import BoolArray, FloatArray
from .cells import Cell, Column
from .units import unit_named

_PLAIN_SIGNS = str.maketrans("−–’‘´\u00a0\u202f\u2009．，", "--'''   .,")
_OTHER_MARK = str.maketrans(".,", ",.")
_WITH_POINT = re.compile(
    r"""-?(?=\.?\d)
    ( \d* | [1-9]\d{0,2}([,' ])\d{3}(\2\d{3})* | [1-9]\d?(,\d\d)+,\d{3} )  # the last is Indian
    (\.\d*)? ([eE][-+]?\d+)?""",
    re.VERBOSE,
)
_THOUSANDS = str.maketrans("", "", ",' ")
_DECORATED = re.compile(r"(>?)\s*([^>+]*?[\d.])\s*(\+?)\s*([^\W\d]+\.?)?\s*(\+?)")
_CLOCK = re.compile(r"(?:(\d+) days?,? )?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_BOUND = r"(\d+(?:[.,]\d+)?|[-+]?inf|[-+]?∞)"
# Each form has two groups, of which an empty one is an open end.
_INTERVAL = re.compile(
    rf"()(?:<=?|≤)\s*{_BOUND}|(){_BOUND}-|(?:>=|≥)\s*{_BOUND}()"
    rf"|{_BOUND}\s*(?:-|–|to|\.\.)\s*{_BOUND}"
    rf"|[(\[\]]\s*{_BOUND}\s*[,;]\s*{_BOUND}\s*[)\]\[]",
    re.IGNORECASE,
)
_YEAR_AND_MONTH = re.compile(r"\d{4}-\d\d")
_LONGEST = 60


@dataclass(frozen=True)
class Numbers:
    """For each distinct cell of a column: its value under either decimal mark, or NaN."""

    column: Column
    with_point: FloatArray
    with_comma: FloatArray
    censored: BoolArray
    # By position among the cells, for those that state one.
    units: dict[int, str]

    @property
    def readable(self) -> BoolArray:
        return ~(np.isnan(self.with_point) & np.isnan(self.with_comma))

    @property
    def two_ways(self) -> BoolArray:
        return (self.with_point < self.with_comma) | (self.with_point > self.with_comma)

    def decimal_marks(self) -> set[str]:
        """The marks that some cell can only have as its decimal mark."""
        no_point, no_comma = np.isnan(self.with_point), np.isnan(self.with_comma)
        shown = {".": no_comma & ~no_point, ",": no_point & ~no_comma}
        return {mark for mark, cells in shown.items() if cells.any()}


def numbers_in(column: Column) -> Numbers:
    count = len(column.cells)
    both = np.fromiter(map(plain_number, column.cells), dtype=(np.float64, 2), count=count)
    censored, units = np.zeros(count, dtype=bool), {}
    for position in np.flatnonzero(np.isnan(both).all(axis=1)).tolist():
        if found := _decorated_number(column.cells[position]):
            both[position], censored[position], unit = found
            if unit:
                units[position] = unit
    return Numbers(column, both[:, 0], both[:, 1], censored, units)


def plain_number(cell: Cell) -> tuple[float, float]:
    """The value if the decimal mark is a point, and if it is a comma; NaN where there is none."""
    if not isinstance(cell, str):
        return (cell, cell) if isinstance(cell, int | float) else (nan, nan)
    if cell.isdecimal():
        return float(cell), float(cell)
    # A short cut for nearly every cell of a large file. Three digits could be thousands.
    whole, _, fraction = cell.replace(",", ".").partition(".")
    if whole.isdecimal() and fraction.isdecimal() and (len(fraction) != 3 or len(whole) > 3):
        value = float(f"{whole}.{fraction}")
        return (nan, value) if "," in cell else (value, nan)
    if len(cell) > _LONGEST:
        return nan, nan
    text = cell.translate(_PLAIN_SIGNS)
    return _with_point(text), _with_point(text.translate(_OTHER_MARK))


def is_number(cell: Cell) -> bool:
    point, comma = plain_number(cell)
    return point == point or comma == comma or _decorated_number(cell) is not None


def is_interval(cell: Cell) -> bool:
    return ends_in(cell) is not None


def ends_in(cell: Cell) -> tuple[str, ...] | None:
    """The two ends of a cell such as (3, 5], 3-5 or <5."""
    if not isinstance(cell, str) or len(cell) > _LONGEST or _YEAR_AND_MONTH.fullmatch(cell):
        return None
    found = _INTERVAL.fullmatch(cell)
    return tuple(end for end in found.groups() if end is not None) if found else None


def _with_point(text: str) -> float:
    return float(text.translate(_THOUSANDS)) if _WITH_POINT.fullmatch(text) else nan


def _decorated_number(cell: Cell) -> tuple[tuple[float, float], bool, str | None] | None:
    if isinstance(cell, timedelta):
        days = cell / timedelta(days=1)
        return (days, days), False, "days"
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    if clock := _CLOCK.fullmatch(cell):
        days, hours, minutes, seconds = map(float, clock.groups("0"))
        hours += 24 * days + minutes / 60 + seconds / 3600
        return (hours, hours), False, "hours"
    if not (parts := _DECORATED.fullmatch(cell)):
        return None
    above, number, plus, word, late_plus = parts.groups("")
    point, comma = plain_number(number)
    unit = unit_named(word)
    if (word and not unit) or (point != point and comma != comma):
        return None
    return (point, comma), bool(above or plus or late_plus), unit
