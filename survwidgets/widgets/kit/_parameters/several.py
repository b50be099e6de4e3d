"""Parameters with several controls each, which are not known until there are data."""

from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from .kinds import Parameter, Settings, Span
from .menus import Menu, Offer

Fields: TypeAlias = Mapping[str, Span | Offer]


class Ticks(Menu):
    """A tuple of names, with a tick box for each entry on offer.

    Parameters
    ----------
    offer : callable
        Gives the `Offer` from the `Settings` of the controls listed before this one. Its
        `automatic` is the tuple that None stands for.
    **options
        `label`, and optionally `needs`, `resets_with` and `rescales`; see `Switch`.
    """

    def validate(self, obj: object, value: Any) -> Any:
        names = [value] if isinstance(value, str) else value
        if not isinstance(names, list | tuple) or not all(isinstance(n, str) for n in names):
            raise self._refusal("a list of names", value)
        return tuple(dict.fromkeys(names))

    def phrase(self, value: Any) -> str:
        return f"{self.label}: {', '.join(value) or 'none'}"


class Form(Parameter):
    """A dict of values by name, with a slider or a menu for each field.

    Parameters
    ----------
    fields : callable
        Gives a `Span` or an `Offer` for each name, from the `Settings` of the controls listed
        before this one. A name that the dict lacks stands at its `automatic`.
    **options
        `label`, which goes before each field's name, and optionally `needs`, `resets_with` and
        `rescales`; see `Switch`.
    """

    def __init__(self, *, fields: Callable[[Settings], Fields], **options: Any) -> None:
        super().__init__(None, **options)
        self.fields = fields

    def validate(self, obj: object, value: Any) -> Any:
        if isinstance(value, Mapping):
            plain = {k: v.item() if isinstance(v, np.generic) else v for k, v in value.items()}
            if all(isinstance(k, str) and isinstance(v, str | Real) for k, v in plain.items()):
                return plain
        raise self._refusal("a dict of numbers or text, by name", value)

    def changes(self, value: Any, settings: Settings) -> dict[str, Any]:
        return {self.name: getattr(settings, self.name) | value}

    def phrase(self, value: Any) -> str:
        fields = (f"{k} = {v}".removesuffix(".0") for k, v in value.items())
        return f"{self.label} {', '.join(fields)}" if value else ""
