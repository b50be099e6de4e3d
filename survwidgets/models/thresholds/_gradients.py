"""The integrals of the "restart" crossing, with their slopes, for the price of two evaluations.

An integral is a weighted sum over levels x of P(a, x) or D(a, x). A change of the model moves the
levels and the weights, and both functions have a closed-form slope in x. The notation is that of
`_integrals`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ..._core.arrays import BoolArray, FloatArray, floats
from ..._core.quadrature import interpolated
from ..processes._incomplete_gamma import gamma_table
from ._integrals import ThresholdIntegrals, in_blocks, summed
from ._model import ThresholdModel

_SHAPE_STEP = 1e-7
# The levels at which the non-terminal event comes first, and the terminal one.
_EVENTS = slice(None, -1), slice(-1, None)


class Linearised(NamedTuple):
    """For each row: a log rate, its change towards each nearby model, and its slopes in shapes."""

    value: FloatArray
    changes: FloatArray
    by_first: FloatArray
    by_gap: FloatArray | float = 0.0


class ThresholdSlopes:
    """To first order, how the integrals of `model` change towards those of each `nearby` one."""

    def __init__(
        self, model: ThresholdModel, nearby: Sequence[ThresholdModel], fineness: float
    ) -> None:
        self._integrals = integrals = ThresholdIntegrals(model.law, model.level, False, fineness)
        self._levels, self._log_weights = integrals.levels, integrals.log_weights
        self._room = _room_above(self._levels)
        # Of logarithms, which stay moderate where rounding decides a node next to 0 or c.
        changes = np.zeros((3, len(self._levels), len(nearby)))
        self._level_changes, self._room_changes, self._weight_changes = changes
        for column, other in enumerate(nearby):
            if (other.law, other.level) != (model.law, model.level):
                levels, log_weights = integrals.nodes_for(other.law, other.level)
                self._level_changes[:, column] = np.log(levels) - np.log(self._levels)
                self._room_changes[:, column] = np.log(_room_above(levels) / self._room)
                self._weight_changes[:, column] = log_weights - self._log_weights

    def first_event(self, shapes: FloatArray, outcome: np.ndarray) -> Linearised:
        """`outcome` picks for each row its member of `FirstEvent`: 0, 1 or 2."""
        levels, relative = self._levels, self._level_changes

        def sums(a: FloatArray) -> FloatArray:
            alive, crossing = gamma_table(a, levels)
            by_alive, by_crossing = _by_log_level(a, levels, alive, crossing)
            columns = np.empty((len(a), 1 + relative.shape[1], 3))
            parts = (alive, by_alive, slice(None)), *((crossing, by_crossing, s) for s in _EVENTS)
            for kind, (logs, slopes, nodes) in enumerate(parts):
                columns[:, 0, kind], shares = summed(logs[:, nodes] + self._log_weights[nodes])
                moved = (shares * slopes[:, nodes]) @ relative[nodes]
                columns[:, 1:, kind] = moved + shares @ self._weight_changes[nodes]
            return columns.reshape(len(a), -1)

        span = np.append(shapes, _stepped(shapes.max()))
        smooth = interpolated(sums, span, self._integrals.shape_nodes, checked=3)

        def block(a: FloatArray, kind: np.ndarray) -> FloatArray:
            here, ahead = smooth(np.append(a, _stepped(a))).reshape(2, len(a), -1, 3)
            rows = np.arange(len(a))
            slope = (ahead[rows, 0, kind] - here[rows, 0, kind]) / (_stepped(a) - a)
            return np.column_stack([slope, here[rows, :, kind]])

        found = in_blocks(block, 16 * len(levels), shapes, outcome)
        return Linearised(found[:, 1], found[:, 2:], found[:, 0])

    def both_events(self, first: FloatArray, gap: FloatArray, ended: BoolArray) -> Linearised:
        levels, room = self._levels[:-1], self._room[:-1]
        relative, relative_room = self._level_changes[:-1], self._room_changes[:-1]
        reaching, onwards = (
            self._integrals.tables(np.append(a, _stepped(a.max())), x)
            for a, x in ((first, levels), (gap, room))
        )

        def block(a: FloatArray, delta: FloatArray, failed: BoolArray) -> FloatArray:
            to_s, to_c = (
                tables(np.append(b, _stepped(b))).reshape(2, len(b), 2, -1)
                for tables, b in ((reaching, a), (onwards, delta))
            )
            rows, kind = np.arange(len(a)), failed.astype(np.intp)
            arriving, leaving = to_s[:, :, 1], to_c[:, rows, kind]
            value, shares = summed(arriving[0] + leaving[0] + self._log_weights[:-1])
            by_level = _by_log_level(a, levels, to_s[0, :, 0], to_s[0, :, 1])[1]
            by_alive, by_crossing = _by_log_level(delta, room, to_c[0, :, 0], to_c[0, :, 1])
            by_room = np.where(failed[:, None], by_crossing, by_alive)
            moved = (shares * by_level) @ relative + (shares * by_room) @ relative_room
            slopes = (
                (shares * (logs[1] - logs[0])).sum(axis=1) / (_stepped(b) - b)
                for logs, b in ((arriving, a), (leaving, delta))
            )
            return np.column_stack([value, *slopes, moved + shares @ self._weight_changes[:-1]])

        found = in_blocks(block, 24 * len(levels), first, gap, ended)
        return Linearised(found[:, 0], found[:, 3:], found[:, 1], found[:, 2])


def _room_above(levels: FloatArray) -> FloatArray:
    return floats(np.maximum(levels[-1] - levels, 1e-300))


def _stepped(shapes: FloatArray) -> FloatArray:
    return shapes + _SHAPE_STEP * (shapes + 0.1)


def _by_log_level(
    shapes: FloatArray, x: FloatArray, log_p: FloatArray, log_d: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """∂ln P/∂ln x and ∂ln D/∂ln x, from ∂P/∂x = gₐ(x), in forms that hold at a = 0."""
    a, log_x = shapes[:, None], np.log(x)
    lead = a * log_x - x - special.gammaln(a + 1)
    return a * np.exp(lead - log_p), np.exp(lead - log_d) * (
        a * (special.digamma(a + 1) - log_x) - 1
    )
