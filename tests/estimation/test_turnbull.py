"""Turnbull's estimate against hand calculation, other estimators and its optimality conditions."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import isotonic_regression

import survwidgets as sw
from survwidgets import estimation as est

INF = np.inf
# The likelihood is p² (1 − p), with p the mass of (2, 3].
SMALL = sw.IntervalLifetimes([0, 1, 4, 2], [3, 3, 6, INF], unit="days")
KINDS = "current status", "right-censored", "doubly censored", "two visits", "mixed"


def records(kind, n, rng):
    life, first = 10 * rng.weibull(1.5, n), rng.uniform(0, 15, n)
    second, exact = first + rng.exponential(4, n), rng.random(n) < 0.4
    cases = [life <= first, life <= second]
    return {
        "current status": (np.where(cases[0], 0, first), np.where(cases[0], first, INF)),
        "right-censored": (np.minimum(life, second), np.where(cases[1], life, INF)),
        "doubly censored": (
            np.select(cases, [0, life], second),
            np.select(cases, [first, life], INF),
        ),
        "two visits": (
            np.select(cases, [0, first], second),
            np.select(cases, [first, second], INF),
        ),
        "mixed": (life * np.where(exact, 1, rng.random(n)), life + ~exact * rng.exponential(2, n)),
    }[kind]


def covers(lower, upper, times):
    lower, upper = lower[:, None], upper[:, None]
    return ((lower < times) & (times <= upper)) | ((lower == upper) & (times == upper))


def test_by_hand():
    curve = est.turnbull(SMALL)
    assert_allclose(curve.to_frame(), [[2, 3, 2 / 3, 1 / 3], [4, 6, 1 / 3, 0]])
    assert curve.log_likelihood == pytest.approx(np.log(4 / 27))
    times = [-1, 2, 2.5, 3, 4, 5, 6, INF, np.nan]
    assert_allclose(curve.survival(times), [1, 1, np.nan, 1 / 3, 1 / 3, np.nan, 0, 0, np.nan])
    assert_allclose(curve.survival_bounds([2.5, 5]), [[1 / 3, 0], [1, 1 / 3]])
    assert_allclose(curve.quantile_bounds([0.5, 2 / 3, 0.9]), [[2, 2, 4], [3, 6, 6]])
    assert "(2, 3]" in curve.notes[0]
    assert "between 2 and 3" in repr(curve)


def test_the_iteration_by_hand():
    curve = est.turnbull(SMALL)
    assert_allclose(curve.shares([0.5, 0.5]), [[1, 0], [1, 0], [0, 1], [0.5, 0.5]])
    assert_allclose(curve.self_consistency(2)[:, 0], [1 / 2, 5 / 8, 21 / 32])
    assert_allclose(curve.self_consistency(40)[-1], curve.mass)
    weighted = est.turnbull(sw.IntervalLifetimes([0, 7, 4, 2], [3, 9, 6, INF], [2, 0, 1, 3]))
    assert_allclose(weighted.shares(), [[2, 0], [0, 0], [0, 1], [2, 1]])


@pytest.mark.parametrize("kind", KINDS)
def test_no_time_at_all_wants_more_mass(kind):
    rng = np.random.default_rng(1)
    for n in [1, 2, 3, 5, 8, 20, 60, 200] * 3:
        lower, upper = records(kind, n, rng)
        if rng.random() < 0.5:
            lower, upper = (
                np.floor(lower),
                np.where(lower == upper, np.floor(lower), np.ceil(upper)),
            )
        weight = [np.ones(n), rng.integers(0, 3, n) / 2, 10 ** rng.uniform(-5, 5, n)][
            rng.integers(3)
        ]
        weight[0] += 1
        curve = est.turnbull(sw.IntervalLifetimes(lower, upper, weight))
        lower, upper, weight = (column[weight > 0] for column in (lower, upper, weight))
        ends = np.union1d(lower, upper)
        times = np.append(ends, (ends[1:] + ends[:-1]) / 2)
        chance = covers(lower, upper, curve.upper) @ curve.mass
        assert curve.converged
        assert curve.mass.min() >= 0
        assert curve.mass.sum() == pytest.approx(1, abs=1e-12)
        assert ((weight / chance) @ covers(lower, upper, times)).max() < weight.sum() * (1 + 1e-9)
        assert curve.log_likelihood == pytest.approx(weight @ np.log(chance), abs=1e-8)


def test_current_status_is_isotonic_regression():
    lower, upper = records("current status", 2000, np.random.default_rng(2))
    seen = np.where(np.isinf(upper), lower, upper)
    order = np.argsort(seen)
    failed = isotonic_regression(np.isfinite(upper[order]).astype(float)).x
    curve = est.turnbull(sw.IntervalLifetimes(lower, upper))
    assert_allclose(curve.survival(seen[order]), 1 - failed, atol=1e-8)


@pytest.mark.parametrize("name", ["aml", "kaplan_meier_1958", "light_bulbs", "lung"])
def test_exact_and_right_censored_times_give_kaplan_meier(name):
    data = sw.datasets.load(name)
    times = np.append(data.time, np.linspace(0, 1.2 * data.time.max(), 50))
    curve = est.kaplan_meier(data)
    assert_allclose(est.turnbull(data).survival(times), curve.survival(times), atol=1e-9)
    assert np.mean(est.turnbull(data).median_bounds) == pytest.approx(curve.median)


@pytest.mark.parametrize("kind", KINDS)
def test_order_unit_and_repeated_rows_do_not_matter(kind):
    rng = np.random.default_rng(3)
    (lower, upper), weight = records(kind, 50, rng), rng.integers(0, 3, 50)
    curve = est.turnbull(sw.IntervalLifetimes(lower, upper, weight))
    rows = rng.permutation(np.repeat(np.arange(50), weight))
    for unit in 1e-9, 1e9:
        other = est.turnbull(sw.IntervalLifetimes(unit * lower[rows], unit * upper[rows]))
        assert_allclose(other.to_frame(), curve.to_frame() * [unit, unit, 1, 1], rtol=1e-7)
        assert other.log_likelihood == pytest.approx(curve.log_likelihood)


def test_many_exact_times_among_intervals():
    life = 10 * np.random.default_rng(4).weibull(1.5, 20_000)
    inspected = np.arange(len(life)) % 2 == 0
    lower, upper = (np.where(inspected, end(life), life) for end in (np.floor, np.ceil))
    curve, times = est.turnbull(sw.IntervalLifetimes(lower, upper)), np.arange(1, 20)
    assert curve.converged
    assert_allclose(curve.survival(times), (life[:, None] > times).mean(axis=0), atol=1e-8)


def test_ends_that_differ_by_rounding_do_not_overlap():
    curve = est.turnbull(sw.IntervalLifetimes([0, 0.3], [0.1 + 0.2, 1]))
    assert_allclose(curve.survival([0.3, 0.1 + 0.2]), 0.5)


def test_nothing_seen_to_fail():
    curve = est.turnbull(sw.IntervalLifetimes([0, 2, 5], [INF] * 3))
    assert_array_equal(curve.survival([5, 6, INF]), [1, np.nan, np.nan])
    assert (curve.log_likelihood, curve.median_bounds) == (0, (5, INF))
    assert "after 5" in curve.notes[0]


def test_the_plot_leaves_gaps_and_shades_them():
    ax = est.turnbull(SMALL).plot(Figure().subplots())
    time, height = ax.lines[0].get_data()
    assert_array_equal(time[np.isnan(height)], [2, 3, 4, 6])
    shade = ax.collections[0].get_paths()[0]
    assert shade.contains_points([(2.5, 0.6), (5, 0.2), (3.5, 0.6)]).tolist() == [True, True, False]
    assert ax.get_xlabel() == "time (days)"


def test_refusals():
    with pytest.raises(sw.DataError, match="late entry"):
        est.turnbull(sw.datasets.load("channing"))
    with pytest.raises(TypeError, match="IntervalLifetimes"):
        est.turnbull([1, 2])
    curve = est.turnbull(SMALL)
    with pytest.raises(ValueError, match="between 0 and 1"):
        curve.quantile_bounds(50)
    with pytest.raises(ValueError, match="Give 2 masses"):
        curve.shares([1])
    with pytest.raises(ValueError, match="cover some mass"):
        curve.shares([1, 0])
