"""Chooses which controls a step's recording offers, and shares its pictures out among them."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from ...widgets import Explorer
from ..authoring._screen import offers_new_samples
from . import _dials
from ._dials import Dial

_PICTURES, _ANIMATED_PICTURES, _FEWEST_PICTURES = 64, 400, 6
_MOST_STOPS, _FRAMES, _FRAMES_WITH_CONTROLS = 31, 81, 41
_MOST_CHANGED, _MOST_CONTROLS, _SAMPLES_WITH_A_JOB = 2, 3, 4


class Moment(NamedTuple):
    """An explorer at the start or at the end of a step."""

    parameters: dict[str, Any]
    controls: dict[str, Any]
    played: float | None
    random: bool

    @staticmethod
    def of(explorer: Explorer) -> "Moment":
        controls = {k: _dials.value_of(c) for k, c in _dials.controls_of(explorer).items()}
        played, random = _dials.share_played(explorer), offers_new_samples(explorer)
        return Moment(explorer.current_values(), controls, played, random)


def named_in(prompt: str) -> list[str]:
    """A prompt puts the labels of controls in bold."""
    return [" ".join(name.split()) for name in re.findall(r"\*\*(.+?)\*\*", prompt, re.DOTALL)]


def press_dials(explorer: Explorer, prompt: str, restore: Callable[[], None]) -> list[Dial]:
    """The button that takes the picture through its steps, if the task is about that alone."""
    named = named_in(prompt)
    if set(named) & set(_dials.controls_of(explorer)) or _dials.share_played(explorer) is not None:
        return []
    for label in named:
        if label in _dials.buttons_of(explorer):
            dial = _dials.press_dial(explorer, label)
            restore()
            if len(dial.values) > 2:
                return [dial]
    return []


def dials_for(
    explorer: Explorer, prompt: str, here: Moment, other: Moment, affordable: float
) -> list[Dial]:
    """The controls that the prompt names or the step changes, for an explorer that is `here`."""
    named = named_in(prompt)
    labels = [label for label in named if label in here.controls] + _changed(explorer, here, other)
    labels = list(dict.fromkeys(labels))[:_MOST_CONTROLS]
    budget, last = max(min(affordable, _PICTURES), _FEWEST_PICTURES), []
    if _dials.NEW_SAMPLE in named and (here.random or other.random):
        budget *= 2
        samples = 3 if here.played is not None else int(budget / (5 if labels else 1))
        last.append(_dials.sample_dial(explorer, samples))
    if here.played is not None:
        needed = [here.played, here.played if other.played is None else other.played]
        last.append(
            _dials.time_dial(explorer, needed, _FRAMES_WITH_CONTROLS if labels else _FRAMES)
        )
        budget = min(budget * len(last[-1].values), _ANIMATED_PICTURES)
    budget /= math.prod(len(dial.values) for dial in last)
    # Sliders come last, and share what the menus and the tick boxes leave.
    labels.sort(key=lambda label: isinstance(here.controls[label], float))
    dials = []
    for place, label in enumerate(labels):
        needed = [here.controls[label], other.controls.get(label, here.controls[label])]
        share = budget ** (1 / (len(labels) - place)) if isinstance(needed[0], float) else budget
        dial = _dials.control_dial(explorer, label, needed, prompt, min(int(share), _MOST_STOPS))
        if len(dial.values) > 1:
            dials.append(dial)
            budget /= len(dial.values)
    return dials + last


def with_job(explorer: Explorer, dials: list[Dial], end: Moment) -> list[Dial]:
    """Long work must be done for every position of the controls, so those keep very few."""
    view = next(view for view in explorer.views if view.name == explorer.view)
    if not dials or (label := getattr(view, "job_label", "")) not in _dials.buttons_of(explorer):
        return dials
    fewer = []
    for dial in dials[:_MOST_CHANGED]:
        values = dial.values[:_SAMPLES_WITH_A_JOB]
        if dial.kind != "sample":
            needed = dial.values[dial.opens], end.controls.get(dial.label)
            values = [value for value in dial.values if value in needed]
        if len(values) > 1:
            fewer.append(replace(dial, values=values, opens=values.index(dial.values[dial.opens])))
    return fewer and [*fewer, _dials.job_dial(explorer, label)]


def _changed(explorer: Explorer, here: Moment, other: Moment) -> list[str]:
    """The controls that the step moves, and not those that only follow them."""
    same: dict[str, bool] = {}
    for name, value in here.parameters.items():
        label = explorer.traits()[name].label
        same[label] = same.get(label, True) and value == other.parameters[name]
    moved = [label for label, at in here.controls.items() if other.controls.get(label, at) != at]
    moved = [label for label in moved if not same.get(label)]
    # A preset moves many, and is about none of them.
    return moved if len(moved) <= _MOST_CHANGED else []
