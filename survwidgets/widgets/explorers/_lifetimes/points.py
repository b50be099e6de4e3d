"""The points through which to draw an estimate."""

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ...kit import time_grid


def slopes(fit: est.PiecewiseExponential, end: float) -> tuple[FloatArray, FloatArray]:
    """The points of a piecewise exponential curve."""
    times = np.union1d(time_grid(end, start=fit.edges[0]), fit.edges)
    return times, fit.survival(times)


def rate_steps(fit: est.PiecewiseExponential, end: float) -> tuple[FloatArray, FloatArray]:
    """The points of a hazard step curve, with its tail if it has one."""
    far = max(time_grid(end)[-1], fit.edges[-1] * 2)
    times = np.append(np.repeat(fit.edges, 2)[1:], far)
    return times, np.repeat(np.append(fit.rates, fit.hazard(far)), 2)


def head_count(table: est.RiskTable) -> tuple[FloatArray, FloatArray]:
    """The points of the step curve of the number at risk."""
    return np.append(table.start, table.time), np.append(table.at_risk, 0)
