import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

from survwidgets import estimation as est
from survwidgets import models

EVENTS = "non-terminal", "terminal"
LAWS = {
    "uniform": {"c": 5, "upper": 10},
    "exponential": {"c": 7, "rate": 0.1},
    "gamma": {"c": 7, "shape": 12.25, "rate": 1.75},
    "lognormal": {"c": 7, "mu": 2, "sigma": 0.25},
    "normal": {"c": 2, "mu": 1, "sigma": 1.5},
    "shifted_uniform": {"c": 7, "lower": 4, "upper": 6.5},
    "basic": {"c": 3, "s": 2.5, "q": 0.6},
}
each_law = pytest.mark.parametrize("law", LAWS)
each_crossing = pytest.mark.parametrize("crossing", ["restart", "jump"])


def model(law, crossing="restart", alpha=5, beta=1):
    return models.ThresholdModel.from_params(
        law, {"alpha": alpha, "beta": beta, **LAWS[law]}, crossing
    )


@pytest.mark.parametrize(
    ("law", "share", "mean"),
    [
        ("uniform", 0.5, 2.5),
        ("exponential", 0.503415, 3.094963),
        ("gamma", 0.538009, 5.527019),
        ("lognormal", 0.414354, 5.896429),
    ],
)
def test_the_four_study_settings(law, share, mean):
    study = model(law)
    below = integrate.quad(lambda p: study.law.ppf(np.asarray(p)), 0, study.share_below)[0]
    assert_allclose([study.share_below, below / study.share_below], [share, mean], atol=5e-7)


def test_the_normal_law_is_truncated():
    law, oracle = model("normal").law, stats.truncnorm(-1 / 1.5, np.inf, 1, 1.5)
    s = np.array([0.01, 1, 4])
    assert_allclose([law.cdf(s), law.ppf(oracle.cdf(s))], [oracle.cdf(s), s], rtol=1e-10)


def test_worked_values_of_the_gamma_law():
    restart, jump = model("gamma", alpha=1), model("gamma", "jump", alpha=1)
    early = restart.density("non-terminal", 5)
    assert_allclose(
        [early, early - jump.density("non-terminal", 5)], [0.08413609, 0.01329933], atol=5e-9
    )
    assert jump.joint_crossing_chance == pytest.approx(0.096868, abs=5e-7)
    assert restart.joint_crossing_chance == 0


def test_overshoot_shortens_the_life_that_is_left():
    paths = {c: model("gamma", c, alpha=1).paths(60_000, rng=1) for c in ("restart", "jump")}
    lives = [p.terminal[p.thresholds < 7].mean() for p in paths.values()]
    assert_allclose(lives, [7.97, 7.50], atol=0.05)
    jump = paths["jump"]
    waiting = (jump.thresholds < 7) & (jump.non_terminal > 5) & (jump.terminal > 7)
    assert waiting.mean() == pytest.approx(0.25997055, abs=0.006)


@pytest.mark.slow
@each_law
@each_crossing
def test_the_chances_of_all_outcomes_sum_to_one_and_match_the_paths(law, crossing):
    """Integrates the likelihood of each kind of row, for a study that ends at t = 1.3."""
    items, end, n = model(law, crossing, alpha=4, beta=1.2), 1.3, 20_000
    nodes, weights = np.polynomial.legendre.leggauss(24)
    # Squaring crowds the nodes towards 0, where t^β is not smooth.
    u, weights = ((nodes + 1) / 2) ** 2, weights * (nodes + 1) / 2

    def likelihood(first, early, last, ended):
        columns = (np.array(c).ravel() for c in np.broadcast_arrays(first, early, last, ended))
        return np.exp(models.ThresholdLikelihood(*columns).terms(items))

    t, later = end * u, end * (u[:, None] + (1 - u[:, None]) * u)
    both = likelihood(t[:, None], True, later, True).reshape(later.shape) @ weights * (end - t)
    chances = [
        likelihood(end, False, end, False)[0],
        end * weights @ likelihood(t, False, t, True),
        end * weights @ likelihood(t, True, end, False),
        end * weights @ both,
    ]
    assert sum(chances) == pytest.approx(1, abs=2e-5)
    paths = items.paths(n, rng=2)
    seen = np.bincount(2 * (paths.non_terminal <= end) + (paths.terminal <= end), minlength=4)
    assert stats.chisquare(seen, n * np.divide(chances, sum(chances))).pvalue > 0.001


@pytest.mark.slow
@each_law
@each_crossing
def test_crude_curves_agree_with_each_other_and_with_aalen_johansen(law, crossing):
    items, t = model(law, crossing, beta=0.8), np.array([0, 0.2, 0.8, 1.5])
    assert_allclose(sum(items.incidence(e, t) for e in EVENTS) + items.survival(t), 1, atol=1e-9)
    total = sum(items.cumulative_hazard(e, t) for e in EVENTS)
    assert_allclose(total, -np.log(items.survival(t)), atol=1e-7)
    fit = est.aalen_johansen(items.paths(20_000, rng=3).competing_risks(censoring=0.1))
    for event in EVENTS:
        slope = (items.incidence(event, t[1:] + 1e-4) - items.incidence(event, t[1:] - 1e-4)) / 2e-4
        assert_allclose(items.density(event, t[1:]), slope, atol=1e-5)
        assert_allclose(items.hazard(event, t[1:]) * items.survival(t[1:]), slope, atol=1e-5)
        assert items.incidence(event, 1e9) == pytest.approx(items.chance(event), abs=1e-9)
        assert_allclose(fit.incidence(event, t[:3]), items.incidence(event, t[:3]), atol=0.012)


@each_law
def test_share_and_spread_rebuild_the_law(law):
    items = model(law)
    level = 0.9 * items.level
    again = type(items.law).matching(level, *items.law.share_and_spread(level))
    assert vars(again) == pytest.approx(vars(items.law))


def test_independent_times_can_give_the_same_data_and_another_net_curve():
    items, t = model("gamma"), [0.8, 1.2, 2]
    fit = est.aalen_johansen(items.sample_if_independent(20_000, rng=1))
    for event in EVENTS:
        assert_allclose(fit.incidence(event, t), items.incidence(event, t), atol=0.012)
    assert (
        items.net_survival_if_independent("terminal", 2) > items.net_survival("terminal", 2) + 0.1
    )


def test_the_hazard_of_the_jump_model_holds_where_survival_underflows():
    items = model("exponential", "jump", alpha=1)
    rate = sum(items.hazard(event, 400) for event in EVENTS)
    assert items.survival(400) == 0
    # Only wear just below c is left by then, so this is the hazard of passing c.
    assert rate == pytest.approx(items.process.first_passage(7).hazard(400), rel=0.01)


def test_net_and_conditional_curves():
    items, t = model("gamma"), np.array([0.5, 1, 2])
    # A gamma wear against a gamma threshold is a beta variable.
    net = stats.beta(5 * t, 12.25).cdf(1 / 2.75)
    assert_allclose(items.net_survival("non-terminal", t), net, rtol=1e-9)
    twin = models.GammaProcess(5, 1, frailty=12.25).first_passage(7)
    assert_allclose(items.net_hazard("non-terminal", t), twin.hazard(t), rtol=1e-8)
    assert_allclose(items.conditional_survival("terminal", t), stats.gamma(5 * t).cdf(7))
    assert_allclose(items.net_survival("terminal", t), stats.gamma(5 * t).cdf(7))
    assert (items.conditional_survival("non-terminal", t) < stats.gamma(5 * t).cdf(7)).all()
    assert np.isnan(model("basic").net_survival("non-terminal", 1))


@each_crossing
def test_drawn_paths_belong_to_their_crossing(crossing):
    paths = model("gamma", crossing).paths(200, rng=4)
    steps, early = paths.steps(), np.isfinite(paths.non_terminal)
    assert_allclose(steps.time[:, -1], paths.terminal)
    assert (steps.wear[:, -1] > 7).all()
    assert (np.diff(steps.wear) >= 0).all()
    at_event = steps.wear[
        early, np.argmax(steps.time == paths.non_terminal[:, None], axis=1)[early]
    ]
    assert np.allclose(at_event, paths.thresholds[early]) == (crossing == "restart")
    assert paths.joint.any() == (crossing == "jump")
    data = paths.semi_competing_risks(censoring=0.3)
    assert data.event2.mean() == pytest.approx(0.7, abs=0.1)


@pytest.mark.parametrize(
    ("law", "changes", "crossing", "message"),
    [
        ("weibull", {}, "restart", "Choose one of"),
        ("gamma", {"scale": 1}, "restart", "takes alpha, beta, c, shape, rate"),
        ("gamma", {}, "exact", "'restart' or 'jump'"),
        ("basic", {"s": 3}, "restart", "below the failure level"),
        ("uniform", {"lower": 11}, "restart", "lower < upper"),
    ],
)
def test_bad_models(law, changes, crossing, message):
    params = {"alpha": 1, "beta": 1, **LAWS.get(law, {}), **changes}
    with pytest.raises(ValueError, match=message):
        models.ThresholdModel.from_params(law, params, crossing)


def test_maintenance_worked_values():
    policy = models.Maintenance(models.GammaProcess(5), 7, renewal_cost=1, failure_cost=5)
    best = policy.best_threshold()
    assert policy.failure_chance(5) == pytest.approx(0.03751856, abs=5e-9)
    assert best == pytest.approx(5.0479, abs=5e-5)
    assert policy.cost_rate(best) == pytest.approx(1.0452404, abs=5e-8)
    assert models.Maintenance(models.GammaProcess(5), 7, 1, 1).best_threshold() == 7


@pytest.mark.parametrize("s", [0.05, 2, 2.999])
def test_maintenance_against_paths(s):
    process = models.GammaProcess(2, 0.7)
    policy, crossings = (
        models.Maintenance(process, 3, 1, 5),
        process.paths(20_000, 5).first_passage(s),
    )
    assert (
        stats.binomtest(int((crossings.wear > 3).sum()), 20_000, policy.failure_chance(s)).pvalue
        > 0.001
    )
    assert policy.cycle_length(s) == pytest.approx(process.first_passage(s).mean(), rel=1e-7)
