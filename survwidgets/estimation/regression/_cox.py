"""Cox's proportional hazards regression."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..._core.arrays import FloatArray
from ..._core.display import figure
from ..._core.errors import DataProblem, listing, refusal
from ...data import Lifetimes
from .._hypothesis_test import HypothesisTest
from .._require import require
from ..likelihood._estimate import Estimate
from . import _cox_checks as checks
from ._concordance import concordance
from ._cox_curve import CoxCurve, CoxModel
from ._design import Names, Term, covariate_names, standardised, stratified
from ._hazard_regression import HazardRegression, PartialProblem, Setting, inverse, search_notes
from ._risk_sets import RiskSets
from ._spans import Spans


@dataclass(frozen=True, eq=False, repr=False)
class Cox(HazardRegression):
    """The result of `fit_cox`: a `Fit` whose `params` are the log hazard ratios β.

    Attributes
    ----------
    model : object
        The coefficients with their baseline hazard. It has `params` and `curve`, and is what
        the function given to `Bootstrap.band` receives.
    log_likelihood : float
        The maximised log partial likelihood.
    converged : bool
        False if the likelihood has no maximum. The other coefficients are then at their limits.
    on_boundary : bool
        Whether some coefficient stands in for an infinite one.
    notes : tuple of str
        Sentences on separation, and on levels and strata with no events.
    """

    _data: Lifetimes
    _null_log_likelihood: float
    _score_statistic: float

    @property
    def tests(self) -> dict[str, HypothesisTest]:
        """The "likelihood ratio", "wald" and "score" tests that every coefficient is 0."""
        z, information = self._estimate.z, self._top.information
        statistics = {
            "likelihood ratio": max(2 * (self.log_likelihood - self._null_log_likelihood), 0.0),
            "wald": float(z @ information @ z) if self.converged else np.nan,
            "score": self._score_statistic,
        }
        return {
            name: HypothesisTest(f"{name.capitalize()} test", statistic, len(z))
            for name, statistic in statistics.items()
        }

    @cached_property
    def concordance(self) -> float:
        """Harrell's C: how often a failure has a higher fitted hazard than another then at risk."""
        return concordance(self._top.at.sets, self._top.at.u, self._estimate.z)

    def curve(self, values: Mapping[str, Any] | None = None, /, **named: Any) -> CoxCurve:
        """The survival predicted for an item whose covariates keep these values.

        Parameters
        ----------
        values : mapping, optional
            Values by name, which suits a name with a space.
        **named
            The same as keywords. Every covariate needs a value, and so do the strata.

        Returns
        -------
        CoxCurve
            The curve, with its standard errors and limits.

        Examples
        --------
        >>> from survwidgets import datasets
        >>> fit = fit_cox(datasets.load("lung"), ["age", "sex"])
        >>> round(fit.curve(age=60, sex="male").survival(365), 3)
        0.355
        """
        curve: CoxCurve = self.model.curve(values, **named)
        return curve

    def residuals(
        self,
        kind: Literal["martingale", "deviance", "schoenfeld", "scaled schoenfeld"] = "martingale",
    ) -> Any:
        """Residuals, which are not multiplied by any weights.

        Parameters
        ----------
        kind : {"martingale", "deviance", "schoenfeld", "scaled schoenfeld"}
            A martingale residual is a row's failures less those expected, and a deviance residual
            is the same made more symmetric. A Schoenfeld residual is a failure's covariate less
            the mean of its risk set. Scaled, its mean at time t is about the coefficient then.

        Returns
        -------
        ndarray or DataFrame
            For the first two, one number for each row of the data. For the others, one row for
            each failure, indexed by its time, and one column for each coefficient.
        """
        at = self._top.at
        if kind in ("martingale", "deviance"):
            return checks.martingale(at) if kind == "martingale" else checks.deviance(at)
        if kind not in ("schoenfeld", "scaled schoenfeld"):
            raise ValueError(
                "kind must be 'martingale', 'deviance', 'schoenfeld' or 'scaled schoenfeld', "
                f"not {kind!r}."
            )
        return checks.schoenfeld(at, self._design, None if kind == "schoenfeld" else self._variance)

    def proportional_hazards(self) -> pd.DataFrame:
        """Test whether each hazard ratio is constant, against a steady drift over time.

        Returns
        -------
        DataFrame
            The `statistic`, `degrees_of_freedom` and `pvalue` of each covariate, and last of
            all together, "global". They are NaN if the fit did not converge.

        References
        ----------
        Grambsch and Therneau (1994), Biometrika 81. This is the exact score test, as in R's
        ``cox.zph`` since version 3, with time on the Kaplan–Meier scale.
        """
        return checks.proportional_hazards(self._top.at, self._design, self._variance, self._data)

    @property
    def _variance(self) -> FloatArray:
        return self._estimate.covariance * (1.0 if self.converged else np.nan)

    def _facts(self) -> dict[str, str]:
        test = self.tests["likelihood ratio"]
        # The spaces keep these apart from covariates with the same names.
        return self._ratio_facts() | {
            "failures ": figure(self._top.at.sets.failed.sum()),
            "likelihood ratio ": (
                f"χ² = {figure(test.statistic)} on {test.degrees_of_freedom} d.f., "
                f"p = {test.pvalue:.2g}"
            ),
            "concordance ": f"{self.concordance:.3f}",
        }


def fit_cox(
    data: Lifetimes,
    covariates: Names = None,
    strata: str | None = None,
    ties: Literal["efron", "breslow"] = "efron",
) -> Cox:
    """Fit h(t | x) = h₀(t) exp(βx) by partial likelihood, leaving the baseline h₀ unspecified.

    Parameters
    ----------
    data : Lifetimes
        Weights are frequencies. Rows with `entry` may be the start–stop pieces of one item,
        whose covariates change over time. For one of several causes, pass
        ``risks.lifetimes(cause)``.
    covariates : str or list of str, optional
        Names among the data's covariates, or "group". By default, all covariates but `strata`,
        or else the group. A column of labels gets a coefficient ``column[level]`` for each level
        but the first.
    strata : str, optional
        A covariate each of whose values has a baseline hazard of its own.
    ties : {"efron", "breslow"}
        How failures at one time share their risk set. Efron's rule is the more accurate.

    Returns
    -------
    Cox
        The coefficients, hazard ratios, tests, predicted curves and residuals.

    Raises
    ------
    DataError
        If there are no failures, or a covariate is missing, constant, collinear or an identifier.

    See Also
    --------
    fit_aft : Covariates that stretch time, with a parametric distribution.
    fit_fine_gray : Covariates that act on a cumulative incidence.
    partial_likelihood : The same likelihood, failure by failure.

    References
    ----------
    Cox (1972), Journal of the Royal Statistical Society B 34. Efron (1977), Journal of the
    American Statistical Association 72.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> fit_cox(datasets.load("lung"), ["age", "sex"]).hazard_ratios().round(3)
               hazard_ratio  lower  upper  pvalue
    age               1.017  0.999  1.036   0.065
    sex[male]         1.671  1.203  2.320   0.002
    """
    require(data, Lifetimes)
    if ties not in ("efron", "breslow"):
        raise ValueError(f"ties must be 'efron' or 'breslow', not {ties!r}.")
    names = covariate_names(data, covariates)
    if covariates is None:
        names = [name for name in names if name != strata]
    if strata in names:
        remedy = "Its strata absorb its effect, so leave it out of covariates= or of strata=."
        raise refusal(DataProblem(repr(strata), (), "both a covariate and the strata", remedy))
    weight = np.ones(len(data)) if data.weight is None else data.weight
    if not weight[data.event].any():
        remedy = "A hazard ratio needs failures; check which code means the event."
        raise refusal(DataProblem("'event'", (), "no failures", remedy))
    (design, u), (layers, stratum) = (
        standardised(data, names, data.weight),
        stratified(data, strata),
    )
    spans = Spans(data.time, data.event, data.entry, stratum)
    sets, u = RiskSets(spans, weight[spans.order], ties == "efron"), u.take(spans.order, axis=1)
    title = f"Cox regression{f', stratified by {strata}' if strata else ''}: hazard ratios (95% CI)"
    problem = PartialProblem(title, sets, u, Setting(design, layers, data.unit), CoxModel)
    top, null_log_likelihood, score_statistic = problem.search()
    return Cox(
        CoxModel(top.at, problem.setting),
        top.at.log_likelihood,
        top.converged,
        bool(top.unbounded.any()),
        (*search_notes(top, design), *_strata_notes(sets, layers)),
        Estimate(problem, top.at.z, inverse(top.information)),
        top,
        design,
        data,
        null_log_likelihood,
        score_statistic,
    )


def _strata_notes(sets: RiskSets, strata: Term) -> list[str]:
    failures = np.bincount(sets.spans.stratum, sets.failed, len(strata.levels))
    if not (empty := [repr(strata.levels[at]) for at in np.flatnonzero(failures == 0)]):
        return []
    return [
        f"Strata of {strata.name!r} with no failures add nothing to the fit: {listing(empty)}. "
        "To use their rows, merge them with another stratum."
    ]
