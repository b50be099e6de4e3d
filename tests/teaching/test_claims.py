"""The numbers that the lessons' prose quotes. Those that a cell prints are held by nbval."""

import json
from pathlib import Path

import numpy as np
import pytest

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

load = sw.datasets.load


def test_lesson_01():
    patients = load("bmt").terminal_event()
    deaths = patients.time[patients.event]
    assert (len(patients), len(deaths), np.median(deaths)) == (137, 81, 262)
    curve = est.kaplan_meier(patients)
    assert curve.median > 2 * 262
    assert round(curve.survival(5 * 365.25), 1) == 0.4
    assert np.mean(deaths > 5 * 365.25) < 0.02


def test_lesson_02():
    fit = est.piecewise_exponential(load("channing"), [12 * age for age in (80, 85, 90, 95)])
    assert (fit.events[1], fit.events[3]) == (60, 17)
    assert round(fit.rates[3] / fit.rates[1]) == 2
    assert (np.diff(fit.events[1:4]) < 0).all()
    assert (np.diff(fit.rates[1:4]) > 0).all()
    assert np.round([np.exp(-1), np.exp(-1) / 2, np.exp(-2)], 2).tolist() == [0.37, 0.18, 0.14]
    assert [f"{-np.log(s):.2g}" for s in (0.8, 0.1)] == ["0.22", "2.3"]


def test_lesson_03():
    remissions = load("aml")
    maintained, others = remissions.by_group().values()
    assert (len(maintained), len(others), (~remissions.event).sum()) == (11, 12, 5)
    test = est.logrank(remissions)
    ratios = test.observed / test.expected
    assert (round(test.pvalue, 3), round(ratios[1] / ratios[0], 1)) == (0.065, 2.3)
    weeks = np.arange(5, 46)
    better, worse = (est.kaplan_meier(group).survival(weeks) for group in (maintained, others))
    assert (better > worse).all()
    assert est.kaplan_meier(remissions).interval(45, transform="plain")[0] == 0
    with pytest.warns(sw.DataWarning):
        men = est.kaplan_meier(load("channing").by_group()["Male"])
    assert men.survival(780) > men.survival(781) == 0


def test_lesson_04():
    remissions = load("aml")
    assert (len(remissions), remissions.event.sum()) == (23, 18)
    assert sorted(remissions.time[remissions.event & (remissions.time >= 34)])[:2] == [34, 43]
    eight = est.pexe(load("kaplan_meier_1958"))
    assert eight.rates[3] == pytest.approx(eight.rates[2])
    assert np.diff(eight.edges)[3] > np.diff(eight.edges)[2]
    transplants = load("bmt").terminal_event()
    assert est.kaplan_meier(transplants).survival(2500) > 1 / 3
    assert est.malla_mukerjee(transplants).survival(2500) < 0.01


def test_lesson_05():
    transplants = load("bmt")
    early, _, late = est.piecewise_exponential(transplants.terminal_event(), [200, 750]).rates
    assert early > 10 * late
    relapses = est.responders(transplants)
    assert (round(relapses.hazard_ratio), round(relapses.naive_hazard_ratio)) == (13, 5)
    assert round(0.8 * np.exp(-0.1 * 7), 1) == 0.4


def test_lesson_06():
    remissions, guess = load("aml"), models.Exponential(np.log(2) / 45)
    assert (remissions.time > 50).sum() == 1
    assert round(est.kaplan_meier(remissions).survival(36), 3) == 0.276
    tables = (est.life_table(remissions, np.arange(0, 51, 10), guess, m) for m in (1e9, 0, 10))
    assert [round(table.survival(40), 2) for table in tables] == [0.54, 0.28, 0.37]
    assert 10 * 0.5 ** (40 / 10) < 1


def test_lesson_07():
    hours = load("light_bulbs")
    assert (len(hours), hours.time.max() > 17_000, (hours.time > 14_000).sum()) == (49, True, 7)
    bulbs = hours.replace(time=hours.time / 1000)
    published = est.least_squares_wear_out(bulbs, 1, 3.4)
    assert (round(published.rate, 4), round(published.growth, 4)) == (0.0445, 0.0229)
    assert pytest.approx(3.036) == 0.044 + 0.22 * (17 - 3.4)
    linear, quadratic = (est.fit_wear_out(bulbs, power) for power in (1, 2))
    found = linear.params["onset"], *linear.interval("onset", method="profile")
    assert np.round([*found, quadratic.params["onset"]], 1).tolist() == [3.2, 0, 9.4, 0]


def test_lesson_08():
    case_c = models.RandomDistribution(models.FadingHazard(), models.TelegraphProcess(1, 1))
    assert f"{1 - case_c.envelopes(100).lower:.1%}" == "26.8%"
    assert np.round([np.e, 1 / np.e, np.cosh(1)], 2).tolist() == [2.72, 0.37, 1.54]
    assert 0.0004 < est.kernel_hazard(load("melanoma"), 6).largest_noise(0.0125) < 0.0005


def test_lesson_09():
    times = np.linspace(0.01, 5, 50)
    flat = models.GammaProcess(5, 1, frailty=1).first_passage(7).hazard(times)
    np.testing.assert_allclose(flat, 5 * np.log(8 / 7))
    for level in 0.5, 7, 25:
        assert (np.diff(models.GammaProcess(5, 1).first_passage(level).hazard(times)) > 0).all()
    assert (np.diff(models.GammaProcess(5, 0.4).first_passage(1).hazard(times)) < 0).all()


def test_lesson_12():
    rows = json.loads((Path(__file__).parents[1] / "estimation/threshold_fits.json").read_text())
    short = [
        row["maximum_log_likelihood"] - row["log_likelihood_at_published"] > 0.01 for row in rows
    ]
    assert (sum(short), len(short)) == (12, 14)
