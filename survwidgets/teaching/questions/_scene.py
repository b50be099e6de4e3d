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
            preset, values = _split(state, explorer)
            explorer.checked_values(**values)
            if preset is not None and preset not in explorer.presets:
                raise ValueError(
                    f"There is no preset {preset!r}. Choose from {list(explorer.presets)}."
                )

    def set_up(self, explorer: Explorer) -> None:
        explorer.clear_ghost()
        if self.start is not None:
            preset, values = _split(self.start, explorer)
            explorer.reset(**values)
            if preset is not None:
                _move(explorer, self.start)
        if self.ghost:
            named = [self.ghost] if isinstance(self.ghost, str) else self.ghost
            explorer.keep_ghost(*(() if isinstance(named, bool) else named))

    def reveal(self, explorer: Explorer) -> None:
        self.set_up(explorer)
        _move(explorer, self.show)
        if self.start_job:
            explorer.job.start()


def _move(explorer: Explorer, state: State) -> None:
    preset, values = _split(state, explorer)
    if preset is not None:
        explorer.apply_preset(preset)
    explorer.update(**values)


def _split(state: State, explorer: Explorer) -> tuple[str | None, dict[str, Any]]:
    values = dict(state)
    # A teacher's explorer may have a parameter of that name.
    return None if explorer.has_trait(_PRESET) else values.pop(_PRESET, None), values
