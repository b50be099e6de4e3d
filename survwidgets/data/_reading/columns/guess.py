"""Which column is likely to play which part, from its name and its cells."""

from collections.abc import Callable, Sequence
from typing import Literal, TypeAlias

from ..values.cells import Cell, Column, is_missing
from ..values.dates import is_date
from ..values.names import likeness, suggests_dates, words_in
from ..values.numbers import is_number
from .labels import code_of
from .status import is_status_word

Kind: TypeAlias = Literal["lifetimes", "competing_risks", "semi_competing_risks"]

_ROLES = {
    "lifetimes": ("time", "start", "event", "entry", "group", "weight"),
    "competing_risks": ("time", "start", "cause", "entry", "group", "weight"),
    "semi_competing_risks": ("time1", "event1", "time2", "event2", "start", "group"),
}
_IDENTIFIERS = {"id", "no", "nr", "number", "item", "unit", "patient", "subject", "row", "serial"}
_CELLS_LOOKED_AT = 100
_MOST_CODES = 6
_MOST_LABELS = 20


def guess_columns(columns: Sequence[Column], kind: Kind) -> dict[str, str]:
    if kind not in _ROLES:
        raise ValueError(f"There is no kind {kind!r}. Choose one of: {', '.join(_ROLES)}.")
    free = [column for column in columns if _sample(column) and not _is_row_names(column)]
    free = free or list(columns)
    dates = [column for column in free if _holds_dates(column)]
    chosen: dict[str, Column] = {}
    # Names come first, so that a column is not taken for its cells when another role names it.
    for by_name in (True, False):
        for role in _ROLES[kind]:
            time = chosen.get("time") or chosen.get("time2")
            if role in chosen or (role == "start" and time not in dates):
                continue
            if role == "entry" and time in dates and "start" not in chosen:
                continue
            fitting = [column for column in free if _can_be(column, role, dates)]
            if column := _named(fitting, role) if by_name else _unnamed(fitting, role, dates):
                chosen[role] = column
                free.remove(column)
    return {role: chosen[role].name for role in _ROLES[kind] if role in chosen}


def _named(columns: list[Column], role: str) -> Column | None:
    if role.startswith("time"):
        columns = [c for c in columns if likeness(c.name, "start") <= 0 or "to" in words_in(c.name)]
    least = 1 if role in ("entry", "weight") else 0
    named = [column for column in columns if likeness(column.name, role) > least]
    # "relapse" may name a time or a status, and only the latter is all 0 and 1.
    return max(
        named,
        key=lambda c: (not (role.startswith("time") and _is_binary(c)), likeness(c.name, role)),
        default=None,
    )


def _unnamed(columns: list[Column], role: str, dates: list[Column]) -> Column | None:
    if role.startswith("time"):
        columns = [c for c in columns if not _is_binary(c) and not _is_identifier(c)]
        dated = [column for column in columns if column in dates]
        if len(dates) > 1 and dated and role == "time":
            return dated[-1]
    elif role.startswith("event"):
        columns = [c for c in columns if all(map(is_status_word, _sample(c)))]
        columns = [c for c in columns if not likeness(c.name, "group") and not _is_identifier(c)]
    elif role not in ("start", "cause"):
        return None
    return next(iter(columns), None)


def _can_be(column: Column, role: str, dates: list[Column]) -> bool:
    if role == "start":
        return column in dates
    if role.startswith("time") or role == "entry":
        return (column in dates and len(dates) > 1) or _mostly(column, is_number)
    if role == "weight":
        return _mostly(column, is_number)
    most = _MOST_CODES if role.startswith("event") else _MOST_LABELS
    return column not in dates and len(set(map(code_of, _sample(column)))) <= most


def _sample(column: Column) -> list[Cell]:
    return [cell for cell in column.cells[:_CELLS_LOOKED_AT] if not is_missing(cell)]


def _mostly(column: Column, test: Callable[[Cell], bool]) -> bool:
    sample = _sample(column)
    return 2 * sum(map(test, sample)) > len(sample)


def _holds_dates(column: Column) -> bool:
    return _mostly(column, is_date) or (suggests_dates(column.name) and _mostly(column, is_number))


def _is_binary(column: Column) -> bool:
    return set(map(code_of, _sample(column))) <= {0, 1}


def _is_identifier(column: Column) -> bool:
    return not _IDENTIFIERS.isdisjoint(words_in(column.name))


def _is_row_names(column: Column) -> bool:
    counting = [code_of(cell) for cell in _sample(column)]
    counts_up = any(counting == list(range(first, first + len(counting))) for first in (0, 1))
    return column.name == "column 1" and counts_up and len(column.cells) == len(column.codes)
