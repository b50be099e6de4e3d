"""Simulated data of many shapes for `fit_threshold`, and a slow, wide search to judge it by."""

from typing import NamedTuple

import numpy as np
from scipy import stats

import survwidgets as sw
from survwidgets.estimation.likelihood._optimiser import Objective, maximise
from survwidgets.estimation.thresholds._fit import threshold_problem
from survwidgets.models import GammaProcess, ThresholdLaw, ThresholdModel

LAWS = "basic", "uniform", "shifted_uniform", "exponential", "gamma", "lognormal", "normal"
SOURCES = "the fitted law", "another law", "nearly one law", "no threshold model"


class Case(NamedTuple):
    data: sw.CompetingRisks | sw.SemiCompetingRisks
    law: str
    source: str


def case(seed):
    """Any 56 seeds in a row give each law, source and kind of data together once."""
    rng = np.random.default_rng(seed)
    law, source = LAWS[seed % 7], SOURCES[seed // 2 % 4]

    def between(low, high):
        return float(stats.loguniform(low, high).rvs(random_state=rng))

    while True:
        n, share = round(between(20, 300)), rng.uniform(0.15, 0.85)
        if source == "no threshold model":
            early, late = (between(0.6, 1.6) * rng.weibull(between(0.6, 4), n) for _ in range(2))
            end = np.minimum(late, rng.exponential(between(2, 20), n))
            data = sw.SemiCompetingRisks(np.minimum(early, end), early < end, end, late == end)
        else:
            level, drawn = between(0.1, 100), law if source == SOURCES[0] else rng.choice(LAWS)
            spread = between(0.1, 2)
            if source == "nearly one law":
                drawn, spread = "lognormal", between(0.003, 0.1)
            of_s = ThresholdLaw.named(drawn).matching(level, share, spread / np.sqrt(1 + level))
            model = ThresholdModel(GammaProcess(level, between(0.3, 3)), level, of_s)
            data = model.paths(n, rng).semi_competing_risks(rng.uniform(0, 0.4))
        if data.event1.any() and (data.event2 & ~data.event1).any() and data.time1.all():
            return Case(data if seed % 2 else data.first_event(), law, source)


def wide_search(data, law, crossing="restart", starts=32):
    """The largest log-likelihood reached from starts that fill the range of c and of the spread.

    They share nothing with the fit's own starts but the rough pace of the clock.
    """
    problem = threshold_problem(data, law, crossing, None)
    objective, pace = Objective(problem, problem.weights), problem.starts[0][2]
    low, high = [-12, -1, pace - 1, -1.5, -7], [4.6, 1, pace + 1, 1.5, 2.5]
    places = stats.qmc.scale(stats.qmc.Sobol(5, seed=0).random(starts), low, high)
    optima = [maximise(objective, z[: len(objective.lower)], 1e-4) for z in places]
    best = sorted(optima, key=lambda optimum: optimum.log_likelihood)[-3:]
    return max(problem.log_likelihood(maximise(objective, optimum.z, 1e-8).z) for optimum in best)
