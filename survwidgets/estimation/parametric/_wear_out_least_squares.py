"""The published fit of the wear-out laws: least squares on the cumulative hazard."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, Values, floats, unwrap
from ..._core.checks import check_not_negative
from ..._core.display import ShownAsTable, figure
from ..._core.truncated_power import check_power, truncated_power_integral
from ...data import Lifetimes
from ...models import WearOut
from ..nonparametric._counting import risk_table
from ..nonparametric._risk_table import RiskTable
from ._goodness_of_fit import area_meter, empirical_points
from ._wear_out_onset import argmax_on_grid


@dataclass(frozen=True, eq=False, repr=False)
class LeastSquaresFit(FrozenArrays, ShownAsTable):
    """The result of `least_squares_wear_out`.

    Attributes
    ----------
    rate, growth : float
        The coefficients. Nothing keeps them from being negative.
    onset : float
        The time at which wear-out begins.
    power : int
        The degree of the hazard after the onset.
    model : WearOut or None
        None if a coefficient is negative, since the hazard is then negative somewhere.
    times, empirical : ndarray
        The points that were fitted: times, and −ln of Kaplan–Meier at each.
    residual_sum_of_squares : float
        The sum of the squared errors in the cumulative hazard at those points.
    notes : tuple of str
        A sentence on where the hazard is negative, if it is.
    """

    rate: float
    growth: float
    onset: float
    power: int
    model: WearOut | None
    times: FloatArray
    empirical: FloatArray
    residual_sum_of_squares: float
    notes: tuple[str, ...]
    _table: RiskTable
    # When the hazard first turns negative.
    _valid_until: float

    @property
    def params(self) -> dict[str, float]:
        """The estimates, by the names that `fit_wear_out` uses."""
        return {"rate": self.rate, "growth": self.growth, "onset": self.onset}

    @property
    def area(self) -> float:
        """The `area_between` the model and the data; NaN if there is no model."""
        return np.nan if self.model is None else area_meter(self._table)(self.model)

    def hazard(self, t: ArrayLike) -> Values:
        """The fitted hazard.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            h(t); NaN from the time that the hazard first turns negative.
        """
        age = np.maximum(self._valid(t) - self.onset, 0)
        return unwrap(self.rate + self.growth * age**self.power)

    def cumulative_hazard(self, t: ArrayLike) -> Values:
        """The area under the fitted hazard.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            H(t); NaN from the time that the hazard first turns negative.
        """
        t = self._valid(t)
        return unwrap(
            self.rate * t + self.growth * truncated_power_integral(t, self.onset, self.power)
        )

    def survival(self, t: ArrayLike) -> Values:
        """The fitted survival function.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            exp(−H(t)); NaN from the time that the hazard first turns negative.
        """
        return unwrap(np.exp(-self.cumulative_hazard(t)))

    def area_profile(self, onsets: ArrayLike) -> Values:
        """The `area` of the same regression at other onsets.

        Parameters
        ----------
        onsets : float or array_like
            The onsets to try.

        Returns
        -------
        float or ndarray
            The areas; NaN where the onset is out of range or gives a negative hazard.
        """
        areas = _areas(self._table, self.times, self.empirical, self.power, floats(onsets).ravel())
        return unwrap(areas.reshape(np.shape(onsets)))

    def _valid(self, t: ArrayLike) -> FloatArray:
        t = np.maximum(floats(t), 0)
        return np.where(t <= self._valid_until, t, np.nan)

    def _title(self) -> str:
        return f"Constant-{'linear' if self.power == 1 else 'quadratic'} hazard, by least squares"

    def _facts(self) -> dict[str, str]:
        values = self.params | {"residual sum of squares": self.residual_sum_of_squares}
        return {name: figure(value) for name, value in values.items()}


def least_squares_wear_out(
    data: Lifetimes, power: int = 1, onset: float | None = None, times: ArrayLike | None = None
) -> LeastSquaresFit:
    """Regress the empirical cumulative hazard on that of a `~survwidgets.models.WearOut` law.

    The regression has no intercept and no weights.

    Parameters
    ----------
    data : Lifetimes
        The observations. Groups are pooled.
    power : {1, 2}
        1 for the constant-linear hazard, and 2 for the constant-quadratic one.
    onset : float, optional
        By default, the onset that gives the least `area_between` the curve and the data.
    times : array_like, optional
        Where to read Kaplan–Meier; times at which it is 0 or unknown are left out. By default,
        up to 20 multiples of a round step.

    Returns
    -------
    LeastSquaresFit
        The coefficients and, if the hazard is nowhere negative, the law.

    See Also
    --------
    fit_wear_out : The same law, by maximum likelihood.

    References
    ----------
    Prabowo et al., "Constant-Linear and Constant-Quadratic Piecewise Survival Models".

    Examples
    --------
    >>> from survwidgets import datasets
    >>> fit = least_squares_wear_out(datasets.load("light_bulbs"), onset=3400)
    >>> round(1000 * fit.rate, 4)
    0.0445
    """
    check_power(power)
    table = risk_table(data)
    at, empirical = empirical_points(table, times)
    if len(at) < 2 or not empirical.any():
        raise ValueError(
            "Least squares needs Kaplan–Meier to be positive at two of the times, and below 1 at "
            "one. Give earlier or closer `times`, or use fit_wear_out."
        )
    notes: tuple[str, ...] = ()
    if onset is None:
        grid = np.linspace(0, at[-2], 61)
        onset = argmax_on_grid(lambda onsets: -_areas(table, at, empirical, power, onsets), grid)
    check_not_negative("onset y", onset)
    if onset >= at[-1]:
        raise ValueError(
            f"No point lies after an onset of {figure(onset)}. Choose one before {figure(at[-1])}."
        )
    rate, growth, residual = _regress(table, at, empirical, power, onset)
    valid_until = np.inf
    if (model := _law(rate, growth, onset, power)) is None:
        valid_until = -np.inf if rate < 0 else onset + (-rate / growth) ** (1 / power)
        when = "from the start" if rate < 0 else f"after {figure(valid_until)}"
        notes = (f"Least squares gives a hazard that is negative {when}, which is impossible.",)
    return LeastSquaresFit(
        rate, growth, float(onset), power, model, at, empirical, residual, notes, table, valid_until
    )


def _regress(
    table: RiskTable, times: FloatArray, empirical: FloatArray, power: int, onset: float
) -> tuple[float, float, float]:
    since = np.append(table.start, times)
    columns = np.column_stack([since, truncated_power_integral(since, onset, power)])
    columns = columns[1:] - columns[0]
    # Scaled, since times in the millions would make the two columns differ by 10¹².
    sizes = columns.max(axis=0)
    coefficients = np.linalg.lstsq(columns / sizes, empirical)[0] / sizes
    residuals = empirical - columns @ coefficients
    return float(coefficients[0]), float(coefficients[1]), float(residuals @ residuals)


def _law(rate: float, growth: float, onset: float, power: int) -> WearOut | None:
    return WearOut(rate, growth, float(onset), power) if min(rate, growth) >= 0 else None


def _areas(
    table: RiskTable, times: FloatArray, empirical: FloatArray, power: int, onsets: FloatArray
) -> FloatArray:
    meter, areas = area_meter(table), np.full(len(onsets), np.nan)
    for i in np.flatnonzero((onsets >= 0) & (onsets < times[-1])):
        rate, growth, _ = _regress(table, times, empirical, power, onsets[i])
        if law := _law(rate, growth, onsets[i], power):
            areas[i] = meter(law)
    return areas
