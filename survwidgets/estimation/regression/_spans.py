"""The failure times at which each row is at risk, and sums over them in O(n log n) or less."""

from collections.abc import Iterator

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, IntArray
from ..._core.ties import merge_near_ties


class Spans:
    """Numbers the failure times by stratum and then by time: the slots.

    Each row is at risk in a run of slots, ``first <= slot < stop``. The rows are kept in `order`,
    which is that of descending `stop`, so that a running sum over them gives each risk set.
    """

    def __init__(
        self, time: FloatArray, event: BoolArray, entry: FloatArray | None, stratum: IntArray
    ) -> None:
        n = len(time)
        distinct, position = merge_near_ties(time if entry is None else np.append(time, entry))
        # Key 0 is the time before all others, so a failure at time 0 has its risk set too.
        keys = np.append(position + 1, np.zeros(n if entry is None else 0, dtype=np.intp))
        if stratum.any():
            keys = np.unique(keys + np.tile(stratum, 2) * (len(distinct) + 1), return_inverse=True)[
                1
            ]
        slots_so_far: IntArray = np.cumsum(
            np.bincount(keys[:n][event], minlength=keys.max() + 1) > 0
        )
        stop, self.size = slots_so_far[keys[:n]], int(slots_so_far[-1])
        self.order = np.argsort(-stop, kind="stable")
        self.first, self.stop = slots_so_far[keys[n:]][self.order], stop[self.order]
        self.row_time, self.row_stratum = distinct[position[self.order]], stratum[self.order]
        self.event = event[self.order]
        self.failing = np.flatnonzero(self.event)
        self.slot = self.stop[self.failing] - 1
        one_each = np.empty(self.size, dtype=np.intp)
        one_each[self.slot] = self.failing
        self.time, self.stratum = self.row_time[one_each], self.row_stratum[one_each]
        self.not_left = self.beyond(self.stop)
        self.not_entered = self.beyond(self.first)
        late = np.flatnonzero(self.first)
        self.late = late[np.argsort(-self.first[late], kind="stable")]

    def beyond(self, ends: IntArray) -> IntArray:
        """For each slot, the number of rows whose end is after it."""
        return len(ends) - np.cumsum(np.bincount(ends, minlength=self.size))[: self.size]

    def over_rows(self, values: FloatArray, exactly: bool = False) -> FloatArray:
        """For each slot, the sum of the values of the rows at risk, along the last axis.

        The quick way subtracts the rows that have yet to enter. If their values dwarf the rest,
        only the slower way, `exactly`, keeps any digits.
        """
        if exactly:
            return self._over_rows_by_halving(values)
        sums = values.cumsum(axis=-1).take(self.not_left - 1, axis=-1)
        if len(self.late) and (waited_for := np.count_nonzero(self.not_entered)):
            waiting = np.cumsum(values.take(self.late, axis=-1), axis=-1)
            sums[..., :waited_for] -= waiting.take(self.not_entered[:waited_for] - 1, axis=-1)
        return sums

    def over_slots(self, values: FloatArray, exactly: bool = False) -> FloatArray:
        """For each row, the sum of the values of the slots in which it is at risk."""
        if not exactly:
            running = np.zeros(self.size + 1)
            values.cumsum(out=running[1:])
            return (
                running[self.stop] - running[self.first] if len(self.late) else running[self.stop]
            )
        sums = np.zeros(len(self.stop))
        for pieces in self._blocks():
            for rows, blocks in pieces:
                sums[rows] += values[blocks]
            values = np.add.reduceat(values, np.arange(0, len(values), 2))
        return sums

    def _over_rows_by_halving(self, values: FloatArray) -> FloatArray:
        columns = np.atleast_2d(values)
        sums, slots = np.zeros((len(columns), self.size)), np.arange(self.size)
        for level, pieces in enumerate(self._blocks()):
            for rows, blocks in pieces:
                for total, column in zip(sums, columns, strict=True):
                    total += np.bincount(blocks, column[rows], self.size)[slots >> level]
        return sums.reshape(*values.shape[:-1], self.size)

    def _blocks(self) -> Iterator[list[tuple[IntArray, IntArray]]]:
        """Cuts each run into aligned blocks of 1, 2, 4… slots, at most two of each size."""
        rows, first, stop = np.arange(len(self.stop)), self.first, self.stop
        while (left := first < stop).any():
            rows, first, stop = rows[left], first[left], stop[left]
            opens, closes = first % 2 == 1, stop % 2 == 1
            yield [(rows[opens], first[opens]), (rows[closes], stop[closes] - 1)]
            first, stop = (first + 1) // 2, stop // 2
