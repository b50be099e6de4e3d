"""Accelerated failure time models: ln T = intercept + xβ + scale·ε."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..._core.arrays import Values, floats, unwrap
from ..._core.errors import listing
from ...data import IntervalLifetimes, Lifetimes
from ...models import LifetimeLaw
from .._confidence_limits import normal_multiplier
from .._hypothesis_test import HypothesisTest
from ..likelihood._fit import Fit
from ._aft_families import family_named
from ._aft_problem import AftEstimate, AftProblem, Summit, leans
from ._aft_rows import LogTimes
from ._design import Names, covariate_names, standardised


@dataclass(frozen=True, eq=False, repr=False)
class AcceleratedFailureTime(Fit):
    """The result of `fit_aft`: a `Fit` of ln T = intercept + xβ + scale·ε.

    ``params`` holds "intercept", a coefficient for each column, and "scale", which the
    exponential law omits. The Weibull and log-logistic shape is 1/scale. A covariate that is
    itself called "scale" appears as "scale (covariate)".

    Attributes
    ----------
    model : object
        Without covariates, the fitted law. With them, an object with the method `law`, so that
        `band` takes a curve such as ``lambda model: model.law(age=60).sf(t)``.
    log_likelihood : float
        The maximised log-likelihood of the times, not of their logarithms.
    converged : bool
        Whether the likelihood has one maximum, and the search reached it.
    on_boundary : bool
        Whether some estimate only stands in for a limit, such as an infinite coefficient.
    notes : tuple of str
        Sentences on what the data do not determine, and what to do about it.

    See Also
    --------
    fit_aft, Fit
    """

    _estimate: AftEstimate

    @property
    def _problem(self) -> AftProblem:
        return cast(AftProblem, self._estimate.problem)

    def law(self, values: Mapping[str, Any] | None = None, /, **named: Any) -> LifetimeLaw:
        """The fitted lifetime law of an item with these covariates.

        Parameters
        ----------
        values : mapping, optional
            Values by the covariate's name, which may be any text.
        **named
            The same, as keywords. Every covariate of the fit needs a value.

        Returns
        -------
        LifetimeLaw
            An `Exponential`, `Weibull`, `Lognormal` or `LogLogistic` of `survwidgets.models`.
        """
        return self._problem.regression(self._estimate.z).law(values, **named)

    def quantile_interval(
        self, p: ArrayLike, values: Mapping[str, Any] | None = None, /, **named: Any
    ) -> tuple[Values, Values]:
        """Confidence limits for the time by which a proportion has failed, ``law(...).ppf(p)``.

        Parameters
        ----------
        p : float or array_like
            The proportions; 0.1 gives the B10 life.
        values : mapping, optional
            Values of the covariates, as for `law`.
        **named
            The same, as keywords; and ``level``, the confidence level, which is 0.95 by default.
            If a covariate is called "level" and is not in `values`, the keyword means that.

        Returns
        -------
        lower, upper : float or ndarray
            By the delta method on the log scale. They are NaN unless 0 < p < 1, and where the
            data do not determine the quantile.
        """
        problem, z, given = self._problem, self._estimate.z, {} if values is None else {**values}
        is_covariate = any(term.name == "level" for term in problem.design.terms)
        level = 0.95 if is_covariate and "level" not in given else named.pop("level", 0.95)
        row, p = np.append(1.0, problem.design.row(given | named)), floats(p)
        offset = problem.scale(z) * problem.family.quantile(np.where((p > 0) & (p < 1), p, np.nan))
        gradients = np.empty((*p.shape, len(row) + 1))
        gradients[..., :-1], gradients[..., -1] = row, offset
        margin = normal_multiplier(level) * self._estimate.errors_along(gradients[..., : len(z)])
        centre = z[: len(row)] @ row + offset
        with np.errstate(over="ignore"):
            return unwrap(np.exp(centre - margin)), unwrap(np.exp(centre + margin))

    def time_ratios(self, level: float = 0.95) -> pd.DataFrame:
        """The factor exp(β) by which one unit of each column multiplies every quantile of life.

        Parameters
        ----------
        level : float
            The confidence level.

        Returns
        -------
        DataFrame
            One row for each coefficient: "time_ratio", its Wald limits "lower" and "upper", and
            the "pvalue" of Wald's test that it is 1.
        """
        names, params, errors = self._problem.names, self.params, self.standard_errors
        beta, error = floats([params[x] for x in names]), floats([errors[x] for x in names])
        margin = normal_multiplier(level) * error
        with np.errstate(over="ignore"):
            ratios = np.exp([beta, beta - margin, beta + margin]).T
        table = pd.DataFrame(ratios, index=names, columns=["time_ratio", "lower", "upper"])
        return table.assign(pvalue=2 * special.ndtr(-np.abs(beta / error)))

    def likelihood_ratio_test(self, simpler: Fit | None = None) -> HypothesisTest:
        """Test the null hypothesis that a special case of this model is enough.

        Parameters
        ----------
        simpler : Fit, optional
            A fit to the same rows with fewer covariates, or an exponential fit if this one is
            Weibull. By default, the same law with no covariates.

        Returns
        -------
        HypothesisTest
            Twice the difference in log-likelihood, on as many degrees of freedom as this model
            has further parameters.
        """
        problem = self._problem
        if simpler is None:
            df, height = len(problem.names), problem.without_covariates().log_likelihood
        else:
            df, height = len(self.params) - len(simpler.params), simpler.log_likelihood
            if isinstance(simpler, AcceleratedFailureTime):
                problem.check_contains(simpler._problem)  # noqa: SLF001
        if df < 1:
            raise ValueError(
                "There is nothing to test: give a fit with fewer parameters, as simpler=. To "
                "compare fits with equally many, use their aic."
            )
        statistic = max(2 * float(self.log_likelihood - height), 0.0)
        return HypothesisTest("Likelihood ratio test", statistic, df)


def fit_aft(
    data: Lifetimes | IntervalLifetimes, law: str = "weibull", covariates: Names = None
) -> AcceleratedFailureTime:
    """Fit ln T = intercept + xβ + scale·ε by maximum likelihood, so that covariates stretch time.

    Parameters
    ----------
    data : Lifetimes or IntervalLifetimes
        Censoring, late entry and weights are honoured. A censoring at time 0 adds nothing.
    law : {"weibull", "exponential", "lognormal", "loglogistic"}
        The distribution of T. The exponential is the Weibull with a scale of 1.
    covariates : str or list of str, optional
        Names among the data's covariates. By default all of them, or the group of data that
        have none; ``[]`` fits one law to all rows. Text is compared with its first level.

    Returns
    -------
    AcceleratedFailureTime
        Where the likelihood has no maximum, ``converged`` is false and ``notes`` say why.

    Raises
    ------
    DataError
        For a failure at time 0, for no failures or only left-censored ones, and for a covariate
        that is missing, constant or collinear with others.

    See Also
    --------
    probability_plot : To judge the law by eye.
    fit_weibull : The same Weibull fit without covariates, in terms of shape and scale.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> fit = fit_aft(datasets.load("capacitor"), "weibull", ["temperature", "voltage"])
    >>> print(fit.time_ratios().round(3))
                 time_ratio  lower  upper  pvalue
    temperature       0.972  0.947  0.996   0.025
    voltage           0.994  0.992  0.996   0.000
    >>> round(fit.law(temperature=170, voltage=200).ppf(0.1))
    660
    >>> print(np.round(fit.quantile_interval(0.1, temperature=170, voltage=200)))
    [487. 896.]
    """
    family, rows = family_named(law), LogTimes.of(data)
    design, u = standardised(data, covariate_names(data, covariates), rows.weights)
    problem = AftProblem(family, rows, design, u)
    summit = problem.climb(rows.weights, problem.maximum)
    problem.maximum = z = summit.z
    covariance = summit.covariance if summit.settled else summit.covariance * np.nan
    notes = _notes(problem, summit)
    estimate = AftEstimate(problem, z, covariance, summit.flat)
    return AcceleratedFailureTime(
        problem.model(z), summit.log_likelihood, not notes, len(summit.flat) > 0, notes, estimate
    )


def _notes(problem: AftProblem, summit: Summit) -> tuple[str, ...]:
    """What the data leave undetermined, and the remedy."""
    lost = leans(np.eye(len(summit.z)), summit.flat)
    columns = np.flatnonzero(lost[1 : len(problem.columns)]).tolist()
    if problem.family.free_scale and lost[-1]:
        return (
            "The data do not determine the scale, so the estimates only stand in for a limit and "
            "have no standard errors. It happens when one time for each value of the covariates "
            "could account for every failure, or when the proportion failed does not rise with "
            "time. Add failures at other times, use fewer covariates, or fit law='exponential'.",
        )
    if columns:
        names = listing([repr(x) for x in dict.fromkeys(problem.names[j] for j in columns)])
        return (
            f"The likelihood has no maximum in {names}: the rows at one level or extreme have no "
            "events, or are all left-censored. Such a coefficient only stands in for an infinite "
            "one, and has no standard error. Merge that level with another, or leave the "
            "covariate out.",
        )
    if lost.any() or not summit.settled:
        return (
            "The search reached no maximum, so these may not be the best estimates. With late "
            "entry, the data may say too little about early times. Try another law.",
        )
    return ()
