"""Excel workbooks (.xlsx)."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from copy import copy
from dataclasses import dataclass
from datetime import datetime
from io import BytesIO
from typing import Any

from ...._core.errors import DataError, listing
from ...._core.quiet import ignoring_warnings
from ...._core.sources import MAX_FILE_BYTES, check_bytes
from ..values.cells import UNCALCULATED, Cell, as_cell, folded, quoted
from . import limits
from .grid import Grid, grid_of
from .unsupported import SAVE_AS, not_a_table

_OTHER_ARCHIVES = {
    "content.xml": ("an OpenDocument file (.ods)", SAVE_AS),
    "xl/workbook.bin": ("a binary workbook (.xlsb)", SAVE_AS),
    "Index/Document.iwa": ("an Apple Numbers file", "Export it to Excel or CSV."),
    "word/document.xml": ("a Word document", "Copy the table into a spreadsheet, or paste it."),
}
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


@dataclass(frozen=True)
class Workbook:
    sheets: tuple[str, ...]
    # The sheet that was asked for, or else every visible one.
    grids: dict[str, Grid]
    day_zero: datetime


def read_workbook(content: bytes, sheet: str | int | None) -> Workbook:
    from openpyxl import load_workbook

    try:
        has_formulas = _inspect_archive(content)
        # openpyxl warns of styles and extensions that it would lose in saving.
        with ignoring_warnings(), ExitStack() as stack:

            def opened(*, data_only: bool) -> Any:
                book = load_workbook(BytesIO(content), True, data_only=data_only, keep_links=False)
                return stack.enter_context(closing(book))

            values = opened(data_only=True)
            formulas = opened(data_only=False) if has_formulas else None
            names = tuple(page.title for page in values.worksheets)
            visible = [name for name in names if values[name].sheet_state == "visible"]
            grids: dict[str, Grid] = {}
            for name in visible if sheet is None else [_chosen(names, sheet)]:
                grids[name] = grid_of(_rows(values[name], formulas[name] if formulas else None))
                limits.check_cells(sum(grid.codes.size for grid in grids.values()))
            return Workbook(names, grids, values.epoch)
    except DataError:
        raise
    except Exception as error:
        # A damaged workbook fails in zipfile, zlib, the XML parser or openpyxl, each in its way.
        raise not_a_table("a damaged workbook or archive", SAVE_AS) from error


def _inspect_archive(content: bytes) -> bool:
    """Refuses what is no workbook or unpacks too large, and says whether there are formulas."""
    with zipfile.ZipFile(BytesIO(content)) as archive:
        members, names = archive.infolist(), set(archive.namelist())
        check_bytes(sum(member.file_size for member in members), "Unpacked, the file")
        for name, (kind, remedy) in _OTHER_ARCHIVES.items():
            if name in names:
                raise not_a_table(kind, remedy)
        # Excel uses no other compression, and zipfile unpacks the others without a bound.
        usual = {m.compress_type for m in members} <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}
        if "[Content_Types].xml" not in names or not usual:
            raise not_a_table("a zip archive", "Unpack it, and give the table inside.")
        size, has_formulas = 0, False
        for member in map(copy, members):
            # The declared size may be false, and zipfile would stop counting there.
            member.file_size = 2 * MAX_FILE_BYTES
            with archive.open(member) as part:
                tail = b""
                while piece := part.read(1 << 20):
                    size += len(piece)
                    check_bytes(size, "Unpacked, the file")
                    if "sheet" in member.filename and _FORMULA.search(tail + piece):
                        has_formulas = True
                    tail = piece[-20:]
        return has_formulas


def _chosen(names: tuple[str, ...], sheet: str | int) -> str:
    for name in names:
        if folded(name) == folded(sheet):
            return name
    known = listing([quoted(name) for name in names])
    raise DataError(f"There is no sheet {quoted(sheet)}. Set sheet= to one of the names {known}.")


def _rows(values: Any, formulas: Any) -> Iterator[Iterator[Cell]]:
    # Some programs state the extent of a sheet wrongly, which would cut rows off.
    values.reset_dimensions()
    if formulas is None:
        return (map(as_cell, row) for row in values.iter_rows(values_only=True))
    formulas.reset_dimensions()
    pairs = zip(values.iter_rows(), formulas.iter_rows(), strict=True)
    return (map(_result, *pair) for pair in pairs)


def _result(stored: Any, written: Any) -> Cell:
    # A formula whose result is the empty text has the type "str".
    if written.data_type == "f" and stored.value is None and stored.data_type != "str":
        return UNCALCULATED
    return as_cell(stored.value)
