"""Fits any family of lifetime laws by maximum likelihood."""

import inspect
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_finite, check_positive
from ..._core.display import figure
from ...data import Lifetimes
from ...models import LifetimeLaw
from ..likelihood._fit import Fit
from ..likelihood._maximum_likelihood import maximise_likelihood
from ..likelihood._optimiser import LOWEST_TERM, Objective
from ..likelihood._problem import Coordinate
from ._law_likelihood import LawProblem, Rows

# The bounds of the coordinate of a positive parameter, and of an unbounded one.
_LOG_REACH, _LINEAR_REACH = 25.0, 1e4
_MOST_RESTARTS = 6


class _FamilyProblem(LawProblem):
    """The coordinates measure each parameter from a centre, so they suit any unit of time.

    A positive parameter is centre·exp(z), and an unbounded one is centre + unit·z.
    """

    def __init__(
        self,
        rows: Rows,
        make_law: Callable[..., LifetimeLaw],
        centre: Mapping[str, float],
        unbounded: tuple[str, ...],
    ) -> None:
        super().__init__(rows)
        self._make_law, self._centre, self.unbounded = make_law, dict(centre), unbounded
        name = getattr(make_law, "__name__", "")
        self.title = f"Lifetime law {name}" if name.isidentifier() else "Lifetime law"
        self.coordinates = [_coordinate(name, name in unbounded) for name in centre]
        self.starts = [[0.0] * len(centre)]
        self._units = dict.fromkeys(unbounded, 1.0)
        self._units = {name: self._unit_of(name) for name in unbounded}

    def params(self, z: FloatArray) -> dict[str, float]:
        return {
            name: float(
                centre + self._units[name] * x if name in self._units else centre * np.exp(x)
            )
            for (name, centre), x in zip(self._centre.items(), z, strict=True)
        }

    def model(self, z: FloatArray) -> LifetimeLaw:
        return self._make_law(**self.params(z))

    def _unit_of(self, name: str) -> float:
        """The change in this parameter that moves a row's log-likelihood by about 1.

        The starting value cannot tell it, since that may well be 0.
        """
        objective, along = Objective(self, self.weights), floats([n == name for n in self._centre])
        terms = objective.terms(0 * along)
        # A start that expects far too many failures inflates every change by that factor.
        totals = self.model(0 * along).cumulative_hazard([self._rows.entry, self._rows.time])
        inflation = max(np.average(totals[1] - totals[0], weights=self.weights), 1.0)
        for step in np.logspace(-18, 18, 37):
            changes = np.abs(objective.terms(step * along) - terms) / inflation
            if (change := np.average(changes, weights=self.weights)) > 1e-3:
                # A step out of the family's range shows no slope, only that the range ends here.
                return float(step / min(change, 1.0))
        return 1.0


def fit_law(
    make_law: Callable[..., LifetimeLaw],
    data: Lifetimes,
    start: Mapping[str, float],
    unbounded: Collection[str] = (),
) -> Fit:
    """Fit any family of lifetime laws by maximum likelihood.

    A row with weight w contributes w·(δ·ln h(t) − H(t) + H(entry)), where δ is 1 for a failure.

    Parameters
    ----------
    make_law : callable
        Takes the parameters by name, and returns a `~survwidgets.models.LifetimeLaw`. It may be a
        class such as `~survwidgets.models.Lognormal`. It may raise ValueError for values outside
        the family. For a bootstrap on other processes, it must pickle.
    data : Lifetimes
        Censoring, late entry and weights are honoured, and groups are pooled.
    start : mapping of str to float
        A rough value of each parameter to estimate. The search is local, so try several starts if
        the likelihood may have several maxima.
    unbounded : collection of str
        The parameters that may be zero or negative. All others are kept positive. Give a
        probability as an unbounded logit.

    Returns
    -------
    Fit
        Its ``model`` is the fitted law, and its ``params`` have the names in `start`.

    Raises
    ------
    ValueError
        If the data are impossible at `start`, or if the law's hazard is not the derivative of
        its cumulative hazard.

    See Also
    --------
    survwidgets.models.law_from_hazard : Define a law by two formulas.
    fit_weibull, fit_exponential, bootstrap

    Examples
    --------
    >>> from survwidgets import datasets, models
    >>> def log_logistic(shape, scale):
    ...     return models.law_from_hazard(
    ...         lambda t: shape / scale * (t / scale) ** (shape - 1) / (1 + (t / scale) ** shape),
    ...         lambda t: np.log1p((t / scale) ** shape),
    ...     )
    >>> aml = datasets.load("aml")
    >>> fit = fit_law(log_logistic, aml, start={"shape": 1, "scale": 20})
    >>> round(fit.params["shape"], 2), round(fit.params["scale"], 1)
    (1.89, 24.2)

    The log-mean of a lognormal law may be negative.

    >>> fit = fit_law(models.Lognormal, aml, start={"mu": 0, "sigma": 1}, unbounded=["mu"])
    >>> round(fit.aic, 1)
    165.3
    """
    unbounded = (unbounded,) if isinstance(unbounded, str) else tuple(unbounded)
    _check_parameters(make_law, start, unbounded)
    rows, centre = Rows.to_fit(data), {name: float(value) for name, value in start.items()}
    _check_start(make_law(**centre), rows)
    problem = _FamilyProblem(rows, make_law, centre, unbounded)
    # Round starting values hide mistakes, such as a forgotten factor of shape = 1.
    for z in np.zeros(len(centre)), np.linspace(0.1, 0.2, len(centre)):
        _check_derivative(problem, z, rows)
    # Coordinates that suit a poor start do not suit the maximum, so they follow the search.
    for _ in range(_MOST_RESTARTS):
        z = _rough_maximum(problem)
        if np.abs(z).max() < 1:
            break
        problem = _FamilyProblem(rows, make_law, problem.params(z), unbounded)
    return maximise_likelihood(problem)


def _rough_maximum(problem: _FamilyProblem) -> FloatArray:
    """A Nelder–Mead search, which unlike BFGS is not misled by the gradients at a poor start."""
    from scipy import optimize

    objective, size = Objective(problem, problem.weights), len(problem.coordinates)
    options: Any = {"initial_simplex": np.eye(size + 1, size, -1), "xatol": np.inf, "fatol": 0.01}
    bounds: Any = list(zip(objective.lower, objective.upper, strict=True))

    def loss(z: FloatArray) -> float:
        return -objective.log_likelihood(z)

    found = optimize.minimize(
        loss, np.zeros(size), method="Nelder-Mead", bounds=bounds, options=options
    )
    return floats(found.x)


def _coordinate(name: str, unbounded: bool) -> Coordinate:
    reach, falls = (
        (_LINEAR_REACH, "falls without limit") if unbounded else (_LOG_REACH, "tends to 0")
    )
    return Coordinate(-reach, reach, f"{name} {falls}", f"{name} grows without limit")


def _check_parameters(make_law: object, start: object, unbounded: tuple[str, ...]) -> None:
    if not callable(make_law):
        raise TypeError(
            "Give first a function or class that makes a law from its parameters, such as "
            f"models.Weibull, not a {type(make_law).__name__}."
        )
    if not isinstance(start, Mapping) or not start:
        raise TypeError(f"start must name each parameter, as in {{'rate': 0.1}}, not {start!r}.")
    try:
        inspect.signature(make_law).bind(**start)
    except TypeError as error:
        raise TypeError(f"start does not match the law's parameters: {error}.") from None
    if unknown := [name for name in unbounded if name not in start]:
        raise ValueError(f"unbounded names {unknown}, but start has only {list(start)}.")
    for name, value in start.items():
        check_finite(f"start of {name!r}", value)
        if name not in unbounded:
            check_positive(f"start of {name!r}, unless you pass unbounded=[{name!r}],", value)


def _check_start(law: object, rows: Rows) -> None:
    if not isinstance(law, LifetimeLaw):
        raise TypeError(
            f"make_law must return a LifetimeLaw, not a {type(law).__name__}. "
            "models.law_from_hazard makes one from two formulas."
        )
    with np.errstate(all="ignore"):
        terms = rows.terms(law)
    if (impossible := ~np.isfinite(terms) | (terms <= LOWEST_TERM)).any():
        t = rows.time[impossible].min()
        remedy = (
            "Check the formulas, and choose a start that suits the unit of time."
            if t > 0
            else "Put failures at time 0 at half of your smallest unit, or leave them out."
        )
        hazard, total = figure(law.hazard(t)), figure(law.cumulative_hazard(t))
        raise ValueError(
            f"The data are impossible under the starting law: at time {figure(t)} its hazard is "
            f"{hazard} and its cumulative hazard {total}. {remedy}"
        )


def _check_derivative(problem: _FamilyProblem, z: FloatArray, rows: Rows) -> None:
    """Refuse a law whose h is not H′, since its fit would look sound and be wrong."""
    t = np.quantile(rows.time[rows.time > 0], np.linspace(0.05, 0.95, 9)) * (1 - 1e-3 / np.pi)
    step, law = 1e-5 * t, None
    # A point near the start may lie outside the family, which is no fault of the formulas.
    with suppress(ValueError, ArithmeticError):
        law = problem.model(z)
    if law is None:
        return
    with np.errstate(all="ignore"):
        before, after = law.cumulative_hazard([t - step, t + step])
        hazard, derivative = law.hazard(t), (after - before) / (2 * step)
        rounding = 1e-12 * (1 + np.abs(after)) / step
        wrong = np.abs(hazard - derivative) > 1e-3 * np.abs(hazard) + rounding
    # One or two of the times may lie on a jump of the hazard.
    if wrong.sum() > 2:
        i = wrong.argmax()
        where = ", ".join(f"{name} = {figure(value)}" for name, value in problem.params(z).items())
        raise ValueError(
            f"The hazard is not the derivative of the cumulative hazard. With {where}, at time "
            f"{figure(t[i])} the hazard is {figure(hazard[i])} and that derivative is "
            f"{figure(derivative[i])}. Check both formulas."
        )
