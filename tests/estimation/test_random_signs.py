"""The permutation test of random signs."""

from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import survwidgets as sw
from survwidgets import estimation as est

TRANSPLANTS = sw.datasets.load("bmt").first_event()


def excess_by_hand(time, cause, entry=None):
    entry = np.full(len(time), -1) if entry is None else entry
    no_event, incidences = 1.0, [np.zeros(2)]
    for t in np.unique(time[cause > 0]):
        at_risk = ((entry < t) & (time >= t)).sum()
        rates = np.array([((time == t) & (cause == kind)).sum() for kind in (1, 2)]) / at_risk
        incidences.append(incidences[-1] + no_event * rates)
        no_event *= 1 - rates.sum()
    early, late = (incidences / incidences[-1] * incidences[-1].sum()).T
    return (late - early).max()


def test_four_events_worked_by_hand():
    # The six orders ZZXX, ZXZX, ZXXZ, XZZX, XZXZ and XXZZ have the excesses 0, 0, ½, ½, ½ and 1.
    for cause, chance in ([1, 1, 2, 2], 1), ([2, 1, 1, 2], 4 / 6), ([2, 2, 1, 1], 1 / 6):
        check = est.random_signs(sw.CompetingRisks([1, 2, 3, 4], cause), 2, permutations=50_000)
        assert check.pvalue == pytest.approx(chance, abs=0.007)
    assert (check.critical_excess(0.1), check.critical_excess(0.3)) == (1, 0.5)


@pytest.mark.parametrize("entry", [None, np.array([0, 0, 0, 1, 0, 2.5, 0, 4, 3, 0, 5])])
def test_every_relabelling_of_a_small_sample_with_ties_and_censoring(entry):
    time = np.array([1, 2, 2, 2, 3, 4, 5, 5, 6, 7, 8])
    cause = np.array([2, 2, 1, 0, 2, 0, 1, 2, 1, 1, 0])
    exact = []
    for chosen in combinations(np.flatnonzero(cause), 4):
        relabelled = np.where(cause > 0, 2, 0)
        relabelled[list(chosen)] = 1
        exact.append(excess_by_hand(time, relabelled, entry))
    exact, seen = np.array(exact), excess_by_hand(time, cause, entry)
    check = est.random_signs(sw.CompetingRisks(time, cause, entry=entry), 2, permutations=100_000)
    assert check.largest_excess == pytest.approx(seen)
    assert check.pvalue == pytest.approx((exact >= seen - 1e-9).mean(), abs=0.004)
    for value in exact - 1e-9:
        reached = (check.permuted_excesses >= value).mean()
        assert reached == pytest.approx((exact >= value).mean(), abs=0.006)


def null_pvalues(samples, n, rng, delay=1.0):
    """Censored samples in which a non-terminal event's time is `delay` times a terminal one's."""
    for _ in range(samples):
        cause = np.where(rng.random(n) < 0.35, 1, 2)
        time, end = rng.weibull(1.5, n) * np.where(cause == 1, delay, 1), rng.exponential(2.5, n)
        data = sw.CompetingRisks(np.minimum(time, end), cause * (time <= end))
        yield est.random_signs(data, 2, permutations=99, rng=rng).pvalue


@pytest.mark.slow
def test_the_size_is_right_where_the_true_curves_coincide():
    pvalues = np.array([*null_pvalues(2000, 80, np.random.default_rng(1))])
    for alpha in 0.01, 0.05, 0.25:
        assert stats.binomtest(int((pvalues <= alpha).sum()), 2000, alpha).pvalue > 0.01


def test_it_spares_early_warnings_and_catches_late_ones():
    rng = np.random.default_rng(2)
    early, late = (np.array([*null_pvalues(200, 200, rng, delay)]) for delay in (0.7, 2.2))
    assert (early <= 0.05).mean() < 0.02
    assert (late <= 0.05).mean() > 0.9


def test_the_transplants_dip_no_more_than_chance_does():
    check = est.random_signs(TRANSPLANTS, permutations=20_000)
    assert round(check.largest_excess, 3) == 0.056
    assert np.median(check.permuted_excesses) == pytest.approx(0.088, abs=0.003)
    assert check.pvalue == pytest.approx(0.67, abs=0.015)


@pytest.mark.parametrize("scale", [1, 30])
def test_a_weight_counts_as_that_many_rows(scale):
    time, cause = np.array([1, 1, 2, 2, 3, 4, 4]), np.array([1, 2, 1, 2, 0, 1, 2])
    weight, rng = scale * np.array([5, 6, 4, 4, 2, 6, 6]), np.random.default_rng(3)
    check = est.random_signs(sw.CompetingRisks(time, cause, weight=weight), 2, permutations=9999)
    time, cause, shuffled = np.repeat(time, weight), np.repeat(cause, weight), []
    for _ in range(1500):
        cause[cause > 0] = rng.permutation(cause[cause > 0])
        shuffled.append(excess_by_hand(time, cause))
    assert check.permuted_excesses.mean() == pytest.approx(np.mean(shuffled), rel=0.1)


def test_fractional_weights_have_curves_and_no_test():
    data = sw.CompetingRisks([1, 2, 3, 4], [2, 1, 1, 2], weight=[0.5] * 4)
    check = est.random_signs(data, 2)
    assert check.largest_excess == 0.5
    assert np.isnan([check.pvalue, check.critical_excess(), *check.permuted_gaps(2)]).all()
    assert "whole weights" in check.notes[-1]


def test_events_after_the_curve_has_reached_zero_are_left_out():
    data = sw.CompetingRisks([1, 2, 4, 5], [2, 1, 1, 2], entry=[0, 0, 3, 3])
    with pytest.warns(sw.DataWarning):
        check = est.random_signs(data, 2, permutations=9999)
    assert check.pvalue == pytest.approx(1 / 2, abs=0.02)


def test_the_drawn_gaps_and_the_critical_excess_belong_to_the_pvalue():
    check = est.random_signs(TRANSPLANTS, permutations=199)
    gaps = check.permuted_gaps(np.unique(TRANSPLANTS.time), 30)
    assert_allclose(-gaps.min(axis=1), check.permuted_excesses[:30], atol=1e-11)
    assert_array_equal(check.permuted_gaps([0, 1e4], 1), [[0, np.nan]])
    assert check.critical_excess(check.pvalue) < check.largest_excess
    assert check.critical_excess(check.pvalue - 0.001) >= check.largest_excess
    assert check.critical_excess(0.001) == np.inf


def test_the_seed_decides_and_is_spent_at_the_call():
    def excesses(**options):
        return est.random_signs(TRANSPLANTS, **options).permuted_excesses.tolist()

    assert excesses() == excesses() != excesses(rng=1)
    rng = np.random.default_rng(1)
    check = est.random_signs(TRANSPLANTS, rng=rng)
    rng.random()
    assert check.permuted_excesses.tolist() == excesses(rng=1)


def test_bad_arguments():
    with pytest.raises(ValueError, match="number of permutations"):
        est.random_signs(TRANSPLANTS, permutations=0)
    with pytest.raises(ValueError, match="significance level"):
        est.random_signs(TRANSPLANTS).critical_excess(5)
