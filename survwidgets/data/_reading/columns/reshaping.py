"""Turns a life table, or a table with a column for each group, into a row for each item."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...._core.arrays import BoolArray, IntArray
from ...._core.errors import DataError, listing
from ..formats.layout import Layout
from ..values.cells import Cell, Column, is_missing, quoted
from ..values.names import choices
from ..values.numbers import plain_number
from ..values.units import unit_in_header
from .findings import Findings
from .labels import code_of

Named = dict[str, object]


def one_row_each(layout: Layout, named: Named) -> tuple[Layout, Named]:
    """The table as the readers need it, and the names of its columns by their parts."""
    failures, censorings = named.get("failures"), named.get("censorings")
    inspected, counts = named.get("inspected"), ("failures", "censorings", "inspected")
    named = {role: name for role, name in named.items() if role not in counts}
    if inspected is not None:
        return _from_inspections(layout, named, failures, inspected)
    lists = {r: n for r in ("time", "event") if isinstance(n := named.get(r), list | tuple)}
    if failures is not None or censorings is not None:
        return _from_tallies(layout, named, failures, censorings)
    return _from_groups(layout, named, lists) if lists else (layout, named)


def _from_inspections(
    layout: Layout, named: Named, failures: object, inspected: object
) -> tuple[Layout, Named]:
    failed, seen = layout.column(failures, "failures"), layout.column(inspected, "inspected")
    if failed is seen:
        raise DataError("Name one column in failures=, and another in inspected=.")
    findings, counts = Findings(layout, ()), []
    for column in failed, seen:
        counts.append(np.array([_count(cell) for cell in column.cells])[column.codes])
        findings.stop_at(column, np.isnan(counts[-1]), "not a count", "Write a whole number.")
    remedy = "Correct the counts, or swap the columns."
    findings.stop_at(failed, counts[0] > counts[1], "more failures than items inspected", remedy)
    sound = Column.from_series(seen.name, pd.Series(counts[1] - counts[0]))
    layout = replace(layout, columns=[sound if c is seen else c for c in layout.columns])
    statuses: list[Cell] = ["left-censored", "right-censored"]
    return _from_tallies(layout, named, failures, inspected, statuses, "current-status table")


def _count(cell: Cell) -> float:
    whole = {value for value in plain_number(cell) if value >= 0 and value % 1 == 0}
    return whole.pop() if len(whole) == 1 else np.nan


def _from_tallies(
    layout: Layout,
    named: Named,
    failures: object,
    censorings: object,
    statuses: Sequence[Cell] = ("TRUE", "FALSE"),
    what: str = "life table",
) -> tuple[Layout, Named]:
    if failures is None or censorings is None:
        raise DataError(
            "A life table needs a column of counts in both failures= and censorings=. If it has "
            "only the number at risk, add one: those censored are the fall in that number, less "
            f"the failures. {choices([column.name for column in layout.columns])}"
        )
    for role in ("event", "weight"):
        if named.get(role) is not None:
            raise DataError(f"A {what} has its counts in failures=, so leave {role}= out.")
    counts = [layout.column(failures, "failures"), layout.column(censorings, "censorings")]
    if counts[0] is counts[1]:
        raise DataError("Name one column in failures=, and another in censorings=.")
    kept = [~column.where(lambda c: c in ("", "-", "–") or code_of(c) == 0) for column in counts]
    merged = {
        "event": _labels("event", list(statuses), kept),
        "weight": _merged(" or ".join(column.name for column in counts), counts, kept),
    }
    note = f"Read as a {what}, with the failures in {quoted(counts[0].name)}."
    return _stacked(layout, named, counts, kept, merged, note)


def _from_groups(
    layout: Layout, named: Named, lists: Mapping[str, Sequence[object]]
) -> tuple[Layout, Named]:
    parts = {role: [layout.column(name, role) for name in names] for role, names in lists.items()}
    first = next(iter(parts.values()))
    if not first or any(len(part) != len(first) for part in parts.values()):
        raise DataError("Name one column for each group, in time= and event= alike.")
    if named.get("group") is not None:
        raise DataError(
            "With a column for each group, their names are the groups; leave group= out."
        )
    units = {unit_in_header(column.name) for column in parts.get("time", ())}
    if len(units) > 1:
        raise DataError("The groups' columns state different units. Use one unit throughout.")
    unit = "".join(f" ({unit})" for unit in units if unit)
    sides = zip(*parts.values(), strict=True)
    kept = [np.any([~c.where(is_missing) for c in columns], axis=0) for columns in sides]
    if "time" not in parts:
        # A time with a status in no column is a fault, and must not vanish.
        kept[0] |= ~np.any(kept, axis=0)
    titles = {"time": f"time{unit}", "event": "status"}
    merged = {role: _merged(titles[role], part, kept) for role, part in parts.items()}
    merged["group"] = _labels("group", [column.name for column in first], kept)
    note = f"Read {listing([quoted(column.name) for column in first])} as one group each."
    used = [column for part in parts.values() for column in part]
    return _stacked(layout, named, used, kept, merged, note)


def _stacked(
    layout: Layout,
    named: Named,
    used: list[Column],
    kept: list[BoolArray],
    merged: dict[str, Column],
    note: str,
) -> tuple[Layout, Named]:
    rows: IntArray = np.concatenate([np.flatnonzero(part) for part in kept])
    if not len(rows):
        raise DataError("These columns hold no item. Check their names.")
    columns = [replace(c, codes=c.codes[rows]) for c in layout.columns if c not in used]
    # A column of the file keeps its name, since it may be wanted as a covariate.
    taken = {column.name for column in columns}
    merged = {
        r: replace(c, name="stacked " * (c.name in taken) + c.name) for r, c in merged.items()
    }
    names = {role: column.name for role, column in merged.items()}
    ragged = None if layout.ragged is None else layout.ragged[rows]
    stacked = Layout(
        [*columns, *merged.values()], layout.rows[rows], layout.numbering, [note], ragged
    )
    return stacked, named | names


def _merged(name: str, columns: list[Column], kept: list[BoolArray]) -> Column:
    cells: list[Cell] = []
    codes = []
    for column, rows in zip(columns, kept, strict=True):
        codes.append(column.codes[rows] + len(cells))
        cells += column.cells
    return Column(name, cells, np.concatenate(codes))


def _labels(name: str, labels: list[Cell], kept: list[BoolArray]) -> Column:
    codes = np.repeat(np.arange(len(kept), dtype=np.int32), [rows.sum() for rows in kept])
    return Column(name, labels, codes, tuple(labels))
