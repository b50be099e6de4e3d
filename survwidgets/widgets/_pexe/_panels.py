"""The survival and hazard panels that the views share."""

from abc import abstractmethod
from typing import Generic, Protocol, TypeVar

import numpy as np

from ... import estimation as est
from ...data._arrays import FloatArray
from .. import kit
from ..kit import theme
from ._sample import Sample

_MOST_KNOTS = 30
_PLURAL_UNITS = {"seconds", "minutes", "hours", "days", "weeks", "months", "years", "cycles"}


class _HasSample(Protocol):
    @property
    def sample(self) -> Sample: ...


_Numbers = TypeVar("_Numbers", bound=_HasSample)


class SampleView(kit.View[_Numbers], Generic[_Numbers]):
    """A view of one sample along one time axis."""

    @abstractmethod
    def draw_panels(self, numbers: _Numbers) -> None: ...

    def time_axis(self) -> kit.Axis:
        self.time = kit.Axis("time t", ticks=9)
        return self.time

    def draw(self, numbers: _Numbers) -> None:
        sample = numbers.sample
        self.time.relabel(f"time t ({sample.data.unit})" if sample.data.unit else "time t")
        self.time.fit(sample.start, sample.end)
        self.draw_panels(numbers)

    def caption(self, numbers: _Numbers) -> str:
        return numbers.sample.caption

    def is_random(self, numbers: _Numbers) -> bool:
        return numbers.sample.is_random


def corners(curve: est.KaplanMeier) -> tuple[FloatArray, FloatArray]:
    """The points of a Kaplan–Meier step curve, up to the last observed time."""
    table = curve.risk_table
    times = np.concatenate([[table.start], table.time[table.events > 0], table.time[-1:]])
    return times, np.append(1.0, curve.survival(times[1:]))


def slopes(fit: est.PiecewiseExponential, end: float) -> tuple[FloatArray, FloatArray]:
    """The points of a piecewise exponential curve."""
    times = np.union1d(kit.time_grid(end, start=fit.edges[0]), fit.edges)
    return times, fit.survival(times)


def rate_steps(fit: est.PiecewiseExponential, end: float) -> tuple[FloatArray, FloatArray]:
    """The points of a hazard step curve, with its tail if it has one."""
    far = max(kit.time_grid(end)[-1], fit.edges[-1] * 2)
    times = np.append(np.repeat(fit.edges, 2)[1:], far)
    return times, np.repeat(np.append(fit.rates, fit.hazard(far)), 2)


class SurvivalPanel:
    """Kaplan–Meier and the PEXE, over whatever the view has put in the plot."""

    def __init__(self, plot: kit.Plot) -> None:
        self._slopes = plot.line(theme.PEXE, "PEXE")
        self._knots = plot.points(theme.PEXE, size=22)
        self._steps = plot.steps(theme.KAPLAN_MEIER, "Kaplan–Meier")

    def draw(self, curve: est.KaplanMeier, fit: est.PiecewiseExponential, end: float) -> None:
        self._steps.set(*corners(curve))
        self._slopes.set(*slopes(fit, end))
        knots = fit.edges[1:] if len(fit.rates) <= _MOST_KNOTS else fit.edges[:0]
        self._knots.set(knots, fit.survival(knots))


def hazard_plot(time: kit.Axis) -> kit.Plot:
    # Two close failures give a rate thousands of times the others, hence the log scale.
    return kit.Plot(time, kit.Axis("hazard", log=True, ticks=5), 160)


def fit_hazard_axis(plot: kit.Plot, sample: Sample, *rates: FloatArray) -> None:
    unit = sample.data.unit
    if unit in _PLURAL_UNITS:
        plot.y.relabel(f"hazard per {unit[:-1]}")
    else:
        plot.y.relabel("hazard h(t)")
    plot.y.fit(1 / (sample.end - sample.start), *rates)
