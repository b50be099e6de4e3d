"""Simulated items of a threshold model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, FrozenArrays
from ..._core.checks import check_count
from ...data import CompetingRisks, Lifetimes, SemiCompetingRisks
from ..distributions._law import LifetimeLaw
from ..processes._gamma_paths import WearPoints
from ..studies._sampling import censoring_times


@dataclass(frozen=True, eq=False, repr=False)
class ThresholdPaths(FrozenArrays):
    """Items from `ThresholdModel.paths` or `ThresholdRegression.paths`, not yet censored.

    Attributes
    ----------
    thresholds : ndarray
        Each item's S; infinite where the basic law leaves it open.
    non_terminal, terminal : ndarray
        The times of Z and X. Z is infinite where it does not come before X. Wiener wear that
        drifts downwards may never bring either.
    joint : ndarray of bool
        Whether S < c and one jump passed both.
    first_wear : ndarray
        The wear just after the first event: S after a restart, and otherwise where the jump lands.
    terminal_wear : ndarray
        The wear just after X.
    failure_levels : ndarray
        Each item's c, which differs with a random C or with covariates.
    frailties : ndarray
        Each item's w; 1 without frailty. The wear has been divided by it. To show frailty as a
        change of the levels instead, multiply the wear and both levels by it.
    """

    thresholds: FloatArray
    non_terminal: FloatArray
    terminal: FloatArray
    joint: BoolArray
    first_wear: FloatArray
    terminal_wear: FloatArray
    failure_levels: FloatArray
    frailties: FloatArray
    _draw: Callable[[int], WearPoints]
    # The random number behind each item's censoring.
    _censoring_draws: FloatArray
    _covariates: Any = None

    def steps(self, jumps: int = 100) -> WearPoints:
        """Each item's wear up to X, with the jump at Z kept.

        Parameters
        ----------
        jumps : int
            As for `GammaPaths.steps`. Wiener wear has this many points up to s, and as many from
            there to c; join them by straight lines.

        Returns
        -------
        WearPoints
            The times and the wear, with a row for each item.
        """
        check_count("number of jumps", jumps)
        return self._draw(jumps)

    def lifetimes(self, censoring: float | LifetimeLaw = 0.0) -> Lifetimes:
        """Observe the terminal event of each item, and nothing else.

        Parameters
        ----------
        censoring : float or LifetimeLaw
            The expected share to censor, or the law of the censoring times.

        Returns
        -------
        Lifetimes
            The times of X.
        """
        end = np.minimum(self.terminal, self._cut_off(self.terminal, censoring))
        return Lifetimes(end, self.terminal <= end, covariates=self._covariates)

    def competing_risks(self, censoring: float | LifetimeLaw = 0.0) -> CompetingRisks:
        """Observe the first event of each item.

        Parameters
        ----------
        censoring : float or LifetimeLaw
            The expected share to censor, or the law of the censoring times.

        Returns
        -------
        CompetingRisks
            The causes are "non-terminal" and "terminal".
        """
        first = np.minimum(self.non_terminal, self.terminal)
        return self._observed(first, censoring).first_event()

    def semi_competing_risks(self, censoring: float | LifetimeLaw = 0.0) -> SemiCompetingRisks:
        """Observe both events of each item.

        Parameters
        ----------
        censoring : float or LifetimeLaw
            The expected share of terminal events to censor, or the law of the censoring times.

        Returns
        -------
        SemiCompetingRisks
            Event 1 is the non-terminal one.
        """
        return self._observed(self.terminal, censoring)

    def _observed(self, times: FloatArray, censoring: float | LifetimeLaw) -> SemiCompetingRisks:
        end = np.minimum(self.terminal, self._cut_off(times, censoring))
        if np.isinf(end).any():
            end = np.where(np.isinf(end), self.non_terminal, end)
        seen = self.non_terminal <= end
        columns = np.minimum(self.non_terminal, end), seen, end, self.terminal <= end
        return SemiCompetingRisks(*columns, covariates=self._covariates)

    def _cut_off(self, times: FloatArray, censoring: float | LifetimeLaw) -> FloatArray:
        endless = np.isinf(times).mean()
        if endless and not isinstance(censoring, LifetimeLaw) and censoring <= endless:
            raise ValueError(
                f"{endless:.1%} of these items never have the event. Censor a larger share than "
                "that, or give a law of censoring times."
            )
        return censoring_times(self._censoring_draws, censoring, times, np.ones(len(times)))
