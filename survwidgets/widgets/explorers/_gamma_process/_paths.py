"""Paths rise to the level, and their crossing times pile up under the exact density."""

from dataclasses import dataclass, replace

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._model import CONTROLS, Model, model_for

_PATHS_DRAWN = 20
_BARS = 24
# The smaller jumps are below one pixel.
_JUMPS_DRAWN = 50


@dataclass(frozen=True)
class Run:
    model: Model
    steps: models.WearPoints
    crossings: models.WearPoints
    times: FloatArray
    density: FloatArray
    density_if_alike: FloatArray | None
    now: float

    def histogram(self, until: float) -> tuple[FloatArray, FloatArray]:
        """The edges and heights of the crossings so far, on the scale of the density."""
        failed = self.crossings.time
        counts, edges = np.histogram(failed[failed <= until], _BARS, (0, self.model.end))
        return edges, counts / (len(failed) * edges[1])


class PathsView(kit.AnimatedView[Run]):
    name = "paths"
    question = "If wear grows by random jumps, when does an item fail?"
    controls = CONTROLS

    def build(self) -> list[kit.Plot]:
        self.time = kit.Axis("time t", ticks=9)
        self.top = top = kit.Plot(self.time, kit.Axis("wear G(t)"), 200, x_labels=False)
        self.others = top.steps(theme.SIMULATED, "wear of other items").without_legend()
        self.first = top.steps(theme.CHOSEN_PATH, "wear")
        self.failures = top.points(theme.TERMINAL_EVENT, "failure")
        self.cover = top.cover()
        self.level = top.level(theme.FAILURE_LEVEL, "level c")
        self.clock = top.line(theme.REFERENCE, "clock v(t)")
        self.bottom = bottom = kit.Plot(self.time, kit.Axis("density f(t)", ticks=4), 140)
        self.bars = bottom.bars(theme.TERMINAL_EVENT, "failure times")
        self.if_alike = bottom.line(theme.COMPARISON, "if all alike")
        self.density = bottom.line(theme.TRUTH, "exact density")
        self.cursors = top.cursor(), bottom.cursor()
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Run:
        model = model_for(settings)
        process, times = model.law.process, kit.time_grid(model.end)
        crossings = process.paths(settings.n, rng=settings.seed).first_passage(settings.c)
        drawn = process.paths(min(settings.n, _PATHS_DRAWN), rng=settings.seed)
        if_alike = model.if_alike.pdf(times) if model.if_alike else None
        steps = drawn.steps(settings.c, _JUMPS_DRAWN)
        return Run(model, steps, crossings, times, model.law.pdf(times), if_alike, model.end)

    def duration(self, numbers: Run) -> float:
        return numbers.model.end

    def advance(self, numbers: Run, time: float) -> Run:
        return replace(numbers, now=time)

    def draw(self, numbers: Run) -> None:
        model, steps, times = numbers.model, numbers.steps, numbers.times
        self.time.fit(0, model.end, numbers.now)
        self.top.y.fit(0, 1.2 * model.law.level + 1)
        # The density can be infinite at 0, so the earliest failures do not set the scale.
        densities = [d for d in (numbers.density, numbers.density_if_alike) if d is not None]
        tallest = numbers.histogram(model.end)[1]
        self.bottom.y.fit(0, tallest, *(d[times >= model.early] for d in densities))

        self.first.set(steps.time[0], steps.wear[0])
        self.others.set(steps.time[1:], steps.wear[1:])
        self.failures.set(steps.time[:, -1], steps.wear[:, -1])
        self.level.at(model.law.level)
        self.clock.set(times, model.law.process.shape(times))
        self.density.set(times, numbers.density)
        if numbers.density_if_alike is not None:
            self.if_alike.set(times, numbers.density_if_alike)
        edges, heights = numbers.histogram(numbers.now)
        self.bars.fill(edges[:-1], edges[1:], heights)
        self.cover.start_at(numbers.now)
        for cursor in self.cursors:
            cursor.at(numbers.now)

    def describe(self, numbers: Run) -> str:
        law, crossings, now = numbers.model.law, numbers.crossings, numbers.now
        failed = crossings.time <= now
        text = (
            f"Half of all such items fail by t = {kit.number(numbers.model.median)}. By "
            f"t = {kit.number(now)}, {failed.sum():,} of {kit.count(len(failed), 'item')} had "
            f"failed ({kit.percent(failed.mean())}), and the exact distribution says "
            f"{kit.percent(law.cdf(now))}."
        )
        if failed.any():
            overshoot = kit.number(float(crossings.wear[failed].mean()) - law.level, 2)
            average = ", on average" if failed.sum() > 1 else ""
            text += f" The fatal jump landed {overshoot} above the level{average}."
        return text

    def caption(self, numbers: Run) -> str:
        drawn, n = len(numbers.steps.time), len(numbers.crossings.time)
        part = f" The top panel draws the first {drawn} of the {n:,} items." if drawn < n else ""
        return f"Simulated wear, in units that make the scale 1.{part}"

    def is_random(self, numbers: Run) -> bool:
        return True
