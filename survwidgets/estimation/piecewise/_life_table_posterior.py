"""The posterior of a life table: independent beta laws, one for each cell."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, FrozenArrays, IntArray, Values, floats, unwrap
from ..._core.checks import check_count
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, Curve, draw
from ..._core.quadrature import tanh_sinh
from ..._core.randomness import Rng
from .._confidence_limits import check_level
from ..nonparametric._step_functions import ratio

_CELLS_AT_ONCE = 64
_DRAWS_IN_A_PLOT = 4000


@dataclass(frozen=True, eq=False, repr=False)
class LifeTable(FrozenArrays, ShownAsTable):
    """The result of `life_table`. Its methods give NaN beyond the grid.

    In each cell, q is the chance of failing for an item that is alive at its start.

    Attributes
    ----------
    edges : ndarray
        The grid.
    events, censored, at_risk : ndarray
        Each cell's failures n and censorings m, and the number N at its start.
    prior_mean, prior_size : ndarray
        The prior's mean of q, and A, the number of items that the prior is worth in the cell.
    steps : bool
        Whether each cell's mass sits at its end, as for natural intervals.
    notes : tuple of str
        Where the estimate is undefined or easily misread, and why.
    """

    edges: FloatArray
    events: FloatArray
    censored: FloatArray
    at_risk: FloatArray
    prior_mean: FloatArray
    prior_size: FloatArray
    steps: bool
    notes: tuple[str, ...]
    _unit: str | None

    @property
    def prior_weight(self) -> FloatArray:
        """w = A/(A + N), the prior's share in each cell's estimate."""
        return 1 - self._data_weight

    @property
    def posterior_mean(self) -> FloatArray:
        """Each cell's estimate of q: w times the prior mean, plus 1 − w times n/N."""
        w, observed = self._data_weight, ratio(self.events, self.at_risk)
        return np.where(w == 1, observed, (1 - w) * self.prior_mean + w * observed)

    def survival(self, t: ArrayLike) -> Values:
        """The posterior mean of S(t).

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The mean at each time.
        """
        return unwrap(self._curve(self.posterior_mean, *self._locate(t)))

    def standard_deviation(self, t: ArrayLike) -> Values:
        """The posterior standard deviation of S(t).

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The standard deviation at each time.
        """
        (cell, u), q = self._locate(t), np.nan_to_num(self.posterior_mean)
        spread = q * (1 - q) / (self.prior_size + self.at_risk + 1)
        # Relative variances combine without the cancellation of E[S²] − E[S]².
        before = np.cumsum(np.log1p(np.append(0.0, ratio(spread, (1 - q) ** 2))))[cell]
        within = np.log1p(ratio(u**2 * spread[cell], (1 - u * q[cell]) ** 2))
        return unwrap(self.survival(t) * np.sqrt(np.expm1(before + within)))

    def hazard(self, t: ArrayLike) -> Values:
        """The hazard of the mean curve. With `steps`: q at a cell's end, and 0 elsewhere.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The hazard at each time.
        """
        return unwrap(self._hazard(self.posterior_mean, t))

    def mean_hazard(self, t: ArrayLike) -> Values:
        """The posterior mean of the hazard, which exceeds `hazard` inside a cell.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The mean at each time, which can be infinite at the end of a cell.
        """
        if self.steps:
            return self.hazard(t)
        cell, u = self._locate(t)
        a, b = (shape[cell] for shape in self._shapes)
        # The mean of q/(1 − u·q) is q̂ times that of 1/(1 − u·q′), where q′ is Beta(a + 1, b).
        # That is a ₂F₁, which SciPy cannot compute for large counts.
        logit, weights = tanh_sinh(0.02)
        complement = special.betaincinv(b[..., None], a[..., None] + 1, special.expit(logit))
        complement, along = np.where(b[..., None] > 0, complement, 0.0), u[..., None]
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            inside = (1 / (1 - along + along * complement)) @ weights
            factor = np.where(u == 1, np.where(b > 1, (a + b) / (b - 1), np.inf), inside)
            mean = self.posterior_mean[cell] * factor / np.diff(self.edges)[cell]
        certain = np.isinf(a + b) | (self.posterior_mean[cell] == 0) | (floats(t) < 0)
        return unwrap(np.where(certain, self.hazard(t), mean))

    def hazard_interval(self, t: ArrayLike, level: float = 0.95) -> tuple[Values, Values]:
        """Exact equal-tailed credible limits for the hazard.

        Parameters
        ----------
        t : float or array_like
            The times.
        level : float, default 0.95
            The posterior chance of lying within the limits.

        Returns
        -------
        lower, upper : float or ndarray
            The limits at each time.
        """
        lower, upper = (self._hazard(q, t) for q in self._quantiles(_tails(level)[:, None]))
        return unwrap(lower), unwrap(upper)

    def interval(
        self, t: ArrayLike, level: float = 0.95, draws: int = 40_000, rng: Rng = 0
    ) -> tuple[Values, Values]:
        """Pointwise equal-tailed credible limits for S(t).

        They are exact in the first cell, and beyond it they are quantiles of `draws` curves.

        Parameters
        ----------
        t : float or array_like
            The times.
        level : float, default 0.95
            The posterior chance of lying within the limits.
        draws : int, default 40000
            The number of simulated curves.
        rng : int or Generator, default 0
            Fixed by default, so that the same table gives the same limits.

        Returns
        -------
        lower, upper : float or ndarray
            The limits at each time.
        """
        (cell, u), tails = self._locate(t), _tails(level)
        simulated = np.quantile(self._simulate(t, draws, rng), tails, axis=-1)
        exact = self._curve(self._quantiles(tails[::-1, None]), cell, u)
        lower, upper = np.where(cell == 0, exact, simulated)
        return unwrap(lower), unwrap(upper)

    def band(
        self, t: ArrayLike, level: float = 0.95, draws: int = 10_000, rng: Rng = 0
    ) -> tuple[Values, Values]:
        """The pointwise limits, widened until a share `level` of whole curves lies inside.

        Parameters
        ----------
        t : float or array_like
            The times.
        level : float, default 0.95
            The posterior chance of lying within the limits.
        draws : int, default 10000
            The number of simulated curves.
        rng : int or Generator, default 0
            Fixed by default, so that the same table gives the same limits.

        Returns
        -------
        lower, upper : float or ndarray
            The edges of the band at each time.
        """
        check_level(level)
        t = floats(t)
        curves = self._simulate(np.append(t, self.edges[1:]), draws, rng)
        ranked, known = np.sort(curves, axis=1), ~np.isnan(curves[:, :1])
        wide, narrow = 0, (draws + 1) // 2
        while narrow - wide > 1:
            rank = (wide + narrow) // 2
            outside = (curves < ranked[:, [rank]]) | (curves > ranked[:, [-1 - rank]])
            holds = 1 - (outside & known).any(axis=0).mean() >= level
            wide, narrow = (rank, narrow) if holds else (wide, rank)
        lower, upper = ranked[: t.size, [wide, -1 - wide]].T.reshape(2, *t.shape)
        return unwrap(lower), unwrap(upper)

    def draws(self, t: ArrayLike, n: int, rng: Rng = None) -> FloatArray:
        """Draw survival curves from the posterior. For one seed, each moves with the prior.

        Parameters
        ----------
        t : float or array_like
            The times.
        n : int
            The number of curves.
        rng : int or Generator, optional
            A seed, or the source of random numbers.

        Returns
        -------
        ndarray
            One row for each curve, and the shape of `t` after that.
        """
        check_count("number of curves n", n)
        uniforms = np.random.default_rng(rng).random((len(self.events), n)).T
        return self._curve(self._quantiles(uniforms), *self._locate(t))

    @property
    def table(self) -> pd.DataFrame:
        """One row for each cell. The posterior of q is Beta(a, b)."""
        counts = {name: getattr(self, name) for name in ("events", "censored", "at_risk")}
        return pd.DataFrame({"start": self.edges[:-1], "end": self.edges[1:], **counts}).assign(
            prior_mean=self.prior_mean,
            observed=ratio(self.events, self.at_risk, otherwise=np.nan),
            prior_weight=self.prior_weight,
            a=self._shapes[0],
            b=self._shapes[1],
            posterior_mean=self.posterior_mean,
            survival=self.survival(self.edges[1:]),
        )

    def plot(
        self, ax: Axes | None = None, *, interval: bool = True, level: float = 0.95, **kwargs: Any
    ) -> Axes:
        """Draw the posterior mean of the survival curve over the grid.

        Natural intervals give right-continuous steps. The limits rest on 4,000 draws.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        interval : bool, default True
            Whether to shade the pointwise credible limits.
        level : float, default 0.95
            Their level.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`. A `label` goes in the legend as plain text.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        time = self.edges
        if not self.steps:
            time = np.union1d(time, np.linspace(0, time[-1], 200))
        limits = self.interval(time, level, _DRAWS_IN_A_PLOT) if interval else None
        curve = Curve(time, self.survival(time), limits, "steps-post" if self.steps else "default")
        return draw(ax, [curve], "survival", self._unit, kwargs)

    @cached_property
    def _data_weight(self) -> FloatArray:
        return ratio(self.at_risk, self.prior_size + self.at_risk)

    @cached_property
    def _shapes(self) -> tuple[FloatArray, FloatArray]:
        mean = np.nan_to_num(self.prior_mean)
        with np.errstate(invalid="ignore"):
            a, b = (np.where(share > 0, share * self.prior_size, 0.0) for share in (mean, 1 - mean))
        return a + self.events, b + self.at_risk - self.events

    def _with_limits(
        self,
        beta: Callable[[FloatArray, FloatArray], ArrayLike],
        uniforms: FloatArray,
        cells: slice,
    ) -> FloatArray:
        """Values of q from `beta`, or from the limit where a shape is 0 or infinite."""
        a, b, mean = (values[cells] for values in (*self._shapes, self.posterior_mean))
        proper = (a > 0) & (b > 0) & np.isfinite(a + b)
        # With no weight at all, the law is 1 with the chance `mean`, and otherwise 0.
        limit = np.where((a + b == 0) & ~np.isnan(mean), uniforms > 1 - mean, mean)
        return np.where(proper, beta(np.where(proper, a, 1), np.where(proper, b, 1)), limit)

    def _quantiles(self, uniforms: FloatArray) -> FloatArray:
        return self._with_limits(
            lambda a, b: special.betaincinv(a, b, uniforms), uniforms, slice(None)
        )

    def _simulate(self, t: ArrayLike, draws: int, rng: Rng) -> FloatArray:
        """S at each time, with a last axis for the draws. Memory does not grow with the cells."""
        check_count("number of draws", draws)
        (cell, u), generator = self._locate(t), np.random.default_rng(rng)
        curves, alive = np.full((*cell.shape, draws), np.nan), np.ones((draws, 1))
        for first in range(0, cell.max(initial=0) + 1, _CELLS_AT_ONCE):
            cells = slice(first, first + _CELLS_AT_ONCE)
            uniforms = generator.random((draws, len(self.events[cells])))
            q = self._with_limits(
                lambda a, b: generator.beta(a, b, (draws, len(a))), uniforms, cells
            )
            here = (cells.start <= cell) & (cell < cells.stop)
            curves[here] = (alive * self._curve(q, cell[here] - first, u[here])).T
            alive = alive * self._curve(q, np.array([q.shape[1] - 1]), np.ones(1))
        return curves

    def _locate(self, t: ArrayLike) -> tuple[IntArray, FloatArray]:
        """Each time's cell, and the share u of the cell's mass that has acted; NaN off the grid."""
        t, edges = floats(t), self.edges
        cell = np.asarray(np.minimum(np.searchsorted(edges[1:], t), len(edges) - 2))
        u = t >= edges[cell + 1] if self.steps else (t - edges[cell]) / np.diff(edges)[cell]
        return cell, np.where(t <= edges[-1], np.maximum(u, 0.0), np.nan)

    @staticmethod
    def _curve(q: FloatArray, cell: IntArray, u: FloatArray) -> FloatArray:
        alive = np.ones_like(q)
        np.cumprod(1 - q[..., :-1], axis=-1, out=alive[..., 1:])
        curve = alive[..., cell] * (1 - u * q[..., cell])
        if np.isnan(q).any():
            # Once nobody is left, an undefined q no longer matters.
            ended = np.logical_or.accumulate(alive == 0, axis=-1)[..., cell]
            curve = np.where(ended, 0 * u, curve)
        return floats(curve)

    def _hazard(self, q: FloatArray, t: ArrayLike) -> FloatArray:
        cell, u = self._locate(t)
        with np.errstate(divide="ignore"):
            divisor = 1 if self.steps else np.diff(self.edges)[cell] * (1 - u * q[cell])
            return np.where(floats(t) < 0, 0.0, q[cell] * (u if self.steps else 1) / divisor)

    def _title(self) -> str:
        return "Bayesian life table"

    def _facts(self) -> dict[str, str]:
        end = self.edges[-1]
        return {
            "cells": figure(len(self.events)),
            "failures": figure(self.events.sum()),
            "prior strength": figure(self.prior_size[0]),
            f"survival at {figure(end)}": figure(self.survival(end)),
        }


def _tails(level: float) -> FloatArray:
    check_level(level)
    return floats([1 - level, 1 + level]) / 2
