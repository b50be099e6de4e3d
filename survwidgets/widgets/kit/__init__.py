"""What explorers are built from. `docs/writing-an-explorer.md` shows a whole one."""

from . import _versions, theme  # noqa: F401
from ._axis import Axis, time_grid
from ._explorer import Explorer
from ._job import Job
from ._lists import Each, Pick
from ._menus import Menu, Offer, Text
from ._parameters import Choice, DataChoice, IntSlider, Playhead, Settings, Slider, Span, Switch
from ._player import Player
from ._plot import Plot
from ._view import AnimatedView, JobView, View
from ._wording import chance, count, number, percent, signed, tidy
from ._working import Working, around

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
