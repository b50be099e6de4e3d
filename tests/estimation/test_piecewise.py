"""The PEXE, Malla–Mukerjee and rates on given cuts, against values worked independently."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import awkward, textbook
from scipy import integrate

import survwidgets as sw
from survwidgets import estimation as est

EIGHT = sw.datasets.load("kaplan_meier_1958")
SEVEN = sw.datasets.load("kim_proschan")
TIED = textbook("1 1 2+ 3 3+ 5")
ARRIVALS = sw.Lifetimes([2, 3, 7, 4, 9, 8], [1, 0, 1, 1, 0, 1], entry=[0, 0, 0, 1, 2, 5])


def same(got, want):
    assert_allclose(got, want, rtol=1e-9)


def test_pexe_of_the_eight_items():
    fit = est.pexe(EIGHT)
    same(fit.exposure, [6.4, 13.6, 9.2, 9.2])
    same(fit.survival([2, 5, 9.2]), [0.8079660052, 0.6061429763, 0.3839814153])
    assert np.isnan([fit.survival(9.3), fit.hazard(9.3)]).all()
    assert "undefined after the last failure, at 9.2" in fit.notes[0]


def test_pexe_of_the_seven_items():
    fit = est.pexe(SEVEN)
    same(fit.rates, [1 / 14, 1 / 20.8, 1 / 7, 1 / 2.5])
    assert_allclose(
        fit.cumulative_hazard([2, 6.2, 8.8, 11.3]),
        [0.14285714, 0.34478022, 0.71620879, 1.71620879],
        atol=5e-9,
    )
    same(
        fit.survival([2, 5, 6.2, 8.8, 10, 11.3]),
        [0.8668778998, 0.7504457527, 0.7083760234, 0.4886011379, 0.3023382694, 0.1797463136],
    )


def test_pexe_with_ties():
    fit = est.pexe(TIED)
    same(fit.table.rate, [2 / 6, 1 / 7, 1 / 2])
    same(fit.survival([3, 4]), [0.5384570097, 0.3265906853])
    same(fit.hazard([0, 1, 1.01]), [2 / 6, 2 / 6, 1 / 7])


def test_a_failure_at_zero_is_the_limit_of_an_early_one():
    for estimator in est.pexe, est.malla_mukerjee:
        at_zero, early = estimator(textbook("0 2 3+ 5")), estimator(textbook("1e-7 2 3+ 5"))
        assert_allclose(at_zero.survival([1, 4, 6]), early.survival([1, 4, 6]), rtol=1e-5)
        assert "time 0" in at_zero.notes[0]


def test_with_late_entry_the_curve_starts_at_the_first_entry():
    shifted = ARRIVALS.replace(time=ARRIVALS.time + 700, entry=ARRIVALS.entry + 700)
    times = np.array([0, 1, 4.5, 8])
    for estimator in est.pexe, est.malla_mukerjee, est.piecewise_exponential:
        same(estimator(shifted).survival(times + 700), estimator(ARRIVALS).survival(times))
        assert estimator(shifted).survival(100) == 1
        assert np.isnan(estimator(shifted).hazard(100))


@pytest.mark.parametrize(
    ("data", "want"),
    [(EIGHT, [6.4175, 5.744730559, 0.5073027024]), (SEVEN, [8.075, 7.113596833, 0.1566884698])],
)
def test_malla_mukerjee_areas_and_tail(data, want):
    fit = est.malla_mukerjee(data)
    same([fit.step_area, fit.slope_area, fit.tail_rate], want)


def test_malla_mukerjee_keeps_the_kaplan_meier_mean():
    fit = est.malla_mukerjee(SEVEN)
    same([*fit.survival([5, 12]), fit.mean], [0.7251124219, 0.1349920931, 8.075])
    same(integrate.quad(fit.survival, 0, 300, points=fit.edges)[0], 8.075)
    assert not fit.notes
    assert "only the Kaplan–Meier area up to 9.2" in est.malla_mukerjee(EIGHT).notes[0]


def test_malla_mukerjee_invents_no_tail():
    fit = est.malla_mukerjee(textbook("1 1 1 1 1 11 12 13 14 15"))
    same(fit.step_area - fit.slope_area, -0.3767856034)
    assert np.isnan([fit.survival(16), fit.tail_rate, fit.mean]).all()
    assert 0 < fit.survival(15) < 1
    assert "no tail" in fit.notes[0]


def test_given_cuts_with_arrivals():
    same(est.piecewise_exponential(ARRIVALS, cuts=[4]).rates, [1 / 7, 2 / 11])


def test_the_log_likelihood_of_the_steps():
    fit = est.piecewise_exponential(textbook("1 2+ 4 5+"), cuts=[2, 4.5, 9])
    same(fit.log_likelihood, np.log(1 / 7) + np.log(1 / 4.5) - 2)


def test_cuts_with_no_failure_or_no_exposure():
    fit = est.piecewise_exponential(textbook("3 4+"), cuts=[1, 6])
    assert_array_equal(fit.rates, [0, 1 / 5, np.nan])
    assert_array_equal(fit.survival([1, 4, 5]), [1, np.exp(-3 / 5), np.nan])
    assert "No time on test" in fit.notes[0]


def test_a_failure_on_a_cut_up_to_rounding_belongs_before_it():
    fit = est.piecewise_exponential(sw.Lifetimes([0.1 + 0.2, 1], [1, 0]), cuts=[0.3])
    assert fit.events.tolist() == [1, 0]


@pytest.mark.parametrize("cuts", [[0, 2], [3, 2], [2, 2], [np.nan], [[1, 2]]])
def test_bad_cuts(cuts):
    with pytest.raises(ValueError, match="inner cuts"):
        est.piecewise_exponential(TIED, cuts)


@pytest.mark.parametrize("seed", range(12))
def test_rates_match_the_defining_sums(seed):
    data = awkward(seed)
    entry = 0 if data.entry is None else data.entry
    weight = np.ones(len(data)) if data.weight is None else data.weight
    for fit in est.pexe(data), est.piecewise_exponential(data, cuts=[2.5, 4, 7]):
        for start, end, rate in zip(fit.edges, fit.edges[1:], fit.rates, strict=False):
            exposure = weight @ np.maximum(0, np.minimum(data.time, end) - np.maximum(entry, start))
            failures = weight @ (data.event & (data.time > start) & (data.time <= end))
            same(rate, failures / exposure)


def test_head_counts_and_aic_by_hand():
    fit = est.piecewise_exponential(ARRIVALS, cuts=[3, 7])
    # At the start, entered, censored, failed, at the end.
    by_hand = [[3, 2, 1, 1, 3], [3, 1, 0, 2, 2], [2, 0, 1, 1, 0]]
    assert fit.head_counts.to_numpy().tolist() == by_hand
    # 1, 2 and 1 failures in 11, 11 and 3 on test.
    same(fit.aic, 6 - 2 * (np.log(1 / 11) + 2 * np.log(2 / 11) + np.log(1 / 3) - 4))


@pytest.mark.parametrize("seed", range(8))
def test_head_counts_are_those_of_the_rows(seed):
    data = awkward(seed)
    entry = np.zeros(len(data)) if data.entry is None else data.entry
    weight = np.ones(len(data)) if data.weight is None else data.weight
    for fit in est.piecewise_exponential(data, cuts=[2, 4.5]), est.pexe(data):
        present = [weight @ ((entry <= t) & (t < data.time)) for t in fit.edges]
        assert_allclose(fit.head_counts.at_start, present[:-1], atol=1e-9)
        assert_allclose(fit.head_counts.at_end, present[1:], atol=1e-9)
