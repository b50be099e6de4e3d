"""A file read once, whose columns have no meaning yet."""

import os
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import islice
from typing import IO, Any, TypeAlias

import pandas as pd

from ..._core.display import ShownAsTable
from ..._core.errors import DataError, listing
from ..._core.sources import content_and_name
from .columns.covariates import read_covariates
from .columns.findings import Findings
from .columns.labels import code_of
from .formats.delimited import read_text
from .formats.encoding import decode
from .formats.frames import as_frame, frame_layout
from .formats.grid import Grid
from .formats.layout import Layout, lay_out
from .formats.sheets import DAY_ZERO, Workbook
from .formats.statistical import read_statistical
from .formats.unsupported import refuse_binary_formats
from .formats.workbook import read_workbook
from .guessing.draft import Doubt
from .guessing.extras import likely_covariates
from .guessing.field import Field
from .guessing.guess import Kind, drafted
from .values.cells import is_missing, quoted

_MOST_COVARIATES, _MOST_LABELS = 30, 20


@dataclass(frozen=True, eq=False, repr=False)
class Table(ShownAsTable):
    """The cells of a file, as `read_table` found them. Immutable, and equal only to itself.

    Attributes
    ----------
    name : str or None
        The name of the file, without its folder.
    sheet : str or None
        The sheet that was read, in a workbook.
    sheets : tuple of str
        All the sheets of the workbook.
    encoding, separator : str or None
        As given or detected, for text.
    notes : tuple of str
        What was guessed or passed over.
    """

    _layout: Layout
    name: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    encoding: str | None = None
    separator: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns. An empty or repeated one is given its position: "column 3"."""
        return tuple(column.name for column in self._layout.columns)

    def __len__(self) -> int:
        return len(self._layout.rows)

    def to_frame(self, rows: int | None = None) -> pd.DataFrame:
        """A copy of the cells, or of the first `rows`, indexed by the row numbers of messages.

        Parameters
        ----------
        rows : int, optional
            How many rows to copy; by default, all.

        Returns
        -------
        DataFrame
            The cells as they were found, in columns of objects.
        """
        cells = {
            column.name: [column.cells[code] for code in column.codes[:rows].tolist()]
            for column in self._layout.columns
        }
        index = pd.Index(self._layout.rows[:rows], name="row", copy=True)
        return pd.DataFrame(cells, index=index, dtype=object)

    def distinct(self, column: str) -> tuple[str, ...]:
        """The values in a column, in order, to choose `event_value` or `censored` from.

        Missing values are left out, and spellings that mean the same ("Dead", "dead") count once.

        Parameters
        ----------
        column : str
            The name of the column.

        Returns
        -------
        tuple of str
            The values: numbers in order, then words in order.
        """
        cells = [
            cell for cell in self._layout.column(column, "column").cells if not is_missing(cell)
        ]
        spelling = {code_of(cell): str(cell) for cell in reversed(cells)}
        return tuple(spelling[c] for c in sorted(spelling, key=lambda c: (isinstance(c, str), c)))

    def guess(self, kind: Kind = "lifetimes", **given: Any) -> dict[str, Any]:
        """Likely columns, as keyword arguments of a reader. `doubts` says which to confirm.

        An argument with no likely column is left out, and so is any that would settle an ambiguity.

        Parameters
        ----------
        kind : {"lifetimes", "competing_risks", "semi_competing_risks", "interval_lifetimes"}
            The reader that the arguments are for; by default `read_lifetimes`.
        **given
            Arguments of that reader that are settled, with None for a part that has no column.
            The rest of the guess follows them.

        Returns
        -------
        dict
            The name of a column for each argument, or a tuple of names with one for each group.
        """
        return drafted(self._fields, kind, given).columns()

    def doubts(self, kind: Kind = "lifetimes", **given: Any) -> dict[str, Doubt]:
        r"""The parts of `guess` that are not certain.

        A column is certain if it is plainly named, paired with another by name, or the only
        candidate. What the codes of a status mean is a question for the reader.

        Parameters
        ----------
        kind : {"lifetimes", "competing_risks", "semi_competing_risks", "interval_lifetimes"}
            As for `guess`.
        **given
            As for `guess`; these are never in doubt.

        Returns
        -------
        dict
            A `Doubt` for each such argument; empty if the guess can be trusted.

        Examples
        --------
        >>> from io import StringIO
        >>> table = read_table(StringIO("age,rfstime,status\n49,1410,0\n55,380,1"))
        >>> table.doubts()["time"].candidates
        ('rfstime', 'age')
        >>> table.doubts(time="rfstime")
        {}
        """
        return drafted(self._fields, kind, given).doubts

    def guess_covariates(self, kind: Kind = "lifetimes", **given: Any) -> tuple[str, ...]:
        r"""The other columns that a reader can take as `covariates`; at most the first 30.

        Identifiers, dates, free text, constants and columns named like an outcome are left out.
        No rule can see whether a column was known at time 0, as a covariate must be.

        Parameters
        ----------
        kind : {"lifetimes", "competing_risks", "semi_competing_risks", "interval_lifetimes"}
            As for `guess`.
        **given
            As for `guess`.

        Returns
        -------
        tuple of str
            The names. That of the group is among them, unless it is just "group".

        Examples
        --------
        >>> from io import StringIO
        >>> read_table(StringIO("id,time,event,age\n1,9,1,61\n2,13,0,48")).guess_covariates()
        ('age',)
        """
        draft = drafted(self._fields, kind, given)
        found = [field.column for field in islice(likely_covariates(draft), _MOST_COVARIATES)]
        parts = [field.column for part in draft.parts.values() for field in part]
        findings, decimal = Findings(self._layout, ()), given.get("decimal")
        values, _ = read_covariates(found, parts, decimal, self.separator, findings)
        # A label of its own for each row only names the rows.
        most = min(_MOST_LABELS, max(len(self) - 1, 2))
        return tuple(
            n for n, x in values.items() if x.dtype == float or pd.Series(x).nunique() <= most
        )

    @cached_property
    def _fields(self) -> list[Field]:
        return [Field(column) for column in self._layout.columns]

    def _title(self) -> str:
        return "Table"

    def _facts(self) -> dict[str, str]:
        separator = self.separator and repr(self.separator)
        found = {"file": self.name, "sheet": self.sheet, "encoding": self.encoding}
        shape = {"rows": f"{len(self):,}", "columns": listing(self.columns)}
        return {k: v for k, v in (found | {"separator": separator} | shape).items() if v}


@dataclass(frozen=True, eq=False, repr=False)
class ParsedTable(Table):
    """A `Table` as the readers use it, with members that are not promised to users."""

    # The date from which a workbook counts its serial days.
    day_zero: datetime = DAY_ZERO

    @property
    def layout(self) -> Layout:
        return self._layout


Source: TypeAlias = str | os.PathLike[str] | IO[Any] | pd.DataFrame | Table


def read_table(
    source: Source,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> Table:
    r"""Find the table in a file, to look at it before saying what its columns mean.

    Parameters
    ----------
    source : path, open file or DataFrame
        Delimited text, ARFF, a workbook (.xlsx, .xls, .ods) or a file of Stata, SAS or SPSS, told
        apart by content; or a frame of pandas, polars or Arrow. A str is a local path.
    sheet : str, optional
        The name of a sheet. By default, the first visible one that holds a table.
    encoding, separator : str, optional
        For text; detected by default. The separator " " stands for any run of spaces.

    Returns
    -------
    Table
        The cells, which any reader takes as its source.

    Raises
    ------
    DataError
        If the file is not a table, or is past `MAX_FILE_BYTES` or `MAX_ROWS`.
    FileNotFoundError
        If there is no such file.

    See Also
    --------
    read_lifetimes, read_interval_lifetimes : The readers for one kind of event.
    read_competing_risks, read_semi_competing_risks : Those for several.

    Examples
    --------
    >>> from io import StringIO
    >>> table = read_table(StringIO("Days;Status\n1,5;dead\n4;alive"))
    >>> table.guess()
    {'time': 'Days', 'event': 'Status'}
    >>> table.distinct("status")
    ('alive', 'dead')
    """
    return tables_in(source, sheet, encoding, separator)[0]


def tables_in(
    source: Source, sheet: str | None, encoding: str | None, separator: str | None
) -> list[ParsedTable]:
    """One table, or one for each sheet that holds one."""
    if isinstance(source, ParsedTable):
        given = {"sheet": sheet, "encoding": encoding, "separator": separator}
        for argument, value in given.items():
            if value not in (None, getattr(source, argument)):
                raise DataError(
                    f"This table has been read already. Give {argument}= to read_table."
                )
        return [source]
    if (frame := as_frame(source)) is not None:
        return [ParsedTable(frame_layout(frame))]
    content, name = content_and_name(source)
    notes: list[str] = []
    if isinstance(content, bytes):
        if book := read_workbook(content, sheet):
            return _sheets(book, name, sheet)
        if layout := read_statistical(content):
            return [ParsedTable(layout, name, notes=tuple(layout.notes))]
        refuse_binary_formats(content)
        content, encoding, notes = decode(content, encoding)
    layout, separator = read_text(content, separator)
    return [ParsedTable(layout, name, None, (), encoding, separator, (*notes, *layout.notes))]


def _sheets(book: Workbook, name: str | None, sheet: str | None) -> list[ParsedTable]:
    tables, refusals = [], []
    for title, grid in book.grids.items():
        try:
            layout = _sheet_layout(grid)
        except DataError as error:
            refusals.append(f"Sheet {quoted(title)}: {error}")
            continue
        notes = list(layout.notes)
        if sheet is None and len(book.sheets) > 1:
            notes.append(f"Read the sheet {quoted(title)}; choose another with sheet=.")
        tables.append(
            ParsedTable(
                layout, name, title, book.sheets, notes=tuple(notes), day_zero=book.day_zero
            )
        )
    if not tables:
        raise DataError("\n".join(refusals[:3]) or "Every sheet is hidden. Name one in sheet=.")
    return tables


def _sheet_layout(grid: Grid) -> Layout:
    # Excel puts whole lines into column A when it opens a CSV file of another country.
    if not grid.codes[:, 1:].any() and all(isinstance(cell, str) for cell in grid.cells):
        lines = [str(grid.cells[code]).replace("\n", " ") for code in grid.codes[:, 0].tolist()]
        return read_text("\n".join(lines), None)[0]
    return lay_out(grid)
