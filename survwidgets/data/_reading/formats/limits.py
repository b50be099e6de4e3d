"""The largest table that the reader takes."""

from ...._core.sources import too_large

MAX_ROWS = 2_000_000
# Rows times the widest row: without it, one long line above many short ones would fill the memory.
MAX_CELLS = 50_000_000
MAX_COLUMNS = 16_384
# The separator and the header are looked for in this many rows that are not empty.
SAMPLE_ROWS = 200


def check_rows(rows: int, *, spare: int = 0) -> None:
    if rows > MAX_ROWS + spare:
        raise too_large("The table", f"{MAX_ROWS:,} rows")


def check_shape(rows: int, columns: int) -> None:
    """For a table whose title and header still count among its rows."""
    check_rows(rows, spare=SAMPLE_ROWS)
    if columns > MAX_COLUMNS:
        raise too_large("The table", f"{MAX_COLUMNS:,} columns")
    check_cells(rows * columns)


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise too_large("The table", f"{MAX_CELLS:,} cells")
