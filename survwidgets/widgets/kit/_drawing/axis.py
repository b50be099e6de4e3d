"""Axes that hold still."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...._core.arrays import FloatArray, floats
from ...._core.round_step import round_step
from .._wording import tidy
from .library import bqplot

# An axis shrinks only once the picture fills less than this share of it.
_LEAST_FILLED = 0.2


def time_grid(end: float, start: float = 0.0) -> FloatArray:
    """Times for drawing a curve: dense up to `end`, then sparse as far as a held axis can reach."""
    beyond = np.geomspace(1, 1 / _LEAST_FILLED + 1, 50)[1:]
    return start + (end - start) * np.append(np.linspace(0, 1, 241), beyond)


class Axis:
    """A named axis. Plots that are given the same one share its scale.

    Parameters
    ----------
    label : str
        The quantity, in words and as a symbol. Unicode, not LaTeX.
    low, high : float
        The limits, until `fit` changes them.
    log : bool
        A logarithmic scale.
    ticks : int
        The most ticks to show.
    """

    def __init__(
        self, label: str, low: float = 0.0, high: float = 1.0, *, log: bool = False, ticks: int = 6
    ) -> None:
        self._label, self._log, self._most_ticks = label, log, ticks
        self._scale = (bqplot.LogScale if log else bqplot.LinearScale)(allow_padding=False)
        self._drawn: list[tuple[bqplot.Axis, bool]] = []
        self._origin, self._unit = 0.0, 1.0
        self._names: dict[float, str] = {}
        self._held, self._low, self._high = False, math.nan, math.nan
        self.set_limits(*((1.0, 10.0) if log and low <= 0 else (low, high)))

    @property
    def limits(self) -> tuple[float, float]:
        """The present low and high end."""
        return self._low, self._high

    @property
    def ticks(self) -> FloatArray:
        """Where the ticks are."""
        return floats(list(self._tick_names()))

    def relabel(self, label: str) -> None:
        """Change the label, for instance to give the unit of new data."""
        if label != self._label:
            self._label = label
            self._send()

    def name_ticks(self, positions: Sequence[float], names: Sequence[str]) -> None:
        """Put these names at these positions, in place of numbers."""
        if (named := dict(zip(map(float, positions), names, strict=True))) != self._names:
            self._names = named
            self._send()

    def stand_for(self, origin: float, unit: float) -> None:
        """Say that position p on this x axis means origin + unit·p, for the exported numbers."""
        self._origin, self._unit = origin, unit

    def fit(self, *values: ArrayLike, headroom: float = 0.08) -> None:
        """Make room for the values, which should include 0 if the axis is to show it.

        The limits stay as they are unless a value would leave them, or the values have shrunk
        to a small part of the axis. New limits leave at least the share `headroom` free.
        """
        found = np.concatenate([floats(part).ravel() for part in values])
        found = found[np.isfinite(found) & ((found > 0) | (not self._log))]
        if not found.size:
            return
        scaled = np.log10 if self._log else float
        low, high = float(scaled(found.min())), float(scaled(found.max()))
        was_low, was_high = float(scaled(self._low)), float(scaled(self._high))
        if self._held and (self._log or high - low >= _LEAST_FILLED * (was_high - was_low)):
            if was_low <= low and high <= was_high:
                return
            rounded_low, rounded_high = self._rounded(low, high, headroom)
            low, high = min(rounded_low, was_low), max(rounded_high, was_high)
        else:
            low, high = self._rounded(low, high, headroom)
        self._held = True
        self.set_limits(*((10.0**low, 10.0**high) if self._log else (low, high)))

    def release(self) -> None:
        """Let the next `fit` choose its own limits."""
        self._held = False

    def _rounded(self, low: float, high: float, headroom: float) -> tuple[float, float]:
        if self._log:
            return math.floor(low - 0.05), math.ceil(high + 0.05)
        span = (high - low) or abs(high) or 1.0
        step, room = round_step(span / 7), span * headroom
        lowest = low - room if low < 0 else low
        return math.floor(lowest / step) * step, math.ceil((high + room) / step) * step

    def set_limits(self, low: float, high: float) -> None:
        """Put the ends exactly here."""
        if (low, high) == self.limits:
            return
        self._low, self._high = low, high
        # A little slack keeps a line that runs along a limit from being cut in half.
        slack = 0.0 if self._log else 0.015 * (high - low)
        with self._scale.hold_sync():
            self._scale.min, self._scale.max = low - slack, high + slack
        self._send()

    def _ticks(self) -> FloatArray:
        if self._log:
            first, last = round(math.log10(self._low)), round(math.log10(self._high))
            stride = (last - first) // self._most_ticks + 1
            return floats(10.0 ** np.arange(first, last + 1, stride))
        step = round_step((self._high - self._low) / (self._most_ticks - 0.5))
        while True:
            first, last = math.ceil(self._low / step - 1e-9), math.floor(self._high / step + 1e-9)
            if last > first:
                return floats(np.arange(first, last + 1) * step)
            step = round_step(step / 2.5)

    def _draw(self, side: str, labelled: bool) -> bqplot.Axis:
        offset = "56px" if side == "left" else "32px"
        axis = bqplot.Axis(scale=self._scale, side=side, grid_lines="none", label_offset=offset)
        if not labelled:
            axis.tick_style = {"display": "none"}
        self._drawn.append((axis, labelled))
        self._send()
        return axis

    def _tick_names(self) -> dict[float, str]:
        if self._names:
            return self._names
        ticks = [tidy(tick) + 0.0 for tick in self._ticks()]
        plain = [f"{tick:,.12f}".rstrip("0").rstrip(".") for tick in ticks]
        # Beside a vertical axis, a long number would run into the label.
        room = 6 if any(axis.side == "left" for axis, _ in self._drawn) else 9
        if max(map(len, plain)) > room or len(set(plain)) < len(plain):
            plain = [_scientific(tick) if tick else "0" for tick in ticks]
        return {tick: name.replace("-", "−") for tick, name in zip(ticks, plain, strict=True)}

    def _send(self) -> None:
        names = self._tick_names()
        for axis, labelled in self._drawn:
            with axis.hold_sync():
                axis.label = self._label if labelled else ""
                axis.tick_values = floats(list(names))
                axis.tick_labels = {_as_javascript(tick): name for tick, name in names.items()}


def _scientific(value: float) -> str:
    return np.format_float_scientific(value, trim="-", exp_digits=1).replace("+", "")


def _as_javascript(value: float) -> str:
    """The key under which the browser looks a tick's name up."""
    if value == 0 or 1e-6 <= abs(value) < 1e21:
        return np.format_float_positional(value, trim="-")
    return np.format_float_scientific(value, trim="-", exp_digits=1)
