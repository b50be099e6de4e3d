"""What lesson 17 says of the shortcuts and of the interval methods, where the truth is known."""

import numpy as np
import pytest

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

LAW = models.Weibull(2, 12)


def excess(law, gap, at):
    """How much a shortcut adds to the mean of the first 24 months."""
    study = models.inspected(law, 20_000, gap, 24, rng=1, jitter=1)
    return study.lifetimes().imputed(at).time.mean() - np.minimum(study.lifetime, 24).mean()


def trials(gaps, jitter, n, count):
    rng, arm = np.random.default_rng(1), np.repeat([0, 1], n)
    for _ in range(count):
        a, b = (models.inspected(LAW, n, gap, 24, rng, jitter=jitter).lifetimes() for gap in gaps)
        ends = np.append(a.lower, b.lower), np.append(a.upper, b.upper)
        yield sw.IntervalLifetimes(*ends, covariates={"arm": arm}, group=arm)


def false_alarms(at, *design):
    return np.mean([est.logrank(trial.imputed(at)).pvalue < 0.05 for trial in trials(*design)])


@pytest.mark.parametrize("gap", [1, 3, 6, 12])
def test_the_visit_is_half_a_gap_late_and_the_midpoint_keeps_the_mean(gap):
    assert 0.5 < excess(LAW, gap, "upper") / gap < 0.6
    assert abs(excess(LAW, gap, "midpoint")) < 0.03 * gap


def test_early_failures_spoil_the_mean_of_the_midpoints():
    assert excess(models.Weibull(0.5, 12), 12, "midpoint") == pytest.approx(2, abs=0.3)


def test_unequal_schedules_and_the_log_rank_test():
    assert false_alarms("upper", (2, 6), 1, 400, 40) > 0.95
    assert false_alarms("midpoint", (2, 6), 1, 400, 300) == pytest.approx(0.05, abs=0.03)
    assert false_alarms("midpoint", (2, 12), 0, 800, 40) > 0.95


def test_a_fit_to_the_intervals_is_not_fooled_by_the_schedule():
    limits = np.array([est.fit_aft(t).interval("arm") for t in trials((2, 12), 0, 200, 150)])
    assert np.mean(limits.prod(axis=1) > 0) == pytest.approx(0.05, abs=0.04)


def test_single_inspections_find_the_curve():
    times = np.arange(1.0, 24)
    curve = est.turnbull(models.inspected(LAW, 50_000, None, 24, rng=1).lifetimes())
    assert np.abs(np.array(curve.survival_bounds(times)) - LAW.sf(times)).max() < 0.05
