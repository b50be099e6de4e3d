"""Parameters that hold a list, of which the controls show one member at a time."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .kinds import IntSlider, Parameter, Settings, Slider, Switch


class Pick(IntSlider):
    """Which member of an `Each` its control shows, from 1. List it just before that `Each`.

    Parameters
    ----------
    **options
        `label`, and optionally `needs`, `resets_with` and `rescales`; see `Switch`.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(1, **options)


class Each(Parameter):
    """A tuple, such as the times of some cuts.

    Parameters
    ----------
    default : tuple or None
        None stands for what `automatic` gives.
    member : Slider or Switch
        The control for one member, whose label it takes.
    pick : str
        The name of the `Pick` that chooses the member.
    automatic : callable, optional
        Gives the tuple from the `Settings` of the controls listed before the `Pick`.
    **options
        Optionally `needs`, `resets_with` and `rescales`; see `Switch`.
    """

    def __init__(
        self,
        default: tuple[Any, ...] | None,
        member: Slider | Switch,
        *,
        pick: str,
        automatic: Callable[[Settings], Sequence[Any]] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(default, label=member.label, **options)
        self.member, self.pick, self._automatic = member, pick, automatic

    def validate(self, obj: object, value: Any) -> Any:
        if isinstance(value, str) or not isinstance(value, Iterable):
            raise self._refusal("a list", value)
        self.member.name = f"each of {self.name}"
        return tuple(self.member.validate(obj, member) for member in value)

    @property
    def shown_as(self) -> Parameter:
        return self.member

    def members(self, value: Any, settings: Settings) -> tuple[Any, ...]:
        """Work out the tuple.

        Parameters
        ----------
        value : object
            A value of this parameter.
        settings : Settings
            The controls listed before this one.

        Returns
        -------
        tuple
            The value, or the automatic one for None.
        """
        if value is None and self._automatic:
            value = self.validate(None, self._automatic(settings))
        return tuple(value)

    def changes(self, value: Any, settings: Settings) -> dict[str, Any]:
        members, chosen = list(getattr(settings, self.name)), getattr(settings, self.pick)
        members[chosen - 1] = value
        return {self.name: members, self.pick: chosen}

    def phrase(self, value: Any) -> str:
        return ""
