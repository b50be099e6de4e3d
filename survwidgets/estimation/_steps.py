"""Step functions on a risk table."""

import numpy as np
from numpy.typing import ArrayLike

from ..data._arrays import FloatArray, floats
from ..data._display import figure
from ._risk_table import RiskTable


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> FloatArray:
    """`top / bottom`, and `otherwise` where `bottom` is not positive."""
    top, bottom = np.broadcast_arrays(floats(top), floats(bottom))
    return floats(np.divide(top, bottom, out=np.full(top.shape, otherwise), where=bottom > 0))


def product_limit(table: RiskTable) -> FloatArray:
    """Π (1 − d/n) at each row."""
    return floats(np.cumprod(ratio(table.at_risk - table.events, table.at_risk, otherwise=1.0)))


def greenwood_terms(table: RiskTable) -> FloatArray:
    """d / (n (n − d)) at each row, and 0 where nobody survives."""
    return ratio(ratio(table.events, table.at_risk), table.at_risk - table.events)


def step_at(table: RiskTable, values: FloatArray, t: ArrayLike, initial: float) -> FloatArray:
    """The right-continuous step function with these `values` at the table's times.

    It is NaN after the last time, unless nobody was left to fail.
    """
    t = floats(t)
    found = np.append(initial, values)[np.searchsorted(table.time, t, side="right")]
    unknown = np.isnan(t)
    if (beyond := t > table.time[-1]).any() and _has_open_end(table):
        unknown |= beyond
    return np.where(unknown, np.nan, found)


def open_end_notes(table: RiskTable) -> tuple[str, ...]:
    if not _has_open_end(table):
        return ()
    return (f"The curve is unknown after {figure(table.time[-1])}, the last time, a censoring.",)


def _has_open_end(table: RiskTable) -> bool:
    emptied = (table.events > 0) & (table.events == table.at_risk)
    return bool(table.censored[-1] > 0 and not emptied.any())
