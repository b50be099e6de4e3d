"""The truncated power max(t − onset, 0)^power, of degree 1 or 2."""

import numpy as np

from .arrays import FloatArray, floats


def check_power(power: object) -> None:
    if power not in (1, 2):
        raise ValueError(f"The power must be 1 (linear) or 2 (quadratic), not {power!r}.")


def truncated_power_integral(t: FloatArray, onset: float | FloatArray, power: int) -> FloatArray:
    """The area under (t − onset)^power, from the onset on."""
    return floats(np.maximum(t - onset, 0) ** (power + 1) / (power + 1))
