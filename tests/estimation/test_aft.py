"""Accelerated failure time models, against R, mpmath and fits that are found in other ways."""

import pickle

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

INF = np.inf
MIXED = sw.IntervalLifetimes(
    [0, 2, 3, 6, 1, 4, 0, 5, 2.5, 7, 9, 1.5],
    [4, 5, 3, INF, 1, 6, 2, INF, 2.5, 8, INF, 3.5],
    [1, 2, 1, 1, 3, 1, 1, 2, 1, 1, 1, 1],
    {"x": [1, 2, 0, 3, 0, 2, 1, 2, 1, 4, 3, 0.5], "g": ["a", "b"] * 6},
)
# survreg(Surv(lower, upper, type="interval2") ~ x + g, weights=, dist=) of survival 3.5-3: the
# estimates, their errors, the two log-likelihoods, and predict(type="uquantile", p=0.1) with its
# limits at x = 2 and g = "b".
SURVREG = {
    "exponential": (
        [0.29810485, 0.71983437, 0.16003232],
        [0.42420137, 0.31718238, 0.7269644],
        [-25.2632216, -20.588833],
        [0.7028854, 0.28923581, 1.7081145],
    ),
    "weibull": (
        [0.55313751, 0.54991315, 0.023216787, 0.41443754],
        [0.19676023, 0.13600408, 0.30475095, 0.10430953],
        [-25.0185354, -16.365487],
        [2.1033765, 1.2124362, 3.6490105],
    ),
    "lognormal": (
        [0.2966457, 0.54332477, 0.14229845, 0.41860835],
        [0.17932533, 0.12249339, 0.30756601, 0.099415186],
        [-24.2288097, -15.0091473],
        [2.688882, 1.8040243, 4.0077544],
    ),
    "loglogistic": (
        [0.21675339, 0.57519498, 0.16246243, 0.24092438],
        [0.1824077, 0.14164877, 0.30689984, 0.066773769],
        [-24.5096608, -15.1532369],
        [2.7189365, 1.7759856, 4.1625425],
    ),
}
each_law = pytest.mark.parametrize("law", SURVREG)


def estimates(fit):
    return np.array([list(fit.params.values()), list(fit.standard_errors.values())])


def late_entrants(seed, n=40):
    rng = np.random.default_rng(seed)
    x, entry = rng.normal(size=n), rng.uniform(0, 0.3, n) * (rng.random(n) < 0.5)
    time = entry + np.exp(0.5 * x) * rng.weibull(2, n)
    return sw.Lifetimes(time, rng.random(n) < 0.7, entry=entry, covariates={"x": x})


@each_law
def test_every_kind_of_censoring_agrees_with_r(law):
    fit, (params, errors, heights, life) = est.fit_aft(MIXED, law), SURVREG[law]
    assert list(fit.params) == ["intercept", "x", "g[b]", "scale"][: len(params)]
    assert fit.converged
    assert_allclose(estimates(fit), [params, errors], rtol=1e-6)
    assert fit.aic == pytest.approx(2 * len(params) - 2 * heights[1])
    assert_allclose(fit.law(x=2, g="b").ppf(0.1), life[0], rtol=1e-6)
    assert_allclose(fit.quantile_interval(0.1, {"x": 2}, g="b"), life[1:], rtol=1e-6)
    band = fit.band(lambda model: np.log(model.law(x=2, g="b").ppf(0.1)))
    assert_allclose(np.exp(band), life[1:], rtol=1e-6)
    statistic = 2 * (heights[1] - heights[0])
    test = fit.likelihood_ratio_test()
    found = test.statistic, test.degrees_of_freedom, test.pvalue
    assert_allclose(found, [statistic, 2, np.exp(-statistic / 2)], rtol=1e-6)
    margin, z = 1.959964 * errors[1], params[1] / errors[1]
    ratios = [*np.exp(params[1] + np.array([0, -margin, margin])), 2 * stats.norm.sf(abs(z))]
    assert_allclose(fit.time_ratios().loc["x"], ratios, rtol=1e-5)
    pooled = est.fit_aft(MIXED, law, []).model
    assert est.log_likelihood(pooled, MIXED) == pytest.approx(heights[0])


def test_late_entry_agrees_with_fit_weibull():
    data = sw.datasets.load("channing")
    fit, other = est.fit_aft(data, covariates=[]), est.fit_weibull(data)
    assert fit.log_likelihood == pytest.approx(other.log_likelihood, abs=1e-7)
    assert_allclose(np.exp(fit.interval("intercept")), other.interval("scale"), rtol=1e-5)
    assert_allclose(1 / np.array(fit.interval("scale")[::-1]), other.interval("shape"), rtol=1e-5)


@each_law
@pytest.mark.parametrize("seed", range(3))
def test_order_units_and_repeated_rows_change_nothing(law, seed):
    data, rng = late_entrants(seed), np.random.default_rng(seed)
    counts = rng.integers(0, 3, len(data))
    weighted = estimates(est.fit_aft(data.replace(weight=counts), law))
    rows = data.take(rng.permutation(np.repeat(np.arange(len(data)), counts)))
    assert_allclose(estimates(est.fit_aft(rows, law)), weighted, rtol=1e-6)
    slower = estimates(est.fit_aft(rows.replace(time=rows.time * 1e9, entry=rows.entry * 1e9), law))
    slower[0, 0] -= np.log(1e9)
    assert_allclose(slower, weighted, rtol=1e-6)
    huge = estimates(est.fit_aft(rows.with_covariates(x=1e9 * (rows.covariate("x") + 50)), law))
    huge[:, 1] *= 1e9
    assert_allclose(huge[:, 1:], weighted[:, 1:], rtol=1e-6)


@each_law
@pytest.mark.parametrize("width", [1e-4, 1e-5, 1e-9, 1e-14])
def test_narrow_intervals_tend_to_exact_times(law, width):
    time = np.random.default_rng(1).weibull(2, 20)
    lower, upper = time * (1 - width), time * (1 + width)
    fit = est.fit_aft(sw.IntervalLifetimes(lower, upper), law)
    exact = est.fit_aft(sw.Lifetimes(time, np.ones(20)), law)
    assert_allclose(estimates(fit), estimates(exact), rtol=1e-6)
    expected = exact.log_likelihood + np.log(upper - lower).sum()
    assert fit.log_likelihood == pytest.approx(expected, abs=1e-6)


# The chance that ε lies below z, and above it.
TAILS = {
    "weibull": lambda z: (-mpmath.expm1(-mpmath.exp(z)), mpmath.exp(-mpmath.exp(z))),
    "lognormal": lambda z: (mpmath.ncdf(z), mpmath.ncdf(-z)),
    "loglogistic": lambda z: (mpmath.sigmoid(z), mpmath.sigmoid(-z)),
}


@pytest.mark.parametrize("law", TAILS)
def test_rows_far_in_both_tails(law):
    lower, upper, weight = [0.8, 1, 0, 1e-3, 2], [1, 1.2, 1e-3, 2e-3, 2.1], [1e6, 1e6, 1, 1, 1]
    fit = est.fit_aft(sw.IntervalLifetimes(lower, upper, weight), law)
    location, scale = fit.params.values()

    def chance(*ends):
        start, end = (TAILS[law]((mpmath.log(t or 1e-300) - location) / scale) for t in ends)
        return end[0] - start[0] if end[0] < 0.5 else start[1] - end[1]

    chances = list(map(chance, lower, upper))
    expected = sum(w * mpmath.log(p) for w, p in zip(weight, chances, strict=True))
    assert fit.converged
    assert max(chances[2:4]) < 1e-30
    assert fit.log_likelihood == pytest.approx(float(expected), rel=1e-10)


def test_profile_limits_and_the_bootstrap():
    time = np.random.default_rng(2).lognormal(1, 0.5, 60)
    fit, y = est.fit_aft(sw.Lifetimes(time, np.ones(60)), "lognormal"), np.log(time)
    # For normal data, twice the profile's fall is n·ln(1 + (shift/σ)²).
    shift = y.std() * np.sqrt(np.expm1(stats.chi2.ppf(0.95, 1) / 60))
    limits = fit.interval("intercept", method="profile")
    assert_allclose(limits, y.mean() + np.array([-shift, shift]), atol=1e-3)
    samples = est.bootstrap(pickle.loads(pickle.dumps(fit)), 100, rng=1).samples
    assert samples.intercept.std() == pytest.approx(y.std() / np.sqrt(60), rel=0.25)


def test_a_profile_with_covariates_is_the_maximum_over_the_others():
    data = late_entrants(0)
    x, fit = data.covariate("x"), est.fit_aft(data)

    def loss(free):
        pace = np.exp(-0.3 * x)
        rows = data.replace(time=data.time * pace, entry=data.entry * pace)
        height = est.log_likelihood(models.Weibull(*np.exp(free)), rows)
        return -height - np.log(pace)[data.event].sum()

    assert fit.profile("x", 0.3) == pytest.approx(-optimize.minimize(loss, [0, 0]).fun, abs=1e-4)


@each_law
@pytest.mark.parametrize("labels", ["aaabbb", "bbbaaa"])
def test_a_level_with_no_events_leaves_the_rest_at_their_limits(law, labels):
    data = sw.Lifetimes([1, 2, 3, 4, 5, 6], [1, 1, 1, 0, 0, 0], covariates={"arm": list(labels)})
    fit, alone = est.fit_aft(data, law), est.fit_aft(data.take([0, 1, 2]), law, [])
    assert not fit.converged
    assert "'arm[b]'" in fit.notes[0]
    assert np.isnan(
        [fit.standard_errors["arm[b]"], *fit.quantile_interval(0.5, arm=labels[3])]
    ).all()
    assert fit.log_likelihood == pytest.approx(alone.log_likelihood)
    assert_allclose(fit.quantile_interval(0.1, arm=labels[0]), alone.quantile_interval(0.1), 1e-4)
    assert est.bootstrap(fit, 3, rng=1).failed == 3


@pytest.mark.parametrize("law", ["weibull", "lognormal", "loglogistic"])
@pytest.mark.parametrize(
    "data",
    [
        sw.Lifetimes([5, 5, 3], [1, 1, 0]),
        sw.IntervalLifetimes([1, 2], [4, 5]),
        sw.IntervalLifetimes([0, 0, 3, 3], [3, 3, INF, INF]),
        sw.IntervalLifetimes([0, 0, 1, 3, 3], [1, 1, INF, INF, INF]),
    ],
    ids=["one time", "overlapping", "one inspection", "fewer failed later"],
)
def test_a_scale_that_is_not_determined(law, data):
    fit = est.fit_aft(data, law)
    assert not fit.converged
    assert np.isnan(fit.standard_errors["scale"])
    assert "scale" in fit.notes[0]
    assert est.fit_aft(data, "exponential").converged


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (sw.Lifetimes([1, 2], [0, 0]), "'event'.*no events"),
        (sw.Lifetimes([0, 2, 3], [1, 1, 1]), "'time'.*time 0"),
        (sw.IntervalLifetimes([0, 0], [1, 2]), "left-censored"),
        (sw.Lifetimes([0, 1, 2], [0, 1, 1], covariates={"x": [1, 2, 2]}), "'x'.*constant"),
        (sw.Lifetimes([1, 2, 3], [1, 1, 1], covariates={"x": [1, None, 2]}), "'x'.*missing"),
    ],
)
def test_refusals(data, words):
    with pytest.raises(sw.DataError, match=words):
        est.fit_aft(data)


def test_a_censoring_at_zero_adds_nothing():
    with_it, without = sw.Lifetimes([0, 1, 2, 4], [0, 1, 1, 0]), sw.Lifetimes([1, 2, 4], [1, 1, 0])
    assert_allclose(estimates(est.fit_aft(with_it)), estimates(est.fit_aft(without)))


@pytest.mark.parametrize("name", ["scale", "intercept", "level", "p", "self", "values", "a b"])
def test_any_name_for_a_covariate(name):
    data = late_entrants(0)
    plain = est.fit_aft(data)
    fit = est.fit_aft(data.with_covariates(x=None, **{name: data.covariate("x")}))
    assert_allclose(estimates(fit), estimates(plain))
    assert fit.law(**{name: 0.5}) == plain.law(x=0.5)
    assert fit.quantile_interval(0.1, **{name: 0.5}) == plain.quantile_interval(0.1, x=0.5)
    narrower = fit.quantile_interval(0.1, {name: 0.5}, level=0.5)
    assert narrower[0] > plain.quantile_interval(0.1, x=0.5)[0]


def test_the_likelihood_ratio_test_takes_only_a_special_case():
    fit = est.fit_aft(MIXED)
    test = fit.likelihood_ratio_test(est.fit_aft(MIXED, "exponential"))
    gain = SURVREG["weibull"][2][1] - SURVREG["exponential"][2][1]
    assert (test.statistic, test.degrees_of_freedom) == pytest.approx((2 * gain, 1))
    for simpler, words in [
        (est.fit_aft(MIXED, "lognormal", []), "no special case"),
        (est.fit_aft(MIXED.take(range(8)), covariates=[]), "same rows"),
        (fit, "nothing to test"),
    ]:
        with pytest.raises(ValueError, match=words):
            fit.likelihood_ratio_test(simpler)
