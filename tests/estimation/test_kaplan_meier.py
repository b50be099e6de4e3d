import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import textbook

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models
from survwidgets.estimation._confidence_limits import hall_wellner_multiplier


@pytest.mark.parametrize(
    ("rows", "survival", "shares"),
    [
        (
            "0.8 1+ 2.7+ 3.1 5.4 7+ 9.2 12.1+",
            [7 / 8, 7 / 10, 21 / 40, 21 / 80],
            [1 / 8, 1 / 5, 1 / 4, 1 / 2],
        ),
        ("2 3.5+ 4.5+ 6.2 8+ 8.8 11.3", [6 / 7, 9 / 14, 9 / 28, 0], [1 / 7, 1 / 4, 1 / 2, 1]),
        ("1 1 2+ 3 3+ 5", [2 / 3, 4 / 9, 0], [1 / 3, 1 / 3, 1]),
        ("0 0+ 2 3 5+ 8", [5 / 6, 5 / 8, 5 / 12, 0], [1 / 6, 1 / 4, 1 / 3, 1]),
    ],
)
def test_worked_by_hand(rows, survival, shares):
    data = textbook(rows)
    failures = np.unique(data.time[data.event])
    assert_allclose(est.kaplan_meier(data).survival(failures), survival, rtol=1e-14)
    assert_allclose(est.nelson_aalen(data).cumulative_hazard(failures), np.cumsum(shares))


def test_table_counts_entries_and_keeps_a_tied_censoring_at_risk():
    table = est.kaplan_meier(sw.Lifetimes([2, 2, 3, 4], [1, 0, 1, 0], entry=[0, 1, 2, 0])).table
    counts = table[["time", "at_risk", "events", "censored", "entered"]].to_numpy().tolist()
    assert counts == [
        [0, 0, 0, 0, 2],
        [1, 2, 0, 0, 1],
        [2, 3, 1, 1, 1],
        [3, 2, 1, 0, 0],
        [4, 1, 0, 1, 0],
    ]
    assert_allclose(table.survival, [1, 1, 2 / 3, 1 / 3, 1 / 3])


def test_a_censoring_that_only_rounding_puts_first_is_still_at_risk():
    curve = est.kaplan_meier(sw.Lifetimes([0.3, 0.1 + 0.2, 1], [0, 1, 1]))
    assert curve.survival(0.3) == curve.survival(0.1 + 0.2) == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("rows", "median"),
    [
        ("3 5 7 11 17 19 23 29", 14),
        (" ".join(map(str, range(1, 25))), 12.5),
        ("1 2 3+ 4+", 2),
        ("1 2+ 3+", np.nan),
    ],
)
def test_median(rows, median):
    assert_array_equal(est.kaplan_meier(textbook(rows)).median, median)


def test_limits_at_the_top_and_the_bottom():
    curve = est.kaplan_meier(textbook("1 2"))
    assert curve.interval(0.5) == (1, 1)
    assert np.isnan([*curve.interval(2), curve.standard_error(2)]).all()
    assert curve.survival(np.inf) == 0


def test_unknown_after_a_last_censoring():
    data = textbook("1 4+")
    curve = est.kaplan_meier(data)
    assert_array_equal(curve.survival([4, 4.1, np.nan]), [0.5, np.nan, np.nan])
    assert np.isnan(est.nelson_aalen(data).cumulative_hazard(4.1))
    assert "unknown after 4" in curve.notes[0]
    assert curve.restricted_mean(4).estimate == 2.5
    assert np.isnan(curve.restricted_mean(5).estimate)
    assert "tau" in curve.restricted_mean(5).notes[0]


def test_fractional_weights_reach_exactly_zero():
    data = sw.Lifetimes([1, 3, 4, 8], [1, 1, 0, 1], [0, 0.5, 2, 2], [0.1, 0.7, 1.3, 0.3])
    assert est.kaplan_meier(data).survival(8) == 0


@pytest.mark.parametrize("weight", [None, [0.1, 0.7, 0.3, 0.3, 0.3, 0.3]])
def test_a_gap_in_the_risk_set_is_named_and_given_steps_over_it(weight):
    data = sw.Lifetimes([2, 3, 8, 9, 11, 12], [1, 1, 1, 0, 1, 0], [0, 1, 5, 5, 6, 7], weight)
    with pytest.warns(sw.DataWarning, match="between 3 and 5.*given=5"):
        curve = est.kaplan_meier(data)
    assert curve.survival(11) == 0
    assert_allclose(est.kaplan_meier(data, given=5).survival([8, 11]), [3 / 4, 3 / 8])


def test_given_leaves_out_a_failure_at_that_very_time():
    assert est.kaplan_meier(sw.Lifetimes([0.1 + 0.2, 1, 2], [1, 1, 1]), 0.3).survival(1) == 0.5


@pytest.mark.parametrize(("end", "k"), [(1, 1.3581), (0.5, 1.2731), (0.1, 0.6825)])
def test_band_multiplier_matches_the_table_of_hall_and_wellner(end, k):
    assert hall_wellner_multiplier(end, 0.95) == pytest.approx(k, abs=5e-5)


def test_band_without_censoring_is_kolmogorovs():
    curve = est.kaplan_meier(sw.Lifetimes(np.arange(1, 101), np.ones(100)))
    assert_allclose(curve.band(50, transform="plain"), [0.5 - 0.13581, 0.5 + 0.13581], atol=1e-5)


def test_band_holds_the_whole_curve_where_pointwise_limits_do_not():
    law, rng, times = models.Weibull(1.5), np.random.default_rng(0), np.linspace(0.1, 1.8, 200)
    held = []
    for _ in range(300):
        curve = est.kaplan_meier(models.censored_sample(law, 200, 0.3, rng))
        truth = law.sf(times)
        limits = curve.band(times), curve.interval(times)
        held.append([not ((truth < low) | (truth > high)).any() for low, high in limits])
    band, pointwise = np.mean(held, axis=0)
    assert 0.92 < band < 0.99
    assert pointwise < 0.75


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: est.kaplan_meier(d, given=3), "from 0 to below 3"),
        (lambda d: est.kaplan_meier(d).interval(1, level=95), "such as 0.95"),
        (lambda d: est.kaplan_meier(d).interval(1, transform="logit"), "'plain'"),
        (lambda d: est.kaplan_meier(d).restricted_mean(-1), "at least 0"),
        (lambda d: est.logrank(d), "group="),
    ],
)
def test_bad_arguments_name_the_remedy(call, message):
    with pytest.raises(ValueError, match=message):
        call(textbook("1 2 3"))


def test_data_of_another_kind_name_the_conversion():
    with pytest.raises(TypeError, match=r"terminal_event\(\)"):
        est.kaplan_meier(sw.datasets.load("bmt"))
    with pytest.raises(TypeError, match=r"sw.Lifetimes\(time, event\)"):
        est.pexe([1, 2, 3])


def test_survival_from_nelson_aalen():
    total = est.nelson_aalen(textbook("1 2+ 3 4"))
    np.testing.assert_allclose(total.survival([0, 1, 3]), np.exp([0, -1 / 4, -3 / 4]))


def test_observed_over_expected_by_hand():
    # Group a has 2 of 4, 1 of 3, 1 of 2 and 0 of 1 at risk, so it expects 4/3 of the 4 failures.
    test = est.logrank(sw.Lifetimes([1, 2, 3, 4], [1, 1, 1, 1], group=list("abab")))
    assert test.observed_over_expected == pytest.approx([3 / 2, 3 / 4])
    assert test.relative_observed_over_expected == pytest.approx([1, 1 / 2])


def test_observed_over_expected_without_failures():
    test = est.logrank(sw.Lifetimes([3, 2, 1], [0, 1, 0], group=list("abc")))
    np.testing.assert_equal(test.observed_over_expected, [0, 2, np.nan])
    np.testing.assert_equal(test.relative_observed_over_expected, [np.nan, np.inf, np.nan])


def test_nelson_aalen_limits_by_hand():
    curve = est.nelson_aalen(sw.Lifetimes([1, 2, 3, 4], [1, 0, 1, 0]))
    factor = np.exp(1.959963984540054 * np.sqrt(1 / 16 + 1 / 4) / 0.75)
    assert curve.interval(3) == pytest.approx((0.75 / factor, 0.75 * factor))
    assert curve.interval(0.5) == (0, 0)
    assert np.isnan(curve.interval(5)).all()
