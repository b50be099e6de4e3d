"""Exact paths of Wiener wear, from one level to the next.

The length of each climb is drawn first. Given that length, the distance left to the level is that
of a three-dimensional Brownian bridge from its end, whatever the drift (Williams's decomposition).
So a path only stretches when a parameter moves.
"""

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.randomness import Streams
from ..._core.roots import solve_increasing
from ._gamma_paths import WearPoints
from ._wiener import WienerProcess

_LENGTHS, _DIRECTIONS, _NOISE = range(3)
# A climb that never ends is followed for this many times the mean length of those that do.
_PATIENCE = 10


class WienerClimbs:
    """Each of `n` paths from 0 to the `lower` level, and from there to the `upper`."""

    def __init__(
        self, process: WienerProcess, lower: float, upper: float, n: int, streams: Streams
    ) -> None:
        self._process, self._n, self._streams = process, n, streams
        self._levels, self._heights = (lower, upper), (lower, upper - lower)
        uniforms = streams.uniform((_LENGTHS, 0), n, 2).T
        self._lengths = _lengths(floats(self._heights)[:, None], process.drift, uniforms)
        self.times = floats(process.time_at_shape(np.cumsum(self._lengths, axis=0)))

    def points(self, count: int) -> WearPoints:
        """`count` steps of each climb. A path that never reaches `lower` repeats its last point."""
        (clock, wear), (later, higher) = (self._climb(which, count) for which in range(2))
        stuck = np.isinf(self._lengths[0])[:, None]
        later, higher = clock[:, -1:] + later * ~stuck, np.where(stuck, wear[:, -1:], higher)
        times = self._process.time_at_shape(np.hstack([clock, later[:, 1:]]))
        return WearPoints(floats(times), np.hstack([wear, higher[:, 1:]]))

    def _climb(self, which: int, count: int) -> tuple[FloatArray, FloatArray]:
        height, fall = self._heights[which], max(-self._process.drift, 1e-100)
        endless, shares = np.isinf(self._lengths[which]), np.linspace(0, 1, count + 1)
        length = np.where(endless, _PATIENCE * self._levels[1] / fall, self._lengths[which])
        draws = self._streams.uniform((_NOISE, which), self._n, 3 * count)
        noise = special.ndtri(draws.clip(1e-300)).reshape(-1, count, 3)
        walk = np.pad(noise.cumsum(axis=1), ((0, 0), (1, 0), (0, 0)))
        walk *= np.sqrt(length / count)[:, None, None]
        start = np.array([height, 0, 0])
        # With no end, the motion drifts off in a direction that leans towards its start.
        uniforms = self._streams.uniform((_DIRECTIONS, which), self._n, 1)[:, 0]
        cosine = 1 + np.log1p(uniforms * np.expm1(-2 * fall * height)) / (fall * height)
        away = np.column_stack([cosine, np.sqrt(np.maximum(1 - cosine**2, 0)), 0 * cosine])
        pull = np.where(endless[:, None], fall * length[:, None] * away, -start - walk[:, -1])
        distance = np.linalg.norm(start + walk + shares[:, None] * pull[:, None], axis=2)
        return length[:, None] * shares, self._levels[which] - distance


def _lengths(height: FloatArray, drift: float, uniforms: FloatArray) -> FloatArray:
    """Inverse Gaussian quantiles, which unlike the usual draws move smoothly with the drift."""

    def reached(clock: FloatArray) -> FloatArray:
        root = np.sqrt(clock)
        mirrored = 2 * drift * height + special.log_ndtr(-height / root - drift * root)
        return floats(special.ndtr(drift * root - height / root) + np.exp(mirrored))

    ever = np.exp(2 * min(drift, 0) * height)
    return np.where(uniforms < ever, solve_increasing(reached, uniforms, 1e-100, 1e100), np.inf)
