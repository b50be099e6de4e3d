"""Sums of Epanechnikov kernels of variance 1, in a time that does not grow with their overlap."""

import numpy as np

from ..._core.arrays import FloatArray, IntArray, floats

# The half-width of the kernel in bandwidths, and the integral of its square.
KERNEL_REACH = float(np.sqrt(5))
KERNEL_ROUGHNESS = 0.6 / KERNEL_REACH


def mirror_overlap(distance: FloatArray) -> FloatArray:
    """How alike a kernel is to its reflection in an edge that many bandwidths away: 1 to 0."""
    apart = np.minimum(2 * distance / KERNEL_REACH, 2)
    return floats((2 - apart) ** 3 * (apart**2 + 6 * apart + 4) / 32)


class KernelSums:
    """Masses at places, each spread by the kernel.

    The kernel is a polynomial, so a sum over a window follows from running sums of moments. The
    moments are taken within blocks one window wide, or large times would cancel their digits.
    """

    def __init__(self, places: FloatArray, masses: FloatArray, bandwidth: float) -> None:
        order, self._reach = np.argsort(places, kind="stable"), KERNEL_REACH * bandwidth
        self._x = places[order] / self._reach
        moments = masses[order] * np.mod(self._x, 2) ** np.arange(4)[:, None]
        # Summed from the right, so that a small survival keeps its precision.
        self._later = np.zeros((4, len(places) + 1))
        np.cumsum(moments[:, ::-1], axis=1, out=self._later[:, -2::-1])

    def corners(self) -> FloatArray:
        """The times at which a kernel begins or ends."""
        return np.append(self._x - 1, self._x + 1) * self._reach

    def density(self, t: FloatArray) -> FloatArray:
        (mass, _, squares, _), _ = self._window(t)
        return floats(0.75 * np.maximum(mass - squares, 0) / self._reach)

    def mass_after(self, t: FloatArray) -> FloatArray:
        (mass, firsts, _, cubes), beyond = self._window(t)
        return floats(self._later[0, beyond] + mass / 2 - 0.75 * firsts + cubes / 4)

    def _window(self, t: FloatArray) -> tuple[FloatArray, IntArray]:
        """Σ mass·vᵖ for p = 0 to 3, over v = (t − place)/reach in (−1, 1); and where it ends."""
        y = t / self._reach
        first, beyond = np.searchsorted(self._x, y - 1, "right"), np.searchsorted(self._x, y + 1)
        origin = 2 * np.floor((y - 1) / 2)
        split = np.clip(np.searchsorted(self._x, origin + 2), first, beyond)
        sums = np.zeros((4, *y.shape))
        for low, high, c in (first, split, y - origin), (split, beyond, y - origin - 2):
            s0, s1, s2, s3 = self._later.take(low, axis=1) - self._later.take(high, axis=1)
            linear = c * s0 - s1
            square = c * (linear - s1) + s2
            sums += [s0 + 0 * c, linear, square, c * (square - c * s1 + 2 * s2) - s3]
        return sums, beyond
