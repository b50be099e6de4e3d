"""The controls of one explorer, each made when it is first needed."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any

import ipywidgets

from .._parameters.kinds import Parameter, Span
from .._parameters.rules import Resolved
from .._parameters.several import Form, Ticks
from .controls import SliderControl, control_for
from .several import BoxOfControls, FormControl, TicksControl

_BOXES: list[tuple[type, Any]] = [(Ticks, TicksControl), (Form, FormControl)]


class ControlPanel:
    def __init__(
        self, parameters: Mapping[str, Parameter], moved: Callable[[str, Any], None]
    ) -> None:
        self._parameters, self._moved = parameters, moved
        self._controls: dict[str, Any] = {}
        # Each slider's span, as last shown.
        self.spans: dict[str, Span] = {}

    @property
    def widgets(self) -> list[ipywidgets.Widget]:
        return [control.widget for control in self._all()]

    def show(self, resolved: Resolved, hidden: Collection[str]) -> list[ipywidgets.Widget]:
        """Bring the controls up to date, and return those to display."""
        widgets = []
        for name, (value, limits) in resolved.shown.items():
            if name in hidden:
                continue
            if name not in self._controls:
                kind = self._parameters[name].shown_as
                make = next((box for of, box in _BOXES if isinstance(kind, of)), control_for)
                self._controls[name] = make(kind, partial(self._moved, name))
            self._controls[name].show(value, limits)
            if isinstance(limits, Span):
                self.spans[name] = limits
            widgets.append(self._controls[name].widget)
        return widgets

    def forget_widening(self) -> None:
        for control in self._all():
            if isinstance(control, SliderControl):
                control.forget_widening()

    def _all(self) -> list[Any]:
        boxes = (box for box in self._controls.values() if isinstance(box, BoxOfControls))
        return [*self._controls.values(), *(part for box in boxes for part in box.made.values())]
