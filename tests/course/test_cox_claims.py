"""Statements of lessons 03, 14 and 15 that no picture shows, tested where the truth is known."""

import numpy as np
import pytest

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

pytestmark = pytest.mark.slow
CONTROL, TREATED = models.Exponential(0.4), "arm[treated]"


def trials(times, ratios, n, how_many):
    treated = models.PiecewiseLinearHazard(times, 0.4 * np.array(ratios))
    return [models.two_arm_trial(CONTROL, treated, n, 5, seed) for seed in range(how_many)]


def flagged(studies):
    tests = (est.fit_cox(trial).proportional_hazards() for trial in studies)
    return np.mean([test.pvalue["global"] < 0.05 for test in tests])


def test_the_ratio_of_o_over_e_falls_short_where_coxs_does_not():
    trial = models.two_arm_trial(CONTROL, models.Exponential(1.6), 20_000, rng=1)
    assert est.logrank(trial).relative_observed_over_expected[1] < 3.3
    assert np.exp(est.fit_cox(trial).params[TREATED]) == pytest.approx(4, rel=0.05)


def test_efrons_rule_is_the_more_accurate():
    trial = models.two_arm_trial(CONTROL, models.Exponential(1.2), 20_000, rng=1)
    coarse = trial.replace(time=np.ceil(2 * trial.time))
    efron, breslow = (est.fit_cox(coarse, ties=t).params[TREATED] for t in ("efron", "breslow"))
    assert abs(efron - np.log(3)) < abs(breslow - np.log(3)) / 3


def test_the_adjusted_interval_covers_and_widens_with_confounding():
    def limits(confounding):
        fits = (est.fit_cox(models.confounded_cohort(300, 0.6, confounding, s)) for s in range(200))
        return np.array([fit.interval(TREATED) for fit in fits]).T

    (lower, upper), random = limits(3), limits(0)
    assert 0.91 < np.mean((lower < np.log(0.6)) & (np.log(0.6) < upper)) < 0.99
    assert np.mean(upper - lower) > 1.2 * np.mean(random[1] - random[0])


def test_the_men_were_a_little_older():
    women, men = (
        rows.covariate("age").mean() for rows in sw.datasets.load("lung").by_group().values()
    )
    assert 1 < men - women < 4


def test_how_often_the_test_of_proportional_hazards_cries_out():
    assert 0.02 < flagged(trials([0], [0.5], 200, 300)) < 0.08
    assert 0.26 < flagged(trials([0, 4], [0.2, 2], 40, 300)) < 0.41
    # A sixfold rise and fall, centred on the median death.
    assert flagged(trials([0, 1.2, 3.2], [0.4, 2.4, 0.4], 400, 60)) < 0.25


def test_trying_two_weights_raises_the_false_alarms():
    found = np.array(
        [
            [est.logrank(trial, rho).pvalue < 0.05 for rho in (0, 3)]
            for trial in trials([0], [1], 100, 600)
        ]
    )
    assert found.any(axis=1).mean() > 0.07 > found.mean()
