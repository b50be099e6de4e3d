"""Fits with frailty, a random failure level, Wiener wear and covariates."""

import pickle
from functools import cache

import numpy as np
import pytest
from scipy import stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

BMT, LUNG, RADIOS, CANCER = map(sw.datasets.load, ("bmt", "lung", "vhf", "carcinoma"))
DATA = {"bmt": BMT, "vhf": RADIOS, "carcinoma": CANCER}
BOTH = {"covariates": ["age", "sex"]}


@cache
def lung_on_c():
    return est.fit_first_passage(LUNG, **BOTH, on="c")


# The best maxima of an independent program, and the boundary on which each lies.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "law", "options", "maximum", "boundary"),
    [
        ("vhf", "basic", {"frailty": True}, -2376.23625, None),
        ("vhf", "lognormal", {"random": "C"}, -2378.6811, "spread of C tends to 0"),
        ("vhf", "basic", {"process": "wiener", "beta": 1}, -2406.30521, None),
        ("carcinoma", "lognormal", {"frailty": True}, -380.6445, None),
        ("bmt", "basic", {"frailty": True}, -943.55532, "c grows without limit"),
        ("bmt", "lognormal", {"random": "C"}, -954.98485, None),
        ("bmt", "lognormal", {"on": "levels"}, -948.19403, None),
        ("bmt", "lognormal", {"on": ["alpha", "S"]}, -946.15504, None),
        ("bmt", "basic", {"on": "q"}, -957.08925, None),
    ],
)
def test_maxima(name, law, options, maximum, boundary):
    terminal = "failure" if name == "vhf" else None
    covariates = "disease" if "on" in options else None
    fit = est.fit_threshold(DATA[name], law, terminal=terminal, covariates=covariates, **options)
    assert fit.log_likelihood == pytest.approx(maximum, abs=1e-3)
    assert est.log_likelihood(fit.model, DATA[name], terminal) == pytest.approx(maximum, abs=1e-3)
    assert (fit.converged, fit.on_boundary) == (True, boundary is not None)
    assert boundary is None or boundary in fit.notes[0]
    assert fit.model.params == fit.params
    estimated = len(fit.params) - ("beta" in options)
    assert fit.aic == pytest.approx(2 * estimated - 2 * maximum, abs=2e-3)


@pytest.mark.slow
def test_lifetimes():
    # There is a lower peak near c = 1.5.
    fit = est.fit_first_passage(LUNG)
    assert fit.log_likelihood == pytest.approx(-1153.70974, abs=1e-4)
    assert isinstance(fit.model, models.LifetimeLaw)
    # The limit is survreg(Surv(time, status) ~ age + sex, lung), at −1147.0544.
    fit = est.fit_first_passage(LUNG, **BOTH)
    assert fit.log_likelihood == pytest.approx(-1147.0645, abs=1e-4)
    assert "c tends to 0" in fit.notes[0]
    # A coefficient keeps its profile there. That survreg has 0.507 ± 0.169 on this scale.
    low, high = fit.interval("alpha:sex[male]", method="profile")
    assert high == pytest.approx(0.507 + 0.331, abs=0.02)
    # Smaller values fit at a larger c, which a search from the boundary alone would miss.
    assert 0 < low < 0.507 - 0.331 - 0.05


def test_the_wiener_clock_stops_just_short_of_its_limit():
    fit = est.fit_threshold(RADIOS, "basic", terminal="failure", process="wiener")
    # By mpmath at the estimates. Two lognormal laws with one σ reach −2380.96744.
    assert fit.log_likelihood == pytest.approx(-2380.96723, abs=1e-4)
    assert "lognormal" in fit.notes[-1]


def test_intervals_profiles_and_the_bootstrap_come_with_a_regression():
    fit, name = pickle.loads(pickle.dumps(lung_on_c())), "c:sex[male]"
    assert fit.params[name] == pytest.approx(-0.273735, abs=1e-3)
    assert fit.standard_errors[name] == pytest.approx(0.12, abs=0.005)
    without = est.fit_first_passage(LUNG, covariates="age", on="c")
    assert fit.profile(name, 0) == pytest.approx(without.log_likelihood, abs=0.01)
    again = fit.bootstrap(30, rng=1)
    for low, high in fit.interval(name), again.interval(name):
        assert low < fit.params[name] < high < 0

    def curve(model):
        return model.at(age=60, sex="male").sf(365)

    for low, high in fit.band(curve), again.band(curve):
        assert 0.2 < low < curve(fit.model) < high < 0.5
    with pytest.raises(sw.DataError, match="no level 'Male'"):
        fit.model.at(age=60, sex="Male")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "options", "name"),
    [
        ("basic", {"frailty": True}, "q"),
        ("basic", {"process": "wiener", "beta": 1}, "drift"),
        ("lognormal", {"random": "C"}, "beta"),
    ],
)
def test_they_come_with_the_other_models(law, options, name):
    fit = est.fit_threshold(BMT if "random" in options else CANCER, law, **options)
    low, high = fit.interval(name)
    assert low < fit.params[name] < high
    assert fit.bootstrap(4, rng=1).failed == 0
    nearby = fit.params[name] + 0.3 * fit.standard_errors[name]
    assert fit.profile(name, nearby, relative=True) == pytest.approx(-(0.3**2) / 2, rel=0.3)


def test_no_unit_matters():
    columns = {"age": 12 * LUNG.covariate("age") - 500, "sex": LUNG.covariate("sex")}
    fit = est.fit_first_passage(
        sw.Lifetimes(LUNG.time * 1e5, LUNG.event, covariates=columns), **BOTH, on="c"
    )
    shift = LUNG.event.sum() * np.log(1e5)
    assert fit.log_likelihood + shift == pytest.approx(lung_on_c().log_likelihood, abs=1e-6)
    assert 12 * fit.params["c:age"] == pytest.approx(lung_on_c().params["c:age"], rel=1e-4)


def test_weights_and_late_entry():
    rng = np.random.default_rng(1)
    entry, weight = LUNG.time * rng.random(228) / 2, rng.integers(3, size=228)
    data = sw.Lifetimes(LUNG.time, LUNG.event, entry=entry, weight=weight)
    data = data.with_covariates(sex=LUNG.covariate("sex"))
    fit = est.fit_first_passage(data, covariates="sex", on="c", frailty=True)
    parts = data.grouped_by("sex").by_group().items()
    total = sum(est.log_likelihood(fit.model.at(sex=sex), rows) for sex, rows in parts)
    assert fit.log_likelihood == pytest.approx(total, abs=1e-4)


@pytest.mark.slow
def test_many_rows_recover_their_coefficients():
    params = {"alpha": 5, "beta": 1, "c": 7, "shape": 12.25, "rate": 1.75, "S:x": 0.15}
    truth = models.ThresholdRegression.from_params("gamma", params)
    data = truth.paths({"x": stats.norm.rvs(size=1500, random_state=1)}, 2).competing_risks(0.1)
    fit = est.fit_threshold(data, terminal="terminal", covariates="x", on="S")
    assert fit.log_likelihood > est.log_likelihood(truth, data, "terminal")
    assert abs(fit.params["S:x"] - 0.15) < 3 * fit.standard_errors["S:x"]


def test_the_basic_law_keeps_s_below_every_c():
    fit = est.fit_threshold(BMT, "basic", covariates="disease", on="c")
    for disease in BMT.covariate_levels("disease"):
        own = fit.model.at(disease=disease).params
        assert own["s"] < own["c"]
    assert fit.log_likelihood > -959.2272


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"law": "basic", "random": "C"}, "random='C' is not offered with law='basic'"),
        ({"process": "wiener"}, "only with law='basic'"),
        ({"law": "basic", "process": "wiener", "frailty": True}, "not offered with frailty"),
        ({"law": "basic", "process": "wiener", "covariates": "age"}, "with process='wiener'"),
        ({"random": "C", "covariates": "age"}, "with random='C'"),
        ({"crossing": "jump", "frailty": True}, "'jump' is not offered with frailty"),
        ({"crossing": "jump", "covariates": "age"}, "'jump' is not offered with covariates"),
        ({"covariates": "age", "on": "q"}, "only with law='basic'"),
        ({"covariates": "age", "on": ["c", "S", "levels"]}, "cannot be identified"),
        ({"covariates": "age", "on": "beta"}, "on must be"),
        ({"on": "c"}, "Name some with covariates="),
        ({"random": "Z"}, "random must be"),
        ({"process": "poisson"}, "process must be"),
        ({"beta": 0}, "positive"),
        ({"covariates": ["age", "months"]}, "collinear with 'age'"),
        ({"covariates": "one"}, "constant"),
        ({"covariates": "well"}, "no event where it is 1"),
        ({"covariates": "spared", "on": "S"}, "no non-terminal event where it is 'yes'"),
    ],
)
def test_refusals(options, words):
    data = BMT.with_covariates(
        months=12 * BMT.covariate("age"),
        one=np.ones(len(BMT)),
        well=1.0 * ~(BMT.event1 | BMT.event2),
        spared=np.where(BMT.event1, "no", "yes"),
    )
    with pytest.raises(ValueError, match=words):
        est.fit_threshold(data, **options)


def test_other_refusals():
    for on, words in ("S", "have no S"), ("q", "have no q"), (["c", "levels"], "'levels' is 'c'"):
        with pytest.raises(ValueError, match=words):
            est.fit_first_passage(LUNG, covariates="age", on=on)
    with pytest.raises(sw.DataError, match="missing value"):
        est.fit_first_passage(LUNG, covariates="weight_loss")
    with pytest.raises(sw.DataError, match="nothing failed"):
        est.fit_first_passage(sw.Lifetimes([1, 2], [0, 0]))
    with pytest.raises(sw.DataError, match="Subtract a typical value"):
        est.fit_first_passage(LUNG.with_covariates(age=LUNG.covariate("age") + 1e6), **BOTH)
    with pytest.raises(TypeError, match="Lifetimes"):
        est.fit_first_passage(BMT)
    with pytest.raises(TypeError, match="True or False"):
        est.fit_threshold(BMT, frailty=4)
    tied = sw.SemiCompetingRisks([1, 2, 3], [1, 1, 0], [2, 2, 3], [1, 1, 1])
    with pytest.raises(sw.DataError, match="both events at one time"):
        est.fit_threshold(tied, "basic", process="wiener")
