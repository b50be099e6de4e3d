"""Fits a gamma process to measured wear."""

import numpy as np
import pandas as pd
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_positive
from ..._core.errors import refusal
from ...data import DataError, DataProblem, WearReadings
from ...models import GammaProcess
from ..likelihood._fit import Fit
from ..likelihood._maximum_likelihood import maximise_likelihood
from ..likelihood._problem import Coordinate, Problem

_SHAPE = Coordinate(-12, 14, "the wear comes in one jump", "the wear is smooth, with no randomness")
_WEAR = Coordinate(-12, 12, "the mean wear tends to 0", "the mean wear grows without limit")
_PACE = Coordinate(-4, 4, "β tends to 0", "β grows without limit")
_FRAILTY = Coordinate(-4, 12, "δ tends to 0", "δ grows without limit, so there is no frailty")


class WearProblem(Problem):
    """The coordinates are the logs of v and of the wear at the last time, and of a free β and δ."""

    def __init__(self, readings: WearReadings, beta: float | None, frailty: bool) -> None:
        self._beta, self._frailty = beta, frailty
        self._item, self._start, self._end, self._rise = _rises(readings)
        self._last = float(self._end.max())
        self._typical = float(self._rise.sum() / (self._end - self._start).sum() * self._last)
        self.title = f"Gamma process {'with' if frailty else 'without'} frailty"
        self.weights = np.ones(self._item.max() + 1)
        self.coordinates = [_SHAPE, _WEAR, *[_PACE] * (beta is None), *[_FRAILTY] * frailty]
        self.starts = [[3, 0, *[0] * (beta is None), *[2] * frailty]]

    def terms(self, z: FloatArray) -> FloatArray:
        process, scale = self.model(z), self.params(z)["scale"]
        shapes, rises = process.shape(self._end) - process.shape(self._start), self._rise / scale
        each = (shapes - 1) * np.log(rises) - special.gammaln(shapes) - np.log(scale)
        common, shape, wear = floats([np.bincount(self._item, x) for x in (each, shapes, rises)])
        if (delta := process.frailty) is None:
            return floats(common - wear)
        return floats(common + _log_moment(shape, delta) - (shape + delta) * np.log1p(wear / delta))

    def log_likelihood(self, z: FloatArray) -> float:
        return float(self.terms(z).sum())

    def model(self, z: FloatArray) -> GammaProcess:
        params = self.params(z)
        return GammaProcess(params["alpha"], self._beta or params["beta"], params.get("frailty"))

    def params(self, z: FloatArray) -> dict[str, float]:
        shape, wear, *others = np.exp(z).tolist()
        beta = self._beta or others[0]
        params = {"alpha": shape / self._last**beta} | ({} if self._beta else {"beta": beta})
        params["scale"] = wear * self._typical / shape
        return params | ({"frailty": others[-1]} if self._frailty else {})


def _log_moment(power: FloatArray, delta: float) -> FloatArray:
    """ln E(w^power), for a strength w with a gamma law of mean 1 and variance 1/δ."""
    total = delta + power
    if delta < 100:
        return floats(special.gammaln(total) - special.gammaln(delta) - power * np.log(delta))
    # Stirling's series. The difference above cancels, and its noise would mislead the search.
    corrections = (1 / total - 1 / delta) / 12 - (total**-3 - delta**-3) / 360
    return floats((total - 0.5) * np.log1p(power / delta) - power + corrections)


def fit_gamma_process(
    readings: WearReadings, beta: float | None = 1.0, frailty: bool = False
) -> Fit:
    """Fit measured wear as a multiple of a gamma process, by maximum likelihood.

    An item that fails at a measured wear L fails at the level L / scale of the fitted model.

    Parameters
    ----------
    readings : WearReadings
        The wear is 0 at time 0, and must rise from each reading to the next.
    beta : float or None
        The acceleration β; None estimates it.
    frailty : bool
        Whether items differ. The estimate of δ is then the parameter "frailty".

    Returns
    -------
    Fit
        Its model is a `~survwidgets.models.GammaProcess`. The parameters are "alpha" and
        "scale", with "beta" and "frailty" if those are estimated.

    See Also
    --------
    fit_threshold : Fit wear that is seen only through the events that it causes.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> fit = fit_gamma_process(datasets.load("lasers"), frailty=True)
    >>> round(fit.model.first_passage(10 / fit.params["scale"]).cdf(4000), 2)
    0.13
    """
    if not isinstance(readings, WearReadings):
        raise TypeError(f"Give sw.WearReadings(item, time, wear), not {type(readings).__name__}.")
    if beta is not None:
        check_positive("acceleration β (beta)", beta)
    return maximise_likelihood(WearProblem(readings, beta, bool(frailty)))


def _rises(readings: WearReadings) -> tuple[np.ndarray, FloatArray, FloatArray, FloatArray]:
    """For each stretch between readings: its item (from 0), start, end and rise."""
    rows = readings.to_frame().query("time > 0 or wear != 0").sort_values("time")
    before = rows.groupby("item", sort=False)[["time", "wear"]].shift(fill_value=0.0)
    rise = rows["wear"] - before["wear"]
    if (bad := (rise <= 0) | (rows["time"] == 0)).any():
        cause = "wear that has not risen since the reading before, or is not 0 at time 0"
        remedy = "A gamma process always rises. Leave such readings out, so that stretches merge."
        raise refusal(DataProblem("'wear'", tuple(sorted(rows.index[bad] + 1)), cause, remedy))
    if len(rows) < 2:
        raise DataError("Column 'wear': fewer than two rises. Give more readings after time 0.")
    return pd.factorize(rows["item"])[0], floats(before["time"]), floats(rows["time"]), floats(rise)
