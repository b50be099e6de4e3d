"""Compares the hazard after an event, such as a response to treatment, with that before it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import Values, floats, unwrap
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, Curve, draw
from ..._core.ties import tie_tolerance
from ...data import Lifetimes, SemiCompetingRisks
from ..nonparametric._counting import risk_table
from ..nonparametric._risk_table import RiskTable
from ..nonparametric._step_functions import ratio


@dataclass(frozen=True, eq=False, repr=False)
class Responders(ShownAsTable):
    """The result of `responders`. State 0 is before a response, and state 1 after it.

    Attributes
    ----------
    states : tuple of two Lifetimes
        The time spent in each state. A response is a censoring in the first and a late entry
        into the second, which is None if nobody responds.
    naive : Lifetimes
        Whole lifetimes from time 0, in the groups "responder" and "non-responder" by what each
        item did later. The wait for a response is then wrongly credited to responding.
    events, exposure : tuple of two floats
        Each state's failures and its time on test.
    immortal_time : float
        The total wait of the responders, in which none of them could have been seen to fail.
    notes : tuple of str
        Where the estimate is undefined or easily misread, and why.
    """

    states: tuple[Lifetimes, Lifetimes | None]
    naive: Lifetimes
    events: tuple[float, float]
    exposure: tuple[float, float]
    immortal_time: float
    notes: tuple[str, ...]
    _tables: tuple[RiskTable | None, ...]

    def rate(self, state: int, t: ArrayLike, pooled: bool = True) -> Values:
        """Failures over time on test in a state, up to its first failure time from `t` on.

        The pooled rate counts from time 0, and so is a running average. The local one counts
        only from the failure time before. Both are NaN before anyone is in the state, and after
        its last failure.

        Parameters
        ----------
        state : {0, 1}
            0 before a response, and 1 after it.
        t : float or array_like
            The times.
        pooled : bool, default True
            Whether to use the pooled rate or the local one.

        Returns
        -------
        float or ndarray
            The rate at each time.
        """
        if state not in (0, 1):
            raise ValueError(f"state must be 0 (no response yet) or 1 (responded), not {state!r}.")
        t, table = floats(t), self._tables[state]
        if table is None:
            return unwrap(np.nan * t)
        failures, events = table.time[table.events > 0], table.events[table.events > 0]
        exposure = table.exposure(np.append(0.0, failures))
        if pooled:
            events, exposure = np.cumsum(events), np.cumsum(exposure)
        rates = np.append(ratio(events, exposure, otherwise=np.nan), np.nan)
        return unwrap(np.where(t >= table.start, rates[np.searchsorted(failures, t)], np.nan))

    def log_hazard_ratio(self, t: ArrayLike, pooled: bool = True) -> Values:
        """ρ(t) = ln(λ₁/λ₀), which is negative where responders are at lower risk.

        Parameters
        ----------
        t : float or array_like
            The times.
        pooled : bool, default True
            Whether to use the pooled rate or the local one.

        Returns
        -------
        float or ndarray
            ρ at each time; NaN where either rate is undefined.
        """
        return unwrap(np.log(floats(self.rate(1, t, pooled)) / self.rate(0, t, pooled)))

    @property
    def hazard_ratio(self) -> float:
        """The rate after a response over the rate before one, for the whole study."""
        return self._ratio(0.0)

    @property
    def naive_hazard_ratio(self) -> float:
        """The same, with the immortal time wrongly given to the responders."""
        return self._ratio(self.immortal_time)

    def plot(self, ax: Axes | None = None, *, pooled: bool = True, **kwargs: Any) -> Axes:
        """Draw the rate before and after a response, each up to its last failure.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        pooled : bool, default True
            As for `rate`.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`. A `label` goes in the legend as plain text.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        curves = []
        for state, name in enumerate(["before a response", "after a response"]):
            if (table := self._tables[state]) is not None:
                time = np.append(table.start, table.time[table.events > 0])
                rate = self.rate(state, time, pooled)
                curves.append(Curve(time, rate, drawstyle="steps-pre", name=name))
        quantity = "pooled failure rate" if pooled else "failure rate"
        return draw(ax, curves, quantity, self.naive.unit, kwargs)

    def _ratio(self, moved: float) -> float:
        before, after = ratio(self.events, np.add(self.exposure, [-moved, moved]), np.nan)
        return float(ratio(after, before, otherwise=np.nan))

    def _title(self) -> str:
        return "Before and after a response"

    def _facts(self) -> dict[str, str]:
        states = {
            name: f"{figure(events)} failures in {figure(exposure)} on test"
            for name, events, exposure in zip(
                ("before", "after"), self.events, self.exposure, strict=True
            )
        }
        return states | {
            "hazard ratio": figure(self.hazard_ratio),
            "by the naive split": figure(self.naive_hazard_ratio),
        }


def responders(data: SemiCompetingRisks) -> Responders:
    """Estimate the hazard of event 2 before and after event 1, the response.

    An item counts as a non-responder until it responds. A response at the moment of its exit
    leaves it no time as a responder, and is ignored. Groups are pooled.

    Parameters
    ----------
    data : SemiCompetingRisks
        Event 1 is the response, and event 2 the failure.

    Returns
    -------
    Responders
        The rates in the two states, their ratio, and the bias of the naive split.

    See Also
    --------
    pexe : Failures over time on test, for a single state.
    survwidgets.models.responder_sample : Simulated data of this kind.

    References
    ----------
    Thaler (1984), as given by Appiah and Ladde (2016), International Journal of Statistics and
    Probability 5(6), equations 71 to 75.

    Examples
    --------
    >>> data = SemiCompetingRisks([2, 4, 4], [1, 0, 0], [6, 4, 4], [1, 1, 1])
    >>> fit = responders(data)
    >>> fit.exposure, fit.hazard_ratio
    ((10.0, 4.0), 1.25)
    """
    if not isinstance(data, SemiCompetingRisks):
        raise TypeError(
            "Give sw.SemiCompetingRisks(response time, responded, last time, failed), not "
            f"{type(data).__name__}."
        )
    last, failed = data.time2, data.event2
    moved = data.event1 & (last - data.time1 > tie_tolerance(last.max(keepdims=True)))
    waited = np.where(moved, data.time1, last)
    before, after = Lifetimes(waited, failed & ~moved, unit=data.unit), None
    if moved.any():
        after = Lifetimes(last[moved], failed[moved], entry=waited[moved], unit=data.unit)
    labels = np.where(moved, "responder", "non-responder")
    events = float(before.event.sum()), float(failed[moved].sum())
    note = "One of the states has no failure, so the two rates cannot be compared."
    if all(events):
        until = min(last[failed & moved].max(), last[failed & ~moved].max())
        note = f"The ratio is undefined after {figure(until)}, the last failure in one state."
    return Responders(
        (before, after),
        Lifetimes(last, failed, group=labels, unit=data.unit),
        events,
        (float(waited.sum()), float((last - waited).sum())),
        float(waited[moved].sum()),
        (note,),
        (risk_table(before), None if after is None else risk_table(after)),
    )
