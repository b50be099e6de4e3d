"""How far a lifetime law is from some data: χ², percentage errors and the area between."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, FrozenArrays, floats
from ..._core.checks import checked_list
from ..._core.display import ShownAsTable, figure
from ..._core.quadrature import gauss_legendre
from ..._core.round_step import round_step
from ...data import Lifetimes
from ...models import LifetimeLaw
from ..nonparametric._counting import risk_table
from ..nonparametric._risk_table import RiskTable
from ..nonparametric._step_functions import product_limit, ratio, step_at


@dataclass(frozen=True, eq=False, repr=False)
class ChiSquare(FrozenArrays, ShownAsTable):
    """The result of `chi_square`.

    Attributes
    ----------
    statistic : float
        The sum of (observed − expected)² / expected over the classes.
    degrees_of_freedom : int
        The classes in use, less the fitted parameters, and less one if the total is fixed.
    pvalue : float
        NaN if no degree of freedom is left.
    edges : ndarray
        The ends of the classes (a, b]. The last is infinite.
    observed, expected : ndarray
        The failures in each class.
    notes : tuple of str
        A sentence if the p-value is rough or missing.
    """

    statistic: float
    degrees_of_freedom: int
    pvalue: float
    edges: FloatArray
    observed: FloatArray
    expected: FloatArray
    notes: tuple[str, ...]

    @property
    def table(self) -> pd.DataFrame:
        """One row for each class."""
        counts = {"observed": self.observed, "expected": self.expected}
        return pd.DataFrame({"start": self.edges[:-1], "end": self.edges[1:], **counts})

    def _title(self) -> str:
        return "χ² test of fit"

    def _facts(self) -> dict[str, str]:
        return {
            "χ²": figure(self.statistic),
            "degrees of freedom": str(self.degrees_of_freedom),
            "p-value": figure(self.pvalue),
        }


class PercentageErrors(NamedTuple):
    """The result of `percentage_errors`, in per cent.

    Attributes
    ----------
    hazard : float
        The mean absolute percentage error of h.
    cumulative_hazard : float
        The mean absolute percentage error of H.
    """

    hazard: float
    cumulative_hazard: float


def chi_square(
    law: LifetimeLaw, data: Lifetimes, fitted: int = 0, cuts: ArrayLike | None = None
) -> ChiSquare:
    """Compare the failures in classes of time with those that the law expects.

    With censoring or late entry, a class expects the law's hazard summed over the time that
    items spent at risk in it. The total is then not fixed, which adds a degree of freedom.

    Parameters
    ----------
    law : LifetimeLaw
        The law to judge, such as ``fit.model``.
    data : Lifetimes
        The observations. Groups are pooled.
    fitted : int
        How many of the law's parameters were estimated from these data.
    cuts : array_like, optional
        The inner edges of the classes. By default Sturges' rule gives their number, and their
        width is rounded to two digits.

    Returns
    -------
    ChiSquare
        The statistic, its p-value and the table of classes.

    See Also
    --------
    percentage_errors, area_between

    Examples
    --------
    >>> from survwidgets.models import Exponential
    >>> test = chi_square(Exponential(math.log(2)), Lifetimes([0.5, 2, 3, 4], [1] * 4), cuts=[1])
    >>> round(test.statistic, 10)
    1.0
    """
    table = risk_table(data)
    inner = _sturges(table) if cuts is None else checked_list("cuts", cuts, ascending=True)
    edges = np.concatenate([[0], inner, [np.inf]])
    observed = floats(np.bincount(np.searchsorted(inner, table.time), table.events, len(inner) + 1))
    complete = not table.censored.any() and not table.entered.any()
    if complete:
        expected = table.events.sum() * np.diff(law.cdf(edges))
    else:
        grid = np.union1d(np.append(table.time, table.start), inner[inner > table.start])
        hazards = np.diff(law.cumulative_hazard(grid)) * table.number_at_risk(grid[1:])
        expected = np.bincount(np.searchsorted(inner, grid[1:]), hazards, len(inner) + 1)
    used = (expected > 0) | (observed > 0)
    statistic = float(ratio((observed - expected) ** 2, expected, otherwise=np.inf)[used].sum())
    freedom = int(used.sum()) - complete - fitted
    pvalue = float(special.chdtrc(freedom, statistic)) if freedom > 0 else np.nan
    notes: tuple[str, ...] = ()
    if freedom < 1:
        notes = ("There are too few classes for the parameters fitted, so there is no p-value.",)
    elif expected[used].min() < 5:
        notes = ("A class expects fewer than 5 failures, so the p-value is rough.",)
    return ChiSquare(statistic, freedom, pvalue, edges, observed, floats(expected), notes)


def percentage_errors(
    law: LifetimeLaw, data: Lifetimes, times: ArrayLike | None = None
) -> PercentageErrors:
    """The mean absolute percentage error (MAPE) of the law's h and H, against empirical values.

    The empirical H is −ln of Kaplan–Meier, and the empirical h is the share that failed since
    the time before, per unit of time.

    Parameters
    ----------
    law : LifetimeLaw
        The law to judge, such as ``fit.model``.
    data : Lifetimes
        The observations. Groups are pooled.
    times : array_like, optional
        Where to read Kaplan–Meier; times at which it is 0 or unknown are left out. By default,
        up to 20 multiples of a round step.

    Returns
    -------
    PercentageErrors
        Times with an empirical value of 0 are left out, and an error is NaN if that is all of
        them.

    See Also
    --------
    chi_square, area_between

    References
    ----------
    Prabowo et al., "Constant-Linear and Constant-Quadratic Piecewise Survival Models".

    Examples
    --------
    >>> from survwidgets.models import Exponential
    >>> percentage_errors(Exponential(0.75), Lifetimes([0.5, 2], [1, 1]), times=[1]).hazard
    50.0
    """
    times, cumulative = empirical_points(risk_table(data), times)
    hazard = ratio(-np.expm1(-np.diff(cumulative, prepend=0)), np.diff(times, prepend=0))

    def error(empirical: FloatArray, model: FloatArray) -> float:
        relative = ratio(np.abs(empirical - model), empirical)
        return float(100 * ratio(relative.sum(), (empirical > 0).sum(), otherwise=np.nan))

    origin = law.cumulative_hazard(risk_table(data).start)
    return PercentageErrors(
        error(hazard, law.hazard(times)), error(cumulative, law.cumulative_hazard(times) - origin)
    )


def area_between(law: LifetimeLaw, data: Lifetimes) -> float:
    """The area between the law's survival curve and Kaplan–Meier, up to the last observed time.

    With late entry, both are conditional on surviving to the first entry.

    Parameters
    ----------
    law : LifetimeLaw
        The law to judge, such as ``fit.model``.
    data : Lifetimes
        The observations. Groups are pooled.

    Returns
    -------
    float
        The integral of the absolute difference, in units of time.

    See Also
    --------
    chi_square, percentage_errors

    Examples
    --------
    >>> from survwidgets.models import Exponential
    >>> round(area_between(Exponential(1), Lifetimes([1], [1])), 6)  # 1/e
    0.367879
    """
    return area_meter(risk_table(data))(law)


def area_meter(table: RiskTable) -> Callable[[LifetimeLaw], float]:
    """`area_between` for one table and many laws."""
    edges = np.union1d(table.time[table.events > 0], np.linspace(table.start, table.time[-1], 100))
    low, high, nodes = edges[:-1], edges[1:], 4 if len(edges) < 2000 else 1
    steps = step_at(table, product_limit(table), low, initial=1.0)

    def area(law: LifetimeLaw) -> float:
        origin = law.cumulative_hazard(table.start)

        def curve(t: FloatArray) -> FloatArray:
            return floats(np.exp(origin - law.cumulative_hazard(t)))

        crossing = np.clip(law.ppf(1 - steps * np.exp(-origin)), low, high)
        above = gauss_legendre(curve, low, crossing, nodes) - steps * (crossing - low)
        below = steps * (high - crossing) - gauss_legendre(curve, crossing, high, nodes)
        return float((above + below).sum())

    return area


def empirical_points(table: RiskTable, times: ArrayLike | None) -> tuple[FloatArray, FloatArray]:
    """Those of the times at which Kaplan–Meier is known and positive, and −ln of it there."""
    if times is None:
        step = _reading_step(table)
        times = step * np.arange(table.start // step + 1, table.time[-1] // step + 1)
    at = checked_list("times", times, ascending=True)
    survival = step_at(table, product_limit(table), at, initial=1.0)
    known = (survival > 0) & (at > table.start)
    return at[known], -np.log(survival[known]) + 0.0


def _reading_step(table: RiskTable) -> float:
    return round_step((table.time[-1] - table.start) / 20 or 1.0)


def _sturges(table: RiskTable) -> FloatArray:
    classes = math.ceil(1 + 3.3 * math.log10(max(table.events.sum(), 1)))
    step = _reading_step(table)
    low, high = table.start // step * step, -(-table.time[-1] // step) * step
    width = float(f"{(high - low) / classes:.2g}") or 1.0
    return floats([float(f"{low + j * width:.12g}") for j in range(1, classes)])
