"""The same risk sets, added up where Kaplan–Meier multiplies."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import theme
from .._lifetimes import samples
from ._sample import CONTROLS, sample_for


@dataclass(frozen=True)
class Sums:
    sample: samples.Sample
    total: est.NelsonAalen
    product: est.KaplanMeier
    at: float


class NelsonAalenView(samples.SampleView[Sums]):
    name = "Nelson–Aalen"
    question = "What if we add the proportions d/n, and do not multiply?"
    controls = (*CONTROLS, "at")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis(ticks=8)
        self.top = kit.Plot(time, kit.Axis("cumulative hazard H(t)"), 195, x_labels=False)
        bottom = kit.Plot(time, kit.Axis("survival S(t)", ticks=3), 160)
        self.truths = [plot.line(theme.TRUTH, "truth") for plot in (self.top, bottom)]
        self.product = bottom.steps(theme.KAPLAN_MEIER, "Kaplan–Meier")
        self.totals = [
            plot.steps(theme.NELSON_AALEN, "Nelson–Aalen") for plot in (self.top, bottom)
        ]
        self.cursors = self.top.cursor(slider="at"), bottom.cursor(slider="at")
        self.handle = bottom.points(theme.HANDLE, "drag me", size=150)
        self.handle.on_drag(lambda _, time: self.slide("at", time))
        return [self.top, bottom]

    def compute(self, settings: kit.Settings) -> Sums:
        data = (sample := sample_for(settings)).data
        return Sums(sample, est.nelson_aalen(data), est.kaplan_meier(data), settings.at)

    def draw_panels(self, numbers: Sums) -> None:
        times, survival = kit.corners(numbers.product)
        total = np.append(0.0, numbers.total.cumulative_hazard(times[1:]))
        self.top.y.fit(0, total, 0.1)
        self.product.set(times, survival)
        implied = np.append(1.0, numbers.total.survival(times[1:]))
        for mark, values in zip(self.totals, (total, implied), strict=True):
            mark.set(times, values)
        if truth := numbers.sample.truth:
            grid = kit.time_grid(numbers.sample.end)
            self.truths[0].set(grid, truth.cumulative_hazard(grid))
            self.truths[1].set(grid, truth.sf(grid))
        for cursor in self.cursors:
            cursor.at(numbers.at)
        self.handle.set(numbers.at, 1)

    def working(self, numbers: Sums) -> kit.Working:
        table, total, n = numbers.total.risk_table, numbers.total.cumulative_hazard, kit.number
        passed = np.flatnonzero((table.events > 0) & (table.time <= numbers.at))
        rows = [
            [n(t, 4), f"+ {n(table.events[i])}/{n(table.at_risk[i])}", f"{total(t):.3f}"]
            for i, t in zip(passed[-11:], table.time[passed[-11:]], strict=True)
        ]
        first = ["…"] * 3 if len(passed) > len(rows) else [n(table.start, 4), "", "0.000"]
        reached, implied = total(numbers.at), numbers.total.survival(numbers.at)
        lines = [f"exp(−{reached:.3f}) = {implied:.3f}"] * bool(np.isfinite(reached))
        return kit.Working(("time", "d/n", "H"), [first, *rows], len(rows), lines)

    def describe(self, numbers: Sums) -> str:
        total, at = numbers.total.cumulative_hazard(numbers.at), numbers.sample.time(numbers.at)
        if np.isnan(total):
            return f"There is no estimate at {at}. {numbers.total.notes[-1]}"
        return (
            f"By {at} the proportions add up to H = {total:.3f}, with standard error "
            f"{numbers.total.standard_error(numbers.at):.3f}. That gives a survival of exp(−H) = "
            f"{numbers.total.survival(numbers.at):.3f}, where Kaplan–Meier has "
            f"{numbers.product.survival(numbers.at):.3f}. "
            "The slope of H is the hazard."
        )
