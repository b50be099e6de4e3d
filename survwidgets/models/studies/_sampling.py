"""Censored samples: drawn from a law, or made by thinning and censoring observed data."""

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_count, check_positive, check_share
from ..._core.randomness import Rng
from ..._core.roots import solve_one
from ..._core.ties import tie_tolerance
from ...data import Lifetimes
from ..distributions._exponential_weibull_lognormal import Exponential
from ..distributions._law import LifetimeLaw, quadrature


def censored_sample(
    law: LifetimeLaw,
    n: int,
    censoring: float | LifetimeLaw = 0.0,
    rng: Rng = None,
    *,
    dependence: float = 0.0,
) -> Lifetimes:
    """Draw `n` lifetimes, each cut off by a random censoring time.

    Parameters
    ----------
    law : LifetimeLaw
        The law of the lifetimes.
    n : int
        The number of items.
    censoring : float or LifetimeLaw
        The law of the censoring times; or the expected share of censored items, from 0 to
        below 1, which exponential censoring times then give.
    rng : int or Generator, optional
        For one seed, item i keeps its random numbers whatever `law`, `n` and `censoring` are.
    dependence : float
        Makes the censoring informative: the correlation, strictly between −1 and 1, of the
        normal scores of an item's lifetime and its censoring time. Above 0, the items that would
        fail early also leave early. A given share of censored items is kept.

    Returns
    -------
    Lifetimes
        The earlier of the two times for each item, and whether it was the failure.

    See Also
    --------
    staggered_cohort : A sample with recruitment and an end of study.
    add_censoring : More censoring for observed data.
    exponential_censoring : The law that gives a share of censored items.

    Examples
    --------
    >>> from survwidgets.models import Weibull
    >>> sample = censored_sample(Weibull(2), 10_000, censoring=0.3, rng=1)
    >>> round(float(1 - sample.event.mean()), 1)
    0.3
    """
    check_count("number of items n", n)
    for_life, for_censoring = gaussian_copula(np.random.default_rng(rng).random((n, 2)), dependence)
    life = floats(law.ppf(for_life))
    cut_off = np.full(n, np.inf)
    if isinstance(censoring, LifetimeLaw):
        cut_off = censoring.ppf(for_censoring)
    elif censoring != 0:
        cut_off = exponential_censoring(law, censoring, dependence=dependence).ppf(for_censoring)
    if np.isinf(seen := np.minimum(life, cut_off)).any():
        raise ValueError("Under this law some items never fail, so give some `censoring`.")
    return Lifetimes(seen, life <= cut_off)


def gaussian_copula(uniforms: FloatArray, dependence: float) -> tuple[FloatArray, FloatArray]:
    """Two independent uniform columns, tied together by a Gaussian copula."""
    _check_dependence(dependence)
    if dependence == 0:
        return uniforms[:, 0], uniforms[:, 1]
    mixed = special.ndtri(uniforms) @ [dependence, np.sqrt(1 - dependence**2)]
    return uniforms[:, 0], special.ndtr(mixed)


def exponential_censoring(
    law: LifetimeLaw, share: float, *, dependence: float = 0.0
) -> Exponential:
    """Find the exponential law of censoring times that censors an expected share of lifetimes.

    Parameters
    ----------
    law : LifetimeLaw
        The law of the lifetimes.
    share : float
        The chance that the censoring time comes first, strictly between 0 and 1.
    dependence : float, default 0
        As for `censored_sample`.

    Returns
    -------
    Exponential
        The law that `censored_sample` uses for this share. Passing it in place of the share
        saves solving for the rate again in each of many samples.

    Examples
    --------
    >>> round(exponential_censoring(Exponential(3), 0.25).rate, 6)
    1.0
    """
    _check_share_to_censor(share)
    _check_dependence(dependence)
    if share == 0:
        raise ValueError("No exponential law censors nothing, so give a share above 0.")
    times, weights = quadrature(law)
    if (never_failing := weights[np.isinf(times)].sum()) >= share:
        raise ValueError(
            f"Under this law about {never_failing:.0%} of the items never fail, so censor more "
            "than that, or give the law of the censoring times."
        )
    scores = np.clip(special.ndtri_exp(-floats(law.cumulative_hazard(times))), -40, 40)

    def censored(rate: FloatArray) -> FloatArray:
        if dependence == 0:
            return np.asarray(-np.expm1(-rate * times) @ weights)
        # The chance of leaving first, given the lifetime.
        excess = dependence * scores - special.ndtri_exp(-rate * times)
        return np.asarray(special.ndtr(excess / np.sqrt(1 - dependence**2)) @ weights)

    return Exponential(solve_one(censored, share * weights.sum()))


def add_censoring(data: Lifetimes, share: float, rng: Rng = None) -> Lifetimes:
    """Hide an expected `share` of the observed failures behind independent exponential drop-out.

    Each row's drop-out clock starts at its entry. A failure at time 0 cannot be hidden.

    Parameters
    ----------
    data : Lifetimes
        The observed rows, which are not changed.
    share : float
        From 0 to below 1.
    rng : int or Generator, optional
        A seed, or the source of random numbers.

    Returns
    -------
    Lifetimes
        The same items, some of them censored earlier.

    See Also
    --------
    add_late_entry, subsample : Other ways to make data poorer.

    Examples
    --------
    >>> data = Lifetimes(np.arange(1, 10_001), np.ones(10_000))
    >>> round(float(add_censoring(data, 0.4, rng=1).event.mean()), 1)
    0.6
    """
    uniforms = np.random.default_rng(rng).random(len(data))
    entry = np.zeros(len(data)) if data.entry is None else data.entry
    followed = data.time - entry
    weight = np.ones(len(data)) if data.weight is None else data.weight
    exposed = (followed > 0) & (weight > 0)
    # With no failure to hide, the share applies to the censored rows instead.
    target = exposed & data.event if (exposed & data.event).any() else exposed
    if not target.any():
        return data
    stay = censoring_times(uniforms, share, followed[target], weight[target])
    if data.entry is not None:
        # An exit that only rounding separates from its entry would be refused.
        stay = np.maximum(stay, 1e-6 * data.time.max())
    dropped = stay < followed
    return data.replace(
        time=np.where(dropped, entry + stay, data.time), event=data.event & ~dropped
    )


def add_late_entry(data: Lifetimes, share: float, latest: float, rng: Rng = None) -> Lifetimes:
    """Let an expected `share` of the rows come into view late, evenly at random up to `latest`.

    A row whose time is over by then is never seen, and is left out. The first row stays as it is.

    Parameters
    ----------
    data : Lifetimes
        The observed rows, which are not changed.
    share : float
        From 0 to 1.
    latest : float
        The latest time of entry.
    rng : int or Generator, optional
        A seed, or the source of random numbers.

    Returns
    -------
    Lifetimes
        The rows that are seen, with their `entry`.

    See Also
    --------
    add_censoring, subsample : Other ways to make data poorer.

    Examples
    --------
    >>> data = Lifetimes(np.full(10_000, 5), np.ones(10_000))
    >>> round(len(add_late_entry(data, 1, latest=10, rng=1)) / 10_000, 1)
    0.5
    """
    check_share("share that enters late", share)
    check_positive("latest entry", latest)
    for_late, for_entry = np.random.default_rng(rng).random((len(data), 2)).T
    entry = np.where(for_late < share, latest * for_entry, 0.0)
    entry[0] = 0
    if data.entry is not None:
        entry = np.maximum(entry, data.entry)
    seen = data.time - entry > tie_tolerance(np.array([max(latest, data.time.max())]))
    return data.take(seen).replace(entry=entry[seen])


def subsample(data: Lifetimes, n: int, rng: Rng = None) -> Lifetimes:
    """`n` of the rows, chosen at random. For one seed, a larger `n` only adds rows.

    Parameters
    ----------
    data : Lifetimes
        The observed rows, which are not changed.
    n : int
        The number of rows to keep.
    rng : int or Generator, optional
        A seed, or the source of random numbers.

    Returns
    -------
    Lifetimes
        The chosen rows, in their original order.

    See Also
    --------
    add_censoring, add_late_entry : Other ways to make data poorer.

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
    uniforms: FloatArray, share: float | LifetimeLaw, times: FloatArray, weights: FloatArray
) -> FloatArray:
    """Times from `uniforms`, by a law or by the exponential one that censors a share of `times`."""
    if isinstance(share, LifetimeLaw):
        return floats(share.ppf(uniforms))
    _check_share_to_censor(share)
    if share == 0:
        return np.full(uniforms.shape, np.inf)

    def censored(rate: FloatArray) -> FloatArray:
        return np.asarray(-np.expm1(-rate * times) @ weights)

    return -np.log1p(-uniforms) / solve_one(censored, share * weights.sum())


def _check_share_to_censor(share: float) -> None:
    if not 0 <= share < 1:
        raise ValueError(f"The share to censor must be from 0 to below 1, not {share!r}.")


def _check_dependence(dependence: float) -> None:
    if not -1 < dependence < 1:
        raise ValueError(f"The dependence must lie strictly between −1 and 1, not {dependence!r}.")
