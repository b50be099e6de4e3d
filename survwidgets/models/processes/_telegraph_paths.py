"""Exact paths of telegraph noise."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, floats
from ..._core.randomness import Streams

# Even, so that every draw starts in the path's first state.
_FLIPS_PER_DRAW = 16
_MOST_FLIPS = 20_000_000
_STARTS, _GAPS = range(2)


@dataclass(frozen=True, eq=False, repr=False)
class TelegraphPaths(FrozenArrays):
    """Simulated paths, from `TelegraphProcess.paths`. The first axis runs over the paths.

    Attributes
    ----------
    times : ndarray
        0, then each flip, then the horizon, repeated to fill the row.
    velocities : ndarray
        V from each of those times to the next.
    positions : ndarray
        W at each of those times; it is linear between them.
    horizon : float
        The time at which the paths end.
    """

    times: FloatArray
    velocities: FloatArray
    positions: FloatArray
    horizon: float

    def __len__(self) -> int:
        return len(self.times)

    def noise(self, t: ArrayLike) -> FloatArray:
        """The noise V(t) on each path.

        Parameters
        ----------
        t : float or array_like
            Times from 0 to `horizon`.

        Returns
        -------
        ndarray
            One row for each path, and the shape of `t` after that.
        """
        t = self._within(t)
        rows = zip(self.times, self.velocities, strict=True)
        return floats([v[np.searchsorted(times, t, side="right") - 1] for times, v in rows])

    def integral(self, t: ArrayLike) -> FloatArray:
        """The integrated noise W(t) on each path.

        Parameters
        ----------
        t : float or array_like
            Times from 0 to `horizon`.

        Returns
        -------
        ndarray
            One row for each path, and the shape of `t` after that.
        """
        t = self._within(t)
        rows = zip(self.times, self.positions, strict=True)
        return floats([np.interp(t, times, w) for times, w in rows])

    def flips(self, t: float) -> FloatArray:
        """How often each path has flipped by time `t`.

        Parameters
        ----------
        t : float
            A time from 0 to `horizon`.

        Returns
        -------
        ndarray
            One count for each path.
        """
        flip_times = self.times[:, 1:]
        return floats(((flip_times <= self._within(t)) & (flip_times < self.horizon)).sum(axis=1))

    def _within(self, t: ArrayLike) -> FloatArray:
        t = floats(t)
        if not ((t >= 0) & (t <= self.horizon)).all():
            raise ValueError(f"Choose times from 0 to {self.horizon:g}, or simulate further.")
        return t


def simulate_flips(
    speeds: tuple[float, float],
    rates: tuple[float, float],
    start_up: float,
    n: int,
    horizon: float,
    streams: Streams,
) -> TelegraphPaths:
    """Paths that alternate between two `speeds`, leaving each at the matching one of `rates`."""
    expected = 2 * horizon / (1 / rates[0] + 1 / rates[1])
    if n * expected > _MOST_FLIPS:
        raise ValueError(
            f"{n:,} paths of about {expected:,.0f} flips each need too much memory. "
            "Use fewer paths, a lower flip rate or an earlier time."
        )
    starts_down = streams.uniform((_STARTS, 0), n, 1) >= start_up
    leaving = floats(rates)[(starts_down + np.arange(_FLIPS_PER_DRAW)) % 2]
    draws = [np.zeros((n, 1))]
    while draws[-1][:, -1].min() < horizon:
        gaps = streams.exponential((_GAPS, len(draws)), n, _FLIPS_PER_DRAW) / leaving
        draws.append(draws[-1][:, -1:] + np.cumsum(gaps, axis=1))
    times = np.minimum(np.hstack(draws), horizon)
    flips = (times < horizon).sum(axis=1, keepdims=True) - 1
    times = times[:, : flips.max() + 2]
    velocities = floats(speeds)[(starts_down + np.minimum(np.arange(times.shape[1]), flips)) % 2]
    rises = np.pad(np.diff(times, axis=1) * velocities[:, :-1], ((0, 0), (1, 0)))
    return TelegraphPaths(times, velocities, np.cumsum(rises, axis=1), float(horizon))
