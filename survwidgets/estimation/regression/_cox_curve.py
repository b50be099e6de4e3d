"""A fitted Cox model, and the survival curves that it predicts."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._core.arrays import FloatArray, FrozenArrays, Values, floats, unwrap
from ..._core.display import ShownAsTable, figure
from ..._core.plotting import Axes, Curve, draw
from .._confidence_limits import Transform, normal_multiplier, relative_limits
from ..nonparametric._kaplan_meier import halfway_time
from ._design import level_of
from ._hazard_regression import Setting, inverse
from ._risk_sets import Evaluation


@dataclass(frozen=True, eq=False, repr=False)
class CoxCurve(FrozenArrays, ShownAsTable):
    """The survival that a Cox model predicts for one set of covariate values.

    Its methods give NaN after `end`.

    Attributes
    ----------
    time : ndarray
        The failure times of the stratum, at which the curve steps down.
    end : float
        The last time at which anyone in the stratum was seen.
    unit : str or None
        The time unit of the data.
    notes : tuple of str
        Where the curve is unknown, and whether the values lie outside the data.

    See Also
    --------
    Cox.curve : Gives such a curve.
    """

    time: FloatArray
    end: float
    unit: str | None
    notes: tuple[str, ...]
    _hazard: FloatArray
    _hazard_error: FloatArray

    def cumulative_hazard(self, t: ArrayLike) -> Values:
        """The baseline cumulative hazard, times the hazard ratio of these values.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            H(t), which is right-continuous.
        """
        return unwrap(self._at(self._hazard, t))

    def survival(self, t: ArrayLike) -> Values:
        """The predicted chance of surviving beyond `t`.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            exp(−H(t)).
        """
        return unwrap(np.exp(-self._at(self._hazard, t)))

    def standard_error(self, t: ArrayLike) -> Values:
        """The error of the survival, from both the baseline hazard and the coefficients.

        Parameters
        ----------
        t : float or array_like
            The times.

        Returns
        -------
        float or ndarray
            The standard error of S(t).
        """
        return unwrap(self.survival(t) * self._at(self._hazard_error, t))

    def interval(
        self, t: ArrayLike, level: float = 0.95, transform: Transform = "log-log"
    ) -> tuple[Values, Values]:
        """Pointwise confidence limits for the survival.

        Parameters
        ----------
        t : float or array_like
            The times.
        level : float, default 0.95
            The confidence level.
        transform : {"log-log", "log", "plain"}, default "log-log"
            The scale on which the limits are symmetric.

        Returns
        -------
        lower, upper : float or ndarray
            The limits at each time.
        """
        margin = normal_multiplier(level) * self._at(self._hazard_error, t)
        lower, upper = relative_limits(floats(self.survival(t)), margin, transform)
        return unwrap(lower), unwrap(upper)

    @property
    def median(self) -> float:
        """The first time with S < 0.5; NaN if not reached."""
        return halfway_time(self.time, np.exp(-self._hazard)) if len(self.time) else np.nan

    @property
    def table(self) -> pd.DataFrame:
        """The curve at each step, with its standard error and its 95% log-log limits."""
        time, (lower, upper) = self.time, self.interval(self.time)
        estimates = {"survival": self.survival(time), "standard_error": self.standard_error(time)}
        return pd.DataFrame({"time": time, **estimates, "lower": lower, "upper": upper})

    def plot(
        self, ax: Axes | None = None, *, interval: bool = True, level: float = 0.95, **kwargs: Any
    ) -> Axes:
        """Draw the curve as right-continuous steps, up to `end`.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default, pyplot's current Axes.
        interval : bool, default True
            Whether to shade the pointwise confidence limits.
        level : float, default 0.95
            Their level.
        **kwargs
            Passed to `matplotlib.axes.Axes.plot`. A `label` goes in the legend as plain text.

        Returns
        -------
        matplotlib.axes.Axes
            The Axes that was drawn on.
        """
        time = np.concatenate([[0.0], self.time, [self.end]])
        limits = self.interval(time, level) if interval else None
        curve = Curve(time, self.survival(time), limits, "steps-post")
        return draw(ax, [curve], "survival", self.unit, kwargs)

    def _at(self, steps: FloatArray, t: ArrayLike) -> FloatArray:
        t = floats(t)
        found = np.append(0.0, steps)[np.searchsorted(self.time, t, side="right")]
        return np.where(t <= self.end * (1 + 1e-8), found, np.nan)

    def _title(self) -> str:
        return "Survival predicted by a Cox model"

    def _facts(self) -> dict[str, str]:
        return {"median": "not reached" if np.isnan(self.median) else figure(self.median)}


class CoxModel:
    """Coefficients with their baseline hazard: what a fit, or one refit, predicts with."""

    def __init__(self, at: Evaluation, setting: Setting) -> None:
        self._at, self._setting = at, setting

    @property
    def params(self) -> dict[str, float]:
        design = self._setting.design
        return dict(zip(design.names, (self._at.z / design.spread).tolist(), strict=True))

    @cached_property
    def _parts_of_variance(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        return *self._at.hazard_moments(), inverse(self._at.derivatives()[1])

    def curve(self, values: Mapping[str, Any] | None = None, /, **named: Any) -> CoxCurve:
        """As `Cox.curve`."""
        at, (design, strata, unit) = self._at, self._setting
        given, spans, stratum = {**({} if values is None else values), **named}, at.sets.spans, 0
        if strata.name:
            if strata.name not in given:
                example = f"{strata.name}={strata.levels[0]!r}"
                raise ValueError(f"Each stratum has its own curve. Add, for example: {example}.")
            stratum = level_of(strata, given.pop(strata.name))
        u, slots = design.row(given), (spans.stratum == stratum) & (at.sets.failed > 0)
        squares, products, covariance = self._parts_of_variance
        baseline = np.cumsum(at.hazard[slots])
        q = u[:, None] * baseline - np.cumsum(products[:, slots], axis=1)
        with np.errstate(over="ignore", invalid="ignore"):
            risk = np.exp(min(float(at.z @ u) - at.shift, 300))
            error = np.sqrt(np.cumsum(squares[slots]) + np.sum(q * (covariance @ q), axis=0))
            hazard, error = risk * baseline, risk * error
        seen = spans.row_time[(spans.row_stratum == stratum) & (at.sets.weight > 0)]
        end = float(seen.max(initial=0.0))
        outside = (u < at.u.min(axis=1) - 1e-9) | (u > at.u.max(axis=1) + 1e-9)
        notes = [f"The curve is unknown after {figure(end)}, the last time."] + [
            f"This value of {design.names[j]} lies outside the data, so the curve extrapolates."
            for j in np.flatnonzero(outside)
        ]
        return CoxCurve(spans.time[slots], end, unit, tuple(notes), hazard, error)
