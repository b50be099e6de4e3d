"""One drop-down that keeps any of a table's columns as covariates."""

from functools import lru_cache
from typing import Any, NamedTuple

from ....data import Table
from ... import kit
from ._guessing import ROLES, UNSET, Guessed, given_in, guess_for, table_of

# A column in one of these parts can be a covariate as well.
_SHARED_PARTS = ("group", "entry", "start")


class _Toggle(NamedTuple):
    """An entry that adds one column or takes it out. Whole lists would be too large for that."""

    column: str


class CovariateMenu(kit.Menu):
    """Its first entry says what is kept, and each of the others changes that."""

    def __init__(self, label: str) -> None:
        resets = ["data", "sheet", "encoding", "separator"]
        super().__init__(label=label, offer=_offer, resets_with=resets)

    def validate(self, obj: object, value: Any) -> Any:
        value = super().validate(obj, list(value) if hasattr(value, "tolist") else value)
        return value if isinstance(value, tuple) else (value,) * (value != UNSET)

    def changes(self, value: Any, settings: kit.Settings) -> dict[str, Any]:
        if isinstance(value, _Toggle):
            others = tuple(name for name in settings.covariates if name != value.column)
            value = others if value.column in settings.covariates else (*others, value.column)
        return {self.name: value}

    def phrase(self, value: Any) -> str:
        return ""


def _offer(settings: kit.Settings) -> kit.Offer:
    if "covariates" not in vars(settings):
        # The view lists this menu twice, and the first round only gathers the choice.
        return kit.Offer([], Guessed(UNSET))
    table, parts = table_of(settings), guess_for(settings).columns
    taken = set()
    for role in parts.keys() - set(_SHARED_PARTS):
        taken |= set(parts[role]) if isinstance(parts[role], tuple) else {parts[role]}
    kept = settings.covariates
    if isinstance(kept, Guessed):
        given = {role: parts.get(role) for role in ROLES} | {"decimal": settings.decimal or None}
        kept = settings.data.covariates
        if kept is None:
            kept = _likely(table, settings.kind, tuple((given_in(settings) | given).items()))
        kept = tuple(name for name in kept if name not in taken)
    entries: list[tuple[str, Any]] = [(", ".join(map(str, kept)) or "(none)", kept)]
    if len(kept) > 1:
        entries = [(f"{len(kept):,}: {entries[0][0]}", kept), ("(none)", ())]
    entries += [(f"− leave out {name}", _Toggle(name)) for name in kept]
    taken.update(kept)
    entries += [(f"+ add {name}", _Toggle(name)) for name in table.columns if name not in taken]
    return kit.Offer(entries, kept)


@lru_cache(maxsize=2)
def _likely(table: Table, kind: Any, given: tuple[tuple[str, Any], ...]) -> tuple[str, ...]:
    return table.guess_covariates(kind, **dict(given))
