"""Random numbers that stay put when a simulation is extended."""

from typing import TypeAlias

import numpy as np

from ..data._arrays import FloatArray

Rng: TypeAlias = int | np.random.Generator | None


class Streams:
    """A family of independent tables of uniform numbers, each found again by its key.

    Row i of a table is the same however many rows are asked for. So item i keeps its luck when
    there are more items, or when a parameter change makes its path longer.
    """

    def __init__(self, rng: Rng) -> None:
        self._root = int(np.random.default_rng(rng).integers(2**63))

    def uniform(self, key: tuple[int, int], rows: int, columns: int) -> FloatArray:
        return np.random.default_rng([*key, self._root]).random((rows, columns))

    def exponential(self, key: tuple[int, int], rows: int, columns: int) -> FloatArray:
        return -np.log1p(-self.uniform(key, rows, columns))
