"""ln P(a, x) and ln D(a, x) with their slopes, from one table that serves every model.

With covariates or frailty each row has levels of its own, and summing a series for each would take
most of a fit's time. The table is a bicubic spline in ln(a + 0.05) and in asinh(ξ/2), where
ξ = √(a + 1)·ln(x/(a + 1)) is about the distance of x from the mean wear in standard deviations.
It holds ln P and ln(D/t₀), with t₀ = e⁻ˣ·xᵃ/Γ(a + 1).
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from ..._core.arrays import BoolArray, FloatArray, floats
from ._incomplete_gamma import gamma_terms

_SHIFT, _ROW_STEP, _ROWS = 0.05, 0.1, 133
_LEFT, _COLUMN_STEP, _COLUMNS = -10.0, 0.04, 360
# From four neighbouring B-spline coefficients to the powers 0 to 3 of the place in a cell.
_POWERS = floats([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6
_LARGEST = _SHIFT * np.expm1(_ROW_STEP * _ROWS - 1e-9)
# From the powers of the place down a cell to the weights of its 16 coefficients.
_MIXING = np.einsum("sij,kl->iskjl", [np.eye(4), np.diag([1.0, 2, 3], 1)], np.eye(4)).reshape(4, -1)


class Passage(NamedTuple):
    """ln P or ln D, and its slopes in the shape, in ln x and in ln δ."""

    value: FloatArray
    by_shape: FloatArray
    by_level: FloatArray
    by_frailty: FloatArray | float = 0.0


def gamma_passage(
    shapes: FloatArray, log_levels: FloatArray, passed: BoolArray, slopes: bool
) -> Passage:
    """ln D in the rows that `passed` and ln P in the rest, with a column for each level.

    Without `slopes`, only the value means anything.
    """
    y = np.minimum(log_levels, 300)
    found = _from_table(np.minimum(shapes, _LARGEST), y, passed, slopes)
    if (large := shapes > _LARGEST).any():
        a, y = shapes[large, None], np.broadcast_to(y, found[0].shape)[large]
        step = 1e-5 / np.sqrt(a)
        here, *moved = (
            _nearly_normal(b, v, passed[large, None])
            for b, v in ((a, y), (a + a * step, y), (a, y + step))
        )
        changes = (moved[0] - here) / (a * step), (moved[1] - here) / step
        for values, replacement in zip(found, (here, *changes), strict=False):
            values[large] = replacement
    return Passage(*found) if slopes else Passage(found[0], found[0], found[0])


def _from_table(
    shapes: FloatArray, y: FloatArray, passed: BoolArray, slopes: bool
) -> tuple[FloatArray, ...]:
    a, rate = shapes[:, None], floats(passed)[:, None]
    root = np.sqrt(a + 1)
    half = (y - np.log1p(a)) * (root / 2)
    down = np.log1p(shapes / _SHIFT) / _ROW_STEP
    across = (np.arcsinh(half) / _COLUMN_STEP - _LEFT / _COLUMN_STEP).clip(0, _COLUMNS - 1e-9)
    row, column = down.astype(np.intp), across.astype(np.intp)
    cells = _cells().take(((passed * _ROWS + row) * _COLUMNS)[:, None] + column, axis=0)
    # One product for each row leaves a cubic in the place across, and its slope down the table.
    mixing = np.vander(down - row, 4, increasing=True) @ _MIXING[:, : 64 * (1 + slopes)]
    c = (mixing.reshape(len(a), -1, 16) @ cells.transpose(0, 2, 1)).transpose(1, 0, 2).copy()
    place, x = across - column, np.exp(y)
    value = c[0] + place * (c[1] + place * (c[2] + place * c[3]))
    value += rate * (a * y - x - special.gammaln(a + 1))
    if not slopes:
        return (value,)
    by_half = (c[1] + place * (2 * c[2] + 3 * place * c[3])) / (_COLUMN_STEP * np.sqrt(1 + half**2))
    by_row = c[4] + place * (c[5] + place * (c[6] + place * c[7]))
    by_shape = by_row / (_ROW_STEP * (a + _SHIFT)) + by_half * (half - root) / (2 * (a + 1))
    by_shape += rate * (y - special.digamma(a + 1))
    return value, by_shape, by_half * (root / 2) + rate * (a - x)


def _nearly_normal(a: FloatArray, y: FloatArray, passed: BoolArray) -> FloatArray:
    """Temme's uniform approximation, whose error beyond the table is about 1/a."""
    ratio = y - np.log(a)
    ratio = np.where(np.abs(ratio) < 1e-9, 1e-9, ratio)
    root = np.sign(ratio) * np.sqrt(2 * a * (np.expm1(ratio) - ratio))
    score = root + (1 / 3 - np.tanh(ratio) / 12) / np.sqrt(a)
    rate = np.log(ratio / root) - (score**2 + np.log(2 * np.pi)) / 2
    return floats(np.where(passed, rate, special.log_ndtr(score)))


@cache
def _cells() -> FloatArray:
    """For each cell of the two tables, the 16 coefficients of its polynomial."""
    shapes = _SHIFT * np.expm1(_ROW_STEP * np.arange(_ROWS + 1))[:, None]
    distances = 2 * np.sinh(_LEFT + _COLUMN_STEP * np.arange(_COLUMNS + 1))
    a, y = np.broadcast_arrays(shapes, np.log1p(shapes) + distances / np.sqrt(shapes + 1))
    lead = a * y - np.exp(y) - special.gammaln(a + 1)
    tables, steepness = np.empty((2, *a.shape)), y - special.digamma(a + 1)
    # Far from the mean, the first term of the series or of the continued fraction is exact.
    low, high = y < -40, y > np.log1p(a) + 16
    tables[:, low] = lead[low], np.log(-steepness[low])
    tables[0, high], tables[1, high] = 0, np.log1p((a * steepness)[high]) - y[high]
    rest = ~low & ~high
    tables[:, rest] = gamma_terms(a[rest], np.exp(y[rest]))
    tables[1, rest] -= lead[rest]
    coefficients = _spline_filter(_ROWS + 1) @ tables @ _spline_filter(_COLUMNS + 1).T
    windows = np.lib.stride_tricks.sliding_window_view(coefficients, (4, 4), axis=(1, 2))
    return floats(windows.reshape(-1, 16) @ np.kron(_POWERS, _POWERS).T)


def _spline_filter(size: int) -> FloatArray:
    """The matrix that turns values at equal steps into the coefficients of a not-a-knot spline."""
    system = (np.eye(size + 2, k=-1) + 4 * np.eye(size + 2) + np.eye(size + 2, k=1)) / 6
    system[0, :5] = system[-1, -5:] = 1, -4, 6, -4, 1
    return floats(np.linalg.inv(system)[:, 1:-1])
