"""Inverts increasing functions, many values at once."""

from collections.abc import Callable

import numpy as np

from ..data._arrays import FloatArray

_HALVINGS = 64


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
