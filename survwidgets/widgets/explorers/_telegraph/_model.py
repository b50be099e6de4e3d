"""The model that all the views show, and the panel of X that most of them share."""

from dataclasses import dataclass

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme

CONTROLS = (
    "baseline",
    "floor",
    "unequal",
    "speed",
    "rate",
    "speed_down",
    "rate_down",
    "start_up",
)
BASELINES = {
    "constant": "constant",
    "dipping": "(a) hump, dip, then steep",
    "growing": "(b) ever growing",
    "fading": "(c) a hump that fades",
}
_LAWS_AND_ENDS = {
    "constant": (models.Exponential, 2.0),
    "dipping": (models.DippingHazard, 2.0),
    "growing": (models.GrowingHazard, 2.0),
    "fading": (models.FadingHazard, 5.0),
}
USUAL_RATE = 3.0
_LEAST_SPEED, _MOST_SPEED = 0.05, 4.0


@dataclass(frozen=True)
class Model:
    shaken: models.RandomDistribution
    times: FloatArray
    envelopes: models.LowerUpper

    @property
    def end(self) -> float:
        return float(self.times[-1])

    @property
    def highest_hazard(self) -> float:
        """Once most have failed on every path, a soaring hazard should not flatten the rest."""
        early = self.times[self.envelopes.lower < 0.8]
        return float(np.max(self.shaken.hazard_envelopes(early).upper))


def model_for(settings: kit.Settings) -> Model:
    given = vars(settings)
    law, end = _LAWS_AND_ENDS[settings.baseline]
    if settings.floor <= 0:
        raise ValueError(f"The lowest hazard r₀ (floor) must be positive, not {settings.floor:g}.")
    if given.get("at", 1) <= 0:
        raise ValueError(f"Choose a time `at` after 0, not {settings.at:g}.")
    unequal = ("speed_down", "rate_down", "start_up") if settings.unequal else ()
    # The envelopes do not depend on the flip rates, so their view has none.
    noise = models.TelegraphProcess(
        settings.speed, given.get("rate", 1.0), **{k: given[k] for k in unequal if k in given}
    )
    shaken = models.RandomDistribution(law(settings.floor), noise)
    times = np.linspace(0, max(end, given.get("at", 0)), 251)
    return Model(shaken, times, shaken.envelopes(times))


def within_run(model: Model, time: float) -> float:
    if time > model.end:
        raise ValueError(f"This run ends at {model.end:g}, so choose an earlier time.")
    return time


def downward_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(_LEAST_SPEED, settings.floor)


def speed_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(_LEAST_SPEED, _MOST_SPEED) if settings.unequal else downward_span(settings)


def time_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(0.02, _LAWS_AND_ENDS[settings.baseline][1], step=0.02)


def time_axis(ticks: int = 6) -> kit.Axis:
    return kit.Axis("time t", 0, 2, ticks=ticks)


class Envelopes:
    """The two envelopes of X in a plot, which also sets the plot's time axis."""

    def __init__(self, plot: kit.Plot) -> None:
        self._plot = plot
        self._lines = plot.line(theme.ENVELOPE, "envelopes")

    def draw(self, model: Model) -> None:
        self._plot.x.set_limits(0, model.end)
        self._lines.set(model.times, model.envelopes)
