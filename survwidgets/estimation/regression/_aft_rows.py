"""Each row's log-likelihood under ln T = location + scale·ε, with its derivatives."""

from dataclasses import dataclass

import numpy as np

from ..._core.arrays import BoolArray, FloatArray, IntArray, floats
from ..._core.errors import DataProblem, refusal
from ...data import IntervalLifetimes, Lifetimes
from .._require import require
from ._aft_families import Family

# Below this half-width in ε, density × width is more accurate than a difference of probabilities.
_NARROW = 1e-4


@dataclass(frozen=True, eq=False)
class LogTimes:
    """What each row says about ln T. Rows that say nothing have weight 0, and are of no kind."""

    weights: FloatArray
    # The one finite end of the row's interval in ln T, or the middle of two.
    y: FloatArray
    # Whether the row bounds its lifetime from above, and from below.
    failed: BoolArray
    survived: BoolArray
    exact: IntArray
    right: IntArray
    left: IntArray
    between: IntArray
    half_width: FloatArray
    late: IntArray
    log_entry: FloatArray

    @classmethod
    def of(cls, data: Lifetimes | IntervalLifetimes) -> "LogTimes":
        """The rows of data that can be fitted; others are refused."""
        if isinstance(data, IntervalLifetimes):
            lower, upper, entry = data.lower, data.upper, None
        else:
            require(data, Lifetimes)
            lower, upper, entry = data.time, np.where(data.event, data.time, np.inf), data.entry
        failed, survived = np.isfinite(upper), lower > 0
        entry = np.zeros(len(data)) if entry is None else entry
        weights = (failed | (lower > entry)) * (1.0 if data.weight is None else data.weight)
        counted = weights > 0
        failed, survived = failed & counted, survived & counted
        _refuse_unfit(isinstance(data, Lifetimes), failed, survived, counted & (upper == 0))
        y = np.log(np.where(survived, lower, np.where(failed, upper, 1.0)))
        between = np.flatnonzero(failed & survived & (lower < upper))
        half_width = np.log1p((upper[between] - lower[between]) / lower[between]) / 2
        y[between] += half_width
        late = np.flatnonzero(counted & (entry > 0))
        kinds = failed & (lower == upper), survived & ~failed, failed & ~survived
        exact, right, left = map(np.flatnonzero, kinds)
        ends = between, half_width, late, np.log(entry[late])
        return cls(floats(weights), y, failed, survived, exact, right, left, *ends)

    @np.errstate(all="ignore")
    def derivatives(self, family: Family, location: FloatArray, scale: float) -> FloatArray:
        """Six numbers for each row: ℓ, then ℓ_s, ℓ_ss, ℓ_k, ℓ_sk and ℓ_kk.

        With z = (ln t − location)/scale, they are for the change from z to s + (1 + k)·z, at
        s = k = 0. A trial step that overflows gives NaN or −inf.
        """
        z, found = (self.y - location) / scale, np.zeros((6, len(self.y)))
        if len(rows := self.exact):
            found[:, rows] = _at_point(family, z[rows], -np.log(scale) - self.y[rows])
        for rows, tail in (self.right, family.log_survival), (self.left, family.log_cdf):
            if len(rows):
                found[:, rows] = _at_end(z[rows], *tail(z[rows]))
        if len(rows := self.between):
            found[:, rows] = _between(family, z[rows], self.half_width / scale)
        if len(rows := self.late):
            start = (self.log_entry - location[rows]) / scale
            found[:, rows] -= _at_end(start, *family.log_survival(start))
        return found


def _at_end(z: FloatArray, value: FloatArray, slope: FloatArray, bend: FloatArray) -> FloatArray:
    return np.array([value, slope, bend, z * slope, z * bend, z * z * bend])


def _at_point(family: Family, z: FloatArray, log_factor: FloatArray) -> FloatArray:
    """For the density of ε times a factor that is proportional to 1/scale."""
    found = _at_end(z, *family.log_density(z))
    found[0] += log_factor
    found[3] += 1
    found[5] -= 1
    return found


def _between(family: Family, middle: FloatArray, half: FloatArray) -> FloatArray:
    """For the chance of middle ± half, as a difference within the nearer tail."""
    ends, upper_tail = np.array([middle - half, middle + half]), middle > 0
    tails, slopes = np.where(upper_tail, family.log_survival(ends)[:2], family.log_cdf(ends)[:2])
    larger = tails.max(axis=0)
    share = -np.expm1(tails.min(axis=0) - larger)
    # The derivatives of ℓ by each end, and those times the slope of the log density there.
    size = np.exp(tails - larger) / share
    first = np.where(size > 0, np.abs(slopes) * size, 0.0) * [[-1], [1]]
    second = np.where(first != 0, first * family.log_density(ends)[1], 0.0)
    shift, stretch = first.sum(axis=0), (ends * first).sum(axis=0)
    found = floats(
        [
            larger + np.log(share),
            shift,
            second.sum(axis=0) - shift**2,
            stretch,
            (ends * second).sum(axis=0) - shift * stretch,
            (ends**2 * second).sum(axis=0) - stretch**2,
        ]
    )
    if (narrow := half < _NARROW).any():
        found[:, narrow] = _at_point(family, middle[narrow], np.log(2 * half[narrow]))
    return found


def _refuse_unfit(timed: bool, failed: BoolArray, survived: BoolArray, at_zero: BoolArray) -> None:
    if at_zero.any():
        remedy = (
            "The model is for the logarithm of time. Put such failures at half of your smallest "
            "unit, or give them as left-censored in sw.IntervalLifetimes."
        )
        rows = tuple((np.flatnonzero(at_zero) + 1).tolist())
        column = "'time'" if timed else "'upper'"
        raise refusal(DataProblem(column, rows, "a failure at time 0", remedy))
    if not failed.any():
        remedy = "With every row right-censored, longer lives always fit better. Add failures."
        raise refusal(DataProblem("'event'" if timed else "'upper'", (), "no events", remedy))
    if not survived.any():
        remedy = "Shorter lives then always fit better. Add items that were seen still working."
        raise refusal(DataProblem("'lower'", (), "every row is left-censored", remedy))
