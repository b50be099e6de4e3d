"""The restricted mean: the area under a Kaplan–Meier curve."""

from dataclasses import dataclass

import numpy as np

from ..._core.arrays import FloatArray, floats
from ..._core.display import ShownAsTable, figure
from ._risk_table import RiskTable
from ._step_functions import greenwood_terms, open_end_notes, step_at


@dataclass(frozen=True, repr=False)
class RestrictedMean(ShownAsTable):
    """The area under a survival curve up to `tau`, with its standard error.

    Attributes
    ----------
    tau : float
        The time at which the area ends.
    estimate, standard_error : float
        The area and its standard error; NaN if the curve is unknown at `tau`.
    notes : tuple of str
        Why the estimate is undefined, if it is.
    """

    tau: float
    estimate: float
    standard_error: float
    notes: tuple[str, ...] = ()

    def _title(self) -> str:
        return f"Restricted mean to {figure(self.tau)}"

    def _facts(self) -> dict[str, str]:
        return {"estimate": figure(self.estimate), "standard error": figure(self.standard_error)}


def area_under(table: RiskTable, survival: FloatArray, origin: float, tau: float) -> RestrictedMean:
    """The area from `origin` to `tau` under the steps `survival`, at the times of the table.

    Its variance is Σ A²·d/(n(n − d)), where A is the part of the area after each time.
    """
    if floats(tau).ndim or not origin <= tau < np.inf:
        raise ValueError(f"tau must be one finite time of at least {figure(origin)}, not {tau}.")
    if np.isnan(step_at(table, survival, tau, initial=1.0)):
        note = f"{open_end_notes(table)[0]} Choose a tau that is not later."
        return RestrictedMean(tau, np.nan, np.nan, (note,))
    edges = np.concatenate([[origin], np.minimum(table.time, tau), [tau]])
    areas = np.append(1.0, survival) * np.diff(edges)
    area_after = np.cumsum(areas[:0:-1])[::-1]
    variance = np.sum(area_after**2 * greenwood_terms(table))
    return RestrictedMean(tau, float(areas.sum()), float(np.sqrt(variance)))
