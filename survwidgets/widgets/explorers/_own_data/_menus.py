"""What each drop-down offers for a table, and its first guess."""

from functools import lru_cache
from typing import Any

from ....data import CompetingRisks, DataError, SemiCompetingRisks, Table
from ... import kit
from ._file import File, table_in

KINDS = {
    "lifetimes": "one kind of failure",
    "competing_risks": "competing causes",
    "semi_competing_risks": "two events in turn",
}
# The value of a drop-down that gives the reader no argument.
UNSET = ""
# The value of "censored is" that stands for censored=None, and for censored="".
NO_CENSORING, EMPTY_CELLS = (), ("",)
_MOST_VALUES = 30


def table_of(settings: kit.Settings) -> Table:
    named = (vars(settings).get(name) or None for name in ("sheet", "encoding", "separator"))
    return table_in(settings.data, *named)


@lru_cache(maxsize=3)
def _guess(table: Table, kind: Any) -> dict[str, str]:
    return table.guess(kind)


@lru_cache(maxsize=3)
def _values(table: Table, column: str) -> tuple[str, ...]:
    try:
        return table.distinct(column)[:_MOST_VALUES] if column else ()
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
        return kit.Offer([(name, name) for name in several], table.sheet if several else UNSET)

    return kit.Menu(label=label, offer=offer, resets_with=["data"])


def kind(label: str) -> kit.Menu:
    def offer(settings: kit.Settings) -> kit.Offer:
        file: File = settings.data
        names, likely = {name.lower() for name in table_of(settings).columns}, "lifetimes"
        if isinstance(file.origin, CompetingRisks) or (
            "cause" in names and not names & {"event", "status"}
        ):
            likely = "competing_risks"
        if isinstance(file.origin, SemiCompetingRisks) or names >= {"time1", "time2"}:
            likely = "semi_competing_risks"
        return kit.Offer([(words, name) for name, words in KINDS.items()], likely)

    return kit.Menu(label=label, offer=offer, resets_with=["data"], rescales=True)


def column(role: str, label: str) -> kit.Menu:
    def offer(settings: kit.Settings) -> kit.Offer:
        table = table_of(settings)
        guess = _guess(table, settings.kind).get(role, UNSET)
        entries = [(name, name) for name in table.columns]
        if not guess or role in ("group", "start", "entry", "weight"):
            entries.insert(0, ("(none)", UNSET))
        return kit.Offer(entries, guess)

    resets = ["data", "sheet", "encoding", "separator", "kind"]
    return kit.Menu(label=label, offer=offer, resets_with=resets, rescales=role != "group")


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
        values, origin = _values(table_of(settings), settings.cause), settings.data.origin
        entries = [("(as usual)", UNSET), *((value, value) for value in values)]
        known: Any = UNSET
        if isinstance(origin, CompetingRisks):
            known = str(origin.censored) if str(origin.censored) in values else NO_CENSORING
        return kit.Offer([*entries, ("(empty)", EMPTY_CELLS), ("(never)", NO_CENSORING)], known)

    return kit.Menu(label=label, offer=offer, resets_with=["data", "sheet", "cause"])
