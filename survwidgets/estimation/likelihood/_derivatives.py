"""Derivatives by central differences."""

from collections.abc import Callable

import numpy as np

from ..._core.arrays import FloatArray, floats

_JACOBIAN_STEP, _HESSIAN_STEP = 1e-5, 1e-3


def jacobian(function: Callable[[FloatArray], FloatArray], z: FloatArray) -> FloatArray:
    """The first derivatives at `z`, with a last axis for the coordinates."""
    steps = _JACOBIAN_STEP * np.eye(len(z))
    columns = [(function(z + step) - function(z - step)) / (2 * _JACOBIAN_STEP) for step in steps]
    return np.stack(columns, axis=-1)


def gradient_and_information(
    function: Callable[[FloatArray], float], z: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The gradient of a log-likelihood and its observed information, which is minus the Hessian."""
    steps, centre = _HESSIAN_STEP * np.eye(len(z)), function(z)
    up, down = (floats([function(z + sign * step) for step in steps]) for sign in (1, -1))
    along = up + down - 2 * centre
    second = np.diag(along)
    for i, j in zip(*np.triu_indices(len(z), 1), strict=True):
        both = function(z + steps[i] + steps[j]) + function(z - steps[i] - steps[j]) - 2 * centre
        second[i, j] = second[j, i] = (both - along[i] - along[j]) / 2
    return (up - down) / (2 * _HESSIAN_STEP), -second / _HESSIAN_STEP**2
