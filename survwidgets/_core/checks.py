"""Checks of model parameters, with messages that a learner can act on."""

import math
import reprlib
from numbers import Integral, Real
from typing import Any

import numpy as np

from .arrays import FloatArray, floats


def check_positive(label: str, value: Any) -> None:
    if not (_is_number(value) and 0 < float(value) < math.inf):
        raise ValueError(f"The {label} must be a positive, finite number, not {value!r}.")


def check_finite(label: str, value: Any) -> None:
    if not (_is_number(value) and math.isfinite(value)):
        raise ValueError(f"The {label} must be a finite number, not {value!r}.")


def check_count(label: str, value: Any) -> None:
    if not (_is_number(value) and isinstance(value, Integral) and int(value) >= 1):
        raise ValueError(f"The {label} must be a whole number of at least 1, not {value!r}.")


def check_not_negative(label: str, value: Any) -> None:
    if not (_is_number(value) and 0 <= float(value) < math.inf):
        raise ValueError(f"The {label} must be a finite number of at least 0, not {value!r}.")


def check_share(label: str, value: Any) -> None:
    if not (_is_number(value) and 0 <= float(value) <= 1):
        raise ValueError(f"The {label} must be a number from 0 to 1, not {value!r}.")


def checked_list(label: str, values: Any, *, ascending: bool = False) -> FloatArray:
    """A copy of a list of finite numbers, none of them negative."""
    try:
        found = np.array(floats(values), ndmin=1)
    except (TypeError, ValueError):
        found = np.array([np.nan])
    in_order = not ascending or (np.diff(found) > 0).all()
    if found.ndim > 1 or not np.isfinite(found).all() or (found < 0).any() or not in_order:
        order = ", each larger than the last" * ascending
        raise ValueError(
            f"The {label} must be a list of finite numbers of at least 0{order}, "
            f"not {reprlib.repr(values)}."
        )
    return found


def _is_number(value: Any) -> bool:
    # NumPy counts its durations among the integers.
    return isinstance(value, Real) and not isinstance(value, np.timedelta64)
