"""The column of times, or those of the start and end dates."""

import re

import numpy as np

from ..values import vocabulary as words
from ..values.vocabulary import HINTED, LIKELY, PLAIN, SILENT
from .candidates import Pair, dates_in, pairs_among, rank, statuses_in, times_in
from .draft import Draft
from .field import Field

_WHICH = "Which column holds the time to failure or censoring?"


def choose_time(draft: Draft, status_role: str) -> None:
    if draft.is_open("time"):
        times, dates = times_in(draft), dates_in(draft, "start")
        status = draft[status_role]
        statuses = [status] if status else statuses_in(draft, status_role)
        pairs, start = pairs_among(times, statuses), draft["start"]
        is_named = bool(pairs) or (bool(times) and times[0].name.as_time >= LIKELY)
        may_start = start is not None or draft.is_open("start")
        if len(dates) > 1 and may_start and (start in dates or not is_named):
            _choose_end_date(draft, dates, times)
        elif pairs and (status or not _plain_beside(times, statuses, pairs, status_role)):
            _choose_pair(draft, pairs, times, statuses, status_role)
        else:
            _choose_length(draft, times, dates, pairs, status)
    choose_start(draft, draft["time"])


def choose_start(draft: Draft, end: Field | None) -> None:
    if end is None or not (end.is_dated or end.has_day_numbers) or end.name.has(words.UNITS):
        return
    # Beside a time that is named as one, other numbers of that size may be salaries.
    any_name = end.has_day_numbers and (end.is_dated or end.name.as_time < LIKELY)
    dates = [f for f in draft.free() if f.is_dated or (any_name and f.has_day_numbers)]
    if not dates:
        return
    dates.sort(key=lambda f: (f.name.has(words.BIRTH), not f.name.has(words.START), _middle(f)))
    best, rivals = dates[0], [f for f in dates[1:] if not f.name.has(words.BIRTH)]
    if best.name.has(words.START):
        rivals = [f for f in rivals if f.name.has(words.START)]
    are_dates = best.is_dated and end.is_dated
    certain = are_dates and not rivals and not best.name.has(words.BIRTH)
    ask = "From which date is the time measured?"
    if not are_dates:
        ask = f"Are {best} and {end} a spreadsheet's dates, with the time between them?"
    draft.choose("start", best, ask="" if certain else ask, among=dates)


def _plain_beside(times: list[Field], statuses: list[Field], pairs: list[Pair], role: str) -> bool:
    """Whether a plainly named time has a status that belongs to none of the pairs."""
    paired = {pair.status for pair in pairs}
    spare = max((rank(status, role) for status in statuses if status not in paired), default=SILENT)
    if times[0].name.as_time == PLAIN:
        return spare >= HINTED
    return min(spare, times[0].name.as_time) >= LIKELY and pairs[0].stem != "death"


def _choose_pair(
    draft: Draft, pairs: list[Pair], times: list[Field], statuses: list[Field], role: str
) -> None:
    best, paired = pairs[0], {field for pair in pairs for field in pair}
    name = best.time.name
    rivals = [pair for pair in pairs if pair.time is not best.time]
    if best.stem == "death":
        rivals = [pair for pair in rivals if pair.stem == "death"]
    if name.of_endpoint:
        certain = name.as_time >= LIKELY or not name.of_the_end
    else:
        # "Smoking years" and "smoking status" are a pair too, if not of an endpoint.
        spare_time = any(f.name.as_time >= HINTED and f not in paired for f in times)
        spare_status = any(rank(f, role) >= LIKELY and f not in paired for f in statuses)
        certain = best.status.name.as_status >= HINTED and not spare_time and not spare_status
    ask = "" if certain else _WHICH
    if rivals:
        listed = "; ".join(f"{pair.time} with {pair.status}" for pair in pairs[:3])
        ask = f"There are several endpoints ({listed}). Which time is to be drawn?"
    draft.choose("time", best.time, ask=ask, among=[*(pair.time for pair in pairs), *times])


def _choose_length(
    draft: Draft, times: list[Field], dates: list[Field], pairs: list[Pair], status: Field | None
) -> None:
    if not times:
        others = dates or [field for field in draft.free() if field.is_numeric]
        draft.choose("time", next(iter(others), None), ask=_WHICH, among=others)
        return
    best, level, paired = times[0], times[0].name.as_time, {pair.time for pair in pairs}
    rivals = [f for f in times[1:] if f.name.as_time >= HINTED and f not in paired]
    rivals = [f for f in rivals if f.name.words not in (("year",), ("jahr",))]
    if level == PLAIN and (status is None or status.name.of_the_end):
        rivals = [f for f in times[1:50] if f.name.as_time == PLAIN or _contests(f, best)]
    if level >= LIKELY:
        certain = not rivals and (level == PLAIN or _agrees_with_any_dates(best, dates))
    else:
        marked = [field for field in times[:50] if field.has_plus_signs]
        best = marked[0] if len(marked) == 1 and level < HINTED else best
        plausible = [field for field in times if field.name.as_time >= SILENT]
        alone = len(times) == 1 or marked == plausible == [best]
        certain = (
            alone and best.name.as_time >= SILENT and not (best.has_day_numbers or best.has_years)
        )
    if level < HINTED and (serial := [f for f in [*times[:50], *dates] if f.has_day_numbers])[1:]:
        best = max(serial, key=_middle)
    draft.choose("time", best, ask="" if certain else _WHICH, among=[*times[:8], *dates])


def _contests(other: Field, time: Field) -> bool:
    """Whether it is pandas' name for a second such column, or times the failures differently."""
    if re.fullmatch(rf"{re.escape(time.title)}\.\d+", other.title):
        return True
    times_failures = other.name.of_endpoint and other.name.as_time == LIKELY and other.gaps.any()
    return bool(times_failures and (np.abs(other.values - time.values) > 0).any())


def _agrees_with_any_dates(length: Field, dates: list[Field]) -> bool:
    """Beside a start and an end, "months" may be their difference or the term of a contract."""
    starts = [f for f in dates if f.name.has(words.START)]
    ends = [f for f in dates if f not in starts and not f.name.has(words.BIRTH)]
    if not starts or not ends:
        return True
    for end in ends[:5]:
        with np.errstate(all="ignore"):
            ratios = (end.values - starts[0].values) / length.values
        ratios = ratios[np.isfinite(ratios)]
        if len(ratios) and np.mean(np.isclose(ratios, np.median(ratios), rtol=0.15)) > 0.8:
            return True
    return False


def _choose_end_date(draft: Draft, dates: list[Field], times: list[Field]) -> None:
    def is_start(field: Field) -> bool:
        return field is draft["start"] or field.name.has(words.START | words.BIRTH)

    def is_end(field: Field) -> bool:
        return field.name.has(words.END | words.LAST | words.ENDPOINT | words.STATUS | words.TIME)

    ends = [field for field in dates if field is not draft["start"]]
    ends.sort(key=lambda f: (is_start(f), not is_end(f), not f.gaps.any(), -_middle(f)))
    best, open_ones = ends[0], [field for field in dates if not is_start(field)]
    if is_end(best):
        certain = sum(map(is_end, open_ones)) == 1 and all(f.name.as_time < HINTED for f in times)
    else:
        is_alone = len(open_ones) == 1 or len(dates) == 2
        # Ends that are still to come show what a date is, whatever numbers stand beside it.
        rival = HINTED if best.gaps.any() else SILENT
        certain = is_alone and all(field.name.as_time < rival for field in times)
    ask = "" if certain and not is_start(best) else "Which column holds the date of the end?"
    draft.choose("time", best, ask=ask, among=[*ends, *times[:8]])


def _middle(field: Field) -> float:
    found = field.values[~np.isnan(field.values)]
    return float(found.mean()) if len(found) else np.inf
