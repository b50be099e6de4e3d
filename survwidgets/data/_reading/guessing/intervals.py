"""The ends of intervals, which must not be confused with the entry and exit of start–stop rows."""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from ..columns.intervals import LEFT, WITHIN, kind_in_words
from ..columns.labels import code_of
from ..columns.status import is_status_word
from ..values import vocabulary as words
from ..values.names import interval_ends
from ..values.numbers import is_interval
from ..values.vocabulary import HINTED, LIKELY, PLAIN
from .candidates import statuses_in, times_in
from .draft import Draft
from .field import Field
from .shapes import may_count_failures
from .statuses import choose_status
from .times import choose_start, choose_time

_LOW = {"left", "lower", "l", "lo", "low", "lb", "lft"}
_HIGH = {"right", "upper", "r", "u", "hi", "high", "ub", "rgt"}
_ABOUT_ENDS = words.TIME | words.UNITS | {"t", "bound", "end", "endpoint", "interval", "date"}
_INSPECTED = {"inspected", "examined"}
_MOST_TRIED = 30
_ENDS = (
    "Did each failure fall somewhere between {} and {}? If those are an entry and an exit, as in "
    "start–stop rows, the data are no intervals."
)


def choose_intervals(draft: Draft) -> None:
    fields = draft.free("lower", "upper", "time", "failures", "inspected")
    if not (draft["lower"] or draft["upper"]):
        _choose_inspections(draft, fields)
        _choose_written(draft, fields)
    if not (draft["time"] or draft["failures"]):
        _choose_ends(draft, fields)
    if draft["lower"] or draft["upper"]:
        choose_start(draft, draft["lower"])
    else:
        _choose_one_time(draft)


def _choose_written(draft: Draft, fields: list[Field]) -> None:
    """Cells such as (3, 5]. Beside a time, they may as well be bands of age."""
    written = [f for f in fields[:200] if _holds_intervals(f) and not f.name.has(words.COVARIATE)]
    rivals = [f for f in fields if f.name.as_time >= LIKELY or _is_named(f, _LOW | _HIGH)]
    written = [field for field in written if field in rivals or not rivals]
    if written and draft.is_open("time") and not draft["failures"]:
        is_named = written[0].name.as_time >= HINTED
        certain = len({*written, *rivals}) == 1 and (is_named or not draft.unexplained(*written))
        ask = "Which column holds the interval in which each item failed?"
        draft.choose("time", written[0], ask="" if certain else ask, among=[*written, *rivals])
        draft.choose("event", *_statuses(draft)[:1])


def _holds_intervals(field: Field) -> bool:
    return not field.is_dated and any(map(is_interval, field.column.cells[:50]))


def _statuses(draft: Draft) -> list[Field]:
    named = [field for field in statuses_in(draft, "event") if field.name.as_status >= LIKELY]
    return [*filter(names_kinds, draft.free("event")[:200]), *filter(could_be_status, named)]


def could_be_status(field: Field) -> bool:
    """Two ends need no status, so a column of that name may be about something else."""
    return any(is_status_word(c) or isinstance(c, float) or kind_in_words(c) for c in field.codes)


def names_kinds(field: Field) -> bool:
    """Whether it names kinds of censoring. On its own, "left" may be the opposite of "stayed"."""
    kinds = {kind_in_words(code) for code in field.codes}
    if None in kinds or not kinds & {LEFT, WITHIN}:
        return False
    has_sides = any(code == "right" or "left-" in str(code) for code in field.codes)
    is_plain = WITHIN in kinds or has_sides or field.codes >= {"l", "r"}
    return is_plain and (len(kinds) > 2 or field.name.as_status >= LIKELY)


def _choose_inspections(draft: Draft, fields: list[Field]) -> None:
    """A current-status table: at each age, how many were inspected and how many had failed."""
    seen = [field for field in fields if field.name.has(_INSPECTED) and field.could_count]
    if not (inspected := draft["inspected"] or next(iter(seen), None)):
        return
    counts = [f for f in fields[:_MOST_TRIED] if f is not inspected and f.could_count]
    counts = [f for f in counts if f.name.as_time < LIKELY and (f.values <= inspected.values).all()]
    counts.sort(key=lambda field: not may_count_failures(field))
    if (counts or "inspected" in draft.given) and draft.allows("inspected", inspected):
        # In a life table the same items are seen again, so their number only falls.
        certain = bool(counts) and may_count_failures(counts[0])
        certain = certain and bool((np.diff(inspected.values) > 0).any())
        ask = "Was each item inspected only once, with those found failed counted here?"
        draft.choose("inspected", inspected)
        draft.choose("failures", *counts[:1], ask="" if certain else ask, among=counts)
        draft.choose("event")
        draft.choose("weight")


def _choose_ends(draft: Draft, fields: list[Field]) -> None:
    titles = interval_ends([field.title for field in fields]) or ()
    named = [f for f in fields if f.title in titles or _is_named(f, _LOW) or _is_named(f, _HIGH)]
    timed = [f for f in [*times_in(draft), *fields[:_MOST_TRIED]] if _could_end(f)]
    origins = [f for f in timed if f.is_dated and f.name.has(words.START | words.BIRTH)]
    if len({field for field in timed if field.is_dated} - {*origins}) > 1:
        timed = [field for field in timed if field not in origins]
    chosen = [field for field in (draft["lower"], draft["upper"]) if field]
    pool = list(dict.fromkeys([*chosen, *named, *timed]))[:_MOST_TRIED]
    merits = {
        (low, high): _Merit.of(low, high)
        for low, high in permutations(pool, 2)
        if draft.allows("lower", low) and draft.allows("upper", high)
    }
    if not merits:
        return
    (low, high), merit = max(merits.items(), key=lambda item: item[1])
    status = draft["event"] or next((f for f in _statuses(draft) if f not in (low, high)), None)
    if chosen or merit.is_named or (merit.in_order and (merit.timely == 2 or status is None)):
        rival = any(f.name.as_time == PLAIN and f not in (low, high) for f in fields)
        certain = merit.in_order and not rival and _are_ends(low, high, status, merit.is_named)
        draft.choose("lower", low, ask="" if certain else _ENDS.format(low, high), among=pool)
        ask = "" if certain or merit.is_named else "Which column holds the upper ends?"
        draft.choose("upper", high, ask=ask, among=pool)
        draft.choose("event", status)


def _are_ends(low: Field, high: Field, status: Field | None, is_named: bool) -> bool:
    if status is None:
        return is_named
    wide = low.values < high.values
    if 3.0 in status.codes or names_kinds(status):
        within = status.sample.where(
            lambda c: code_of(c) == 3 or kind_in_words(code_of(c)) == WITHIN
        )
        return is_named or bool(within.any() and (within == wide)[high.values != 1].all())
    # In start–stop rows, the censored and the failed alike have two different ends.
    return is_named and len(set(map(code_of, status.sample.cells_in(wide)))) <= 1


def _could_end(field: Field) -> bool:
    is_number = field.is_numeric and not (field.is_flag or field.is_identifier)
    is_other = field.name.has(words.COUNT | words.COVARIATE | words.NUMBER | words.STATUS)
    return (field.is_dated or is_number or field.name.as_time >= HINTED) and not is_other


def _is_named(field: Field, side: set[str]) -> bool:
    return field.name.has(side) and field.name.only(side | _ABOUT_ENDS)


class _Merit(NamedTuple):
    """How well two columns do as the lower and the upper ends; the weightiest comes first."""

    is_named: bool
    in_order: bool
    timely: int
    has_open_ends: bool
    widths: float

    @classmethod
    def of(cls, low: Field, high: Field) -> "_Merit":
        titles = low.title, high.title
        is_named = _is_named(low, _LOW) and _is_named(high, _HIGH)
        # R writes 1 in a second column that it does not use.
        swapped = np.mean((low.values > high.values) & (high.values != 1))
        return cls(
            is_named or interval_ends(titles) == titles,
            bool(swapped <= 0.1 and low.is_dated == high.is_dated),
            sum(f.name.as_time >= HINTED or f.name.has(words.START) for f in (low, high)),
            bool(high.gaps.any()),
            float(np.mean(low.values < high.values)),
        )


def _choose_one_time(draft: Draft) -> None:
    if telling := [field for field in _statuses(draft) if names_kinds(field)]:
        draft.choose("event", telling[0])
    choose_time(draft, "event")
    choose_status(draft, "event")
    time, status = draft["time"], draft["event"]
    if draft["failures"] or (status and names_kinds(status)) or (time and _holds_intervals(time)):
        return
    if status:
        draft.doubt("event", "Does this column say which times are left-censored?")
    else:
        draft.doubt("time", "Nothing here is plainly an interval. Which column holds them?")
