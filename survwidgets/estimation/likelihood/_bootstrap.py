"""The bootstrap of any likelihood fit."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, FrozenArrays, Values, floats, unwrap
from ..._core.batches import in_batches
from ..._core.checks import check_count
from ..._core.display import ShownAsTable, figure
from ..._core.randomness import Rng
from .._confidence_limits import normal_multiplier
from ._fit import Fit
from ._optimiser import NEGLIGIBLE, Surface, climb, jacobian
from ._problem import Problem

_BATCH = 5


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap(FrozenArrays, ShownAsTable):
    """The result of `bootstrap`.

    Attributes
    ----------
    fit : Fit
    failed : int
        Refits left out, because they did not converge or their sample lacked a kind of event.
    cancelled : bool
    notes : tuple of str
    """

    fit: Fit
    failed: int
    cancelled: bool
    notes: tuple[str, ...]
    _tops: FloatArray

    @property
    def samples(self) -> pd.DataFrame:
        """The estimates of each successful refit, in the order drawn."""
        rows = [self.fit._problem.params(z) for z in self._tops]
        return pd.DataFrame(rows, columns=list(self.fit.params), dtype=float)

    def interval(
        self, name: str, level: float = 0.95, method: Literal["percentile", "bca"] = "percentile"
    ) -> tuple[float, float]:
        """Confidence limits for one parameter; NaN with fewer than two refits.

        BCa takes its acceleration from the infinitesimal jackknife, and is NaN where the fit has
        no standard errors.
        """
        estimate, ends = self.fit._estimate(name), normal_multiplier(level) * np.array([-1, 1])
        if method not in ("percentile", "bca"):
            raise ValueError(f"method must be 'percentile' or 'bca', not {method!r}.")
        values = self.samples[name].to_numpy()
        if len(values) < 2:
            return np.nan, np.nan
        if method == "bca":
            bias = special.ndtri(np.mean(values < estimate))
            with np.errstate(invalid="ignore"):
                ends = bias + (bias + ends) / (1 - self._acceleration(name) * (bias + ends))
            if np.isnan(ends).any():
                return np.nan, np.nan
        lower, upper = np.quantile(values, special.ndtr(ends))
        return float(lower), float(upper)

    def band(self, curve: Callable[[Any], ArrayLike], level: float = 0.95) -> tuple[Values, Values]:
        """Pointwise percentile limits for `curve(model)`, such as `lambda law: law.sf(t)`."""
        shares = special.ndtr(normal_multiplier(level) * np.array([-1, 1]))
        curves = [floats(curve(self.fit._problem.model(z))) for z in self._tops]
        if len(curves) < 2:
            curves = [np.nan * floats(curve(self.fit.model))]
        lower, upper = np.quantile(curves, shares, axis=0)
        return unwrap(lower), unwrap(upper)

    def _acceleration(self, name: str) -> float:
        problem, z = self.fit._problem, self.fit._z
        slope = jacobian(lambda at: floats(problem.params(at)[name]), z)
        influence = slope @ self.fit._covariance @ jacobian(problem.terms, z).T
        influence -= np.average(influence, weights=problem.weights)
        return float(problem.weights @ influence**3 / (6 * (problem.weights @ influence**2) ** 1.5))

    def _title(self) -> str:
        return f"Bootstrap of {len(self._tops)} refits: 95% percentile limits"

    def _facts(self) -> dict[str, str]:
        return {name: " to ".join(map(figure, self.interval(name))) for name in self.fit.params}


def bootstrap(
    fit: Fit,
    n: int = 500,
    rng: Rng = None,
    executor: Executor | None = None,
    progress: Callable[[int, int], object] | None = None,
    cancel: threading.Event | None = None,
) -> Bootstrap:
    """Refit the model to `n` resamples of its rows (or items), each starting from the fit.

    Parameters
    ----------
    fit : Fit
    n : int
    rng : int or Generator, optional
        A seed gives the same numbers wherever the refits run.
    executor : concurrent.futures.Executor, optional
        A process pool, or `client.get_executor()` of a Dask cluster. By default, in line.
    progress : callable, optional
        Called with the number of refits done and `n`, in the caller's thread.
    cancel : threading.Event, optional
        Once it is set, the refits done so far are returned.

    Examples
    --------
    >>> from survwidgets import datasets, estimation
    >>> fit = estimation.fit_gamma_process(datasets.load("lasers"))
    >>> bootstrap(fit, 20, rng=1).samples.shape
    (20, 2)
    """
    check_count("number of refits n", n)
    if not isinstance(fit, Fit):
        raise TypeError(f"bootstrap takes a likelihood fit, not a {type(fit).__name__}.")
    seeds = np.random.default_rng(rng).integers(2**63, size=n).tolist()
    work = partial(_refit, fit._problem, fit._z)
    done = in_batches(work, seeds, _BATCH, executor, progress, cancel)
    tops = np.vstack([np.empty((0, len(fit._z))), *done])
    good = tops[~np.isnan(tops[:, 0])]
    failed, cancelled = len(tops) - len(good), len(tops) < n
    at_limit = int(Surface(fit._problem, fit._problem.weights).ends_reached(good).any(axis=1).sum())
    notes = {
        f"Cancelled after {len(tops)} of {n} refits.": cancelled,
        f"{failed} of {len(tops)} refits failed and are left out.": failed,
        f"{at_limit} refits ended on a boundary, where estimates stand in for a limit.": at_limit,
    }
    return Bootstrap(fit, failed, cancelled, tuple(note for note, on in notes.items() if on), good)


def _refit(problem: Problem, start: FloatArray, seeds: Sequence[int]) -> FloatArray:
    total, tops = problem.weights.sum(), np.full((len(seeds), len(start)), np.nan)
    for row, seed in enumerate(seeds):
        draws = np.random.default_rng(seed).multinomial(
            max(round(total), 1), problem.weights / total
        )
        if not problem.can_fit(weights := floats(draws)):
            continue
        if (top := problem.top(weights)) is not None:
            tops[row] = top
        else:
            summit = climb(Surface(problem, weights), start, NEGLIGIBLE / 10)
            if summit.promised < NEGLIGIBLE:
                tops[row] = summit.z
    return tops
