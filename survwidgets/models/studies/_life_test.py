"""A life test: batches of items, each run at its own stress."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._core.arrays import floats
from ..._core.checks import check_count, check_positive
from ..._core.randomness import Rng, Streams
from ...data import Lifetimes
from ..distributions._law import LifetimeLaw


def life_test(
    laws: Mapping[Any, LifetimeLaw],
    n: int,
    rng: Rng = None,
    *,
    end: float | None = None,
    failures: int | None = None,
) -> Lifetimes:
    """Simulate a life test, in which `n` items start together at each stress.

    Parameters
    ----------
    laws : mapping
        The true lifetime law at each stress, which is a number or a name.
    n : int
        The number of items at each stress.
    rng : int or Generator, optional
        For one seed, item i of a batch keeps its random number whatever the other arguments are.
    end : float, optional
        The time at which every batch stops: type I censoring.
    failures : int, optional
        Each batch stops once so many of its items have failed: type II censoring. Given both, it
        stops at whichever comes first; given neither, all items fail.

    Returns
    -------
    Lifetimes
        The batches in the order of `laws`, with the covariate "stress".

    See Also
    --------
    censored_sample : One sample with random censoring.
    survwidgets.estimation.fit_aft : Estimates how stress shortens life.

    Examples
    --------
    Here life goes as the inverse square of the voltage.

    >>> from survwidgets.models import Weibull
    >>> laws = {volts: Weibull(3, 1000 * (200 / volts) ** 2) for volts in (200, 300, 400)}
    >>> test = life_test(laws, 8, rng=1, failures=4)
    >>> len(test), int(test.event.sum()), test.covariate_names
    (24, 12, ('stress',))
    """
    given = list(laws.values()) if isinstance(laws, Mapping) else []
    if not given or not all(isinstance(law, LifetimeLaw) for law in given):
        raise TypeError("Give a lifetime law for each stress, as in {200: models.Weibull(3, 900)}.")
    check_count("number of items n", n)
    if end is not None:
        check_positive("end of the test", end)
    if failures is not None:
        check_count("number of failures", failures)
        if failures > n:
            raise ValueError(f"A batch of {n} cannot have {failures} failures. Lower failures.")
    streams = Streams(rng)
    lives = floats([law.ppf(streams.uniform((0, i), n, 1)[:, 0]) for i, law in enumerate(given)])
    stop = np.full((len(given), 1), np.inf if end is None else end)
    if failures is not None:
        stop = np.minimum(stop, np.sort(lives)[:, [failures - 1]])
    stress = {"stress": [value for value in laws for _ in range(n)]}
    return Lifetimes(np.minimum(lives, stop).ravel(), (lives <= stop).ravel(), covariates=stress)
