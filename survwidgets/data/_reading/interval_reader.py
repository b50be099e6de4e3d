"""The public reader of intervals."""

from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from ..._core.errors import DataError
from .._interval_lifetimes import IntervalLifetimes
from .columns.findings import column_refusal
from .columns.intervals import EVENT, LEFT, RIGHT, read_ends, split
from .columns.times import Notation
from .guessing.field import Field
from .guessing.intervals import could_be_status, names_kinds
from .reading import Reading, columns_for
from .table import ParsedTable, Source, tables_in
from .values.cells import Column
from .values.names import choices, interval_ends, matches


def read_interval_lifetimes(
    source: Source,
    lower: str | None = None,
    upper: str | None = None,
    *,
    time: str | None = None,
    event: str | None = None,
    event_value: Hashable | Iterable[Hashable] = None,
    censored: Hashable | Iterable[Hashable] = None,
    left_censored: Hashable | Iterable[Hashable] = None,
    failures: str | None = None,
    inspected: str | None = None,
    start: str | None = None,
    group: str | None = None,
    weight: str | None = None,
    covariates: str | Sequence[str] | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    dayfirst: bool | None = None,
    drop_bad_rows: bool = False,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> IntervalLifetimes:
    r"""Read interval-censored or left-censored lifetimes from a file, pasted text or a DataFrame.

    Parameters
    ----------
    source : path, open file, DataFrame or Table
        A str is a local path; wrap pasted text in `io.StringIO`.
    lower, upper : str, optional
        The columns that say when each item was last seen working and first seen failed. An open
        end is empty, NA, ".", "*" or Inf. By default, a pair such as "left" and "right".
    time : str, optional
        In place of those two: one column, of cells such as (3, 5], 3-5, <5, 5+ and 5, or of times
        whose kind is in `event`. By default "time", or the only column.
    event : str, optional
        A column of statuses; by default "event" or "status". Words such as left, right, interval
        and exact are understood, and so are R's codes 0, 1, 2 and 3 beside two columns of times.
    event_value, censored, left_censored : value or list of values, optional
        The statuses of a failure, of a right-censored time and of a left-censored one. With no
        status, `censored` is what stands for an open upper end, such as 999.
    failures, inspected : str, optional
        For a current-status table: how many items were found failed at each `time`, and of how
        many. Each item is inspected only once.
    start, group, weight, covariates : optional
        Further columns, as for `read_lifetimes`.
    unit, decimal, dayfirst, drop_bad_rows, sheet, encoding, separator : optional
        As for `read_lifetimes`.

    Returns
    -------
    IntervalLifetimes
        Its `notes` say what was inferred.

    Raises
    ------
    DataError
        If the file is not a table, is too large, can be read two ways, has bad rows, or holds
        start–stop rows.

    See Also
    --------
    read_lifetimes : The reader for exact and right-censored times, and for start–stop rows.

    Examples
    --------
    >>> from io import StringIO
    >>> read_interval_lifetimes(StringIO("left,right\n,4\n2,5\n6,NA")).to_frame()
       lower  upper
    0    0.0    4.0
    1    2.0    5.0
    2    6.0    inf
    """
    if time is not None and (lower is not None or upper is not None):
        raise DataError("Name two columns in lower= and upper=, or one in time=, but not both.")
    if (failures is None) != (inspected is None):
        raise DataError("A current-status table needs counts in both failures= and inspected=.")
    if failures is not None:
        if lower is not None or upper is not None:
            raise DataError("A current-status table has one column of ages. Name it in time=.")
        event_value, censored, left_censored = None, None, None
    named = {"lower": lower, "upper": upper, "time": time, "event": event, "start": start}
    named |= {"failures": failures, "inspected": inspected, "weight": weight, "group": group}
    reading = Reading(
        tables_in(source, sheet, encoding, separator),
        dict(named),
        Notation(unit, None, decimal, dayfirst),
        covariates,
        _columns_of_ends,
    )
    given: dict[str, object] = {EVENT: event_value, RIGHT: censored, LEFT: left_censored}
    starts, ends = read_ends(reading.columns, reading.times, given, reading.findings)
    if "event" not in reading.columns and not np.isinf(ends).any():
        for column in reading.overlooked_statuses(*reading.covariates):
            remedy = "Name it in event=, or in covariates= if it is about something else."
            raise column_refusal(column, "a status, while every row would count as failed", remedy)
    return reading.finish(IntervalLifetimes, {"lower": starts, "upper": ends}, drop_bad_rows)


def _columns_of_ends(table: ParsedTable, named: dict[str, object]) -> dict[str, Column]:
    named = {role: name for role, name in named.items() if name is not None}
    if "time" not in named:
        usual = interval_ends(table.columns) or ()
        named = dict(zip(("lower", "upper"), usual, strict=False)) | named
    ends = named.keys() & {"lower", "upper"}
    has_time = "time" in named or len(table.columns) == 1 or matches(table.columns, "time")
    if len(ends) == 1 or not (ends or has_time):
        raise DataError(
            "Name the columns of both ends in lower= and upper=, or a single column in time=. "
            + choices(table.columns)
        )
    columns = columns_for(table, {"event": None} | ({} if ends else {"time": None}) | named)
    if not ends:
        return split(columns.pop("time")) | columns
    if "event" not in named:
        status = columns.pop("event", None)
        free = [Field(c) for c in table.layout.columns[:200] if c not in columns.values()]
        found = [f for f in free if names_kinds(f) or (f.column is status and could_be_status(f))]
        if found:
            columns["event"] = found[0].column
    return columns
