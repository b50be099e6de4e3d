"""The levels in a panel of wear."""

from collections.abc import Callable, Sequence

import numpy as np

from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme

# In pixels, for a label on a curve.
LARGE = 13
WARNING_LEVEL = theme.Look("orange", "dashed")


def fit_wear_axis(wear: kit.Axis, level: float, *highest: float) -> None:
    # The headroom lets the level be dragged some way before the axis moves.
    wear.fit(0, 1.1 * level + 0.8, *highest, headroom=0.3)


class FailureLevel:
    """The level c across some plots, named in the first. A drag moves the slider "c".

    `dragged` takes the place of that move. In the `name`, {} stands for the value.
    """

    def __init__(
        self,
        plots: Sequence[kit.Plot],
        dragged: Callable[[float], None] | None = None,
        *,
        name: str = "failure level c = {}",
        at_end: bool = False,
    ) -> None:
        self._time, self._words, self._at_end = plots[0].x, name, at_end
        self._lines = [
            plot.level(theme.FAILURE_LEVEL, "level c", "" if dragged else "c").without_legend()
            for plot in plots
        ]
        if dragged:
            for line in self._lines:
                line.on_drag(dragged)
        self._name = plots[0].labels(
            theme.FAILURE_LEVEL, "end" if at_end else "start", (-8 if at_end else 8, 11), LARGE
        )

    def draw(self, level: float) -> None:
        for line in self._lines:
            line.at(level)
        words = self._words.format(kit.number(level))
        self._name.set(self._time.limits[1] if self._at_end else 0, level, [words])


class Rungs:
    """Each item's own level, as a short rung where its path meets it or ends beneath it."""

    def __init__(self, plot: kit.Plot, colour: str, label: str) -> None:
        self._time, self._line = plot.x, plot.line(theme.Look(colour, width=2.4), label)

    def draw(self, times: FloatArray, levels: FloatArray) -> None:
        half, known = 0.035 * self._time.limits[1], np.where(np.isinf(levels), np.nan, levels)
        self._line.segments(times - half, times + half, known, known)
