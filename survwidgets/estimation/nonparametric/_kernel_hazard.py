"""A smooth hazard, its band, and the widest strip around a baseline that fits inside it."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, Values, floats, unwrap
from ..._core.checks import check_positive
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, Curve, draw
from ...data import DataError, Lifetimes
from ...models import LifetimeLaw
from .._confidence_limits import normal_multiplier
from ._counting import risk_table
from ._kernel_sums import KERNEL_REACH, KERNEL_ROUGHNESS, KernelSums, mirror_overlap
from ._risk_table import RiskTable, totals, warn_of_gaps
from ._step_functions import product_limit, ratio

Baseline: TypeAlias = float | LifetimeLaw | Callable[[FloatArray], ArrayLike]
# Below this survival, rounding would decide the hazard.
_LEAST_SURVIVAL = 1e-12


@dataclass(frozen=True, eq=False, repr=False)
class KernelHazard(ShownAsTable):
    """The result of `kernel_hazard`.

    Its methods give NaN before the data start, after a last time that is censored, and where the
    smoothed survival has reached 0.

    Attributes
    ----------
    risk_table : RiskTable
        The counts behind the estimate.
    bandwidth : float
        The standard deviation h of the kernel.
    tested_range : tuple of two floats
        From the first failure to the last but one: where `largest_noise` looks.
    notes : tuple of str
        Where the estimate is undefined or easily misread, and why.
    """

    risk_table: RiskTable
    bandwidth: float
    tested_range: tuple[float, float]
    notes: tuple[str, ...]
    _masses: KernelSums
    _squares: KernelSums
    _mirrors: tuple[float, ...]
    # The survival after the last failure, less the mirrored masses.
    _rest: float
    _end: float

    @property
    def reach(self) -> float:
        """How far a failure is spread to either side."""
        return KERNEL_REACH * self.bandwidth

    def density(self, t: ArrayLike) -> Values:
        """The smoothed density f̂(t).

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The density at each time.
        """
        return unwrap(self._masses.density(self._within(t)))

    def survival(self, t: ArrayLike) -> Values:
        """The smoothed survival 1 − F̂(t).

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The chance of surviving beyond each time.
        """
        return unwrap(np.clip(self._masses.mass_after(self._within(t)) + self._rest, 0, 1))

    def hazard(self, t: ArrayLike) -> Values:
        """The density over the survival.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The hazard at each time.
        """
        return unwrap(self.density(t) / self._alive(t))

    def standard_error(self, t: ArrayLike) -> Values:
        """The large-sample standard error of `hazard`, which takes no account of its bias.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The standard error at each time.
        """
        return unwrap(self._density_error(t) / self._alive(t))

    def interval(self, t: ArrayLike, level: float = 0.95) -> tuple[Values, Values]:
        """Pointwise limits, symmetric about the hazard. The lower can be negative.

        Parameters
        ----------
        t : float or array_like
            The times.
        level : float, default 0.95
            The confidence level.

        Returns
        -------
        lower, upper : float or ndarray
            The limits at each time.
        """
        density, alive = self.density(t), self._alive(t)
        margin = normal_multiplier(level) * self._density_error(t)
        return unwrap((density - margin) / alive), unwrap((density + margin) / alive)

    def room(self, baseline: Baseline, t: ArrayLike, level: float = 0.95) -> Values:
        """The distance from a baseline hazard to the nearer limit; negative outside the limits.

        Parameters
        ----------
        baseline : float, LifetimeLaw or callable
            A constant hazard, a law, or a function of an array of times.
        t : float or array_like
            The times.
        level : float, default 0.95
            The confidence level.

        Returns
        -------
        float or ndarray
            The distance at each time.
        """
        rate = _hazard_of(baseline, floats(t))
        lower, upper = self.interval(t, level)
        return unwrap(np.minimum(rate - lower, upper - rate))

    def tightest_time(self, baseline: Baseline, level: float = 0.95) -> float:
        """Where in `tested_range` the baseline has the least `room`; NaN with one failure.

        Parameters
        ----------
        baseline : float, LifetimeLaw or callable
            A constant hazard, a law, or a function of an array of times.
        level : float, default 0.95
            The confidence level.

        Returns
        -------
        float
            The time that decides `largest_noise`.
        """
        first, last = self.tested_range
        if np.isnan(last):
            return np.nan
        corners = self._masses.corners()
        times = np.union1d(np.linspace(first, last, 2001), np.clip(corners, first, last))
        # Refining the grid also finds a corner of the baseline.
        for _ in range(4):
            least = int(np.argmin(self.room(baseline, times, level)))
            best, around = times[least], times[max(least - 1, 0) : least + 2]
            times = np.union1d(np.linspace(around[0], around[-1], 101), best)
        return float(best)

    def largest_noise(self, baseline: Baseline, level: float = 0.95) -> float:
        """The largest c for which baseline ± c stays within the limits over `tested_range`.

        This is the check of Di Crescenzo and Martinucci (2006). It is negative if the baseline
        itself leaves the limits.

        It neither bounds nor estimates the noise in a hazard. Smoothing averages flips away, and
        the width of the limits reflects the sample size and the bandwidth. In simulated samples
        like the melanoma times it is nearly always below the true c, and nearly always negative
        when there is no noise; `KernelHazardExplorer(view="known noise")` shows both.

        Parameters
        ----------
        baseline : float, LifetimeLaw or callable
            A constant hazard, a law, or a function of an array of times.
        level : float, default 0.95
            The confidence level.

        Returns
        -------
        float
            The half-width c; NaN with a single failure.
        """
        if np.isnan(time := self.tightest_time(baseline, level)):
            return np.nan
        return float(self.room(baseline, [time], level)[0])

    def plot(
        self, ax: Axes | None = None, *, interval: bool = True, level: float = 0.95, **kwargs: Any
    ) -> Axes:
        """Draw the hazard up to the last observed time, with the lower limit cut off at 0.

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
        table, limits = self.risk_table, None
        # Ten points to a bandwidth show every bump, unless there are too many to tell apart.
        points = np.clip(10 * (table.time[-1] - table.start) / self.bandwidth, 500, 20_000)
        time = np.linspace(table.start, table.time[-1], int(points))
        if interval:
            lower, upper = self.interval(time, level)
            limits = np.maximum(lower, 0), upper
        return draw(ax, [Curve(time, self.hazard(time), limits)], "hazard", table.unit, kwargs)

    def _density_error(self, t: ArrayLike) -> FloatArray:
        t = self._within(t)
        doubled = sum(mirror_overlap(np.abs(t - edge) / self.bandwidth) for edge in self._mirrors)
        variance = KERNEL_ROUGHNESS * (1 + doubled) * self._squares.density(t) / self.bandwidth
        return floats(np.sqrt(variance))

    def _within(self, t: ArrayLike) -> FloatArray:
        t = floats(t)
        return np.where((self.risk_table.start <= t) & (t <= self._end) & np.isfinite(t), t, np.nan)

    def _alive(self, t: ArrayLike) -> FloatArray:
        alive = floats(self.survival(t))
        return np.where(alive > _LEAST_SURVIVAL, alive, np.nan)

    def _title(self) -> str:
        return "Kernel estimate of the hazard"

    def _facts(self) -> dict[str, str]:
        return totals(self.risk_table) | {"bandwidth": figure(self.bandwidth)}


def kernel_hazard(data: Lifetimes, bandwidth: float, *, reflect: bool = False) -> KernelHazard:
    """Smooth the drops of Kaplan–Meier into a density, and divide by the smoothed survival.

    Parameters
    ----------
    data : Lifetimes
        Without censoring, each of the n failures has the mass 1/n.
    bandwidth : float
        The standard deviation h of the Epanechnikov kernel, which reaches √5·h to either side.
    reflect : bool
        Correct the boundaries: fold back what spills past the start, or past a censored end.

    Returns
    -------
    KernelHazard
        The smooth density, survival and hazard, with limits for the hazard.

    Raises
    ------
    DataError
        If nothing failed.

    Warns
    -----
    DataWarning
        If nobody is at risk for a while and items enter afterwards.

    See Also
    --------
    nelson_aalen : The cumulative hazard, which needs no bandwidth.
    piecewise_exponential : A hazard that is constant between cuts.

    References
    ----------
    Di Crescenzo and Martinucci (2006), Scientiae Mathematicae Japonicae 64(2), section 4.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> smooth = kernel_hazard(datasets.load("melanoma"), bandwidth=6)
    >>> round(smooth.hazard(50), 4), round(smooth.largest_noise(0.0125), 6)
    (0.0182, 0.000435)
    """
    check_positive("bandwidth", bandwidth)
    table = risk_table(data)
    if not (fails := table.events > 0).any():
        raise DataError("Column 'event': nothing failed, so there is no hazard to smooth.")
    survival = product_limit(table)
    each = ratio(np.append(1.0, survival[:-1]), table.at_risk)[fails]
    times, masses = table.time[fails], each * table.events[fails]
    end, reach = np.inf if survival[-1] == 0 else float(table.time[-1]), KERNEL_REACH * bandwidth
    edges = [edge for edge in (table.start, end) if np.abs(times - edge).min() < reach]
    notes = warn_of_gaps(table)
    if edges and not reflect:
        notes += (
            f"Within {figure(reach)} of {' and of '.join(map(figure, edges))} the kernel spills "
            "past the data, so the hazard is biased there unless it is reflected.",
        )
    mirrors = tuple(edges) if reflect else ()
    places = np.concatenate([times, *(2 * edge - times for edge in mirrors)])
    copies = 1 + len(mirrors)
    smoothed = KernelSums(places, np.tile(masses, copies), bandwidth)
    squares = KernelSums(places, np.tile(masses * each, copies), bandwidth)
    rest = survival[-1] - masses.sum() * (end in mirrors)
    if table.events.sum() < 2:
        last = np.nan
        notes += ("With a single failure there is no range over which to test a baseline.",)
    else:
        last = times[-1 if table.events[fails][-1] >= 2 or len(times) == 1 else -2]
    limit = figure(min(end, times[-1] + reach))
    notes += (f"The hazard is undefined after {limit}.",)
    tested = float(times[0]), float(last)
    return KernelHazard(table, bandwidth, tested, notes, smoothed, squares, mirrors, rest, end)


def _hazard_of(baseline: Baseline, t: FloatArray) -> FloatArray:
    if isinstance(baseline, LifetimeLaw):
        return floats(baseline.hazard(t))
    if isinstance(baseline, Real):
        return floats(baseline)
    if not callable(baseline):
        raise TypeError(
            "The baseline must be a number, a law or a function of time, not a "
            f"{type(baseline).__name__}."
        )
    return floats(baseline(t))
