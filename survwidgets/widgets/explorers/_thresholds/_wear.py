"""What the three views of simulated wear share."""

from dataclasses import dataclass, replace
from typing import Self, TypeVar

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._wear.levels import LARGE
from ._model import EITHER_WAY, law_in_words, model_for, share_in_words

# In pixels: the plots are as tall as the controls beside them.
HEIGHT = 378


@dataclass(frozen=True)
class Run:
    """Some items, up to a moment. Pairs are in the order non-terminal, terminal."""

    model: models.ThresholdModel
    hold_q: bool
    followed: bool
    items: models.ThresholdPaths
    end: float
    now: float

    @classmethod
    def of(cls, settings: kit.Settings, n: int) -> Self:
        model = model_for(settings)
        end = kit.tidy(model.process.first_passage(model.level).ppf(0.998), 3)
        items = model.paths(n, settings.seed)
        return cls(model, settings.hold_q, settings.semi_competing, items, end, end)

    @property
    def words(self) -> tuple[str, str]:
        return ("relapse", "death") if self.followed else ("maintenance", "failure")

    @property
    def warned(self) -> np.ndarray:
        return np.isfinite(self.items.non_terminal)

    @property
    def terminal_seen(self) -> FloatArray:
        """When each terminal event is seen; never, after maintenance."""
        return np.where(self.warned & (not self.followed), np.inf, self.items.terminal)

    def paths_seen(self, jumps: int) -> models.WearPoints:
        steps = self.items.steps(jumps)
        if self.followed:
            return steps
        shown = steps.time <= self.items.non_terminal[:, None]
        return models.WearPoints(*(np.maximum.accumulate(v * shown, axis=1) for v in steps))

    def tally_in_words(self) -> str:
        early, late = self.items.non_terminal <= self.now, self.terminal_seen <= self.now
        then = f", and {(early & late).sum()} of those have since died" if self.followed else ""
        return (
            f"By t = {kit.number(self.now)}, {self.words[1]} came first for "
            f"{(late & ~early).sum()} of {len(early)} items and {self.words[0]} for "
            f"{early.sum()}{then}."
        )

    def share_in_words(self) -> str:
        return share_in_words(self.model, self.hold_q)


_Run = TypeVar("_Run", bound=Run)


class WearView(kit.AnimatedView[_Run]):
    controls = ("law", "crossing", *EITHER_WAY, "semi_competing")

    def duration(self, numbers: _Run) -> float:
        return numbers.end

    def advance(self, numbers: _Run, time: float) -> _Run:
        return replace(numbers, now=time)

    def caption(self, numbers: _Run) -> str:
        return f"Simulated. S has {law_in_words(numbers.model)}."

    def is_random(self, numbers: _Run) -> bool:
        return True


class Events:
    """A triangle for each non-terminal event that is seen, and a cross for each terminal one."""

    def __init__(self, plot: kit.Plot, size: int) -> None:
        self._early = plot.points(theme.NON_TERMINAL_EVENT, "maintenance", size)
        self._late = plot.points(theme.TERMINAL_EVENT, "failure", size)

    def draw(self, run: Run) -> None:
        self._early.label, self._late.label = run.words
        self._early.set(run.items.non_terminal, run.items.first_wear)
        self._late.set(run.terminal_seen, run.items.terminal_wear)


class LevelDensity:
    """The distribution of S along the wear axis, shaded below c. `plot` is its own slim panel."""

    def __init__(self, wear: kit.Axis, height: int, width: float) -> None:
        across = kit.Axis("density of S", ticks=2)
        self.plot = kit.Plot(
            across, wear, height, width=width, left=6, sideways=True, y_labels=False
        )
        self._below = self.plot.area(theme.THRESHOLD_LAW, opacity=0.3)
        self._curve = self.plot.line(theme.THRESHOLD_LAW, "density of S").without_legend()
        self._share = self.plot.labels(theme.TRUTH, "start", (6, -12), LARGE)

    def draw(self, model: models.ThresholdModel) -> None:
        edges = np.linspace(0, self.plot.y.limits[1], 121)
        density, middles = np.diff(model.law.cdf(edges)) / edges[1], (edges[:-1] + edges[1:]) / 2
        self.plot.x.fit(0, 0.01, density[2:])
        self._curve.set(density, middles)
        heights = np.append(middles[middles < model.level], model.level)
        outline = np.interp(heights, middles, density)
        self._below.outline([0, *outline, 0], [0, *heights, model.level])
        self._share.set(0, model.level, [f"q = {model.share_below:.2f}"])
