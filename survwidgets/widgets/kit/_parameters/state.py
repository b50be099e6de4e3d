"""The values of one explorer's parameters, apart from any widget or trait."""

from collections.abc import Mapping
from typing import Any

from .code import as_call
from .kinds import Playhead
from .rules import Values, with_consequences
from .signature import declared_by


class State:
    """Works out the values that follow a change. Only its owner stores them, in `values`."""

    def __init__(self, explorer: type, presets: Mapping[str, Mapping[str, Any]]) -> None:
        self._explorer, self._presets = explorer, presets
        self.parameters = {parameter.name: parameter for parameter in declared_by(explorer)}
        self.animated = isinstance(self.parameters.get("time"), Playhead)
        self._defaults = {name: p.default_value for name, p in self.parameters.items()}
        self.values = self.opening = dict(self._defaults)
        self._preset_values: dict[tuple[str, int], dict[str, Values]] = {}

    def checked(self, given: Mapping[str, Any]) -> Values:
        """The values as their parameters store them. A wrong name or value raises."""
        if unknown := [name for name in given if name not in self.parameters]:
            raise TypeError(
                f"{self._explorer.__name__} has no parameter {unknown[0]!r}. "
                f"It has: {', '.join(self.parameters)}."
            )
        return {name: self.parameters[name].checked(value) for name, value in given.items()}

    def after(self, given: Values) -> Values:
        return with_consequences(self.parameters, self.values, given)

    def opening_with(self, given: Values) -> Values:
        return with_consequences(self.parameters, self.opening, given)

    def of_preset(self, name: str) -> Values:
        if name not in self._presets:
            raise ValueError(f"There is no preset {name!r}. Choose one of {list(self._presets)}.")
        base = self._defaults | {"view": self.values["view"], "seed": self.values["seed"]}
        return with_consequences(self.parameters, base, self.checked(self._presets[name]))

    def matching_preset(self) -> str | None:
        """The preset that the values are at, whatever the time of an animation."""
        if (base := (self.values["view"], self.values["seed"])) not in self._preset_values:
            self._preset_values = {base: {name: self.of_preset(name) for name in self._presets}}
        untimed = self.values | {"time": None} if self.animated else self.values
        return next((name for name, v in self._preset_values[base].items() if v == untimed), None)

    def as_code(self) -> str:
        return as_call(self._explorer, self.parameters, self.values)
