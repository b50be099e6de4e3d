"""The panel of wear that the animated views share."""

from collections.abc import Callable

import numpy as np

from .... import models
from ... import kit
from ...kit import theme

# The smaller jumps are below one pixel.
JUMPS_DRAWN = 50
PATHS_DRAWN = 20


class Level:
    """The failure level c, named on its line, which can be dragged."""

    def __init__(
        self, plot: kit.Plot, dragged: Callable[[float], None], at_end: bool = False
    ) -> None:
        self._time, self._at_end = plot.x, at_end
        self._line = plot.level(theme.FAILURE_LEVEL, "level c").without_legend()
        self._line.on_drag(dragged)
        self._name = plot.labels(
            theme.FAILURE_LEVEL, "end" if at_end else "start", (-8 if at_end else 8, 10)
        )

    def draw(self, c: float) -> None:
        self._line.at(c)
        self._name.set(self._time.limits[1] if self._at_end else 0, c, ["failure level c"])


class Clock:
    """The curve v(t), named where it leaves the picture."""

    def __init__(self, plot: kit.Plot) -> None:
        self._plot = plot
        self._line = plot.line(theme.REFERENCE, "clock v(t)").without_legend()
        self._name = plot.labels(theme.REFERENCE, "end", shift=(-8, 7))

    def draw(self, process: models.GammaProcess) -> None:
        right, top = self._plot.x.limits[1], self._plot.y.limits[1]
        times = np.linspace(0, right, 121)
        self._line.set(times, process.shape(times))
        # Near the wear axis there is no room to the left of the curve.
        leaves = min(process.time_at_shape(0.9 * top), right)
        name = "clock v(t)" if process.frailty else "mean wear v(t)"
        self._name.set(max(leaves, 0.2 * right), process.shape(leaves), [name])
