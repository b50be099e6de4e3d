"""From failure times to a smooth density, and on to a hazard."""

import numpy as np

from ... import kit
from ...kit import theme
from .._lifetimes import samples
from ._model import CONTROLS, HazardPanel, Smoothed, smoothed_for


class SmoothingView(samples.SampleView[Smoothed]):
    name = "smoothing"
    question = "How much should the failure times be smoothed?"
    controls = CONTROLS

    def build(self) -> list[kit.Plot]:
        time = self.time_axis()
        self.top = kit.Plot(time, kit.Axis("density f(t)", ticks=5), 160, x_labels=False)
        self.reach = self.top.area(theme.HANDLE, "reach of one kernel", opacity=0.2)
        self.density = self.top.line(theme.TERMINAL_CURVE, "kernel density")
        self.failures = self.top.points(theme.TERMINAL_EVENT, "failure", size=40)
        self.panel = HazardPanel(kit.Plot(time, kit.Axis("hazard"), 220))
        return [self.top, self.panel.plot]

    def compute(self, settings: kit.Settings) -> Smoothed:
        return smoothed_for(settings)

    def draw_panels(self, numbers: Smoothed) -> None:
        fit, table = numbers.fit, numbers.fit.risk_table
        failures, density = table.time[table.events > 0], fit.density(numbers.times)
        self.top.y.fit(0, density)
        middle = failures[len(failures) // 2]
        self.reach.set([middle - fit.reach, middle + fit.reach], 0, self.top.y.limits[1])
        self.density.set(numbers.times, density)
        self.failures.set(failures, 0)
        self.panel.draw(numbers)

    def describe(self, numbers: Smoothed) -> str:
        fit, time = numbers.fit, numbers.sample.time
        middle = numbers.times[np.nanargmin(np.abs(fit.survival(numbers.times) - 0.5))]
        return " ".join(
            [
                f"Each failure is spread over a time of {time(fit.reach)} to either side. Near the "
                f"median, the hazard is {kit.number(fit.hazard(middle))}.",
                *fit.notes,
            ]
        )
