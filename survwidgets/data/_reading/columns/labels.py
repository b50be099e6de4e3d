"""Codes and labels: a status, a cause or a group."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...._core.arrays import BoolArray
from ...._core.errors import listing
from ..values.cells import Cell, Column, as_cell, folded, is_missing, quoted
from .findings import Findings

Code: TypeAlias = float | str

# Not 007, 1e3 or 1,000, which say more as text than as numbers.
_NUMERAL = re.compile(r"-?(0|[1-9]\d{0,14})([.,](\d\d?|\d{4,15}))?|-?0[.,]\d{3}|[01][.,]000")
# As numpy.savetxt writes any number.
_EXPONENT = re.compile(r"-?\d([.,]\d+)?[eE][-+]\d\d")
_TRUTH = {"true": 1.0, "false": 0.0}


def code_of(cell: Cell) -> Code:
    """What a cell is compared by, so that 1, "1.0" and "TRUE" agree, as do "Dead" and "dead"."""
    number = _number(cell)
    if number is not None:
        return number
    word = folded(cell)
    if (number := _number(word)) is not None:
        return number
    return _TRUTH.get(word, word)


def codes_given(values: object) -> dict[Code, object]:
    """The one or several values of an argument, by their codes."""
    several = values if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    return {code_of(as_cell(value)): value for value in several}


def labels_of(cells: Sequence[Cell], gaps: BoolArray) -> NDArray[Any]:
    """A label for each cell: numbers if that loses nothing, as in a sheet, and otherwise text."""
    real = [cell for cell, gap in zip(cells, gaps, strict=True) if not gap]
    numbers = [_number(cell) for cell in real]
    if None in numbers or len(set(numbers)) < len(set(map(str, real))):
        return np.array([str(cell) for cell in cells], dtype=object)
    labels = np.zeros(len(cells))
    labels[~gaps] = numbers
    whole = (labels == np.round(labels)).all() and (np.abs(labels) < 2**53).all()
    return labels.astype(np.int64) if whole else labels


def in_stated_order(labels: NDArray[Any], column: Column) -> Any:
    """The labels as a Categorical, if their column states an order."""
    if not column.order:
        return labels
    position = {code_of(cell): at for at, cell in enumerate(column.order)}
    found = [label for label in pd.unique(labels).tolist() if label is not None]
    found.sort(key=lambda label: position.get(code_of(label), -1))
    return pd.Categorical(labels, found)


def cells_of_rows(column: Column, rows: BoolArray) -> BoolArray:
    """For each distinct cell, whether one of these rows holds it."""
    held = np.zeros(len(column.cells), dtype=bool)
    held[column.codes[rows]] = True
    return held


def read_groups(column: Column, findings: Findings) -> NDArray[Any]:
    # Among words, "NA" may be North America and "unknown" a group like any other.
    among_numbers = all(is_missing(cell) or _number(cell) is not None for cell in column.cells)
    missing = column.where(is_missing if among_numbers else lambda cell: cell == "")
    remedy = "Fill in the value, or leave group= out to keep every row."
    usable = ~findings.reject_gaps(column, missing, remedy) & findings.aligned
    name = quoted(column.name)
    if doubtful := column.cells_in(column.where(is_missing) & usable):
        shown = listing([quoted(cell) for cell in doubtful])
        findings.note(f"In {name}, {shown} is a group; empty such cells if they are missing.")
    labels = labels_of(column.cells, ~cells_of_rows(column, usable))
    if labels.dtype == object:
        note_alike(column, labels.tolist(), "groups", findings)
    return labels[column.codes]


def note_alike(column: Column, labels: list[Any], what: str, findings: Findings) -> None:
    spellings = Counter(map(folded, set(labels)))
    if alike := [quoted(x) for x in dict.fromkeys(labels) if spellings[folded(x)] > 1]:
        name = quoted(column.name)
        findings.note(f"In {name}, {listing(alike)} are spelt alike but are separate {what}.")


def _number(cell: Cell) -> float | None:
    if isinstance(cell, str):
        is_numeral = _NUMERAL.fullmatch(cell) or _EXPONENT.fullmatch(cell)
        return float(cell.replace(",", ".")) if is_numeral else None
    return float(cell) if isinstance(cell, int | float) else None
