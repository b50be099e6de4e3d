"""Fine–Gray, Gray's test, weighted log-rank tests, restricted means and the size of a trial."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from regression_cases import by_r, changed, drawn, repeated, risks

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

each_case = pytest.mark.parametrize("case", ["tied", "weighted"])


@each_case
def test_fine_gray_and_grays_test_as_in_cmprsk(case):
    data = risks(case, late_entry=False)
    fit = est.fit_fine_gray(data, 1, ["x", "group"])
    found = [*fit.params.values(), *fit.standard_errors.values(), fit.log_likelihood]
    assert_allclose(found, by_r(case, "fine-gray"), rtol=1e-7)
    assert_allclose(fit.incidence(9, x=0.3, group="b"), by_r(case, "fine-gray incidence"), 1e-7)
    assert_allclose([est.gray_test(data, cause).statistic for cause in (1, 2)], by_r(case, "gray"))


@each_case
@pytest.mark.parametrize("rho", [0, 0.5, 1])
def test_weighted_stratified_log_rank_as_in_r(case, rho):
    test = est.logrank(risks(case, late_entry=False).lifetimes(), rho, "site")
    assert_allclose(test.statistic, by_r(case, f"logrank {rho}"))


def summary(data, unit=1.0):
    fit, two = est.fit_fine_gray(data, 1, ["x", "level"]), data.lifetimes().grouped_by("site")
    means = est.restricted_mean_difference(two, 5.5 * unit)
    tests = est.gray_test(data, 1), est.logrank(data.lifetimes(1), 1, "site"), means
    return [*fit.hazard_ratios().pvalue, *(test.pvalue for test in tests), means.estimate / unit]


@pytest.mark.parametrize("seed", range(5))
def test_order_unit_repeats_and_scale_change_nothing(seed):
    data = drawn(seed, late_entry=False)
    want, kept = summary(data), np.arange(60) % 5 > 0
    assert_allclose(summary(data.take(np.random.default_rng(seed).permutation(60))), want, 1e-8)
    assert_allclose(summary(repeated(data)), want, 1e-8)
    assert_allclose(summary(changed(data, time=data.time * 1e-6), 1e-6), want, 1e-8)
    assert_allclose(summary(data.with_covariates(x=1e9 * data.covariate("x"))), want, 1e-8)
    assert_allclose(
        summary(changed(data, weight=data.weight * kept)), summary(data.take(kept)), 1e-8
    )


def test_with_one_cause_fine_gray_is_cox():
    data = drawn(1, late_entry=False)
    alone = changed(data, cause=data.event.astype(int), causes=[1])
    cox = est.fit_cox(alone.lifetimes(), ["x"], ties="breslow")
    assert est.fit_fine_gray(alone, 1, ["x"]).params == pytest.approx(cox.params)


def test_the_bootstrap_of_fine_gray_agrees_with_its_sandwich():
    fit = est.fit_fine_gray(drawn(2, 150, late_entry=False), 1, ["x"])
    assert fit.bootstrap(300, rng=1).samples["x"].std() == pytest.approx(
        fit.standard_errors["x"], 0.15
    )
    with pytest.raises(ValueError, match="Wald limits"):
        fit.interval("x", method="profile")


@pytest.mark.parametrize("method", [est.gray_test, est.fit_fine_gray])
def test_what_an_incidence_cannot_be_compared_on(method):
    data = drawn(1, late_entry=False)
    with pytest.raises(sw.DataError, match="late entry"):
        method(drawn(1), 1)
    with pytest.raises(ValueError, match=r"no cause 'relapse'\. Choose one of: 1, 2"):
        method(data, "relapse")
    with pytest.raises(sw.DataError, match="no events of 3"):
        method(changed(data, causes=[1, 2, 3]), 3)
    with pytest.raises(TypeError, match="first_event"):
        method(sw.datasets.load("bmt"), 1)


def test_restricted_means_by_hand():
    # With no censoring, each variance is that of the times cut at τ, over n.
    data = sw.Lifetimes([1, 4, 7, 8, 2, 3, 5, 9], [1] * 8, group=[*"bbbbaaaa"])
    found = est.restricted_mean_difference(data, 6)
    error = np.sqrt(np.var([1, 4, 6, 6]) / 4 + np.var([2, 3, 5, 6]) / 4)
    assert_allclose([found.estimate, found.standard_error], [0.25, error])
    assert_allclose(found.interval(), [0.25 - 1.96 * error, 0.25 + 1.96 * error], atol=1e-4)
    unknown = est.restricted_mean_difference(data.replace(event=[1, 1, 1, 0, 1, 1, 1, 1]), 8.5)
    assert np.isnan([unknown.estimate, unknown.pvalue]).all()
    assert unknown.notes[0].startswith("Group b")
    with pytest.raises(sw.DataError, match="3 groups, not two"):
        est.restricted_mean_difference(sw.datasets.load("bmt").terminal_event(), 365)


def test_events_needed_by_hand():
    assert est.events_needed(0.5) == np.ceil(4 * (1.959964 + 0.841621) ** 2 / np.log(2) ** 2) == 66
    assert est.events_needed([2, 1]).tolist() == [66, np.inf]
    assert est.logrank_power(0.5, 65) < 0.8 < est.logrank_power(0.5, 66)
    assert est.logrank_power(1, 100, alpha=0.01) == pytest.approx(0.01)
    for slip in {"hazard_ratio": -1}, {"power": 80}, {"alpha": 5}, {"share": 1}:
        with pytest.raises(ValueError, match=f"{next(iter(slip))} must be"):
            est.events_needed(**{"hazard_ratio": 0.7} | slip)


def test_the_simulated_studies_have_their_stated_truths():
    cohort = est.fit_cox(models.confounded_cohort(20_000, 0.6, 2, rng=1))
    assert_allclose(cohort.hazard_ratios().hazard_ratio, [0.6, 2.5], rtol=0.05)
    assert cohort.curve(arm="control", severity=0).survival(2) == pytest.approx(np.exp(-0.6), 0.03)
    trial = models.two_arm_trial(
        models.Exponential(1), models.Exponential(3), 8000, 1, 1, share=0.25
    )
    assert (trial.group == "treated").sum() == 2000
    assert est.fit_cox(trial).params["arm[treated]"] == pytest.approx(np.log(3), abs=0.08)
    rates = {"a": models.Exponential(1), "b": models.Exponential(3)}
    causes = models.competing_risks_trial(rates, rates, 8000, 0.5, rng=1).cause
    assert np.mean(causes == "a") == pytest.approx((1 - np.exp(-2)) / 4, abs=0.015)


def test_start_stop_rows_keep_every_day_and_every_death():
    patients = sw.SemiCompetingRisks(
        [3, 0, 4, 9], [1, 1, 1, 0], [5, 2, 4, 9], [1, 0, 1, 1], covariates={"who": [*"abcd"]}
    )
    assert patients.start_stop("ill").to_frame().to_dict("list") == {
        "time": [3, 5, 2, 4, 9],
        "event": [False, True, False, True, True],
        "entry": [0, 3, 0, 0, 0],
        "who": [*"aabcd"],
        "ill": [0, 1, 1, 0, 0],
    }
