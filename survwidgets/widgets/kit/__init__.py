"""What explorers are built from. `docs/writing-an-explorer.md` shows a whole one."""

from . import _versions, page, theme  # noqa: F401
from ._controls.job import Job
from ._controls.player import Player
from ._drawing.axis import Axis, time_grid
from ._drawing.plot import Plot
from ._drawing.survival import AtRiskTable, GroupCurves, SurvivalCurve, corners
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
from ._parameters.lifetimes import LifetimesChoice
from ._parameters.lists import Each, Pick
from ._parameters.menus import Menu, Offer, Text
from ._parameters.several import Form, Ticks
from ._parameters.tied import TiedSlider
from ._view import AnimatedView, JobView, View
from ._wording import chance, count, number, percent, shortened, signed, tidy

__all__ = [
    "AnimatedView",
    "AtRiskTable",
    "Axis",
    "Choice",
    "DataChoice",
    "Each",
    "Explorer",
    "Form",
    "GroupCurves",
    "IntSlider",
    "Job",
    "JobView",
    "LifetimesChoice",
    "Menu",
    "Offer",
    "Pick",
    "Player",
    "Playhead",
    "Plot",
    "Settings",
    "Slider",
    "Span",
    "SurvivalCurve",
    "Switch",
    "Text",
    "Ticks",
    "TiedSlider",
    "View",
    "Working",
    "around",
    "chance",
    "corners",
    "count",
    "number",
    "page",
    "percent",
    "shortened",
    "signed",
    "theme",
    "tidy",
    "time_grid",
]
