"""Covariates: each a column of numbers or of labels, in which a value may be missing."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._core.arrays import BoolArray
from ...._core.errors import DataError, listing
from ..values.cells import Cell, Column, is_missing, is_spreadsheet_error, quoted
from ..values.numbers import numbers_in, plain_number
from .findings import Findings, column_refusal
from .labels import cells_of_rows, code_of, in_stated_order, labels_of, note_alike
from .quantities import Quantities
from .times import holds_dates

# 45%, $1,200, 70 kg and 70kg, but not stage 3a.
_WITH_UNIT = re.compile(
    r"([$€£]?) ?([-−]?\d[\d.,' ]{0,20}?)\s?([%$€£]|°[CF]?|\s[^\W\d][\w/]{0,9}|[a-z]{2}[a-z/]{0,8})?"
)
_CODE = re.compile(r"[<>≤≥]?=?\d([a-dA-D+]|st|nd|rd|th| or \w+)?")
_OR_LEAVE_OUT = "or take the column out of covariates=."


def read_covariates(
    columns: Sequence[Column],
    others: Sequence[Column],
    decimal: str | None,
    separator: str | None,
    findings: Findings,
) -> tuple[dict[str, Any], list[DataError]]:
    """The values of those that can be read, and the errors of the rest.

    The `others` are the columns that have a part already, and may show the decimal mark.
    """
    quantities = Quantities([], decimal, separator, findings, witnesses=[*others, *columns])
    values, errors, markers = {}, [], {}
    for column in columns:
        try:
            values[column.name], gaps = _read(column, quantities, findings)
        except DataError as error:
            errors.append(error)
            continue
        if (gaps := gaps & findings.aligned).any():
            written = "".join(f", {quoted(cell)}" for cell in column.cells_in(gaps)[:3] if cell)
            markers[column.name] = f"{quoted(column.name)} ({gaps.sum():,}{written})"
    if markers:
        findings.note(f"Covariates with missing values: {listing(list(markers.values()))}.")
    return values, errors


def _read(column: Column, quantities: Quantities, findings: Findings) -> tuple[Any, BoolArray]:
    """The value of each row, and the rows that have none."""
    held = cells_of_rows(column, findings.aligned)
    stated = set(column.order)
    if stated and all(c in stated or c == "" for c in column.cells_in(findings.aligned)):
        return _labels(column, np.array([cell == "" for cell in column.cells]) | ~held, findings)
    if holds_dates(column, with_start=False) or isinstance(column.cells[0], timedelta):
        remedy = f"Turn them into numbers, such as years since the study began, {_OR_LEAVE_OUT}"
        raise column_refusal(column, "dates or durations, which are no covariate", remedy)
    numbers = numbers_in(column)
    is_plain = np.isfinite(np.fmin(numbers.with_point, numbers.with_comma)) & ~numbers.censored
    is_plain[list(numbers.units)] = False
    texts = {at: column.cells[at] for at in np.flatnonzero(held & ~is_plain).tolist()}
    # Beside "+", a dash is a result.
    signs = {"-", "–"} if "+" in texts.values() else set()
    words = {at: cell for at, cell in texts.items() if cell in signs or not is_missing(cell)}
    gaps, is_plain = ~held, is_plain & held
    gaps[list(texts.keys() - words.keys())] = True
    remedy = "Correct the formula, or empty the cell."
    errors = _rows(column, [at for at, cell in words.items() if is_spreadsheet_error(cell)])
    findings.stop_at(column, errors, "a spreadsheet error", remedy)
    if is_plain.any() and set(words.values()) == {"None"}:
        # Python's missing value. Among words, it is a label like any other.
        gaps[list(words)], words = True, {}
    if words and (bare := _bare_numbers(words, alone=not is_plain.any())):
        numbers = numbers_in(
            replace(column, cells=[bare.get(at, cell) for at, cell in enumerate(column.cells)])
        )
    elif words and _are_labels(column, words, is_plain):
        return _labels(column, gaps, findings)
    values = quantities.plain_in(numbers)
    remedy = (
        "Write a plain number, or empty the cell if the value is missing; check any decimal=. If "
        f"these are all labels, put a word before each number, {_OR_LEAVE_OUT}"
    )
    strays = ~np.isfinite(values) & ~gaps[column.codes]
    findings.stop_at(column, strays, "not a plain number, in a covariate of numbers", remedy)
    return values, gaps[column.codes]


def _bare_numbers(words: dict[int, Cell], alone: bool) -> dict[int, Cell]:
    """The numbers in +1.5, or in a column that is `alone` all TRUE and FALSE, or all in kg."""
    cells = [str(cell) for cell in words.values()]
    if all(re.match(r"\+[\d.,]+$", cell) for cell in cells):
        return {at: cell[1:] for at, cell in zip(words, cells, strict=True)}
    if alone and all(cell.lower() in ("true", "false") for cell in cells):
        return {at: code_of(cell) for at, cell in words.items()}
    found = [parts for cell in cells if (parts := _WITH_UNIT.fullmatch(cell))]
    units = {f"{parts[1]}{parts[3] or ''}".strip() for parts in found}
    if alone and len(found) == len(cells) and len(units) == 1 and units != {""}:
        return {at: parts[2] for at, parts in zip(words, found, strict=True)}
    return {}


def _are_labels(column: Column, words: dict[int, Cell], is_plain: BoolArray) -> bool:
    """Whether the words outnumber the numbers, or are codes such as 3a among single digits."""
    numbers = np.flatnonzero(is_plain).tolist()
    are_codes = all(_CODE.fullmatch(str(cell)) for cell in words.values())
    if are_codes and all(plain_number(column.cells[at])[0] in range(10) for at in numbers):
        return True
    numbers += [at for at, cell in words.items() if _is_measured(cell)]
    others = list(words.keys() - set(numbers))
    has_more_rows = _rows(column, others).sum() > _rows(column, numbers).sum()
    return bool(has_more_rows and len(others) >= len(numbers))


def _is_measured(cell: Cell) -> bool:
    parts = _WITH_UNIT.fullmatch(str(cell))
    return parts is not None and bool(parts[1] or parts[3])


def _rows(column: Column, cells: list[int]) -> BoolArray:
    return np.isin(column.codes, cells)


def _labels(column: Column, gaps: BoolArray, findings: Findings) -> tuple[Any, BoolArray]:
    labels: NDArray[Any] = labels_of(column.cells, gaps).astype(object)
    note_alike(column, labels[~gaps].tolist(), "labels", findings)
    labels[gaps] = None
    return in_stated_order(labels[column.codes], column), gaps[column.codes]
