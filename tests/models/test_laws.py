import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

WITH_SCIPY = [
    (models.Exponential(0.3), stats.expon(scale=1 / 0.3)),
    (models.Weibull(0.5, 2e6), stats.weibull_min(0.5, scale=2e6)),
    (models.Weibull(4, 0.01), stats.weibull_min(4, scale=0.01)),
    (models.Lognormal(1, 0.7), stats.lognorm(0.7, scale=np.e)),
]
LAWS = [
    *(law for law, _ in WITH_SCIPY),
    models.DippingHazard(),
    models.GrowingHazard(),
    models.FadingHazard(),
    models.GammaProcess(2, 1.5).first_passage(7),
    models.GammaProcess(5, 0.6, frailty=2).first_passage(0.5),
]
SHARES = np.array([1e-9, 0.01, 0.5, 0.9, 1 - 1e-6])


@pytest.mark.parametrize(("law", "oracle"), WITH_SCIPY)
def test_against_scipy(law, oracle):
    t = oracle.ppf(SHARES)
    assert_allclose(law.ppf(SHARES), t, rtol=1e-9)
    for method in "pdf", "cdf", "sf":
        assert_allclose(getattr(law, method)(t), getattr(oracle, method)(t), rtol=1e-11)
    assert_allclose([law.mean(), law.median()], [oracle.mean(), oracle.median()], rtol=1e-11)


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_the_methods_describe_one_law(law):
    assert_allclose(law.cdf(law.ppf(SHARES)), SHARES, rtol=1e-9)
    early, late, end = law.ppf([0.1, 0.9, 1 - 1e-13])
    assert integrate.quad(law.pdf, early, late)[0] == pytest.approx(0.8)
    assert integrate.quad(law.hazard, early, late)[0] == pytest.approx(np.log(9))
    assert integrate.quad(law.sf, 0, end, points=[early, late])[0] == pytest.approx(law.mean())
    assert law.hazard(np.linspace(0, end, 500)).min() >= law.lowest_hazard
    assert stats.kstest(law.rvs(2000, rng=1), law.cdf).pvalue > 0.01


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_the_ends_of_the_range(law):
    assert_array_equal(law.sf([-1, 0, 1e200, np.inf, np.nan]), [1, 1, 0, 0, np.nan])
    assert_array_equal(law.pdf([-1, 1e200, np.inf, np.nan]), [0, 0, 0, np.nan])
    assert_array_equal(law.ppf([0, 1, 2, np.nan]), [0, np.inf, np.nan, np.nan])
    assert law.pdf(0) >= 0
    assert type(law.rvs(rng=1)) is float


@pytest.mark.parametrize(
    "build",
    [
        lambda: models.Exponential(0),
        lambda: models.Weibull(np.nan),
        lambda: models.Lognormal(np.inf, 1),
        lambda: models.DippingHazard("1"),
        lambda: models.censored_sample(models.Exponential(1), 2.5),
        lambda: models.censored_sample(models.Exponential(1), 5, censoring=1),
    ],
)
def test_bad_parameters(build):
    with pytest.raises(ValueError, match="must be"):
        build()


@pytest.mark.parametrize(("law", "oracle"), WITH_SCIPY)
def test_a_censored_sample_has_the_share_asked_for_and_no_bias(law, oracle):
    sample = models.censored_sample(law, 40_000, censoring=0.4, rng=2)
    assert 1 - sample.event.mean() == pytest.approx(0.4, abs=0.008)
    assert est.kaplan_meier(sample).survival(oracle.median()) == pytest.approx(0.5, abs=0.01)


def test_censoring_by_a_law():
    sample = models.censored_sample(models.Exponential(1), 40_000, models.Exponential(3), rng=2)
    assert sample.event.mean() == pytest.approx(1 / 4, abs=0.007)


def test_items_keep_their_random_numbers():
    law = models.Weibull(2)
    few, more = (models.censored_sample(law, n, 0.3, rng=5) for n in (10, 20))
    assert_array_equal(few.time, more.time[:10])
    uncensored = models.censored_sample(law, 10, rng=5)
    assert_array_equal(few.time[few.event], uncensored.time[few.event])
    bulbs = sw.datasets.load("light_bulbs")
    assert set(models.subsample(bulbs, 5, rng=1).time) < set(models.subsample(bulbs, 9, rng=1).time)


def test_added_censoring_hides_failures_and_respects_entry():
    residents = sw.datasets.load("channing")
    thinned = [models.add_censoring(residents, 0.6, rng=seed) for seed in range(40)]
    kept = np.mean([data.event.sum() for data in thinned]) / residents.event.sum()
    assert kept == pytest.approx(0.4, abs=0.015)
    assert (thinned[0].time <= residents.time).all()
    assert_array_equal(models.add_censoring(residents, 0).time, residents.time)
