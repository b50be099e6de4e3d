"""`fit_law` against R's survreg, whose answers r/laws.R writes, and against SciPy."""

import math
import pickle
from concurrent.futures import Future
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, special, stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

R = Path(__file__).parent / "r"
AML = sw.datasets.load("aml")
START = {"shape": 1, "scale": 5}


def log_logistic(shape, scale):
    return models.law_from_hazard(
        lambda t: shape / scale * (t / scale) ** (shape - 1) / (1 + (t / scale) ** shape),
        lambda t: np.log1p((t / scale) ** shape),
    )


def gompertz(rate, growth):
    return models.law_from_hazard(
        lambda t: rate * np.exp(growth * t), lambda t: rate * t * special.exprel(growth * t)
    )


def rows_of(case):
    return pd.read_csv(R / "rows.csv").query("case == @case")


def scipy_log_likelihood(law, time, event, entry=0, weight=1):
    terms = np.where(event, law.logpdf(time), law.logsf(time)) - law.logsf(entry)
    return np.sum(weight * terms)


def simplex(loss, start):
    options = {"xatol": 1e-9, "fatol": 1e-12}
    return optimize.minimize(loss, start, method="Nelder-Mead", options=options)


@pytest.mark.parametrize("case", ["tied", "weighted"])
def test_the_log_logistic_law_against_survreg(case):
    rows, want = rows_of(case), pd.read_csv(R / "laws.csv", index_col="case").loc[case]
    fit = est.fit_law(
        log_logistic, sw.Lifetimes(rows.time, rows.cause > 0, None, rows.weight), START
    )
    margins = stats.norm.ppf([0.025, 0.975])
    assert (fit.converged, fit.on_boundary, fit.notes) == (True, False, ())
    assert_allclose([fit.log_likelihood, fit.aic], [want.log_likelihood, want.aic], rtol=1e-10)
    for name in START:
        assert fit.params[name] == pytest.approx(want[name], rel=1e-6)
        limits = want[name] * np.exp(margins * want[f"log_{name}_se"])
        assert_allclose(fit.interval(name), limits, rtol=1e-5)
    band = fit.band(lambda law: np.log(law.ppf(0.25)))
    assert_allclose(band, want.log_quartile + margins * want.log_quartile_se, rtol=1e-5)
    assert repr(fit).startswith("Lifetime law log_logistic")


def test_late_entry_with_weights_and_the_profile_against_scipy():
    rows = rows_of("weighted")
    columns = rows.time, rows.cause > 0, rows.entry, rows.weight
    fit = est.fit_law(log_logistic, sw.Lifetimes(*columns), START)

    def loss(shape, scale):
        return -scipy_log_likelihood(stats.fisk(shape, scale=scale), *columns)

    best = simplex(lambda logs: loss(*np.exp(logs)), [0, 2])
    assert_allclose(list(fit.params.values()), np.exp(best.x), rtol=1e-6)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-9)
    for shape in fit.interval("shape", method="profile"):
        held = optimize.minimize_scalar(lambda x, s=shape: loss(s, np.exp(x)), (1, 3)).fun
        assert held - best.fun == pytest.approx(stats.chi2(1).ppf(0.95) / 2, abs=5e-3)
        assert fit.profile("shape", shape) == pytest.approx(-held, abs=1e-5)
        assert fit.profile("shape", shape, relative=True) == pytest.approx(
            best.fun - held, abs=1e-5
        )


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_a_lognormal_sample_has_the_normal_estimates_from_a_poor_start(unit):
    logs = np.random.default_rng(1).normal(np.log(unit), 0.4, 50)
    data = sw.Lifetimes(np.exp(logs), np.ones(50))
    fit = est.fit_law(models.Lognormal, data, {"mu": 0, "sigma": 1}, unbounded="mu")
    assert_allclose(list(fit.params.values()), [logs.mean(), logs.std()], atol=1e-6)
    assert_allclose(list(fit.standard_errors.values()), logs.std() / np.sqrt([50, 100]), rtol=1e-5)


@pytest.mark.parametrize("unit", [1e-5, 1, 1e5])
def test_an_unbounded_parameter_that_starts_at_zero_finds_its_own_scale(unit):
    times = stats.gompertz(0.05).rvs(80, random_state=2)
    data = sw.Lifetimes(times * unit, np.ones(80))
    fit = est.fit_law(gompertz, data, {"rate": 1 / unit, "growth": 0}, unbounded=["growth"])

    def loss(logs):
        return (
            -stats.gompertz(np.exp(logs[0] - logs[1]), scale=np.exp(-logs[1])).logpdf(times).sum()
        )

    assert fit.notes == ()
    assert_allclose(list(fit.params.values()), np.exp(simplex(loss, [-3, 0]).x) / unit, rtol=1e-5)


@pytest.mark.parametrize("rate", [1e-5, 0.01])
def test_a_start_that_expects_far_too_many_failures_reaches_the_maximum(rate):
    bulbs = sw.datasets.load("light_bulbs")
    fit = est.fit_law(gompertz, bulbs, {"rate": rate, "growth": 1e-3}, unbounded=["growth"])

    def loss(logs):
        return -stats.gompertz(np.exp(logs[0]), scale=np.exp(logs[1])).logpdf(bulbs.time).sum()

    assert fit.log_likelihood == pytest.approx(-simplex(loss, [0, 9]).fun, abs=1e-8)


def test_the_bootstrap_of_a_constant_hazard_is_that_of_failures_over_time_on_test():
    def constant(rate):
        return models.law_from_hazard(lambda t: rate, lambda t: rate * t)

    fit = est.fit_law(constant, AML, {"rate": 1})
    assert fit.params["rate"] == pytest.approx(AML.event.sum() / AML.time.sum(), rel=1e-6)
    picks = np.random.default_rng(1).integers(len(AML), size=(20_000, len(AML)))
    rates = AML.event[picks].sum(axis=1) / AML.time[picks].sum(axis=1)
    result = fit.bootstrap(400, rng=1)
    assert result.failed == 0
    assert_allclose(result.interval("rate", 0.5), np.quantile(rates, [0.25, 0.75]), rtol=0.05)


def test_refits_can_be_sent_to_another_process():
    class Pickling:
        def submit(self, work, seeds):
            future = Future()
            future.set_result(pickle.loads(pickle.dumps(work))(seeds))
            return future

    fit = est.fit_law(log_logistic, AML, START)
    pd.testing.assert_frame_equal(
        est.bootstrap(fit, 5, 1, Pickling()).samples, est.bootstrap(fit, 5, 1).samples
    )


def test_a_parameter_that_the_data_do_not_want_ends_on_a_boundary():
    def with_wear(rate, growth):
        return models.WearOut(rate, growth)

    # These times vary more than exponential ones, so the best growth is 0.
    data = sw.Lifetimes(stats.weibull_min(0.6).ppf(np.linspace(0.02, 0.98, 30)), np.ones(30))
    fit = est.fit_law(with_wear, data, {"rate": 1, "growth": 1})
    assert fit.on_boundary
    assert "growth tends to 0" in fit.notes[0]
    assert fit.params["rate"] == pytest.approx(1 / data.time.mean(), rel=1e-4)


def test_parameters_that_only_act_together_have_no_standard_errors():
    fit = est.fit_law(lambda a, b: models.Exponential(a * b), AML, {"a": 1, "b": 1})
    assert "flat" in fit.notes[0]
    assert np.isnan(list(fit.standard_errors.values())).all()


def forgot_the_shape(shape, scale):
    return models.law_from_hazard(
        lambda t: (t / scale) ** (shape - 1) / scale, lambda t: (t / scale) ** shape
    )


def uses_math(shape, scale):
    return models.law_from_hazard(lambda t: shape / (scale + t), lambda t: math.log1p(t / scale))


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"make_law": models.Weibull(1, 1)}, TypeError, "function or class"),
        ({"make_law": lambda shape, scale: stats.fisk(shape)}, TypeError, "law_from_hazard"),
        ({"make_law": forgot_the_shape}, ValueError, "not the derivative"),
        ({"make_law": uses_math}, TypeError, "np.exp"),
        ({"start": [1, 5]}, TypeError, "name each parameter"),
        ({"start": {"shape": 1}}, TypeError, "scale"),
        ({"start": START | {"shape": -1}}, ValueError, "unbounded"),
        ({"start": START | {"shape": np.nan}}, ValueError, "finite"),
        ({"start": {"shape": 500, "scale": 1e-3}}, ValueError, "impossible.*choose a start"),
        ({"unbounded": ["mu"]}, ValueError, "mu"),
        ({"data": sw.Lifetimes([1, 2], [0, 0])}, sw.DataError, "nothing failed"),
        ({"data": sw.datasets.load("vhf")}, TypeError, "lifetimes"),
        (
            {"data": sw.Lifetimes([0, 2], [1, 1]), "start": START | {"shape": 2}},
            ValueError,
            "failures at time 0",
        ),
    ],
)
def test_bad_input_is_explained(change, error, words):
    with pytest.raises(error, match=words):
        est.fit_law(**{"make_law": log_logistic, "data": AML, "start": START} | change)
