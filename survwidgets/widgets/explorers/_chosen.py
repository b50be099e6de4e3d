"""How the one item that the controls speak of is marked, and found from a dragged cursor."""

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import floats
from .. import kit
from ..kit import theme


class Chosen:
    """A halo with a name beside it. Add it before the symbols, which it would hide."""

    def __init__(self, plot: kit.Plot, size: int = 400, lift: int = 0) -> None:
        self._axis, self._halo = plot.x, plot.points(theme.HALO, size=size)
        self._to_the_right = plot.labels(theme.TRUTH, "start", shift=(15, lift))
        self._to_the_left = plot.labels(theme.TRUTH, "end", shift=(-15, lift))

    def draw(self, x: float, y: float, name: str) -> None:
        low, high = self._axis.limits
        self._halo.set(x, y)
        if low <= x <= high:
            side = self._to_the_right if x < low + 0.85 * (high - low) else self._to_the_left
            side.set(x, y, [name])


def nearest(times: ArrayLike, time: float) -> int:
    """The position, from 0, of the closest of some times."""
    return int(np.abs(floats(times) - time).argmin())
