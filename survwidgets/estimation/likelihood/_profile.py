"""Profile likelihoods: the best that can be done with one parameter held."""

from typing import Any

import numpy as np

from ..._core.arrays import FloatArray, floats
from ._optimiser import Surface, jacobian
from ._problem import Problem

_MOST_STEPS = 40
_SEARCH: Any = {"ftol": 1e-6, "eps": 1e-5, "maxiter": 80}


class Profile:
    """Works on the log of a positive parameter, and starts each search from the nearest so far."""

    def __init__(self, problem: Problem, top: FloatArray, name: str) -> None:
        self._surface, self._name = Surface(problem, problem.weights), name
        self._positive = name not in problem.unbounded
        self._peak, self._centre = self._surface.height(top), self._held(top)
        self._found = {self._centre: top}
        slope = jacobian(lambda z: floats(self._held(z)), top)
        self._stride = float(np.linalg.norm(slope @ self._rounding(top)))

    def drops(self, values: FloatArray) -> FloatArray:
        """How far below the top the profile is at each value."""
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
        inside, stride = self._centre, self._stride
        for _ in range(_MOST_STEPS):
            outside = inside + side * stride
            fallen = self._drop(outside)
            if np.isnan(fallen):
                if (stride := stride / 3) < 0.01 * self._stride:
                    break
            elif fallen < drop:
                inside, stride = outside, 1.3 * stride
                if self._surface.ends_reached(self._found[outside])[0]:
                    break
            else:
                return self._crossing(drop, inside, outside)
        return side * np.inf

    def _crossing(self, drop: float, inside: float, outside: float) -> float:
        from scipy import optimize

        close = 1e-3 * abs(outside - inside)
        try:
            return float(
                optimize.brentq(lambda x: self._drop(x) - drop, inside, outside, xtol=close)
            )
        except ValueError:
            return np.nan

    def _drop(self, target: float) -> float:
        from scipy import optimize

        surface = self._surface
        start = self._found[min(self._found, key=lambda known: abs(known - target))]
        rounding = self._rounding(start)

        def place(u: FloatArray) -> FloatArray:
            return np.clip(start + rounding @ u, surface.low, surface.high)

        def fall(u: FloatArray, /, *_: Any, **__: Any) -> float:
            return self._peak - surface.height(place(u))

        held = {"type": "eq", "fun": lambda u: (self._held(place(u)) - target) / self._stride}
        within = optimize.LinearConstraint(rounding, surface.low - start, surface.high - start)
        constraints: Any = [held, within]
        found = optimize.minimize(
            fall,
            np.zeros(len(start)),
            method="SLSQP",
            constraints=constraints,
            options=_SEARCH,
        )
        if not found.success:
            return np.nan
        self._found[target] = place(found.x)
        return float(found.fun)

    def _rounding(self, z: FloatArray) -> FloatArray:
        """A change of variables that makes the likelihood about round near `z`."""
        scores = self._surface.survey(z)[1]()
        information = (scores * self._surface.weights) @ scores.T + np.eye(len(z))
        return floats(np.linalg.inv(np.linalg.cholesky(information)).T)

    def _held(self, z: FloatArray) -> float:
        value = self._surface.problem.params(z)[self._name]
        return float(np.log(max(value, 1e-300))) if self._positive else value
