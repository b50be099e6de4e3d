"""A column as its distinct cells, so that each is interpreted only once."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...._core.arrays import BoolArray

# Text has no spaces around it, and an empty cell is "".
Cell: TypeAlias = str | int | float | datetime | timedelta

UNCALCULATED = "#UNCALCULATED!"
_SPREADSHEET_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]|#N/A|#NV|#{3,}")
_MISSING = {
    *("", ".", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "<na>", "#n/a", "#nv", "k.a."),
    *("nan", "nat", "null", "\\n", "missing", "unknown"),
}


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `cells[codes[i]]`."""

    name: str
    cells: list[Cell]
    codes: NDArray[np.int32]

    @classmethod
    def from_series(cls, name: str, series: "pd.Series[Any]") -> Self:
        if series.dtype == object:
            series = pd.Series([as_cell(value) for value in series], dtype=object)
        elif series.dtype in (np.float32, np.float16):
            series = series.astype(np.float64)
        codes, distinct = pd.factorize(series, use_na_sentinel=False)
        return cls(name, [as_cell(value) for value in distinct.tolist()], codes.astype(np.int32))

    def where(self, test: Callable[[Cell], object]) -> BoolArray:
        """For each row, whether its cell passes the test."""
        return np.fromiter(map(test, self.cells), dtype=bool, count=len(self.cells))[self.codes]

    def cells_in(self, rows: BoolArray) -> list[Cell]:
        return [self.cells[code] for code in pd.unique(self.codes[rows])]


def as_cell(value: object) -> Cell:
    if isinstance(value, np.datetime64 | np.timedelta64):
        value = pd.Series([value]).iloc[0]
    elif isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float | Decimal):
        return float(value) if value == value else ""
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, int):
        return value if value.bit_length() < 1000 else float("inf")
    if isinstance(value, datetime | timedelta):
        return value
    return datetime.combine(value, time()) if isinstance(value, date) else str(value)


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def is_spreadsheet_error(cell: Cell) -> bool:
    return isinstance(cell, str) and _SPREADSHEET_ERROR.fullmatch(cell) is not None


def folded(text: object) -> str:
    """Text without the differences of case, spacing and Unicode form that people overlook."""
    normal = unicodedata.normalize("NFKC", str(text)).casefold()
    return " ".join(normal.replace("_", " ").split())


def quoted(cell: object) -> str:
    """A cell for a message: text in quotes, and never very long."""
    if not isinstance(cell, str):
        return str(cell)
    return repr(cell if len(cell) <= 60 else f"{cell[:60]}…")
