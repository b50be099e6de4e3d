"""The log-likelihood of any model, at parameters of the user's choice."""

from collections.abc import Hashable

import numpy as np

from .._core.arrays import floats
from ..data import CompetingRisks, IntervalLifetimes, Lifetimes, SemiCompetingRisks
from ..models import LifetimeLaw, ThresholdModel, ThresholdRegression
from .parametric._law_likelihood import Rows
from .thresholds._likelihood import ACCURACY, outcomes_for


def log_likelihood(
    model: ThresholdModel | ThresholdRegression | LifetimeLaw,
    data: CompetingRisks | SemiCompetingRisks | Lifetimes | IntervalLifetimes,
    terminal: Hashable = None,
    *,
    tolerance: float = ACCURACY,
) -> float:
    """The log-likelihood of a lifetime law or, to about 1e-4 in total, a threshold model.

    Parameters
    ----------
    model : ThresholdModel, ThresholdRegression or LifetimeLaw
        The model, at any parameters. A regression finds its covariates in the data by name.
    data : CompetingRisks, SemiCompetingRisks, Lifetimes or IntervalLifetimes
        A law takes the last two. Groups are pooled; weights and late entry are honoured. Under the
        "jump" crossing, a row with both events at one time counts as the terminal event alone.
    terminal : hashable, optional
        For competing risks, the cause that is the terminal event. The other is the non-
        terminal.
    tolerance : float
        The quadrature is refined until two totals agree this closely, and warns if they never
        do.

    Returns
    -------
    float
        The weighted sum of the rows' log-likelihoods.

    See Also
    --------
    log_likelihood_and_error, aic

    Examples
    --------
    >>> from survwidgets import datasets
    >>> params = {"alpha": 2.18, "beta": 0.362, "c": 5.66, "shape": 5.93, "rate": 0.95}
    >>> model = ThresholdModel.from_params("gamma", params)
    >>> round(log_likelihood(model, datasets.load("carcinoma")), 2)
    -380.81
    """
    if isinstance(model, ThresholdModel | ThresholdRegression):
        return outcomes_for(model, data, terminal).log_likelihood(model, tolerance)
    return log_likelihood_and_error(model, data)[0]


def log_likelihood_and_error(
    model: ThresholdModel | ThresholdRegression | LifetimeLaw,
    data: CompetingRisks | SemiCompetingRisks | Lifetimes | IntervalLifetimes,
    terminal: Hashable = None,
    *,
    tolerance: float = ACCURACY,
) -> tuple[float, float]:
    """The log-likelihood and an estimate of its numerical error, in place of a warning.

    Parameters
    ----------
    model, data, terminal, tolerance
        As for `log_likelihood`.

    Returns
    -------
    log_likelihood : float
        The weighted sum of the rows' log-likelihoods.
    error : float
        The change at the quadrature's last refinement. It exceeds `tolerance` only for a model
        far from its data, and is 0 for a lifetime law, which needs no quadrature.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> model = ThresholdModel.from_params("gamma", datasets.published_fit("carcinoma", "gamma"))
    >>> total, error = log_likelihood_and_error(model, datasets.load("carcinoma"))
    >>> round(total, 2), error < 1e-4
    (-380.81, True)
    """
    if isinstance(model, LifetimeLaw) and isinstance(data, IntervalLifetimes):
        return _of_intervals(model, data), 0.0
    if isinstance(model, LifetimeLaw):
        rows = Rows.of(data)
        return float(rows.weights @ rows.terms(model)), 0.0
    if not isinstance(model, ThresholdModel | ThresholdRegression):
        raise TypeError(f"Give a model first, such as fit.model, not a {type(model).__name__}.")
    return outcomes_for(model, data, terminal).total_and_error(model, tolerance)


def _of_intervals(law: LifetimeLaw, data: IntervalLifetimes) -> float:
    weight = np.ones(len(data)) if data.weight is None else data.weight
    lower, upper = data.lower[weight > 0], data.upper[weight > 0]
    before = floats(law.cumulative_hazard(lower))
    with np.errstate(divide="ignore", invalid="ignore"):
        chance = -np.expm1(before - law.cumulative_hazard(upper))
        terms = np.log(np.where(lower == upper, law.hazard(lower), chance)) - before
    return float(weight[weight > 0] @ np.where(np.isinf(before), -np.inf, terms))


def aic(
    model: ThresholdModel | ThresholdRegression,
    data: CompetingRisks | SemiCompetingRisks | Lifetimes,
    terminal: Hashable = None,
) -> float:
    """Akaike's information criterion of a model whose parameters were all fitted to `data`.

    Parameters
    ----------
    model : ThresholdModel or ThresholdRegression
        The model, such as a published fit.
    data, terminal
        As for `log_likelihood`.

    Returns
    -------
    float
        Twice the number of parameters, minus twice the log-likelihood. Smaller is better.

    See Also
    --------
    Fit.aic : The same for any fit.
    """
    if isinstance(model, LifetimeLaw):
        raise TypeError("A law does not say how many of its parameters were fitted. Use fit.aic.")
    return 2 * len(model.params) - 2 * log_likelihood(model, data, terminal)
