"""What the tasks of lessons 05 to 08 promise that the learner will see."""

import numpy as np
from scipy import stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models


def test_lesson_05_late_arrivals_leave_the_rates_between_true_changes_alone():
    truth = models.PiecewiseConstantHazard([4, 12], [0.15, 0.04, 0.2])
    data = models.censored_sample(truth, 100_000, 0.2, rng=1)
    for share in 0, 0.9:
        fit = est.piecewise_exponential(models.add_late_entry(data, share, 12, rng=2), [4, 12])
        np.testing.assert_allclose(fit.rates, [0.15, 0.04, 0.2], rtol=0.05)


def test_lesson_07_the_cut_of_the_profile_and_the_degrees_of_freedom():
    assert round(1.96**2 / 2, 2) == round(stats.chi2.ppf(0.95, 1) / 2, 2) == 1.92
    hours = sw.datasets.load("light_bulbs")
    bulbs = hours.replace(time=hours.time / 1000)
    test = est.chi_square(models.WearOut(0.0445, 0.0229, 3.4), bulbs, fitted=2)
    assert test.degrees_of_freedom == 7 - 1 - 2


def test_lesson_08_the_envelopes_part_while_the_baseline_is_low():
    shaken = models.RandomDistribution(models.DippingHazard(1.001), models.TelegraphProcess(1, 1))
    times = np.linspace(0.05, 1.8, 36)
    growing = shaken.width(times + 1e-6) > shaken.width(times)
    np.testing.assert_array_equal(growing, shaken.baseline.hazard(times) < 1 / np.tanh(times))
