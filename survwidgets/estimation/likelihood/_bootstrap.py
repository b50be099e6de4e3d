"""The bootstrap of any likelihood fit."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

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
from ._estimate import Estimate
from ._optimiser import NEGLIGIBLE, Objective, maximise
from ._problem import Problem

if TYPE_CHECKING:
    from ._fit import Fit

_BATCH = 5


@dataclass(frozen=True, eq=False, repr=False)
class Bootstrap(FrozenArrays, ShownAsTable):
    """The result of `bootstrap`.

    Attributes
    ----------
    fit : Fit
        The fit whose data were resampled.
    failed : int
        The refits left out, because they did not converge or their sample lacked a kind of
        event.
    cancelled : bool
        Whether it was stopped before the last refit.
    notes : tuple of str
        Sentences on refits that were cancelled, failed or ended on a boundary.
    """

    fit: "Fit"
    failed: int
    cancelled: bool
    notes: tuple[str, ...]
    _estimate: Estimate
    # The coordinates z of each successful refit, and the seed of its weights.
    _refits: FloatArray
    _seeds: tuple[int, ...]

    @property
    def samples(self) -> pd.DataFrame:
        """The estimates of each successful refit, in the order drawn."""
        rows = [self._estimate.problem.params(z) for z in self._refits]
        return pd.DataFrame(rows, columns=list(self.fit.params), dtype=float)

    def interval(
        self, name: str, level: float = 0.95, method: Literal["percentile", "bca"] = "percentile"
    ) -> tuple[float, float]:
        """Confidence limits for one parameter.

        Parameters
        ----------
        name : str
            The parameter, as named in ``fit.params``.
        level : float
            The confidence level.
        method : {"percentile", "bca"}
            BCa corrects for bias, and takes its acceleration from the infinitesimal jackknife.

        Returns
        -------
        lower, upper : float
            NaN with fewer than two refits, and for BCa if the fit has no standard errors.
        """
        estimate, ends = self._estimate.value(name), normal_multiplier(level) * np.array([-1, 1])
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
        """Pointwise percentile limits for any function of the model.

        Parameters
        ----------
        curve : callable
            Takes a model and returns a number or an array, as ``lambda law: law.sf(t)`` does.
        level : float
            The confidence level.

        Returns
        -------
        lower, upper : float or ndarray
            The limits, in the shape of the curve; NaN with fewer than two refits.
        """
        shares = special.ndtr(normal_multiplier(level) * np.array([-1, 1]))
        problem = self._estimate.problem
        curves = [
            floats(curve(problem.resampled_model(z, partial(_draw, problem.weights, seed))))
            for z, seed in zip(self._refits, self._seeds, strict=True)
        ]
        if len(curves) < 2:
            curves = [np.nan * floats(curve(self.fit.model))]
        lower, upper = np.quantile(curves, shares, axis=0)
        return unwrap(lower), unwrap(upper)

    def _acceleration(self, name: str) -> float:
        weights, influence = self._estimate.problem.weights, self._estimate.influence(name)
        return float(weights @ influence**3 / (6 * (weights @ influence**2) ** 1.5))

    def _title(self) -> str:
        return f"Bootstrap of {len(self._refits)} refits: 95% percentile limits"

    def _facts(self) -> dict[str, str]:
        return {name: " to ".join(map(figure, self.interval(name))) for name in self.fit.params}


def resample(
    fit: "Fit",
    estimate: Estimate,
    n: int,
    rng: Rng,
    executor: Executor | None,
    progress: Callable[[int, int], object] | None,
    cancel: threading.Event | None,
) -> Bootstrap:
    """Refit under `n` multinomial draws of the weights, each from a seed of its own."""
    check_count("number of refits n", n)
    if not len(estimate.z):
        raise ValueError("This fit has no parameters to resample. Give it a covariate.")
    problem, seeds = estimate.problem, np.random.default_rng(rng).integers(2**63, size=n).tolist()
    work = partial(_refit, problem, estimate.z)
    done = in_batches(work, seeds, _BATCH, executor, progress, cancel)
    refits = [refit for batch in done for refit in batch]
    kept = [(seed, z) for seed, z in refits if not np.isnan(z[0])]
    good = floats([z for _, z in kept]).reshape(-1, len(estimate.z))
    failed, cancelled = len(refits) - len(good), len(refits) < n
    at_limit = int(Objective(problem, problem.weights).at_bounds(good).any(axis=1).sum())
    possible = {
        f"Cancelled after {len(refits)} of {n} refits.": cancelled,
        f"{failed} of {len(refits)} refits failed and are left out.": failed,
        f"{at_limit} refits ended on a boundary, as far as the model can go.": at_limit,
    }
    notes = tuple(note for note, applies in possible.items() if applies)
    return Bootstrap(fit, failed, cancelled, notes, estimate, good, tuple(seed for seed, _ in kept))


def _draw(weights: FloatArray, seed: int) -> FloatArray:
    total = weights.sum()
    return floats(np.random.default_rng(seed).multinomial(max(round(total), 1), weights / total))


def _refit(
    problem: Problem, start: FloatArray, seeds: Sequence[int]
) -> list[tuple[int, FloatArray]]:
    """Each seed with its maximising z, or NaN where the refit fails."""
    refits = np.full((len(seeds), len(start)), np.nan)
    for row, seed in enumerate(seeds):
        if not problem.can_fit(weights := _draw(problem.weights, seed)):
            continue
        if (z := problem.exact_maximum(weights)) is not None:
            refits[row] = z
        else:
            optimum = maximise(Objective(problem, weights), start, NEGLIGIBLE / 10)
            if optimum.predicted_gain < NEGLIGIBLE:
                refits[row] = optimum.z
    return list(zip(seeds, refits, strict=True))
