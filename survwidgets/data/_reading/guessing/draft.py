"""A guess in the making: the columns that have a part, and the doubts about them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ..columns.labels import codes_given
from ..values.names import matches
from .field import Field

_MOST_CANDIDATES = 8


@dataclass(frozen=True)
class Doubt:
    """A part of `Table.guess` that a person should confirm.

    Parameters
    ----------
    question : str
        What to ask, with the reason for asking.
    candidates : tuple of str
        Up to eight columns that could play the part, the likeliest first.
    """

    question: str
    candidates: tuple[str, ...]


class Draft:
    """A part that is settled as having no column has the empty tuple."""

    def __init__(
        self, fields: Sequence[Field], roles: Sequence[str], given: Mapping[str, Any]
    ) -> None:
        self.fields, self.roles, self.given = fields, roles, given
        self.parts: dict[str, tuple[Field, ...]] = {}
        self.doubts: dict[str, Doubt] = {}
        by_title = {field.title: field for field in fields}
        for role in (role for role in roles if role in given):
            names = given[role] if isinstance(given[role], list | tuple) else [given[role]]
            found = (matches(list(by_title), name) for name in names if name not in (None, ""))
            self.parts[role] = tuple(by_title[titles[0]] for titles in found if titles)
        if given.get("all_failed"):
            self.parts["event"] = ()

    def __getitem__(self, role: str) -> Field | None:
        return next(iter(self.parts.get(role, ())), None)

    def is_open(self, *roles: str) -> bool:
        return all(role in self.roles and role not in self.parts for role in roles)

    def allows(self, role: str, *fields: Field) -> bool:
        """Whether the part is open, or has these columns already."""
        return self.is_open(role) or self.parts.get(role) == fields

    def free(self, *roles: str) -> list[Field]:
        """The columns that have no part, or one of these."""
        others = (part for role, part in self.parts.items() if role not in (*roles, "group"))
        taken = {field for part in others for field in part}
        return [field for field in self.fields if field not in taken and not field.is_empty]

    def unexplained(self, *besides: Field) -> bool:
        """Whether any other column could be a covariate, so that one of these could be too."""
        return any(
            not (field in besides or field.is_identifier or field.name.as_group)
            for field in self.free()
        )

    def holding_the_value(self, role: str, fields: list[Field]) -> list[Field]:
        """The statuses that hold the value which was given for an event, if any does."""
        if (value := self.given.get(f"{role}_value")) is None:
            return fields
        # Any flag may hold a number, and the right status need not.
        wanted = {code for code in codes_given(value) if isinstance(code, str)}
        return [field for field in fields if wanted <= field.codes] or fields

    def choose(
        self, role: str, *fields: Field | None, ask: str = "", among: Iterable[Field] = ()
    ) -> None:
        """Give an open part to these columns. With a question to `ask`, that is in doubt."""
        if self.is_open(role):
            self.parts[role] = tuple(filter(None, fields))
            self.doubt(role, ask, among)

    def doubt(self, role: str, question: str, among: Iterable[Field] = ()) -> None:
        if question and role not in self.given:
            found = [*self.parts.get(role, ()), *islice(among, 2 * _MOST_CANDIDATES)]
            titles = tuple(dict.fromkeys(field.title for field in found))
            self.doubts.setdefault(role, Doubt(question, titles[:_MOST_CANDIDATES]))

    def columns(self) -> dict[str, Any]:
        parts = {role: [field.title for field in self.parts.get(role, ())] for role in self.roles}
        return {role: p[0] if len(p) == 1 else tuple(p) for role, p in parts.items() if p}
