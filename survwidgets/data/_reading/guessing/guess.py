"""The order in which the parts are given out."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

from . import extras, shapes
from .draft import Draft
from .field import Field
from .intervals import choose_intervals
from .statuses import choose_status
from .times import choose_time
from .two_events import choose_two_events

Kind: TypeAlias = Literal[
    "lifetimes", "competing_risks", "semi_competing_risks", "interval_lifetimes"
]

_EXTRAS = ("last_seen", "entry", "group", "weight")
_ROLES = {
    "lifetimes": ("time", "start", "event", "failures", "censorings", *_EXTRAS),
    "competing_risks": ("time", "start", "cause", *_EXTRAS),
    "semi_competing_risks": ("time1", "event1", "time2", "event2", "start", "group"),
    "interval_lifetimes": (
        *("lower", "upper", "time", "start", "event", "failures", "inspected", "group", "weight"),
    ),
}


def drafted(fields: Sequence[Field], kind: Kind, given: Mapping[str, Any]) -> Draft:
    if kind not in _ROLES:
        raise ValueError(f"There is no kind {kind!r}. Choose one of: {', '.join(_ROLES)}.")
    draft = Draft(fields, _ROLES[kind], given)
    if kind == "semi_competing_risks":
        choose_two_events(draft)
    elif kind == "interval_lifetimes":
        choose_intervals(draft)
        extras.choose_weight(draft)
    else:
        status = "event" if kind == "lifetimes" else "cause"
        shapes.choose_tallies(draft)
        shapes.choose_columns_of_groups(draft)
        shapes.choose_two_times(draft, status)
        choose_time(draft, status)
        extras.choose_entry(draft)
        choose_status(draft, status)
        extras.choose_weight(draft)
    extras.choose_group(draft)
    extras.doubt_repeated_items(draft)
    return draft
