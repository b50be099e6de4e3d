import numpy as np
import pytest
from scipy import optimize

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

RADIOS = sw.datasets.load("vhf")


@pytest.fixture(scope="module")
def fit():
    return est.fit_threshold(RADIOS, terminal="failure")


@pytest.fixture(scope="module")
def landscape(fit):
    return est.level_landscape(fit.model, RADIOS, "failure", (4, 250))


def height(model):
    return est.log_likelihood(model, RADIOS, "failure")


# From an independent program.
@pytest.mark.parametrize(("c", "profile"), [(5, -2380.006), (50, -2377.526), (200, -2378.829)])
def test_the_crest_is_the_profile(landscape, c, profile):
    model = landscape.best_model(c, landscape.crest(c))
    assert height(model) == pytest.approx(profile, abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize(("c", "depth", "side"), [(8, 1.92, 0), (40, 10, 1), (15, 50, 0)])
def test_a_contour_is_as_deep_as_a_search_without_gradients_finds(landscape, c, depth, side):
    alpha = landscape.contour(depth, [c])[side].item()

    def loss(free):
        beta, q, spread = np.exp(free)
        law = models.GammaThreshold.matching(c, min(q, 0.99), spread)
        return -height(models.ThresholdModel(models.GammaProcess(alpha, beta), c, law))

    start = np.log([np.log(c / alpha) / np.log(200), 0.32, 0.1])
    best = optimize.minimize(loss, start, method="Nelder-Mead", options={"xatol": 1e-3}).fun
    assert landscape.top + best == pytest.approx(depth, rel=0.05)
    found = landscape.best_model(c, alpha)
    assert (found.level, found.process.alpha) == pytest.approx((c, alpha))
    assert height(found) == pytest.approx(-best, abs=0.05)


def test_the_darkest_band_ends_with_the_profile_interval(landscape):
    lower, _ = landscape.contour(est.likelihood_ratio_cut(), [5.8, 7, 210, 245, 300])
    assert np.isfinite(lower).tolist() == [False, True, True, False, False]


def test_bad_arguments(fit):
    with pytest.raises(TypeError, match=r"fit\.model"):
        est.level_landscape(fit, RADIOS, "failure")
    with pytest.raises(ValueError, match=r"around the model's own, 20\.5"):
        est.level_landscape(fit.model, RADIOS, "failure", (1, 10))
