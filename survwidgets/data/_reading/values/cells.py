"""A column as its distinct cells, so that each is interpreted only once."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ...._core.arrays import BoolArray
from ...._core.labels import stated_order

# Text has no spaces around it, and an empty cell is "".
Cell: TypeAlias = str | int | float | datetime | timedelta

UNCALCULATED = "#UNCALCULATED!"
_SPREADSHEET_ERROR = re.compile(r"#[A-Z][A-Z/0]+[!?]|#N/A|#NV|#{3,}")
_MISSING = {
    *("", ".", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "<na>", "#n/a", "#nv", "k.a."),
    *("nan", "nat", "null", "\\n", "'--", "n/d", "n.d.", "no data"),
}
# These say that there is a value, though nobody has it.
_UNKNOWN = re.compile(
    r"\?+|unk|unknown|missing|not (known|recorded|reported|evaluated|stated|specified|assessed)"
    r"|discrepancy|unbekannt|fehlt|inconnue?|manquante?|desconocid[oa]|sconosciuto|onbekend"
)
_NOT_GIVEN = re.compile(
    r"n/?a|not (available|applicable)|unavailable|keine angabe|nicht verfügbar|non disponible"
    r"|no disponible|non renseigné"
)


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `cells[codes[i]]`. In a large table, a rare cell may be listed twice."""

    name: str
    cells: Sequence[Cell]
    codes: NDArray[np.int32]
    # The order of its labels, if it states one.
    order: tuple[Cell, ...] = ()

    @classmethod
    def from_series(cls, name: str, series: "pd.Series[Any]") -> Self:
        order = tuple(map(as_cell, stated_order(series)))
        if series.dtype == object:
            series = pd.Series([as_cell(value) for value in series], dtype=object)
        elif series.dtype in (np.float32, np.float16):
            series = series.astype(np.float64)
        codes, distinct = pd.factorize(series, use_na_sentinel=False)
        cells = [as_cell(value) for value in distinct.tolist()]
        return cls(name, cells, codes.astype(np.int32), order)

    def where(self, test: Callable[[Cell], object]) -> BoolArray:
        """For each row, whether its cell passes the test."""
        return np.fromiter(map(test, self.cells), dtype=bool, count=len(self.cells))[self.codes]

    def cells_in(self, rows: BoolArray) -> list[Cell]:
        return [self.cells[code] for code in pd.unique(self.codes[rows]).tolist()]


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
    if not isinstance(cell, str) or cell[:1].isdigit():
        return False
    return cell.lower() in _MISSING or is_unknown(cell) or bool(_NOT_GIVEN.fullmatch(_bare(cell)))


def is_unknown(cell: Cell) -> bool:
    return isinstance(cell, str) and _UNKNOWN.fullmatch(_bare(cell)) is not None


def _bare(text: str) -> str:
    return text[:40].strip("[]()<>").replace("_", " ").lower()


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
