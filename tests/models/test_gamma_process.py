import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from survwidgets import models


def test_survival_with_frailty():
    assert models.GammaProcess(5, 1, 4).first_passage(5).sf(1) == pytest.approx(
        0.48994731, abs=5e-9
    )


def test_the_clock_enters_the_density():
    # v(2.5) = 25 and v′(2.5) = 20.
    law = models.GammaProcess(4, 2).first_passage(25)
    assert law.pdf(2.5) == pytest.approx(20 * 0.0800551759217823, rel=1e-12)


def test_the_hazard_holds_where_survival_underflows():
    law = models.GammaProcess(1, 1).first_passage(2)

    def cumulative(a):
        return -mpmath.log(mpmath.gammainc(a, 0, 2, regularized=True))

    assert law.sf(400) == 0
    assert law.cumulative_hazard(400) == pytest.approx(float(cumulative(400)), rel=1e-12)
    assert law.hazard(400) == pytest.approx(float(mpmath.diff(cumulative, 400)), rel=1e-10)


def test_wear_has_independent_gamma_rises():
    wear = models.GammaProcess(2, 1.5).paths(5000, rng=1).wear([0, 0.3, 0.5, 4])
    rises, shapes = np.diff(wear), np.diff(2 * np.array([0, 0.3, 0.5, 4]) ** 1.5)
    assert not wear[:, 0].any()
    for rise, shape in zip(rises.T, shapes, strict=True):
        assert stats.kstest(rise, stats.gamma(shape).cdf).pvalue > 0.01
    assert stats.spearmanr(rises[:, 0], rises[:, 1]).pvalue > 0.01


@pytest.mark.parametrize(
    ("level", "frailty"), [(0.01, None), (7, None), (100, None), (5, 4), (7, 0.7)]
)
def test_crossing_times_follow_the_exact_law(level, frailty):
    process = models.GammaProcess(2, 1.5, frailty)
    crossings = process.paths(5000, rng=2).first_passage(level)
    assert stats.kstest(crossings.time, process.first_passage(level).cdf).pvalue > 0.01


def test_paths_overshoot_the_level_by_a_half_on_average():
    # Far from 0, the mean overshoot is the variance of a unit rise over twice its mean.
    landed = models.GammaProcess(1).paths(20_000, rng=3).first_passage(10).wear
    assert landed.min() > 10
    assert landed.mean() == pytest.approx(10.5, abs=0.015)


@pytest.mark.parametrize("frailty", [None, 2])
def test_every_method_describes_the_same_paths(frailty):
    paths = models.GammaProcess(3, 0.8, frailty).paths(6, rng=4)
    crossings, steps = paths.first_passage(7), paths.steps(7, jumps=30)
    assert_allclose(steps.time[:, -1], crossings.time)
    assert_allclose(steps.wear[:, -1], crossings.wear)
    assert (np.diag(paths.wear(crossings.time * (1 - 1e-12))) <= 7).all()
    assert (np.diff(steps.time) >= 0).all()
    assert_allclose(paths.wear(steps.time[2] * (1 + 1e-12))[2], steps.wear[2])


def test_paths_keep_their_random_numbers():
    few = models.GammaProcess(1, 1).paths(5, rng=5)
    faster = models.GammaProcess(4, 2).paths(50, rng=5)
    assert_allclose(4 * faster.first_passage(40).time[:5] ** 2, few.first_passage(40).time)
    levels = [1, 2, 3, 4, 90]
    one_by_one = [few.first_passage(level).time[i] for i, level in enumerate(levels)]
    assert_array_equal(few.first_passage(levels).time, one_by_one)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: models.GammaProcess(-1), "wear rate α"),
        (lambda: models.GammaProcess(1, 0), "acceleration β"),
        (lambda: models.GammaProcess(1, 1, 0), "frailty δ"),
        (lambda: models.GammaProcess(1).first_passage(0), "level c"),
        (lambda: models.GammaProcess(1).paths(3).first_passage([1, 2]), "one for each path"),
        (lambda: models.GammaProcess(1).paths(1000).first_passage(1e9), "fewer paths"),
    ],
)
def test_bad_parameters(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_an_item_keeps_its_path_however_many_are_drawn():
    # So many that rows are taken in several batches, and the stream skips over most of them.
    few, many = (models.GammaProcess(5).paths(n, rng=3).first_passage(30) for n in (3, 4500))
    np.testing.assert_array_equal(few, np.array(many)[:, :3])
    paths = models.GammaProcess(5).paths(300, rng=3)
    np.testing.assert_array_equal(paths.steps(30).wear[:, -1], many.wear[:300])


@pytest.mark.parametrize("frailty", [None, 1, 30])
def test_the_density_of_the_wear(frailty):
    wear, times = np.array([[-1], [0.01], [3], [400]]), np.array([0.2, 1, 10])
    shapes = 2 * times**2
    law = stats.betaprime(shapes, frailty, scale=frailty) if frailty else stats.gamma(shapes)
    process = models.GammaProcess(2, 2, frailty)
    assert_allclose(process.pdf(wear, times), law.pdf(wear), rtol=1e-10)
    assert_array_equal(process.pdf([0, 1], 0), 0)
