"""Steps or slopes: Kaplan–Meier beside the piecewise exponential estimators."""

from typing import Any, ClassVar

from ... import kit
from .._lifetimes import samples
from . import _sample
from ._curves import CurvesView
from ._drag import DragView, item_span, moved_to_span
from ._time_on_test import TimeOnTestView, interval_span

_SIMULATED = {"data": "simulated"}


class PexeExplorer(kit.Explorer):
    """Kaplan–Meier, the PEXE and Malla–Mukerjee on simulated or real lifetimes.

    Parameters
    ----------
    view : {"curves", "time on test", "drag a censoring"}
    data : str or Lifetimes
        "simulated", the name of a bundled set, or your own. `CompetingRisks` give the time to
        any event, and `SemiCompetingRisks` the time to the terminal one. Groups are pooled.
    law : {"weibull", "exponential", "lognormal"}
        The truth behind simulated data.
    shape, sigma : float
        The shape of that Weibull distribution, and the spread of that lognormal one.
    n : int, optional
        Items to simulate (20 by default), or rows to pick at random from real data (all).
    censoring : float, optional
        The expected share of failures hidden by random drop-out (0.25 if simulated, else 0).
    at : float, optional
        The time at which the summary reads the curves.
    show_malla_mukerjee, show_limits : bool
    interval : int
        The interval, from 1, whose time on test is shaded.
    item, moved_to : int, float
        Which censored item, from 1 in order of time, is moved, and to what time.
    seed : int

    Examples
    --------
    >>> explorer = PexeExplorer(data="kim_proschan", view="time on test", interval=4)
    >>> "its rate is 1 / 2.5 = 0.4" in explorer.summary
    True
    """

    views = (CurvesView, TimeOnTestView, DragView)

    data = samples.choice()
    law = kit.Choice(
        "weibull", _sample.LAWS, label="true distribution", needs=_SIMULATED, rescales=True
    )
    shape = kit.Slider(
        2.0, 0.7, 5, 0.1, label="Weibull shape k", needs=_SIMULATED | {"law": "weibull"}
    )
    sigma = kit.Slider(
        0.5, 0.1, 1, 0.05, label="lognormal spread σ", needs=_SIMULATED | {"law": "lognormal"}
    )
    n = kit.IntSlider(None, label="number of items n", span=_sample.n_span, resets_with=["data"])
    censoring = kit.Slider(
        None, label="added censoring", span=_sample.censoring_span, resets_with=["data"]
    )
    at = kit.Slider(None, label="read at time t", span=_sample.time_span, resets_with=["data"])
    show_malla_mukerjee = kit.Switch(True, label="show Malla–Mukerjee")
    show_limits = kit.Switch(False, label="show confidence intervals")
    interval = kit.IntSlider(
        None, label="chosen interval j", span=interval_span, resets_with=["data"]
    )
    item = kit.IntSlider(1, label="chosen censoring", span=item_span, resets_with=["data"])
    moved_to = kit.Slider(
        None,
        label="censored at time",
        span=moved_to_span,
        resets_with=["data", "law", "shape", "sigma", "n", "censoring", "item", "seed"],
    )

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Five items: big steps": {"n": 5, "censoring": 0},
        "300 items: all agree": {"n": 300},
        "Heavy censoring": {"n": 40, "censoring": 0.7},
        "A constant hazard": {"law": "exponential", "n": 60},
        "Real ties: remissions": {"data": "aml"},
        "Real wear-out: bulbs": {"data": "light_bulbs"},
        "Real late entry: ages": {"data": "channing"},
    }
