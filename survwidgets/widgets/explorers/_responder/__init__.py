"""Responders against non-responders, and the bias of immortal time."""

from typing import Any, ClassVar

from ....data import SemiCompetingRisks
from ... import kit
from ._rates import RatesView
from ._split import SplitView
from ._trial import time_span

_SIMULATED = {"data": "simulated"}
_SOURCES = {
    "simulated": "simulated",
    "bmt": "transplants: relapse",
    "carcinoma": "lung cancer: off treatment",
}


class ResponderExplorer(kit.Explorer):
    """The hazard of death before and after a response, or any other event on the way.

    Parameters
    ----------
    view : {"naive split", "rates"}
    data : str or SemiCompetingRisks
        Event 1 plays the part of the response.
    n, hazard_ratio, response_rate
        As for `models.responder_sample`, with a hazard of 0.08 a month, for 24 months.
    rates : {"pooled", "local"}
    at : float, optional
        The time at which the rates are read.
    show_waits : bool
        Whether the naive split shows the immortal time, and the ratio corrected for it.
    seed : int
    """

    views = (SplitView, RatesView)

    data = kit.DataChoice("simulated", _SOURCES, kinds=(SemiCompetingRisks,))
    n = kit.IntSlider(300, 10, 2000, 10, label="number of patients n", needs=_SIMULATED)
    hazard_ratio = kit.Slider(1.0, 0.2, 5, log=True, label="true hazard ratio", needs=_SIMULATED)
    response_rate = kit.Slider(0.1, 0.02, 2, log=True, label="response rate", needs=_SIMULATED)
    rates = kit.Choice(
        "pooled", {"pooled": "pooled", "local": "local"}, label="rates", rescales=True
    )
    at = kit.Slider(None, label="read at time t", span=time_span, resets_with=["data"])
    show_waits = kit.Switch(True, label="show the waits")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "A useless response": {"hazard_ratio": 1},
        "Harm looks like help": {"hazard_ratio": 1.6},
        "A quick response": {"response_rate": 2, "n": 2000},
        "Real relapses": {"data": "bmt"},
    }
