"""Interval censoring: what inspections record, two shortcuts, and Turnbull's estimate."""

from typing import Any, ClassVar

from ... import kit
from ._arms import METHODS, ArmsView
from ._data import BESIDE, KINDS, DataView, time_span
from ._sharing import EXAMPLES, LAST_STEP, SharingView
from ._shortcuts import ShortcutsView
from ._study import SHAPE
from ._visits import VisitsView

_REPEATED = {"schedule": "repeated"}


class InspectionExplorer(kit.Explorer):
    """Lifetimes that are known only to lie between two inspections.

    The simulated trials last 24 months, and their true lifetimes are Weibull with scale 12.

    Parameters
    ----------
    view : {"visits", "shortcuts", "arms", "sharing", "data"}
        It opens on "data".
    schedule : {"repeated", "once"}
        Visits at a planned gap, or a single one at a random time.
    gap, gap_a, gap_b : float
        The months between planned visits: in one trial, and in each of two arms.
    jitter, missed : float
        How far visits stray from the plan, and the chance of missing one; see `models.inspected`.
    show_unseen : bool
        Also draw the true times.
    shape : float
        The Weibull shape of the truth behind the shortcuts.
    n : int
        The number of patients behind each curve.
    show_date, show_midpoint, show_turnbull, show_fit : bool
        Which estimates are drawn beside the truth.
    method : {"upper", "midpoint", "interval"}
        What the comparison of the arms takes from each record.
    example : {"six", "later", "exact"}
        The records that Turnbull's iteration is shown on.
    step : int
        How many of its steps are done.
    data : {"cosmesis", "turbine"}, IntervalLifetimes or Lifetimes
        Without late entry. Competing risks give the time to any event, and semi-competing risks
        the time to the terminal one.
    by_group : bool
        One curve for each of two to six groups.
    beside : {"nothing", "midpoint", "weibull", "lognormal", "loglogistic"}
        What is drawn with Turnbull's estimate of the data. Each group is fitted by itself.
    at : float or None
        The time at which those curves are read.
    seed : int

    Examples
    --------
    >>> InspectionExplorer(data="turbine", at=2600).summary
    "Turnbull's estimate of survival beyond 2,600 hours is 0.778."
    """

    views = (VisitsView, ShortcutsView, ArmsView, SharingView, DataView)
    default_view = "data"

    schedule = kit.Choice(
        "repeated", {"repeated": "again and again", "once": "only once"}, label="scanned"
    )
    gap = kit.Slider(6.0, 1, 12, 0.5, label="gap between visits", needs=_REPEATED)
    gap_a = kit.Slider(2.0, 1, 12, 0.5, label="gap in arm A")
    gap_b = kit.Slider(6.0, 1, 12, 0.5, label="gap in arm B")
    jitter = kit.Slider(1.0, 0, 1, 0.05, label="scatter of the visits")
    missed = kit.Slider(0.0, 0, 0.9, 0.05, label="chance of missing one", needs=_REPEATED)
    show_unseen = kit.Switch(False, label="show the true times")
    shape = kit.Slider(SHAPE, 0.5, 4, 0.1, label="true Weibull shape k")
    n = kit.IntSlider(400, 20, 1000, 10, label="number of patients n")
    show_date = kit.Switch(True, label="use the visit's date")
    show_midpoint = kit.Switch(True, label="use the midpoint")
    show_turnbull = kit.Switch(False, label="Turnbull's estimate")
    show_fit = kit.Switch(False, label="Weibull fit to the intervals")
    method = kit.Choice("upper", METHODS, label="analyse by")
    example = kit.Choice("six", EXAMPLES, label="records")
    step = kit.IntSlider(1, 0, LAST_STEP, label="step")
    data = kit.DataChoice(
        "cosmesis", {"cosmesis": "breast cosmesis", "turbine": "turbine wheels"}, KINDS
    )
    by_group = kit.Switch(True, label="split by group")
    beside = kit.Choice("nothing", BESIDE, label="draw beside it")
    at = kit.Slider(None, label="read at time t", span=time_span, resets_with=["data"])

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Missed visits": {"view": "visits", "gap": 3, "missed": 0.5, "show_unseen": True},
        "The midpoint will do": {"view": "shortcuts", "gap": 2},
        "Early relapses, rare visits": {"view": "shortcuts", "shape": 0.5, "gap": 12},
        "A false benefit": {"view": "arms"},
        "An interval empties": {"view": "sharing", "example": "later", "step": LAST_STEP},
        "Inspected once": {"view": "data", "data": "turbine", "beside": "weibull"},
    }
