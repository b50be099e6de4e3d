"""The four columns of a non-terminal and a terminal event."""

import numpy as np

from ..values import vocabulary as words
from .candidates import dates_in, pairs_among, statuses_in, times_in
from .draft import Draft
from .field import Field
from .times import choose_start

_EVENTS = {"2": "terminal", "1": "non-terminal"}


def choose_two_events(draft: Draft) -> None:
    pairs = pairs_among(times_in(draft), statuses_in(draft, "event1"))
    stems = {pair.stem for pair in pairs}
    is_plain = len(pairs) == 2 and (stems == {"1", "2"} or ("death" in stems and len(stems) == 2))
    for number, event in _EVENTS.items():
        time_role, role = f"time{number}", f"event{number}"
        ends = [field for field in dates_in(draft) if not field.name.has(words.START | words.BIRTH)]
        times = sorted([*times_in(draft, time_role), *ends], key=lambda f: _misfit(f, number))
        ask = f"Which column holds the time of the {event} event?"
        draft.choose(time_role, next(iter(times), None), ask=ask * (not is_plain), among=times)
        statuses = sorted(statuses_in(draft, role), key=lambda field: _misfit(field, number))
        time = draft[time_role]
        own = [pair.status for pair in pairs_among([time], statuses)] if time else []
        if time is not None and time.is_dated and time.gaps.any() and not own:
            continue
        ask = f"Which column says whether the {event} event was seen?" * (len(own) != 1)
        draft.choose(role, next(iter(own + statuses), None), ask=ask, among=statuses)
    first, last = draft["time1"], draft["time2"]
    if first and last and np.mean(first.values > last.values) > 0.05:
        draft.doubt("time1", f"{first} is often later than {last}. Which is the first?", [last])
    choose_start(draft, last)


def _misfit(field: Field, number: str) -> tuple[bool, int]:
    name = field.name
    is_terminal = name.stem == "2" or (name.stem != "1" and name.of_the_end)
    return is_terminal != (number == "2"), -max(name.as_time, name.as_status)
