"""Tables that do not give each item one row, one time and one status."""

import numpy as np

from ..values import vocabulary as words
from ..values.units import unit_in_header
from ..values.vocabulary import AGAINST, HINTED, LIKELY, PLAIN, SILENT
from .candidates import pairs_among, rank, statuses_in, times_in
from .draft import Draft
from .field import Field

_MOST_GROUPS = 20
_TIMES_OF_GROUPS = "Does each of these columns hold the times of one group?"


def choose_tallies(draft: Draft) -> None:
    """A life table: for each time, how many failed and how many were censored."""
    if draft["failures"] is None and not draft.is_open("failures", "event"):
        return
    named = [f for f in draft.free("failures", "censorings") if f.name.as_time < LIKELY]
    lost = [f for f in named if f.name.has(words.CENSORING | words.LOST) and f.could_count]
    # A loss of weight is no loss to follow-up.
    lost = [f for f in lost if not (f.has_day_numbers or f.name.has({"weight", "wt"}))]
    at_risk = [f for f in named if _counts_those_at_risk(f)]
    failed = [f for f in named if f not in lost and may_count_failures(f)]
    failures = draft["failures"] or next(iter(failed), None)
    is_named = bool(lost)
    if failures is not None and not is_named:
        lost = _fill_the_empty_rows(draft, failures, [f for f in named[:20] if f not in at_risk])
    censorings = draft["censorings"] or next(iter(lost), None)
    if failures is None or ("failures" not in draft.given and _is_status(failures, lost, at_risk)):
        return
    rivals = len(failed) > 1 or len(lost) > 1 or not is_named
    if at_risk and censorings:
        left = np.nansum([failures.values, censorings.values], axis=0)
        after = np.append(at_risk[0].values[1:], 0)
        # Where the next group begins, the number at risk rises from 0.
        adds_up = (at_risk[0].values - left == after) | (at_risk[0].values == left)
        certain = not rivals and bool(adds_up.all())
    else:
        is_counted = _is_named_as_a_count(failures) or not (
            failures.is_flag or (censorings or failures).is_flag
        )
        certain = censorings is not None and not rivals and is_counted
    ask = "" if certain else "Is this a life table, with the failures at each time counted here?"
    draft.choose("failures", failures, ask=ask, among=failed)
    ask = "Which column counts all those censored at each time, survivors at the end included?"
    draft.choose("censorings", censorings, ask="" if certain else ask, among=lost)
    draft.parts.setdefault("event", ())
    draft.parts.setdefault("weight", ())
    draft.fields = [field for field in draft.fields if field not in at_risk]


def _fill_the_empty_rows(draft: Draft, failures: Field, others: list[Field]) -> list[Field]:
    """A life table lists its times in order, and one with no failure only for its censorings."""
    time = draft["time"] or next(iter(times_in(draft)), None)
    if time is None or not (np.diff(time.values) > 0).all():
        return []
    counts = (f for f in others if f not in (failures, time) and f.could_count)
    return [
        field
        for field in counts
        if field.name.as_time > AGAINST and (field.values == 0).any() and (field.values > 1).any()
        if (field.values + failures.values > 0).all()
    ]


def _counts_those_at_risk(field: Field) -> bool:
    if not field.name.has(words.AT_RISK) or not field.could_count:
        return False
    # "Risk" alone may be a score.
    return field.name.words != ("risk",) and field.name.only(
        words.AT_RISK | words.NUMBER | words.ITEMS | words.START
    )


def _is_named_as_a_count(field: Field) -> bool:
    return field.name.has(words.FAILURES | words.NUMBER | words.COUNT)


def may_count_failures(field: Field) -> bool:
    name = field.name
    if name.words in (("d",), ("d", "j"), ("d", "i"), ("d", "x")):
        return field.could_count
    kinds = words.FAILURES | words.ENDPOINT | {"event"}
    is_named = name.has(kinds) and name.only(kinds | words.NUMBER | words.COUNT | words.ITEMS)
    return is_named and not name.has({"alive"} | words.ACRONYMS) and field.could_count


def _is_status(failures: Field, lost: list[Field], at_risk: list[Field]) -> bool:
    if at_risk:
        return False
    if not lost:
        return True
    failed, censored = np.nan_to_num(failures.values), np.nan_to_num(lost[0].values)
    if (
        _is_named_as_a_count(failures)
        or failed.max() > 2
        or (censored.max() > 1 and lost[0].codes != {1, 2})
    ):
        return False
    # Two flags for each item say the same or the opposite, or a 0 in both stands for a survivor.
    return bool(((failed > 0) != (censored > 0)).all() and censored.max() <= 1) or bool(
        ((failed == 0) & (censored == 0)).any() or (failed == censored).all()
    )


def choose_columns_of_groups(draft: Draft) -> None:
    """A column of statuses for each group beside one of times, or of times for each group."""
    if not draft.is_open("event"):
        return
    statuses, times = statuses_in(draft, "event"), times_in(draft)
    pairs = pairs_among(times, statuses)[:_MOST_GROUPS]
    are_groups = len(pairs) > 1 and not any(pair.time.name.of_endpoint for pair in pairs)
    if are_groups and _are_ragged([pair.time for pair in pairs]):
        draft.choose("time", *(pair.time for pair in pairs), ask=_TIMES_OF_GROUPS)
    if len(draft.parts.get("time", ())) > 1:
        own = pairs_among(list(draft.parts["time"]), statuses)
        draft.choose("event", *(pair.status for pair in own))
        return
    if any(field.name.as_status >= LIKELY for field in statuses):
        return
    partial = [f for f in draft.free() if f.is_flag and f.gaps.any() and f.name.as_time < LIKELY]
    if 1 < len(partial) <= _MOST_GROUPS:
        filled = np.sum([~field.gaps for field in partial], axis=0)
        if np.mean(filled > 0) > 0.9:
            certain = (filled <= 1).all() and all(f.name.as_status <= SILENT for f in partial)
            ask = "Does each of these columns hold the statuses of one group?"
            draft.choose("event", *partial, ask="" if certain else ask)
    elif not any(field.is_flag for field in statuses):
        _choose_times_of_groups(draft, times)


def _choose_times_of_groups(draft: Draft, times: list[Field]) -> None:
    times = [f for f in times if f.name.as_time >= SILENT or f.name.as_group]
    if not 1 < len(times) <= _MOST_GROUPS or any(f.name.as_time == PLAIN for f in times):
        return
    times.sort(key=draft.fields.index)
    marked = sum(field.has_plus_signs for field in times)
    is_alike = len({field.name.as_time >= HINTED for field in times}) == 1
    if marked > 1 or (is_alike and (marked or _are_ragged(times))):
        certain = marked == len(times) and not any(f.name.has(words.ENDPOINT) for f in times)
        draft.choose("time", *times, ask="" if certain else _TIMES_OF_GROUPS)
        if len(draft.parts["time"]) > 1:
            draft.choose("event")


def _are_ragged(fields: list[Field]) -> bool:
    """Whether the columns are lists of different lengths."""
    at_the_end = all((np.diff(field.gaps.astype(int)) >= 0).all() for field in fields)
    return at_the_end and any(field.gaps.any() for field in fields)


def choose_two_times(draft: Draft, role: str) -> None:
    """The time of the event in one column, and that of the last follow-up in another."""
    if not draft.is_open("last_seen") and draft["last_seen"] is None:
        return
    statuses = [status] if (status := draft[role]) else statuses_in(draft, role)
    named = [field for field in statuses if rank(field, role) >= HINTED]
    timed = [
        field
        for field in draft.free("time", "last_seen")
        if (field.is_dated or field.is_numeric) and not field.is_flag
        if not field.name.has(words.AGE | words.BIRTH)
    ]
    lasts = [f for f in timed if f.name.has(words.LAST | words.CENSORING)]
    lasts = [field for field in lasts if draft.allows("last_seen", field)]
    ends = [f for f in timed if lasts and f not in lasts and _may_time_events(f, named)]
    ends = [field for field in ends if draft.allows("time", field)]
    ends.sort(key=lambda field: not field.name.of_the_end)
    if not ends or (draft.is_open("time") and _has_one_time(timed, [*lasts, *ends], statuses)):
        return
    end = ends[0]
    lasts.sort(key=lambda field: (field.is_dated != end.is_dated, field.gaps[end.gaps].sum()))
    telling = [field for field in named if field.tells(end.gaps)]
    if named and not telling and not end.name.of_the_end:
        return
    is_timed = end.is_dated or end.name.as_time >= LIKELY
    certain = is_timed and _are_alike(end, lasts[0]) and (bool(telling) or not named)
    certain = certain and (len(ends) == 1 or end.name.of_the_end > ends[1].name.of_the_end)
    ask = f"Do failures have their time in {end}, and the others in {lasts[0]}?"
    draft.choose("time", end, ask="" if certain else ask, among=[*ends, *lasts])
    ask = "Which column says when the others were last seen?"
    draft.choose("last_seen", lasts[0], ask=ask * (len(lasts) > 1 or not certain), among=lasts)
    if role == "event" and (len(telling) == 1 or not named):
        draft.choose(role, *telling)


def _are_alike(one: Field, other: Field) -> bool:
    """Whether both are dates, or are in units that agree or that a reader converts."""
    units = [words.UNITS.intersection(field.name.words) for field in (one, other)]
    converted = unit_in_header(one.title) and unit_in_header(other.title)
    return one.is_dated == other.is_dated and bool(converted or len(units[0] | units[1]) < 2)


def _may_time_events(field: Field, statuses: list[Field]) -> bool:
    is_named = field.name.has(words.ENDPOINT | {"event"})
    if not (is_named or field.is_dated or field.name.as_time >= HINTED) or not field.gaps.any():
        return False
    return is_named or any(status.tells(field.gaps) for status in statuses)


def _has_one_time(timed: list[Field], parted: list[Field], statuses: list[Field]) -> bool:
    """Whether a plain or paired column has the time of every row already."""
    whole = [f for f in timed if not f.is_dated and f.name.as_time >= LIKELY and f not in parted]
    return any(f.name.as_time == PLAIN for f in whole) or bool(pairs_among(whole, statuses))
