"""The answers of R's survival package, made by r/answers.R."""

from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import survwidgets as sw
from survwidgets import estimation as est

CASES = ["tied", "late", "weighted"]


def answers(name, case):
    return pd.read_csv(Path(__file__).parent / "r" / f"{name}.csv").query("case == @case")


def lifetimes(case):
    rows = answers("rows", case)
    return sw.Lifetimes(rows.time, rows.cause > 0, rows.entry, rows.weight, rows.group)


def same(got, want):
    assert_allclose(got, want, rtol=1e-10, atol=1e-13)


@pytest.mark.parametrize("case", CASES)
def test_curves(case):
    want, data = answers("curves", case), lifetimes(case)
    curve, hazard = est.kaplan_meier(data), est.nelson_aalen(data)
    same(curve.risk_table.number_at_risk(want.time), want.at_risk)
    same(curve.survival(want.time), want.survival)
    same(curve.standard_error(want.time), want.se)
    same(hazard.cumulative_hazard(want.time), want.cumulative_hazard)
    same(hazard.standard_error(want.time), want.cumulative_hazard_se)


@pytest.mark.parametrize("transform", ["log-log", "log", "plain"])
@pytest.mark.parametrize("case", CASES)
def test_intervals(case, transform):
    want = answers("curves", case).query("survival < 1")
    got = est.kaplan_meier(lifetimes(case)).interval(want.time, transform=transform)
    same(got, [want[f"{transform} lower"], want[f"{transform} upper"]])


@pytest.mark.parametrize("case", CASES)
def test_summaries(case):
    want, data = answers("summaries", case).iloc[0], lifetimes(case)
    curve, later = est.kaplan_meier(data), est.kaplan_meier(data, given=4.5)
    mean = curve.restricted_mean(12)
    same([curve.median, *curve.median_interval()], [want["median"], want.lower, want.upper])
    same([mean.estimate, mean.standard_error], [want.mean_to_12, want.mean_se])
    same(later.survival(10), want.survival_10_given)
    # R counts the time before `given` as lived.
    same(4.5 + later.restricted_mean(12).estimate, want.mean_to_12_given)
    same(est.logrank(data.replace(weight=None)).statistic, want.unweighted_logrank)


@pytest.mark.parametrize("case", ["tied", "late"])
def test_incidence(case):
    rows, want = answers("rows", case), answers("incidence", case)
    fit = est.aalen_johansen(sw.CompetingRisks(rows.time, rows.cause, entry=rows.entry))
    same(fit.incidence(1, want.time), want.incidence)
    # With late entry, R's jackknife is no longer the Greenwood-type error.
    if case == "tied":
        same(fit.standard_error(1, want.time), want.se)


def test_channing_house():
    residents = sw.datasets.load("channing")
    curve = est.kaplan_meier(residents, given=816)
    assert (curve.median, *curve.median_interval()) == (1019, 1003, 1036)
    same(curve.survival(1200), 0.022079891250469413)
    same(est.logrank(residents).statistic, 3.492051086885753)
    fit = est.piecewise_exponential(residents, cuts=[840, 900, 1080])
    same(fit.exposure[[0, 1, 3]], [2104, 7462, 1705])
    same(fit.rates[[0, 1, 3]], [6 / 2104, 14 / 7462, 23 / 1705])
    same(fit.rate_standard_errors[0], 0.0011642061515129173)


def test_leukaemia_log_rank():
    test = est.logrank(sw.datasets.load("aml"))
    same([test.statistic, test.pvalue], [3.396388698977601, 0.06533932204050513])
    assert test.table.group.tolist() == ["Maintained", "Nonmaintained"]
    same(test.table.observed, [7, 11])
    same(test.table.expected, [10.689335992300725, 7.310664007699276])
