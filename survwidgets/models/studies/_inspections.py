"""A study that sees its items only now and then."""

import math
from dataclasses import dataclass

import numpy as np

from ..._core.arrays import FloatArray, FrozenArrays, floats
from ..._core.checks import check_count, check_positive, check_share
from ..._core.display import ShownAsTable, figure
from ..._core.randomness import Rng, Streams
from ...data import IntervalLifetimes
from ..distributions._law import LifetimeLaw

_BLOCK = 8
_MOST_VISITS = 10**8


@dataclass(frozen=True, eq=False, repr=False)
class Inspections(FrozenArrays, ShownAsTable):
    """The result of `inspected`: the true lifetimes, and when somebody looked.

    Attributes
    ----------
    lifetime : ndarray
        The true lifetime of each item.
    visits : ndarray
        A row for each item, with the times of its visits, ascending; NaN for one that is missed.
    """

    lifetime: FloatArray
    visits: FloatArray

    def lifetimes(self) -> IntervalLifetimes:
        """What the study records.

        Returns
        -------
        IntervalLifetimes
            From the last visit that found each item working to the first that found it failed.
        """
        life = self.lifetime[:, None]
        lower = np.where(self.visits < life, self.visits, 0.0).max(axis=1)
        upper = np.where(self.visits >= life, self.visits, np.inf).min(axis=1)
        return IntervalLifetimes(lower, upper)

    def _facts(self) -> dict[str, str]:
        found = np.isfinite(self.lifetimes().upper).sum()
        return {"items": figure(len(self.lifetime)), "found failed": figure(found)}


def inspected(
    law: LifetimeLaw,
    n: int,
    gap: float | None,
    end: float,
    rng: Rng = None,
    *,
    jitter: float = 0.0,
    missed: float = 0.0,
) -> Inspections:
    """Draw `n` lifetimes, and the visits at which each item is inspected.

    The visits are independent of the lifetimes.

    Parameters
    ----------
    law : LifetimeLaw
        The law of the lifetimes.
    n : int
        The number of items.
    gap : float or None
        The time between planned visits. With None each item is inspected once, evenly at random
        before `end`, which gives current status data.
    end : float
        The end of the study. Given a `gap`, every item has a last visit exactly then.
    rng : int or Generator, optional
        For one seed, item i keeps its random numbers whatever the other arguments are.
    jitter : float, default 0
        From 0 to 1. Each earlier visit falls evenly at random in a window of this many gaps,
        centred on its planned time.
    missed : float, default 0
        The chance of missing each earlier visit.

    Returns
    -------
    Inspections
        The true times and the visits. Its ``lifetimes()`` are the data, as `IntervalLifetimes`.

    See Also
    --------
    censored_sample : A sample whose failures are seen when they happen.
    survwidgets.estimation.turnbull : The survival curve of such data.

    Examples
    --------
    >>> from survwidgets.models import Weibull
    >>> study = inspected(Weibull(2, 12), 100, gap=6, end=24, rng=1)
    >>> data = study.lifetimes()
    >>> bool(((data.lower < study.lifetime) & (study.lifetime <= data.upper)).all())
    True
    """
    check_count("number of items n", n)
    check_positive("end of the study", end)
    check_share("jitter", jitter)
    check_share("chance of a missed visit", missed)
    streams = Streams(rng)
    for_life, for_single_visit = streams.uniform((0, 0), n, 2).T
    lifetime = floats(law.ppf(for_life))
    if gap is None:
        if jitter or missed:
            raise ValueError("A single inspection cannot be moved or missed, so give a gap.")
        return Inspections(lifetime, end * (1 - for_single_visit[:, None]))
    check_positive("gap between visits", gap)
    if n * end / gap > _MOST_VISITS:
        raise ValueError(f"That makes over {_MOST_VISITS:,} visits, so widen the gap or lower n.")
    # A visit that only rounding separates from the end is the last one.
    earlier = math.ceil(end / gap * (1 - 1e-12)) - 1
    visits = np.tile(gap * np.arange(1.0, earlier + 1), (n, 1))

    def uniforms(purpose: int) -> FloatArray:
        blocks = [streams.uniform((purpose, i), n, _BLOCK) for i in range(earlier // _BLOCK + 1)]
        return np.hstack(blocks)[:, :earlier]

    if jitter:
        visits += jitter * gap * (uniforms(1) - 0.5)
        visits[visits >= end] = np.nan
    if missed:
        visits[uniforms(2) < missed] = np.nan
    return Inspections(lifetime, np.column_stack([visits, np.full(n, float(end))]))
