"""Array types, and the rule that a number in gives a number out."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray: TypeAlias = NDArray[np.float64]
BoolArray: TypeAlias = NDArray[np.bool_]
IntArray: TypeAlias = NDArray[np.intp]
# A float where the argument was a number, otherwise an array of the argument's shape.
Values: TypeAlias = Any

_Array = TypeVar("_Array", bound=NDArray[Any])


def floats(values: ArrayLike) -> FloatArray:
    return np.asarray(values, dtype=np.float64)


def unwrap(values: ArrayLike) -> Values:
    array = floats(values)
    return float(array) if array.ndim == 0 else array


def read_only(array: _Array) -> _Array:
    array.setflags(write=False)
    return array


class FrozenArrays:
    """Base of frozen dataclasses: makes their array fields read-only too."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                read_only(value)
