"""Cells that end where the data do, against Kaplan–Meier."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from .... import models
from ... import kit
from ...kit import SurvivalCurve, theme
from .._lifetimes import samples
from ._model import PRIOR, guess_for

GRIDS = {"failures": "each failure", "all times": "each failure or censoring"}


@dataclass(frozen=True)
class Natural:
    sample: samples.Sample
    guess: models.Weibull
    table: est.LifeTable
    limit: est.LifeTable
    curve: est.KaplanMeier


class NaturalView(samples.SampleView[Natural]):
    name = "natural intervals"
    question = "With no prior, and a cell for each failure, is this Kaplan–Meier?"
    controls = (*PRIOR, "grid")

    def build(self) -> list[kit.Plot]:
        plot = kit.Plot(self.time_axis(ticks=7), kit.Axis("survival S(t)"), 380)
        self.prior = plot.line(theme.PRIOR, "prior")
        self.limit = plot.steps(theme.DATA_ALONE, "limit M → 0")
        self.posterior = plot.steps(theme.POSTERIOR, "posterior mean")
        self.curve = SurvivalCurve(plot, theme.KAPLAN_MEIER, "Kaplan–Meier")
        # The last drop can hide behind that of Kaplan–Meier.
        self.end = plot.points(theme.POSTERIOR, size=40)
        return [plot]

    def compute(self, settings: kit.Settings) -> Natural:
        sample, guess = samples.observed(settings.data), guess_for(settings)
        table, limit = (
            est.life_table(sample.data, settings.grid, guess, size)
            for size in (settings.strength, 0)
        )
        return Natural(sample, guess, table, limit, est.kaplan_meier(sample.data))

    def draw_panels(self, numbers: Natural) -> None:
        edges, times = numbers.table.edges, kit.time_grid(numbers.sample.end)
        self.prior.set(times, numbers.guess.sf(times))
        self.limit.set(edges, numbers.limit.survival(edges))
        self.posterior.set(edges, numbers.table.survival(edges))
        self.end.set(edges[-1], numbers.table.survival(edges[-1]))
        self.curve.draw(numbers.curve)

    def working(self, numbers: Natural) -> kit.Working:
        table, n = numbers.table, kit.number
        rows = [
            [
                n(t, 4),
                n(table.events[i]),
                n(table.at_risk[i]),
                n(numbers.curve.risk_table.number_at_risk(t)),
            ]
            for i in np.flatnonzero(table.events)[:11]
            for t in [table.edges[i + 1]]
        ]
        lines = [
            "The table counts who began the cell. Kaplan–Meier counts who is there at its end."
        ]
        return kit.Working(("time", "fail", "table's N", "KM's n"), rows, None, lines)

    def describe(self, numbers: Natural) -> str:
        table = numbers.table
        last = table.edges[np.flatnonzero(table.events).max(initial=0) + 1]
        limit, steps = numbers.limit.survival(last), numbers.curve.survival(last)
        verdict = (
            "The two agree."
            if np.isclose(limit, steps)
            else ("They differ, since the table goes by who was there when a cell began.")
        )
        return (
            f"At {numbers.sample.time(last)} the posterior mean is "
            f"{kit.chance(table.survival(last))}. "
            f"Its limit with no prior is {kit.chance(limit)}, and Kaplan–Meier is "
            f"{kit.chance(steps)}. {verdict}"
        )
