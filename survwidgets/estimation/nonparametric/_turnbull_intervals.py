"""The innermost intervals of interval-censored data, and the rows that cover each."""

from dataclasses import dataclass

import numpy as np

from ..._core.arrays import FloatArray, IntArray, floats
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
        return Cover(first, stop, floats(np.bincount(row, self.weight)), self.size)

    def restricted(self, kept: IntArray) -> "Cover":
        """The same rows over only these intervals."""
        before = np.bincount(kept + 1, minlength=self.size + 1).cumsum()
        return Cover(before[self.first], before[self.stop], self.weight, len(kept))

    def chances(self, mass: FloatArray) -> FloatArray:
        """The mass that each row covers."""
        # Multiples of the grid add up exactly, so a tiny chance survives the subtraction. What is
        # left over travels beside them as the imaginary part, which saves a second pass.
        coarse, sums = np.rint(mass / _GRID) * _GRID, np.zeros(self.size + 1, dtype=complex)
        sums.real[1:], sums.imag[1:] = coarse, mass - coarse
        sums.cumsum(out=sums)
        covered = sums[self.stop] - sums[self.first]
        return np.asarray(covered.real + covered.imag)

    def spread(self, values: FloatArray) -> FloatArray:
        """For each interval, the sum of the values of the rows that cover it."""
        opened, closed = (np.bincount(at, values, self.size + 1) for at in (self.first, self.stop))
        return (opened - closed).cumsum(dtype=float)[:-1]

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
