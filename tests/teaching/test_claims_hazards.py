"""What the tasks of lessons 05 to 08 promise that the learner will see."""

import numpy as np
from lesson_runs import prose_of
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


def test_lesson_08_calls_the_strip_no_bound_and_the_sample_possibly_selected():
    prose = prose_of("08")
    assert "neither an upper bound on the noise nor an estimate" in prose
    assert "may be a selected sample" in prose
    assert "ceiling" not in prose
    assert "can bound" not in prose
    melanoma = sw.datasets.load("melanoma")
    assert (melanoma.time.min(), melanoma.event.all()) == (13, True)
    assert round(46 * (1 - np.exp(-0.0125 * 13))) == 7
    assert round(100 * est.kernel_hazard(melanoma, 6).largest_noise(0.0125) / 0.0125) == 3


def test_lesson_08_with_a_wide_kernel_the_answer_follows_the_sample_size_and_not_the_noise():
    def answers(samples):
        return [est.kernel_hazard(s, 24, reflect=True).largest_noise(0.0125) for s in samples]

    baseline = models.Exponential(0.0125)
    loud = models.RandomDistribution(baseline, models.TelegraphProcess(0.01, 1))
    paths = loud.noise.paths(150, 1500, rng=1)
    few, many = (answers(loud.samples_along(paths, n, rng=1)) for n in (46, 1000))
    calm = answers(models.censored_sample(baseline, 46, rng=seed) for seed in range(150))
    assert stats.ks_2samp(few, calm).pvalue > 0.05
    assert max(many) < max(few) < 0.01 / 2
    assert np.median(many) < np.median(few)
