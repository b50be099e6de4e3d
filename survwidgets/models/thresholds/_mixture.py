"""The curves of a model with frailty, a random failure level or Wiener wear, on the shape scale."""

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.quadrature import interpolated, tanh_sinh
from ._integrals import FirstEvent, in_blocks, log_sum
from ._laws import BasicThreshold, ThresholdLaw
from ._levels import level_rule, levels_of
from ._wear import Wear, chance_of_ever_passing, passage_terms, scales_of


class LevelMixture:
    """Sums of P and D over the nodes of `Levels`. It stands in for `ThresholdIntegrals`."""

    def __init__(self, wear: Wear, level: float, law: ThresholdLaw, random: str) -> None:
        self._wear, self._level, self._law, self._random = wear, level, law, random
        self.scales = scales_of(wear, law.s if isinstance(law, BasicThreshold) else level, level)
        rule = level_rule(self.scales.sharpness, 1 if getattr(wear, "frailty", None) else 2)
        nodes = levels_of(law, floats([level]), random, rule)
        self._levels, self._log_weights = np.exp(nodes.first), nodes.weight[0]
        self._parts = slice(nodes.early), slice(nodes.early, None)
        below = float(law.cdf(floats(level)))
        self.share = below if random == "S" else 1 - below
        # The last answer of `_sums`, since callers ask for several curves at the same times.
        self._last: tuple[FloatArray, FloatArray] = floats([]), floats([])

    def first_event(self, shapes: FloatArray) -> FirstEvent:
        sums = self._sums(shapes)
        return FirstEvent(np.minimum(np.logaddexp(sums[0], sums[1]), 0), sums[2], sums[3])

    def chance(self, early: bool) -> float:
        ever = chance_of_ever_passing(self._wear, self._levels[0, 0 if early else -1])
        return float(ever) * (self.share if early else 1 - self.share)

    def incidence(self, early: bool, shapes: FloatArray) -> FloatArray:
        waiting = np.exp(self._sums(shapes)[0 if early else 1])
        whole = self.share if early else 1 - self.share
        return np.where(shapes > 0, np.maximum(whole - waiting, 0), 0.0)

    def net(self, early: bool, shapes: FloatArray) -> FloatArray:
        """The logs of the net survival and of its rate of fall, as two rows."""
        levels, weights = floats([self._level]), floats([1])
        if early == (self._random == "S"):
            if isinstance(self._law, BasicThreshold):
                return np.full((2, len(shapes)), np.nan)
            logits, weights = tanh_sinh(0.16 / np.sqrt(2 + self.scales.sharpness / 2), reach=3.1)
            levels = self._law.ppf(special.expit(logits)).clip(1e-300, 1e100)
        return self._summed(shapes, levels[None], np.log(weights), (slice(None),))

    def _sums(self, shapes: FloatArray) -> FloatArray:
        """ln ΣP over the early nodes and over the rest, and then ln ΣD over each."""
        known, sums = self._last
        if not np.array_equal(known, shapes):
            sums = self._summed(shapes, self._levels, self._log_weights, self._parts)
            self._last = shapes, sums
        return sums

    def _summed(
        self, shapes: FloatArray, levels: FloatArray, weights: FloatArray, parts: tuple[slice, ...]
    ) -> FloatArray:
        def sums(a: FloatArray) -> FloatArray:
            tables = passage_terms(self._wear, a, levels)
            return np.column_stack([log_sum((x + weights)[:, p]) for x in tables for p in parts])

        # A few nodes cost less than the interpolation would.
        many = levels.size > 2
        smooth = interpolated(sums, shapes, 32) if many else sums
        return in_blocks(smooth, 8 * levels.size, shapes).T
