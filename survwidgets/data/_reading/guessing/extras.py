"""The columns that a table may have besides: late entries, counts, groups and covariates."""

import re
from collections.abc import Iterator

import numpy as np

from ..values import vocabulary as words
from ..values.cells import is_missing
from ..values.vocabulary import HINTED, LIKELY, SILENT
from .candidates import pairs_among, statuses_in, times_in
from .draft import Draft
from .field import Field

# An entry beyond this is likelier a calendar year or a day number than an age.
_LATEST_ENTRY = 1800
_COUNTS = "Does {} count the items that each row stands for?"
_NO_COUNTS = (("weight",), ("no",), ("case", "no"), ("case", "number"))


def choose_entry(draft: Draft) -> None:
    time, start = draft["time"], draft["start"]
    if time is None or not draft.is_open("entry") or len(draft.parts["time"]) > 1:
        return
    if time.is_dated or start:
        found = [f for f in draft.free() if f.is_dated and f.name.has(words.START)]
        if found and start and start.name.has(words.BIRTH):
            draft.choose("entry", found[0], ask="Did the items come into view only on this date?")
    elif found := [field for field in draft.free() if _may_be_entry(field, time)]:
        end = _exit_for(time, found[0], draft.free())
        if end is None or not (found[0].values > 0).any():
            _choose_among_entries(draft, time, found)
        elif "time" not in draft.given:
            ask = f"{time} is {end} less {found[0]}. Which of the two clocks is wanted?"
            draft.parts["time"] = (end,)
            draft.doubts.pop("time", None)
            draft.doubt("time", ask, [time])
            draft.choose("entry", found[0])
    elif time.name.has(words.AGE) and "time" not in draft.given:
        ages = [f for f in draft.free() if f.name.has(words.AGE) and f.is_numeric]
        ask = "The time is an age. At what age did each item come into view?"
        draft.choose("entry", next(iter(ages), None), ask=ask * bool(ages), among=ages)


def _choose_among_entries(draft: Draft, time: Field, found: list[Field]) -> None:
    entry = found[0]
    is_before = np.mean(~(entry.values > time.values)) >= 0.95
    earliest = np.fmin.reduce(entry.values)
    is_late = earliest == 0 or (entry.name.has(words.ENTRY) and earliest < _LATEST_ENTRY)
    is_late = is_late or entry.name.has({"tstart"}) or time.name.has(words.AGE)
    is_length = time.name.has(words.LENGTH - {"t"} | words.LAST)
    if is_before and not is_late and time.name.has(words.END) and draft.is_open("start"):
        ask = f"Is the time {time} less {entry}, as with dates? Or is {entry} a late entry?"
        draft.choose("start", entry, ask=ask)
    else:
        certain = is_before and is_late and not is_length and len(found) == 1
        ask = "" if certain else f"Is {entry} a late entry, on the same clock as {time}?"
        draft.choose("entry", entry if is_before and not is_length else None, ask=ask, among=found)


def _may_be_entry(field: Field, time: Field) -> bool:
    name = field.name
    is_named = name.has(words.ENTRY | {"start", "begin", "beginn", "debut", "inicio", "from"})
    is_first = name.stem == "0" or (name.stem, time.name.stem) == ("1", "2")
    if is_first and name.as_time >= HINTED and time.name.stem in ("", "1", "2"):
        return field.is_numeric and not field.is_flag
    same_clock = name.stem == time.name.stem or (not name.stem and not name.has(words.AGE))
    return is_named and same_clock and field.is_numeric and not field.is_dated


def _exit_for(time: Field, entry: Field, fields: list[Field]) -> Field | None:
    exits = entry.values + time.values
    # Some count both the first and the last day.
    slack = min(1, np.fmax.reduce(entry.values) / 5)
    ends = (f for f in fields[:50] if f is not entry and f.is_numeric and not f.is_dated)
    fitting = (f for f in ends if np.mean(np.abs(f.values - exits) <= slack) > 0.8)
    return next(fitting, None)


def choose_weight(draft: Draft) -> None:
    if not draft.is_open("weight"):
        return
    counting = words.COUNT | words.NUMBER | {"weight"}
    free = [field for field in draft.free() if not field.name.as_group]
    found = [f for f in free if f.name.has(counting | words.FAILURES | words.ITEMS - {"case"})]
    found = [f for f in found if f.is_numeric and not (f.is_identifier and _counts_up(f))]
    whole = counting | words.ITEMS | words.FAILURES | words.STATUS | words.OUTCOME
    plain = [f for f in found if f.name.only(whole) and f.name.words not in _NO_COUNTS]
    plain = [f for f in plain if f.name.has(counting)]
    plain = [
        f for f in plain if f.could_count or f.name.has({"w", "wt", "wgt", "weight", "weights"})
    ]
    has_items = any(field.is_identifier and field.name.has({"id"}) for field in free)
    if plain and not (has_items and plain[0].name.words in (("number",), ("wt",))):
        best = plain[0]
        is_alone = len(plain) == 1 and not draft.unexplained(best)
        certain = is_alone and best.name.has(words.COUNT | {"quantity", "qty"})
    elif found and not has_items and not draft.unexplained(*found):
        best, certain = found[0], False
    elif unnamed := _beside_distinct_rows(draft):
        draft.choose("weight", ask=_COUNTS.format(unnamed), among=[unnamed])
        return
    else:
        return
    if (best.values == 1).all():
        return
    ask = "" if certain else _COUNTS.format(best)
    draft.choose("weight", None if best.name.words == ("weight",) else best, ask=ask, among=found)


def _beside_distinct_rows(draft: Draft) -> Field | None:
    """A frequency table lists each time and status once, in order, and has nothing but a count."""
    time, status = draft["time"], draft["event"] or draft["cause"]
    others = [field for field in draft.free() if not field.name.as_group]
    if time is None or status is None or len(others) != 1:
        return None
    (other,) = others
    if other.is_identifier or other.name.as_time != SILENT or not other.could_count:
        return None
    steps, changes = np.diff(time.values), np.diff(status.sample.codes) != 0
    is_listed = ((steps > 0) | ((steps == 0) & changes)).all()
    return other if is_listed and other.values.min() >= 1 and not other.is_flag else None


def _counts_up(field: Field) -> bool:
    return bool((np.diff(field.values) > 0).all()) and field.name.only(
        words.IDENTIFIER | {"number"}
    )


def choose_group(draft: Draft) -> None:
    if not draft.is_open("group") or any(len(part) > 1 for part in draft.parts.values()):
        return
    free = draft.free()
    for field in free:
        if field.name.has(words.PARAMETER) and len(field.name.words) == 1 and len(field.codes) > 1:
            ask = (
                f"By {field}, the rows are of several endpoints, which one curve would mix. Should "
                "each have its own?"
            )
            draft.choose("group", field, ask=ask)
    # A group with gaps would make bad rows of sound ones.
    named = [f for f in free if f.name.as_group and f.codes]
    named = [field for field in named if not any(map(is_missing, field.column.cells))]
    draft.choose("group", max(named, key=lambda field: field.name.as_group, default=None))


def likely_covariates(draft: Draft) -> Iterator[Field]:
    """Not what names a row, is the same in all, or tells of an outcome."""
    # Such as t2 and d2, beside the t1 and d1 that are in use.
    paired = {f for pair in pairs_among(times_in(draft, ""), statuses_in(draft, "")) for f in pair}
    for field in (field for field in draft.free() if field not in paired):
        name, cells = field.name, field.column.cells
        is_outcome = max(name.as_time, name.as_status, name.as_cause) >= LIKELY or name.of_endpoint
        if is_outcome or (field is draft["group"] and field.title == "group"):
            continue
        if len(field.codes) == 1 or field.is_identifier or field.is_dated:
            continue
        if field.is_numeric or field.codes or all(re.search(r"^\W?\d", str(c)) for c in cells[:3]):
            yield field


def doubt_repeated_items(draft: Draft) -> None:
    """A table with a row for each visit repeats an item's time and status in every one."""
    if (time := draft["time"]) is None:
        return
    for item in (field for field in draft.free() if field.name.only(words.IDENTIFIER)):
        items, rows = len(item.column.cells), len(item.column.codes)
        if item.is_identifier and 3 <= items <= rows / 1.5 and "group" not in draft.doubts:
            ends = np.zeros(items, dtype=np.int32)
            ends[item.column.codes] = time.column.codes
            if (ends[item.column.codes] == time.column.codes).all():
                draft.doubt(
                    "time",
                    f"Each {item} has several rows with one time, and would count once for each. "
                    "Keep one row for each item, unless that is meant. Is this the time?",
                )
