"""The columns that could be a time or a status, the likeliest first, and their pairs."""

from collections import defaultdict
from typing import NamedTuple

from ..values.vocabulary import HINTED, LIKELY, PLAIN, SILENT
from .draft import Draft
from .field import Field


class Pair(NamedTuple):
    """A time and a status whose names have one stem: OS_MONTHS and OS_STATUS, or t1 and d1."""

    time: Field
    status: Field

    @property
    def stem(self) -> str:
        return self.time.name.stem


def times_in(draft: Draft, role: str = "time") -> list[Field]:
    """Columns of lengths of time."""
    found = [field for field in draft.free(role) if _could_be_time(field)]
    return sorted(found, key=lambda f: (-f.name.as_time, -min(len(f.column.cells), 10)))


def dates_in(draft: Draft, *roles: str) -> list[Field]:
    return [field for field in draft.free(*roles) if field.is_dated]


def statuses_in(draft: Draft, role: str) -> list[Field]:
    found = [field for field in draft.free(role) if _could_be_status(field, role)]
    found = draft.holding_the_value(role, found)
    return sorted(
        found, key=lambda field: (-rank(field, role), not field.is_flag, 2 in field.codes)
    )


def rank(status: Field, role: str) -> int:
    return status.name.as_cause if role == "cause" else status.name.as_status


def pairs_among(times: list[Field], statuses: list[Field]) -> list[Pair]:
    """Those of death come first."""
    by_stem = defaultdict(list)
    for status in statuses:
        if status.name.stem and status.name.as_status >= SILENT:
            by_stem[status.name.stem].append(status)
    pairs = [
        Pair(time, status)
        for time in times
        if time.name.as_time >= HINTED
        for status in by_stem.get(time.name.stem, ())[:2]
        if status is not time
    ]
    return sorted(pairs, key=lambda pair: pair.stem != "death")


def _could_be_time(field: Field) -> bool:
    if not field.is_numeric or field.is_dated or field.is_identifier:
        return False
    if field.is_flag:
        # A few rows may hold no time but 1 and 2.
        is_few = len(field.column.codes) < 10 or not field.codes <= {0, 1}
        return is_few and field.name.as_time >= LIKELY and field.name.as_status < SILENT
    return not (field.name.as_status >= LIKELY and field.is_coded and field.name.as_time < LIKELY)


def _could_be_status(field: Field, role: str) -> bool:
    named = rank(field, role)
    if not field.codes or (named < SILENT and field.name.as_time >= HINTED):
        return False
    if named == PLAIN:
        return True
    if not field.is_coded or (named < HINTED and field.is_identifier):
        return False
    return named >= HINTED or field.is_flag or len(field.codes) < len(field.column.codes)
