"""Axes that hold still."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...._core.arrays import FloatArray, floats
from ...._core.round_step import round_step
from .scale import Scale

# An axis shrinks only once the picture fills less than this share of it.
_LEAST_FILLED = 0.2


def time_grid(end: float, start: float = 0.0) -> FloatArray:
    """Times for drawing a curve: dense up to `end`, then sparse as far as a held axis can reach.

    Parameters
    ----------
    end, start : float
        The times that the axis was last fitted to.

    Returns
    -------
    ndarray
        Ascending times.
    """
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
        A logarithmic scale, with ticks at powers of ten. Give marks the values themselves, not
        their logarithms; values of 0 or less are left out. If `low` is not positive, the axis
        opens from 1 to 10.
    ticks : int
        The most ticks to show.
    """

    def __init__(
        self, label: str, low: float = 0.0, high: float = 1.0, *, log: bool = False, ticks: int = 6
    ) -> None:
        self.scale, self._held = Scale(label, log, ticks), False
        self.set_limits(*((1.0, 10.0) if log and low <= 0 else (low, high)))

    @property
    def limits(self) -> tuple[float, float]:
        """The present low and high end."""
        return self.scale.limits

    @property
    def ticks(self) -> FloatArray:
        """Where the ticks are."""
        return floats(list(self.scale.tick_names()))

    def relabel(self, label: str) -> None:
        """Change the label, for instance to give the unit of new data.

        Parameters
        ----------
        label : str
            The new label.
        """
        if label != self.scale.label:
            self.scale.label = label
            self.scale.send()

    def name_ticks(self, positions: Sequence[float], names: Sequence[str]) -> None:
        """Put names on the axis, in place of numbers.

        Parameters
        ----------
        positions : sequence of float
            Where the ticks go.
        names : sequence of str
            One for each position.
        """
        if (named := dict(zip(map(float, positions), names, strict=True))) != self.scale.names:
            self.scale.names = named
            self.scale.send()

    def put_ticks(self, ticks: Mapping[float, str]) -> None:
        """Choose the ticks. Unlike `name_ticks`, this leaves the pointer's readings as they are.

        Parameters
        ----------
        ticks : mapping
            The text of each tick, by its position; empty for the usual ones.
        """
        if (chosen := {float(at): text for at, text in ticks.items()}) != self.scale.own_ticks:
            self.scale.own_ticks = chosen
            self.scale.send()

    def stand_for(self, origin: float, unit: float) -> None:
        """Say what the positions on this x axis mean, for the exported numbers.

        Parameters
        ----------
        origin, unit : float
            Position p is exported as origin + unit·p.
        """
        self.scale.origin, self.scale.unit = origin, unit

    def fit(self, *values: ArrayLike, headroom: float = 0.08) -> None:
        """Make room for some values.

        The limits stay as they are unless a value would leave them, or the values have shrunk
        to a small part of the axis.

        Parameters
        ----------
        *values : array_like
            They should include 0 if the axis is to show it.
        headroom : float
            The least share of the axis that new limits leave free.
        """
        log = self.scale.log
        found = np.concatenate([floats(part).ravel() for part in values])
        found = found[np.isfinite(found) & ((found > 0) | (not log))]
        if not found.size:
            return
        scaled = np.log10 if log else float
        low, high = float(scaled(found.min())), float(scaled(found.max()))
        was_low, was_high = (float(scaled(limit)) for limit in self.limits)
        if self._held and (log or high - low >= _LEAST_FILLED * (was_high - was_low)):
            if was_low <= low and high <= was_high:
                return
            rounded_low, rounded_high = self._rounded(low, high, headroom)
            low, high = min(rounded_low, was_low), max(rounded_high, was_high)
        else:
            low, high = self._rounded(low, high, headroom)
        self._held = True
        self.set_limits(*((10.0**low, 10.0**high) if log else (low, high)))

    def release(self) -> None:
        """Let the next `fit` choose its own limits."""
        self._held = False

    def set_limits(self, low: float, high: float) -> None:
        """Put the ends of the axis exactly where they are given.

        Parameters
        ----------
        low, high : float
            The new limits.
        """
        self.scale.set_limits(low, high)

    def _rounded(self, low: float, high: float, headroom: float) -> tuple[float, float]:
        if self.scale.log:
            return math.floor(low - 0.05), math.ceil(high + 0.05)
        span = (high - low) or abs(high) or 1.0
        step, room = round_step(span / 7), span * headroom
        lowest = low - room if low < 0 else low
        return math.floor(lowest / step) * step, math.ceil((high + room) / step) * step
