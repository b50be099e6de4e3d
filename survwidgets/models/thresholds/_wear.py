"""What the threshold models need to know of each kind of wear, on the scale of its shape a.

P(a, x) is the chance that the wear has not yet passed x, and D = −∂P/∂a.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..processes._gamma_process import GammaProcess
from ..processes._incomplete_gamma import ShapeTerms, beta_terms, gamma_table, gamma_terms
from ..processes._wiener import WienerProcess, wiener_terms

Wear: TypeAlias = GammaProcess | WienerProcess


class Scales(NamedTuple):
    """The shapes over which the passages of some levels take place."""

    # P is smooth in ln(a + unit), and changes over about 1/√sharpness of it.
    unit: float
    sharpness: float
    # By this shape nearly every passage that will ever happen has.
    last: float


def passage_terms(wear: Wear, shapes: FloatArray, levels: FloatArray) -> ShapeTerms:
    """ln P and ln D with a row for each shape. `levels` has one row, or one for each shape."""
    if isinstance(wear, WienerProcess):
        return wiener_terms(shapes[:, None], levels, wear.drift)
    if wear.frailty is None and len(levels) == 1:
        return gamma_table(shapes, levels[0])
    size = len(shapes), levels.shape[1]
    a, x = np.repeat(shapes, size[1]), np.broadcast_to(levels, size).ravel()
    if wear.frailty is None:
        terms = gamma_terms(a, x)
    else:
        terms = beta_terms(a, x / wear.frailty, np.full(len(a), float(wear.frailty)))
    return ShapeTerms(*(values.reshape(size) for values in terms))


def chance_of_ever_passing(wear: Wear, levels: FloatArray) -> FloatArray:
    fall = min(wear.drift, 0) if isinstance(wear, WienerProcess) else 0
    return floats(np.exp(2 * fall * levels))


def scales_of(wear: Wear, lowest: float, highest: float) -> Scales:
    if isinstance(wear, WienerProcess):
        speed = max(abs(wear.drift), 1e-3 / highest)
        last = highest / speed + 60 / speed**2 + 12 * (highest / speed**3) ** 0.5
        return Scales(lowest**2 / (10 + speed * lowest), 10 + 4 * speed * highest, last)
    if (frailty := wear.frailty) is None:
        return Scales(1, highest, highest + 9 * highest**0.5 + 20)
    top = highest * float(special.gammainccinv(frailty, 1e-14)) / frailty
    return Scales(min(1, 6 * frailty), min(highest, 2 * frailty + 4), top + 9 * top**0.5 + 20)
