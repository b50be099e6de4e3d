"""The best and the worst that the noise can do."""

import numpy as np

from ... import kit
from ...kit import theme
from ._model import Envelopes, Model, model_for, time_axis


class EnvelopesView(kit.View[Model]):
    name = "envelopes"
    question = "How far apart can the luckiest and the unluckiest path get?"
    controls = ("baseline", "floor", "unequal", "speed", "speed_down")

    def build(self) -> list[kit.Plot]:
        time = time_axis()
        self.top = kit.Plot(time, kit.Axis("hazard", ticks=4), 105, x_labels=False)
        middle = kit.Plot(time, kit.Axis("failed X", ticks=3), 135, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("width D", ticks=4), 140)
        self.hazards = self.top.line(theme.ENVELOPE, "envelopes")
        self.calm = (
            self.top.line(theme.REFERENCE, "without noise"),
            middle.line(theme.REFERENCE, "without noise"),
        )
        self.between, self.envelopes = middle.area(theme.ENVELOPE), Envelopes(middle)
        self.under = self.bottom.area(theme.ENVELOPE)
        self.width = self.bottom.line(theme.TRUTH, "width D(t) = b(t) − a(t)")
        return [self.top, middle, self.bottom]

    def compute(self, settings: kit.Settings) -> Model:
        return model_for(settings)

    def draw(self, numbers: Model) -> None:
        shaken, times = numbers.shaken, numbers.times
        hazards, width = shaken.hazard_envelopes(times), shaken.width(times)
        self.envelopes.draw(numbers)
        self.top.y.fit(0, numbers.highest_hazard)
        self.bottom.y.fit(0, width)
        self.hazards.set(times, hazards)
        self.calm[0].set(times, shaken.baseline.hazard(times))
        self.calm[1].set(times, shaken.baseline.cdf(times))
        self.between.set(times, *numbers.envelopes)
        self.under.set(times, 0, width)
        self.width.set(times, width)

    def describe(self, numbers: Model) -> str:
        times = np.linspace(0, numbers.end, 5001)
        width = numbers.shaken.width(times)
        rising = np.diff(width) > 0
        peaks = np.flatnonzero(rising[:-1] & ~rising[1:]) + 1
        places = " and at ".join(f"t = {times[i]:.2f} (D = {width[i]:.3f})" for i in peaks)
        shape = f"peaks at {places}" if places else "grows throughout"
        return (
            f"Every path of X stays between the envelopes. Their distance {shape}, and is "
            f"{width[-1]:.3f} at t = {numbers.end:g}. The flip rate plays no part in this."
        )
