"""Censoring: what a study sees of its items, and what follows from ignoring the rest."""

from typing import Any, ClassVar

from ... import kit
from ._lifelines import LifelinesView, item_span
from ._shortcuts import ShortcutsView
from ._study import end_span


class CensoringExplorer(kit.Explorer):
    """A simulated trial, whose patients join one by one and are not all seen to the end.

    Times are in months, and the true lifetimes are Weibull with shape 2 and scale 12.

    Parameters
    ----------
    view : {"lifelines", "shortcuts"}
    recruitment, end : float
        The calendar times at which joining stops and at which the study ends.
    drop_out : float
        The rate at which patients are lost from view.
    dependence : float
        Above 0, those who would fail soon drop out sooner; see `models.censored_sample`.
    shown, item : int
        How many lifelines are drawn, and whose arithmetic is written out.
    show_unseen : bool
        Also draw the part of each life that the study misses.
    n : int
        The number of patients behind the curves.
    at : float
        The time at which the curves are read.
    show_dropped, show_failed, show_kaplan_meier : bool
    seed : int

    Examples
    --------
    >>> CensoringExplorer(end=36, drop_out=0).summary[:45]
    'Every patient was seen to relapse by month 36'
    """

    views = (LifelinesView, ShortcutsView)

    recruitment = kit.Slider(8.0, 0, 12, 0.5, label="patients join until")
    end = kit.Slider(15.0, label="end of the study", span=end_span)
    drop_out = kit.Slider(0.03, 0, 0.2, 0.005, label="drop-out rate")
    dependence = kit.Slider(0.0, -0.9, 0.9, 0.05, label="the sick drop out first")
    shown = kit.IntSlider(10, 2, 20, label="patients shown")
    item = kit.IntSlider(1, label="chosen patient", span=item_span)
    show_unseen = kit.Switch(False, label="show what is not seen")
    n = kit.IntSlider(300, 10, 2000, 10, label="number of patients n")
    at = kit.Slider(8.0, 0, 24, 0.1, label="read at time t")
    show_dropped = kit.Switch(True, label="drop the censored")
    show_failed = kit.Switch(True, label="count them as relapses")
    show_kaplan_meier = kit.Switch(True, label="Kaplan–Meier")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Nothing censored": {"end": 36, "drop_out": 0},
        "An early end": {"end": 10},
        "Many drop out": {"drop_out": 0.12, "end": 30},
        "All start together": {"recruitment": 0, "drop_out": 0, "end": 12},
        "The sick drop out": {"view": "shortcuts", "drop_out": 0.08, "dependence": 0.8, "end": 30},
    }
