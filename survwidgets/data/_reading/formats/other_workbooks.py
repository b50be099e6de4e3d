"""The workbooks of old Excel (.xls) and of LibreOffice (.ods)."""

import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from io import BytesIO, StringIO
from typing import Any
from xml.parsers import expat

from ..values.cells import Cell, as_cell
from . import limits
from .grid import Grid, grid_of
from .sheets import DAY_ZERO, Workbook, workbook_of
from .unsupported import COPY, not_a_table

_OTHER_DOCUMENTS = {
    "EncryptedPackage": ("a workbook with a password", "Save it without one."),
    "WordDocument": ("a Word document", COPY),
    "PowerPoint Document": ("a presentation", COPY),
}


def read_xls(content: bytes, sheet: str | int | None) -> Workbook:
    import xlrd

    def holds(stream: str) -> bool:
        return f"{stream}\0".encode("utf-16-le") in content

    for stream, (kind, remedy) in _OTHER_DOCUMENTS.items():
        if holds(stream) and not holds("Workbook"):
            raise not_a_table(kind, remedy)
    with xlrd.open_workbook(file_contents=content, logfile=StringIO(), ragged_rows=True) as book:
        day_zero = datetime(1904, 1, 1) if book.datemode else DAY_ZERO

        def cell(found: Any) -> Cell:
            if found.ctype == xlrd.XL_CELL_DATE:
                # Before March 1900 there are no real dates, only durations such as 36:00.
                span = timedelta(days=found.value)
                return span if found.value < 61 else day_zero + span
            if found.ctype == xlrd.XL_CELL_ERROR:
                return str(xlrd.error_text_from_code[found.value])
            return _cell(bool(found.value) if found.ctype == xlrd.XL_CELL_BOOLEAN else found.value)

        def grid(name: str) -> Grid:
            return grid_of(map(cell, row) for row in book.sheet_by_name(name).get_rows())

        visible = {page.name: not page.visibility for page in book.sheets()}
        return workbook_of(visible, sheet, grid, day_zero)


def read_ods(content: bytes, sheet: str | int | None) -> Workbook:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with zipfile.ZipFile(BytesIO(content)) as archive:
        _Extent().check(archive.read("content.xml"))
    with CalamineWorkbook.from_filelike(BytesIO(content)) as book:

        def rows(name: str) -> Iterator[Iterator[Cell]]:
            for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False):
                yield map(_cell, row)

        visible = {p.name: p.visible == SheetVisibleEnum.Visible for p in book.sheets_metadata}
        return workbook_of(visible, sheet, lambda name: grid_of(rows(name)))


def _cell(value: object) -> Cell:
    if isinstance(value, time):
        return datetime.combine(DAY_ZERO, value) - DAY_ZERO
    return int(value) if isinstance(value, float) and value.is_integer() else as_cell(value)


class _Extent:
    """A few bytes can repeat a cell a billion times, and calamine would make room for them all."""

    def __init__(self) -> None:
        self._earlier = self._rows = self._columns = self._row = self._column = 0

    def check(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._element
        parser.Parse(xml, True)

    def _element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._earlier += self._rows * self._columns
            self._rows = self._columns = self._row = 0
        elif tag == "table:table-row":
            self._row += max(int(attributes.get("table:number-rows-repeated", 1)), 1)
            self._column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._column += max(int(attributes.get("table:number-columns-repeated", 1)), 1)
            if any(name.startswith("office:") or "formula" in name for name in attributes):
                self._rows, self._columns = self._row, max(self._columns, self._column)
                limits.check_shape(self._rows, self._columns)
                limits.check_cells(self._earlier + self._rows * self._columns)
