"""Hazards that are drawn piece by piece: in steps, or in straight lines."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._core.arrays import FloatArray, floats
from ..._core.checks import checked_list
from ..._core.quadrature import gauss_legendre
from ._law import LifetimeLaw

# Beyond this cumulative hazard, survival adds nothing to a mean.
_ALL_GONE = 45


class _Pieces(LifetimeLaw):
    """A hazard that is linear on each piece, and constant on the last, which has no end."""

    @abstractmethod
    def _outline(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Each piece's start, its hazard there, and its slope."""

    @cached_property
    def _pieces(self) -> FloatArray:
        """The outline, with the cumulative hazard at each start."""
        starts, rates, slopes = self._outline()
        widths = np.diff(starts)
        totals = np.cumsum(np.append(0.0, widths * (rates[:-1] + slopes[:-1] * widths / 2)))
        return floats([starts, rates, slopes, totals])

    @property
    def lowest_hazard(self) -> float:
        return float(self._pieces[1].min())

    def mean(self) -> float:
        starts, rates, _, totals = self._pieces
        if rates[-1] == 0:
            return np.inf
        steps = self._time_at(np.arange(0.5, min(totals[-1], _ALL_GONE), 0.5))
        edges = np.union1d(starts, steps)
        body = gauss_legendre(self.sf, edges[:-1], edges[1:], 10).sum()
        return float(body + np.exp(-totals[-1]) / rates[-1])

    def _piece_of(self, t: FloatArray) -> FloatArray:
        return self._pieces[:, np.searchsorted(self._pieces[0, 1:], t)]

    def _hazard(self, t: FloatArray) -> FloatArray:
        start, rate, slope, _ = self._piece_of(t)
        return floats(np.maximum(rate + slope * (t - start), 0))

    def _cumulative_hazard(self, t: FloatArray) -> FloatArray:
        start, rate, slope, total = self._piece_of(t)
        return floats(total + (t - start) * (rate + slope * (t - start) / 2))

    def _time_at(self, cumulative_hazard: FloatArray) -> FloatArray:
        piece = np.searchsorted(self._pieces[3, 1:], cumulative_hazard)
        start, rate, slope, total = self._pieces[:, piece]
        rest = cumulative_hazard - total
        with np.errstate(divide="ignore", invalid="ignore"):
            width = 2 * rest / (rate + np.sqrt(np.maximum(rate**2 + 2 * slope * rest, 0)))
        return floats(start + np.where(rest > 0, width, 0.0))


@dataclass(frozen=True)
class PiecewiseConstantHazard(_Pieces):
    """A hazard that is constant between cuts.

    Parameters
    ----------
    cuts : sequence of float
        The ascending times at which the hazard changes. Each belongs to the piece before it.
    rates : sequence of float
        The hazard on each piece, so one more than there are cuts. If the last is 0, some items
        never fail.

    Examples
    --------
    >>> PiecewiseConstantHazard(cuts=[2], rates=[0.25, 0.5]).cumulative_hazard(5)
    2.0
    """

    cuts: Sequence[float]
    rates: Sequence[float]

    def __post_init__(self) -> None:
        cuts = checked_list("cuts", self.cuts, ascending=True)
        rates = checked_list("rates", self.rates)
        if len(rates) != len(cuts) + 1:
            raise ValueError(f"{len(cuts)} cuts need {len(cuts) + 1} rates, not {len(rates)}.")
        vars(self).update(cuts=tuple(cuts.tolist()), rates=tuple(rates.tolist()))

    def _outline(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        return np.append(0.0, self.cuts), floats(self.rates), np.zeros(len(self.rates))


@dataclass(frozen=True)
class PiecewiseLinearHazard(_Pieces):
    """A hazard that joins some points by straight lines, and is level outside them.

    Parameters
    ----------
    times : sequence of float
        The ascending times of the points.
    rates : sequence of float
        The hazard at each time. If the last is 0, some items never fail.

    Examples
    --------
    >>> PiecewiseLinearHazard(times=[0, 4], rates=[0, 1]).cumulative_hazard(5)
    3.0
    """

    times: Sequence[float]
    rates: Sequence[float]

    def __post_init__(self) -> None:
        times = checked_list("times", self.times, ascending=True)
        rates = checked_list("rates", self.rates)
        if not len(times) or len(rates) != len(times):
            raise ValueError(
                f"Give at least one time and a rate for each, not {len(times)} and {len(rates)}."
            )
        vars(self).update(times=tuple(times.tolist()), rates=tuple(rates.tolist()))

    def _outline(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        starts = np.union1d(0.0, self.times)
        rates = floats(np.interp(starts, self.times, self.rates))
        return starts, rates, np.append(np.diff(rates) / np.diff(starts), 0.0)
