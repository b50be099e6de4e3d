"""Tells the header from titles above it and from data below it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median_high

from ..values.cells import Cell, is_missing, is_spreadsheet_error
from ..values.dates import is_date
from ..values.numbers import is_interval, is_number
from ..values.vocabulary import is_usual_name
from .grid import filled

# Enough to find the header, however wide the table is.
_COLUMNS_LOOKED_AT = 100


@dataclass(frozen=True)
class Outline:
    """What the first rows show. Positions count those rows from 0."""

    header: int | None
    first_row: int
    # The usual number of cells in a row of data, and how many values such rows hold in all.
    width: int
    values: int
    value_columns: frozenset[int]


def is_value(cell: Cell) -> bool:
    """Whether a cell could be a time, and so is not a name."""
    if isinstance(cell, str) and not any(map(str.isdigit, cell[:30])):
        return False
    return is_number(cell) or is_date(cell) or is_interval(cell)


def is_comment(first_cell: Cell) -> bool:
    opens_so = isinstance(first_cell, str) and first_cell.startswith(("#", "//"))
    return opens_so and not is_spreadsheet_error(first_cell)


def outline(rows: Sequence[Sequence[Cell]]) -> Outline | None:
    """The outline of these rows, of which none is empty; None if they hold no number or date."""
    values = [
        {at for at, cell in enumerate(row[:_COLUMNS_LOOKED_AT]) if is_value(cell)} for row in rows
    ]
    data = [index for index, found in enumerate(values) if found]
    data = [index for index in data if not is_comment(rows[index][0])] or data
    if not data:
        return None
    # Counted from below, so that a tie goes to the data and not to a title.
    width = Counter(len(rows[index]) for index in reversed(data)).most_common(1)[0][0]
    usual = [index for index in data if len(rows[index]) == width]
    counts = Counter(at for index in usual for at in values[index])
    columns = frozenset(at for at, count in counts.items() if 2 * count > max(counts.values()))
    size = median_high(len(filled(rows[index])) for index in usual)
    complete = (i for i in usual if columns <= values[i] and len(filled(rows[i])) >= size)
    header = _header(rows, columns, size, next(complete, usual[0]))
    first_row = header + 1 if header is not None else _first_without_header(rows, data, columns)
    return Outline(header, first_row, width, counts.total(), columns)


def _header(
    rows: Sequence[Sequence[Cell]], columns: frozenset[int], size: int, first_complete: int
) -> int | None:
    """The row with names where the data have values; of several, the one most like a header."""

    def names_in(row: Sequence[Cell]) -> list[str]:
        above_values = [row[at] for at in columns if at < len(row)]
        if len(row) == size - 1 and size - 1 in columns:
            # R writes no name above its row names, which moves the last name to the left.
            above_values.append(row[-1])
        return [str(cell) for cell in above_values if not is_missing(cell) and not is_value(cell)]

    def is_familiar(row: Sequence[Cell]) -> bool:
        return any(map(is_usual_name, names_in(row)))

    def could_be_header(row: Sequence[Cell]) -> bool:
        has_values = any(is_value(row[at]) for at in columns if at < len(row))
        return 2 * len(names_in(row)) >= len(columns) and (not has_values or is_familiar(row))

    def merit(index: int) -> tuple[bool, bool, bool, int, int]:
        row, count = rows[index], len(filled(rows[index]))
        spans = count >= max(size - 1, min(size, 2))
        return spans, not is_comment(row[0]), is_familiar(row), -abs(count - size), index

    above = [index for index in range(first_complete) if could_be_header(rows[index])]
    best = max(above, key=merit, default=None)
    if best is not None and merit(best)[0]:
        return best
    # Lines such as "Exported, 2024-03-01" can pass for data, so a plain header below them wins.
    for index in range(first_complete, min(first_complete + 10, len(rows) - 1)):
        if could_be_header(rows[index]) and all(merit(index)[:3]):
            return index
    return best


def _first_without_header(
    rows: Sequence[Sequence[Cell]], data: list[int], columns: frozenset[int]
) -> int:
    # A first row whose values are all missing is still a row.
    gaps = (
        index
        for index, row in enumerate(rows[: data[0]])
        if all(at < len(row) and is_missing(row[at]) for at in columns)
    )
    return next(gaps, data[0])
