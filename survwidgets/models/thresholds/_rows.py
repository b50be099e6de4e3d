"""The rows of the "restart" likelihood, for any wear, any levels and any covariates.

A row is a weighted sum over the nodes of `Levels` of one passage, or of a product of two. Its
slopes follow from those of the passages and from how the nodes move.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, IntArray, floats
from ..processes._gamma_spline import Passage, gamma_passage
from ..processes._wiener import WienerProcess, wiener_terms
from ._frailty import FrailPassage, frailty_nodes, frailty_peak
from ._integrals import in_blocks, summed
from ._laws import BasicThreshold
from ._levels import Levels, level_rule, levels_of
from ._parts import Effects, Parts

_STEP, _FEW_NODES = 1e-6, 40
# The columns of an answer. The slopes in the moves of the nodes come after these.
VALUE, FIRST, GAP, FRAILTY, SCALE = range(5)


class Items(NamedTuple):
    """A model, and the `Effects` of its covariates on each kind of item."""

    parts: Parts
    effects: Effects

    @property
    def ratio(self) -> FloatArray:
        """What is added to ln(c/S). The rest of the effect on the levels only rescales them."""
        return self.effects.failure - self.effects.warning


class Rows:
    """The log rates, per unit of shape, of one model's rows.

    With `nearby` models, an answer also has the slopes that `changes` needs. It is for
    `paired` rows or for single ones, whose typical shape is `size`.
    """

    def __init__(
        self, items: Items, nearby: Sequence[Items], size: float, paired: bool, fineness: float
    ) -> None:
        self._items, self._nearby, self._fineness = items, nearby, fineness
        self._rule, self._slopes = (
            level_rule(
                _sharpness(items.parts, size, paired), fineness, min(2.2 + 0.7 * fineness, 3.3)
            ),
            bool(nearby),
        )
        parts, everyone = items.parts, [items, *nearby]
        # Each way in which the nodes move: with the parts, and with each effect that reshapes them.
        self._own = parts.level, parts.law
        others = [(each.parts.level, each.parts.law) for each in nearby]
        self._others = [own for i, own in enumerate(others) if own not in [self._own, *others[:i]]]
        self._by_ratio = any(each.ratio.any() for each in everyone)
        self._by_odds = any(each.effects.odds.any() for each in everyone)
        self._common = None
        if not (self._by_ratio or self._by_odds):
            self._common = self._nodes(np.zeros(1, dtype=np.intp))
        few = parts.law is None or isinstance(parts.law, BasicThreshold)
        self._width = 4 if few else len(self._rule.logits)

    def first_event(self, shapes: FloatArray, outcome: IntArray, kinds: IntArray) -> FloatArray:
        """`outcome` picks for each row its member of `FirstEvent`: 0, 1 or 2."""
        shared = None
        frailty, scale = self._items.parts.frailty, self._items.effects.warning
        if frailty is not None and self._common and not scale.any():
            shared = FrailPassage(frailty, self._common[0].first, self._slopes, shapes)

        def block(a: FloatArray, seen: IntArray, kind: IntArray) -> FloatArray:
            nodes, moves = self._common or self._nodes(kind)
            y = nodes.first + scale[kind, None]
            if frailty is None:
                found = self._passage(a, y, seen > 0)
            else:
                found = (shared or FrailPassage(frailty, y, self._slopes, None))(a, seen > 0)
            early = np.arange(y.shape[1]) < nodes.early
            barred = np.where([early & False, ~early, early], -np.inf, 0)[seen]
            value, shares = summed(found.value + nodes.weight + barred)
            if not self._slopes:
                return value[:, None]
            pull = shares * found.by_level
            moved = [_dot(pull, move.first) + _dot(shares, move.weight) for move in moves]
            slopes = _dot(shares, found.by_shape), 0 * a, (shares * found.by_frailty).sum(axis=1)
            return np.column_stack([value, *slopes, pull.sum(axis=1), *moved])

        return in_blocks(block, 24 * self._width, shapes, outcome, kinds)

    def both_events(
        self, first: FloatArray, gap: FloatArray, ended: BoolArray, kinds: IntArray
    ) -> FloatArray:
        """Z at shape `first`, with X a shape `gap` later or else none by then."""
        frailty, scale = self._items.parts.frailty, self._items.effects.warning

        def block(
            a: FloatArray, delta: FloatArray, failed: BoolArray, kind: IntArray
        ) -> FloatArray:
            nodes, moves = self._common or self._nodes(kind)
            y, room = (x + scale[kind, None] for x in (nodes.first[:, : nodes.early], nodes.room))
            log_w = weights = scores = np.zeros((1, 1, 1))
            if frailty is not None:
                peak = frailty_peak(frailty, a, delta, failed, y, room)
                if peak.shape[1] > _FEW_NODES:
                    # Most levels are too far from a row's times to be worth a rule in w.
                    logs = self._passage(a, y + peak, np.ones_like(failed)).value
                    logs += self._passage(delta, room + peak, failed).value + nodes.room_weight
                    kept = _largest(
                        logs + frailty * (peak - np.expm1(peak)), 22 * self._fineness**0.5
                    )
                    y, room, peak = (_picked(x, kept) for x in (y, room, peak))
                    nodes, *moves = (_paired_nodes(each, kept) for each in (nodes, *moves))
                log_w, weights, scores = frailty_nodes(
                    frailty, a, delta, failed, peak, self._fineness
                )
            reaching = self._passage_at(a, y[:, :, None] + log_w, np.ones_like(failed))
            leaving = self._passage_at(delta, room[:, :, None] + log_w, failed)
            logs = reaching.value + leaving.value + (weights + nodes.room_weight[:, :, None])
            value, shares = summed(logs.reshape(len(a), -1))
            if not self._slopes:
                return value[:, None]
            shares = shares.reshape(logs.shape)
            pull, push, by_first, by_gap, by_frailty, by_weight = (
                (shares * slope).sum(axis=2)
                for slope in (
                    *(reaching.by_level, leaving.by_level, reaching.by_shape, leaving.by_shape),
                    *(scores, 1),
                )
            )
            moved = [
                _dot(pull, move.first[:, : nodes.early])
                + _dot(push, move.room)
                + _dot(by_weight, move.room_weight)
                for move in moves
            ]
            slopes = (x.sum(axis=1) for x in (by_first, by_gap, by_frailty, pull + push))
            return np.column_stack([value, *slopes, *moved])

        cost = (
            24 * self._width
            if frailty is None
            else int(400 * min(self._width, 150) * self._fineness)
        )
        return in_blocks(block, cost, first, gap, ended, kinds)

    def changes(self, answer: FloatArray, kinds: IntArray) -> FloatArray:
        """Each row's change towards each nearby model, with its shapes held still."""
        items, found = self._items, np.zeros((len(self._nearby), len(answer)))
        slopes, after = answer.T, SCALE + 1 + len(self._others)
        for change, other in zip(found, self._nearby, strict=True):
            if (own := (other.parts.level, other.parts.law)) != self._own:
                change += slopes[SCALE + 1 + self._others.index(own)]
            if items.parts.frailty and other.parts.frailty:
                change += slopes[FRAILTY] * np.log(other.parts.frailty / items.parts.frailty)
            change += slopes[SCALE] * (other.effects.warning - items.effects.warning)[kinds]
            if self._by_ratio:
                change += slopes[after] * (other.ratio - items.ratio)[kinds] / self._ratio_step
            if self._by_odds:
                change += slopes[-1] * (other.effects.odds - items.effects.odds)[kinds] / _STEP
        return found

    @cached_property
    def _ratio_step(self) -> float:
        """Short beside the spread of S, which decides how quickly q moves with c."""
        return _STEP * float(np.clip(_spread(self._items.parts) or 0.01, 1e-4, 1))

    def _nodes(self, kinds: IntArray) -> tuple[Levels, list[Levels]]:
        """The nodes of each row, and how they change with each move."""
        distinct, where = np.unique(kinds, return_inverse=True)
        ratio, odds = self._items.ratio[distinct], self._items.effects.odds[distinct]
        settings = [(*own, ratio, odds) for own in (self._own, *self._others)]
        if self._slopes and self._by_ratio:
            settings.append((*self._own, ratio + self._ratio_step, odds))
        if self._slopes and self._by_odds:
            settings.append((*self._own, ratio, odds + _STEP))
        here, *moved = (
            levels_of(law, level * np.exp(shift), self._items.parts.random, self._rule, logit)
            for level, law, shift, logit in settings
        )
        moves = [[b - a for a, b in zip(here[:4], each[:4], strict=True)] for each in moved]
        first, *rest = (
            Levels._make([*(x[where] for x in v), here.early]) for v in (here[:4], *moves)
        )
        return first, rest

    def _passage(self, shapes: FloatArray, log_levels: FloatArray, passed: BoolArray) -> Passage:
        if isinstance(wear := self._items.parts.wear, WienerProcess):
            alive, crossing = wiener_terms(shapes[:, None], np.exp(log_levels), wear.drift)
            value = np.where(passed[:, None], crossing, alive)
            return Passage(value, value, value)
        return gamma_passage(shapes, log_levels, passed, self._slopes)

    def _passage_at(self, shapes: FloatArray, log_levels: FloatArray, passed: BoolArray) -> Passage:
        """`_passage` with a last axis for the frailty."""
        found = self._passage(shapes, log_levels.reshape(len(shapes), -1), passed)
        return Passage(*(floats(values).reshape(log_levels.shape) for values in found[:3]))


def _spread(parts: Parts) -> float:
    """About the standard deviation of the logarithm of the random level, if it is continuous."""
    if parts.law is None or isinstance(parts.law, BasicThreshold):
        return 0.0
    low, high = np.log(parts.law.ppf(floats([0.25, 0.75])).clip(1e-300, 1e300))
    return float(0.75 * (high - low))


def _sharpness(parts: Parts, size: float, paired: bool) -> float:
    """How narrowly a row's times place its level, among the levels that the law allows.

    Frailty blurs one passage, but not the ratio of two.
    """
    spread = min(_spread(parts), 3)
    if parts.frailty is not None and not paired:
        size = min(size, 2 * parts.frailty + 4)
    return min(1.5 * size * spread * (1 + spread), 4000)


def _largest(logs: FloatArray, depth: float) -> IntArray:
    """As many columns of each row as any row has within `depth` of its largest."""
    count = (logs >= logs.max(axis=1, keepdims=True) - depth).sum(axis=1).max()
    return np.argpartition(-logs, count - 1, axis=1)[:, :count]


def _picked(values: FloatArray, columns: IntArray) -> FloatArray:
    return values if values.shape[1] == 1 else np.take_along_axis(values, columns, axis=1)


def _paired_nodes(nodes: Levels, columns: IntArray) -> Levels:
    """Those columns of what a row with two times needs."""
    first, room, weight = (
        _picked(x, columns) for x in (nodes.first[:, : nodes.early], nodes.room, nodes.room_weight)
    )
    return Levels(first, nodes.weight, room, weight, first.shape[1])


def _dot(left: FloatArray, right: FloatArray) -> FloatArray:
    """The sum of the products in each row."""
    return floats(np.einsum("ij,ij->i", left, right))
