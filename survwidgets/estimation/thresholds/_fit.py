"""Fits the threshold models."""

from collections.abc import Hashable, Sequence
from typing import Literal

import numpy as np

from ...data import CompetingRisks, Lifetimes, SemiCompetingRisks
from ...models import GammaProcess, ThresholdLaw, ThresholdModel, UniformThreshold
from .._require import require
from ..likelihood._fit import Fit
from ..likelihood._maximum_likelihood import maximise_likelihood
from ._coordinates import Family
from ._likelihood import outcomes_of
from ._plain import Crossing, ThresholdProblem
from ._request import extended_problem, refuse_missing_events
from ._search import fit_extended


def fit_threshold(
    data: CompetingRisks | SemiCompetingRisks,
    law: str = "gamma",
    crossing: Crossing = "restart",
    terminal: Hashable = None,
    *,
    random: Literal["S", "C"] = "S",
    frailty: bool = False,
    process: Literal["gamma", "wiener"] = "gamma",
    beta: float | None = None,
    covariates: str | Sequence[str] | None = None,
    on: str | Sequence[str] = "alpha",
) -> Fit:
    """Fit a `~survwidgets.models.ThresholdModel` by maximum likelihood.

    No starting values are needed. The likelihood can have several local maxima, so the search runs
    from several starts, and from more if those reach different maxima of similar value.

    Parameters
    ----------
    data : CompetingRisks or SemiCompetingRisks
        They must have events of both kinds. Groups are pooled.
    law : str
        The law of the random level, as for `survwidgets.models.ThresholdModel.from_params`.
    crossing : {"restart", "jump"}
        Whether the wear starts again from S at the non-terminal event, or jumps past it. A
        random C, frailty, Wiener wear and covariates all need "restart".
    terminal : hashable, optional
        For competing risks, the cause that is the terminal event.
    random : {"S", "C"}
        Whether each item draws its warning level or its failure level. "C" takes any law but the
        basic one, and no covariates.
    frailty : bool
        Whether each item's wear has a gamma frailty, whose δ is the parameter "frailty".
    process : {"gamma", "wiener"}
        The kind of wear. "wiener" takes the basic law, with no frailty and no covariates.
    beta : float, optional
        A value at which to hold β. By default it is estimated.
    covariates : str or sequence of str, optional
        Names of the data's covariates; by default, none. A text column has a coefficient for each
        label but the first.
    on : str or sequence of str
        Where every covariate acts: "alpha", "c", "S", "levels" (both alike) or, for the basic
        law, "q".

    Returns
    -------
    Fit
        With covariates, its model is a `~survwidgets.models.ThresholdRegression`. Read its
        ``notes``: on real data the maximum often lies on a ridge or a boundary.

    See Also
    --------
    fit_first_passage, guess_threshold, log_likelihood, level_slice, bootstrap

    References
    ----------
    Sildnes (2015), MSc thesis, NTNU.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> round(fit_threshold(datasets.load("carcinoma"), law="gamma").log_likelihood, 2)
    -380.81
    >>> fit = fit_threshold(datasets.load("bmt"), "basic", covariates="disease", on="q")
    >>> round(fit.model.at(disease="AML low risk").share_below, 2)
    0.34
    """
    ThresholdLaw.named(law)
    family = Family(law, random, frailty, process, beta)
    if family == Family(law) and covariates is None and on == "alpha":
        return maximise_likelihood(threshold_problem(data, law, crossing, terminal))
    outcomes_of(data, terminal, crossing)
    return fit_extended(extended_problem(data, family, crossing, terminal, covariates, on))


def fit_first_passage(
    lifetimes: Lifetimes,
    *,
    frailty: bool = False,
    covariates: str | Sequence[str] | None = None,
    on: str | Sequence[str] = "alpha",
) -> Fit:
    """Fit lifetimes as the first passage of gamma wear over a level c, by maximum likelihood.

    No starting values are needed. As c tends to 0 the law becomes the Weibull, and as it grows,
    the lognormal.

    Parameters
    ----------
    lifetimes : Lifetimes
        Groups are pooled; weights and late entry are honoured.
    frailty, covariates
        As for `fit_threshold`.
    on : str or sequence of str
        Where every covariate acts: "alpha", "c" or both. "levels" is the same model as "c".

    Returns
    -------
    Fit
        Its model is a `~survwidgets.models.FirstPassage` or, with covariates, a
        `~survwidgets.models.ThresholdRegression`. Its ``notes`` say if it ended on a boundary.

    See Also
    --------
    fit_threshold, fit_weibull, fit_aft

    Examples
    --------
    >>> from survwidgets import datasets
    >>> fit = fit_first_passage(datasets.load("lung"), covariates=["age", "sex"], on="c")
    >>> round(fit.log_likelihood, 2)
    -1145.38
    """
    require(lifetimes, Lifetimes)
    family = Family(None, frailty=frailty)
    return fit_extended(extended_problem(lifetimes, family, "restart", None, covariates, on))


def guess_threshold(
    data: CompetingRisks | SemiCompetingRisks,
    law: str = "gamma",
    crossing: Crossing = "restart",
    terminal: Hashable = None,
) -> ThresholdModel:
    """A rough model from the centre and spread of the times and the share of each event.

    Parameters
    ----------
    data, law, crossing, terminal
        As for `fit_threshold`.

    Returns
    -------
    ThresholdModel
        The first model from which `fit_threshold` searches.
    """
    problem = threshold_problem(data, law, crossing, terminal)
    return problem.model(np.array(problem.starts[0], dtype=float))


def threshold_problem(
    data: object, law: str, crossing: Crossing, terminal: Hashable
) -> ThresholdProblem:
    kind, outcomes = ThresholdLaw.named(law), outcomes_of(data, terminal, crossing)
    # Building any model refuses an unknown crossing, which the search would not report.
    ThresholdModel(GammaProcess(1, 1), 1, UniformThreshold(2), crossing)
    refuse_missing_events(outcomes)
    return ThresholdProblem(outcomes, kind, crossing)
