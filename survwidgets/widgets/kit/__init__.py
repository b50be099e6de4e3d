"""What explorers are built from. `docs/architecture.md` shows a whole one."""

from ...models._round_step import round_step
from . import theme
from ._axis import Axis, time_grid
from ._explorer import Explorer
from ._job import Job
from ._parameters import Choice, DataChoice, IntSlider, Playhead, Settings, Slider, Span, Switch
from ._player import Player
from ._plot import Plot
from ._view import AnimatedView, JobView, View
from ._wording import count, number, percent, tidy

__all__ = [
    "AnimatedView",
    "Axis",
    "Choice",
    "DataChoice",
    "Explorer",
    "IntSlider",
    "Job",
    "JobView",
    "Player",
    "Playhead",
    "Plot",
    "Settings",
    "Slider",
    "Span",
    "Switch",
    "View",
    "count",
    "number",
    "percent",
    "round_step",
    "theme",
    "tidy",
    "time_grid",
]
