"""The innermost intervals of interval-censored data, and the rows that cover each."""

from dataclasses import dataclass

import numpy as np

from ..._core.arrays import FloatArray, IntArray
from ..._core.ties import merge_near_ties

_GRID = 2.0**-48


@dataclass(frozen=True, eq=False)
class Cover:
    """Rows that each cover the intervals `first` to `stop` − 1, with weights that add up to 1."""

    first: IntArray
    stop: IntArray
    weight: FloatArray
    size: int

    def merged(self) -> "Cover":
        """The same likelihood, with one row for each distinct range."""
        ranges, row = np.unique(self.first * (self.size + 1) + self.stop, return_inverse=True)
        first, stop = np.divmod(ranges, self.size + 1)
        return Cover(first, stop, np.bincount(row, self.weight), self.size)

    def restricted(self, kept: IntArray) -> "Cover":
        """The same rows over only these intervals."""
        before = np.cumsum(np.bincount(kept + 1, minlength=self.size + 1))
        return Cover(before[self.first], before[self.stop], self.weight, len(kept))

    def chances(self, mass: FloatArray) -> FloatArray:
        """The mass that each row covers."""
        # Multiples of the grid add up exactly, so a tiny chance survives the subtraction.
        coarse = np.rint(mass / _GRID) * _GRID
        sums = np.zeros((2, self.size + 1))
        np.cumsum([coarse, mass - coarse], axis=1, out=sums[:, 1:])
        whole, rest = (part[self.stop] - part[self.first] for part in sums)
        return np.asarray(whole + rest)

    def spread(self, values: FloatArray) -> FloatArray:
        """For each interval, the sum of the values of the rows that cover it."""
        opened, closed = (np.bincount(at, values, self.size + 1) for at in (self.first, self.stop))
        return np.cumsum(opened - closed, dtype=float)[:-1]

    def gradient(self, mass: FloatArray) -> FloatArray:
        """The factor by which a self-consistency step multiplies each mass."""
        return self.spread(self.weight / self.chances(mass))


def innermost(
    lower: FloatArray, upper: FloatArray, weight: FloatArray
) -> tuple[FloatArray, FloatArray, Cover]:
    """The intervals from a lower end to an upper end that follows directly, and their cover."""
    closed = np.isfinite(upper)
    times, position = merge_near_ties(np.append(lower, upper[closed]))
    # Place 2i is time i itself, and place 2i + 1 is just after it.
    opens, closes = 2 * position[: len(lower)], np.full(len(lower), 2 * len(times))
    closes[closed] = 2 * position[len(lower) :]
    opens += opens < closes
    starts, ends = np.unique(opens), np.unique(closes)
    next_end = ends[np.searchsorted(ends, starts)]
    inner = np.append(next_end[:-1] < starts[1:], True)
    starts, ends = starts[inner], next_end[inner]
    first, stop = np.searchsorted(starts, opens), np.searchsorted(ends, closes, side="right")
    times = np.append(times, np.inf)
    return times[starts // 2], times[ends // 2], Cover(first, stop, weight, len(starts))
