"""The trend in a cloud of residuals, by local linear regression."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, floats
from ..._core.display import ShownAsTable, figure
from .._confidence_limits import normal_multiplier
from ..nonparametric._step_functions import ratio

_POINTS, _MOST_CELLS = 41, 2_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Trend(FrozenArrays, ShownAsTable):
    """The result of `trend`.

    Attributes
    ----------
    x : ndarray
        41 evenly spaced points, from the least to the greatest x of the data.
    mean : ndarray
        The smoothed mean of y at each.
    lower, upper : ndarray
        Rough pointwise 95% limits. They assume that y scatters equally at every x.
    """

    x: FloatArray
    mean: FloatArray
    lower: FloatArray
    upper: FloatArray

    def _facts(self) -> dict[str, str]:
        return {f"mean at {figure(self.x[at])}": figure(self.mean[at]) for at in (0, 20, -1)}


def trend(x: ArrayLike, y: ArrayLike, span: float = 0.75, weight: ArrayLike | None = None) -> Trend:
    """Smooth y against x, by fitting a line to the neighbours of each point (loess).

    Parameters
    ----------
    x, y : array_like
        The points, such as the times and the scaled Schoenfeld residuals of a Cox fit.
    span : float
        The share of the points that each line uses. The nearest count most, by tricube weights.
    weight : array_like, optional
        How many points each stands for.

    Returns
    -------
    Trend
        The smoothed mean, with its limits.

    See Also
    --------
    Cox.residuals

    References
    ----------
    Cleveland (1979), Journal of the American Statistical Association 74.

    Examples
    --------
    >>> trend([0, 1, 2, 3, 4], [1, 3, 5, 7, 9], span=1).mean[[0, -1]].round(6)
    array([1., 9.])
    """
    x, y = floats(x), floats(y)
    w = np.ones(x.shape) if weight is None else floats(weight)
    if x.ndim != 1 or not x.shape == y.shape == w.shape or not np.isfinite([x, y, w]).all():
        raise ValueError("x, y and any weight must be lists of finite numbers, of one length.")
    if (w < 0).any() or not w.any():
        raise ValueError("Give at least one point of positive weight, and no negative weight.")
    if not 0 < span <= 1:
        raise ValueError(f"span must be above 0 and at most 1, such as 0.75, not {span}.")
    order = np.flatnonzero(w)[np.argsort(x[w > 0], kind="stable")]
    x, y, w = x[order], y[order], w[order]
    grid = np.linspace(x[0], x[-1], _POINTS)
    blocks = np.array_split(grid, min(1 + _POINTS * len(x) // _MOST_CELLS, _POINTS))
    mean, squares = np.hstack([_local_lines(block, x, y, w, span) for block in blocks])
    variance = w @ (y - np.interp(x, grid, mean)) ** 2 / max(w.sum() - 2 / span, 1)
    margin = normal_multiplier(0.95) * np.sqrt(variance * squares)
    return Trend(grid, mean, mean - margin, mean + margin)


def _local_lines(
    at: FloatArray, x: FloatArray, y: FloatArray, w: FloatArray, span: float
) -> FloatArray:
    """The fitted values, and the sums of the squared coefficients of y in each."""
    offset = x - at[:, None]
    distance, rows = np.abs(offset), np.arange(len(at))
    nearest = np.argsort(distance, axis=1, kind="stable")
    enough = (np.cumsum(w[nearest], axis=1) >= span * w.sum() * (1 - 1e-9)).argmax(axis=1)
    # A hair wider, so that neighbours which are all equally far keep some weight.
    radius = distance[rows, nearest[rows, enough]][:, None] * (1 + 1e-9)
    reach = np.minimum(ratio(distance, radius, 1.0) * (distance > 0), 1)
    kernel = 1 - reach * reach * reach
    kernel *= kernel * kernel
    kernel /= (kernel @ w)[:, None]
    centre = ((kernel * offset) @ w)[:, None]
    spread = ((kernel * (offset - centre) ** 2) @ w)[:, None]
    tilt = ratio(centre, np.where(spread > 1e-12 * radius**2, spread, 0))
    coefficients = kernel * (1 - tilt * (offset - centre))
    return np.array([coefficients @ (w * y), coefficients**2 @ w])
