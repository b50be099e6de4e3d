"""What lesson 16 says, tried where the truth is known."""

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

LAWS = "weibull", "lognormal", "loglogistic"


def test_with_a_dozen_failures_the_limits_hold_the_truth_about_nine_times_in_ten():
    truth, held = models.Weibull(1.06, 26_000), []
    for seed in range(200):
        fit = est.fit_aft(models.life_test({1: truth}, 70, seed, failures=12), covariates=[])
        lower, upper = fit.quantile_interval(0.1)
        held.append(lower < truth.ppf(0.1) < upper)
    assert 0.85 < np.mean(held) < 0.95


def test_aic_often_misses_the_truth_with_ten_failures():
    tests = [models.life_test({1: models.Lognormal(7, 0.6)}, 20, s, failures=10) for s in range(60)]
    chosen = [min(LAWS, key=lambda law: est.fit_aft(test, law, []).aic) for test in tests]
    assert 0.3 < np.mean(np.array(chosen) != "lognormal") < 0.8


def test_chance_now_and_then_parts_the_slopes_as_far_as_the_capacitors_are():
    def spread(data, stress):
        batches = data.grouped_by(stress).by_group().values()
        return np.ptp(
            np.log([est.fit_aft(rows, covariates=[]).params["scale"] for rows in batches])
        )

    seen = spread(sw.datasets.load("capacitor"), "voltage")
    laws = dict.fromkeys(range(4), models.Weibull(2.6, 1000))
    spreads = [spread(models.life_test(laws, 16, seed, failures=8), "stress") for seed in range(80)]
    assert 0.02 < np.mean(np.array(spreads) >= seen) < 0.2


def test_only_the_right_relation_leads_to_the_truth():
    laws = {volts: models.Weibull(3, 1600 * (200 / volts) ** 2) for volts in (200, 250, 300, 350)}
    truth, verdicts = 1600 * 16 * (-np.log(0.9)) ** (1 / 3), []
    for seed in range(20):
        test = models.life_test(laws, 300, seed, failures=150)
        for relation in np.positive, np.log, np.reciprocal:
            fit = est.fit_aft(test.with_covariates(stress=relation(test.covariate("stress"))))
            verdicts.append(
                np.searchsorted(fit.quantile_interval(0.1, stress=relation(50.0)), truth)
            )
    too_short, right, too_long = np.reshape(verdicts, (-1, 3)).T
    assert (too_short == 2).all()
    assert (right == 1).mean() >= 0.85
    assert (too_long == 0).all()
