"""Array types, and the rule that a number in gives a number out."""

from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import DataError

FloatArray: TypeAlias = NDArray[np.float64]
BoolArray: TypeAlias = NDArray[np.bool_]
IntArray: TypeAlias = NDArray[np.intp]
# A float where the argument was a number, otherwise an array of the argument's shape.
Values: TypeAlias = Any

_Array = TypeVar("_Array", bound=NDArray[Any])
_BLOCK = 12_000


def floats(values: ArrayLike) -> FloatArray:
    array = np.asarray(values)
    if array.dtype.kind in "mMO":
        refuse_durations(array)
    return array.astype(np.float64, copy=False)


def refuse_durations(array: NDArray[Any]) -> None:
    """NumPy would read a duration as its count of ticks, which may be nanoseconds."""
    timed = date | timedelta | np.datetime64 | np.timedelta64
    if array.dtype.kind in "mM" or any(isinstance(value, timed) for value in array.flat):
        raise DataError(
            "Times must be plain numbers in the unit of the data, not durations or dates. Divide "
            "a duration by that unit, as in t / pd.Timedelta(days=1)."
        )


def unwrap(values: ArrayLike) -> Values:
    array = floats(values)
    return float(array) if array.ndim == 0 else array


def blockwise(
    function: Callable[..., Sequence[FloatArray]], *columns: FloatArray
) -> Sequence[FloatArray]:
    """The results of an elementwise `function`, with temporaries small enough for the cache."""
    if columns[0].ndim != 1 or (rows := len(columns[0])) <= _BLOCK:
        return function(*columns)
    results: list[FloatArray] = []
    for start in range(0, rows, _BLOCK):
        block = slice(start, start + _BLOCK)
        parts = function(*(column[block] for column in columns))
        results = results or [np.empty(rows) for _ in parts]
        for result, part in zip(results, parts, strict=True):
            result[block] = part
    return results


def read_only(array: _Array) -> _Array:
    array.setflags(write=False)
    return array


class FrozenArrays:
    """Base of frozen dataclasses: makes their array fields read-only too."""

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                read_only(value)
