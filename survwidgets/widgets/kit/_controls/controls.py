"""The widgets that show parameters."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets

from .._parameters.kinds import Choice, IntSlider, Parameter, Slider, Span, Switch
from .._parameters.menus import Menu, Offer, Text
from .._wording import shortened, tidy
from .grid_slider import GridSlider


class Control:
    """Reports what the learner does to a widget, and not what the explorer writes to it."""

    def __init__(self, widget: ipywidgets.Widget, moved: Callable[[Any], None], *css: str) -> None:
        self.widget, self._moved = widget, moved
        # By thread, since an animation writes while the learner's messages arrive.
        self._writers: set[int] = set()
        for name in css:
            widget.add_class(name)
        widget.observe(self._changed, "value")

    def show(self, value: Any, limits: Span | Offer | None = None) -> None:
        with self.writing():
            self.widget.value = value

    def _read(self) -> Any:
        return self.widget.value

    def _changed(self, _: object) -> None:
        if threading.get_ident() not in self._writers:
            self._moved(self._read())

    @contextmanager
    def writing(self) -> Iterator[None]:
        self._writers.add(threading.get_ident())
        try:
            with self.widget.hold_sync():
                yield
        finally:
            self._writers.discard(threading.get_ident())


class SliderControl:
    """A slider under its label and an editable number."""

    def __init__(self, parameter: Slider, moved: Callable[[Any], None], css: str) -> None:
        self._parameter, self._moved = parameter, moved
        self._slider = Control(GridSlider(parameter.label), self._chosen)
        self._number = Control(ipywidgets.FloatText(description=parameter.label), self._typed)
        self.widget = ipywidgets.VBox([self._number.widget, self._slider.widget]).add_class(css)
        self._span: Span | None = None

    def show(self, value: Any, limits: Span | Offer | None = None) -> None:
        assert isinstance(limits, Span)
        slider, span = self._slider.widget, limits
        if (value, span) == (slider.value, self._span) and value == self._number.widget.value:
            return
        with self._slider.writing():
            # A widened slider stays wide, or it would shrink under the learner's hand.
            if span != self._span or not slider.min <= value <= slider.max:
                self._span, step = span, None if self._parameter.log else span.step
                slider.set_range(min(span.low, value), max(span.high, value), step)
                self._number.widget.step, self._number.widget.disabled = step, slider.disabled
            slider.value, slider.tooltip = value, f"{value:g}"
        # Only code can put a value there, which `survwidgets check` needs to know of a task.
        beyond = not span.low - 1e-9 <= value <= span.high + 1e-9
        (self._number.widget.add_class if beyond else self._number.widget.remove_class)("sw-beyond")
        self._show_number(value)

    def forget_widening(self) -> None:
        self._span = None

    def _show_number(self, value: float) -> None:
        # As many digits as the box has room for, and at least three, for which it grows.
        fitting = (tidy(value, digits) for digits in range(7, 3, -1))
        self._number.show(next((v for v in fitting if len(f"{v:.10g}") <= 7), tidy(value, 3)))

    def _chosen(self, value: float) -> None:
        self._moved(round(value) if isinstance(self._parameter, IntSlider) else value)

    def _typed(self, value: float) -> None:
        within = min(max(value, self._slider.widget.min), self._slider.widget.max)
        self._show_number(within)
        self._chosen(within)


class ChoiceControl(Control):
    def __init__(self, parameter: Choice, moved: Callable[[Any], None]) -> None:
        self._parameter = parameter
        options = [(words, name) for name, words in parameter.options.items()]
        dropdown = ipywidgets.Dropdown(options=options, description=parameter.label)
        super().__init__(dropdown, moved, "sw-choice")

    def show(self, value: Any, limits: Span | Offer | None = None) -> None:
        words, value = self._parameter.entry_for(value)
        with self.writing():
            if not any(value is option or value == option for _, option in self.widget.options):
                named = self.widget.options[: len(self._parameter.options)]
                self.widget.options = [*named, (words, value)]
            self.widget.value = value


class _ChangingDropdown(ipywidgets.Dropdown):
    def select(self, index: int) -> None:
        """New entries clear the browser's selection, so send it even if its position stays."""
        self.index = index
        self._states_to_send.add("index")


class MenuControl(Control):
    def __init__(self, parameter: Menu, moved: Callable[[Any], None]) -> None:
        self._entries: list[tuple[str, Any]] = []
        super().__init__(_ChangingDropdown(description=parameter.label), moved, "sw-menu")

    def show(self, value: Any, limits: Span | Offer | None = None) -> None:
        assert isinstance(limits, Offer)
        entries = list(limits.entries)
        if value not in [entry for _, entry in entries]:
            entries.append((str(value), value))
        with self.writing():
            if entries != self._entries:
                # The browser tells entries apart by their words, so those must differ.
                words: list[str] = []
                for text, _ in entries:
                    short = shortened(" ".join(text.split()), 60)
                    words.append(f"{short} ({len(words) + 1})" if short in words else short)
                self._entries, self.widget.options = entries, words
            self.widget.select([entry for _, entry in entries].index(value))

    def _read(self) -> Any:
        return self._entries[self.widget.index][1]


class TextControl(Control):
    def __init__(self, parameter: Text, moved: Callable[[Any], None]) -> None:
        box = ipywidgets.Text(
            description=parameter.label, placeholder=parameter.example, continuous_update=False
        )
        super().__init__(box, moved, "sw-menu")

    def show(self, value: Any, limits: Span | Offer | None = None) -> None:
        super().show(value or "")


def control_for(parameter: Parameter, moved: Callable[[Any], None]) -> Control | SliderControl:
    if isinstance(parameter, Slider):
        return SliderControl(parameter, moved, "sw-slider")
    if isinstance(parameter, Choice):
        return ChoiceControl(parameter, moved)
    if isinstance(parameter, Menu):
        return MenuControl(parameter, moved)
    if isinstance(parameter, Text):
        return TextControl(parameter, moved)
    if isinstance(parameter, Switch):
        box = ipywidgets.Checkbox(description=parameter.label, indent=False)
        return Control(box, moved, "sw-switch")
    raise TypeError(f"Declare {parameter.name} as a Slider, Choice, Switch, Menu or Text.")


def button(label: str, tooltip: str, pressed: Callable[[], None]) -> ipywidgets.Button:
    """Make a button.

    Parameters
    ----------
    label, tooltip : str
        What it says, and what shows while the pointer rests on it.
    pressed : callable
        Called with no argument.

    Returns
    -------
    ipywidgets.Button
        The button.
    """
    widget = ipywidgets.Button(description=label, tooltip=tooltip)
    widget.on_click(lambda _: pressed())
    return widget
