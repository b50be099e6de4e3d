"""Fits of the threshold models and of the gamma process.

make_threshold_fits.py writes threshold_fits.json. It takes the data and the published parameters
from the package, and computes and maximises the likelihood with SciPy alone.
"""

import json
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets.estimation.likelihood import _maximum_likelihood
from survwidgets.estimation.parametric import _gamma_process as _fit_gamma_process
from survwidgets.models import GammaProcess, ThresholdLaw, ThresholdModel

PUBLISHED = json.loads(Path(__file__).with_name("threshold_fits.json").read_text())
LASERS = sw.datasets.load("lasers")


def data(name):
    return {"data": sw.datasets.load(name), "terminal": "failure" if name == "vhf" else None}


@cache
def fitted(name, law="gamma"):
    return est.fit_threshold(law=law, **data(name))


@pytest.mark.slow
@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['data']} {row['law']}")
def test_the_published_fits_and_the_maxima(row):
    published = ThresholdModel.from_params(
        row["law"], sw.datasets.published_fit(row["data"], row["law"])
    )
    at_published = est.log_likelihood(published, **data(row["data"]))
    assert at_published == pytest.approx(row["log_likelihood_at_published"], abs=1e-4)
    fit = fitted(row["data"], row["law"])
    assert fit.converged
    assert fit.log_likelihood == pytest.approx(row["maximum_log_likelihood"], abs=0.001)
    assert fit.aic == 2 * len(published.params) - 2 * fit.log_likelihood


@pytest.mark.parametrize(
    ("name", "want"), [("vhf", -2383.73728), ("carcinoma", -381.94649), ("bmt", -966.4376)]
)
def test_the_jump_crossing_at_the_published_fits(name, want):
    model = ThresholdModel.from_params("gamma", sw.datasets.published_fit(name, "gamma"), "jump")
    assert est.log_likelihood(model, **data(name)) == pytest.approx(want, abs=1e-4)


@pytest.mark.slow
def test_a_jump_fit():
    fit = est.fit_threshold(crossing="jump", **data("carcinoma"))
    assert fit.log_likelihood == pytest.approx(-380.868, abs=5e-4)
    assert fit.params["c"] == pytest.approx(4.32, abs=0.02)


def test_standard_errors_and_the_ridge():
    fit = fitted("carcinoma")
    assert_allclose(
        list(fit.standard_errors.values()), [3.586, 0.1853, 6.801, 4.584, 0.7063], rtol=2e-3
    )
    assert "ridge" in fit.notes[0]
    assert fit.table.loc["c", "upper"] == pytest.approx(
        5.658 * np.exp(1.96 * 6.801 / 5.658), rel=0.01
    )


def test_the_profile_of_the_level():
    fit = fitted("vhf")
    want = [-2380.006, -2377.665, -2377.031, -2377.526, -2378.829]
    assert_allclose(fit.profile("c", [5, 10, 20, 50, 200]), want, rtol=0, atol=1e-3)
    limits = fit.interval("c", method="profile")
    assert 5 < limits[0] < 10
    assert 200 < limits[1] < 300
    assert_allclose(fit.log_likelihood - fit.profile("c", limits), 1.9207, atol=0.01)


def test_a_profile_that_never_falls_far_enough_reaches_zero():
    assert fitted("carcinoma", "uniform").interval("c", method="profile")[0] < 0.01


@pytest.mark.parametrize("unit", [1e-6, 3600])
def test_the_time_unit_does_not_matter(unit):
    patients, fit = sw.datasets.load("carcinoma"), fitted("carcinoma")
    scaled = sw.SemiCompetingRisks(
        patients.time1 * unit, patients.event1, patients.time2 * unit, patients.event2
    )
    other = est.fit_threshold(scaled)
    assert other.log_likelihood + (28 + 61) * np.log(unit) == pytest.approx(
        fit.log_likelihood, abs=1e-5
    )
    assert other.params["c"] == pytest.approx(fit.params["c"], rel=1e-3)
    assert other.model.survival(10 * unit) == pytest.approx(fit.model.survival(10), abs=1e-5)


@pytest.mark.slow
def test_a_boundary_is_named_and_has_no_standard_errors():
    # Every item has its two events at one time, which only S = c explains.
    times = stats.gamma(8).ppf(np.linspace(0.02, 0.98, 30))
    fit = est.fit_threshold(sw.SemiCompetingRisks(times, np.arange(30) % 2, times, np.ones(30)))
    assert fit.on_boundary
    assert "the spread of S tends to 0" in repr(fit)
    assert np.isnan([*fit.standard_errors.values(), *fit.interval("c")]).all()


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    one_step = partial(_maximum_likelihood.maximise, iterations=1)
    monkeypatch.setattr(_maximum_likelihood, "maximise", one_step)
    fit = est.fit_threshold(**data("bmt"))
    assert not fit.converged
    assert "did not converge" in fit.notes[-1]
    assert np.isnan(fit.standard_errors["c"])


def test_known_parameters_are_recovered():
    truth = {"alpha": 5, "beta": 1, "c": 7, "mu": 2, "sigma": 0.25}
    sample = (
        ThresholdModel.from_params("lognormal", truth).paths(1000, rng=1).semi_competing_risks(0.1)
    )
    fit = est.fit_threshold(sample, "lognormal")
    for name, value in truth.items():
        assert abs(fit.params[name] - value) < 3 * fit.standard_errors[name] < value


@pytest.mark.parametrize(
    ("frailty", "params", "maximum", "chance"),
    [
        (False, [0.02878358, 0.07080102], 69.635179, 0.011),
        (True, [0.0390587, 0.0503109, 28.9356], 93.730011, 0.13),
    ],
)
def test_the_lasers(frailty, params, maximum, chance):
    fit = est.fit_gamma_process(LASERS, frailty=frailty)
    assert fit.log_likelihood == pytest.approx(maximum, abs=1e-6)
    assert_allclose(list(fit.params.values()), params, rtol=1e-5)
    failing = fit.model.first_passage(10 / fit.params["scale"]).cdf(4000)
    assert failing == pytest.approx(chance, rel=0.04)


def test_intervals_and_bands_of_the_lasers_against_the_gamma_sample_that_they_are():
    fit = est.fit_gamma_process(LASERS)
    rises = np.diff(LASERS.wear.reshape(15, 16), prepend=0).ravel()
    shapes = 250 * np.array([fit.params["alpha"], *fit.interval("alpha", method="profile")])
    profile = [stats.gamma(a, scale=rises.mean() / a).logpdf(rises).sum() for a in shapes]
    assert_allclose(profile[0] - np.array(profile[1:]), stats.chi2(1).ppf(0.95) / 2, atol=2e-3)
    error = (240 * (special.polygamma(1, shapes[0]) - 1 / shapes[0])) ** -0.5
    assert_allclose(
        fit.band(lambda m: m.shape(250)),
        shapes[0] + 1.959964 * error * np.array([-1, 1]),
        rtol=1e-4,
    )


@pytest.mark.parametrize("delta", [0.05, 3, 99, 101, 5e3, 1.6e5])
def test_the_frailty_s_moments_keep_their_digits_when_items_are_nearly_alike(delta):
    powers = np.array([0.01, 1, 17.3, 900])
    with mpmath.workdps(40):
        exact = [float(mpmath.log(mpmath.rf(delta, p) / mpmath.mpf(delta) ** p)) for p in powers]
    assert_allclose(_fit_gamma_process._log_moment(powers, delta), exact, rtol=1e-13, atol=5e-13)


@pytest.mark.parametrize("seed", range(30))
def test_a_fit_that_finds_no_frailty_converges_and_says_so(seed):
    times, n = np.arange(1, 9), [3, 10, 60][seed % 3]
    wear = GammaProcess(2, 1).paths(n, rng=seed).wear(times)
    readings = sw.WearReadings(np.repeat(np.arange(n), 8), np.tile(times, n), wear.ravel())
    fit = est.fit_gamma_process(readings, frailty=True)
    assert fit.converged
    assert fit.on_boundary == (fit.log_likelihood < est.fit_gamma_process(readings).log_likelihood)


def test_a_free_acceleration_and_frailty_that_is_not_there():
    times = np.arange(1, 9)
    wear = 0.3 * GammaProcess(2, 1.5).paths(60, rng=1).wear(times)
    readings = sw.WearReadings(np.repeat(np.arange(60), 8), np.tile(times, 60), wear.ravel())
    fit = est.fit_gamma_process(readings, beta=None)
    for name, value in {"alpha": 2, "beta": 1.5, "scale": 0.3}.items():
        assert abs(fit.params[name] - value) < 3 * fit.standard_errors[name] < value
    alike = sw.WearReadings([1, 1, 2, 2], [1, 2, 1, 2], [1, 3, 2, 3])
    assert "there is no frailty" in est.fit_gamma_process(alike, frailty=True).notes[0]
    with pytest.raises(sw.DataError, match=r"'wear'.*row 3"):
        est.fit_gamma_process(sw.WearReadings([1, 1, 1], [0, 1, 2], [0, 1, 0.9]))


def test_one_small_class_adds_a_law(monkeypatch):
    monkeypatch.setattr(ThresholdLaw, "_named", {})

    @dataclass(frozen=True)
    class ByItsMean(ThresholdLaw):
        name, has_spread = "by its mean", False
        mean: float

        def cdf(self, s):
            return stats.expon.cdf(s, scale=self.mean)

        def ppf(self, p):
            return stats.expon.ppf(p, scale=self.mean)

        @classmethod
        def matching(cls, level, share, spread):
            return cls(level / stats.expon.ppf(share))

    fit = est.fit_threshold(law="by its mean", **data("carcinoma"))
    assert fit.log_likelihood == pytest.approx(-382.3775, abs=0.001)
    assert 1 / fit.params["mean"] == pytest.approx(1.57118, rel=0.01)
