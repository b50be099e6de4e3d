"""Statements of the lessons that no one picture shows, tested where the truth is known."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, special

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

FITS = json.loads((Path(__file__).parents[1] / "estimation/threshold_fits.json").read_text())


@pytest.mark.parametrize("level", [2, 7, 21])
def test_the_overshoot_is_about_a_half(level):
    # Wald's identity: the mean wear at the crossing is the mean reading of the clock.
    clock, _ = integrate.quad(special.gammainc, 0, np.inf, args=(level,))
    assert clock - level == pytest.approx(0.5, abs=0.01)


def test_five_laws_are_published_for_the_radios_and_most_fits_are_barely_short():
    assert sum(row["data"] == "vhf" for row in FITS) == 5
    gaps = np.array([r["maximum_log_likelihood"] - r["log_likelihood_at_published"] for r in FITS])
    assert np.median(gaps[gaps > 0.01]) < 0.5


@pytest.mark.parametrize("data", ["vhf", "carcinoma", "bmt"])
@pytest.mark.parametrize("height", ["log_likelihood_at_published", "maximum_log_likelihood"])
def test_the_laws_that_fell_behind_stay_behind(data, height):
    simple = {"uniform", "exponential"}
    aic = {
        row["law"]: 2 * (4 if row["law"] in simple else 5) - 2 * row[height]
        for row in FITS
        if row["data"] == data
    }
    assert set(sorted(aic, key=aic.get)[-2:]) == simple


def test_the_published_interval_is_narrower_than_the_spike():
    explorer = sw.FitExplorer(view="doubt")
    table = explorer.to_frame()
    explorer.close()
    spike = table[table.series == "α and β held"]
    assert (np.interp([16.5, 16.9], spike.x, spike.y) > -1.92).all()


@pytest.mark.parametrize("n", [10, 300])
def test_about_half_the_rates_are_off_by_a_factor_of_two(n):
    law, rng = models.Weibull(2, 10), np.random.default_rng(0)
    fits = [est.pexe(models.censored_sample(law, n, 0.25, rng)) for _ in range(3000 // n)]
    ratios = np.concatenate([f.rates / law.hazard((f.edges[1:] + f.edges[:-1]) / 2) for f in fits])
    # The true hazard over a rate is about standard exponential.
    expected = 1 - np.exp(-1 / 2) + np.exp(-2)
    assert np.mean(np.abs(np.log2(ratios)) > 1) == pytest.approx(expected, abs=0.04)


def test_the_textbook_sum_never_exceeds_the_log_rank_statistic():
    rng = np.random.default_rng(1)
    for n in rng.integers(4, 60, 200):
        data = sw.Lifetimes(rng.integers(1, 15, n), rng.random(n) < 0.8, group=np.arange(n) % 2)
        test = est.logrank(data)
        if test.degrees_of_freedom:
            assert (
                np.sum((test.observed - test.expected) ** 2 / test.expected)
                <= test.statistic + 1e-9
            )


def test_a_very_low_level_gives_lifetimes_that_are_nearly_weibull():
    # P(v, c) tends to c^v / Γ(v + 1), so ln H is close to a line in ln t, with slope β.
    law = models.GammaProcess(0.00033, 1.12).first_passage(0.0062)
    times = np.geomspace(10, 630, 20)
    slopes = np.diff(np.log(law.cumulative_hazard(times))) / np.diff(np.log(times))
    np.testing.assert_allclose(slopes, 1.12, rtol=0.06)
