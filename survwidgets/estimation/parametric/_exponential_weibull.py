"""Fits the exponential and Weibull laws by maximum likelihood."""

import numpy as np

from ..._core.arrays import FloatArray
from ..._core.errors import refusal
from ...data import DataProblem, Lifetimes
from ...models import Exponential, LifetimeLaw, Weibull
from ..likelihood._fit import Fit
from ..likelihood._maximum_likelihood import maximise_likelihood
from ..likelihood._problem import Coordinate
from ._law_likelihood import LawProblem, Rows

_LEVEL = Coordinate(-40, 40, "the hazard tends to 0", "the hazard grows without limit")
_SHAPE = Coordinate(-5, 6, "the shape tends to 0", "the shape grows without limit")


class _WeibullProblem(LawProblem):
    """The coordinates are ln H at a typical failure time and, if it is free, ln(shape)."""

    def __init__(self, rows: Rows, free_shape: bool) -> None:
        super().__init__(rows)
        self.title = "Weibull law" if free_shape else "Exponential law"
        self._typical = float(rows.time[rows.failed].mean() or rows.time.max())
        self.coordinates = [_LEVEL, *[_SHAPE] * free_shape]
        self.starts = [[np.log(rows.rate * self._typical), *[0.0] * free_shape]]

    def model(self, z: FloatArray) -> LifetimeLaw:
        return (Weibull if len(z) > 1 else Exponential)(**self.params(z))

    def params(self, z: FloatArray) -> dict[str, float]:
        if len(z) == 1:
            return {"rate": float(np.exp(z[0])) / self._typical}
        shape = float(np.exp(z[1]))
        return {"shape": shape, "scale": self._typical * float(np.exp(-z[0] / shape))}


def fit_exponential(data: Lifetimes) -> Fit:
    """Fit a constant hazard by maximum likelihood: failures over time on test.

    Parameters
    ----------
    data : Lifetimes
        Censoring, late entry and weights are honoured, and groups are pooled.

    Returns
    -------
    Fit
        Its model is a `~survwidgets.models.Exponential` law, with the parameter "rate".

    See Also
    --------
    fit_weibull, fit_law

    Examples
    --------
    >>> round(fit_exponential(Lifetimes([1, 2, 5], [1, 0, 1])).params["rate"], 10)
    0.25
    """
    return maximise_likelihood(_WeibullProblem(Rows.to_fit(data), free_shape=False))


def fit_weibull(data: Lifetimes) -> Fit:
    """Fit S(t) = exp(−(t/scale)^shape) by maximum likelihood.

    Parameters
    ----------
    data : Lifetimes
        Censoring, late entry and weights are honoured, and groups are pooled. A failure at time
        0 is refused.

    Returns
    -------
    Fit
        Its model is a `~survwidgets.models.Weibull` law, with the parameters "shape" and
        "scale".

    See Also
    --------
    fit_exponential, fit_law

    Examples
    --------
    >>> from survwidgets import datasets
    >>> round(fit_weibull(datasets.load("light_bulbs")).params["shape"], 3)
    2.015
    """
    rows = Rows.to_fit(data)
    if (at_zero := data.event & (data.time == 0)).any():
        remedy = (
            "The Weibull hazard there is 0 or infinite. Put such failures at half of your "
            "smallest unit, or leave them out."
        )
        where = tuple((np.flatnonzero(at_zero) + 1).tolist())
        raise refusal(DataProblem("'time'", where, "a failure at time 0", remedy))
    return maximise_likelihood(_WeibullProblem(rows, free_shape=True))
