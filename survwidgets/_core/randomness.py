"""Random numbers that stay the same when a simulation is extended."""

from typing import TypeAlias

import numpy as np

from .arrays import FloatArray, IntArray

Rng: TypeAlias = int | np.random.Generator | None
_ROWS_WORTH_A_SKIP = 8


class Streams:
    """A family of independent tables of uniform numbers, each found again by its key.

    Row i of a table is the same however many rows are asked for. So item i keeps its random
    numbers when there are more items, or when a parameter change makes its path longer.
    """

    def __init__(self, rng: Rng) -> None:
        self._root = int(np.random.default_rng(rng).integers(2**63))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Streams) and self._root == other._root

    def __hash__(self) -> int:
        return hash(self._root)

    def uniform(self, key: tuple[int, int], rows: int, columns: int) -> FloatArray:
        return np.random.default_rng([*key, self._root]).random((rows, columns))

    def some_rows(self, key: tuple[int, int], rows: IntArray, columns: int) -> FloatArray:
        """These ascending rows of the table of `uniform`."""
        if rows[-1] < _ROWS_WORTH_A_SKIP * len(rows):
            return self.uniform(key, int(rows[-1]) + 1, columns)[rows]
        stream, table = np.random.PCG64([*key, self._root]), np.empty((len(rows), columns))
        generator = np.random.Generator(stream)
        for row, skipped in zip(table, (np.diff(rows, prepend=-1) - 1).tolist(), strict=True):
            stream.advance(skipped * columns)
            generator.random(out=row)
        return table

    def exponential(self, key: tuple[int, int], rows: int, columns: int) -> FloatArray:
        return -np.log1p(-self.uniform(key, rows, columns))
