"""A maximum likelihood estimate in its problem's coordinates, and what follows from it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._core.arrays import FloatArray, FrozenArrays, floats
from ._derivatives import jacobian
from ._problem import ParameterProfile, Problem
from ._profile import Profile


@dataclass(frozen=True, eq=False)
class Estimate(FrozenArrays):
    """The numerical side of a `Fit`, which it shares with its bootstrap."""

    problem: Problem
    z: FloatArray
    # The inverse of the observed information. It is NaN where there are no standard errors.
    covariance: FloatArray

    @property
    def params(self) -> dict[str, float]:
        return self.problem.params(self.z)

    def value(self, name: str) -> float:
        """The estimate of one parameter. An unknown name is refused."""
        params = self.params
        if name not in params:
            raise ValueError(f"There is no parameter {name!r}. Choose one of {list(params)}.")
        return params[name]

    def standard_errors(self, function: Callable[[FloatArray], FloatArray]) -> FloatArray:
        """The delta method's standard errors of a function of z."""
        gradients = jacobian(function, self.z)
        return floats(np.sqrt(np.sum((gradients @ self.covariance) * gradients, axis=-1)))

    def profile(self, name: str) -> ParameterProfile:
        self.value(name)
        return self.problem.profile_of(name, self.z) or Profile(self.problem, self.z, name)

    def influence(self, name: str) -> FloatArray:
        """Each unit's empirical influence on one parameter, by the infinitesimal jackknife."""
        gradient = jacobian(lambda z: floats(self.problem.params(z)[name]), self.z)
        influence = gradient @ self.covariance @ jacobian(self.problem.terms, self.z).T
        return floats(influence - np.average(influence, weights=self.problem.weights))
