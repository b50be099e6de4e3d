"""The log-logistic law against SciPy, and simulated life tests."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from survwidgets import models

LAWS = {200: models.Weibull(3, 1000), 300: models.LogLogistic(2, 400)}


@pytest.mark.parametrize(("shape", "at_zero"), [(0.5, np.inf), (1, 0.25), (3, 0)])
def test_the_log_logistic_law(shape, at_zero):
    law, frozen = models.LogLogistic(shape, 4), stats.fisk(shape, scale=4)
    t, p = np.geomspace(1e-6, 100, 9), [1e-12, 0.1, 0.5, 0.99]
    assert_allclose([law.cdf(t), law.pdf(t)], [frozen.cdf(t), frozen.pdf(t)])
    assert_allclose(law.ppf(p), frozen.ppf(p))
    assert law.mean() == pytest.approx(frozen.mean() if shape > 1 else np.inf)
    assert law.hazard(0) == at_zero
    assert_allclose(law.hazard(4e200), shape / 4e200)
    assert_allclose(law.cumulative_hazard(4e200), shape * np.log(1e200))


def test_each_batch_has_its_own_law():
    batches = models.life_test(LAWS, 2000, rng=1).grouped_by("stress").by_group()
    for stress, law in LAWS.items():
        assert stats.kstest(batches[stress].time, law.cdf).pvalue > 0.01
    assert abs(stats.spearmanr(batches[200].time, batches[300].time).statistic) < 0.07


def test_stopping_censors_the_same_lifetimes():
    lives = models.life_test(LAWS, 12, rng=1).time.reshape(2, 12)[:, :10]
    test = models.life_test(LAWS, 10, rng=1, end=600, failures=5)
    stop = np.minimum(np.sort(lives)[:, [4]], 600)
    assert stop[0] == 600 > stop[1]
    assert_allclose(test.time, np.minimum(lives, stop).ravel())
    assert test.event.reshape(2, 10).sum(axis=1).tolist() == [(lives[0] < 600).sum(), 5]
    with pytest.raises(ValueError, match="cannot have 11 failures"):
        models.life_test(LAWS, 10, failures=11)
