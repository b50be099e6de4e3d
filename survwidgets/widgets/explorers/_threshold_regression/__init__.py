"""Threshold regression, and the rivals of plain gamma wear."""

from typing import Any, ClassVar

from ....data import CompetingRisks, Lifetimes, SemiCompetingRisks
from ... import kit
from . import _covariate
from ._groups import PLACES
from ._other_wear import OtherWearView
from ._ratio import HAZARDS, RatioView
from ._rival_fits import RivalFitsView
from ._rivals import RIVALS
from ._study import CURVES, SOURCES
from ._two_groups import TwoGroupsView
from ._where import WhereView, offer_fits


class ThresholdRegressionExplorer(kit.Explorer):
    """Where in the wear a risk factor acts, and what else might explain the same events.

    Parameters
    ----------
    view : {"two groups", "hazard ratio", "where", "other wear", "rival fits"}
    on : {"alpha", "c", "S", "levels"}
        Where the simulated factor acts, as in `models.ThresholdRegression`.
    strength : float
        What it multiplies α by, or divides a level by.
    c : float
        The failure level without the factor, in the first two views.
    items : int
        The number of paths in each panel.
    hazard : {"net", "non-terminal", "terminal"}
        That of failure if warnings are ignored, or the cause-specific hazard of either event.
    data : str, Lifetimes, CompetingRisks or SemiCompetingRisks
        "bmt", "vhf", "lung", "simulated" or your own, with a group or covariates for "where".
        Giving it opens that view. Of two causes, the terminal one is that named "terminal",
        "failure" or "death", and otherwise the last.
    n : int
        The size of the simulated study in "where".
    covariate : str, optional
        The one to fit; by default the first. Rows that lack a value are left out.
    drawn : {"best", "nowhere", "alpha", "c", "S", "levels"}, optional
        The fit whose curves are drawn over the data.
    curve : {"none", "non-terminal", "terminal"}
        The proportion with no event yet, or the incidence of either event as the first.
    rival : {"frailty", "random C", "wiener"}
    frailty, spread, drift : float
        Each rival's own parameter in "other wear": δ, the σ of the random level, and ν.
    free_clock : bool
        Whether the fit of Wiener wear estimates β, or holds it at 1.
    time : float, optional
        The moment on show in an animation; None for its end.
    seed : int

    Examples
    --------
    >>> "q of a warning from 0.50 to 0.19" in ThresholdRegressionExplorer(on="c").summary
    True
    """

    views = (TwoGroupsView, RatioView, WhereView, OtherWearView, RivalFitsView)

    on = kit.Choice("alpha", PLACES, label="the factor acts on")
    strength = kit.Slider(1.3, 1, 2, 0.05, label="strength of the factor")
    c = kit.Slider(7.0, 0.02, 25, log=True, label="failure level c")
    items = kit.IntSlider(4, 1, 10, label="number of items")
    hazard = kit.Choice("net", HAZARDS, label="hazard of")

    data = kit.DataChoice(
        "bmt",
        SOURCES,
        (Lifetimes, CompetingRisks, SemiCompetingRisks),
        needs={"view": ("where", "rival fits")},
    )
    n = kit.IntSlider(137, 50, 1000, label="size of the study n")
    covariate = kit.Menu(offer=_covariate.offer, label="covariate", resets_with=["data"])
    drawn = kit.Menu(offer=offer_fits, label="draw the fit for", resets_with=["data"])
    curve = kit.Choice("none", CURVES, label="curves", rescales=True)

    rival = kit.Choice("frailty", {k: rival.words for k, rival in RIVALS.items()}, label="rival")
    frailty = kit.Slider(2.0, 0.05, 50, log=True, label="alikeness δ", needs={"rival": "frailty"})
    spread = kit.Slider(
        0.25, 0.02, 0.6, 0.01, label="spread σ of the level", needs={"rival": "random C"}
    )
    drift = kit.Slider(1.0, -0.5, 2, 0.1, label="drift ν", needs={"rival": "wiener"})
    free_clock = kit.Switch(False, label="fit the clock's β too", needs={"rival": "wiener"})
    time = kit.Playhead()

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Less room for wear": {"view": "two groups", "on": "c"},
        "The ratio of a lower level": {"view": "hazard ratio", "on": "c"},
        "A model of shocks": {"view": "hazard ratio", "c": 0.02},
        "A known truth": {"view": "where", "data": "simulated"},
        "Wiener wear, drifting down": {"view": "other wear", "rival": "wiener", "drift": -0.2},
        "Wiener on the radios": {"view": "rival fits", "data": "vhf", "rival": "wiener"},
    }
