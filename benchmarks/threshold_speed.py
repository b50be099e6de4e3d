"""The threshold likelihood beside the textbook route, and its fits beside a plainer search."""

import tracemalloc
from collections import Counter
from functools import partial
from typing import Any

import mpmath
import numpy as np
from scipy import integrate, special, stats
from timing import heading, in_turns, ms, seconds, show, verdict

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets.estimation.likelihood._maximum_likelihood import maximise_likelihood
from survwidgets.estimation.likelihood._optimiser import Objective, maximise
from survwidgets.estimation.thresholds._fit import ThresholdProblem, threshold_problem
from survwidgets.models import ThresholdModel

RADIOS = sw.datasets.load("vhf")
PUBLISHED = sw.datasets.published_fit("vhf", "gamma") or {}
_REFITS = 500


def textbook_slope(a: float, x: float) -> float:
    with mpmath.workdps(30):
        series = mpmath.hyp2f2(a, a, a + 1, a + 1, -x) * mpmath.mpf(x) ** a / mpmath.gamma(a) / a**2
        return float((mpmath.digamma(a) - mpmath.log(x)) * special.gammainc(a, x) + series)


def textbook_likelihood(share_ties: bool) -> float:
    """Adaptive quadrature over mpmath's ₂F₂, for each row or once for each distinct row."""
    alpha, beta, c, shape, rate = PUBLISHED.values()
    law = stats.gamma(shape, scale=1 / rate)
    rows = list(zip(RADIOS.time, RADIOS.cause, strict=True))
    total = 0.0
    for (t, cause), count in Counter(rows).items() if share_ties else ((row, 1) for row in rows):
        a, speed = alpha * t**beta, alpha * beta * t ** (beta - 1)
        at_level: Any = special.gammainc if cause == "censored" else textbook_slope
        value = 0.0 if cause == "maintenance" else law.sf(c) * at_level(a, c)
        if cause != "failure":
            value += integrate.quad(lambda s, f=at_level, a=a: f(a, s) * law.pdf(s), 0, c)[0]
        total += count * np.log(value * (1 if cause == "censored" else speed))
    return total


def our_likelihood() -> float:
    return est.log_likelihood(ThresholdModel.from_params("gamma", PUBLISHED), RADIOS, "failure")


def likelihood() -> None:
    heading("One threshold log-likelihood", "What", "Time", "Ratio", "Goal 5,000")
    assert abs(textbook_likelihood(share_ties=True) - our_likelihood()) < 1e-4
    ours = seconds(our_likelihood, 2)
    show("The radios, with the error check", ms(ours), "", "")
    for share_ties, words in (False, "row by row"), (True, "once for each distinct row"):
        theirs = seconds(partial(textbook_likelihood, share_ties))
        goal = "" if share_ties else verdict(theirs / ours >= 5000)
        show(f"Quadrature over ₂F₂, {words}", ms(theirs), f"{theirs / ours:,.0f}", goal)
    params = {"alpha": 5, "beta": 1, "c": 7, "shape": 12.25, "rate": 1.75}
    study = ThresholdModel.from_params("gamma", params)
    for rows in 1000, 100_000:
        work = partial(est.log_likelihood, study, study.paths(rows, 1).semi_competing_risks(0.1))
        taken = seconds(work)
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        show(f"{rows:,} semi-competing rows, in {peak / 1e6:.0f} MB", ms(taken), "", "")


def _plain_problem() -> ThresholdProblem:
    """The same likelihood, which the optimiser must differentiate numerically."""
    problem = threshold_problem(RADIOS, "gamma", "restart", "failure")
    problem.terms_and_scores = lambda z: None
    return problem


def _cold_refits() -> list[float]:
    """The c of each resample that `bootstrap` draws from the seed 1, from the first cold start."""
    problem, levels = _plain_problem(), []
    for seed in np.random.default_rng(1).integers(2**63, size=_REFITS).tolist():
        draws = np.random.default_rng(seed).multinomial(len(RADIOS), problem.weights / len(RADIOS))
        optimum = maximise(Objective(problem, draws.astype(float)), problem.starts[0], 1e-4)
        levels.append(problem.params(optimum.z)["c"])
    return levels


def fits() -> None:
    columns = "What", "Ours", "Numerical gradients, cold starts", "Ratio", "Goal 3"
    heading("Threshold fits of the radios", *columns)
    fit_quickly = partial(est.fit_threshold, RADIOS, terminal="failure")
    fit = fit_quickly()
    assert abs(fit.log_likelihood - maximise_likelihood(_plain_problem()).log_likelihood) < 1e-6
    fitting = in_turns(fit_quickly, lambda: maximise_likelihood(_plain_problem()), budget=2)
    levels = {}
    refitting = (
        seconds(lambda: levels.update(ours=est.bootstrap(fit, _REFITS, 1).samples["c"]), 0),
        seconds(lambda: levels.update(theirs=_cold_refits()), 0),
    )
    # Along the ridge, equally good optima differ a little in c.
    np.testing.assert_allclose(*(np.quantile(c, [0.1, 0.5, 0.9]) for c in levels.values()), 0.05)
    rows = {"One fit": fitting, f"{_REFITS} refits": refitting, "Both": np.add(fitting, refitting)}
    for name, (ours, theirs) in rows.items():
        show(name, ms(ours), ms(theirs), f"{theirs / ours:.1f}", verdict(theirs / ours >= 3))
