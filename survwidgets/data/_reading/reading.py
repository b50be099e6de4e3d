"""The steps that the readers share."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..._core.arrays import BoolArray
from ..._core.errors import DataError, listing
from .._observations import Observations
from .columns.covariates import read_covariates
from .columns.findings import Findings, column_refusal
from .columns.labels import in_stated_order, read_groups
from .columns.reshaping import one_row_each
from .columns.status import INTERVAL_REMEDY, read_status
from .columns.times import Notation, Times
from .table import ParsedTable
from .values.cells import Column, quoted
from .values.dates import is_date
from .values.names import choices, interval_ends, matches
from .values.vocabulary import LIKELY, Name

_Data = TypeVar("_Data", bound=Observations)
# The columns that are taken without being named.
_DEFAULT_NAMES = {
    "time": ("time",),
    "event": ("event", "status"),
    **{role: (role,) for role in ("cause", "time1", "event1", "time2", "event2")},
}
_MEASURED = ("time", "time1", "time2", "lower", "upper", "last_seen", "start", "entry", "weight")
_MOST_ERRORS_SHOWN = 5
_Finder: TypeAlias = Callable[[ParsedTable, dict[str, object]], dict[str, Column]]


class Reading:
    """One table, with a column for each role that has one, on its way to becoming data."""

    def __init__(
        self,
        tables: list[ParsedTable],
        named: dict[str, object],
        notation: Notation,
        covariates: object,
        find: _Finder | None = None,
    ) -> None:
        find = find or columns_for
        is_list = isinstance(covariates, Iterable) and not isinstance(covariates, str)
        wanted: Any = covariates if is_list else [covariates] * (covariates is not None)
        wanted = list(wanted)
        table, named = _reshaped(_the_one_meant(tables, named, wanted, find), named)
        self._table, self._decimal = table, notation.decimal
        _refuse_intervals(table, named)
        self.findings = Findings(table.layout, table.notes)
        try:
            self.columns = find(table, named)
            self.covariates = _covariates_for(table, wanted, self.columns)
        except DataError as error:
            # A wrong guess at the header or the encoding would explain a name that is not there.
            raise DataError(" ".join([str(error), *table.notes]), error.problems) from None
        measured = {role: self.columns[role] for role in _MEASURED if role in self.columns}
        self.times = Times(table, measured, notation, self.findings)

    def events(
        self,
        role: str,
        time_role: str,
        event_value: object,
        still_open: BoolArray,
        censored: object = None,
    ) -> BoolArray:
        """From the column of statuses, or else from the plus signs and the empty end dates."""
        marked = self.times.marked(time_role)
        if role in self.columns:
            column, optional = self.columns[role], marked | still_open
            argument = f"{role}_value"
            events = read_status(column, event_value, argument, self.findings, optional, censored)
            self.reject_contradictions(time_role, events, still_open)
            return events
        # Beside a column such as "died", an end date may as well be that of a censoring.
        overlooked = role == "event" and bool(self.overlooked_statuses())
        is_named = event_value is not None or censored is not None
        if not (is_named or overlooked or marked.any()):
            self._ask_for_the_end(time_role, self.times.without_end(time_role) & ~still_open)
        has_rule = "last_seen" in self.columns or still_open.any()
        if is_named or not (marked.any() or (has_rule and not overlooked)):
            or_else = ", or set all_failed=True if every end is a failure" * (role == "event")
            raise DataError(
                f"Nothing says which rows are censored. Name the column of statuses in {role}=, "
                f"or write censored times like 6+{or_else}. {choices(self._table.columns)}"
            )
        sign = "a plus sign" if marked.any() else "no end"
        self.findings.note(f"Rows with {sign} were read as censored, and all others as events.")
        events = ~(marked | still_open)
        self.findings.outcomes(events, known=~self.times.missing(time_role) | still_open)
        return events

    def overlooked_statuses(self, *besides: Column) -> list[Column]:
        used = {column.name for column in (*self.columns.values(), *besides)}
        unused = [column for column in self._table.layout.columns if column.name not in used]
        return [column for column in unused if Name.of(column.name).as_status >= LIKELY]

    def all_failed(self, still_open: BoolArray) -> BoolArray:
        marked, remedy = self.times.marked("time"), "Leave all_failed=True out."
        self.findings.stop_at(self.columns["time"], marked, "a censored time", remedy)
        self.findings.outcomes(~self.times.without_end("time"), known=np.ones_like(still_open))
        return ~still_open

    def reject_contradictions(self, role: str, events: BoolArray, still_open: BoolArray) -> None:
        column, remedy = self.columns[role], "Correct the time or the status."
        cause = "an event whose time is marked as censored"
        self.findings.reject(column, events & self.times.marked(role), cause, remedy)
        self.findings.reject(column, events & still_open, "an event with no time", remedy)
        if "last_seen" in self.columns:
            timed = ~(events | still_open | self.times.missing(role)) & self.findings.censored
            self.findings.reject(column, timed, "the time of an event that is censored", remedy)

    def spare_open_ends(self, role: str, drop_bad_rows: bool) -> None:
        """Asks about items that were still running, before anything is said of bad rows."""
        censored = self.findings.censored
        rows = self.times.without_end(role) & ~self.times.still_open(role) & censored
        # Among lengths of time, one gap is a slip; most of the censored rows are not.
        if "start" in self.columns or 2 * rows.sum() > censored.sum():
            self.findings.keep(rows)
            if not drop_bad_rows:
                self._ask_for_the_end(role, rows)

    def _ask_for_the_end(self, role: str, rows: BoolArray) -> None:
        remedy = "If those items were still running, give the end of the study in cutoff="
        if role == "time" and len(self._table.columns) > len(self.columns):
            remedy += ", or the column that says when each was last seen in last_seen="
        column = self.columns[role]
        cause = "missing value"
        if any(map(is_date, column.cells_in(rows))):
            cause = "a placeholder, not a date"
        self.findings.stop_at(column, rows, cause, f"{remedy}. They then count as censored.")

    def finish(
        self, make: Callable[..., _Data], values: dict[str, NDArray[Any]], drop_bad_rows: bool
    ) -> _Data:
        if "entry" in self.columns:
            values["entry"] = self.times.others("entry")
        if "weight" in self.columns:
            values["weight"] = self.times.weights()
        if "group" in self.columns:
            values["group"] = read_groups(self.columns["group"], self.findings)
        for role in values.keys() & {"group", "cause"}:
            values[role] = in_stated_order(values[role], self.columns[role])
        names = {role: column.name for role, column in self.columns.items()}
        columns = {role: (names.get(role, role), column) for role, column in values.items()}
        covariates = self._read_covariates()
        used = {*names.values(), *covariates}
        if unused := [quoted(name) for name in self._table.columns if name not in used]:
            self.findings.note(
                f"Columns not used: {listing(unused)}. To keep any for a regression, name them in "
                "covariates=[...]."
            )
        make = partial(make, unit=self.times.unit)
        return self.findings.build(make, columns, covariates, drop_bad_rows)

    def _read_covariates(self) -> dict[str, Any]:
        others, separator = list(self.columns.values()), self._table.separator
        values, errors = read_covariates(
            self.covariates, others, self._decimal, separator, self.findings
        )
        if errors:
            shown, hidden = errors[:_MOST_ERRORS_SHOWN], len(errors) - _MOST_ERRORS_SHOWN
            lines = [*map(str, shown), *[f"There are {hidden:,} more such columns."] * (hidden > 0)]
            raise DataError("\n".join(lines), [p for error in errors for p in error.problems])
        return values


def _the_one_meant(
    tables: list[ParsedTable], named: dict[str, object], covariates: list[object], find: _Finder
) -> ParsedTable:
    """Of the sheets in a workbook, the only one that has the columns."""
    if len(tables) == 1:
        return tables[0]
    fitting = []
    for table in tables:
        with suppress(DataError):
            reshaped, names = _reshaped(table, named)
            _covariates_for(reshaped, covariates, find(reshaped, names))
            fitting.append(table)
    if len(fitting) == 1:
        return fitting[0]
    sheets = listing([quoted(table.sheet) for table in fitting or tables])
    fault = "Several sheets have" if fitting else "No sheet has all"
    raise DataError(f"{fault} these columns. Set sheet= to one of {sheets}.")


def _reshaped(
    table: ParsedTable, named: dict[str, object]
) -> tuple[ParsedTable, dict[str, object]]:
    layout, named = one_row_each(table.layout, named)
    if layout is not table.layout:
        table = replace(table, _layout=layout, notes=(*table.notes, *layout.notes))
    return table, named


def columns_for(table: ParsedTable, named: dict[str, object]) -> dict[str, Column]:
    columns = {
        role: table.layout.column(name, role) for role, name in named.items() if name is not None
    }
    for role in (role for role in named if role in _DEFAULT_NAMES and role not in columns):
        free = [name for name in table.columns if all(c.name != name for c in columns.values())]
        found = [name for usual in _DEFAULT_NAMES[role] for name in matches(free, usual)]
        if role == "time" and len(table.columns) == 1:
            found = free
        if len(found) == 1:
            columns[role] = table.layout.column(found[0], role)
        elif found or not role.startswith("event"):
            raise DataError(f"Name a column in {role}=. {choices(found or table.columns)}")
    first_role: dict[Column, str] = {}
    for role, column in columns.items():
        other = first_role.setdefault(column, role)
        # One status can tell of both events, and any column can also make the groups.
        if other != role and role != "group" and (other, role) != ("event1", "event2"):
            cause = f"given as both {other}= and {role}="
            raise column_refusal(column, cause, "Name a column of its own for each.")
    return columns


def _covariates_for(
    table: ParsedTable, wanted: list[object], parts: dict[str, Column]
) -> list[Column]:
    by_name = {column.name: column for column in table.layout.columns}
    exact = (by_name.get(name) if isinstance(name, str) else None for name in wanted)
    found = [c or table.layout.column(n, "covariates") for c, n in zip(exact, wanted, strict=True)]
    for role, part in parts.items():
        if role not in ("group", "entry", "start") and any(c.name == part.name for c in found):
            cause = f"given as both {role}= and covariates="
            raise column_refusal(part, cause, "The outcome cannot explain itself; take it out.")
    return list(dict.fromkeys(found))


def _refuse_intervals(table: ParsedTable, named: dict[str, object]) -> None:
    ends = interval_ends(table.columns)
    if ends is None or "time" not in named or "lower" in named or named.get("entry") is not None:
        return
    time = matches(table.columns, named["time"] or "time")
    if not time or time[0] in ends:
        raise DataError(
            f"The columns {quoted(ends[0])} and {quoted(ends[1])} look like the ends of an "
            f"interval in which each event fell. {INTERVAL_REMEDY} If they are the times of entry "
            "and exit, name them in entry= and time=."
        )
