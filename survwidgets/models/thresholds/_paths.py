"""Simulated items of a threshold model."""

from dataclasses import dataclass

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, FrozenArrays, floats
from ..._core.randomness import Rng
from ...data import CompetingRisks, SemiCompetingRisks
from ..distributions._law import LifetimeLaw
from ..processes._gamma_paths import GammaPaths, WearPoints
from ..processes._gamma_process import GammaProcess
from ..studies._sampling import censoring_times
from ._laws import ThresholdLaw


@dataclass(frozen=True, eq=False, repr=False)
class ThresholdPaths(FrozenArrays):
    """Items from `ThresholdModel.paths`, with nothing censored yet.

    Attributes
    ----------
    thresholds : ndarray
        Each item's S; infinite where the basic law leaves it open.
    non_terminal, terminal : ndarray
        The times of Z and X. Z is infinite where it does not come before X.
    joint : ndarray of bool
        Whether S < c and one jump passed both.
    first_wear : ndarray
        The wear just after the first event: S after a restart, and otherwise where the jump lands.
    terminal_wear : ndarray
        The wear just after X.
    """

    thresholds: FloatArray
    non_terminal: FloatArray
    terminal: FloatArray
    joint: BoolArray
    first_wear: FloatArray
    terminal_wear: FloatArray
    _wear: GammaPaths
    _level: float
    # What a restart takes off the wear, and the random number behind each item's censoring.
    _set_back: FloatArray
    _censoring_draws: FloatArray

    def steps(self, jumps: int = 100) -> WearPoints:
        """Each item's wear up to X, with the jump at Z kept.

        Parameters
        ----------
        jumps : int
            As for `GammaPaths.steps`.

        Returns
        -------
        WearPoints
            The times and the wear, with a row for each item.
        """
        path = self._wear.steps(self._level + self._set_back, jumps)
        at_event = self._wear.first_passage(np.clip(self.thresholds, 1e-300, self._level))
        time, wear = (np.column_stack(pair) for pair in zip(path, at_event, strict=True))
        order = np.argsort(time, axis=1, kind="stable")
        time, wear = (np.take_along_axis(values, order, axis=1) for values in (time, wear))
        return WearPoints(
            time, wear - (time >= self.non_terminal[:, None]) * self._set_back[:, None]
        )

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
        cut_off = censoring_times(self._censoring_draws, censoring, times, np.ones(len(times)))
        end = np.minimum(self.terminal, cut_off)
        seen = self.non_terminal <= end
        return SemiCompetingRisks(
            np.minimum(self.non_terminal, end), seen, end, self.terminal <= end
        )


def simulate_thresholds(
    process: GammaProcess, level: float, law: ThresholdLaw, restart: bool, n: int, rng: Rng
) -> ThresholdPaths:
    generator = np.random.default_rng(rng)
    wear = process.paths(n, generator)
    for_threshold, for_censoring = generator.random((n, 2)).T
    thresholds = law.ppf(for_threshold)
    below, first_level = thresholds < level, np.clip(thresholds, 1e-300, level)
    first = wear.first_passage(first_level)
    # The rises after Z are fresh, so a restart from S is the same path with its overshoot removed.
    set_back = floats((first.wear - first_level) * below * restart)
    joint = below & (first.wear > level) & (not restart)
    last = wear.first_passage(level + set_back)
    non_terminal = np.where(below & ~joint, first.time, np.inf)
    heights = first.wear - set_back, last.wear - set_back
    return ThresholdPaths(
        thresholds, non_terminal, last.time, joint, *heights, wear, level, set_back, for_censoring
    )
