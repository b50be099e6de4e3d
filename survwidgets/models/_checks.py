"""Checks of model parameters, with messages that a learner can act on."""

import math
from numbers import Integral, Real
from typing import Any


def check_positive(label: str, value: Any) -> None:
    if not (isinstance(value, Real) and 0 < float(value) < math.inf):
        raise ValueError(f"The {label} must be a positive, finite number, not {value!r}.")


def check_finite(label: str, value: Any) -> None:
    if not (isinstance(value, Real) and math.isfinite(value)):
        raise ValueError(f"The {label} must be a finite number, not {value!r}.")


def check_count(label: str, value: Any) -> None:
    if not (isinstance(value, Integral) and int(value) >= 1):
        raise ValueError(f"The {label} must be a whole number of at least 1, not {value!r}.")
