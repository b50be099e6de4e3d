"""The hazard, and the three other functions that tell the same story."""

from typing import Any, ClassVar

from ... import kit
from ._count import CountView
from ._functions import FunctionsView
from ._laws import HIGHEST, HORIZON, LAWS


class HazardExplorer(kit.Explorer):
    """One lifetime law as h, H, S and f, with a hazard that can be dragged into any shape.

    Parameters
    ----------
    view : {"four functions", "head count"}
    law : {"drawn", "exponential", "weibull", "lognormal", "steps", "wear-out", "bathtub"}
    rates, point : sequence of float, int
        The drawn hazard, at evenly spaced times from 0 to 20; and which of them its slider moves.
    rate : float
        The exponential hazard, and that before the change or the onset of wear.
    shape, sigma, scale : float
        The Weibull shape or the lognormal spread; and the Weibull scale or lognormal median.
    change, later_rate : float
        When the steps change, and to what.
    onset, growth : float
        When wear-out begins, and how fast its hazard then climbs.
    early, ageing : float
        The bathtub's extra hazard at the start, and at time 20.
    at : float
        The time of the cursor.
    width : float
        The length Δ of a period in the head count.

    Examples
    --------
    >>> HazardExplorer(law="exponential", rate=0.1, at=10).summary[:34]
    'By t = 10, 63.2% have failed and 3'
    """

    views = (FunctionsView, CountView)

    law = kit.Choice("drawn", LAWS, label="distribution")
    point = kit.Pick(label="chosen square", needs={"law": "drawn"}, resets_with=["rates"])
    rates = kit.Each(
        (0.05, 0.05, 0.1, 0.15, 0.2, 0.25),
        kit.Slider(0, 0, HIGHEST, 0.005, label="hazard at that point"),
        pick="point",
        needs={"law": "drawn"},
    )
    rate = kit.Slider(
        0.1,
        0.01,
        HIGHEST,
        0.005,
        label="rate λ",
        needs={"law": ("exponential", "steps", "wear-out")},
    )
    shape = kit.Slider(2.0, 0.5, 5, 0.1, label="shape k", needs={"law": "weibull"})
    sigma = kit.Slider(0.8, 0.2, 1.5, 0.05, label="spread σ", needs={"law": "lognormal"})
    scale = kit.Slider(10.0, 3, 20, 0.5, label="scale", needs={"law": ("weibull", "lognormal")})
    change = kit.Slider(5.0, 0.5, 19.5, 0.5, label="time of the change", needs={"law": "steps"})
    later_rate = kit.Slider(0.25, 0, HIGHEST, 0.005, label="later rate", needs={"law": "steps"})
    onset = kit.Slider(6.0, 0, 19, 0.5, label="onset y", needs={"law": "wear-out"})
    growth = kit.Slider(0.02, 0, 0.06, 0.001, label="growth β", needs={"law": "wear-out"})
    early = kit.Slider(0.25, 0, 0.35, 0.01, label="early faults", needs={"law": "bathtub"})
    ageing = kit.Slider(0.25, 0, 0.35, 0.01, label="ageing", needs={"law": "bathtub"})
    at = kit.Slider(8.0, 0, HORIZON, 0.1, label="time t")
    width = kit.Slider(2.0, 0.25, 5, 0.25, label="period length Δ")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "No ageing": {"law": "exponential"},
        "Wear-out": {"law": "wear-out", "rate": 0.02},
        "Early faults": {"law": "weibull", "shape": 0.6},
        "A bathtub": {"law": "bathtub"},
        "A risky operation": {"law": "steps", "rate": 0.35, "change": 1, "later_rate": 0.03},
        "Some are cured": {"rates": (0.1, 0.15, 0.05, 0, 0, 0)},
    }
