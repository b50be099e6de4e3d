"""The controls of one step that a recording can offer, and the positions of each."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import ipywidgets
import numpy as np

from ...widgets import Explorer
from ..authoring._screen import entries_of, offers_new_samples, shown_widgets

NEW_SAMPLE = "New sample"
_MOST_ENTRIES, _MOST_PRESSES, _SAMPLES = 5, 25, 10


@dataclass(frozen=True)
class Dial:
    """One control, which `opens` at that position among its `values`.

    `put` moves it to one of them, and `read` says what it shows, or None while it is hidden.
    """

    kind: Literal["slider", "menu", "switch", "press", "sample", "job", "time"]
    label: str
    values: Sequence[Any]
    opens: int
    put: Callable[[Any], None]
    read: Callable[[], Any]


def _within(explorer: Explorer, css: str) -> Iterable[Any]:
    boxes = (w for w in shown_widgets(explorer) if css in w._dom_classes)  # noqa: SLF001
    return (widget for box in boxes for widget in shown_widgets(box))


def controls_of(explorer: Explorer) -> dict[str, Any]:
    """The sliders, menus and tick boxes beside the picture that can be moved, by label."""
    kinds = ipywidgets.FloatSlider, ipywidgets.Dropdown, ipywidgets.Checkbox
    found = (w for w in _within(explorer, "sw-controls") if isinstance(w, kinds))
    return {widget.description: widget for widget in found if not widget.disabled}


def buttons_of(explorer: Explorer) -> dict[str, Any]:
    """The view's own buttons, and that of its long work."""
    found = (w for w in _within(explorer, "sw-body") if isinstance(w, ipywidgets.Button))
    return {widget.description: widget for widget in found if not widget.disabled}


def value_of(control: Any) -> Any:
    return control.label if isinstance(control, ipywidgets.Dropdown) else control.value


def control_dial(
    explorer: Explorer, label: str, needed: Sequence[Any], prompt: str, most: int
) -> Dial:
    """A control on show, with the `needed` values, those that the prompt names, and some more.

    It stands at the first of those needed.
    """

    def put(value: Any) -> None:
        if (control := controls_of(explorer).get(label)) is None:
            return
        if not isinstance(control, ipywidgets.Dropdown):
            control.value = value
        elif value in (entries := entries_of(control)):
            control.index = entries.index(value)

    def read() -> Any:
        control = controls_of(explorer).get(label)
        return None if control is None else value_of(control)

    def dial(kind: Literal["slider", "menu", "switch"], values: Sequence[Any]) -> Dial:
        return Dial(kind, label, values, values.index(needed[0]), put, read)

    control = controls_of(explorer)[label]
    if isinstance(control, ipywidgets.Checkbox):
        return dial("switch", [False, True])
    if isinstance(control, ipywidgets.Dropdown):
        entries = list(dict.fromkeys([*entries_of(control), *needed]))
        wanted = [entry for entry in entries if entry in needed or f"*{entry}*" in prompt]
        # Other data may take long to open, and the task is not about them.
        few = len(entries) <= min(most, _MOST_ENTRIES) and label != "data"
        return dial("menu", entries if few else wanted)
    typed = [
        float(n) for n in re.findall(r"-?\d+\.?\d*", prompt.replace("−", "-").replace(",", ""))
    ]
    named = [stop for stop in control.stops.tolist() if stop in typed]
    return dial("slider", _spread(control.stops, [*needed, *named[:4]], most))


def _spread(stops: Any, needed: Sequence[float], most: int) -> list[float]:
    """Evenly chosen stops, with the needed values in place of their nearest neighbours."""
    chosen = np.unique(np.linspace(0, len(stops) - 1, max(most, 2)).round().astype(int))
    room = (len(stops) - 1) / max(len(chosen) - 1, 1) / 2
    taken = np.interp(needed, stops, np.arange(len(stops)))
    apart = np.abs(chosen[:, None] - taken).min(axis=1, initial=np.inf) >= room
    apart[[0, -1]] = True
    return sorted({*stops[chosen[apart]].tolist(), *map(float, needed)})


def sample_dial(explorer: Explorer, most: int) -> Dial:
    seeds = range(explorer.seed, explorer.seed + max(min(most, _SAMPLES), 2))

    def read() -> int | None:
        return explorer.seed if offers_new_samples(explorer) else None

    return Dial("sample", NEW_SAMPLE, seeds, 0, lambda seed: explorer.update(seed=seed), read)


def press_dial(explorer: Explorer, label: str) -> Dial:
    """The states that one of the view's buttons leads through. This presses it."""
    states = [explorer.current_values()]
    while len(states) <= _MOST_PRESSES and (button := buttons_of(explorer).get(label)):
        button.click()
        if explorer.current_values() in states:
            break
        states.append(explorer.current_values())
    return Dial(
        "press", label, states, 0, lambda to: explorer.update(**to), explorer.current_values
    )


def job_dial(explorer: Explorer, label: str) -> Dial:
    """The button of the view's long work: not yet pressed, and then done."""

    def put(_: bool) -> None:
        explorer.job.start()
        explorer.job.wait()

    return Dial("job", label, [False, True], 0, put, lambda: True)


def _scrubber(explorer: Explorer) -> Any:
    sliders = (w for w in _within(explorer, "sw-scrub") if isinstance(w, ipywidgets.FloatSlider))
    return next(sliders, None)


def share_played(explorer: Explorer) -> float | None:
    """How far the animation has run, from 0 to 1; None if the view has none."""
    slider = _scrubber(explorer)
    return None if slider is None else round(slider.value / (slider.max or 1), 6)


def time_dial(explorer: Explorer, needed: Sequence[float], most: int) -> Dial:
    """Shares of the animation, since another control may change how long it is."""

    def put(share: float) -> None:
        if (slider := _scrubber(explorer)) is not None:
            explorer.update(time=None if share == 1 else float(f"{share * slider.max:.4g}"))

    def read() -> Any:
        slider = _scrubber(explorer)
        return None if slider is None else float(f"{slider.value:.3g}")

    shares = _spread(np.linspace(0, 1, 1001), needed, most)
    return Dial("time", "time t", shares, shares.index(needed[0]), put, read)
