"""The panel of wear that the animated views share."""

import numpy as np

from .... import models
from ... import kit
from ...kit import theme

# The smaller jumps are below one pixel.
JUMPS_DRAWN = 50
PATHS_DRAWN = 20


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
