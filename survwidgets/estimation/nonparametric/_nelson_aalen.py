"""The Nelson–Aalen estimator."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, Values, floats, unwrap
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, draw
from ...data import Lifetimes
from .._confidence_limits import normal_multiplier
from ._counting import risk_table
from ._risk_table import RiskTable, totals, warn_of_gaps
from ._step_functions import open_end_notes, ratio, step_at, step_curve


@dataclass(frozen=True, eq=False, repr=False)
class NelsonAalen(FrozenArrays, ShownAsTable):
    """The result of `nelson_aalen`. Its methods give NaN after a last time that is censored.

    Attributes
    ----------
    risk_table : RiskTable
        The counts behind the estimate.
    notes : tuple of str
        Where the estimate is undefined or easily misread, and why.
    """

    risk_table: RiskTable
    notes: tuple[str, ...]
    _cumulative: FloatArray
    _variance: FloatArray

    def cumulative_hazard(self, t: ArrayLike) -> Values:
        """The sum of d/n up to and including `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            H(t), which is right-continuous.
        """
        return unwrap(step_at(self.risk_table, self._cumulative, t, initial=0.0))

    def survival(self, t: ArrayLike) -> Values:
        """The survival curve exp(−H), which is never below Kaplan–Meier.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The estimated chance of surviving beyond each time.
        """
        return unwrap(np.exp(-self.cumulative_hazard(t)))

    def standard_error(self, t: ArrayLike) -> Values:
        """The standard error of `cumulative_hazard`: the square root of the sum of d/n².

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The standard error at each time.
        """
        return unwrap(np.sqrt(step_at(self.risk_table, self._variance, t, initial=0.0)))

    def interval(self, t: ArrayLike, level: float = 0.95) -> tuple[Values, Values]:
        """Pointwise confidence limits for the cumulative hazard, symmetric on the log scale.

        Parameters
        ----------
        t : float or array_like
            The times.
        level : float, default 0.95
            The confidence level.

        Returns
        -------
        lower, upper : float or ndarray
            H·exp(∓z·se/H), with se the standard error; [0, 0] where H is 0.
        """
        cumulative = self.cumulative_hazard(t)
        factor = np.exp(normal_multiplier(level) * ratio(self.standard_error(t), cumulative))
        return unwrap(cumulative / factor), unwrap(cumulative * factor)

    @property
    def table(self) -> pd.DataFrame:
        """The risk table with the cumulative hazard and its standard error."""
        return self.risk_table.to_frame().assign(
            cumulative_hazard=self._cumulative, standard_error=np.sqrt(self._variance)
        )

    def plot(
        self, ax: Axes | None = None, *, interval: bool = True, level: float = 0.95, **kwargs: Any
    ) -> Axes:
        """Draw the cumulative hazard as right-continuous steps, up to the last observed time.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        interval : bool, default True
            Whether to shade the pointwise confidence limits.
        level : float, default 0.95
            Their level.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`. A `label` goes in the legend as plain text.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        table = self.risk_table
        limits = self.interval(table.time, level) if interval else None
        curve = step_curve(table, self._cumulative, 0.0, limits)
        return draw(ax, [curve], "cumulative hazard", table.unit, kwargs)

    def _title(self) -> str:
        return "Nelson–Aalen estimate"

    def _facts(self) -> dict[str, str]:
        last = f"cumulative hazard at {figure(self.risk_table.time[-1])}"
        return totals(self.risk_table) | {last: figure(self._cumulative[-1])}


def nelson_aalen(data: Lifetimes, given: float | None = None) -> NelsonAalen:
    """Estimate the cumulative hazard as Σ d/n, with d failures among n at risk.

    Tied failures are not split. With competing risks, the cause-specific cumulative hazard is
    ``nelson_aalen(risks.lifetimes(cause))``.

    Parameters
    ----------
    data : Lifetimes
        Late entry and weights are honoured, and groups are pooled.
    given : float, optional
        Condition on surviving beyond this time, using only the risk sets after it.

    Returns
    -------
    NelsonAalen
        The cumulative hazard, with its standard error and limits.

    Warns
    -----
    DataWarning
        If nobody is at risk for a while and items enter afterwards.

    See Also
    --------
    kaplan_meier : The survival curve from the same risk sets.
    kernel_hazard : A smooth estimate of the hazard itself.

    References
    ----------
    Nelson (1972), Technometrics 14; Aalen (1978), Annals of Statistics 6.

    Examples
    --------
    >>> nelson_aalen(Lifetimes([1, 2, 3, 4], [1, 0, 1, 1])).cumulative_hazard(3)
    0.75
    """
    table = risk_table(data, given)
    share = ratio(table.events, table.at_risk)
    variance = floats(np.cumsum(ratio(share, table.at_risk)))
    notes = warn_of_gaps(table) + open_end_notes(table)
    return NelsonAalen(table, notes, np.cumsum(share), variance)
