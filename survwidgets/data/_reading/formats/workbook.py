"""Tells the kinds of workbook apart, and reads Excel's present one (.xlsx)."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, closing
from copy import copy
from io import BytesIO
from typing import Any

from ...._core.errors import DataError
from ...._core.quiet import ignoring_warnings
from ...._core.sources import MAX_FILE_BYTES, check_bytes
from ..values.cells import UNCALCULATED, Cell, as_cell
from .grid import Grid, grid_of
from .other_workbooks import read_ods, read_xls
from .sheets import Workbook, workbook_of
from .unsupported import SAVE_AS, not_a_table, refuse_archive

_ZIP, _OLD_OFFICE = (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"
_ODS = b"application/vnd.oasis.opendocument.spreadsheet"
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")


def read_workbook(content: bytes, sheet: str | int | None) -> Workbook | None:
    """None if the content is no workbook, and no archive either."""
    kind = "workbook or archive"
    try:
        if content.startswith(_OLD_OFFICE):
            kind = "or protected old Excel file (.xls), or another program's project"
            return read_xls(content, sheet)
        if not content.startswith(_ZIP):
            return None
        is_ods, has_formulas = _inspect_archive(content)
        if is_ods:
            kind = "or protected OpenDocument file (.ods)"
            return read_ods(content, sheet)
        return _read_xlsx(content, sheet, has_formulas)
    except (DataError, ImportError):
        raise
    except Exception as error:
        # A damaged workbook fails in zipfile, zlib, the XML parser or its reader, each in its way.
        raise not_a_table(f"a damaged {kind}", SAVE_AS) from error


def _read_xlsx(content: bytes, sheet: str | int | None, has_formulas: bool) -> Workbook:
    from openpyxl import load_workbook

    # openpyxl warns of styles and extensions that it would lose in saving.
    with ignoring_warnings(), ExitStack() as stack:

        def opened(*, data_only: bool) -> Any:
            book = load_workbook(BytesIO(content), True, data_only=data_only, keep_links=False)
            return stack.enter_context(closing(book))

        def grid(name: str) -> Grid:
            return grid_of(_rows(values[name], formulas[name] if formulas else None))

        values = opened(data_only=True)
        formulas = opened(data_only=False) if has_formulas else None
        visible = {page.title: page.sheet_state == "visible" for page in values.worksheets}
        return workbook_of(visible, sheet, grid, values.epoch)


def _inspect_archive(content: bytes) -> tuple[bool, bool]:
    """Refuses what is no workbook or unpacks too large. Is it .ods, and are there formulas?"""
    with zipfile.ZipFile(BytesIO(content)) as archive:
        members, names = archive.infolist(), set(archive.namelist())
        check_bytes(sum(member.file_size for member in members), "Unpacked, the file")
        # Spreadsheets use no other compression, and zipfile unpacks the others without a bound.
        usual = {m.compress_type for m in members} <= {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}
        is_ods = False
        if usual and "mimetype" in names:
            with archive.open("mimetype") as part:
                is_ods = part.read(len(_ODS)) == _ODS
        if not is_ods:
            refuse_archive(names, usual and "[Content_Types].xml" in names)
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
        return is_ods, has_formulas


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
