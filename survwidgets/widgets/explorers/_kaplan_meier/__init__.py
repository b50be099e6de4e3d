"""Kaplan–Meier: its steps, its limits, groups, late entry, and Nelson–Aalen."""

from typing import Any, ClassVar

from ... import kit
from .._lifetimes import samples
from . import _sample, _steps
from ._groups import GroupsView
from ._late_entry import LateEntryView, given_span
from ._limits import BANDS, TRANSFORMS, LimitsView
from ._nelson_aalen import NelsonAalenView

_SIMULATED = {"data": "simulated"}
_NEW_ROWS = ["data", "rows", "seed"]


class KaplanMeierExplorer(kit.Explorer):
    """The Kaplan–Meier curve, built step by step, and what can be read from it.

    Parameters
    ----------
    view : {"steps", "limits", "groups", "late entry", "Nelson–Aalen"}
    data : str or Lifetimes
        "example" picks a bundled set that suits the view. Otherwise as for `PexeExplorer`.
    rows : int, optional
        How many rows the steps are worked for, picked at random if there are more.
    times, events : sequence, optional
        Those rows as the learner has changed them, in the order of their original times.
    item, step : int
        The row that the controls change, and the number of failure times dealt with (all).
    n, censoring : int, float
        The size of a simulated sample or group, and its expected share of censored items.
    hazard_ratio, shape : float
        The second simulated group is Weibull with this shape, and the first has 1.5. The ratio
        is that of their cumulative hazards at t = 8, and of their hazards if the shapes agree.
    late : float
        The share of simulated items that come into view late.
    at : float, optional
        Where the curve is read, and where the restricted mean ends.
    band : {"pointwise", "simultaneous", "none"}
    transform : {"log-log", "log", "plain"}
    show_median, show_mean, by_group : bool
    given : float, optional
        Condition on surviving to this time.
    seed : int

    Examples
    --------
    >>> "(1 − 1/5) = 0.700" in KaplanMeierExplorer(step=2).summary
    True
    """

    views = (_steps.StepsView, LimitsView, GroupsView, LateEntryView, NelsonAalenView)

    data = samples.choice(example="this tab's example")
    rows = kit.IntSlider(None, label="items used", span=_steps.rows_span, resets_with=["data"])
    item = kit.Pick(label="chosen item", resets_with=[*_NEW_ROWS, "times"])
    times = kit.Each(
        None,
        kit.Slider(None, label="its time", span=_steps.time_span),
        pick="item",
        automatic=lambda settings: _steps.original(settings).data.time.tolist(),
        resets_with=_NEW_ROWS,
    )
    events = kit.Each(
        None,
        kit.Switch(True, label="it is a failure"),
        pick="item",
        automatic=lambda settings: _steps.original(settings).data.event.tolist(),
        resets_with=_NEW_ROWS,
    )
    step = kit.IntSlider(None, label="step j", span=_steps.step_span, resets_with=_NEW_ROWS)
    n = kit.IntSlider(50, 5, 500, 5, label="number of items n", needs=_SIMULATED)
    censoring = kit.Slider(0.25, 0, 0.8, 0.05, label="proportion censored", needs=_SIMULATED)
    hazard_ratio = kit.Slider(2.0, 0.25, 4, log=True, label="hazard ratio B / A", needs=_SIMULATED)
    shape = kit.Slider(_sample.SHAPE, 0.6, 5, 0.1, label="Weibull shape of B", needs=_SIMULATED)
    late = kit.Slider(0.8, 0, 0.95, 0.05, label="proportion entering late", needs=_SIMULATED)
    at = kit.Slider(None, label="read at time t", span=_sample.time_span, resets_with=["data"])
    band = kit.Choice("pointwise", BANDS, label="95% confidence band")
    transform = kit.Choice("log-log", TRANSFORMS, label="scale of the interval")
    show_median = kit.Switch(True, label="show the median")
    show_mean = kit.Switch(False, label="show the restricted mean")
    given = kit.Slider(None, label="given alive at", span=given_span, resets_with=["data"])
    by_group = kit.Switch(False, label="split by group")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "From the first step": {"view": "steps", "step": 0},
        "Ties": {"view": "steps", "data": "aml", "step": 1},
        "Few left at the end": {"view": "limits", "data": "carcinoma", "band": "simultaneous"},
        "Twice the hazard": {"view": "groups", "data": "simulated"},
        # At this ratio the early and the late part of the log-rank sum cancel on average.
        "Hazards that cross": {
            "view": "groups",
            "data": "simulated",
            "n": 200,
            "hazard_ratio": 0.45,
            "shape": 4,
        },
        "An empty risk set": {"view": "late entry", "by_group": True},
    }
