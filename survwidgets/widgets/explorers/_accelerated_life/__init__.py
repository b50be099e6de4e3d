"""Accelerated life: stress stretches time, and a test is extrapolated to the stress of use."""

from typing import Any, ClassVar

from ... import kit
from .._lifetimes import paper as papers
from ._batches import BatchesView
from ._extrapolate import COMPARISONS, ExtrapolateView
from ._life_stress import use_span
from ._stretch import HazardRatioView, StretchView
from ._study import relation_offer, stress_offer

_DATA = {"capacitor": "glass capacitors", "simulated": "simulated"}
_NEW_STRESS = ["data", "stress"]


class AcceleratedLifeExplorer(kit.Explorer):
    """Accelerated failure time models: what they assume, and how far they can be extrapolated.

    Parameters
    ----------
    view : {"batches", "extrapolate", "stretch", "hazard ratio"}
    data : str, Lifetimes or IntervalLifetimes
        "capacitor", "simulated", or your own with covariates or a group. `CompetingRisks` give
        the time to any event, and `SemiCompetingRisks` the time to the terminal one.
    n : int
        The simulated items at each stress. Their lives are Weibull, under the inverse power law.
    stress : str, optional
        The covariate to show. Rows without a value are left out, and the small print says so.
    adjust : bool
        Whether to fit the other covariates too, and rescale each time to typical values of them.
    law : {"weibull", "lognormal", "loglogistic"}
    separate : bool
        Whether each batch gets a line with a slope of its own.
    relation : {"linear", "power", "reciprocal", "arrhenius"}, optional
        The logarithm of life is straight in x, ln x, 1/x or 1/(x + 273.15).
    use : float, optional
        The stress at which life is estimated.
    percent : float
        The per cent failed whose time is estimated.
    compare : {"nothing", "relations", "distributions"}
        The rival models to draw and tabulate.
    time_ratio, sigma : float
        For the views without data: the stretch of time, and the scale of ln T.
    seed : int

    Examples
    --------
    >>> explorer = AcceleratedLifeExplorer(view="hazard ratio", time_ratio=2, sigma=0.5)
    >>> "0.25 at all times" in explorer.summary
    True
    """

    views = (StretchView, BatchesView, ExtrapolateView, HazardRatioView)
    default_view = "batches"

    data = papers.choice(_DATA)
    n = kit.IntSlider(10, 4, 300, 2, label="items per batch n", needs={"data": "simulated"})
    stress = kit.Menu(offer=stress_offer, label="stress x", resets_with=["data"], rescales=True)
    adjust = kit.Switch(False, label="adjust for the rest")
    law = kit.Choice("weibull", papers.LAWS, label="distribution")
    separate = kit.Switch(False, label="a slope for each")
    relation = kit.Menu(offer=relation_offer, label="relation", resets_with=_NEW_STRESS)
    use = kit.Slider(None, label="stress in use", span=use_span, resets_with=_NEW_STRESS)
    percent = kit.Slider(10, 0.1, 50, log=True, label="read at % failed")
    compare = kit.Choice("nothing", COMPARISONS, label="compare")
    time_ratio = kit.Slider(2.0, 0.5, 4, 0.1, label="time ratio")
    sigma = kit.Slider(0.5, 0.25, 1.5, 0.05, label="scale σ")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Are they parallel?": {"view": "batches", "separate": True},
        "Relations part company": {"view": "extrapolate", "use": 50, "compare": "relations"},
        "Sure, and wrong": {"view": "extrapolate", "data": "simulated", "n": 300, "use": 50},
        "Not proportional": {"view": "hazard ratio", "law": "lognormal"},
    }
