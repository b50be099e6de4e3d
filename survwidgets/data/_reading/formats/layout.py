"""Cuts the table out of a grid: its names, its rows, and what lies around them."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ...._core.arrays import BoolArray, IntArray
from ...._core.errors import DataError, named_rows
from ..values.cells import Cell, Column, folded, is_missing, quoted
from ..values.names import distinct_names, find
from ..values.units import unit_in_header, unit_named
from . import limits
from .grid import Grid, filled
from .header import Outline, is_comment, is_value, outline

_SUMMARY = re.compile(
    r"((grand |sub)?totals?|sum|summe|gesamt|insgesamt|somme|mean|average|avg|median|mittelwert"
    r"|moyenne|count|min|max|sd|std|stdev):?"
)
_FOOTNOTE = re.compile(r"(sources?|notes?|quelle|total)\b ?:|n ?=|\*|\(\d+ rows|exported|generated")
_RULE = re.compile(r":?[-=_+]{3,}:?|:-+:?|-+:|```\w*")
_MOST_FOOTER_ROWS = 30


@dataclass(frozen=True, eq=False)
class Layout:
    """The columns of a table, and for each row the number that its owner knows it by."""

    columns: list[Column]
    rows: IntArray
    numbering: str
    notes: list[str] = field(default_factory=list)
    # Rows whose cells cannot be matched to the columns.
    ragged: BoolArray | None = None

    def column(self, wanted: object, argument: str) -> Column:
        """The column that the user named in `argument`, or an error that lists the choices."""
        names = [column.name for column in self.columns]
        return self.columns[names.index(find(names, wanted, argument))]


def lay_out(grid: Grid, separator: str | None = None, *, quoted_rows: bool = False) -> Layout:
    """Find the table in a grid.

    `separator` is None for a sheet. `quoted_rows` says that the rows open with a quote.
    """
    used = np.flatnonzero(grid.codes.any(axis=1))
    sample = [grid.row(index) for index in used[: limits.SAMPLE_ROWS]]
    found = outline(sample)
    if found is None:
        raise DataError(
            "The file has no rows with numbers or dates, so it is not a table of times. Give one "
            "row for each item, under a row of column names; if it has them, set separator=."
        )
    header = None if found.header is None else int(used[found.header])
    above = used[: found.first_row if found.header is None else found.header]
    body = used[found.first_row :]
    asides = _asides(grid, body, header, found)
    body, skipped = body[~asides], [*above, *body[asides]]
    footer = _footer_length(grid, body, found)
    body, skipped = body[: len(body) - footer], sorted([*skipped, *body[len(body) - footer :]])
    if not len(body):
        raise DataError("The table has no rows below its header. Give one row for each item.")
    limits.check_rows(len(body))

    notes = [_skipped_note(grid, skipped)] if skipped else []
    names = [] if header is None else _names(grid.row(header))
    if header is None:
        notes.append("There is no header, so the columns are named by their position.")
    elif _has_row_names(grid, body, len(names), separator, quoted_rows):
        names.insert(0, "")
        notes.append("The header is one name short, so the first column was taken for row names.")
    elif asides[0] and not is_comment((below := grid.row(used[found.first_row]))[0]):
        names = _with_units(names, below)
    ragged = _ragged(grid, body, len(names) or found.width, separator)
    if ragged is not None and (short := (grid.widths[body] < found.width) & ~ragged).any():
        rows = named_rows((body[short] + 1).tolist())
        notes.append(f"There are too few cells in {rows}; the last were taken as empty.")
    numbering = f"counting from the top of the {'sheet' if separator is None else 'file'}"
    return Layout(_columns(grid, body, names), body + 1, numbering, notes, ragged)


def _names(header: list[Cell]) -> list[str]:
    names = [str(cell) for cell in header]
    # NumPy writes its header as a comment.
    names[0] = re.sub(r"^#\s*(?=\w)", "", names[0])
    return names


def _with_units(names: list[str], row: list[Cell]) -> list[str]:
    units = {at: unit for at, cell in enumerate(row) if (unit := unit_named(str(cell)))}
    return [
        f"{name} ({units[at]})" if at in units and not unit_in_header(name) else name
        for at, name in enumerate(names)
    ]


def _asides(grid: Grid, body: IntArray, header: int | None, found: Outline) -> BoolArray:
    """Comments, ruled lines, a row of units, and the header again where files were joined."""
    codes, openers = pd.factorize(grid.codes[body, 0])
    opens_so = (isinstance(c, str) and c[:1] in "#/-=_+:`" for c in grid.cells_at(openers))
    suspects = np.fromiter(opens_so, dtype=bool, count=len(openers))
    # An empty first cell is common, and marks a ruled line only just below the header.
    suspects &= openers != 0
    asides = np.zeros(len(body), dtype=bool)
    for position in [*np.flatnonzero(suspects[codes]).tolist(), *range(min(len(body), 1))]:
        row = grid.row(body[position])
        cells = filled(row)
        if is_comment(row[0]):
            # "#12" may be the name of an item.
            is_item = len(row) == found.width and any(map(is_value, row[1:]))
            asides[position] = not is_item or bool(re.match(r"#\s+\D|#$|//", str(row[0])))
        elif all(_RULE.fullmatch(str(cell)) for cell in cells):
            asides[position] = True
        elif position == 0 and header is not None:
            asides[position] = _is_row_of_units(row, found)
    if header is not None:
        asides |= (grid.codes[body] == grid.codes[header]).all(axis=1)
    return asides


def _is_row_of_units(row: list[Cell], found: Outline) -> bool:
    above_values = [str(row[at]) for at in found.value_columns if at < len(row)]
    has_no_units = set(filled(row)) <= {"-", "[-]", "(-)"} and len(filled(row)) > 1
    return has_no_units or (any(map(unit_named, above_values)) and not any(map(is_value, row)))


def _footer_length(grid: Grid, body: IntArray, found: Outline) -> int:
    length = 0
    for position in range(len(body) - 1, max(len(body) - 1 - _MOST_FOOTER_ROWS, 0), -1):
        row = grid.row(body[position])
        cells = filled(row)
        label = folded(cells[0])
        if _SUMMARY.fullmatch(label):
            # "Total" can be a group too, as with knee replacements, but then it recurs.
            column = grid.codes[body, row.index(cells[0])]
            if np.count_nonzero(column == column[position]) > 1:
                break
        elif is_value(cells[0]) or is_missing(cells[0]):
            break
        elif label == "*" and any(map(is_value, cells)):
            # Minitab's missing value, and no footnote.
            break
        elif not _FOOTNOTE.match(label) or _holds_every_value(row, found):
            if any(is_value(row[at]) for at in found.value_columns if at < len(row)):
                break
            set_apart = body[position] - body[position - 1] > 1
            is_prose = len(cells) == 1 < found.width and label.count(" ") > 1
            if not is_prose and (not set_apart or 1 < found.width <= len(cells)):
                # It belongs to the footer only if a row above it does.
                continue
        length = len(body) - position
    return length


def _holds_every_value(row: list[Cell], found: Outline) -> bool:
    return len(row) == found.width and all(is_value(row[at]) for at in found.value_columns)


def _skipped_note(grid: Grid, skipped: list[int]) -> str:
    opening = quoted(" ".join(map(str, filled(grid.row(skipped[0])))))
    rows = named_rows([int(index) + 1 for index in skipped])
    return f"Passed over {rows} as titles, comments or totals, beginning with {opening}."


def _has_row_names(
    grid: Grid, body: IntArray, named: int, separator: str | None, quoted_rows: bool
) -> bool:
    """Whether each row begins with a name that has no header, as R's write.table has it."""
    if (grid.widths[body] != named + 1).any() or not grid.codes[body, named].any():
        return False
    first = grid.codes[body, 0]
    if len(pd.unique(first)) < len(body):
        return False
    cells = grid.cells_at(first)
    if quoted_rows or not any(map(is_value, cells[: limits.SAMPLE_ROWS])):
        return True
    # The cell too many could as well be the last, or come from a decimal comma.
    if separator == "," or not all(re.fullmatch(r"[0-9]{1,9}", str(cell)) for cell in cells):
        return False
    numbers = np.fromiter(map(int, map(str, cells)), dtype=np.int64)
    if separator == " ":
        # R prints a subset with the numbers that its rows had before.
        return bool((np.diff(numbers) > 0).all())
    return bool(numbers[0] <= 1 and (np.diff(numbers) == 1).all())


def _ragged(grid: Grid, body: IntArray, width: int, separator: str | None) -> BoolArray | None:
    if separator is None:
        return None
    widths = grid.widths[body]
    ragged = np.asarray(grid.codes[body, width:].any(axis=1))
    if separator.isspace() and separator != "\t":
        # Between spaces an empty cell leaves no trace, so nobody can tell which one it was.
        ragged |= widths < width
    elif separator == ",":
        # A stray decimal comma can also push an empty last cell over the edge.
        ragged |= (widths > width) & (np.median(widths) <= width)
    return ragged


def _columns(grid: Grid, body: IntArray, names: list[str]) -> list[Column]:
    names = names + [""] * (grid.codes.shape[1] - len(names))
    kept = [at for at, name in enumerate(names) if name or grid.codes[body, at].any()]
    names = distinct_names([names[at] for at in kept], [at + 1 for at in kept])
    columns = []
    for name, at in zip(names, kept, strict=True):
        codes, distinct = pd.factorize(grid.codes[body, at])
        columns.append(Column(name, grid.cells_at(distinct), codes.astype(np.int32)))
    return columns
