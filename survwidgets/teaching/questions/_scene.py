"""What a task or a prediction does to its explorer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...widgets import Explorer

State = Mapping[str, Any]
_PRESET = "preset"


@dataclass(frozen=True)
class Scene:
    """Two states of an explorer: where the learner starts, and the changes that show the result.

    A state holds parameters, and perhaps the name of a "preset", which is applied first. With no
    `start`, the explorer is left as the learner has it.
    """

    start: State | None = field(default_factory=dict)
    show: State = field(default_factory=dict)
    ghost: bool | str | Sequence[str] = False
    start_job: bool = False

    def validate(self, explorer: Explorer) -> None:
        """Raise for a parameter, a value or a preset that the explorer lacks."""
        for state in self.start or {}, self.show:
            explorer.checked_values(**_parameters(state))
            if _PRESET in state and state[_PRESET] not in explorer.presets:
                raise ValueError(
                    f"There is no preset {state[_PRESET]!r}. Choose from {list(explorer.presets)}."
                )

    def set_up(self, explorer: Explorer) -> None:
        explorer.clear_ghost()
        if self.start is not None:
            if _PRESET in self.start:
                explorer.reset(**_parameters(self.start))
                _move(explorer, self.start)
            else:
                explorer.reset(**self.start)
        if self.ghost:
            named = [self.ghost] if isinstance(self.ghost, str) else self.ghost
            explorer.keep_ghost(*(() if isinstance(named, bool) else named))

    def reveal(self, explorer: Explorer) -> None:
        self.set_up(explorer)
        _move(explorer, self.show)
        if self.start_job:
            explorer.job.start()


def _move(explorer: Explorer, state: State) -> None:
    if _PRESET in state:
        explorer.apply_preset(state[_PRESET])
    explorer.update(**_parameters(state))


def _parameters(state: State) -> dict[str, Any]:
    return {name: value for name, value in state.items() if name != _PRESET}
