"""Inverts increasing functions, many values at once."""

from collections.abc import Callable

import numpy as np

from .arrays import FloatArray

_HALVINGS, _HALVINGS_AT_ONCE = 64, 5
_FEW = 8


def solve_increasing(
    function: Callable[[FloatArray], FloatArray],
    target: FloatArray,
    low: float = 1e-300,
    high: float = 1e300,
) -> FloatArray:
    """The x between `low` and `high`, both positive, at which `function` reaches `target`.

    Bisection on a log scale needs no starting value and no derivative, and reaches full
    precision whatever the unit of x.
    """
    below, above = np.full(target.shape, low), np.full(target.shape, high)
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        for _ in range(_HALVINGS):
            middle = np.sqrt(below) * np.sqrt(above)
            short = function(middle) < target
            below, above = np.where(short, middle, below), np.where(short, above, middle)
    return above


def solve_one(function: Callable[[FloatArray], FloatArray], target: float) -> float:
    """`solve_increasing` for a single target."""
    return float(solve_increasing(function, np.asarray(target)))


def solve_elementwise(
    function: Callable[[FloatArray], FloatArray], target: FloatArray, high: float
) -> FloatArray:
    """`solve_increasing` for a function that takes any array, and so can try many x in one call."""
    if target.size > _FEW:
        return solve_increasing(function, target, high=high)
    wanted, rows = target.reshape(-1, 1), np.arange(target.size)
    below, above = np.full(wanted.shape, 1e-300), np.full(wanted.shape, high)
    shares = np.linspace(0, 1, 2**_HALVINGS_AT_ONCE + 1)[1:-1]
    with np.errstate(over="ignore", divide="ignore", invalid="ignore"):
        for _ in range(_HALVINGS // _HALVINGS_AT_ONCE + 1):
            inner = np.clip(below ** (1 - shares) * above**shares, below, above)
            short = (function(inner) < wanted).sum(axis=1)
            places = np.hstack([below, inner, above])
            below, above = places[rows, short, None], places[rows, short + 1, None]
    return above.reshape(target.shape)
