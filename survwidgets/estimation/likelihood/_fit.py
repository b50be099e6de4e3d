"""The one result type of every likelihood fit."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, Values, floats, unwrap
from ..._core.display import ShownAsTable, figure
from .._confidence_limits import Transform, normal_multiplier, probability_limits
from ._optimiser import (
    NEGLIGIBLE,
    Surface,
    climb,
    has_rivals,
    jacobian,
    onto_flat_ends,
    slope_and_curvature,
)
from ._problem import Problem, ProfileOfOne
from ._profile import Profile

# Standard errors in the problem's coordinates, which are logarithms or like them.
_POORLY_DETERMINED, _UNDETERMINED = 0.5, 10.0
# A probability that is an integral may stray this far outside [0, 1].
_QUADRATURE_ERROR = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class Fit(FrozenArrays, ShownAsTable):
    """A model fitted by maximum likelihood.

    Attributes
    ----------
    model
        The fitted model.
    log_likelihood : float
    converged, on_boundary : bool
        Whether the search found a top, and whether that lies at a limit of the model.
    notes : tuple of str
        In words: a boundary, a flat ridge, or a search that failed.
    """

    model: Any
    log_likelihood: float
    converged: bool
    on_boundary: bool
    notes: tuple[str, ...]
    _problem: Problem
    _z: FloatArray
    # The inverse of the observed information; NaN where that means nothing.
    _covariance: FloatArray

    @property
    def params(self) -> dict[str, float]:
        """The estimates, by name."""
        return self._problem.params(self._z)

    @property
    def standard_errors(self) -> dict[str, float]:
        """From the observed information. NaN on a boundary, on a flat top or if not converged."""
        errors = self._errors(lambda z: floats(list(self._problem.params(z).values())))
        return dict(zip(self.params, errors.tolist(), strict=True))

    @property
    def aic(self) -> float:
        """Akaike's information criterion; smaller is better."""
        return 2 * len(self._z) - 2 * self.log_likelihood

    @property
    def table(self) -> pd.DataFrame:
        """Each estimate with its standard error and its 95% Wald limits."""
        lower, upper = zip(*map(self.interval, self.params), strict=True)
        columns = {"estimate": self.params, "standard_error": self.standard_errors}
        return pd.DataFrame(columns).assign(lower=lower, upper=upper)

    def interval(
        self, name: str, level: float = 0.95, method: Literal["wald", "profile"] = "wald"
    ) -> tuple[float, float]:
        """Confidence limits for one parameter.

        Wald limits are on a log scale for a positive parameter. Profile limits follow a ridge
        and take some seconds; one that the model's own limit cuts short is 0 or ±inf.
        """
        estimate, z = self._estimate(name), normal_multiplier(level)
        if method == "profile":
            return self._profile(name).limits(z**2 / 2)
        if method != "wald":
            raise ValueError(f"method must be 'wald' or 'profile', not {method!r}; see bootstrap.")
        margin = z * self.standard_errors[name]
        if name in self._problem.unbounded or estimate == 0:
            return estimate - margin, estimate + margin
        with np.errstate(over="ignore"):
            factor = float(np.exp(margin / estimate))
        return estimate / factor, estimate * factor

    def profile(self, name: str, values: ArrayLike) -> Values:
        """The highest log-likelihood with one parameter held at each value; NaN if out of reach."""
        self._estimate(name)
        return unwrap(self.log_likelihood - self._profile(name).drops(floats(values)))

    def band(
        self,
        curve: Callable[[Any], ArrayLike],
        level: float = 0.95,
        transform: Transform | None = None,
    ) -> tuple[Values, Values]:
        """Pointwise delta-method limits for `curve(model)`; NaN without standard errors.

        Parameters
        ----------
        curve : callable
            Takes a model like `fit.model`, and returns a number or an array.
        level : float
        transform : {"log-log", "log", "plain"}, optional
            For a probability: the scale on which the limits are formed, as for Kaplan–Meier. All
            three keep them within [0, 1], and "log-log" does so without cutting them off. By
            default the curve may be any quantity, and the limits are symmetric and unbounded.

        Examples
        --------
        >>> from survwidgets import datasets, estimation
        >>> fit = estimation.fit_weibull(datasets.load("aml"))
        >>> lower, upper = fit.band(lambda law: law.sf([1, 20, 60]), transform="log-log")
        >>> print(lower.round(3), upper.round(3))
        [0.923 0.426 0.072] [0.996 0.753 0.359]

        For a positive quantity that is no probability, take the limits of its logarithm.

        >>> print(np.exp(fit.band(lambda law: np.log(law.ppf(0.5)))).round(1))
        [17.4 43.1]
        """
        centre = floats(curve(self.model))
        errors = self._errors(lambda z: floats(curve(self._problem.model(z))))
        margin = normal_multiplier(level) * errors
        if transform is None:
            return unwrap(centre - margin), unwrap(centre + margin)
        chances = floats(np.clip(centre, 0, 1))
        lower, upper = probability_limits(chances, margin, transform)
        if (outside := np.abs(centre - chances) > _QUADRATURE_ERROR).any():
            raise ValueError(
                f"transform={transform!r} is for a probability, and this curve reaches "
                f"{figure(centre[outside][0])}. Leave transform out; for limits that stay "
                "positive, take np.exp of the band of the curve's logarithm."
            )
        return unwrap(lower), unwrap(upper)

    def _profile(self, name: str) -> ProfileOfOne:
        return self._problem.profile_of(name, self._z) or Profile(self._problem, self._z, name)

    def _errors(self, function: Callable[[FloatArray], FloatArray]) -> FloatArray:
        slopes = jacobian(function, self._z)
        return floats(np.sqrt(np.sum((slopes @ self._covariance) * slopes, axis=-1)))

    def _estimate(self, name: str) -> float:
        if name not in self.params:
            raise ValueError(f"There is no parameter {name!r}. Choose one of {list(self.params)}.")
        return self.params[name]

    def _title(self) -> str:
        return self._problem.title

    def _facts(self) -> dict[str, str]:
        errors = self.standard_errors
        estimates = {
            name: figure(value) + (f" ± {figure(errors[name])}" if errors[name] > 0 else "")
            for name, value in self.params.items()
        }
        return estimates | {
            "log-likelihood": f"{self.log_likelihood:.2f}",
            "AIC": f"{self.aic:.2f}",
        }


def maximise_likelihood(problem: Problem) -> Fit:
    """Climb from each of the problem's starts, finish the best, and say what kind of top it is."""
    surface = Surface(problem, problem.weights)
    summits = [climb(surface, start, NEGLIGIBLE) for start in problem.starts]
    if has_rivals(summits):
        summits += [climb(surface, start, NEGLIGIBLE) for start in problem.further_starts]
    best = max(summits, key=lambda summit: summit.height)
    best = climb(surface, onto_flat_ends(surface, climb(surface, best.z, 1e-6)).z, 1e-8)
    z, ends = best.z, surface.ends_reached(best.z)
    converged, covariance = best.promised < NEGLIGIBLE, np.full((len(z), len(z)), np.nan)
    notes = [
        f"The best fit lies on a boundary: {c.at_low if value <= c.low else c.at_high}. The "
        "estimates only stand in for that limit, so they have no standard errors."
        for c, value, reached in zip(problem.coordinates, z, ends, strict=True)
        if reached
    ]
    if converged and not ends.any():
        slope, information = slope_and_curvature(surface.height, z)
        if np.linalg.eigvalsh(information).min() < _UNDETERMINED**-2:
            notes.append(
                "The likelihood is flat at the top: quite different parameters fit equally well, "
                "so they have no standard errors. The fitted curves may still be sound."
            )
        elif converged := bool(slope @ np.linalg.solve(information, slope) / 2 < 10 * NEGLIGIBLE):
            covariance = floats(np.linalg.inv(information))
            # One Newton step on these central differences gains the last digits.
            z = max(
                z, np.clip(z + covariance @ slope, surface.low, surface.high), key=surface.height
            )
            if problem.ridge and covariance[0, 0] > _POORLY_DETERMINED**2:
                notes.append(problem.ridge)
    if not converged:
        notes.append("The search did not converge, so these may not be the best estimates.")
    return Fit(
        problem.model(z),
        problem.log_likelihood(z),
        converged,
        bool(ends.any()),
        tuple(notes),
        problem,
        z,
        covariance,
    )
