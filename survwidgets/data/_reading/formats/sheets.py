"""The sheets of a workbook, in whatever format."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from ...._core.errors import DataError, listing
from ..values.cells import folded, quoted
from . import limits
from .grid import Grid

# The date from which most workbooks count their serial days.
DAY_ZERO = datetime(1899, 12, 30)


@dataclass(frozen=True)
class Workbook:
    sheets: tuple[str, ...]
    # The sheet that was asked for, or else every visible one.
    grids: dict[str, Grid]
    day_zero: datetime


def workbook_of(
    visible: dict[str, bool],
    sheet: str | int | None,
    grid: Callable[[str], Grid],
    day_zero: datetime = DAY_ZERO,
) -> Workbook:
    names = tuple(visible)
    grids: dict[str, Grid] = {}
    for name in filter(visible.get, names) if sheet is None else [_chosen(names, sheet)]:
        grids[name] = grid(name)
        limits.check_cells(sum(found.codes.size for found in grids.values()))
    return Workbook(names, grids, day_zero)


def _chosen(names: tuple[str, ...], sheet: str | int) -> str:
    for name in names:
        if folded(name) == folded(sheet):
            return name
    known = listing([quoted(name) for name in names])
    raise DataError(f"There is no sheet {quoted(sheet)}. Set sheet= to one of the names {known}.")
