"""Parameters whose possible values are not known until there are data."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .kinds import Parameter, Settings


class Offer(NamedTuple):
    """What a `Menu` offers.

    Parameters
    ----------
    entries : sequence of (str, object)
        The words of each entry, and its value.
    automatic : object
        The value that None stands for.
    """

    entries: Sequence[tuple[str, Any]]
    automatic: Any = None


class Menu(Parameter):
    """A name, a number or a list of them, picked from entries that depend on other controls.

    A value given in code need not be on offer: `compute` is the judge.

    Parameters
    ----------
    offer : callable
        Gives the `Offer` from the `Settings` of the controls listed before this one.
    **options
        `label`, and optionally `needs`, `resets_with` and `rescales`; see `Switch`.
    """

    def __init__(self, *, offer: Callable[[Settings], Offer], **options: Any) -> None:
        super().__init__(None, **options)
        self.offer = offer

    def validate(self, obj: object, value: Any) -> Any:
        members = value if isinstance(value, list | tuple) else [value]
        if not all(isinstance(member, str | int | float) for member in members):
            raise self._refusal("text, a number or a list of them", value)
        return tuple(value) if isinstance(value, list) else value

    def phrase(self, value: Any) -> str:
        return "" if value in (None, "") else f"{self.label}: {value}"


class Text(Parameter):
    """A few typed characters, or None while the box is empty.

    Parameters
    ----------
    example : str
        What the empty box shows.
    **options
        `label`, and optionally `needs`, `resets_with` and `rescales`; see `Switch`.
    """

    def __init__(self, *, example: str = "", **options: Any) -> None:
        super().__init__(None, **options)
        self.example = example

    def validate(self, obj: object, value: Any) -> Any:
        if not isinstance(value, str):
            raise self._refusal("text", value)
        return value.strip() or None

    def phrase(self, value: Any) -> str:
        return f"{self.label}: {value}" if value else ""
