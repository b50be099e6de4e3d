"""The estimate that the controls describe, and the published settings."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ...._core.round_step import round_step
from ....data import Lifetimes, datasets
from ... import kit
from .._lifetimes import samples

CONTROLS = ("data", "bandwidth", "reflect")
# The bandwidths and baselines of Di Crescenzo and Martinucci (2006).
MELANOMA_RATE = 0.0125
_PUBLISHED = {
    "melanoma": (6.0, models.Exponential(MELANOMA_RATE)),
    "service_times": (
        75.0,
        models.PiecewiseLinearHazard([0, 650, 1000, 3000], [0, 0.002275, 0.00085, 0.01685]),
    ),
}


@dataclass(frozen=True, eq=False)
class Smoothed:
    sample: samples.Sample
    fit: est.KernelHazard
    times: FloatArray
    hazard: FloatArray
    lower: FloatArray
    upper: FloatArray


@lru_cache(maxsize=2)
def usual(data: Lifetimes) -> tuple[float, models.LifetimeLaw]:
    """A bandwidth and a baseline to begin with."""
    for name, published in _PUBLISHED.items():
        if datasets.load(name) is data:
            return published
    sample = samples.observed(data)
    return round_step((sample.end - sample.start) / 25), est.fit_exponential(data).model


def bandwidth_span(settings: kit.Settings) -> kit.Span:
    # The view without data simulates samples like the melanoma times.
    data = vars(settings).get("data", datasets.load("melanoma"))
    bandwidth, _ = usual(samples.observed(data).data)
    step = round_step(bandwidth / 60)
    low, high = (kit.tidy(round(factor * bandwidth / step) * step) for factor in (1 / 6, 4))
    return kit.Span(low, high, bandwidth, step)


def noise_span(settings: kit.Settings) -> kit.Span:
    _, baseline = usual(samples.observed(settings.data).data)
    step = round_step(1 / baseline.mean() / 300)
    return kit.Span(0, kit.tidy(100 * step), kit.tidy(20 * step), step)


def smoothed_for(settings: kit.Settings) -> Smoothed:
    return _smoothed(samples.observed(settings.data), settings.bandwidth, settings.reflect)


@lru_cache(maxsize=2)
def _smoothed(sample: samples.Sample, bandwidth: float, reflect: bool) -> Smoothed:
    fit = est.kernel_hazard(sample.data, bandwidth, reflect=reflect)
    times = np.linspace(sample.start, sample.end, 601)
    return Smoothed(sample, fit, times, fit.hazard(times), *fit.interval(times))


class HazardPanel:
    """The hazard and its band, on an axis that its wild right end cannot stretch."""

    def __init__(self, plot: kit.Plot) -> None:
        self.plot = plot
        self._band = plot.area(kit.theme.KAPLAN_MEIER, "95% pointwise band")
        self._hazard = plot.line(kit.theme.KAPLAN_MEIER, "kernel hazard")

    def draw(self, numbers: Smoothed) -> None:
        times, (_, baseline) = numbers.times, usual(numbers.sample.data)
        well_stocked = numbers.fit.survival(times) > 0.15
        hazard, upper = numbers.hazard[well_stocked], numbers.upper[well_stocked]
        # Here h is the bandwidth.
        self.plot.y.relabel(numbers.sample.hazard_label.removesuffix(" h(t)"))
        # The spikes in a narrow kernel's band would leave the axis too long for a wide one.
        self.plot.y.fit(0, 3 / baseline.mean(), hazard, np.minimum(upper, 1.4 * hazard))
        limits = np.minimum([numbers.lower, numbers.upper], 10 * self.plot.y.limits[1])
        self._band.set(times, *limits)
        self._hazard.set(times, numbers.hazard)
