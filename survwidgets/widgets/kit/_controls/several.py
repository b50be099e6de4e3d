"""Boxes of controls that come and go with the data."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets

from .._parameters.kinds import Parameter, Slider, Span, Switch
from .._parameters.menus import Menu, Offer
from .._parameters.several import Fields
from .._wording import shortened
from .controls import Control, SliderControl, control_for

_LONGEST_NAME = 22


class BoxOfControls:
    """Makes each of its controls when it is first needed, and keeps it."""

    def __init__(self, parameter: Parameter, moved: Callable[[Any], None], css: str) -> None:
        self._label, self._moved = parameter.label, moved
        self.widget = ipywidgets.Box().add_class(css)
        self.made: dict[tuple[str, type], Control | SliderControl] = {}

    def _control(self, name: str, kind: Parameter, moved: Callable[[str, Any], None]) -> Any:
        if (key := (name, type(kind))) not in self.made:
            self.made[key] = control_for(kind, partial(moved, name))
        return self.made[key]


class TicksControl(BoxOfControls):
    def __init__(self, parameter: Parameter, moved: Callable[[Any], None]) -> None:
        super().__init__(parameter, moved, "sw-ticks")
        self._heading = ipywidgets.HTML(escape(parameter.label))
        self._ticked: dict[str, bool] = {}

    def show(self, value: tuple[str, ...], offer: Offer) -> None:
        words = {name: text for text, name in offer.entries}
        self._ticked = {name: name in value for name in (*words, *value)}
        boxes = []
        for name, ticked in self._ticked.items():
            kind = Switch(False, label=shortened(words.get(name, name), _LONGEST_NAME))
            (control := self._control(name, kind, self._toggled)).show(ticked)
            boxes.append(control.widget)
        self.widget.children = [self._heading, *boxes]

    def _toggled(self, name: str, ticked: bool) -> None:
        self._moved([each for each, on in (self._ticked | {name: ticked}).items() if on])


class FormControl(BoxOfControls):
    def __init__(self, parameter: Parameter, moved: Callable[[Any], None]) -> None:
        super().__init__(parameter, moved, "sw-form")

    def show(self, value: dict[str, Any], fields: Fields) -> None:
        shown = []
        for name, limits in fields.items():
            label = f"{self._label} {shortened(name, _LONGEST_NAME)}"
            kind: Parameter = Slider(0, label=label)
            if not isinstance(limits, Span):
                kind = Menu(offer=lambda _: Offer(()), label=label)
            control = self._control(name, kind, lambda field, at: self._moved({field: at}))
            control.show(value[name], limits)
            shown.append(control.widget)
        self.widget.children = shown
