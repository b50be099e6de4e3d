"""What the prose of lessons 09 to 12 says about wear, competing risks and their fits."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from lesson_runs import prose_of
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


def test_lesson_09_says_that_its_scale_is_one():
    prose = prose_of("09")
    for claim in "both the mean and the variance", "is its mean and its variance", "overshoots it,":
        sentence = next(part for part in re.split(r"\. |\n", prose) if claim in part)
        assert "scale" in sentence


def test_lesson_09_turns_the_lasers_clock_into_wear():
    lasers = sw.datasets.load("lasers")
    alpha, scale = (est.fit_gamma_process(lasers).params[name] for name in ("alpha", "scale"))
    table = lasers.to_frame()
    measured = table.wear[table.time == 4000].mean()
    assert scale * alpha * 4000 == pytest.approx(measured, rel=1e-4)
    for quoted in (
        f"{alpha:.4f}$ per hour",
        f"u = {scale:.4f}",
        f"clock reads {alpha * 4000:.0f}",
        f"current of about {measured:.0f}%",
        f"c = {10 / scale:.0f}$",
        f"about {scale / 2:.3f}%",
    ):
        assert quoted in prose_of("09")


def test_lesson_10_judges_each_dip_against_its_own_shuffles():
    radios, patients = sw.datasets.load("vhf"), sw.datasets.load("bmt").first_event()
    signs, swapped = (est.random_signs(radios, cause) for cause in ("failure", "maintenance"))
    transplants = est.random_signs(patients)
    assert transplants.largest_excess > 100 * signs.largest_excess
    assert transplants.pvalue == pytest.approx(2 / 3, abs=0.03)
    assert min(signs.pvalue, swapped.pvalue) > 0.08
    prose = prose_of("10")
    assert f"dip of {transplants.largest_excess:.3f} is no evidence" in prose
    assert f"{patients.event.sum()} first events, against the radios' {radios.event.sum()}" in prose


def test_lesson_10_the_test_catches_the_swapped_simulation_in_any_sample(build):
    explorer = build(sw.CompetingRisksExplorer, view="random signs", data="simulated")
    for seed in range(20):
        for swap in False, True:
            explorer.update(seed=seed, swap=swap)
            assert ("signs are rejected" in explorer.summary) == swap


@pytest.mark.parametrize(("crossing", "overshoots"), [("restart", 2), ("jump", 1)])
def test_lesson_11_far_apart_levels_share_first_events_and_not_later_ones(crossing, overshoots):
    params = {"alpha": 5, "beta": 1, "c": 7, "s": 2, "q": 0.55}
    items = models.ThresholdModel.from_params("basic", params, crossing).paths(40_000, rng=2)
    warned = np.isfinite(items.non_terminal)
    found = warned.mean(), items.non_terminal[warned].mean(), items.terminal[warned].mean()
    # By Wald's identity, each level passed costs its height and an overshoot of ½.
    assert found == pytest.approx((0.55, 2.5 / 5, (7 + overshoots / 2) / 5), abs=0.01)
    assert "agree about the *first* event" in prose_of("11")
    assert "still differ after $Z$" in prose_of("11")
