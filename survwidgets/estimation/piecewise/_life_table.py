"""Builds the Bayesian life table: its grid, its counts and its prior."""

from collections.abc import Callable
from numbers import Real
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, floats
from ..._core.checks import checked_list
from ..._core.display import figure
from ..._core.ties import tie_tolerance
from ...data import Lifetimes
from ...models import LifetimeLaw
from .._require import require
from ..nonparametric._counting import risk_table
from ..nonparametric._step_functions import ratio
from ._life_table_posterior import LifeTable

Prior: TypeAlias = ArrayLike | LifetimeLaw | Callable[[FloatArray], ArrayLike]


def life_table(
    data: Lifetimes | None,
    grid: ArrayLike | Literal["failures", "all times"],
    prior: Prior = 1.0,
    strength: float | None = None,
) -> LifeTable:
    """Update a Dirichlet prior on the chances of failing in each cell of a grid.

    An item censored in a cell counts as having survived all of it. One that enters late counts
    from the first cell that it is present for the start of.

    Parameters
    ----------
    data : Lifetimes or None
        None gives the prior itself.
    grid : array_like, "failures" or "all times"
        Ascending from 0; the cells are (a, b], and the density is constant within each. The
        names give natural intervals, which end at each failure time or at each observed time.
        Their mass sits at their ends, so the curve falls in steps.
    prior : array_like, float, LifetimeLaw or callable
        One weight for each cell and one for beyond the grid; one weight for them all; or a guess
        at the survival function.
    strength : float, optional
        How many items the prior is worth: the sum of its weights. A guess needs it. 0 gives the
        limit in which the data alone speak, and `math.inf` that in which the prior does.

    Returns
    -------
    LifeTable
        The posterior of the survival curve and the hazard.

    See Also
    --------
    kaplan_meier : The estimate with no prior and no grid.

    References
    ----------
    Jammalamadaka and Tiwari (1985), Statistics 16(4), 535–540.

    Examples
    --------
    >>> table = life_table(Lifetimes([0.5, 1.5], [1, 0]), grid=[0, 1], prior=[1, 5])
    >>> table.survival(1)
    0.75
    """
    if data is not None:
        require(data, Lifetimes)
    edges = _edges(data, grid)
    events, censored, at_risk, notes = _counts(data, edges)
    weights = _prior_weights(prior, edges, strength)
    later = np.cumsum(weights[::-1])[::-1]
    prior_mean = ratio(weights[:-1], later[:-1], otherwise=np.nan)
    scale = 1.0 if strength is None else strength / later[0]
    prior_size = np.multiply(scale, later[:-1], out=np.zeros(len(events)), where=later[:-1] > 0)
    if (undefined := np.isnan(prior_mean) & (at_risk == 0)).any():
        where = figure(edges[undefined.argmax()])
        notes += (
            f"Neither the prior nor the data reach past {where}: no hazard is defined there.",
        )
    notes += (f"The table says nothing after {figure(edges[-1])}, where its grid ends.",)
    steps, unit = isinstance(grid, str), None if data is None else data.unit
    return LifeTable(edges, events, censored, at_risk, prior_mean, prior_size, steps, notes, unit)


def _edges(data: Lifetimes | None, grid: ArrayLike) -> FloatArray:
    if not isinstance(grid, str):
        edges = checked_list("grid", grid, ascending=True)
        if len(edges) < 2 or edges[0] != 0:
            raise ValueError("The grid must start at 0 and go on from there, as in [0, 1, 2].")
        return edges
    if grid not in ("failures", "all times") or data is None:
        raise ValueError(
            f"The grid must be a list or, with data, 'failures' or 'all times'; not {grid!r}."
        )
    table = risk_table(data)
    ends = table.time[table.events > 0 if grid == "failures" else table.time >= 0]
    if not len(ends):
        raise ValueError("Nothing failed, so give grid='all times' or a list of times.")
    # Only failures at time 0 need a cell of no width.
    return np.append(0.0, ends[(ends > 0) | (table.events[0] > 0)])


def _counts(
    data: Lifetimes | None, edges: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray, tuple[str, ...]]:
    cells = len(edges) - 1
    if data is None:
        return np.zeros(cells), np.zeros(cells), np.zeros(cells), ()
    tolerance = tie_tolerance(np.unique(data.time))
    weight = np.ones(len(data)) if data.weight is None else data.weight
    last = np.searchsorted(edges[1:], data.time - tolerance)
    failed, last = data.event & (last < cells), np.minimum(last, cells - 1)
    first = (
        np.zeros_like(last)
        if data.entry is None
        else np.searchsorted(edges, data.entry - tolerance)
    )
    counted = weight * (first <= last)
    events, censored = (floats(np.bincount(last, counted * w, cells)) for w in (failed, ~failed))

    def present(amount: FloatArray) -> FloatArray:
        change = np.bincount(first, amount, cells + 2) - np.bincount(last + 1, amount, cells + 2)
        return floats(np.cumsum(change)[:cells])

    # Whole rows decide who stays on, since fractional weights leave a residue.
    leaving_rows = np.bincount(last, counted > 0, cells)
    stays = present(floats(counted > 0)) > leaving_rows
    at_risk = np.where(stays, present(counted), events + censored)
    notes: tuple[str, ...] = ()
    if unseen := (weight - counted).sum():
        notes = (f"Left out, for being present at the start of no cell: {figure(unseen)} items.",)
    return events, censored, at_risk, notes


def _prior_weights(prior: Prior, edges: FloatArray, strength: float | None) -> FloatArray:
    if strength is not None and not (isinstance(strength, Real) and strength >= 0):
        raise ValueError(f"The strength must be a number of at least 0, not {strength!r}.")
    if isinstance(prior, LifetimeLaw) or callable(prior):
        if strength is None:
            raise ValueError("A guess needs strength=, the number of items that it is worth.")
        guess = floats(prior.sf(edges) if isinstance(prior, LifetimeLaw) else prior(edges))
        if guess.shape != edges.shape or not (np.diff([1, *guess[1:], 0]) <= 0).all():
            raise ValueError(
                "The guess must be a survival function: for an array of times, chances that never "
                "rise. Pass a law such as models.Exponential(0.1)."
            )
        return floats(-np.diff([1, *guess[1:], 0]) + 0.0)
    weights = checked_list("prior weights", prior)
    if np.ndim(prior) == 0:
        weights = np.full(len(edges), weights[0])
    if len(weights) != len(edges):
        raise ValueError(
            f"The grid has {len(edges) - 1} cells, so the prior needs {len(edges)} weights, the "
            f"last for beyond the grid. It has {len(weights)}."
        )
    if strength is not None and not weights.any():
        raise ValueError("Weights that are all 0 cannot be given a strength. Make one positive.")
    return weights
