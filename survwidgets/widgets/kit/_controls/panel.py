"""The controls of one explorer, each made when it is first needed."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

import ipywidgets

from .._parameters.kinds import Parameter, Span
from .._parameters.rules import Resolved
from .controls import Control, SliderControl, control_for


class ControlPanel:
    def __init__(
        self, parameters: Mapping[str, Parameter], moved: Callable[[str, Any], None]
    ) -> None:
        self._parameters, self._moved = parameters, moved
        self._controls: dict[str, Control | SliderControl] = {}
        # Each slider's span, as last shown.
        self.spans: dict[str, Span] = {}

    @property
    def widgets(self) -> list[ipywidgets.Widget]:
        return [control.widget for control in self._controls.values()]

    def show(self, resolved: Resolved, hidden: Collection[str]) -> list[ipywidgets.Widget]:
        """Bring the controls up to date, and return those to display."""
        widgets = []
        for name, (value, limits) in resolved.shown.items():
            if name in hidden:
                continue
            if name not in self._controls:
                moved = partial(self._moved, name)
                self._controls[name] = control_for(self._parameters[name].shown_as, moved)
            self._controls[name].show(value, limits)
            if isinstance(limits, Span):
                self.spans[name] = limits
            widgets.append(self._controls[name].widget)
        return widgets

    def forget_widening(self) -> None:
        for control in self._controls.values():
            if isinstance(control, SliderControl):
                control.forget_widening()
