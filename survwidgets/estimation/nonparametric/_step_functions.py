"""Step functions on a risk table."""

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, blockwise, floats
from ..._core.display import figure
from ..._core.plotting import Curve
from ._risk_table import RiskTable


@np.errstate(divide="ignore", invalid="ignore")
def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> FloatArray:
    """`top / bottom`, and `otherwise` where `bottom` is not positive."""
    quotient = floats(np.divide(top, bottom, dtype=np.float64))
    np.copyto(quotient, otherwise, where=~np.greater(bottom, 0))
    return quotient


def product_limit(table: RiskTable) -> FloatArray:
    """Π (1 − d/n) at each row."""
    (shares,) = blockwise(lambda n, d: [ratio(n - d, n, 1.0)], table.at_risk, table.events)
    return shares.cumprod(out=shares)


def greenwood_terms(table: RiskTable) -> FloatArray:
    """d / (n (n − d)) at each row, and 0 where nobody survives."""
    return blockwise(lambda n, d: [ratio(ratio(d, n), n - d)], table.at_risk, table.events)[0]


def step_at(table: RiskTable, values: FloatArray, t: ArrayLike, initial: float) -> FloatArray:
    """The right-continuous step function with these `values` at the table's times.

    It is NaN after the last time, unless nobody was left to fail.
    """
    if t is table.time:
        return values.copy()
    t = floats(t)
    found = np.append(initial, values)[np.searchsorted(table.time, t, side="right")]
    unknown = np.isnan(t)
    if (beyond := t > table.time[-1]).any() and _has_open_end(table):
        unknown |= beyond
    return np.where(unknown, np.nan, found)


def step_curve(
    table: RiskTable,
    values: FloatArray,
    initial: float,
    limits: tuple[FloatArray, FloatArray] | None = None,
    *,
    marks: tuple[FloatArray, FloatArray] | None = None,
    name: str = "",
) -> Curve:
    """The same step function and its `limits`, to draw from the table's start to its last time."""
    if limits is not None:
        limits = np.append(initial, limits[0]), np.append(initial, limits[1])
    time = np.append(table.start, table.time)
    return Curve(time, np.append(initial, values), limits, "steps-post", marks, name)


def open_end_notes(table: RiskTable) -> tuple[str, ...]:
    if not _has_open_end(table):
        return ()
    return (f"The curve is unknown after {figure(table.time[-1])}, the last time, a censoring.",)


def _has_open_end(table: RiskTable) -> bool:
    return bool(table.censored[-1] > 0 and not table.events[table.events == table.at_risk].any())
