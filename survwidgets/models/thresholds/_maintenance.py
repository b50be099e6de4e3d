"""The cost of renewing an item at a chosen level of wear."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, Values, floats, unwrap
from ..._core.checks import check_positive
from ..._core.quadrature import tanh_sinh
from ..processes._gamma_process import GammaProcess

_LOG_STEP = 1 / 64


@dataclass(frozen=True)
class Maintenance:
    """Renew an item when its wear passes s, or when it fails by passing `level`.

    One jump can pass both, so the cheapest s lies below the level.

    Parameters
    ----------
    process : GammaProcess
        The wear, without frailty.
    level : float
        The failure level c.
    renewal_cost, failure_cost : float
        The cost of a planned renewal, and the whole cost of one after a failure.

    Examples
    --------
    >>> round(Maintenance(GammaProcess(5), 7, renewal_cost=1, failure_cost=5).best_threshold(), 2)
    5.05
    """

    process: GammaProcess
    level: float
    renewal_cost: float
    failure_cost: float

    def __post_init__(self) -> None:
        check_positive("failure level c", self.level)
        check_positive("renewal cost", self.renewal_cost)
        check_positive("failure cost", self.failure_cost)
        if self.process.frailty is not None:
            raise ValueError("The maintenance model has no frailty; give a process without it.")

    def failure_chance(self, s: ArrayLike) -> Values:
        """The chance that a cycle ends in a failure.

        Parameters
        ----------
        s : float or array_like
            The wear at which to renew, above 0 and at most the failure level.

        Returns
        -------
        float or ndarray
            The chance that the jump which passes `s` passes the failure level too.
        """
        s = self._checked(s)
        # By parts, with U(y) the mean shape spent below y: ∫ E₁(c − y) dU(y), over y < s.
        logits, weights = tanh_sinh(0.12, reach=3.2)
        room = self.level - s
        nearer = room[..., None] + s[..., None] * special.expit(-logits)
        whole = _mean_shape(s)
        to_come = whole[..., None] - _mean_shape(s[..., None] * special.expit(logits))
        chance = whole * special.exp1(self.level) + s * (
            (to_come * np.exp(-nearer) / nearer) @ weights
        )
        return unwrap(np.where(room == 0, 1.0, np.minimum(chance, 1.0)))

    def cycle_length(self, s: ArrayLike) -> Values:
        """The mean time from one renewal to the next.

        Parameters
        ----------
        s : float or array_like
            The wear at which to renew, above 0 and at most the failure level.

        Returns
        -------
        float or ndarray
            The mean time at which the wear first passes `s`.
        """
        power = 1 / self.process.beta
        return unwrap(_mean_passage(self._checked(s), power) / self.process.alpha**power)

    def cost_rate(self, s: ArrayLike) -> Values:
        """The long-run cost per unit of time.

        Parameters
        ----------
        s : float or array_like
            The wear at which to renew, above 0 and at most the failure level.

        Returns
        -------
        float or ndarray
            The mean cost of a cycle, divided by `cycle_length`.
        """
        extra = (self.failure_cost - self.renewal_cost) * self.failure_chance(s)
        return (self.renewal_cost + extra) / self.cycle_length(s)

    def cost_rate_without_overshoot(self, s: ArrayLike) -> Values:
        """What the cost rate would be if every renewal came in time.

        Parameters
        ----------
        s : float or array_like
            The wear at which to renew, above 0 and at most the failure level.

        Returns
        -------
        float or ndarray
            The cost of a planned renewal, divided by `cycle_length`.
        """
        return self.renewal_cost / self.cycle_length(s)

    def best_threshold(self) -> float:
        """The wear at which it is cheapest to renew.

        Returns
        -------
        float
            The s with the lowest `cost_rate`; the failure level itself if renewing never pays.
        """
        from scipy import optimize

        grid = np.linspace(0, self.level, 25)
        best = 1 + int(np.argmin(self.cost_rate(grid[1:])))
        bounds = max(grid[best - 1], 1e-9 * self.level), grid[min(best + 1, len(grid) - 1)]
        options: Any = {"xatol": 1e-8 * self.level}
        found = optimize.minimize_scalar(
            self.cost_rate, bounds=bounds, method="bounded", options=options
        )
        return float(min(found.x, self.level, key=self.cost_rate))

    def _checked(self, s: ArrayLike) -> FloatArray:
        s = floats(s)
        if not ((s > 0) & (s <= self.level)).all():
            raise ValueError(f"Renew at a wear above 0 and at most the level c = {self.level:g}.")
        return s


def _mean_shape(level: FloatArray) -> FloatArray:
    """U(y) = ∫ P(a, y) da = y + 1/2 − ∫ exp(−y·(1 + eˣ))·expit(x)/(π² + x²) dx, over all x."""
    logs, values, slopes = _shortfall_table()
    place = (np.clip(np.log(np.maximum(level, 1e-300)), logs[0], logs[-2]) - logs[0]) / _LOG_STEP
    i = place.astype(np.intp)
    u, rise = place - i, values[i + 1] - values[i]
    bend = (1 - u) * (slopes[i] - rise) - u * (slopes[i + 1] - rise)
    return floats(level + 0.5 - (values[i] + u * (rise + (1 - u) * bend)))


@cache
def _shortfall_table() -> tuple[FloatArray, FloatArray, FloatArray]:
    """Values of ln y, the integral in U, and its slope per step: a cubic is within 1e-11 of it."""
    step = 0.4
    x, logs = np.arange(-30, 70, step), np.arange(-64, 4, _LOG_STEP)
    weights = step * special.expit(x) / (np.pi**2 + x**2)
    values, slopes = [], []
    for part in np.array_split(logs, 16):
        exponents = np.minimum(np.exp(part)[:, None] * (1 + np.exp(x)), 100)
        terms = np.exp(-exponents)
        values.append(terms @ weights)
        slopes.append(-_LOG_STEP * (exponents * terms) @ weights)
    return logs, np.concatenate(values), np.concatenate(slopes)


def _mean_passage(level: FloatArray, power: float) -> FloatArray:
    """E Aᵖ, for the shape A at which the wear passes each level: ∫ p·a^(p − 1)·P(a, level) da."""
    logits, weights = tanh_sinh(0.1, reach=3.0)
    level = level[..., None]
    # P falls around a = level, so the range is cut there. In aᵖ, nothing is singular at 0.
    middle, end = level**power, (level + 9 * np.sqrt(level) + 25) ** power
    total = np.zeros(level.shape[:-1])
    for start, width in (0, middle), (middle, end - middle):
        shapes = (start + width * special.expit(logits)) ** (1 / power)
        total += (width * special.gammainc(shapes, level)) @ weights
    return total
