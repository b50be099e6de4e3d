"""A hazard shaken by telegraph noise."""

from typing import Any, ClassVar

from ... import kit
from ._envelopes import EnvelopesView
from ._floor import Floor, NoiseSize
from ._history import LOWER_PANELS, HistoryView
from ._model import BASELINES, USUAL_RATE, downward_span, speed_span, time_span
from ._moments import MomentsView
from ._paths import PathsView
from ._slice import SliceView

_UNEQUAL = {"unequal": True}
_CASE_A = {"baseline": "dipping", "floor": 1.001, "speed": 1, "rate": 15}


class TelegraphExplorer(kit.Explorer):
    """Noise V that flips at random, its integral W, and the random distribution function X.

    Parameters
    ----------
    view : {"paths", "one history", "envelopes", "one moment", "mean and variance"}
    baseline : {"constant", "dipping", "growing", "fading"}
        The hazard without noise. The last three are `models.DippingHazard` and its kin.
    floor : float
        The baseline's lowest value, r₀. The noise may not reach further down, so the slider
        holds the noise's size down, and gives it back on the way up.
    speed, rate : float
        The size c of the noise and its flip rate λ.
    unequal : bool
        Whether the spells of low hazard have a size and a flip rate of their own.
    speed_down, rate_down, start_up : float
        As in `models.TelegraphProcess`. They apply while `unequal`, which setting one turns on.
    n : int
        The number of paths drawn.
    at : float
        The time at which X is examined.
    time : float, optional
        The moment on show in the animation; None for its end.
    lower_panel : {"integral", "failed"}
        Whether "one history" draws W or X under the hazard.
    seed : int

    Examples
    --------
    >>> TelegraphExplorer(speed_down=0.5).unequal
    True
    """

    views = (HistoryView, PathsView, EnvelopesView, SliceView, MomentsView)
    default_view = "paths"

    baseline = kit.Choice("constant", BASELINES, label="baseline hazard r(t)", rescales=True)
    floor = Floor(2.0, 0.2, 4, 0.05, label="its lowest value r₀")
    unequal = kit.Switch(False, label="up and down differ")
    speed = NoiseSize(1.5, 0.05, 4, 0.05, label="noise size c", span=speed_span)
    rate = kit.Slider(USUAL_RATE, 0.1, 50, log=True, label="flip rate λ")
    speed_down = NoiseSize(
        1.0, 0.05, 4, 0.05, label="size when down c₂", span=downward_span, needs=_UNEQUAL
    )
    rate_down = kit.Slider(1.0, 0.1, 50, log=True, label="flip rate when down λ₂", needs=_UNEQUAL)
    start_up = kit.Slider(0.5, 0, 1, 0.05, label="chance of starting up p", needs=_UNEQUAL)
    n = kit.IntSlider(8, 1, 30, label="number of paths n")
    at = kit.Slider(0.5, label="chosen time t", span=time_span)
    time = kit.Playhead()
    lower_panel = kit.Choice("integral", LOWER_PANELS, label="lower panel", rescales=True)

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Slow flips diverge": {"rate": 0.5},
        "Fast flips cancel": {"rate": 50},
        "Short, sharp bad spells": {"speed": 4, "rate": 8, "speed_down": 1, "rate_down": 2},
        "(a) Two peaks of width": _CASE_A,
        "(b) Envelopes close": {"baseline": "growing", "floor": 2, "speed": 1, "rate": 1},
        "(c) Envelopes stay open": {"baseline": "fading", "floor": 1, "speed": 1, "rate": 1},
    }
