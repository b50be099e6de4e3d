"""How many events a trial of two groups needs, by Schoenfeld's formula."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, Values, floats, unwrap


def events_needed(
    hazard_ratio: ArrayLike, power: float = 0.8, alpha: float = 0.05, share: float = 0.5
) -> Values:
    """The events with which a two-sided log-rank test has the given power.

    It is a large-sample formula. For ratios far from 1, or very unequal groups, check it by
    simulation.

    Parameters
    ----------
    hazard_ratio : float or array_like
        The true ratio, which is assumed constant. A ratio of 1 needs infinitely many.
    power : float
        The wanted chance of a significant result.
    alpha : float
        The significance level.
    share : float
        The proportion of patients in one of the groups.

    Returns
    -------
    float or ndarray
        The number of events in both groups together, rounded up. Divide it by the chance of an
        event during follow-up for the number of patients.

    See Also
    --------
    logrank_power : The power that a number of events gives.

    References
    ----------
    Schoenfeld (1983), Biometrics 39.

    Examples
    --------
    >>> events_needed(0.7, power=0.9)
    331.0
    """
    signal = _signal(hazard_ratio, alpha, share)
    if not alpha < power < 1:
        raise ValueError(f"power must be between alpha and 1, such as 0.8, not {power}.")
    with np.errstate(divide="ignore"):
        return unwrap(np.ceil(((special.ndtri(power) - special.ndtri(alpha / 2)) / signal) ** 2))


def logrank_power(
    hazard_ratio: ArrayLike, events: ArrayLike, alpha: float = 0.05, share: float = 0.5
) -> Values:
    """The chance that a two-sided log-rank test is significant, by the same approximation.

    Parameters
    ----------
    hazard_ratio : float or array_like
        The true ratio, which is assumed constant.
    events : float or array_like
        The number of events in both groups together.
    alpha, share : float
        As for `events_needed`.

    Returns
    -------
    float or ndarray
        The power; `alpha` for a ratio of 1.

    See Also
    --------
    events_needed

    Examples
    --------
    >>> round(logrank_power(0.7, 331), 3)
    0.901
    """
    counts = floats(events)
    if not (np.isfinite(counts) & (counts >= 0)).all():
        raise ValueError(f"events must be a finite number of at least 0, not {events!r}.")
    shift, cut = _signal(hazard_ratio, alpha, share) * np.sqrt(counts), special.ndtri(alpha / 2)
    return unwrap(special.ndtr(cut + shift) + special.ndtr(cut - shift))


def _signal(hazard_ratio: ArrayLike, alpha: float, share: float) -> FloatArray:
    """The mean of the log-rank z, divided by the root of the number of events."""
    ratio = floats(hazard_ratio)
    if not (np.isfinite(ratio) & (ratio > 0)).all():
        raise ValueError(f"hazard_ratio must be positive, such as 0.7, not {hazard_ratio!r}.")
    for name, value, usual in ("alpha", alpha, 0.05), ("share", share, 0.5):
        if not 0 < value < 1:
            raise ValueError(f"{name} must be between 0 and 1, such as {usual}, not {value}.")
    return floats(np.abs(np.log(ratio)) * np.sqrt(share * (1 - share)))
