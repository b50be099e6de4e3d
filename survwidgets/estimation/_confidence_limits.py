"""Confidence limits for a probability, pointwise and simultaneous."""

from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from .._core.arrays import FloatArray
from .._core.roots import solve_increasing
from .nonparametric._step_functions import ratio

Transform: TypeAlias = Literal["log-log", "log", "plain"]


def normal_multiplier(level: float) -> float:
    """The z that leaves `level` of a normal law between −z and z."""
    check_level(level)
    return float(special.ndtri(0.5 + level / 2))


def hall_wellner_multiplier(end: float, level: float) -> float:
    """The k for which a Brownian bridge stays within ±k on [0, end] with chance `level`."""
    check_level(level)
    mirrors = np.arange(-50, 51)
    spread = np.sqrt(max(end * (1 - end), 1e-300))

    def chance(k: FloatArray) -> FloatArray:
        shift = 2 * mirrors * k * (1 - end)
        inside = special.ndtr((k - shift) / spread) - special.ndtr((-k - shift) / spread)
        return np.asarray(np.sum((-1.0) ** mirrors * np.exp(-2 * (mirrors * k) ** 2) * inside))

    return float(solve_increasing(chance, np.asarray(level), 0.1 * np.sqrt(end), 10.0))


def probability_limits(
    estimate: FloatArray, margin: FloatArray, transform: Transform
) -> tuple[FloatArray, FloatArray]:
    """Limits within [0, 1], for a `margin` that is a multiple of the standard error."""
    if transform == "plain":
        return np.maximum(estimate - margin, 0), np.minimum(estimate + margin, 1)
    lower, upper = relative_limits(estimate, ratio(margin, estimate), transform)
    if (undefined := np.isnan(margin)).any():
        return np.where(undefined, np.nan, lower), np.where(undefined, np.nan, upper)
    return lower, upper


@np.errstate(over="ignore", divide="ignore", invalid="ignore")
def relative_limits(
    estimate: FloatArray, relative: FloatArray, transform: Transform
) -> tuple[FloatArray, FloatArray]:
    """The same, for a margin that is given as a share of the estimate."""
    if transform == "log-log":
        log = np.log(estimate)
        power = np.exp(ratio(relative, -log))
        return np.exp(log * power), np.exp(log / power)
    if transform == "log":
        return estimate * np.exp(-relative), np.minimum(estimate * np.exp(relative), 1)
    if transform == "plain":
        return probability_limits(estimate, estimate * relative, transform)
    raise ValueError(f"transform must be 'log-log', 'log' or 'plain', not {transform!r}.")


def check_level(level: float) -> None:
    if not 0 < level < 1:
        raise ValueError(f"level must be between 0 and 1, such as 0.95, not {level}.")
