"""What the prose of lessons 09 to 12 says about wear, competing risks and their fits."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import integrate, special, stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

FITS = json.loads((Path(__file__).parents[1] / "estimation/threshold_fits.json").read_text())


@pytest.mark.parametrize("level", [2, 7, 21])
def test_the_overshoot_is_about_a_half(level):
    # Wald's identity: the mean wear at the crossing is the mean reading of the clock.
    clock, _ = integrate.quad(special.gammainc, 0, np.inf, args=(level,))
    assert clock - level == pytest.approx(0.5, abs=0.01)


def test_the_two_sub_survival_curves_end_level():
    check = est.random_signs(sw.datasets.load("vhf"), "failure")
    ends = [check.conditional_survival(cause, 630) for cause in ("maintenance", "failure")]
    assert ends == pytest.approx([44 / 369] * 2)


def test_the_spread_is_the_standard_deviation_over_the_mean():
    law = models.GammaThreshold.matching(7, 0.55, 0.3)
    same = stats.gamma(law.shape, scale=1 / law.rate)
    assert (same.std() / same.mean(), same.cdf(7)) == pytest.approx((0.3, 0.55))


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
