"""The log-likelihood of a threshold model over the wear rate α and the failure level c."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, Values, floats, unwrap
from ..._core.checks import check_positive
from ..._core.display import ShownAsTable, figure
from ...data import CompetingRisks, SemiCompetingRisks
from ...models import ThresholdModel
from ..likelihood._optimiser import Objective, Optimum, maximise
from ..likelihood._problem import Problem
from ._fit import threshold_problem
from ._plain import ThresholdProblem

# How far below its crest each side of the ridge is surveyed.
_DROPS = 2.0, 12.0, 50.0
_COLUMNS_PER_DECADE = 4
_TOLERANCE = 0.01
# Far off the ridge a step is slow, and no number of them finds a model that fits.
_ITERATIONS, _ITERATIONS_FAR_OFF = 25, 2


class _Pinned(Problem):
    """The problem with c fixed, and perhaps α too. Its coordinates are the free ones."""

    def __init__(self, whole: ThresholdProblem, level: float, alpha: float | None) -> None:
        self._whole, self._level, self._alpha = whole, level, alpha
        self._fixed = 1 if alpha is None else 2
        self.weights, self.coordinates = whole.weights, whole.coordinates[self._fixed :]

    def best_from(self, start: FloatArray, iterations: int = _ITERATIONS) -> Optimum:
        """Search from a place in the whole problem's coordinates, and answer in those."""
        objective = Objective(self, self.weights)
        found = maximise(objective, start[self._fixed :], _TOLERANCE, iterations)
        return found._replace(z=self._completed(found.z))

    def terms(self, z: FloatArray) -> FloatArray:
        return self._whole.terms(self._completed(z))

    def terms_and_scores(self, z: FloatArray) -> tuple[FloatArray, FloatArray] | None:
        if (found := self._whole.terms_and_scores(self._completed(z))) is None:
            return None
        terms, scores = found
        if self._alpha is not None:
            # With α fixed, the clock's coordinate moves with that of β.
            scores[2] += scores[1] * self._whole.clock_per_pace(z[0])
        return terms, scores[self._fixed :]

    def log_likelihood(self, z: FloatArray) -> float:
        return self._whole.log_likelihood(self._completed(z))

    def model(self, z: FloatArray) -> ThresholdModel:
        return self._whole.model(self._completed(z))

    def params(self, z: FloatArray) -> dict[str, float]:
        return self.model(z).params

    def _completed(self, free: FloatArray) -> FloatArray:
        if self._alpha is None:
            return np.append(np.log(self._level), free)
        clock = self._whole.clock(self._level, self._alpha, free[0])
        return np.append([np.log(self._level), clock], free)


class _Column(NamedTuple):
    """A cut across the ridge at one c, by ascending α. The crest is the middle entry."""

    level: float
    log_alphas: FloatArray
    log_likelihoods: FloatArray
    places: FloatArray


@dataclass(frozen=True, eq=False, repr=False)
class LevelLandscape(ShownAsTable):
    """The result of `level_landscape`.

    Attributes
    ----------
    top : float
        The highest log-likelihood found.
    """

    top: float
    # The same on the scale of the columns, whose log-likelihoods lack a constant.
    _top: float
    _problem: ThresholdProblem
    _columns: tuple[_Column, ...]

    @property
    def table(self) -> pd.DataFrame:
        """For each c surveyed, the best ``alpha``, and its log-likelihood ``relative`` to `top`."""
        middle = len(_DROPS)
        rows = [
            (c.level, np.exp(c.log_alphas[middle]), c.log_likelihoods[middle] - self._top)
            for c in self._columns
        ]
        return pd.DataFrame(rows, columns=["c", "alpha", "relative"]).set_index("c")

    def crest(self, levels: ArrayLike) -> Values:
        """The profile's path: the best α at each failure level.

        Parameters
        ----------
        levels : float or array_like
            Values of c.

        Returns
        -------
        float or ndarray
            Interpolated between the levels surveyed, and NaN beyond them.
        """
        return unwrap(np.exp(self._cuts(np.log(floats(levels)))[..., 0, len(_DROPS)]))

    def contour(self, depth: float, levels: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The range of α in which the log-likelihood is within `depth` of the top.

        Parameters
        ----------
        depth : float
            Up to about 50.
        levels : array_like
            Values of c.

        Returns
        -------
        lower, upper : ndarray
            Interpolated between the points surveyed. NaN where even the crest is lower, and
            beyond the levels surveyed.
        """
        check_positive("depth", depth)
        middle, wanted = len(_DROPS), np.log(np.atleast_1d(floats(levels)))
        ends = np.full((2, len(wanted)), np.nan)
        for i, (alphas, heights) in enumerate(self._cuts(wanted)):
            if (room := heights[middle] - self._top + depth) >= 0:
                # The root of the drop is nearly linear in ln α.
                roots = np.sqrt(np.maximum(heights[middle] - heights, 0))
                for end, side in enumerate((slice(middle, None, -1), slice(middle, None))):
                    ends[end, i] = _extended(room**0.5, roots[side], alphas[side])
        return np.exp(ends[0]), np.exp(ends[1])

    def best_model(self, c: float, alpha: float) -> ThresholdModel:
        """Fit the other parameters at one point of the landscape.

        Parameters
        ----------
        c, alpha : float
            The failure level and the wear rate.

        Returns
        -------
        ThresholdModel
            The best that a search finds from the nearest points surveyed. Far off the ridge,
            some hundreds below the top, the search is cut short.
        """
        check_positive("failure level c", c)
        check_positive("wear rate α", alpha)
        known = np.log([column.level for column in self._columns])
        crest = self._cuts(np.clip(np.log(c), known[0], known[-1]))[0, len(_DROPS)]
        column = self._columns[np.abs(known - np.log(c)).argmin()]
        aside = column.log_alphas - column.log_alphas[len(_DROPS)]
        offset = np.log(alpha) - crest
        start = floats([np.interp(offset, aside, z) for z in column.places.T])
        steps = _ITERATIONS if 2 * aside[0] < offset < 2 * aside[-1] else _ITERATIONS_FAR_OFF
        return self._problem.model(_Pinned(self._problem, c, alpha).best_from(start, steps).z)

    @cached_property
    def _cuts(self) -> Callable[[FloatArray], FloatArray]:
        """From ln c to a cut across the ridge: a row of ln α, and a row of log-likelihoods."""
        from scipy.interpolate import PchipInterpolator

        known = np.log([column.level for column in self._columns])
        table = floats([[c.log_alphas, c.log_likelihoods] for c in self._columns])
        return PchipInterpolator(known, table, extrapolate=False)

    def _title(self) -> str:
        return "Log-likelihood over α and c"

    def _facts(self) -> dict[str, str]:
        ends = self._columns[0].level, self._columns[-1].level
        return {"c": " to ".join(map(figure, ends)), "top": f"{self.top:.2f}"}


def level_landscape(
    model: ThresholdModel,
    data: CompetingRisks | SemiCompetingRisks,
    terminal: Hashable = None,
    levels: Sequence[float] | None = None,
) -> LevelLandscape:
    """Survey the log-likelihood over α and c, with all the other parameters refitted.

    The survey follows the ridge outwards from the model, at four values of c to a decade, and
    goes down both of its sides at each. It ends early where the crest has fallen by 50.

    Parameters
    ----------
    model : ThresholdModel
        Where to start, usually ``fit.model``. It gives the law of S and the crossing.
    data : CompetingRisks or SemiCompetingRisks
        The observations.
    terminal : hashable, optional
        As for `log_likelihood`.
    levels : pair of float, optional
        The lowest and highest c; by default a tenth of the model's, and ten times it.

    Returns
    -------
    LevelLandscape
        The crest, which is the profile of c, and the contours.

    See Also
    --------
    level_slice : The log-likelihood with nothing refitted.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> model = ThresholdModel.from_params("gamma", datasets.published_fit("vhf", "gamma"))
    >>> landscape = level_landscape(model, datasets.load("vhf"), "failure", (10, 30))
    >>> round(landscape.best_model(c=25, alpha=8.7).process.beta, 1)
    0.2
    """
    if not isinstance(model, ThresholdModel):
        raise TypeError(f"Give a ThresholdModel, such as fit.model, not a {type(model).__name__}.")
    low, high = (model.level / 10, model.level * 10) if levels is None else levels
    if not 0 < low <= model.level <= high < np.inf or low == high:
        raise ValueError(
            f"levels must be a positive lowest and highest c around the model's own, "
            f"{figure(model.level)}, not {levels!r}."
        )
    problem = threshold_problem(data, model.law.name, model.crossing, terminal)
    centre = _cut_across(problem, model.level, problem.coordinates_of(model))
    columns, middle = [centre], len(_DROPS)
    for end in low, high:
        count = int(np.ceil(_COLUMNS_PER_DECADE * abs(np.log10(end / model.level)) - 1e-6))
        column = centre
        for level in np.geomspace(model.level, end, count + 1)[1:]:
            columns.append(column := _cut_across(problem, level, column.places[middle]))
            if column.log_likelihoods[middle] < centre.log_likelihoods[middle] - _DROPS[-1]:
                break
    columns.sort(key=lambda column: column.level)
    best = max(columns, key=lambda column: column.log_likelihoods[middle])
    tops = problem.log_likelihood(best.places[middle]), float(best.log_likelihoods[middle])
    return LevelLandscape(*tops, problem, tuple(columns))


def _cut_across(problem: ThresholdProblem, level: float, start: FloatArray) -> _Column:
    def log_alpha(z: FloatArray) -> float:
        return float(np.log(problem.model(z).process.alpha))

    crest = _Pinned(problem, level, None).best_from(start)
    centre, found = log_alpha(crest.z), {0.0: crest}
    # The scores give the direction in which the others best make up for α, and the ridge's width.
    scores = Objective(problem, problem.weights).terms_and_scores(crest.z)[1]()[1:]
    gradient = floats([1, -problem.clock_per_pace(crest.z[2]), *[0] * (len(scores) - 2)])
    gradient /= np.sqrt(1 + level)
    information = (scores * problem.weights) @ scores.T + np.eye(len(scores))
    along = np.linalg.solve(information, gradient)
    variance = float(gradient @ along)
    for side in -1, 1:
        offset, reached, last = 0.0, 0.0, crest
        slope, per_root = np.append(0, along) / variance, np.sqrt(2 * variance)
        for drop in _DROPS:
            step = side * per_root * max(drop**0.5 - reached, 0.5)
            pinned = _Pinned(problem, level, float(np.exp(centre + offset + step)))
            point = pinned.best_from(last.z + slope * step)
            offset, slope, last = offset + step, (point.z - last.z) / step, point
            reached = max(crest.log_likelihood - point.log_likelihood, 0) ** 0.5
            per_root = min(abs(offset) / max(reached, 1e-3), 2 * per_root)
            found[offset] = point
    offsets = sorted(found)
    heights = [found[offset].log_likelihood for offset in offsets]
    places = [found[offset].z for offset in offsets]
    return _Column(level, centre + floats(offsets), floats(heights), floats(places))


def _extended(x: float, xs: FloatArray, ys: FloatArray) -> float:
    """Interpolate, and go on in proportion beyond the last point."""
    xs = np.maximum.accumulate(xs)
    if x > xs[-1] > 0:
        return float(ys[0] + (ys[-1] - ys[0]) * x / xs[-1])
    return float(np.interp(x, xs, ys))
