"""Studies that compare patients, with a known effect: randomised trials and a confounded cohort."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..._core.arrays import BoolArray, FloatArray, floats
from ..._core.checks import check_count, check_finite, check_not_negative, check_positive
from ..._core.randomness import Rng
from ...data import CompetingRisks, Lifetimes
from ..distributions._exponential_weibull_lognormal import Exponential
from ..distributions._law import LifetimeLaw


def two_arm_trial(
    control: LifetimeLaw,
    treated: LifetimeLaw,
    n: int,
    follow_up: float = np.inf,
    rng: Rng = None,
    *,
    share: float = 0.5,
    events: int | None = None,
) -> Lifetimes:
    """Simulate a randomised trial in which all patients start together.

    Parameters
    ----------
    control, treated : LifetimeLaw
        The lifetimes in the two arms.
    n : int
        The number of patients in both together.
    follow_up : float
        The time at which whoever is alive is censored.
    rng : int or Generator, optional
        For one seed, patient i keeps the same random number whatever the other arguments are.
    share : float
        The proportion who are treated.
    events : int, optional
        End the trial at this many failures, if that comes sooner.

    Returns
    -------
    Lifetimes
        With "control" or "treated" as the group, and as the covariate "arm".

    See Also
    --------
    survwidgets.estimation.events_needed : How many failures such a trial should wait for.

    Examples
    --------
    >>> trial = two_arm_trial(Exponential(0.2), Exponential(0.1), 100, events=40, rng=1)
    >>> int(trial.event.sum()), trial.group_labels
    (40, ('control', 'treated'))
    """
    is_treated = _allocated(n, share)
    life = _lifetimes(control, treated, is_treated, np.random.default_rng(rng).random(n))
    _check_follow_up(follow_up)
    if events is not None:
        check_count("number of events", events)
        if events > n:
            raise ValueError(f"{n} patients cannot give {events} events. Enrol more.")
        follow_up = min(follow_up, np.partition(life, events - 1)[events - 1])
    return Lifetimes(_seen(life, follow_up), life <= follow_up, **_arms(is_treated))


def competing_risks_trial(
    control: Mapping[Any, LifetimeLaw],
    treated: Mapping[Any, LifetimeLaw],
    n: int,
    follow_up: float = np.inf,
    rng: Rng = None,
) -> CompetingRisks:
    """Simulate a trial of two equal arms, in which each patient meets the first of some causes.

    Parameters
    ----------
    control, treated : mapping
        For each cause, a law whose hazard is that cause's own in that arm.
    n, follow_up, rng
        As for `two_arm_trial`.

    Returns
    -------
    CompetingRisks
        With the label "censored", and the arms as for `two_arm_trial`.

    Examples
    --------
    >>> risks = {"relapse": Exponential(0.2), "death": Exponential(0.1)}
    >>> competing_risks_trial(risks, risks, 50, follow_up=5, rng=1).causes
    ('relapse', 'death')
    """
    if not control or set(control) != set(treated):
        raise ValueError("Give the same causes, at least one, for both arms.")
    _check_follow_up(follow_up)
    is_treated, causes = _allocated(n, 0.5), list(control)
    uniforms = np.random.default_rng(rng).random((n, len(causes))).T
    pairs = zip(causes, uniforms, strict=True)
    times = floats([_lifetimes(control[c], treated[c], is_treated, u) for c, u in pairs])
    first = np.where(times.min(axis=0) <= follow_up, times.argmin(axis=0), len(causes))
    cause = np.array([*causes, "censored"], dtype=object)[first]
    seen = _seen(times.min(axis=0), follow_up)
    return CompetingRisks(seen, cause, "censored", causes=causes, **_arms(is_treated))


def proportional_hazards_sample(
    baseline: LifetimeLaw, hazard_ratios: ArrayLike, follow_up: float = np.inf, rng: Rng = None
) -> Lifetimes:
    """Draw one lifetime for each of some multiples of a baseline hazard.

    Parameters
    ----------
    baseline : LifetimeLaw
        The lifetimes at a ratio of 1.
    hazard_ratios : array_like
        One positive factor for each item, such as exp(βx).
    follow_up, rng
        As for `two_arm_trial`.

    Returns
    -------
    Lifetimes
        One row for each ratio. Add the x with ``with_covariates``.

    Examples
    --------
    >>> x = np.linspace(-1, 1, 200)
    >>> sample = proportional_hazards_sample(Exponential(1), np.exp(0.5 * x), 2, rng=1)
    >>> len(sample.with_covariates(x=x))
    200
    """
    ratios = floats(hazard_ratios)
    if ratios.ndim != 1 or not (np.isfinite(ratios) & (ratios > 0)).all():
        raise ValueError("The hazard ratios must be a list of positive, finite numbers.")
    _check_follow_up(follow_up)
    reached = -np.log1p(-np.random.default_rng(rng).random(len(ratios))) / ratios
    life = floats(baseline.inverse_cumulative_hazard(reached))
    return Lifetimes(_seen(life, follow_up), life <= follow_up)


def confounded_cohort(
    n: int, hazard_ratio: float, confounding: float, rng: Rng = None, *, noise: float = 0.0
) -> Lifetimes:
    """Simulate patients whose doctors choose the treatment by how ill they are.

    Severity is standard normal, and each unit of it multiplies the hazard by 2.5. At severity 0
    the untreated die at the rate 0.3 a year. Everyone is followed for five years.

    Parameters
    ----------
    n : int
        The number of patients.
    hazard_ratio : float
        The true effect of the treatment, at any given severity.
    confounding : float
        The log odds of being treated, for each unit of severity. At 0 the choice is random, and
        above 0 the sicker patients tend to be treated.
    rng : int or Generator, optional
        For one seed, patient i keeps the same random numbers whatever the other arguments are.
    noise : float
        The standard deviation of the error with which severity is recorded.

    Returns
    -------
    Lifetimes
        With the arms as for `two_arm_trial`, and the recorded "severity" as a second covariate.

    Examples
    --------
    >>> confounded_cohort(100, hazard_ratio=0.6, confounding=2, rng=1).covariate_names
    ('arm', 'severity')
    """
    check_count("number of patients n", n)
    check_positive("hazard ratio", hazard_ratio)
    check_finite("confounding", confounding)
    check_not_negative("noise in the recorded severity", noise)
    for_patients, for_choice, for_life = np.random.default_rng(rng).spawn(3)
    severity, slip = for_patients.standard_normal((n, 2)).T
    is_treated = for_choice.logistic(size=n) < confounding * severity
    ratios = 2.5**severity * np.where(is_treated, hazard_ratio, 1.0)
    sample = proportional_hazards_sample(Exponential(0.3), ratios, 5, for_life)
    arms = _arms(is_treated, severity=severity + noise * slip)
    return Lifetimes(sample.time, sample.event, unit="years", **arms)


def _allocated(n: int, share: float) -> BoolArray:
    """Who is treated: every so many patients in turn, so that the arms have their exact sizes."""
    check_count("number of patients n", n)
    if not 0 < share < 1:
        raise ValueError(f"The share who are treated must be between 0 and 1, not {share!r}.")
    return np.diff(np.floor(np.arange(n + 1) * share + 1e-9)) > 0


def _lifetimes(
    control: LifetimeLaw, treated: LifetimeLaw, is_treated: BoolArray, uniforms: FloatArray
) -> FloatArray:
    return floats(np.where(is_treated, treated.ppf(uniforms), control.ppf(uniforms)))


def _arms(is_treated: BoolArray, **others: FloatArray) -> dict[str, Any]:
    arm = np.array(["control", "treated"], dtype=object)[is_treated.astype(np.intp)]
    return {"group": arm, "covariates": {"arm": arm, **others}}


def _check_follow_up(follow_up: float) -> None:
    if follow_up != np.inf:
        check_positive("follow-up", follow_up)


def _seen(life: FloatArray, follow_up: float) -> FloatArray:
    if np.isinf(seen := np.minimum(life, follow_up)).any():
        raise ValueError("Under these laws some patients never fail, so give a follow_up.")
    return seen
