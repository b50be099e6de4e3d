"""Fits the wear-out laws by maximum likelihood."""

import numpy as np

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_not_negative
from ..._core.display import figure
from ..._core.truncated_power import check_power
from ...data import Lifetimes
from ...models import WearOut
from ..likelihood._estimate import Estimate
from ..likelihood._fit import Fit
from ..likelihood._problem import Coordinate, ParameterProfile
from ._law_likelihood import LawProblem, Rows
from ._wear_out_onset import OnsetProfile

_FAR = 1e9


class WearOutProblem(LawProblem):
    """The coordinates are the rate, the growth and any free onset, in units that suit the data."""

    unbounded = ("onset",)

    def __init__(self, rows: Rows, power: int, onset: float | None) -> None:
        super().__init__(rows)
        self._power, self._onset, self.search = power, onset, OnsetProfile(rows, power)
        kind = "Constant-linear" if power == 1 else "Constant-quadratic"
        self.title = f"{kind} hazard{'' if onset is None else ', with the onset given'}"
        last = float(rows.time.max())
        level = rows.rate
        self.coordinates = [
            Coordinate(0, _FAR, "the rate λ is 0, so nothing fails before the onset", ""),
            Coordinate(0, _FAR, "the growth β is 0, so there is no sign of wear-out", ""),
            Coordinate(
                0,
                self.search.latest / last,
                "the onset is 0, so wear starts at once",
                "the onset is as late as the data allow",
            ),
        ][: 2 + (onset is None)]
        self._units = floats([level, level / last**power, last])[: len(self.coordinates)]
        self.starts = []

    def params(self, z: FloatArray) -> dict[str, float]:
        rate, growth, *onset = (np.maximum(z, 0) * self._units).tolist()
        return {"rate": rate, "growth": growth, "onset": float(*onset or [self._onset])}

    def model(self, z: FloatArray) -> WearOut:
        return WearOut(**self.params(z), power=self._power)

    def exact_maximum(self, weights: FloatArray) -> FloatArray:
        search = OnsetProfile(self._rows.weighted(weights), self._power)
        onset = search.best_onset() if self._onset is None else self._onset
        rate, growth, _ = search.maxima(floats([onset]))[:, 0]
        return floats([rate, growth, onset])[: len(self._units)] / self._units

    def profile_of(self, name: str, maximum: FloatArray) -> ParameterProfile | None:
        if name != "onset":
            return None
        if self._onset is not None:
            raise ValueError("The onset was given, so it has no profile. Fit with onset=None.")
        return _Onsets(self.search, self.params(maximum)["onset"])

    def information(self, z: FloatArray) -> FloatArray:
        """Minus the Hessian. Differences would straddle the corners at the failure times."""
        law, rows, p = self.model(z), self._rows, self._power

        def slope(t: FloatArray, order: int) -> FloatArray:
            """A derivative of (t − onset)^p in t, from the onset on."""
            factor = (1, p, p * (p - 1))[order]
            return np.where(t > law.onset, factor * np.abs(t - law.onset) ** max(p - order, 0), 0)

        def exposed(order: int) -> float:
            return float(rows.weights @ (slope(rows.time, order) - slope(rows.entry, order)))

        t, counts = rows.time[rows.failed], rows.weights[rows.failed]
        hazard = law.hazard(t)
        scores = floats([1 + 0 * t, slope(t, 0), -law.growth * slope(t, 1)]) / hazard
        matrix = (scores * counts) @ scores.T
        matrix[1, 2] = matrix[2, 1] = matrix[1, 2] + counts @ (slope(t, 1) / hazard) - exposed(0)
        matrix[2, 2] += law.growth * (exposed(1) - counts @ (slope(t, 2) / hazard))
        return floats(matrix[: len(z), : len(z)] * np.outer(self._units, self._units))


class _Onsets:
    """The profile of the onset, which can have several local maxima."""

    def __init__(self, search: OnsetProfile, best: float) -> None:
        self._search, self._best = search, best
        self._maximum = float(search.log_likelihoods(floats([best]))[0])

    def drops(self, values: FloatArray) -> FloatArray:
        allowed = (values >= 0) & (values <= self._search.latest)
        profile = self._search.log_likelihoods(np.where(allowed, values, 0).ravel())
        return np.where(allowed, self._maximum - profile.reshape(values.shape), np.nan)

    def limits(self, drop: float) -> tuple[float, float]:
        grid = np.union1d(self._search.grid(), self._best)
        first, last = np.flatnonzero(self.drops(grid) <= drop)[[0, -1]]
        inside, outside = grid[[first, last]], grid.take([first - 1, last + 1], mode="clip")
        for _ in range(30):
            middle = (inside + outside) / 2
            holds = self.drops(middle) <= drop
            inside, outside = np.where(holds, middle, inside), np.where(holds, outside, middle)
        return float(inside[0]), float(inside[1])


def fit_wear_out(data: Lifetimes, power: int = 1, onset: float | None = None) -> Fit:
    """Fit a hazard that is constant until an onset and then grows, by maximum likelihood.

    Parameters
    ----------
    data : Lifetimes
        Censoring, late entry and weights are honoured, and groups are pooled.
    power : {1, 2}
        1 for the constant-linear hazard, and 2 for the constant-quadratic one.
    onset : float, optional
        By default it is estimated, between 0 and the second-largest time, by scanning its
        profile. Its profile limits span every local maximum that passes the cut.

    Returns
    -------
    Fit
        Its model is a `~survwidgets.models.WearOut` law, with the parameters "rate", "growth"
        and "onset".

    See Also
    --------
    least_squares_wear_out : The published method.

    References
    ----------
    Prabowo et al., "Constant-Linear and Constant-Quadratic Piecewise Survival Models".

    Examples
    --------
    >>> from survwidgets import datasets
    >>> round(fit_wear_out(datasets.load("light_bulbs")).params["onset"])
    3238
    """
    check_power(power)
    rows = Rows.to_fit(data)
    if onset is not None:
        check_not_negative("onset y", onset)
        if onset >= rows.time.max():
            raise ValueError(
                f"No item outlives an onset of {figure(onset)}. Choose one before "
                f"{figure(rows.time.max())}, or onset=None to estimate it."
            )
    problem = WearOutProblem(rows, power, onset)
    z = problem.exact_maximum(rows.weights)
    bounds = [
        c.at_lower if value <= c.lower else c.at_upper
        for c, value in zip(problem.coordinates, z, strict=True)
        if not c.lower < value < c.upper
    ]
    covariance, notes = np.full((len(z), len(z)), np.nan), []
    if bounds:
        notes.append(f"The best fit lies on a boundary, and has no standard errors: {bounds[0]}.")
    elif (eigenvalues := np.linalg.eigvalsh(information := problem.information(z)))[0] > (
        1e-12 * eigenvalues[-1]
    ):
        covariance = floats(np.linalg.inv(information))
    else:
        notes.append("The likelihood is flat at its maximum, so there are no standard errors.")
    if onset is None and z[1] > 0:
        notes.append("The onset's likelihood can have several peaks: prefer its profile limits.")
    model, estimate = problem.model(z), Estimate(problem, z, covariance)
    return Fit(model, problem.log_likelihood(z), True, bool(bounds), tuple(notes), estimate)
