"""Hundreds of small symbols as one line, which the browser redraws far sooner than as points."""

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import floats
from .. import kit
from ..kit import theme

_GAP = complex(np.nan, np.nan)
_STROKES = {
    "cross": np.array([-1 - 1j, 1 + 1j, _GAP, -1 + 1j, 1 - 1j, _GAP]),
    "triangle": np.array([-1 - 0.8j, 1 - 0.8j, 1j, -1 - 0.8j, _GAP]),
}


class Specks:
    """`reach` is half a symbol's width and height, as shares of the two axes."""

    def __init__(self, plot: kit.Plot, look: theme.Look, reach: tuple[float, float]) -> None:
        self._plot, self._strokes, self._reach = plot, _STROKES[look.symbol], reach
        self._line = plot.line(theme.Look(look.colour, width=1.1, opacity=0.75))

    def draw(self, x: ArrayLike, y: ArrayLike) -> None:
        shown = np.isfinite(x) & np.isfinite(y)
        across, up = np.ptp([self._plot.x.limits, self._plot.y.limits], axis=1) * self._reach
        self._line.set(
            (floats(x)[shown, None] + across * self._strokes.real).ravel(),
            (floats(y)[shown, None] + up * self._strokes.imag).ravel(),
        )
