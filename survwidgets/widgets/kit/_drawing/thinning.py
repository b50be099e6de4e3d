"""Sends no more points than the pixels can show."""

import numpy as np

from ...._core.arrays import FloatArray

_COLUMNS = 700


def thin_curve(x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Keep the first, highest, lowest and last value in each pixel column of ascending `x`."""
    if x.ndim > 1 or y.ndim > 1 or len(x) <= 4 * _COLUMNS or not (np.diff(x) >= 0).all():
        return x, y
    # Columns by rank as well as by position, so that one far outlier cannot coarsen the rest.
    by_position = np.searchsorted(x, np.linspace(x[0], x[-1], _COLUMNS // 2, endpoint=False))
    first = np.union1d(by_position, np.linspace(0, len(x) - 1, _COLUMNS // 2).astype(np.intp))
    last = np.append(first[1:], len(x)) - 1
    values = y[first], np.fmax.reduceat(y, first), np.fmin.reduceat(y, first), y[last]
    return x[np.column_stack([first, first, last, last])].ravel(), np.column_stack(values).ravel()


def evenly_chosen(total: int, most: int) -> np.ndarray:
    """The positions of at most `most` out of `total` things, evenly spread."""
    return np.linspace(0, total - 1, min(total, most)).round().astype(np.intp)
