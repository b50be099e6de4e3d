"""The integrals of the threshold models, on the shape scale a = v(t), as logarithms.

P and D are as in `_incomplete_gamma`, gₐ is the Gamma(a, 1) density, F is the law of S, c is the
failure level and q = F(c). Rates are per unit of shape; multiply by v′(t) for time.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from ..._core.arrays import BoolArray, FloatArray, floats
from ..._core.quadrature import interpolated
from ..processes._incomplete_gamma import gamma_table
from ._laws import ThresholdLaw
from ._levels import level_rule

_TINY = 1e-300
# Rows are taken in blocks of about this many numbers, so memory stays linear and small.
_BLOCK = 400_000


class FirstEvent(NamedTuple):
    """ln P(no event yet), and the log rates at which each event comes first."""

    none: FloatArray
    non_terminal: FloatArray
    terminal: FloatArray


class ThresholdIntegrals:
    """One model's quadrature. Doubling `fineness` doubles the nodes of every integral."""

    def __init__(self, law: ThresholdLaw, level: float, jump: bool, fineness: float = 1) -> None:
        self._law, self._level, self._jump = law, level, jump
        self.share = float(law.cdf(floats(level)))
        self._rule = level_rule(level, fineness)
        self.shape_nodes = int(20 + 2 * np.sqrt(level))
        self._places = np.minimum(special.expit(self._rule.logits), 1 - 1e-15)
        self.levels, self.log_weights = self.nodes_for(law, level)
        self._thresholds, self._log_weights = self.levels[:-1], self.log_weights[:-1]

    def nodes_for(self, law: ThresholdLaw, level: float) -> tuple[FloatArray, FloatArray]:
        """A model's levels under this rule, with c last, and the logs of their weights."""
        share = float(law.cdf(floats(level)))
        levels, weights = np.empty((2, len(self._places) + 1))
        levels[:-1] = law.ppf(share * self._places).clip(_TINY, level * (1 - 1e-15))
        weights[:-1], levels[-1], weights[-1] = share * self._rule.weights, level, 1 - share
        return levels, _log(weights)

    def first_event(self, shapes: FloatArray) -> FirstEvent:
        def sums(a: FloatArray) -> FloatArray:
            alive, crossing = (table + self.log_weights for table in gamma_table(a, self.levels))
            return np.column_stack([log_sum(alive), log_sum(crossing[:, :-1]), crossing[:, -1]])

        smooth = interpolated(sums, shapes, self.shape_nodes)

        def block(a: FloatArray) -> FloatArray:
            rates = smooth(a)
            if self._jump:
                joint = self.log_joint_rate(a)
                rates[:, 1] += _log(-np.expm1(np.minimum(joint - rates[:, 1], 0)))
                rates[:, 2] = np.logaddexp(rates[:, 2], joint)
            return rates

        return FirstEvent(*in_blocks(block, 8 * len(self.levels), shapes).T)

    def both_events(self, first: FloatArray, gap: FloatArray, ended: BoolArray) -> FloatArray:
        """ln of the rate of Z at shape `first`, with X a shape `gap` later or else none by then."""
        if self._jump:
            _, weights, room = self._landings
            arriving, cost = self._log_landing_rate, len(room) ** 2
            log_weights = _log(weights)
        else:
            room, log_weights = self._level - self._thresholds, self._log_weights
            reaching, cost = self.tables(first, self._thresholds), 8 * len(room)

            def arriving(shapes: FloatArray) -> FloatArray:
                return np.hsplit(reaching(shapes), 2)[1]

        onwards = self.tables(gap, np.maximum(room, _TINY))

        def block(a: FloatArray, delta: FloatArray, failed: BoolArray) -> FloatArray:
            alive, crossing = np.hsplit(onwards(delta), 2)
            return log_sum(arriving(a) + np.where(failed[:, None], crossing, alive) + log_weights)

        return in_blocks(block, cost, first, gap, ended)

    def waiting(self, shapes: FloatArray) -> FloatArray:
        """B(a) = P(S < c, and S not yet passed)."""
        return floats(
            special.gammainc(shapes[:, None], self._thresholds) @ np.exp(self._log_weights)
        )

    def log_joint_rate(self, shapes: FloatArray) -> FloatArray:
        """ln J(a), with J = ∫ gₐ(y)·(q − F(y))·E₁(c − y) dy: the rate of passing both at once."""
        wear, weights, room = self._landings
        values = (self.share - self._law.cdf(wear)) * special.exp1(np.maximum(room, _TINY))
        at_zero = self.share * special.exp1(self._level)
        return _over_wear(shapes, wear, weights, values, floats(at_zero), floats(self._level))

    def _log_landing_rate(self, shapes: FloatArray) -> FloatArray:
        """ln k(a, x) at the nodes x: the rate of passing S and landing at x < c."""
        landing = self._landings[0]
        at_zero = self._law.cdf(landing) * np.exp(-landing) / landing
        return _over_wear(shapes, *self._take_offs, at_zero, landing)

    @cached_property
    def _landings(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        return self._nodes_below(floats(self._level))

    @cached_property
    def _take_offs(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """For each landing x: nodes y < x, their weights, and (F(x) − F(y))·e^(y − x)/(x − y)."""
        landing = self._landings[0]
        wear, weights, length = self._nodes_below(landing)
        passed = np.maximum(self._law.cdf(landing)[:, None] - self._law.cdf(wear), 0)
        return (
            wear,
            weights,
            passed * np.exp(-length) / np.maximum(length, 1e-14 * landing[:, None]),
        )

    def _nodes_below(self, upper: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Nodes on (0, upper), their weights and their distances to that end.

        The range is cut where S begins, is half spent and ends, so that a narrow S or a kink of
        F lies at the ends of pieces, where the nodes crowd.
        """
        marks = self._law.ppf(self.share * np.array([1e-9, 0.5, 1 - 1e-9]))
        cuts = np.unique(np.concatenate([[0], np.minimum(marks, self._level), [self._level]]))
        cuts = np.minimum(cuts, upper[..., None])
        start, width = cuts[..., :-1, None], np.diff(cuts)[..., None]
        logits, flat = self._rule.logits, (*upper.shape, -1)
        wear = np.maximum(start + width * special.expit(logits), _TINY)
        room = (upper[..., None, None] - cuts[..., 1:, None]) + width * special.expit(-logits)
        return wear.reshape(flat), (width * self._rule.weights).reshape(flat), room.reshape(flat)

    def tables(self, span: FloatArray, levels: FloatArray) -> Callable[[FloatArray], FloatArray]:
        """For shapes within `span`: ln P, then ln D, with one column for each of the `levels`."""
        return interpolated(lambda a: np.hstack(gamma_table(a, levels)), span, self.shape_nodes)


def _over_wear(
    shapes: FloatArray,
    wear: FloatArray,
    weights: FloatArray,
    values: FloatArray,
    at_zero: FloatArray,
    upper: FloatArray,
) -> FloatArray:
    """ln ∫ gₐ(y)·value(y) dy up to `upper`, over the last axis. The first axis is the shapes'."""
    a = np.maximum(shapes, _TINY).reshape(-1, *[1] * wear.ndim)
    log_density = (a - 1) * np.log(wear) + (_log(weights) - wear) - special.gammaln(a)
    total = log_sum(log_density + _log(values))
    # For a small shape, gₐ has mass closer to 0 than any node. P(a, upper) says how much.
    small = shapes < 3
    a = a[small][..., 0]
    missed = special.gammainc(a, upper) - np.exp(log_density[small]).sum(axis=-1)
    total[small] = _log(np.exp(total[small]) + missed * at_zero * np.exp(-(a**4)))
    return total


def in_blocks(function: Callable[..., FloatArray], cost: int, *columns: np.ndarray) -> FloatArray:
    size = max(_BLOCK // cost, 1)
    if len(columns[0]) <= size:
        return function(*columns)
    starts = range(0, len(columns[0]), size)
    return np.concatenate([function(*(c[i : i + size] for c in columns)) for i in starts])


def _log(values: FloatArray | float) -> FloatArray:
    return floats(np.log(np.maximum(values, _TINY)))


def log_sum(logs: FloatArray) -> FloatArray:
    largest = logs.max(axis=-1)
    return floats(largest + np.log(np.exp(logs - largest[..., None]).sum(axis=-1)))


def summed(logs: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The log of each row's sum, and each term's share of it."""
    largest = logs.max(axis=1, keepdims=True)
    terms = np.exp(logs - largest)
    total = terms.sum(axis=1, keepdims=True)
    return (largest + np.log(total))[:, 0], terms / total
