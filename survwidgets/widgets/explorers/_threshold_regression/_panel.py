"""A panel of a few items' wear, of which two stand side by side."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from .... import models
from ... import kit
from ...kit import theme
from .._wear.levels import Rungs

# The smaller jumps are below one pixel.
_JUMPS = 50
# A Wiener path that drifts away spreads its points far beyond the picture, so it needs many.
_WIGGLES, _WIGGLES_DRAWN = 1500, 200


@dataclass(frozen=True)
class Items:
    model: models.ThresholdModel
    items: models.ThresholdPaths
    paths: models.WearPoints

    @classmethod
    def of(cls, model: models.ThresholdModel, n: int, seed: int, end: float = np.inf) -> Self:
        """Wiener paths are kept only as far as `end`."""
        items = model.paths(n, seed)
        if "drift" not in model.params:
            return cls(model, items, items.steps(_JUMPS))
        steps = items.steps(_WIGGLES)
        last = np.minimum((steps.time <= end).sum(axis=1), steps.time.shape[1] - 1)
        chosen = np.rint(np.outer(last, np.linspace(0, 1, _WIGGLES_DRAWN))).astype(np.intp)
        paths = models.WearPoints(*(np.take_along_axis(v, chosen, axis=1) for v in steps))
        return cls(model, items, paths)

    def failed_by(self, time: float) -> int:
        return int((self.items.terminal <= time).sum())


class WearPanel:
    """Paths up to the failure, with both events and any levels that are an item's own."""

    def __init__(self, time: kit.Axis, wear: kit.Axis, first: bool) -> None:
        self.plot = plot = kit.Plot(
            time,
            wear,
            345,
            headed=True,
            width=1.2 if first else 1,
            left=74 if first else 14,
            y_labels=first,
        )
        # Gamma wear is drawn as steps, and Wiener wear as lines.
        self._paths = {
            kind: (add(theme.SIMULATED, "wear").without_legend(), add(theme.CHOSEN_PATH, "item 1"))
            for kind, add in (("gamma", plot.steps), ("wiener", plot.line))
        }
        self._own_warning = Rungs(plot, "orange", "an item's level S")
        self._own_failure = Rungs(plot, "purple", "an item's level C")
        self._warnings = plot.points(theme.NON_TERMINAL_EVENT, "warning", 70)
        self._failures = plot.points(theme.TERMINAL_EVENT, "failure", 70)
        self._cover, self._cursor = plot.cover(), plot.cursor()

    def draw(self, heading: str, shown: Items, now: float) -> None:
        model, items, (times, wear) = shown.model, shown.items, shown.paths
        self.plot.head(heading)
        others, first = self._paths["wiener" if "drift" in model.params else "gamma"]
        # A frail population has items that outlast the picture a million times over.
        times = np.minimum(times, 10 * self.plot.x.limits[1])
        others.set(times[1:], wear[1:])
        first.set(times[0], wear[0])
        first_event = np.minimum(np.minimum(items.non_terminal, items.terminal), times[:, -1])
        if model.random == "C":
            self._own_failure.draw(times[:, -1], items.failure_levels)
        elif model.law.name != "basic":
            self._own_warning.draw(first_event, items.thresholds)
        self._warnings.set(items.non_terminal, items.first_wear)
        self._failures.set(items.terminal, items.terminal_wear)
        self._cover.start_at(now)
        self._cursor.at(now)
