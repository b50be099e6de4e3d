"""Exact paths of the gamma process.

The paths live on the shape scale a = v(t), in blocks of length 1. The rise over a block is
Exponential(1). Independently of it, the shares of that rise taken by the block's jumps are the
pieces of a stick broken at uniform points, and the jumps fall at uniform places (Sethuraman's
construction of the Dirichlet process). Only the blocks that a question touches are split into
jumps, and each block always splits the same way.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, IntArray, Values, floats
from ..._core.checks import check_count
from ..._core.randomness import Streams

# After 40 breaks the rest of the stick, which the last jump takes, is about 1e-17 of it.
_JUMPS = 40
_BLOCKS_PER_DRAW, _ROWS_AT_ONCE = 32, 2000
# Rows whose splits are kept together, and how many such pages are kept: 16 MB in all.
_PAGE, _KEPT_PAGES = 256, 96
_MOST_BLOCKS = 50_000_000
_RISES, _SPLITS, _FRAILTIES = range(3)


class ShapeFunction(Protocol):
    """The map from time to shape, a = v(t), and its inverse."""

    def shape(self, t: ArrayLike) -> Values: ...

    def time_at_shape(self, shape: ArrayLike) -> Values: ...


class WearPoints(NamedTuple):
    """Times, and the wear just after each. The first axis runs over the paths.

    Parameters
    ----------
    time, wear : ndarray
        The times and the wear, in arrays of one shape.
    """

    time: FloatArray
    wear: FloatArray


class GammaPaths:
    """Simulated paths, from `GammaProcess.paths`. Every method describes the same paths.

    Examples
    --------
    >>> from survwidgets.models import GammaProcess
    >>> crossing = GammaProcess(5, 1).paths(1000, rng=1).first_passage(7)
    >>> bool((crossing.wear > 7).all())
    True
    """

    def __init__(
        self, clock: ShapeFunction, frailty: float | None, n: int, streams: Streams
    ) -> None:
        self._clock, self._n, self._streams = clock, n, streams
        self._divisor = np.ones(n)
        if frailty is not None:
            uniforms = streams.uniform((_FRAILTIES, 0), n, 1)[:, 0]
            self._divisor = np.maximum(special.gammaincinv(frailty, uniforms) / frailty, 1e-300)

    def __len__(self) -> int:
        return self._n

    @property
    def frailties(self) -> FloatArray:
        """The w by which each path's wear is divided; 1 without frailty."""
        return self._divisor.copy()

    def wear(self, t: ArrayLike) -> FloatArray:
        """The wear G(t) on each path.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        ndarray
            One row for each path, and the shape of `t` after that.
        """
        shape = floats(self._clock.shape(t))
        if not np.isfinite(shape).all():
            raise ValueError("The times must be finite numbers.")
        flat = shape.ravel()
        starts = self._block_starts(blocks=float(flat.max(initial=0)) + 1)
        wear = np.empty((self._n, flat.size))
        for block in np.unique(flat.astype(np.intp)):
            places, heights = self._jumps(starts, np.arange(self._n), np.full(self._n, block))
            heights = np.column_stack([starts[:, block], heights])
            for column in np.flatnonzero(flat.astype(np.intp) == block):
                wear[:, column] = heights[np.arange(self._n), (places <= flat[column]).sum(axis=1)]
        return (wear / self._divisor[:, None]).reshape(self._n, *shape.shape)

    def first_passage(self, level: ArrayLike) -> WearPoints:
        """When each path first exceeds `level`, and where it lands.

        Parameters
        ----------
        level : float or array_like
            A positive level, or one for each path.

        Returns
        -------
        WearPoints
            One time and one wear for each path.
        """
        target, starts, last_block = self._reach(level)
        place, height = np.empty(self._n), np.empty(self._n)
        by_block = np.argsort(last_block, kind="stable")
        for rows in np.split(by_block, range(_ROWS_AT_ONCE, self._n, _ROWS_AT_ONCE)):
            places, heights = self._jumps(starts, rows, last_block[rows])
            crossing = np.arange(len(rows)), np.argmax(heights > target[rows, None], axis=1)
            place[rows], height[rows] = places[crossing], heights[crossing]
        return WearPoints(self._clock.time_at_shape(place), height / self._divisor)

    def steps(self, level: ArrayLike, jumps: int = 100) -> WearPoints:
        """Each path from 0 to its first passage, as the corners of a step curve.

        A path has endlessly many jumps, nearly all tiny. This keeps its largest `jumps`, the
        crossing among them; the wear at each is exact. Short rows repeat their last point.

        Parameters
        ----------
        level : float or array_like
            A positive level, or one for each path.
        jumps : int, default 100
            The most jumps to keep in each path.

        Returns
        -------
        WearPoints
            A row of corners for each path, starting at (0, 0).
        """
        check_count("number of jumps", jumps)
        target, starts, last_block = self._reach(level)
        blocks, rows = np.indices((last_block.max() + 1, self._n)).reshape(2, -1)
        places, heights = (
            np.hstack(np.split(part, len(part) // self._n))
            for part in self._jumps(starts, rows, blocks)
        )
        crossing = np.argmax(heights > target[:, None], axis=1)[:, None]
        size = np.diff(heights, axis=1, prepend=0.0)
        order = np.arange(size.shape[1])
        size = np.select([order == crossing, order > crossing], [np.inf, -1.0], size)
        largest = np.argpartition(-size, min(jumps, len(order)) - 1, axis=1)[:, :jumps]
        kept = np.minimum(np.sort(largest, axis=1), crossing)
        place, height = (
            np.pad(np.take_along_axis(values, kept, axis=1), ((0, 0), (1, 0)))
            for values in (places, heights)
        )
        return WearPoints(self._clock.time_at_shape(place), height / self._divisor[:, None])

    def _reach(self, level: ArrayLike) -> tuple[FloatArray, FloatArray, IntArray]:
        """Each path's level before frailty, the block starts, and the block of each crossing."""
        level = floats(level)
        if level.shape not in ((), (self._n,)) or not (np.isfinite(level) & (level > 0)).all():
            raise ValueError("The failure level c must be a positive number, or one for each path.")
        target = level * self._divisor
        blocks = float(target.max()) + 1
        while ((starts := self._block_starts(blocks))[:, -1] <= target).any():
            blocks = starts.shape[1] + 3 * np.sqrt(blocks)
        return target, starts, (starts[:, 1:] <= target[:, None]).sum(axis=1)

    def _block_starts(self, blocks: float) -> FloatArray:
        """The wear at shapes 0, 1, 2, …, for at least this many blocks."""
        if self._n * blocks > _MOST_BLOCKS:
            raise ValueError(
                f"Following {self._n:,} paths to a wear near {blocks:,.0f} needs too much memory. "
                "Use fewer paths, a lower level or an earlier time."
            )
        draws = range(int(blocks // _BLOCKS_PER_DRAW) + 1)
        rises = [self._streams.exponential((_RISES, i), self._n, _BLOCKS_PER_DRAW) for i in draws]
        return np.cumsum(np.hstack([np.zeros((self._n, 1)), *rises]), axis=1)

    def _jumps(self, starts: FloatArray, rows: IntArray, blocks: IntArray) -> list[FloatArray]:
        """The places of the jumps in one block of each row, in order, and the wear after each.

        `blocks` must ascend, and so must the `rows` within one block.
        """
        pages = blocks * (self._n // _PAGE + 1) + rows // _PAGE
        first = np.flatnonzero(np.diff(pages, prepend=-1))
        if self._n <= _ROWS_AT_ONCE and len(first) <= _KEPT_PAGES:
            split = np.vstack(
                [
                    _page_of_splits(self._streams, blocks[i], rows[i] // _PAGE)[rows[i:j] % _PAGE]
                    for i, j in pairwise([*first, len(rows)])
                ]
            )
        else:
            first = np.flatnonzero(np.diff(blocks, prepend=-1))
            uniforms = [
                self._streams.some_rows((_SPLITS, blocks[i]), rows[i:j], 2 * _JUMPS)
                for i, j in pairwise([*first, len(rows)])
            ]
            split = _splits(np.vstack(uniforms))
        start, end = starts[rows, blocks, None], starts[rows, blocks + 1, None]
        heights = np.minimum(start + (end - start) * split[:, _JUMPS:], end)
        heights[:, -1:] = end
        return [floats(blocks[:, None] + split[:, :_JUMPS]), heights]


def _splits(uniforms: FloatArray) -> FloatArray:
    """In each row, the ordered places of a block's jumps, then the share risen after each."""
    places, left = uniforms[:, :_JUMPS], np.cumprod(uniforms[:, _JUMPS + 1 :], axis=1)
    shares = -np.diff(left, axis=1, prepend=1.0, append=0.0)
    risen = np.take_along_axis(shares, np.argsort(places, axis=1), axis=1).cumsum(axis=1)
    return np.hstack([np.sort(places, axis=1), risen])


# No parameter enters a split, so a moving slider asks for the same ones again and again.
@lru_cache(maxsize=_KEPT_PAGES)
def _page_of_splits(streams: Streams, block: int, page: int) -> FloatArray:
    rows = np.arange(page * _PAGE, (page + 1) * _PAGE)
    return _splits(streams.some_rows((_SPLITS, block), rows, 2 * _JUMPS))
