"""Quadrature and interpolation rules."""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre
from scipy import special

from .arrays import FloatArray, blockwise, floats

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
    function: Callable[[FloatArray], FloatArray],
    span: FloatArray,
    nodes: int,
    checked: int | None = None,
) -> Callable[[FloatArray], FloatArray]:
    """A Chebyshev interpolant, over the range of the shapes `span`, of a function with rows.

    The nodes double until the series has converged in the first `checked` columns, or in all, or
    until the function itself costs no more.
    """
    low, high = math.log(span.min() + _SHIFT), math.log(span.max() + _SHIFT)
    if len(span) <= nodes or nodes > _MOST_NODES or high - low < 1e-9:
        return function
    places, transform = _chebyshev_rule(nodes)
    coefficients = transform @ function(np.exp(low + places * (high - low)) - _SHIFT)
    if not np.abs(coefficients[-2:, :checked]).max() < _NEGLIGIBLE_TERM:
        return interpolated(function, span, 2 * nodes, checked)

    return lambda shapes: _series_at(coefficients, shapes, low, high)


def _series_at(coefficients: FloatArray, shapes: FloatArray, low: float, high: float) -> FloatArray:
    cosine = (np.log(shapes + _SHIFT) - low) * (2 / (high - low)) - 1
    # Tₖ(cos θ) is the real part of (cos θ + i·sin θ)ᵏ, and products are cheaper than cosines.
    powers = np.empty((len(shapes), len(coefficients)), dtype=complex)
    powers[:] = (cosine + 1j * np.sqrt(np.maximum(1 - cosine**2, 0)))[:, None]
    powers[:, 0] = 1
    return floats(powers.cumprod(axis=1, out=powers).real.copy() @ coefficients)


@lru_cache(maxsize=16)
def _chebyshev_rule(nodes: int) -> tuple[FloatArray, FloatArray]:
    """Places in (0, 1), and the matrix that turns values there into coefficients."""
    points = chebyshev.chebpts1(nodes)
    transform = np.cos(np.outer(np.arange(nodes), np.arccos(points))) * (2 / nodes)
    transform[0] /= 2
    return (points + 1) / 2, transform


def integral_from_zero(
    function: Callable[[FloatArray], FloatArray], shapes: FloatArray, nodes: int
) -> FloatArray:
    """The integral from 0 to each of `shapes` of a smooth function, or of each of its columns."""
    low, high = math.log(_SHIFT), math.log(shapes.max() + _SHIFT + 1e-9)
    places, transform = _chebyshev_rule(nodes + 1)
    shifted = np.exp(low + places * (high - low))
    values = function(shifted - _SHIFT)
    series = np.zeros((nodes + 3, values.size // len(values)))
    series[:-2] = (transform * shifted) @ values.reshape(len(values), -1)
    series[0] *= 2
    orders = np.arange(1, nodes + 2)
    integrated = (series[:-2] - series[2:]) / orders[:, None] * ((high - low) / 4)
    integrated = np.vstack([-((-1.0) ** orders) @ integrated, integrated])
    totals = blockwise(lambda a: list(_series_at(integrated, a, low, high).T), shapes)
    return np.where(shapes > 0, totals, 0.0).T.reshape(len(shapes), *values.shape[1:])
