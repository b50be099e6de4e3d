"""Profile likelihoods: the maximum over the other parameters, with one of them fixed."""

from typing import Any

import numpy as np

from ..._core.arrays import FloatArray, floats
from .._confidence_limits import normal_multiplier
from ._derivatives import jacobian
from ._optimiser import Objective
from ._problem import Problem

_MOST_STEPS = 40
_SEARCH: Any = {"ftol": 1e-6, "eps": 1e-5, "maxiter": 80}


def likelihood_ratio_cut(level: float = 0.95) -> float:
    """How far below its maximum a profile log-likelihood lies at the confidence limits.

    Parameters
    ----------
    level : float
        The confidence level.

    Returns
    -------
    float
        Half of the `level` quantile of χ² with one degree of freedom.

    See Also
    --------
    Fit.profile, Fit.interval

    Examples
    --------
    >>> round(likelihood_ratio_cut(0.95), 2)
    1.92
    """
    return normal_multiplier(level) ** 2 / 2


class Profile:
    """The profile of any parameter, by maximising under the constraint that fixes it.

    A positive parameter is fixed on the log scale. Each search starts from the nearest solution.
    If it `ends_with_first`, a limit is infinite once the first coordinate has reached a bound.
    """

    def __init__(
        self, problem: Problem, maximum: FloatArray, name: str, ends_with_first: bool = True
    ) -> None:
        self._ends_with_first = ends_with_first
        self._objective, self._name = Objective(problem, problem.weights), name
        self._positive = name not in problem.unbounded
        self._maximum, self._centre = self._objective.log_likelihood(maximum), self._value(maximum)
        self._solutions = {self._centre: maximum}
        gradient = jacobian(lambda z: floats(self._value(z)), maximum)
        self._step = float(np.linalg.norm(gradient @ self._whitening(maximum)))

    def drops(self, values: FloatArray) -> FloatArray:
        """The maximum log-likelihood minus the profile log-likelihood, at each value."""
        with np.errstate(divide="ignore", invalid="ignore"):
            targets = (np.log(values) if self._positive else values).ravel()
        drops = np.full(len(targets), np.nan)
        for i in np.argsort(np.abs(targets - self._centre)):
            if np.isfinite(targets[i]):
                drops[i] = self._drop(targets[i])
        return drops.reshape(values.shape)

    def limits(self, drop: float) -> tuple[float, float]:
        lower, upper = (self._limit(drop, side) for side in (-1, 1))
        return (float(np.exp(lower)), float(np.exp(upper))) if self._positive else (lower, upper)

    def _limit(self, drop: float, side: int) -> float:
        inside, step = self._centre, self._step
        for _ in range(_MOST_STEPS):
            outside = inside + side * step
            reached = self._drop(outside)
            if np.isnan(reached):
                if (step := step / 3) < 0.01 * self._step:
                    break
            elif reached < drop:
                inside, step = outside, 1.3 * step
                if self._ends_with_first and self._objective.at_bounds(self._solutions[outside])[0]:
                    break
            else:
                return self._root(drop, inside, outside)
        return side * np.inf

    def _root(self, drop: float, inside: float, outside: float) -> float:
        from scipy import optimize

        close = 1e-3 * abs(outside - inside)
        try:
            return float(
                optimize.brentq(lambda x: self._drop(x) - drop, inside, outside, xtol=close)
            )
        except ValueError:
            return np.nan

    def _drop(self, target: float) -> float:
        nearest = self._solutions[min(self._solutions, key=lambda known: abs(known - target))]
        starts = nearest, *self._objective.problem.escapes(nearest)
        found = [solution for start in starts if (solution := self._search(start, target))]
        if not found:
            return np.nan
        drop, self._solutions[target] = min(found, key=lambda solution: solution[0])
        return drop

    def _search(self, start: FloatArray, target: float) -> tuple[float, FloatArray] | None:
        from scipy import optimize

        objective, whitening = self._objective, self._whitening(start)

        def place(u: FloatArray) -> FloatArray:
            return np.clip(start + whitening @ u, objective.lower, objective.upper)

        def loss(u: FloatArray, /, *_: Any, **__: Any) -> float:
            return self._maximum - objective.log_likelihood(place(u))

        fixed = {"type": "eq", "fun": lambda u: (self._value(place(u)) - target) / self._step}
        within = optimize.LinearConstraint(
            whitening, objective.lower - start, objective.upper - start
        )
        constraints: Any = [fixed, within]
        found = optimize.minimize(
            loss,
            np.zeros(len(start)),
            method="SLSQP",
            constraints=constraints,
            options=_SEARCH,
        )
        return (float(found.fun), place(found.x)) if found.success else None

    def _whitening(self, z: FloatArray) -> FloatArray:
        """A change of variables that makes the information near `z` about the identity."""
        scores = self._objective.terms_and_scores(z)[1]()
        information = (scores * self._objective.weights) @ scores.T + np.eye(len(z))
        return floats(np.linalg.inv(np.linalg.cholesky(information)).T)

    def _value(self, z: FloatArray) -> float:
        value = self._objective.problem.params(z)[self._name]
        return float(np.log(max(value, 1e-300))) if self._positive else value
