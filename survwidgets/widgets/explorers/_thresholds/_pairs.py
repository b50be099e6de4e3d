"""The same kind of curve for each of the two events."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...._core.arrays import floats
from ... import kit
from ...kit import theme

CURVES = theme.NON_TERMINAL_CURVE, theme.TERMINAL_CURVE
ESTIMATES = theme.NON_TERMINAL_ESTIMATE, theme.TERMINAL_ESTIMATE


class Pair:
    """Smooth curves of a model, or the steps of an estimate, labelled "relapse, model" and so on.

    With `named`, each event's word is also written at the right end of its curve.
    """

    def __init__(
        self,
        plot: kit.Plot,
        kind: str,
        *,
        steps: bool = False,
        named: bool = False,
        in_legend: bool = True,
    ) -> None:
        self._plot, self._kind = plot, kind
        add, looks = (plot.steps, ESTIMATES) if steps else (plot.line, CURVES)
        self._lines = [add(look, kind) for look in looks]
        if not in_legend:
            for line in self._lines:
                line.without_legend()
        self._names = [plot.labels(look, "end", (-6, 0), 13) for look in looks if named]

    def set(self, words: Sequence[str], times: ArrayLike, curves: Sequence[ArrayLike]) -> None:
        for line, word, curve in zip(self._lines, words, curves, strict=True):
            line.label = f"{word}, {self._kind}"
            line.set(times, curve)
        if self._names:
            self._write(words, times, curves)

    def _write(self, words: Sequence[str], times: ArrayLike, curves: Sequence[ArrayLike]) -> None:
        right = min(self._plot.x.limits[1], float(floats(times)[-1]))
        ends = floats([np.interp(right, floats(times), floats(curve)) for curve in curves])
        # The higher curve has its name above it and the lower one below, so the two never meet.
        low, high = self._plot.y.limits
        gap = 0.06 * (high - low) * np.where(np.arange(2) == ends.argmax(), 1, -1)
        fits = (low < ends + 1.4 * gap) & (ends + 1.4 * gap < high)
        heights = np.where(fits, ends + gap, ends - gap)
        for name, word, height in zip(self._names, words, heights, strict=True):
            name.set(right, height, [word])
