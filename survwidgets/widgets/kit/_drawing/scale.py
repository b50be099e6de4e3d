"""The range and the ticks of an axis, as the browser, a still and a table all read them."""

import math

import numpy as np

from ...._core.arrays import FloatArray, floats
from ...._core.round_step import round_step
from .._wording import tidy
from .library import bqplot


class Scale:
    """What stands behind an `Axis`. Call `send` after changing `label`, `names` or `own_ticks`."""

    def __init__(self, label: str, log: bool, most_ticks: int) -> None:
        self.label, self.log, self._most_ticks = label, log, most_ticks
        self.widget = (bqplot.LogScale if log else bqplot.LinearScale)(allow_padding=False)
        self.limits = math.nan, math.nan
        # These take the place of numbers, on the ticks and under the pointer.
        self.names: dict[float, str] = {}
        # These take the place of the ticks alone.
        self.own_ticks: dict[float, str] = {}
        # In the exported numbers, position p means origin + unit·p.
        self.origin, self.unit = 0.0, 1.0
        self._drawn: list[tuple[bqplot.Axis, bool]] = []

    def set_limits(self, low: float, high: float) -> None:
        if (low, high) == self.limits:
            return
        self.limits = low, high
        # A little slack keeps a line that runs along a limit from being cut in half.
        slack = 0.0 if self.log else 0.015 * (high - low)
        with self.widget.hold_sync():
            self.widget.min, self.widget.max = low - slack, high + slack
        self.send()

    def draw_at(self, side: str, labelled: bool) -> bqplot.Axis:
        """A line with ticks for one side of a plot, which then follows this scale."""
        offset = "56px" if side == "left" else "32px"
        axis = bqplot.Axis(scale=self.widget, side=side, grid_lines="none", label_offset=offset)
        if not labelled:
            axis.tick_style = {"display": "none"}
        self._drawn.append((axis, labelled))
        self.send()
        return axis

    def tick_names(self) -> dict[float, str]:
        if self.own_ticks or self.names:
            return self.own_ticks or self.names
        ticks = [tidy(tick) + 0.0 for tick in self._round_ticks()]
        plain = [f"{tick:,.12f}".rstrip("0").rstrip(".") for tick in ticks]
        # Beside a vertical axis, a long number would run into the label.
        room = 6 if any(axis.side == "left" for axis, _ in self._drawn) else 9
        if max(map(len, plain)) > room or len(set(plain)) < len(plain):
            plain = [_scientific(tick) if tick else "0" for tick in ticks]
        return {tick: name.replace("-", "−") for tick, name in zip(ticks, plain, strict=True)}

    def send(self) -> None:
        names = self.tick_names()
        for axis, labelled in self._drawn:
            with axis.hold_sync():
                axis.label = self.label if labelled else ""
                axis.tick_values = floats(list(names))
                axis.tick_labels = {_as_javascript(tick): name for tick, name in names.items()}

    def _round_ticks(self) -> FloatArray:
        low, high = self.limits
        if self.log:
            first, last = round(math.log10(low)), round(math.log10(high))
            if not np.allclose([10.0**first, 10.0**last], [low, high], atol=0):
                halves = np.outer(10.0 ** np.arange(first - 1, last + 1), [1, 3]).ravel()
                within = halves[(halves >= low * (1 - 1e-9)) & (halves <= high * (1 + 1e-9))]
                stride = len(within) // (self._most_ticks + 2) + 1
                return floats(within[::stride] if len(within) > 1 else [low, high])
            stride = (last - first) // self._most_ticks + 1
            return floats(10.0 ** np.arange(first, last + 1, stride))
        step = round_step((high - low) / (self._most_ticks - 0.5))
        while True:
            first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
            if last > first:
                return floats(np.arange(first, last + 1) * step)
            step = round_step(step / 2.5)


def _scientific(value: float) -> str:
    return np.format_float_scientific(value, trim="-", exp_digits=1).replace("+", "")


def _as_javascript(value: float) -> str:
    """The key under which the browser looks a tick's name up."""
    if value == 0 or 1e-6 <= abs(value) < 1e21:
        return np.format_float_positional(value, trim="-")
    return np.format_float_scientific(value, trim="-", exp_digits=1)
