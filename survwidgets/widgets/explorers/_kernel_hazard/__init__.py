"""A smooth hazard from data, a published check for telegraph noise in it, and a trial of that."""

from typing import Any, ClassVar

from ... import kit
from .._lifetimes import samples
from . import _model
from ._distribution import DistributionView, time_span
from ._known_noise import KnownNoiseView
from ._noise import NoiseView
from ._smoothing import SmoothingView


class KernelHazardExplorer(kit.Explorer):
    """The kernel estimate of a hazard, its band, and a strip r ± c to fit inside it.

    The widest strip that fits is no bound on the noise in the hazard, as "known noise" shows on
    simulated samples.

    Parameters
    ----------
    view : {"smoothing", "distribution", "noise", "known noise"}
    data : str or Lifetimes
        As for `PexeExplorer`.
    bandwidth : float, optional
        By default, the published one for the melanoma and service times.
    reflect : bool
        Correct the boundaries by reflection.
    baseline : float
        Multiplies the baseline r: the published one, or else failures over time on test.
    noise : float, optional
        The half-width c of the strip.
    true_noise, rate : float
        The size c and the flip rate λ of the noise in "known noise", around a baseline of 0.0125.
    n : int
        The number of items in each of its samples.
    at : float, optional
        Where "distribution" reads the slope and the proportion left.
    seed : int

    Examples
    --------
    >>> "widest strip that fits has c = 0.000435" in KernelHazardExplorer(view="noise").summary
    True
    """

    views = (SmoothingView, DistributionView, NoiseView, KnownNoiseView)

    data = samples.choice("melanoma", "service_times", "aml", "light_bulbs", "vhf", "channing")
    bandwidth = kit.Slider(
        None, label="bandwidth h", span=_model.bandwidth_span, resets_with=["data"]
    )
    reflect = kit.Switch(False, label="reflect at the boundaries")
    baseline = kit.Slider(1.0, 0.5, 2, 0.01, label="baseline r scaled by")
    noise = kit.Slider(None, label="noise size c", span=_model.noise_span, resets_with=["data"])
    true_noise = kit.Slider(0.01, 0, _model.MELANOMA_RATE, 0.0005, label="true noise size c")
    rate = kit.Slider(0.1, 0.01, 1, log=True, label="flip rate λ")
    n = kit.IntSlider(46, 10, 1000, label="number of items n")
    at = kit.Slider(None, label="read at time t", span=time_span, resets_with=["data"])

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Melanoma, as published": {"view": "noise", "noise": 0.0004},
        "Service, as published": {"view": "noise", "data": "service_times", "noise": 0.00025},
        "Too narrow a kernel": {"bandwidth": 2},
        "Censored, reflected": {"view": "smoothing", "data": "vhf", "reflect": True},
        "Loud noise, missed": {"view": "known noise", "rate": 1, "bandwidth": 24, "reflect": True},
        "No noise, rejected": {"view": "known noise", "true_noise": 0},
    }
