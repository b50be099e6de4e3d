"""The Malla–Mukerjee estimator."""

from dataclasses import dataclass

import numpy as np

from ..._core.display import figure
from ...data import Lifetimes
from ..nonparametric._counting import risk_table
from ..nonparametric._risk_table import warn_of_gaps
from ._piecewise_exponential import FailureIntervals, PiecewiseExponential


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MallaMukerjee(PiecewiseExponential):
    """The result of `malla_mukerjee`: a `PiecewiseExponential` that goes on at `tail_rate`.

    Attributes
    ----------
    tail_rate : float
        The hazard after the last failure; NaN if no tail can keep the mean.
    step_area, slope_area : float
        The areas under Kaplan–Meier and under this curve, from the first edge to the last.
    """

    tail_rate: float
    step_area: float
    slope_area: float

    @property
    def mean(self) -> float:
        """The mean lifetime under the curve and its tail; NaN if there is no tail."""
        tail_area = self.survival(self.edges[-1]) / self.tail_rate
        return float(self.edges[0] + self.slope_area + tail_area)

    def _rate_beyond(self) -> float:
        return self.tail_rate

    def _end_of_plot(self) -> float:
        first, last = self.edges[[0, -1]]
        if np.isnan(self.tail_rate):
            return float(last)
        # The tail has no end, so enough is drawn to show its slope.
        return float(max(self.risk_table.time[-1], last + (last - first) / 4))

    def _facts(self) -> dict[str, str]:
        return super()._facts() | {"tail rate": figure(self.tail_rate), "mean": figure(self.mean)}


def malla_mukerjee(data: Lifetimes, given: float | None = None) -> MallaMukerjee:
    """Spread each Nelson–Aalen step d/n evenly over the interval that it closes, and add a tail.

    The exponential tail makes the mean equal to the Kaplan–Meier area up to the last failure. With
    tied failures there may be no such tail; the curve is then NaN after the last failure, and a
    note says so.

    Parameters
    ----------
    data : Lifetimes
        Late entry and weights are honoured, and groups are pooled.
    given : float, optional
        Condition on surviving beyond this time, using only the risk sets after it.

    Returns
    -------
    MallaMukerjee
        The rates and their survival curve, with its tail and its mean.

    Warns
    -----
    DataWarning
        If nobody is at risk for a while and items enter afterwards.

    See Also
    --------
    pexe : Rates on the same intervals, from the time on test.
    nelson_aalen : The steps that are spread.

    References
    ----------
    Malla and Mukerjee (2010), as given by Appiah and Ladde (2016), International Journal of
    Statistics and Probability 5(6), equations 62 to 66.

    Examples
    --------
    >>> round(malla_mukerjee(Lifetimes([1, 2, 6], [1, 1, 1])).mean, 10)
    3.0
    """
    table = risk_table(data, given)
    intervals = FailureIntervals.of(table)
    widths, at_zero = np.diff(intervals.edges), intervals.share_failing_at_zero
    shares = intervals.events / intervals.at_risk
    steps = np.cumprod(1 - np.append(at_zero, shares))
    slopes = np.exp(-np.cumsum(np.append(at_zero, shares)))
    step_area = float(steps[:-1] @ widths)
    slope_area = float(slopes[:-1] @ (widths * -np.expm1(-shares) / shares))

    tail_rate, notes = np.nan, (*warn_of_gaps(table), *intervals.notes)
    last = figure(intervals.edges[-1])
    if not len(widths):
        notes += ("No failure closes an interval, so the Malla–Mukerjee curve is undefined.",)
    elif step_area <= slope_area:
        notes += (
            f"Malla–Mukerjee has no tail after {last}: its area already reaches the "
            "Kaplan–Meier mean, which the tail is meant to make up.",
        )
    else:
        tail_rate = float(slopes[-1] / (step_area - slope_area))
        if steps[-1] > 0:
            notes += (
                f"Items outlive the last failure, so the Malla–Mukerjee tail keeps only the "
                f"Kaplan–Meier area up to {last}.",
            )
    return MallaMukerjee(
        table,
        intervals.edges,
        intervals.events,
        table.exposure(intervals.edges),
        shares / widths,
        notes,
        "Malla–Mukerjee estimate",
        at_zero,
        tail_rate=tail_rate,
        step_area=step_area,
        slope_area=slope_area,
    )
