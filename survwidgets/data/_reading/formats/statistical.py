"""The data files of Stata, SAS and SPSS."""

import re
from dataclasses import replace
from io import BytesIO
from typing import Any

from ...._core.errors import DataError
from ...._core.quiet import ignoring_warnings
from ...._core.sources import check_bytes
from ..values.cells import Column, as_cell
from . import limits
from .frames import frame_layout
from .layout import Layout
from .unsupported import not_a_table

# The signature, the program, and pyreadstat's name for the format.
_FORMATS = (
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00", "Stata", "dta"),
    (rb"\$FL[23]", "SPSS", "sav"),
    (rb"(?s).{40}ASCII SPSS PORT FILE", "SPSS", "por"),
    (rb"\x00{12}\xc2\xea\x81\x60", "SAS", "sas7bdat"),
    (rb"HEADER RECORD\*{7}LIB", "SAS", "xport"),
)


def read_statistical(content: bytes) -> Layout | None:
    """The table in such a file, with its value labels in place of codes; None for any other."""
    found = next((entry for entry in _FORMATS if re.match(entry[0], content)), None)
    if found is None:
        return None
    import pyreadstat

    _, program, suffix = found
    read = getattr(pyreadstat, f"read_{suffix}")
    try:
        with ignoring_warnings():
            _, facts = read(BytesIO(content), metadataonly=True)
            _check_size(facts, is_packed=content.startswith(b"$FL3"))
            # Not every format states its number of rows.
            most = min(limits.MAX_ROWS, limits.MAX_CELLS // max(facts.number_columns, 1))
            frame, facts = read(BytesIO(content), row_limit=0 if facts.number_rows else most + 1)
    except DataError:
        raise
    except Exception as error:
        kind = f"a damaged or protected {program} file ({error})"
        raise not_a_table(kind, f"Export the table from {program} as .csv.") from error
    limits.check_cells(frame.size)
    if frame.empty:
        raise DataError(f"The {program} file has no rows. Give one row for each item.")
    layout = frame_layout(frame)
    labels = [facts.variable_value_labels.get(name, {}) for name in frame.columns]
    note = f"Read as a file of {program}{', with its value labels' * any(labels)}."
    return replace(layout, columns=list(map(_labelled, layout.columns, labels)), notes=[note])


def _check_size(facts: Any, is_packed: bool) -> None:
    rows = max(facts.number_rows or 0, 0)
    limits.check_rows(rows)
    limits.check_shape(rows, facts.number_columns)
    if is_packed:
        check_bytes(rows * sum(facts.variable_storage_width.values()), "Unpacked, the file")


def _labelled(column: Column, labels: dict[Any, str]) -> Column:
    # These programs store every number as a float.
    cells = [int(c) if isinstance(c, float) and c.is_integer() else c for c in column.cells]
    words = {code: as_cell(label) for code, label in labels.items()}
    order = tuple(words[code] for code in sorted(words, key=lambda c: (isinstance(c, str), c)))
    return replace(column, cells=[words.get(cell, cell) for cell in cells], order=order)
