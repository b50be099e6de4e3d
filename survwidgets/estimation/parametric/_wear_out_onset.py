"""The wear-out likelihood, maximised over the rate and the growth at each onset, then over it."""

from collections.abc import Callable

import numpy as np

from ..._core.arrays import FloatArray, floats
from ..._core.truncated_power import truncated_power_integral
from ..nonparametric._step_functions import ratio
from ._law_likelihood import Rows

_MOST_CELLS, _MOST_GAPS, _MAXIMA_REFINED = 2_000_000, 150, 4


def latest_onset(times: FloatArray) -> float:
    """The second-largest distinct time. Beyond it, the likelihood can grow without limit."""
    return float(times[times < times.max()].max(initial=0.0))


def argmax_on_grid(function: Callable[[FloatArray], FloatArray], grid: FloatArray) -> float:
    """Where a function is greatest, by a scan of the grid and then around its best local maxima."""
    values = np.nan_to_num(function(grid), nan=-np.inf, neginf=-np.inf)
    padded = np.pad(values, 1, constant_values=-np.inf)
    local = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    local = local[np.argsort(-values[local], kind="stable")[:_MAXIMA_REFINED]]
    around = grid[np.clip(local[:, None] + [-1, 0, 1], 0, len(grid) - 1)]
    for narrowing in range(12):
        low, middle, high = around.T
        trials = np.hstack([np.linspace(low, middle, 4).T, np.linspace(middle, high, 4).T[:, 1:]])
        values = function(trials.ravel()).reshape(trials.shape)
        values = np.nan_to_num(values, nan=-np.inf, neginf=-np.inf)
        best = values.argmax(axis=1)[:, None]
        around = np.take_along_axis(trials, np.clip(best + np.arange(-1, 2), 0, 6), axis=1)
        if narrowing >= 2:
            around = around[[values.max(axis=1).argmax()]]
    return float(around[0, 1])


class OnsetProfile:
    """The profile log-likelihood of the onset, with the rate λ and the growth β maximised out.

    At the maximum, λ·U + β·V equals the number of failures d, with U and V the exposures to each.
    So λ = d·(1 − w)/U and β = d·w/V, and the log-likelihood is concave in the one unknown w.
    """

    def __init__(self, rows: Rows, power: int) -> None:
        self._power, counted = power, rows.weights > 0
        self._failures, self._counts = _tally(rows.time, rows.weights * rows.failed)
        self._ends, self._signed = _tally(
            np.append(rows.time, rows.entry), np.append(rows.weights, -rows.weights)
        )
        self._total, self._exposure = self._counts.sum(), self._signed @ self._ends
        self.latest = latest_onset(rows.time[counted])

    def grid(self) -> FloatArray:
        """The onsets to scan. There may be a local maximum between any two failures."""
        edges = np.union1d(np.minimum(self._failures, self.latest), [0, self.latest])
        edges = edges[np.unique(np.linspace(0, len(edges) - 1, _MOST_GAPS).astype(np.intp))]
        between = np.append(edges, (edges[1:] + edges[:-1]) / 2)
        return np.union1d(between, np.linspace(0, self.latest, 60))

    def best_onset(self) -> float:
        return argmax_on_grid(self.log_likelihoods, self.grid())

    def log_likelihoods(self, onsets: FloatArray) -> FloatArray:
        return floats(self.maxima(onsets)[2])

    def maxima(self, onsets: FloatArray) -> FloatArray:
        """Rows of the best rates, the best growths and their log-likelihoods."""
        parts = np.array_split(onsets, len(onsets) * len(self._ends) // _MOST_CELLS + 1)
        return np.hstack([self._maxima(part[:, None]) for part in parts])

    def _maxima(self, onsets: FloatArray) -> FloatArray:
        wear = truncated_power_integral(self._ends, onsets, self._power) @ self._signed
        per_wear = ratio(self._exposure, wear)
        # Each failure's hazard is d/U times 1 + w·excess.
        excess = np.maximum(self._failures - onsets, 0) ** self._power * per_wear[:, None] - 1
        share = self._best_share(excess)
        level = self._total / self._exposure
        log_likelihood = np.log1p(share[:, None] * excess) @ self._counts + self._total * (
            np.log(level) - 1
        )
        return floats([level * (1 - share), level * share * per_wear, log_likelihood])

    def _best_share(self, excess: FloatArray) -> FloatArray:
        """The maximising w, by Newton's method kept inside a bracket."""
        with np.errstate(divide="ignore"):
            all_wear = (excess / (1 + excess)) @ self._counts >= 0
        no_wear = excess @ self._counts <= 0
        low, high = np.zeros(len(excess)), np.ones(len(excess))
        share = np.full(len(excess), 0.5)
        for _ in range(60):
            scores = excess / (1 + share[:, None] * excess)
            gradient = np.where(all_wear | no_wear, 0.0, scores @ self._counts)
            step = ratio(gradient, scores**2 @ self._counts)
            if np.abs(step).max(initial=0) < 1e-12:
                break
            low, high = np.where(gradient > 0, share, low), np.where(gradient < 0, share, high)
            inside = (low <= share + step) & (share + step <= high) & (share + step < 1)
            share = np.where(inside, share + step, (low + high) / 2)
        return floats(np.select([no_wear, all_wear], [0.0, 1.0], share))


def _tally(times: FloatArray, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
    distinct, position = np.unique(times[weights != 0], return_inverse=True)
    return distinct, floats(np.bincount(position, weights[weights != 0]))
