"""Wear passes each item's own level S, and the level c that all share."""

from dataclasses import dataclass, replace

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._model import SLIDERS, law_in_words, model_for
from ._pairs import Pair

_ITEMS, _DRAWN = 200, 10
_OUTCOMES = "none", "X", "Z", "Z, X"
# The smaller jumps are below one pixel.
_JUMPS_DRAWN = 50


@dataclass(frozen=True)
class Run:
    model: models.ThresholdModel
    items: models.ThresholdPaths
    steps: models.WearPoints
    # When each item's terminal event is seen; never, after Z, in competing risks.
    deaths: FloatArray
    times: FloatArray
    incidences: list[FloatArray]
    end: float
    now: float

    def tally(self) -> FloatArray:
        outcome = 2 * (self.items.non_terminal <= self.now) + (self.deaths <= self.now)
        return np.bincount(outcome, minlength=len(_OUTCOMES)).astype(float)


class PathsView(kit.AnimatedView[Run]):
    name = "paths"
    question = "Which comes first: the item's own level S, or the failure level c?"
    controls = ("law", "crossing", *SLIDERS, "semi_competing")

    def build(self) -> list[list[kit.Plot]]:
        self.time, self.wear = kit.Axis("time t"), kit.Axis("wear G(t)")
        paths = kit.Plot(self.time, self.wear, 200, width=3, x_labels=False)
        self.side = side = kit.Plot(
            kit.Axis("density of S"), self.wear, 200, width=2, x_labels=False
        )
        self.others = paths.steps(theme.SIMULATED, "wear")
        self.warnings = paths.points(theme.NON_TERMINAL_EVENT, "Z")
        self.deaths = paths.points(theme.TERMINAL_EVENT, "X")
        self.cover = paths.cover()
        self.levels = [plot.level(theme.FAILURE_LEVEL, "level c") for plot in (paths, side)]
        self.below = side.area(theme.THRESHOLD_LAW, opacity=0.3)
        self.density = side.line(theme.THRESHOLD_LAW, "density of S")
        shares = kit.Plot(self.time, kit.Axis("incidence", ticks=3), 150, width=3)
        self.seen = Pair(shares, "simulated", steps=True)
        self.hidden = shares.cover()
        self.exact = Pair(shares, "exact")
        tally = kit.Plot(
            kit.Axis("events so far", -0.5, 3.5),
            kit.Axis("items", 0, _ITEMS, ticks=3),
            150,
            width=2,
        )
        tally.x.name_ticks(range(len(_OUTCOMES)), _OUTCOMES)
        # In one colour: a mark for each bar would cost a third of the frames.
        self.bars = tally.bars(theme.SIMULATED, "tally").without_legend()
        self.cursors = paths.cursor(), shares.cursor()
        return [[paths, side], [shares, tally]]

    def compute(self, settings: kit.Settings) -> Run:
        model = model_for(settings)
        items, steps = (
            model.paths(_ITEMS, settings.seed),
            model.paths(_DRAWN, settings.seed).steps(_JUMPS_DRAWN),
        )
        deaths = items.terminal
        if not settings.semi_competing:
            deaths = np.where(np.isfinite(items.non_terminal), np.inf, deaths)
            shown = steps.time <= items.non_terminal[:_DRAWN, None]
            steps = models.WearPoints(*(np.maximum.accumulate(v * shown, axis=1) for v in steps))
        end = kit.tidy(model.process.first_passage(model.level).ppf(0.998), 3)
        times = kit.time_grid(end)[::3]
        incidences = [model.incidence(event, times) for event in model.events]
        return Run(model, items, steps, deaths, times, incidences, end, end)

    def duration(self, numbers: Run) -> float:
        return numbers.end

    def advance(self, numbers: Run, time: float) -> Run:
        return replace(numbers, now=time)

    def draw(self, numbers: Run) -> None:
        model, steps, early = numbers.model, numbers.steps, numbers.items.non_terminal
        self.time.fit(0, numbers.end, numbers.now)
        self.wear.fit(0, 1.4 * model.level + 1)
        edges = np.linspace(0, self.wear.limits[1], 121)
        density = np.diff(model.law.cdf(edges)) / edges[1]
        self.side.x.fit(0, density[2:])
        middles = (edges[:-1] + edges[1:]) / 2
        self.density.set(density, middles)
        # The density lies on its side, so the shading is between its outline and the level.
        heights = np.append(middles[middles < model.level], model.level)
        outline = np.interp(heights, middles, density)
        self.below.set(np.append(0, outline), np.append(0, heights), model.level)
        self.others.set(*steps)
        at_warning = np.where(steps.time <= early[:_DRAWN, None], steps.wear, 0).max(axis=1)
        self.warnings.set(early[:_DRAWN], at_warning)
        self.deaths.set(numbers.deaths[:_DRAWN], steps.wear[:, -1])
        firsts = early, np.where(np.isfinite(early), np.inf, numbers.deaths)
        corners = np.union1d([0, numbers.end], np.minimum(*firsts))
        self.seen.set(
            corners, (np.searchsorted(np.sort(t), corners, "right") / _ITEMS for t in firsts)
        )
        self.exact.set(numbers.times, numbers.incidences)
        places = np.arange(len(_OUTCOMES))
        self.bars.fill(places - 0.35, places + 0.35, numbers.tally())
        for level, cover, cursor in zip(
            self.levels, (self.cover, self.hidden), self.cursors, strict=True
        ):
            level.at(model.level)
            cover.start_at(numbers.now)
            cursor.at(numbers.now)

    def describe(self, numbers: Run) -> str:
        model, (_, late, early, both) = numbers.model, numbers.tally()
        then = f", and {both:.0f} of those went on to X" if both else ""
        joint = ""
        if model.crossing == "jump":
            joint = f" For {kit.percent(model.joint_crossing_chance)}, one jump passes both levels."
        return (
            f"By t = {kit.number(numbers.now)}, X came first for {late:.0f} of {_ITEMS} items and "
            f"Z for {early + both:.0f}{then}. In the long run Z comes first for "
            f"{kit.percent(model.chance('non-terminal'))}.{joint}"
        )

    def caption(self, numbers: Run) -> str:
        return f"Simulated; {_DRAWN} paths are drawn. S has {law_in_words(numbers.model)}."

    def is_random(self, numbers: Run) -> bool:
        return True
