"""Censored samples: drawn from a law, or made by thinning and censoring observed data."""

import numpy as np

from ..data import Lifetimes
from ..data._arrays import FloatArray, floats
from ._checks import check_count
from ._law import LifetimeLaw, quadrature
from ._randomness import Rng
from ._roots import solve_increasing


def censored_sample(
    law: LifetimeLaw, n: int, censoring: float | LifetimeLaw = 0.0, rng: Rng = None
) -> Lifetimes:
    """Draw `n` lifetimes, each cut off by an independent censoring time.

    Parameters
    ----------
    law : LifetimeLaw
    n : int
    censoring : float or LifetimeLaw
        The law of the censoring times; or the expected share of censored items, from 0 to
        below 1, which exponential censoring times then give.
    rng : int or Generator, optional
        For one seed, item i keeps its luck whatever `law`, `n` and `censoring` are.

    Examples
    --------
    >>> from survwidgets.models import Weibull
    >>> sample = censored_sample(Weibull(2), 10_000, censoring=0.3, rng=1)
    >>> round(float(1 - sample.event.mean()), 1)
    0.3
    """
    check_count("number of items n", n)
    for_life, for_censoring = np.random.default_rng(rng).random((n, 2)).T
    life = law.ppf(for_life)
    cut_off = censoring_times(for_censoring, censoring, *quadrature(law))
    return Lifetimes(np.minimum(life, cut_off), life <= cut_off)


def add_censoring(data: Lifetimes, share: float, rng: Rng = None) -> Lifetimes:
    """Hide an expected `share` of the observed failures behind independent exponential drop-out.

    Each row's drop-out clock starts at its entry. A failure at time 0 cannot be hidden.

    Examples
    --------
    >>> data = Lifetimes(np.arange(1, 10_001), np.ones(10_000))
    >>> round(float(add_censoring(data, 0.4, rng=1).event.mean()), 1)
    0.6
    """
    luck = np.random.default_rng(rng).random(len(data))
    entry = np.zeros(len(data)) if data.entry is None else data.entry
    followed = data.time - entry
    weight = np.ones(len(data)) if data.weight is None else data.weight
    exposed = (followed > 0) & (weight > 0)
    # With no failure to hide, the share applies to the censored rows instead.
    target = exposed & data.event if (exposed & data.event).any() else exposed
    if not target.any():
        return data
    stay = censoring_times(luck, share, followed[target], weight[target])
    if data.entry is not None:
        # An exit that only rounding separates from its entry would be refused.
        stay = np.maximum(stay, 1e-6 * data.time.max())
    dropped = stay < followed
    return data.replace(
        time=np.where(dropped, entry + stay, data.time), event=data.event & ~dropped
    )


def subsample(data: Lifetimes, n: int, rng: Rng = None) -> Lifetimes:
    """`n` of the rows, chosen at random. For one seed, a larger `n` only adds rows.

    Examples
    --------
    >>> len(subsample(Lifetimes([1, 2, 3], [1, 1, 0]), 2, rng=1))
    2
    """
    check_count("number of items n", n)
    if n > len(data):
        raise ValueError(
            f"The data have only {len(data)} rows, so choose n of at most {len(data)}."
        )
    return data.take(np.sort(np.random.default_rng(rng).permutation(len(data))[:n]))


def censoring_times(
    luck: FloatArray, share: float | LifetimeLaw, times: FloatArray, weights: FloatArray
) -> FloatArray:
    """Times from uniform `luck`: of a law, or exponential and before a share of the `times`."""
    if isinstance(share, LifetimeLaw):
        return floats(share.ppf(luck))
    if not 0 <= share < 1:
        raise ValueError(f"The share to censor must be from 0 to below 1, not {share!r}.")
    if share == 0:
        return np.full(luck.shape, np.inf)

    def censored(rate: FloatArray) -> FloatArray:
        return np.asarray(-np.expm1(-rate * times) @ weights)

    return -np.log1p(-luck) / solve_increasing(censored, np.asarray(share * weights.sum()))
