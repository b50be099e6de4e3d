"""The likelihood of an accelerated failure time model, and Newton's method for its maximum."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import FloatArray, floats
from ...models import LifetimeLaw
from ..likelihood._derivatives import jacobian
from ..likelihood._estimate import Estimate
from ..likelihood._problem import Coordinate, Problem
from ._aft_families import Family
from ._aft_rows import LogTimes
from ._design import Design

_MOST_STEPS, _LONGEST_STEP = 100, 10.0
_FREE = Coordinate(-1e6, 1e6, "a coefficient tends to −∞", "a coefficient tends to ∞")
_LOG_SCALE = Coordinate(-20.0, 5.0, "the scale tends to 0", "the scale grows without limit")
# A quantity is not determined if this share of its gradient lies along a flat direction.
_LEANING = 1e-4


class Summit(NamedTuple):
    """Where a search ended."""

    z: FloatArray
    log_likelihood: float
    covariance: FloatArray
    # Unit rows: the directions in z along which the likelihood is level, or rises for ever.
    flat: FloatArray
    settled: bool


@dataclass(frozen=True, eq=False)
class AftModel:
    """A lifetime law for each value of the covariates."""

    family: Family
    design: Design
    # The intercept and coefficients of the standardised columns.
    coefficients: FloatArray
    scale: float

    def law(self, values: Mapping[str, Any] | None = None, /, **named: Any) -> LifetimeLaw:
        row = self.design.row({**({} if values is None else values), **named})
        location = self.coefficients[0] + self.coefficients[1:] @ row
        return self.family.law(float(location), self.scale)


@dataclass(frozen=True, eq=False)
class AftEstimate(Estimate):
    """An estimate that keeps the standard errors of all that its flat directions leave alone."""

    flat: FloatArray

    def standard_errors(self, function: Callable[[FloatArray], FloatArray]) -> FloatArray:
        return self.errors_along(jacobian(function, self.z))

    def errors_along(self, gradients: FloatArray) -> FloatArray:
        """The delta method's standard errors, given a gradient in z along the last axis."""
        size = np.abs(gradients).max(axis=-1)
        unit = gradients / np.where(size > 0, size, 1.0)[..., None]
        errors = size * np.sqrt(np.abs(np.sum((unit @ self.covariance) * unit, axis=-1)))
        return np.where(leans(unit, self.flat), np.nan, errors)


def leans(gradients: FloatArray, flat: FloatArray) -> Any:
    """Whether the quantity with each gradient, of size about 1, changes along a flat direction."""
    return (np.abs(gradients @ flat.T) > _LEANING).any(axis=-1)


class AftProblem(Problem):
    """The coordinates are the intercept, coefficients of the standardised columns, and ln scale.

    Newton's steps are taken in 1/scale and coefficient/scale, where the log-likelihood is concave
    unless items enter late.
    """

    def __init__(self, family: Family, rows: LogTimes, design: Design, u: FloatArray) -> None:
        self.family, self.rows, self.design, self.weights = family, rows, design, rows.weights
        self.columns = np.vstack([np.ones(len(rows.y)), u])
        self.title = f"{family.title} accelerated failure time model"
        own = ("intercept", "scale")
        self.names = [f"{name} (covariate)" if name in own else name for name in design.names]
        self.unbounded = ["intercept", *self.names]
        self.coordinates = [_FREE] * len(self.columns) + [_LOG_SCALE] * family.free_scale
        self.starts = [self._start().tolist()]
        self.maximum = floats(self.starts[0])

    def scale(self, z: FloatArray) -> float:
        return float(np.exp(z[-1])) if self.family.free_scale else 1.0

    def regression(self, z: FloatArray) -> AftModel:
        return AftModel(self.family, self.design, z[: len(self.columns)], self.scale(z))

    def model(self, z: FloatArray) -> AftModel | LifetimeLaw:
        return self.regression(z) if self.names else self.regression(z).law()

    def params(self, z: FloatArray) -> dict[str, float]:
        slopes = z[1 : len(self.columns)] / self.design.spread
        values = [float(z[0] - slopes @ self.design.centre), *slopes.tolist()]
        scale = {"scale": self.scale(z)} if self.family.free_scale else {}
        return dict(zip(self.unbounded, values, strict=True)) | scale

    def terms(self, z: FloatArray) -> FloatArray:
        return floats(self._derivatives(z)[0])

    def log_likelihood(self, z: FloatArray) -> float:
        return float(self.weights @ self.terms(z))

    def can_fit(self, weights: FloatArray) -> bool:
        return bool(weights[self.rows.failed].any() and weights[self.rows.survived].any())

    def exact_maximum(self, weights: FloatArray) -> FloatArray:
        """NaN where there is no maximum, so that a bootstrap counts the refit as failed."""
        summit = self.climb(weights, self.maximum)
        return summit.z if summit.settled and not len(summit.flat) else summit.z * np.nan

    def without_covariates(self) -> Summit:
        empty = Design((), np.empty(0), np.empty(0))
        null = AftProblem(self.family, self.rows, empty, self.columns[:0])
        return null.climb(self.weights, null.maximum)

    def check_contains(self, other: "AftProblem") -> None:
        """Refuse a problem that is plainly no special case of this one."""
        if not np.array_equal(other.rows.y, self.rows.y):
            raise ValueError(
                "The two fits must be to the same rows. If some have missing values, use "
                "data.drop_missing() for both."
            )
        if not isinstance(other.family, type(self.family)):
            raise ValueError(
                f"The {other.family.title} law is no special case of the {self.family.title} "
                "law, so this test does not apply. Compare their aic."
            )

    @np.errstate(all="ignore")
    def climb(self, weights: FloatArray, z: FloatArray) -> Summit:
        """Newton's method with step halving, from `z`."""
        # Tolerances are in units of one informative row, so that the weights may have any size.
        sides = self.rows.failed, self.rows.survived
        unit = min(float(weights[side & (weights > 0)].mean()) for side in sides)
        weights, settled = weights / unit, False
        height, gradient, information = self._expansion(weights, z)
        for _ in range(_MOST_STEPS):
            step = _newton_step(gradient, information)
            if self._is_held(z, step):
                step = np.append(_newton_step(gradient[:-1], information[:-1, :-1]), 0.0)
            gain, size = gradient @ step / 2, np.abs(step).max()
            settled = bool(size < 1e-6 or gain < 1e-12)
            step *= min(1.0, _LONGEST_STEP / size)
            for _ in range(40):
                trial = self._moved(z, step)
                found = self._expansion(weights, trial)
                # Near the top, rounding can hide a true gain.
                if found[0] > height - (gain < 1e-6) * (1e-7 + 1e-13 * abs(height)):
                    z, (height, gradient, information) = trial, found
                    break
                step /= 2
            else:
                break
            if settled:
                break
        return Summit(z, height * unit, *self._spread(z, information, unit), settled)

    def _start(self) -> FloatArray:
        """No effects, a scale that leaves no row far out, and the best Weibull intercept for it."""
        counted = self.weights > 0
        y, weights = self.rows.y[counted], self.weights[counted]
        spread = max(float(y.std()), float(np.ptp(y)) / 8)
        scale = min(spread, 100.0) if spread > 1e-7 and self.family.free_scale else 1.0
        exposure = weights @ np.exp((y - y.max()) / scale)
        intercept = y.max() + scale * np.log(exposure / self.weights[self.rows.failed].sum())
        return floats([intercept, *[0.0] * len(self.names), np.log(scale)][: len(self.coordinates)])

    def _derivatives(self, z: FloatArray) -> FloatArray:
        location = z[: len(self.columns)] @ self.columns
        return self.rows.derivatives(self.family, location, self.scale(z))

    def _expansion(
        self, weights: FloatArray, z: FloatArray
    ) -> tuple[float, FloatArray, FloatArray]:
        """The log-likelihood, with its gradient and information for a step of `_moved`."""
        found, x, k = self._derivatives(z), self.columns, len(self.columns)
        found *= weights
        found[:, weights == 0] = 0
        gradient, information = np.empty(k + 1), np.empty((k + 1, k + 1))
        gradient[:k], gradient[k] = -(x @ found[1]), found[3].sum()
        information[:k, :k], information[k, k] = -(x * found[2]) @ x.T, -found[5].sum()
        information[k, :k] = information[:k, k] = x @ found[4]
        height = float(found[0].sum()) if np.isfinite(information).all() else -np.inf
        return height, gradient[: len(z)], information[: len(z), : len(z)]

    def _moved(self, z: FloatArray, step: FloatArray) -> FloatArray:
        """Multiply 1/scale by 1 + the last of `step`; move the rest by so many new scales."""
        if not self.family.free_scale:
            return z + step
        wanted = z[-1] - np.log1p(max(step[-1], -0.75))
        log_scale = min(max(wanted, _LOG_SCALE.lower), _LOG_SCALE.upper)
        # Where the scale's move is cut short, so is the whole step, which keeps its direction.
        share = np.expm1(z[-1] - log_scale) / step[-1] if abs(step[-1]) > 1e-6 else 1.0
        return np.append(z[:-1] + share * np.exp(log_scale) * step[:-1], log_scale)

    def _is_held(self, z: FloatArray, step: FloatArray) -> bool:
        """Whether the step would take the scale past a bound that it has reached."""
        past = z[-1] <= _LOG_SCALE.lower if step[-1] > 0 else z[-1] >= _LOG_SCALE.upper
        return self.family.free_scale and bool(past)

    def _spread(
        self, z: FloatArray, information: FloatArray, unit: float
    ) -> tuple[FloatArray, FloatArray]:
        """The covariance of z and its flat directions. With the scale at a bound, all are flat."""
        if self.family.free_scale and not _LOG_SCALE.lower < z[-1] < _LOG_SCALE.upper:
            return np.full(information.shape, np.nan), np.eye(len(z))
        values, vectors = np.linalg.eigh(information)
        curved = values > max(1e-8, 1e-11 * values[-1])
        to_z = floats([self.scale(z)] * len(self.columns) + [-1.0] * self.family.free_scale)
        axes = vectors.T * to_z
        covariance = (axes[curved].T / values[curved]) @ axes[curved] / unit
        flat = axes[~curved]
        return covariance, flat / np.linalg.norm(flat, axis=1, keepdims=True)


def _newton_step(gradient: FloatArray, information: FloatArray) -> FloatArray:
    """Taking each curvature as positive makes the step go uphill where ℓ is not concave."""
    values, vectors = np.linalg.eigh(information)
    values = np.abs(values)
    return floats(vectors @ (gradient @ vectors / np.maximum(values, 1e-14 * values.max() + 1e-30)))
