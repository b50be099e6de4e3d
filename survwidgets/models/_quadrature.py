"""Quadrature and interpolation rules."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, chebyshev, legendre
from scipy import special

from ..data._arrays import FloatArray, floats

# Functions of a gamma shape a are smooth in ln(a + this), from a = 0 upwards.
_SHIFT = 0.15
_MOST_NODES, _NEGLIGIBLE_TERM = 600, 1e-8
_legendre_rule = cache(legendre.leggauss)


class Rule(NamedTuple):
    """Nodes in (0, 1) as logits, so that both ends keep their precision, and their weights."""

    logits: FloatArray
    weights: FloatArray


def tanh_sinh(step: float, reach: float = 3.6) -> Rule:
    """The tanh-sinh rule, which copes with singularities at either end.

    Its outer weights are negligible, so a sum over it varies smoothly with `step`.
    """
    nodes = np.arange(-int(reach / step), int(reach / step) + 1) * step
    logits = np.pi * np.sinh(nodes)
    density = special.expit(logits) * special.expit(-logits)
    return Rule(logits, step * np.pi * np.cosh(nodes) * density)


def gauss_legendre(
    function: Callable[[FloatArray], FloatArray], low: FloatArray, high: FloatArray, nodes: int
) -> FloatArray:
    """The integral of a smooth function from each `low` to its `high`."""
    places, weights = _legendre_rule(nodes)
    half = (high - low) / 2
    return floats(function((low + half)[..., None] + half[..., None] * places) @ weights * half)


def interpolated(
    function: Callable[[FloatArray], FloatArray], span: FloatArray, nodes: int
) -> Callable[[FloatArray], FloatArray]:
    """A Chebyshev stand-in, over the range of the shapes `span`, for a function with rows.

    The nodes double until the series has died away, or the function itself is no dearer.
    """
    low, high = np.log(span.min() + _SHIFT), np.log(span.max() + _SHIFT)
    if len(span) <= nodes or nodes > _MOST_NODES or high - low < 1e-9:
        return function
    points = chebyshev.chebpts1(nodes)
    values = function(np.exp(low + (points + 1) / 2 * (high - low)) - _SHIFT)
    orders, angles = np.arange(nodes), np.arccos(points)
    coefficients = np.cos(np.outer(orders, angles)) @ values * (2 / nodes)
    coefficients[0] /= 2
    if not np.abs(coefficients[-2:]).max() < _NEGLIGIBLE_TERM:
        return interpolated(function, span, 2 * nodes)

    def stand_in(shapes: FloatArray) -> FloatArray:
        place = np.clip(2 * (np.log(shapes + _SHIFT) - low) / (high - low) - 1, -1, 1)
        return floats(np.cos(np.outer(np.arccos(place), orders)) @ coefficients)

    return stand_in


def integral_from_zero(
    function: Callable[[FloatArray], FloatArray], shapes: FloatArray, nodes: int
) -> FloatArray:
    """The integral of a smooth function of the shape, from 0 to each of `shapes`."""
    if not shapes.any():
        return np.zeros_like(shapes)
    domain = np.log(_SHIFT), np.log(shapes.max() + _SHIFT)
    series = Chebyshev.interpolate(
        lambda x: function(np.exp(x) - _SHIFT) * np.exp(x), nodes, domain=domain
    )
    return np.where(shapes > 0, series.integ(lbnd=domain[0])(np.log(shapes + _SHIFT)), 0.0)
