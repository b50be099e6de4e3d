import math

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from samples import awkward, textbook
from scipy import stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

TEN, GRID = textbook("0.3 1 0.5+ 1.5 1.2+ 2+ 2.5 4 3+ 3.5+"), [0, 1, 2, 4]
EIGHT = textbook("0.8 1+ 2.7+ 3.1 5.4 7+ 9.2 12.1+")
WORKED = est.life_table(TEN, GRID, [1, 1, 1, 1])


def test_the_worked_table():
    columns = [
        "events",
        "censored",
        "at_risk",
        "prior_mean",
        "prior_weight",
        "a",
        "b",
        "posterior_mean",
    ]
    want = [
        [2, 1, 10, 1 / 4, 2 / 7, 3, 11, 3 / 14],
        [1, 2, 7, 1 / 3, 3 / 10, 2, 8, 1 / 5],
        [2, 2, 4, 1 / 2, 1 / 3, 3, 3, 1 / 2],
    ]
    assert_allclose(WORKED.table[columns], want)


def test_the_worked_curves():
    survival = [1, 25 / 28, 11 / 14, 22 / 35, 33 / 70, 11 / 35, np.nan]
    assert_allclose(WORKED.survival([0, 0.5, 1, 2, 3, 4, 4.1]), survival)
    assert_allclose(WORKED.standard_deviation([1, 3]) ** 2, [11 / 980, 9 / 700])
    assert_allclose(WORKED.hazard([0.5, 3, 5]), [6 / 25, 1 / 3, np.nan])
    assert WORKED.mean_hazard(3) == pytest.approx(0.3553233344, rel=1e-9)
    assert_allclose(WORKED.interval(1), [0.5455289443, 0.9496189265], rtol=1e-9)
    assert_allclose(WORKED.hazard_interval(3), [0.07911697132, 0.7442375629], rtol=1e-9)
    assert_allclose(WORKED.interval(2, draws=400_000), [0.3642304761, 0.8552944598], atol=0.002)


@pytest.mark.parametrize(
    ("grid", "strength", "want"),
    [
        ("failures", 0, [0.875, 0.75, 0.5625, 0.375]),
        ("all times", 0, [0.875, 0.7, 0.525, 0.2625]),
        ("failures", None, [0.8461538462, 0.6923076923, 0.4945054945, 0.2967032967]),
        ("all times", None, [0.8823529412, 0.621966269, 0.4837515426, 0.2487865076]),
    ],
)
def test_natural_intervals(grid, strength, want):
    table = est.life_table(EIGHT, grid, 1, strength)
    assert_allclose(table.survival([0.8, 3.1, 5.4, 9.2]), want, rtol=1e-9)
    assert table.survival(0.79) == 1
    assert_allclose(table.hazard([0.5, 0.8]), [0, 1 - want[0]], rtol=1e-8)


def test_the_two_limits():
    guess = models.Exponential(0.3)
    weak, strong = (est.life_table(TEN, [*GRID, 5], guess, size) for size in (0, math.inf))
    assert_allclose(weak.survival([1, 2, 4, 5]), [4 / 5, 24 / 35, 12 / 35, 12 / 35 * np.exp(-0.3)])
    assert_allclose(strong.survival(GRID), guess.sf(GRID))
    assert_allclose(strong.interval(GRID, draws=10), [guess.sf(GRID)] * 2)
    assert_allclose(strong.mean_hazard(3), strong.hazard(3))
    # No weight at all is an extreme opinion: everything fails in the cell, or nothing does.
    draws = est.life_table(None, GRID, guess, 0).draws(1, 4000, rng=1)
    assert set(draws) == {0, 1}
    assert draws.mean() == pytest.approx(guess.sf(1), abs=0.025)


def test_a_guess_and_a_strength_are_weights():
    table = est.life_table(TEN, GRID, lambda t: np.interp(t, GRID, [1, 0.75, 0.5, 0.25]), 4)
    assert_allclose(table.table, WORKED.table)


def test_the_posterior_matches_importance_sampling_of_the_dirichlet():
    weights = [2, 0.5, 1, 3]
    later = np.cumsum(stats.dirichlet(weights).rvs(200_000, 1)[:, ::-1], axis=1)[:, ::-1]
    likelihood = np.prod((-np.diff(later)) ** [2, 1, 2] * later[:, 1:] ** [1, 2, 2], axis=1)
    want = np.average(later[:, 1:], axis=0, weights=likelihood)
    assert_allclose(est.life_table(TEN, GRID, weights).survival([1, 2, 4]), want, atol=0.003)


@pytest.mark.parametrize(("a", "b"), [(0.01, 0.3), (3, 1.5), (2000, 50_000), (40_000, 3)])
@pytest.mark.parametrize("u", [0.2, 0.95, 1])
def test_the_mean_hazard_is_a_hypergeometric_function(a, b, u):
    want = np.inf
    if u < 1:
        terms = np.cumprod(u * (a + 1 + np.arange(2000)) / (a + b + 1 + np.arange(2000)))
        want = a / (a + b) * (1 + terms.sum())
    elif b > 1:
        want = float(mpmath.beta(a + 1, b - 1) / mpmath.beta(a, b))
    assert est.life_table(None, [0, 1], [a, b]).mean_hazard(u) == pytest.approx(want, rel=1e-8)


def test_the_band_holds_whole_curves_where_the_pointwise_limits_do_not():
    times = np.linspace(0, 4, 17)
    curves = WORKED.draws(times, 10_000, rng=7)
    held = [
        ((lower - 1e-12 <= curves) & (curves <= upper + 1e-12)).all(axis=1).mean()
        for lower, upper in (WORKED.band(times), WORKED.interval(times))
    ]
    assert held[0] == pytest.approx(0.95, abs=0.01)
    assert held[1] < 0.9


def test_many_cells_are_simulated_in_parts():
    data = models.censored_sample(models.Exponential(1), 150, rng=1)
    table, last = est.life_table(data, "failures", 1, strength=0), np.sort(data.time)[139]
    assert_allclose(
        table.interval(last, draws=8000), stats.beta(10, 140).interval(0.95), atol=0.003
    )


@pytest.mark.parametrize("seed", range(8))
def test_on_all_times_the_limit_is_kaplan_meier_and_on_failures_never_below_it(seed):
    data = awkward(seed)
    times = np.unique(data.time[data.event])
    want = est.kaplan_meier(data).survival(times)
    assert_allclose(est.life_table(data, "all times", 1, 0).survival(times), want, atol=1e-12)
    if data.entry is None:
        assert (est.life_table(data, "failures", 1, 0).survival(times) >= want - 1e-12).all()


def test_edges_of_the_data():
    late = est.life_table(sw.Lifetimes([0.8, 1.5, 9], [1, 1, 1], entry=[0.5, 0.5, 0]), [0, 1, 2])
    assert (late.at_risk.tolist(), late.events.tolist()) == ([1, 2], [0, 1])
    assert "1 items" in late.notes[0]
    at_zero = est.life_table(textbook("0 2 3+ 4"), "failures", 1, strength=0)
    assert_allclose(at_zero.survival([0, 1, 2]), [0.75, 0.75, 0.5])
    assert est.life_table(sw.Lifetimes([0.1 + 0.2], [1]), [0, 0.3, 1]).events.tolist() == [1, 0]
    silent = est.life_table(textbook("0.5 0.7+"), [0, 1, 2], 0)
    assert_allclose(silent.survival([1, 1.5]), [0.5, np.nan])
    assert "Neither the prior nor the data reach past 1" in silent.notes[0]
    assert est.life_table(textbook("0.5"), [0, 1, 2, 3], 0).survival(2.5) == 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([1, 2], 1), "start at 0"),
        ((GRID, [1, 1, 1]), "needs 4 weights"),
        ((GRID, [1, -1, 1, 1]), "at least 0"),
        ((GRID, models.Exponential(1)), "needs strength="),
        ((GRID, np.exp, 3), "never rise"),
        ((GRID, 0, 3), "all 0"),
        ((GRID, 1, -1), "strength must be"),
        (("natural", 1), "'failures' or 'all times'"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(ValueError, match=words):
        est.life_table(TEN, *arguments)
