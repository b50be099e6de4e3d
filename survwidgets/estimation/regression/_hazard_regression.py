"""What the models of Cox and of Fine and Gray share: coefficients from a partial likelihood."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.display import figure
from ..._core.errors import listing
from .._confidence_limits import Transform, normal_multiplier
from ..likelihood._fit import Fit
from ..likelihood._problem import Coordinate, Problem
from ._design import Design, Term
from ._newton import Top, climb
from ._risk_sets import Evaluation, RiskSets


class Setting(NamedTuple):
    """What turns standardised coefficients into a model."""

    design: Design
    strata: Term
    unit: str | None


class PartialProblem(Problem):
    """A partial likelihood, in the coefficients of the standardised columns `u`.

    Its rows are not independent, since each is in the others' risk sets. So under new weights it
    builds the risk sets again, for the coefficients and for the baseline hazard.
    """

    def __init__(
        self,
        title: str,
        sets: RiskSets,
        u: FloatArray,
        setting: Setting,
        model: Callable[[Evaluation, Setting], Any],
    ) -> None:
        self.title, self.sets, self.u, self.setting, self._model = title, sets, u, setting, model
        self.weights, self.unbounded = sets.weight, setting.design.names
        # No search comes near these bounds, but the profile needs some.
        self.coordinates = [Coordinate(-1e9, 1e9, "", "")] * len(u)
        self.starts = [[0.0] * len(u)]

    def terms(self, z: FloatArray) -> FloatArray:
        return Evaluation(self.sets, self.u, z).terms()

    def log_likelihood(self, z: FloatArray) -> float:
        return Evaluation(self.sets, self.u, z).log_likelihood

    def model(self, z: FloatArray) -> Any:
        return self._model(Evaluation(self.sets, self.u, z), self.setting)

    def resampled_model(self, z: FloatArray, draw: Callable[[], FloatArray]) -> Any:
        return self._model(Evaluation(self.sets.reweighted(draw()), self.u, z), self.setting)

    def params(self, z: FloatArray) -> dict[str, float]:
        return dict(zip(self.unbounded, (z / self.setting.design.spread).tolist(), strict=True))

    def can_fit(self, weights: FloatArray) -> bool:
        return bool(weights[self.sets.spans.failing].any())

    def exact_maximum(self, weights: FloatArray) -> FloatArray:
        null = Evaluation(self.sets.reweighted(weights), self.u, np.zeros(len(self.u)))
        score, information = null.derivatives()
        # A resample may have lost every row of some level.
        if np.linalg.eigvalsh(information).min() > 1e-12 * null.sets.failed.sum():
            top = climb(null, (score, information))
            if top.converged:
                return top.at.z
        return np.full(len(self.u), np.nan)

    def search(self) -> tuple[Top, float, float]:
        """The top; and at coefficients of 0, the log-likelihood and the score statistic."""
        null = Evaluation(self.sets, self.u, np.zeros(len(self.u)))
        score, information = null.derivatives()
        where = " within each stratum" * (len(self.setting.strata.levels) > 1)
        among = f" among those at risk at the failure times{where}"
        self.setting.design.refuse_redundant(information / self.sets.failed.sum(), among)
        statistic = float(score @ np.linalg.solve(information, score))
        return climb(null, (score, information)), null.log_likelihood, statistic


@dataclass(frozen=True, eq=False, repr=False)
class HazardRegression(Fit):
    """A fit whose coefficients are the logarithms of hazard ratios."""

    _top: Top
    _design: Design

    @property
    def standard_errors(self) -> dict[str, float]:
        """The coefficients' standard errors by name; NaN for one with no finite estimate."""
        variances = np.where(self._top.unbounded, np.nan, np.diag(self._estimate.covariance))
        errors = np.sqrt(np.where(variances > 0, variances, np.nan)) / self._design.spread
        return dict(zip(self._design.names, errors.tolist(), strict=True))

    @property
    def table(self) -> pd.DataFrame:
        """Each coefficient with its standard error and its 95% Wald limits."""
        estimate, error, lower, upper, _ = self._wald()
        columns = {"estimate": estimate, "standard_error": error, "lower": lower, "upper": upper}
        return pd.DataFrame(columns, index=self._design.names)

    @np.errstate(over="ignore")
    def hazard_ratios(self, level: float = 0.95) -> pd.DataFrame:
        """exp(β): for one more unit of a number, or for a level against the first.

        Parameters
        ----------
        level : float
            The confidence level.

        Returns
        -------
        DataFrame
            Each `hazard_ratio`, with its `lower` and `upper` Wald limits and its `pvalue`.
        """
        estimate, _, lower, upper, pvalue = self._wald(level)
        ratios = {"hazard_ratio": np.exp(estimate), "lower": np.exp(lower), "upper": np.exp(upper)}
        return pd.DataFrame(ratios | {"pvalue": pvalue}, index=self._design.names)

    def band(
        self,
        curve: Callable[[Any], ArrayLike],
        level: float = 0.95,
        transform: Transform | None = None,
    ) -> NoReturn:
        """Refused: the delta method here would leave out the error of the baseline hazard.

        Parameters
        ----------
        curve, level, transform
            As for `Fit.band`.

        Raises
        ------
        ValueError
            Always. Use the band of the `bootstrap`, or a Cox curve's own `interval`.
        """
        raise ValueError(
            "These limits would leave out the error of the baseline hazard. Use "
            "fit.bootstrap().band(curve), or for a Cox model fit.curve(...).interval(t)."
        )

    def _wald(self, level: float = 0.95) -> tuple[FloatArray, ...]:
        estimate = floats(list(self.params.values()))
        error = floats(list(self.standard_errors.values()))
        margin, pvalue = normal_multiplier(level) * error, 2 * special.ndtr(-abs(estimate) / error)
        return estimate, error, estimate - margin, estimate + margin, pvalue

    def _ratio_facts(self) -> dict[str, str]:
        def told(ratio: float, lower: float, upper: float, pvalue: float) -> str:
            if np.isnan(pvalue):
                return "no finite estimate"
            return f"{figure(ratio)} ({figure(lower)} to {figure(upper)}), p = {pvalue:.2g}"

        return {row[0]: told(*row[1:]) for row in self.hazard_ratios().itertuples()}


def inverse(information: FloatArray) -> FloatArray:
    """The inverse, or NaN where a search that ran off has left none."""
    try:
        return floats(np.linalg.inv(information))
    except np.linalg.LinAlgError:
        return np.full(information.shape, np.nan)


def search_notes(top: Top, design: Design) -> list[str]:
    """Names the covariates whose coefficients have no finite estimate, and says why."""
    if top.converged:
        return []
    notes, sets = [], top.at.sets
    failing = sets.spans.failing[sets.weight[sets.spans.failing] > 0]
    for term in design.terms:
        if not top.unbounded[term.columns].any():
            continue
        # An indicator is above its mean, 0, in the rows of its level.
        has_level = top.at.u[term.columns][:, failing] > 0
        seen = [not has_level.any(axis=0).all(), *(row.any() for row in has_level)]
        if empty := [repr(level) for level, met in zip(term.levels, seen, strict=False) if not met]:
            cause = f"has no events at the level {listing(empty)}"
            remedy = "Merge that level with another, or leave the column out."
        else:
            cause = "helps to put the failures in perfect order (separation)"
            cause += ", or has values too extreme to fit" * bool(top.at.shift)
            remedy = "Leave it out, coarsen it, or gather more events."
        notes.append(
            f"{term.name!r} {cause}, so the likelihood has no maximum and its coefficient only "
            f"stands in for an infinite one. {remedy}"
        )
    return notes or ["The search did not converge, so these may not be the best estimates."]
