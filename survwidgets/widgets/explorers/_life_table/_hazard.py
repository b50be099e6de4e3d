"""The life table's hazard, which rises within each cell."""

import numpy as np

from ... import kit
from ...kit import theme
from .._chosen import Chosen, nearest
from .._lifetimes import samples
from ._model import PRIOR, Update, update_for


class HazardView(samples.SampleView[Update]):
    name = "hazard"
    question = "What hazard goes with a curve that is straight in each cell?"
    controls = (*PRIOR, "width", "cell")

    def build(self) -> list[kit.Plot]:
        self.plot = kit.Plot(self.time_axis(), kit.Axis("hazard"), 380)
        self.cell = self.plot.area(theme.SIMULATED)
        self.band = self.plot.area(theme.POSTERIOR, "95% pointwise credible band (exact)")
        self.prior = self.plot.line(theme.PRIOR, "prior")
        self.hazard = self.plot.line(theme.POSTERIOR, "hazard of the mean curve")
        self.chosen = Chosen(self.plot, lift=10)
        self.mean = self.plot.points(theme.TRUTH, "mean hazard", size=70)
        self.cursor = self.plot.cursor()
        self.cursor.on_drag(lambda time: self.move(cell=nearest(self._middles, time) + 1))
        return [self.plot]

    def compute(self, settings: kit.Settings) -> Update:
        return update_for(settings)

    def draw_panels(self, numbers: Update) -> None:
        table, edges = numbers.table, numbers.table.edges
        times = np.linspace(np.nextafter(edges[:-1], np.inf), edges[1:], 8).T
        self._middles = (edges[:-1] + edges[1:]) / 2
        hazard, middle = table.hazard(times), self._middles[numbers.cell]
        self.time.fit(0, edges[-1], headroom=0)
        self.plot.y.relabel(numbers.sample.hazard_label)
        # A cell in which nearly all fail ends in a spike, which must not flatten the others.
        tips = np.clip(hazard[:, -1], 2 * hazard[:, 0], 5 * hazard[:, 0])
        self.plot.y.fit(0, tips, np.log(2) / numbers.sample.end)
        lower, upper = table.hazard_interval(times.ravel())
        self.band.set(times.ravel(), *np.minimum([lower, upper], 10 * self.plot.y.limits[1]))
        self.prior.set(times.ravel()[1:], numbers.guess.hazard(times.ravel()[1:]))
        self.hazard.set(times.ravel(), hazard.ravel())
        self.mean.set(middle, mean := table.mean_hazard(middle))
        self.cell.set(edges[numbers.cell :][:2], *self.plot.y.limits)
        self.chosen.draw(middle, min(mean, self.plot.y.limits[1]), f"cell {numbers.cell + 1}")
        self.cursor.at(middle)

    def describe(self, numbers: Update) -> str:
        table, middle, n = numbers.table, numbers.table.edges[numbers.cell :][:2].mean(), kit.number
        lower, upper = table.hazard_interval(middle)
        mean = table.mean_hazard(middle)
        # A weak prior and no failure give limits such as 1e−309, which would only puzzle.
        limits = (
            f"Its 95% credible interval is {n(lower * (lower > upper / 1000), 2)} to {n(upper, 2)}."
        )
        if upper < mean:
            limits = "Nearly all the possible curves are flat in this cell."
        return (
            f"At {numbers.sample.time(middle)}, the middle of cell "
            f"{numbers.cell + 1}, the hazard of "
            f"the mean curve is {n(table.hazard(middle))} and the posterior mean of the hazard is "
            f"{n(mean)}. {limits}"
        )
