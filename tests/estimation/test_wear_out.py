import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from samples import awkward, textbook
from scipy import optimize, stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

HOURS = sw.datasets.load("light_bulbs")
BULBS = HOURS.replace(time=HOURS.time / 1000)


@pytest.mark.parametrize(
    ("power", "fitted", "test", "errors", "areas"),
    [
        (
            1,
            [0.04450105376, 0.02293384316, 0.1029693014],
            [0.88744471, 0.9263551302],
            [61.9792237, 7.69813166],
            {3.4: 0.35947589, 3.3: 0.35945521},
        ),
        (
            2,
            [0.07147993144, 0.002101999066, 0.2327346596],
            [2.858540492, 0.5817704389],
            [70.2727072, 20.5744206],
            {3.4: 0.66667835, 0: 0.44545443},
        ),
    ],
)
def test_the_published_fits(power, fitted, test, errors, areas):
    fit = est.least_squares_wear_out(BULBS, power, onset=3.4)
    assert fit.times.tolist() == list(range(1, 18))
    assert_allclose([fit.rate, fit.growth, fit.residual_sum_of_squares], fitted, rtol=1e-9)
    chi = est.chi_square(fit.model, BULBS, fitted=2)
    assert (chi.observed.tolist(), chi.degrees_of_freedom) == ([6, 5, 9, 10, 10, 5, 4], 4)
    assert_allclose([chi.statistic, chi.pvalue], test, rtol=1e-8)
    assert_allclose(est.percentage_errors(fit.model, BULBS), errors, rtol=1e-8)
    assert_allclose(fit.area_profile(list(areas)), list(areas.values()), rtol=1e-7)
    assert fit.area == est.area_between(fit.model, BULBS) == pytest.approx(areas[3.4])
    grid = np.arange(141) / 10
    assert grid[np.nanargmin(fit.area_profile(grid))] == list(areas)[1]


def test_the_onset_of_least_area():
    assert est.least_squares_wear_out(BULBS).onset == pytest.approx(3.35, abs=0.01)
    best = est.least_squares_wear_out(BULBS, power=2)
    assert best.params == pytest.approx({"rate": 0.05046, "growth": 0.001272, "onset": 0}, 5e-4)
    third = est.percentage_errors(models.WearOut(0.049, 0.0038, 3.4, 2), BULBS)
    assert_allclose(third, [100.5, 14.8], atol=0.05)


@pytest.mark.parametrize(
    ("power", "onset", "want", "aic"),
    [
        (1, 3.4, [0.04145132533, 0.02584279038, 3.4, -141.9810719], 287.96),
        (1, None, [0.04021873594, 0.02533258359, 3.237725612, -141.9575172], 289.92),
        (2, 3.4, [0.05594661419, 0.003062299195, 3.4, -141.8394025], 287.68),
        (2, None, [0.03715490806, 0.001643294534, 0, -141.3816965], 288.76),
    ],
)
def test_maximum_likelihood(power, onset, want, aic):
    fit = est.fit_wear_out(BULBS, power, onset)
    assert_allclose([*fit.params.values(), fit.log_likelihood], want, rtol=1e-6)
    assert fit.aic == pytest.approx(aic, abs=0.005)
    assert fit.on_boundary == (want[2] == 0)
    in_hours = est.fit_wear_out(HOURS, power, onset and 1000 * onset)
    assert in_hours.log_likelihood == pytest.approx(want[3] - 49 * np.log(1000))
    assert "growth" in repr(fit) + fit.table.to_string()


def test_the_laws_beside_them():
    flat, weibull = est.fit_exponential(BULBS), est.fit_weibull(BULBS)
    assert_allclose([flat.params["rate"], flat.log_likelihood], [0.1135628849, -155.5945286], 1e-8)
    assert flat.standard_errors["rate"] == pytest.approx(0.1135628849 / 7, rel=1e-5)
    got = [*weibull.params.values(), weibull.log_likelihood]
    assert_allclose(got, [2.0149798, 9.906048786, -142.3679322], rtol=1e-6)
    remissions = sw.datasets.load("aml")
    censored = stats.CensoredData.right_censored(remissions.time, ~remissions.event)
    shape, _, scale = stats.weibull_min.fit(censored, floc=0)
    assert est.fit_weibull(remissions).params == pytest.approx(
        {"shape": shape, "scale": scale}, 1e-4
    )


@pytest.mark.parametrize(("power", "latest"), [(1, 9.4), (2, 6.9)])
def test_the_onset_is_poorly_determined(power, latest):
    fit = est.fit_wear_out(BULBS, power)
    assert fit.interval("onset", method="profile") == pytest.approx((0, latest), abs=0.05)
    heights = fit.profile("onset", [3.4, 17.092, 17.1])
    assert heights[0] == pytest.approx([-141.9810719, -141.8394025][power - 1])
    assert np.isnan(heights).tolist() == [False, False, True]


def plain_likelihood(data, power):
    entry = np.zeros(len(data)) if data.entry is None else data.entry
    weight = np.ones(len(data)) if data.weight is None else data.weight

    def height(rate, growth, onset, log=np.log):
        def total(t):
            return rate * t + growth * max(t - onset, 0) ** (power + 1) / (power + 1)

        return sum(
            w * (e and log(rate + growth * max(t - onset, 0) ** power)) - w * (total(t) - total(s))
            for s, t, e, w in zip(entry, data.time, data.event, weight, strict=True)
        )

    return height


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_no_general_search_beats_the_fit(seed):
    data, power = awkward(seed), 1 + seed // 3
    fit, height = est.fit_wear_out(data, power), plain_likelihood(data, power)
    assert fit.log_likelihood == pytest.approx(height(**fit.params))
    assert fit.log_likelihood == pytest.approx(est.log_likelihood(fit.model, data))
    bounds = [(1e-9, 2), (0, 20), (0, np.unique(data.time)[-2])]
    for onset in np.linspace(0, bounds[2][1], 8):
        found = optimize.minimize(lambda p: -height(*p), [0.1, 0.05, onset], bounds=bounds)
        assert -found.fun < fit.log_likelihood + 1e-7


@pytest.mark.parametrize("power", [1, 2])
def test_standard_errors_are_the_curvature(power):
    law = models.WearOut(0.05, 0.03, 5, power)
    data = models.censored_sample(law, 120, 0.2, rng=4)
    data = data.replace(entry=data.time * np.linspace(0, 0.8, 120))
    fit, height = est.fit_wear_out(data, power), plain_likelihood(data, power)
    top, orders = list(fit.params.values()), np.eye(3, dtype=int)
    hessian = [
        [float(mpmath.diff(lambda *p: height(*p, mpmath.log), top, tuple(i + j))) for j in orders]
        for i in orders
    ]
    want = np.sqrt(np.diag(np.linalg.inv(-np.array(hessian))))
    assert_allclose(list(fit.standard_errors.values()), want, rtol=1e-6)


def test_the_bootstrap_scans_the_onset_afresh_and_other_profiles_work():
    fit = est.fit_wear_out(BULBS)
    onsets = est.bootstrap(fit, 30, rng=1).samples.onset
    assert onsets.min() < 2 < 6 < onsets.max()
    given, height = est.fit_wear_out(BULBS, onset=3.4), plain_likelihood(BULBS, 1)
    for growth in given.interval("growth", method="profile"):
        best = optimize.minimize_scalar(lambda r, g=growth: -height(r, g, 3.4), bounds=(1e-6, 1))
        assert given.log_likelihood + best.fun == pytest.approx(1.9207, abs=0.01)


def test_a_falling_hazard_gives_no_wear_and_no_least_squares_law():
    data = models.censored_sample(models.Weibull(0.5), 200, censoring=0.2, rng=1)
    fit = est.fit_wear_out(data, onset=0)
    assert fit.params["rate"] == pytest.approx(data.event.sum() / data.time.sum())
    assert "no sign of wear-out" in fit.notes[0]
    squares = est.least_squares_wear_out(data, onset=0)
    turn = -squares.rate / squares.growth
    assert squares.model is None
    assert np.isnan(squares.survival([0.9 * turn, 1.1 * turn])).tolist() == [False, True]
    assert np.isnan([squares.hazard(1.1 * turn), squares.area]).all()
    assert "negative after" in squares.notes[0]
    late = est.least_squares_wear_out(textbook("8 9 9.5 10 10.5 11"), onset=0)
    assert np.isnan(late.survival(9))
    assert "negative from the start" in late.notes[0]


def test_chi_square_with_censoring_keeps_its_level():
    law, rng = models.Weibull(2, 10), np.random.default_rng(1)
    samples = (models.censored_sample(law, 150, models.Exponential(0.05), rng) for _ in range(300))
    tests = [est.chi_square(law, data, cuts=[5, 8, 11]) for data in samples]
    assert tests[0].degrees_of_freedom == 4
    assert stats.kstest([test.pvalue for test in tests], "uniform").pvalue > 0.01


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: est.fit_wear_out(textbook("1+ 2+")), "nothing failed"),
        (lambda: est.fit_wear_out(BULBS, onset=18), "No item outlives"),
        (lambda: est.fit_wear_out(BULBS, power=3), "1 .linear. or 2"),
        (lambda: est.fit_wear_out(BULBS, onset=3).profile("onset", 2), "onset was given"),
        (lambda: est.fit_weibull(textbook("0 1 2")), "failure at time 0 in row 1"),
        (lambda: est.least_squares_wear_out(BULBS, onset=17), "No point lies after"),
        (lambda: est.least_squares_wear_out(BULBS, times=[20, 30]), "two of the times"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(ValueError, match=words):
        call()
