"""The columns that the learner has chosen, and the guesses that fill in the rest."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ....data import (
    CompetingRisks,
    DataError,
    Doubt,
    IntervalLifetimes,
    Lifetimes,
    SemiCompetingRisks,
    Table,
)
from ... import kit
from ._file import File, table_in
from ._wording import in_controls, in_words

ROLES = (
    *("time", "start", "event", "cause", "time1", "event1", "time2", "event2"),
    *("lower", "upper", "inspected"),
    *("last_seen", "failures", "censorings", "entry", "weight", "group"),
)
# The value of a drop-down that gives the reader no argument.
UNSET = ""
_EXTRAS = ("start", "last_seen", "failures", "censorings", "inspected", "entry", "weight", "group")
_EVIDENCE = ("event_value", "all_failed")
_MOST_SHEETS_TRIED = 12
_KIND_OF: dict[type, str] = {
    Lifetimes: "lifetimes",
    CompetingRisks: "competing_risks",
    SemiCompetingRisks: "semi_competing_risks",
    IntervalLifetimes: "interval_lifetimes",
}


class Guessed(str):
    """The name of a column that nobody chose."""


class GuessedGroups(tuple[str, ...]):
    """The names of columns, one for each group, that nobody chose."""


@dataclass(frozen=True)
class Proposal:
    """A guess in doubt. It differs from its column, so that choosing the column confirms it."""

    column: Guessed | GuessedGroups

    def __str__(self) -> str:
        return f"{in_words(self.column)}?"


@dataclass(frozen=True)
class Guess:
    columns: dict[str, Any]
    doubts: dict[str, Doubt]

    def entry(self, role: str) -> Guessed | GuessedGroups | Proposal:
        found = self.columns.get(role, UNSET)
        column = Guessed(found) if isinstance(found, str) else GuessedGroups(found)
        return Proposal(column) if role in self.doubts else column


def table_of(settings: kit.Settings) -> Table:
    named = (vars(settings).get(name) or None for name in ("sheet", "encoding", "separator"))
    try:
        return table_in(settings.data, *named)
    except DataError as error:
        raise DataError(in_controls(str(error)), error.problems) from error


def guess_for(settings: kit.Settings) -> Guess:
    """The guess that follows from those controls which are in the settings so far."""
    return _guess(table_of(settings), settings.kind, tuple(given_in(settings).items()))


def given_in(settings: kit.Settings) -> dict[str, Any]:
    known = vars(settings)
    given = {
        name: value or None if name in ROLES else value
        for name in (*ROLES, *_EVIDENCE)
        if name in known and not isinstance(value := known[name], Guessed | GuessedGroups)
        if name in ROLES or value not in (UNSET, None)
    }
    if (covariates := settings.data.covariates) is not None:
        # Data that were checked before name their columns by their parts, and have no others.
        own = set(table_of(settings).columns).difference(covariates)
        given = dict.fromkeys(_EXTRAS) | {role: role for role in ROLES if role in own} | given
    return given


@lru_cache(maxsize=2)
def _guess(table: Table, kind: Any, given: tuple[tuple[str, Any], ...]) -> Guess:
    return Guess(table.guess(kind, **dict(given)), table.doubts(kind, **dict(given)))


def likely_kind(file: File, table: Table) -> str:
    return _KIND_OF[type(file.origin)] if type(file.origin) in _KIND_OF else _kind_of(table)


@lru_cache(maxsize=2)
def _kind_of(table: Table) -> str:
    names = {name.lower() for name in table.columns}
    if names >= {"time1", "time2"} and not table.doubts("semi_competing_risks"):
        return "semi_competing_risks"
    if "cause" in names and not names & {"event", "status"} and not _has_status(table):
        return "competing_risks"
    guess = _guess(table, "interval_lifetimes", ())
    is_certain = guess.doubts.keys().isdisjoint({"lower", "upper", "time", "event", "failures"})
    return (
        "interval_lifetimes"
        if is_certain and guess.columns.keys() & {"lower", "time"}
        else "lifetimes"
    )


def _has_status(table: Table) -> bool:
    return str(table.guess().get("event", "cause")).lower() != "cause" and not table.doubts()


@lru_cache(maxsize=1)
def likely_sheet(file: File, first: Table) -> str | None:
    """The first sheet with a time and a status, since a sheet of notes may hold numbers too."""
    best, most = first.sheet, _merit(first)
    for sheet in first.sheets[:_MOST_SHEETS_TRIED]:
        if sheet != first.sheet and not all(most):
            with suppress(DataError):
                if (merit := _merit(table_in(file, sheet, None, None))) > most:
                    best, most = sheet, merit
    return best


def _merit(table: Table) -> tuple[bool, bool, bool]:
    if _kind_of(table) == "interval_lifetimes":
        return True, True, True
    columns, doubts = table.guess(), table.doubts()
    has_end = not columns.keys().isdisjoint({"event", "failures", "start", "last_seen"})
    has_time = "time" in columns
    return has_time and has_end, has_time and "time" not in doubts, not doubts
