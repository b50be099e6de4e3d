"""A smooth hazard from data, and the most telegraph noise that it leaves room for."""

from typing import Any, ClassVar

from .. import kit
from .._lifetimes import samples
from . import _model
from ._noise import NoiseView
from ._smoothing import SmoothingView


class KernelHazardExplorer(kit.Explorer):
    """The kernel estimate of a hazard, its band, and a strip r ± c to fit inside it.

    Parameters
    ----------
    view : {"smoothing", "noise"}
    data : str or Lifetimes
        As for `PexeExplorer`.
    bandwidth : float, optional
        By default, the published one for the melanoma and service times.
    reflect : bool
        Correct the boundaries by reflection.
    baseline : float
        Multiplies the baseline r: the published one, or else failures over time on test.
    noise : float, optional
        The noise size c.

    Examples
    --------
    >>> "largest noise that fits is c = 0.000435" in KernelHazardExplorer(view="noise").summary
    True
    """

    views = (SmoothingView, NoiseView)

    data = samples.choice("melanoma", "service_times", "aml", "light_bulbs", "vhf", "channing")
    bandwidth = kit.Slider(
        None, label="bandwidth h", span=_model.bandwidth_span, resets_with=["data"]
    )
    reflect = kit.Switch(False, label="reflect at the boundaries")
    baseline = kit.Slider(1.0, 0.5, 2, 0.01, label="baseline r scaled by")
    noise = kit.Slider(None, label="noise size c", span=_model.noise_span, resets_with=["data"])

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Melanoma, as published": {"view": "noise", "noise": 0.0004},
        "Service, as published": {"view": "noise", "data": "service_times", "noise": 0.00025},
        "Too narrow a kernel": {"bandwidth": 2},
        "Censored, reflected": {"data": "vhf", "reflect": True},
    }
