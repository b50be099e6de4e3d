"""Prior, data and posterior, and the weight of the prior in each cell."""

import numpy as np

from ... import kit
from ...kit import theme
from .._chosen import Chosen, nearest
from .._lifetimes import samples
from ._model import PRIOR, Update, update_for

BANDS = {
    "pointwise": "a pointwise band",
    "simultaneous": "a simultaneous band",
    "draws": "20 possible curves",
    "none": "nothing",
}
_DRAWS = 3000
_WEIGHT = theme.Look(theme.PRIOR.colour)


class UpdateView(samples.SampleView[Update]):
    name = "update"
    question = "How far do the data move a prior guess?"
    controls = (*PRIOR, "width", "cell", "band")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis(ticks=7)
        top = kit.Plot(time, kit.Axis("survival S(t)"), 240, x_labels=False)
        bottom = kit.Plot(time, kit.Axis("prior's weight w", ticks=3), 140)
        self.cell = top.area(theme.SIMULATED)
        self.band = top.area(theme.POSTERIOR, "band")
        self.draws = top.line(theme.SIMULATED, "posterior draws")
        self.prior = top.line(theme.PRIOR, "prior")
        self.data_alone = top.line(theme.DATA_ALONE, "data alone")
        self.posterior = top.line(theme.POSTERIOR, "posterior mean")
        self.handle = top.points(theme.HANDLE, "drag me", size=130)
        self.handle.on_drag(lambda _, time: self.slide("median", time))
        self.weights = bottom.bars(_WEIGHT, "weight").without_legend()
        # A second coat makes the chosen cell stand out.
        self.chosen_weight = bottom.bars(_WEIGHT)
        self.cursor = top.cursor()
        self.cursor.on_drag(lambda time: self.move(cell=nearest(self._ends, time) + 1))
        self.chosen = Chosen(bottom, size=280, lift=8)
        self.tops = bottom.points(_WEIGHT, size=40)
        self.tops.on_click(lambda position: self.move(cell=position + 1))
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Update:
        return update_for(settings)

    def draw_panels(self, numbers: Update) -> None:
        table, edges, settings, j = (
            numbers.table,
            numbers.table.edges,
            numbers.settings,
            numbers.cell,
        )
        self.time.fit(0, edges[-1], headroom=0)
        self.prior.set(edges, numbers.guess.sf(edges))
        self.data_alone.set(edges, numbers.data_alone.survival(edges))
        self.posterior.set(edges, table.survival(edges))
        self.handle.set(settings.median, 0.5)
        self.weights.fill(edges[:-1], edges[1:], table.prior_weight)
        self.chosen_weight.fill(edges[[j]], edges[[j + 1]], table.prior_weight[[j]])
        self._ends, middles = edges[1:], (edges[:-1] + edges[1:]) / 2
        self.tops.set(middles, table.prior_weight)
        self.chosen.draw(middles[j], table.prior_weight[j], f"cell {j + 1}")
        self.cell.set(edges[j : j + 2], 0, 1)
        self.cursor.at(edges[j + 1])
        if settings.band == "draws":
            self.draws.set(edges, table.draws(edges, 20, settings.seed))
        elif settings.band != "none":
            times = np.union1d(edges, (edges[1:] + edges[:-1]) / 2)
            limits = table.interval if settings.band == "pointwise" else table.band
            self.band.label = f"95% {settings.band} credible band"
            self.band.set(times, *limits(times, draws=_DRAWS))

    def working(self, numbers: Update) -> kit.Working:
        table, j, n = numbers.table, numbers.cell, kit.number
        window, w, q = kit.around(j, len(table.events), 8), table.prior_weight, table.posterior_mean
        rows = [
            [
                n(table.edges[i + 1], 4),
                n(table.prior_mean[i], 2),
                f"{n(table.events[i])}/{n(table.at_risk[i])}",
                f"{w[i]:.2f}",
                kit.chance(q[i]),
            ]
            for i in window
        ]
        size, seen = n(table.prior_size[j]), rows[j - window.start][2]
        lines = ["Nobody is at risk here, so the estimate is the prior's."]
        if table.at_risk[j]:
            lines = [
                f"The prior has A = {size} items here:\nw = {size} / ({size} + "
                f"{n(table.at_risk[j])}) = {w[j]:.3f}",
                f"q̂ = {w[j]:.3f} × {n(table.prior_mean[j])} + {1 - w[j]:.3f} × {seen}\n"
                f"= {q[j]:.3f}",
            ]
        return kit.Working(("up to", "prior", "n/N", "w", "q̂"), rows, j - window.start, lines)

    def describe(self, numbers: Update) -> str:
        table, end = numbers.table, numbers.table.edges[numbers.cell + 1]
        lower, upper = table.interval(end, draws=_DRAWS)
        # They would be taken for the edges of the wider band.
        limits = "pointwise " * (numbers.settings.band == "simultaneous") + "credible interval"
        return (
            f"The chance of surviving beyond {numbers.sample.time(end)}: the prior says "
            f"{numbers.guess.sf(end):.3f}, the data alone "
            f"{kit.chance(numbers.data_alone.survival(end))}, and the posterior "
            f"{kit.chance(table.survival(end))}, with a 95% {limits} {lower:.2f} "
            f"to {upper:.2f}. In this "
            f"cell the prior has {kit.percent(table.prior_weight[numbers.cell])} of the say."
        )

    def is_random(self, numbers: Update) -> bool:
        return bool(numbers.settings.band == "draws")
