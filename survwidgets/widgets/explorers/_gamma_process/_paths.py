"""Paths rise to the level, and their crossing times pile up under the exact density."""

from dataclasses import dataclass, replace

import numpy as np

from .... import models
from ...._core.arrays import FloatArray, IntArray, floats
from ... import kit
from ...kit import theme
from .._specks import Specks
from .._wear.levels import FailureLevel
from ._model import CONTROLS, Model, end_of_life, model_for
from ._wear import JUMPS_DRAWN, PATHS_DRAWN, Clock

_BARS = 24
# With more to the height of the panel, the joints would hide the bricks.
_MOST_BRICKS = 30
_TIE = replace(theme.TERMINAL_CURVE, width=2)


@dataclass(frozen=True)
class Pile:
    """The failure times as a histogram with a brick for each, on the scale of the density."""

    # Ascending, with the bar that each falls in and the number of bricks under its own.
    failures: models.WearPoints
    bar: IntArray
    under: IntArray
    width: float
    brick: float

    def heights(self, until: float) -> FloatArray:
        counts = np.bincount(self.bar[self.failures.time <= until], minlength=_BARS + 1)
        return floats(self.brick * counts[:_BARS])


def _pile(crossings: models.WearPoints, end: float) -> Pile:
    order, width = np.argsort(crossings.time), end / _BARS
    time = crossings.time[order]
    bar = np.minimum(time / width, _BARS).astype(np.intp)
    under = np.arange(len(time)) - np.searchsorted(bar, bar)
    failures = models.WearPoints(time, crossings.wear[order])
    return Pile(failures, bar, under, width, 1 / (len(time) * width))


@dataclass(frozen=True)
class Run:
    model: Model
    steps: models.WearPoints
    crossings: models.WearPoints
    pile: Pile
    times: FloatArray
    density: FloatArray
    density_if_alike: FloatArray | None
    end: float
    now: float


class PathsView(kit.AnimatedView[Run]):
    name = "paths"
    question = "If wear grows by random jumps, when does an item fail?"
    controls = CONTROLS

    def build(self) -> list[kit.Plot]:
        self.time = kit.Axis("time t", ticks=9)
        self.top = top = kit.Plot(self.time, kit.Axis("wear G(t)"), 190, x_labels=False)
        self.others = top.steps(theme.SIMULATED, "wear of other items").without_legend()
        self.first = top.steps(theme.CHOSEN_PATH, "wear")
        self.other_failures = Specks(top, theme.TERMINAL_EVENT, (0.003, 0.011))
        self.failures = top.points(theme.TERMINAL_EVENT, "failure")
        self.cover = top.cover()
        self.clock, self.level = Clock(top), FailureLevel([top], at_end=True)
        self.drop = top.line(_TIE)
        self.bottom = bottom = kit.Plot(self.time, kit.Axis("density f(t)", ticks=4), 150)
        self.bars = bottom.bars(theme.TERMINAL_EVENT, "failure times")
        self.joints = bottom.line(replace(theme.COVER, width=0.8))
        self.landing = bottom.line(_TIE)
        self.if_alike = bottom.line(theme.COMPARISON, "if all alike")
        self.density = bottom.line(theme.TRUTH, "exact density")
        self.cursors = top.cursor(), bottom.cursor()
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Run:
        model = model_for(settings)
        process = model.law.process
        crossings = process.paths(settings.n, rng=settings.seed).first_passage(settings.c)
        drawn = process.paths(min(settings.n, PATHS_DRAWN), rng=settings.seed)
        steps = drawn.steps(settings.c, JUMPS_DRAWN)
        end = end_of_life(steps) if settings.n == 1 else model.end
        times, pile = kit.time_grid(end), _pile(crossings, end)
        if_alike = model.if_alike.pdf(times) if model.if_alike else None
        return Run(model, steps, crossings, pile, times, model.law.pdf(times), if_alike, end, end)

    def duration(self, numbers: Run) -> float:
        return numbers.end

    def advance(self, numbers: Run, time: float) -> Run:
        return replace(numbers, now=time)

    def draw(self, numbers: Run) -> None:
        model, steps, times, pile = numbers.model, numbers.steps, numbers.times, numbers.pile
        self.time.fit(0, numbers.end, numbers.now)
        self.top.y.fit(0, 1.2 * model.law.level + 1)
        # The density can be infinite at 0, so the earliest failures do not set the scale.
        densities = [d for d in (numbers.density, numbers.density_if_alike) if d is not None]
        tallest = pile.heights(numbers.end).max()
        self.bottom.y.fit(0, tallest, *(d[times >= model.early] for d in densities))

        self.first.set(steps.time[0], steps.wear[0])
        self.others.set(steps.time[1:], steps.wear[1:])
        self.failures.set(steps.time[:, -1], steps.wear[:, -1])
        self.other_failures.draw(*(values[len(steps.time) :] for values in numbers.crossings))
        self.clock.draw(model.law.process)
        self.level.draw(model.law.level)
        self.density.set(times, numbers.density)
        if numbers.density_if_alike is not None:
            self.if_alike.set(times, numbers.density_if_alike)
        edges = pile.width * np.arange(_BARS + 1)
        self.bars.fill(edges[:-1], edges[1:], pile.heights(numbers.now))
        if self.bottom.y.limits[1] <= _MOST_BRICKS * pile.brick:
            joints = pile.brick * np.arange(1, round(tallest / pile.brick))
            self.joints.segments(0, numbers.end, joints, joints)
        self._tie_a_cross_to_its_brick(numbers)
        self.cover.start_at(numbers.now)
        for cursor in self.cursors:
            cursor.at(numbers.now)

    def _tie_a_cross_to_its_brick(self, numbers: Run) -> None:
        """It is that of the latest drawn path to fail or, once the run is over, of the bold one."""
        pile, (times, wear) = numbers.pile, numbers.pile.failures
        drawn = numbers.crossings.time[: len(numbers.steps.time)]
        running = numbers.now < numbers.end
        until = drawn[drawn <= numbers.now].max(initial=-1) if running else drawn[0]
        i = np.searchsorted(times, until, side="right") - 1
        if i < 0 or pile.bar[i] == _BARS:
            return
        t, left, foot = times[i], pile.width * pile.bar[i], pile.brick * pile.under[i]
        right, head = left + pile.width, foot + pile.brick
        self.drop.set([t, t], [wear[i], -self.top.y.limits[1]])
        # Down from beyond the top edge, and once round the brick.
        self.landing.set(
            [t, t, left, left, right, right, t],
            [2 * self.bottom.y.limits[1], head, head, foot, foot, head, head],
        )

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
        part = f" The first {drawn} of the {n:,} items have their paths drawn." if drawn < n else ""
        return f"Simulated wear, on a scale of 1. Each cross adds a brick to the histogram.{part}"

    def is_random(self, numbers: Run) -> bool:
        return True
