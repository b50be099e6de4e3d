"""What sets the models apart before any wear: where an item's two levels may lie.

Every model becomes weighted nodes, so that one set of sums serves them all.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.quadrature import Rule, tanh_sinh
from ._laws import BasicThreshold, GammaThreshold, ThresholdLaw

_TINY = 1e-300
_SCORES, _MANY = np.linspace(-12, 7, 381), 1000


class Levels(NamedTuple):
    """Logarithms, with a row for each kind of item and a column for each node.

    The lower of an item's levels is `first`, with chance `weight`. In the `early` first columns it
    is the warning level, and in the rest the failure level. An item that is warned has the `room`
    between its levels with chance `room_weight`; those columns broadcast against the early ones.
    """

    first: FloatArray
    weight: FloatArray
    room: FloatArray
    room_weight: FloatArray
    early: int


def level_rule(size: float, fineness: float, reach: float = 3.3) -> Rule:
    """The rule over a random level. Wear near `size` has a spread of √size, which it resolves."""
    return tanh_sinh(0.16 / fineness / np.sqrt(1 + size / 40), reach)


def levels_of(
    law: ThresholdLaw | None,
    fixed: FloatArray,
    random: str,
    rule: Rule,
    odds: FloatArray | float = 0.0,
) -> Levels:
    """The nodes for each of the `fixed` levels. `odds` is added to the basic law's logit q."""
    fixed, shift = (x[:, None] for x in np.broadcast_arrays(fixed, odds))
    if law is None:
        return Levels(np.log(fixed), 0 * fixed, fixed[:, :0], fixed[:, :0], 0)
    if isinstance(law, BasicThreshold):
        if (fixed <= law.s).any():
            raise ValueError("The threshold s must be below the failure level c, for every item.")
        logit = special.logit(law.q) + shift
        weight = _log(special.expit(np.hstack([logit, -logit])))
        first = np.log(np.hstack([np.full_like(fixed, law.s), fixed]))
        return Levels(first, weight, np.log(fixed - law.s), weight[:, :1], 1)
    share, places = law.cdf(fixed), np.minimum(special.expit(rule.logits), 1 - 1e-15)
    # A coarse rule must still give a total chance of 1.
    weights = np.log(rule.weights / rule.weights.sum())
    below = _quantiles(law, share * places).clip(_TINY, fixed * (1 - 1e-15))
    under, over = _log(share) + weights, _log(1 - share)
    if random == "S":
        first, weight = np.log(np.hstack([below, fixed])), np.hstack([under, over])
        return Levels(first, weight, _log(fixed - below), under, len(places))
    above = law.ppf(np.minimum(share + (1 - share) * places, 1 - 2e-16))
    room = np.log(np.maximum(above - fixed, 1e-15 * fixed))
    first, weight = np.log(np.hstack([fixed, below])), np.hstack([over, under])
    return Levels(first, weight, room, over + weights, 1)


def _quantiles(law: ThresholdLaw, shares: FloatArray) -> FloatArray:
    """`ppf`, by cubics in the normal score where a gamma law's own would take most of the time."""
    if not isinstance(law, GammaThreshold) or shares.size < _MANY:
        return law.ppf(shares)
    logs = _log(law.ppf(special.ndtr(_SCORES)))
    place = ((special.ndtri(shares) - _SCORES[0]) / (_SCORES[1] - _SCORES[0])).clip(
        1, len(logs) - 3
    )
    cell = place.astype(np.intp) - 1
    step = place - cell
    start, first, second, third = (np.diff(logs, order).take(cell) for order in range(4))
    return floats(
        np.exp(start + step * (first + (step - 1) / 2 * (second + (step - 2) / 3 * third)))
    )


def _log(values: FloatArray) -> FloatArray:
    return floats(np.log(np.maximum(values, _TINY)))
