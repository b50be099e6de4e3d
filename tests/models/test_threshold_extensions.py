"""Frailty, a random failure level, Wiener wear and covariates, as models."""

import pickle

import numpy as np
import pytest
from scipy import integrate, special, stats

from survwidgets import DataError, models
from survwidgets.models import ThresholdLikelihood, ThresholdModel, ThresholdRegression
from survwidgets.models.processes._gamma_spline import gamma_passage
from survwidgets.models.processes._incomplete_gamma import gamma_terms

CLOCK, GAMMA = {"alpha": 1, "beta": 1}, {"shape": 12.25, "rate": 1.75}
BASIC = {"c": 7, "s": 5, "q": 0.5}
build = ThresholdModel.from_params
MODELS = {
    "basic": build("basic", CLOCK | BASIC),
    "random C": build("gamma", CLOCK | GAMMA | {"s": 5}, random="C"),
    "frailty": build("gamma", CLOCK | GAMMA | {"c": 7, "frailty": 4}),
    "Wiener": build("basic", {"drift": 1, "beta": 1} | BASIC, process="wiener"),
    "falling": build("basic", {"drift": -0.1, "beta": 1.5} | BASIC, process="wiener"),
    "frail C": build("exponential", CLOCK | {"s": 4, "rate": 0.2, "frailty": 0.6}, random="C"),
}
# Z at 5 and the end at 7: Z then X, Z then censored, X only, and censored only.
HISTORIES = [5] * 4, [1, 1, 0, 0], [7] * 4, [1, 0, 1, 0]
LAWS = {
    "basic": {"s": 5, "q": 0.4},
    "uniform": {"upper": 12},
    "shifted_uniform": {"lower": 3, "upper": 12},
    "exponential": {"rate": 0.1},
    "gamma": GAMMA,
    "lognormal": {"mu": 2, "sigma": 0.3},
    "normal": {"mu": 7, "sigma": 4},
}


# From an independent program, in which two different quadratures agree.
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("basic", [0.0266690, 0.0538809, 0.0762984, 0.3940527]),
        ("random C", [0.0294260, 0.0894982, 0.0141588, 0.2236938]),
        ("frailty", [0.0125426, 0.0231470, 0.0432558, 0.3988634]),
        ("Wiener", [0.0251646, 0.0332117, 0.0753930, 0.2943154]),
    ],
)
def test_worked_rows(name, expected):
    model = MODELS[name]
    rows = np.exp(ThresholdLikelihood(*HISTORIES).terms(model))
    np.testing.assert_allclose(rows, expected, atol=2e-7, rtol=0)
    curves = model.density("terminal", 7), model.survival(7)
    np.testing.assert_allclose(curves, expected[2:], atol=1e-7, rtol=0)


@pytest.mark.parametrize("frailty", [0.05, 1, 30, 20_000])
@pytest.mark.parametrize(("first", "last"), [(0.01, 0.02), (0.3, 9), (5, 5), (6, 8)])
def test_one_frailty_serves_both_passages(frailty, first, last):
    cuts = np.array([-600, -200, -60, -20, -5, -1, 0, 1, 3, 8]) / max(frailty**0.5 / 2, 1)
    places, weights = np.polynomial.legendre.leggauss(24)
    half, middle = np.diff(cuts)[:, None] / 2, (cuts[1:] + cuts[:-1])[:, None] / 2
    log_w, weights = (middle + half * places).ravel(), (half * weights).ravel()
    w, density = np.exp(log_w), stats.loggamma.logpdf(log_w + np.log(frailty), frailty)
    reaching = gamma_terms(first + 0 * w, 5 * w).log_slope
    leaving = np.array(gamma_terms(last - first + 0 * w, 2 * w))
    expected = 0.5 * np.exp(reaching + leaving + density) @ weights
    model = build("basic", CLOCK | BASIC | {"frailty": frailty})
    found = ThresholdLikelihood([first] * 2, [1, 1], [last] * 2, [0, 1]).terms(model, 2)
    np.testing.assert_allclose(found, np.log(expected), atol=1e-5)


@pytest.mark.parametrize("name", MODELS)
def test_outcomes_sum_to_one_and_match_the_paths(name):
    model, end, n = MODELS[name], 8, 12_000
    places, weights = np.polynomial.legendre.leggauss(24)
    share, weights = (places + 1) / 2, weights / 2
    first, later = end * share, end * (share[:, None] + (1 - share[:, None]) * share).ravel()

    def rows(time1, event1, time2, event2):
        columns = np.broadcast_arrays(time1, event1, time2, event2)
        return np.exp(ThresholdLikelihood(*columns).terms(model))

    onwards = rows(np.repeat(first, 24), 1, later, 1).reshape(24, 24) @ weights * (end - first)
    chances = [
        end * weights @ onwards,
        end * weights @ rows(first, 1, end, 0),
        end * weights @ rows(first, 0, first, 1),
        rows([end], 0, end, 0)[0],
    ]
    assert sum(chances) == pytest.approx(1, abs=1e-4)
    paths = model.paths(n, rng=1)
    warned, failed = paths.non_terminal <= end, paths.terminal <= end
    seen = np.mean([warned & failed, warned & ~failed, ~warned & failed, ~warned & ~failed], axis=1)
    np.testing.assert_allclose(seen, chances, atol=4 * 0.5 / n**0.5)
    curves = [*(model.incidence(event, end) for event in model.events), model.survival(end)]
    np.testing.assert_allclose(curves, [sum(chances[:2]), *chances[2:]], atol=1e-4)
    assert model.chance("non-terminal") == pytest.approx(
        np.isfinite(paths.non_terminal).mean(), abs=2 / n**0.5
    )


@pytest.mark.parametrize("name", MODELS)
def test_the_curves_agree_with_each_other(name):
    model, t = MODELS[name], np.linspace(0, 12, 1201)
    hazards = [model.hazard(event, t) for event in model.events]
    np.testing.assert_allclose(model.first_event_hazard(t), sum(hazards), rtol=1e-12)
    totals = sum(model.cumulative_hazard(event, t) for event in model.events)
    np.testing.assert_allclose(np.exp(-totals), model.survival(t), atol=1e-7)
    net = integrate.cumulative_simpson(model.net_hazard("terminal", t), x=t, initial=0)
    np.testing.assert_allclose(np.exp(-net), model.net_survival("terminal", t), atol=1e-5)
    alike = model.sample_if_independent(10_000, rng=1)
    assert np.mean(alike.time > 6) == pytest.approx(model.survival(6), abs=0.02)
    assert pickle.loads(pickle.dumps(model)) == model


def test_items_too_frail_or_too_sturdy_for_paths_still_have_exact_times():
    model = build("basic", CLOCK | {"c": 90, "s": 40, "q": 0.5, "frailty": 0.05})
    paths = model.paths(4000, rng=1)
    first = np.minimum(paths.non_terminal, paths.terminal)
    assert stats.kstest(first, lambda t: 1 - model.survival(t)).pvalue > 0.01
    assert np.mean(first < 0.005) == pytest.approx(1 - model.survival(0.005), abs=0.015)
    assert np.mean(first > 400) == pytest.approx(model.survival(400), abs=0.012)
    warned = np.isfinite(paths.non_terminal)
    gaps = model.process.first_passage(50).cdf((paths.terminal - paths.non_terminal)[warned])
    assert stats.kstest(gaps, "uniform").pvalue > 0.01
    few = model.paths(20, rng=1)
    np.testing.assert_allclose(few.steps().time[:, -1], few.terminal)
    np.testing.assert_allclose(few.steps().wear[:, -1], few.terminal_wear)


def test_net_laws():
    t, model = np.array([2.0, 6, 11]), MODELS["random C"]
    np.testing.assert_allclose(model.net_survival("non-terminal", t), special.gammainc(t, 5))
    # P(Gamma(t) < C) for a gamma C is a beta function.
    expected = special.betainc(t, 12.25, 1 / 2.75)
    np.testing.assert_allclose(model.net_survival("terminal", t), expected, rtol=1e-7)
    law, scipys = MODELS["Wiener"].process.first_passage(7), stats.invgauss(1 / 7, scale=49)
    np.testing.assert_allclose([law.sf(t), law.pdf(t)], [scipys.sf(t), scipys.pdf(t)])
    assert law.cumulative_hazard(3000) == pytest.approx(-scipys.logsf(3000))
    assert models.WienerProcess(-0.1).first_passage(7).ppf(np.exp(-1.4) + 1e-6) == np.inf


@pytest.mark.parametrize("drift", [0.8, -0.15])
def test_wiener_paths_are_brownian_until_they_fail(drift):
    paths = build("basic", {"drift": drift, "beta": 1} | BASIC, process="wiener").paths(2000, 3)
    time, wear = paths.steps(400)
    failed = np.isfinite(paths.terminal)
    np.testing.assert_allclose(time[failed, -1], paths.terminal[failed])
    np.testing.assert_allclose(wear[failed, -1], 7)
    assert (wear[:, :-1] < 7).all()
    # Stopped at c, the wear minus its drift has mean 0, and the elapsed time as its variance.
    stop = np.minimum(paths.terminal, 12)
    noise = np.array([np.interp(*row) for row in zip(stop, time, wear, strict=True)]) - drift * stop
    assert abs(noise.mean()) < 4 * (stop.mean() / 2000) ** 0.5
    assert noise.var() == pytest.approx(stop.mean(), rel=0.12)


@pytest.mark.parametrize("name", MODELS)
def test_items_keep_their_random_numbers(name):
    few, many = (MODELS[name].paths(n, rng=4) for n in (5, 30))
    np.testing.assert_allclose(few.terminal, many.terminal[:5])
    np.testing.assert_allclose(few.failure_levels, many.failure_levels[:5])
    np.testing.assert_allclose(few.steps().wear[:, -1], many.steps().wear[:5, -1])


@pytest.mark.parametrize("law", LAWS)
def test_a_regression_is_each_items_own_model(law):
    effects = {"alpha:x": 0.3, "c:x": 0.1, "S:arm[b]": -0.2, "levels:arm[b]": 0.4}
    model = ThresholdRegression.from_params(law, CLOCK | {"c": 7} | LAWS[law] | effects)
    one, plain = model.at(x=2, arm="b"), build(law, CLOCK | {"c": 7} | LAWS[law])
    assert (one.process.alpha, one.level) == pytest.approx((np.exp(0.6), 7 * np.exp(0.6)))
    assert one.law.ppf(np.array(0.3)) == pytest.approx(plain.law.ppf(np.array(0.3)) * np.exp(0.2))
    table = {"x": [2] * 4, "arm": ["b"] * 4}
    rows = ThresholdLikelihood(*HISTORIES, covariates=table).terms(model, 2)
    np.testing.assert_allclose(rows, ThresholdLikelihood(*HISTORIES).terms(one, 2), atol=1e-6)
    ours, its = model.paths(table, rng=2), one.paths(4, rng=2)
    np.testing.assert_allclose(ours.steps(), its.steps())
    np.testing.assert_allclose(ours.non_terminal, its.non_terminal)
    assert ours.competing_risks().covariate_names == ("x", "arm")


def test_a_covariate_on_q_adds_to_its_logit():
    model = ThresholdRegression.from_params("basic", CLOCK | BASIC | {"q:x": np.log(3)})
    assert model.at(x=1).share_below == pytest.approx(0.75)
    warned = np.isfinite(model.paths({"x": np.ones(4000)}, 1).non_terminal)
    assert warned.mean() == pytest.approx(0.75, abs=0.03)


@pytest.mark.parametrize("frailty", [{}, {"frailty": 2}])
@pytest.mark.parametrize("law", ["basic", "gamma", None])
def test_changes_are_those_of_the_terms(law, frailty):
    effects = {"alpha:x": 0.1, "c:x": 0.05} | ({"S:x": -0.05} if law else {})
    params = CLOCK | {"c": 7} | LAWS.get(law, {}) | frailty | effects
    params |= {"q:x": 0.3} if law == "basic" else {}
    table = {"x": np.linspace(-1, 1, 60)}
    data = ThresholdRegression(law, params).paths(table, 1).semi_competing_risks(0.3)
    columns = data.time1, data.event1, data.time2, data.event2
    rows = ThresholdLikelihood(*columns, entry=data.time1 / 3, covariates=table)

    def moved(step):
        return [ThresholdRegression(law, params | {k: v + step}) for k, v in params.items()]

    changes = rows.terms_and_changes(ThresholdRegression(law, params), moved(1e-6))[1]
    up, down = (np.array([rows.terms(model) for model in moved(h)]) for h in (1e-4, -1e-4))
    np.testing.assert_allclose(changes / 1e-6, (up - down) / 2e-4, atol=1e-3, rtol=1e-3)


@pytest.mark.parametrize(
    ("low", "high", "error"), [(1e-5, 30, 1e-6), (30, 2.9e4, 5e-6), (3e4, 1e6, 2e-4)]
)
def test_the_table_is_the_series(low, high, error):
    rng = np.random.default_rng(1)
    a = np.exp(rng.uniform(np.log(low), np.log(high), 300))
    y = np.log1p(a) + rng.uniform(-9, 3.5, 300) / np.sqrt(a + 1)
    for passed, exact in enumerate(gamma_terms(a, np.exp(y))):
        found = gamma_passage(a, y[:, None], np.full(300, bool(passed)), slopes=False)
        np.testing.assert_allclose(found.value[:, 0], exact, atol=error, rtol=0)


def test_bad_covariates_are_refused_by_name():
    params = CLOCK | BASIC | {"S:age": 0.1, "alpha:arm[b]": 1}
    model = ThresholdRegression("basic", params, labels={"arm": ("a", "b")})
    for values, error, words in [
        ({"age": 1}, ValueError, "needs the covariate 'arm'"),
        ({"age": 1, "arm": "a", "sex": 1}, ValueError, "no covariate 'sex'"),
        ({"age": 1, "arm": "B"}, DataError, "no level 'B'"),
        ({"age": np.nan, "arm": "a"}, DataError, "missing value"),
        ({"age": "old", "arm": "a"}, DataError, "not a finite number"),
        ({"age": [1, 2], "arm": "a"}, ValueError, "one value of age"),
        ({"age": 9, "arm": "a"}, ValueError, "below the failure level"),
    ]:
        with pytest.raises(error, match=words):
            model.at(**values)
    with pytest.raises(ValueError, match="for every item"):
        model.paths({"age": [0, 9], "arm": ["a", "b"]})
    with pytest.raises(ValueError, match="never have the event"):
        MODELS["falling"].paths(50, rng=1).semi_competing_risks()
