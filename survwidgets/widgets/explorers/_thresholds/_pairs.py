"""The same kind of curve for each of the two events."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from ... import kit
from ...kit import theme


class Pair:
    """Curves for Z and for X: smooth ones of a model, or the steps of an estimate."""

    def __init__(self, plot: kit.Plot, label: str, steps: bool = False) -> None:
        looks = theme.NON_TERMINAL_CURVE, theme.TERMINAL_CURVE
        if steps:
            looks = theme.NON_TERMINAL_ESTIMATE, theme.TERMINAL_ESTIMATE
        add = plot.steps if steps else plot.line
        self._lines = [
            add(look, f"{event}, {label}") for event, look in zip("ZX", looks, strict=True)
        ]

    def set(self, times: ArrayLike, curves: Iterable[ArrayLike]) -> None:
        for line, curve in zip(self._lines, curves, strict=True):
            line.set(times, curve)
