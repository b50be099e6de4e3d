"""What explorers are built from. `docs/writing-an-explorer.md` shows a whole one."""

from . import _versions, theme  # noqa: F401
from ._controls.job import Job
from ._controls.player import Player
from ._drawing.axis import Axis, time_grid
from ._drawing.plot import Plot
from ._drawing.working import Working, around
from ._explorer import Explorer
from ._parameters.kinds import (
    Choice,
    DataChoice,
    IntSlider,
    Playhead,
    Settings,
    Slider,
    Span,
    Switch,
)
from ._parameters.lists import Each, Pick
from ._parameters.menus import Menu, Offer, Text
from ._view import AnimatedView, JobView, View
from ._wording import chance, count, number, percent, signed, tidy

__all__ = [
    "AnimatedView",
    "Axis",
    "Choice",
    "DataChoice",
    "Each",
    "Explorer",
    "IntSlider",
    "Job",
    "JobView",
    "Menu",
    "Offer",
    "Pick",
    "Player",
    "Playhead",
    "Plot",
    "Settings",
    "Slider",
    "Span",
    "Switch",
    "Text",
    "View",
    "Working",
    "around",
    "chance",
    "count",
    "number",
    "percent",
    "signed",
    "theme",
    "tidy",
    "time_grid",
]
