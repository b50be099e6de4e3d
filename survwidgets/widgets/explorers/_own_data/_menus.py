"""What each drop-down offers for a table, and its first guess."""

from functools import lru_cache
from typing import Any

from ....data import CompetingRisks, DataError, Table
from ... import kit
from ._guessing import (
    ROLES,
    UNSET,
    Guessed,
    Proposal,
    guess_for,
    likely_kind,
    likely_sheet,
    table_of,
)
from ._wording import in_words

KINDS = {
    "lifetimes": "one kind of failure",
    "competing_risks": "competing causes",
    "semi_competing_risks": "two events in turn",
    "interval_lifetimes": "seen only at visits",
}
# The value of "censored is" that stands for censored=None, and for censored="".
NO_CENSORING, EMPTY_CELLS = (), ("",)
_MOST_VALUES = 30


class _ColumnMenu(kit.Menu):
    def resolve(self, value: Any) -> Any:
        return value.column if isinstance(value, Proposal) else value

    def phrase(self, value: Any) -> str:
        return super().phrase(in_words(value) if value else value)


@lru_cache(maxsize=3)
def _values(
    table: Table, column: str | tuple[str, ...], from_the_top: bool = False
) -> tuple[str, ...]:
    names = column if isinstance(column, tuple) else [column] * bool(column)
    try:
        some = slice(-_MOST_VALUES, None) if from_the_top else slice(_MOST_VALUES)
        found = (value for name in names for value in table.distinct(name)[some])
        return tuple(dict.fromkeys(found))
    except DataError:
        # The reader will say what is wrong with the name.
        return ()


def fixed(label: str, entries: dict[str, Any]) -> kit.Menu:
    offer = kit.Offer([("(work it out)", UNSET), *entries.items()], UNSET)
    return kit.Menu(label=label, offer=lambda _: offer, resets_with=["data"])


def sheet(label: str) -> kit.Menu:
    def offer(settings: kit.Settings) -> kit.Offer:
        table = table_of(settings)
        several = table.sheets if len(table.sheets) > 1 else ()
        likely = likely_sheet(settings.data, table) if several else UNSET
        return kit.Offer([(name, name) for name in several], likely)

    return kit.Menu(label=label, offer=offer, resets_with=["data"])


def kind(label: str) -> kit.Menu:
    def offer(settings: kit.Settings) -> kit.Offer:
        likely = likely_kind(settings.data, table_of(settings))
        return kit.Offer([(words, name) for name, words in KINDS.items()], likely)

    return kit.Menu(label=label, offer=offer, resets_with=["data"], rescales=True)


def column(role: str, label: str) -> kit.Menu:
    def offer(settings: kit.Settings) -> kit.Offer:
        if not vars(settings).keys() >= {*ROLES}:
            # The view lists these menus twice, and the first round only gathers the choices.
            return kit.Offer([], Guessed(UNSET))
        guess = guess_for(settings)
        entries: list[tuple[str, Any]] = [(name, name) for name in table_of(settings).columns]
        if isinstance(several := guess.columns.get(role), tuple):
            entries.insert(0, (in_words(several), several))
        if role not in guess.columns or not role.startswith(("time", "cause")):
            entries.insert(0, ("(none)", UNSET))
        if isinstance(automatic := guess.entry(role), Proposal):
            entries.insert(0, (str(automatic), automatic))
        return kit.Offer(entries, automatic)

    resets = ["data", "sheet", "encoding", "separator", "kind"]
    return _ColumnMenu(label=label, offer=offer, resets_with=resets, rescales=role != "group")


def event_value(role: str, label: str) -> kit.Menu:
    def offer(settings: kit.Settings) -> kit.Offer:
        values = _values(table_of(settings), vars(settings)[role])
        entries: list[tuple[str, Any]] = [("(as usual)", UNSET), *((v, v) for v in values)]
        if 2 < len(values) < _MOST_VALUES:
            entries += [(f"all but {v}", tuple(w for w in values if w != v)) for v in values]
        return kit.Offer(entries, UNSET)

    return kit.Menu(label=label, offer=offer, resets_with=["data", "sheet", "kind", role])


def censored(label: str) -> kit.Menu:
    def offer(settings: kit.Settings) -> kit.Offer:
        of_causes, origin = settings.kind == "competing_risks", settings.data.origin
        values = _values(table_of(settings), settings.cause if of_causes else settings.event)
        if settings.kind == "interval_lifetimes" and settings.upper and not settings.event:
            values = _values(table_of(settings), settings.upper, from_the_top=True)
        entries = [("(as usual)", UNSET), *((value, value) for value in values)]
        known: Any = UNSET
        if isinstance(origin, CompetingRisks) and of_causes:
            known = str(origin.censored) if str(origin.censored) in values else NO_CENSORING
        never = [("(never)", NO_CENSORING)] * of_causes
        return kit.Offer([*entries, ("(empty)", EMPTY_CELLS), *never], known)

    return kit.Menu(
        label=label, offer=offer, resets_with=["data", "sheet", "kind", "cause", "event"]
    )
