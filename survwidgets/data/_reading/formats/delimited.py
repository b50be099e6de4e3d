"""Text whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...._core.errors import DataError
from . import limits
from .arff import as_csv, is_arff
from .grid import Grid, grid_of
from .header import is_value, outline
from .layout import Layout, lay_out
from .lists import textbook_list
from .unsupported import refuse_text_formats

_ONE_COLUMN = "\x1f"
# Columns lined up by eye, whose cells may hold single spaces.
_WIDE_GAPS = "  "
# In order of preference where two fit equally well.
_SEPARATORS = ("\t", ";", "|", ",", _ONE_COLUMN, " ", _WIDE_GAPS)
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_SAMPLE_LENGTH = 200_000
_QUOTE_REMEDY = 'Close it or remove it; inside a cell, write a quotation mark twice ("").'


def read_text(text: str, separator: str | None) -> tuple[Layout, str | None]:
    """The table in the text, and its separator if it has one."""
    if separator is not None and not re.fullmatch(r'[^\w"\n\r]', str(separator)):
        raise DataError("separator= takes one character, such as ',', ';', '\\t' or ' '.")
    text = _tidied(text)
    refuse_text_formats(text)
    if is_arff(text):
        text, separator = as_csv(text), separator or ","
    limits.check_rows(text.count("\n"), spare=limits.SAMPLE_ROWS)
    if hint := _EXCEL_HINT.match(text):
        separator, text = separator or hint[1].strip('"') or None, text[hint.end() :]
    if listed := textbook_list(text, separator):
        return listed, separator
    sample = text if len(text) <= _SAMPLE_LENGTH else text[: text.rfind("\n", 0, _SAMPLE_LENGTH)]
    separator = separator or max(_SEPARATORS, key=lambda choice: _fit(sample, choice))
    grid = grid_of(_rows(text, separator), all_text=True)
    _refuse_swallowed_rows(grid, separator)
    quoted_rows = text[-_SAMPLE_LENGTH:].rstrip().rpartition("\n")[2].startswith('"')
    layout = lay_out(grid, separator, quoted_rows=quoted_rows)
    return layout, None if separator == _ONE_COLUMN else separator[0]


def _tidied(text: str) -> str:
    for invisible in "\ufeff\u200b\x1a":
        text = text.replace(invisible, "")
    # The first is what Python's csv module writes on Windows without newline="".
    for line_end in ("\r\r\n", "\r\n", "\r", "\x85", "\u2028"):
        text = text.replace(line_end, "\n")
    return text


def _rows(text: str, separator: str) -> Iterator[Iterator[str]]:
    lines: Iterator[str] = map(re.Match.group, re.finditer(r".*\n|.+", text))
    if separator == " ":
        lines = (line.replace("\t", " ").strip().removeprefix("# ") + "\n" for line in lines)
    elif separator == _WIDE_GAPS:
        lines = (re.sub(r"\s{2,}|\t", "\t", line.strip()) + "\n" for line in lines)
        separator = "\t"
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    last_line = 0
    try:
        for row in reader:
            last_line = reader.line_num
            yield map(str.strip, row)
    except csv.Error as error:
        raise DataError(
            f"A cell that begins in line {last_line + 1} of the file is far too long: either this "
            f"is not a table, or a quotation mark is left open. {_QUOTE_REMEDY}"
        ) from error


def _fit(sample: str, separator: str) -> int:
    """How many numbers and dates the separator reveals, in rows of one width."""
    if separator != _ONE_COLUMN and separator not in sample:
        return -1
    try:
        every_row = filter(any, map(list, _rows(sample, separator)))
        rows = list(islice(every_row, limits.SAMPLE_ROWS))
    except DataError:
        return 0
    found = outline(rows)
    if found is None or (found.width == 1 and separator != _ONE_COLUMN):
        return 0
    if found.header is None:
        # In "1,5", "2", "3,5", the row without a comma shows that there is one column.
        undivided = separator == _ONE_COLUMN and found.values == len(rows)
        return found.values * (
            3 if undivided and any(r[0].strip("+").isdigit() for r in rows) else 1
        )
    # A header of the right width outweighs the two halves of every decimal comma.
    names = len(rows[found.header])
    # Between tabs, the space in "70 kg" parts no cells, and hides no row names.
    has_row_names = 1 < names == found.width - 1 and not (separator == " " and "\t" in sample)
    fits = names == found.width or has_row_names
    return found.values * (3 if fits else 1)


def _refuse_swallowed_rows(grid: Grid, separator: str) -> None:
    """A stray quotation mark makes one cell of all that follows, which would lose rows unseen."""
    mark = "\t" if separator == _WIDE_GAPS else separator
    for code, cell in enumerate(grid.cells):
        if not isinstance(cell, str) or "\n" not in cell:
            continue
        if cell.count(mark) < grid.widths[-limits.SAMPLE_ROWS :].max() - 1:
            continue
        if any(is_value(piece.strip()) for piece in cell.replace("\n", mark).split(mark)):
            row = np.argwhere(grid.codes == code)[0, 0] + 1
            raise DataError(
                f"A quotation mark in row {row} (counting from the top of the file) is left open, "
                f"and takes in the rows below it. {_QUOTE_REMEDY}"
            )
