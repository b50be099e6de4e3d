"""How much the reader takes, and what it says beyond that."""

from ...._core.errors import DataError

MAX_FILE_BYTES = 50_000_000
MAX_ROWS = 2_000_000
# Rows times the widest row: without it, one long line above many short ones would fill the memory.
MAX_CELLS = 50_000_000
MAX_COLUMNS = 16_384
# The separator and the header are looked for in this many rows that are not empty.
SAMPLE_ROWS = 200


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MAX_FILE_BYTES:
        raise _too_large(what, f"{MAX_FILE_BYTES / 1e6:g} MB")


def check_rows(rows: int, *, spare: int = 0) -> None:
    if rows > MAX_ROWS + spare:
        raise _too_large("The table", f"{MAX_ROWS:,} rows")


def check_shape(rows: int, columns: int) -> None:
    """For a table whose title and header still count among its rows."""
    check_rows(rows, spare=SAMPLE_ROWS)
    if columns > MAX_COLUMNS:
        raise _too_large("The table", f"{MAX_COLUMNS:,} columns")
    check_cells(rows * columns)


def check_cells(cells: int) -> None:
    if cells > MAX_CELLS:
        raise _too_large("The table", f"{MAX_CELLS:,} cells")


def _too_large(what: str, limit: str) -> DataError:
    return DataError(
        f"{what} is past the limit of {limit}. Keep only the rows and columns that you need, or "
        "load it yourself and pass the columns to Lifetimes, which has no limit."
    )
