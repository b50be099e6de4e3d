import mpmath as mp
import numpy as np
import pytest

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets.estimation.thresholds._fit import threshold_problem
from survwidgets.models import ThresholdModel

STUDY = {"alpha": 1, "beta": 1, "c": 7, "shape": 12.25, "rate": 1.75}
# (Z seen, X seen), with Z at time 1 and the end at time 2.
ROWS = [(1, 1), (1, 0), (0, 1), (0, 0)]


def of_row(model, time1, event1, time2, event2):
    return est.log_likelihood(model, sw.SemiCompetingRisks([time1], [event1], [time2], [event2]))


@pytest.mark.parametrize(
    ("crossing", "want"),
    [("restart", [0.01943180, 0.03612512]), ("jump", [0.01595064, 0.02694907])],
)
def test_worked_rows(crossing, want):
    model = ThresholdModel.from_params("gamma", STUDY, crossing)
    np.testing.assert_allclose(
        np.exp([of_row(model, 5, 1, 7, ended) for ended in (1, 0)]), want, atol=5e-9
    )


def defining_integrals(alpha, c, mu, sigma, crossing):
    """The likelihoods of ROWS for β = 1 and a lognormal S, with every rate a finite difference."""
    h, a, top = alpha * mp.mpf("1e-5"), mp.mpf(alpha), (mp.log(c) - mu) / sigma
    q = mp.ncdf(top)

    def alive(shape, level):
        return mp.gammainc(shape, 0, max(level, 0), regularized=True)

    def fall(function, at):
        return alpha * (function(at - h) - function(at + h)) / (2 * h)

    def over_thresholds(function):
        return mp.quad(
            lambda z: mp.npdf(z) * function(mp.exp(mu + sigma * z)), [-9, -3, top], maxdegree=4
        )

    def over_wear(shape, function):
        """E[function(G) while G < S < c], with the singularity at 0 taken out."""

        def rest(y):
            waiting = q - mp.ncdf((mp.log(y) - mu) / sigma)
            density = mp.exp((shape - 1) * mp.log(y) - y - log_gamma)
            return density * (waiting * function(y) - at_zero)

        at_zero, log_gamma = q * function(0), mp.loggamma(shape)
        cuts = [0, *(mp.exp(mu + sigma * z) for z in (-9, -3)), c]
        return at_zero * alive(shape, c) + mp.quad(rest, cuts, maxdegree=4)

    def passing(shape, level):
        return fall(lambda b: alive(b, level), shape)

    none = over_thresholds(lambda s: alive(2 * a, s)) + (1 - q) * alive(2 * a, c)
    late = (1 - q) * passing(2 * a, c)
    if crossing == "restart":
        both = over_thresholds(lambda s: passing(a, s) * passing(a, c - s))
        return both, over_thresholds(lambda s: passing(a, s) * alive(a, c - s)), late, none

    def still(first, last):
        return over_wear(first, lambda y: alive(last - first, c - y))

    both = fall(lambda last: fall(lambda first: still(first, last), a), 2 * a)
    joint = alpha * over_wear(2 * a, lambda y: mp.e1(max(c - y, mp.mpf("1e-30"))))
    return both, fall(lambda first: still(first, 2 * a), a), late + joint, none


@pytest.mark.slow
@pytest.mark.parametrize("crossing", ["restart", "jump"])
@pytest.mark.parametrize(
    ("alpha", "c", "mu", "sigma"),
    [(3, 7, 1.9, 0.3), (2, 5, np.log(5), 0.001), (0.004, 0.05, -3, 0.8)],
    ids=["ordinary", "narrow S", "tiny shape"],
)
def test_against_mpmath(crossing, alpha, c, mu, sigma):
    params = {"alpha": alpha, "beta": 1, "c": c, "mu": mu, "sigma": sigma}
    model = ThresholdModel.from_params("lognormal", params, crossing)
    with mp.workdps(22):
        want = [float(mp.log(x)) for x in defining_integrals(alpha, mp.mpf(c), mu, sigma, crossing)]
    got = [of_row(model, 1, early, 2, ended) for early, ended in ROWS]
    np.testing.assert_allclose(got, want, rtol=0, atol=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("crossing", ["restart", "jump"])
@pytest.mark.parametrize(
    ("law", "own"), [("uniform", {"upper": 400}), ("basic", {"s": 150, "q": 0.5})]
)
def test_many_rows_at_a_high_level_give_the_sum_of_single_rows(crossing, law, own):
    model = ThresholdModel.from_params(law, {"alpha": 100, "beta": 1, "c": 200, **own}, crossing)
    data = model.paths(120 if crossing == "restart" else 12, rng=1).semi_competing_risks(0.2)
    singly = sum(est.log_likelihood(model, data.take([row])) for row in range(len(data)))
    assert est.log_likelihood(model, data) == pytest.approx(singly, abs=1e-5)


def test_an_unsettled_total_comes_with_a_warning_or_with_its_error():
    params = {"alpha": 50, "beta": 1, "c": 50, "shape": 2500, "rate": 50}
    model = ThresholdModel.from_params("gamma", params)
    patients = sw.datasets.load("bmt")
    total, error = est.log_likelihood_and_error(model, patients)
    with pytest.warns(UserWarning, match="so extreme a model is uncertain"):
        assert est.log_likelihood(model, patients) == total
    assert error > 2e-5


def test_a_law_has_no_numerical_error_and_no_aic():
    law, data = sw.models.Exponential(0.25), sw.Lifetimes([1, 2, 5], [1, 0, 1])
    assert est.log_likelihood_and_error(law, data) == (pytest.approx(2 * np.log(0.25) - 2), 0)
    with pytest.raises(TypeError, match=r"Use fit\.aic"):
        est.aic(law, data)


def test_both_events_at_one_time():
    restart, jump = (ThresholdModel.from_params("gamma", STUDY, c) for c in ("restart", "jump"))
    assert of_row(restart, 5, 1, 5, 1) == pytest.approx(
        of_row(restart, 5, 1, 5 + 1e-7, 1), abs=1e-6
    )
    assert of_row(jump, 5, 1, 5, 1) == of_row(jump, 2, 0, 5, 1)
    assert of_row(jump, 0, 0, 0, 0) == pytest.approx(0, abs=1e-12)


def test_competing_risks_with_weights_and_late_entry():
    model = ThresholdModel.from_params("gamma", STUDY, "jump")
    data = sw.CompetingRisks([5, 6, 7], [1, 2, 0], entry=[0, 2, 0], weight=[2, 1, 0.5])
    each = model.density("non-terminal", 5), model.density("terminal", 6) / model.survival(2)
    want = np.log([*each, model.survival(7)]) @ [2, 1, 0.5]
    assert est.log_likelihood(model, data, terminal=2) == pytest.approx(want, abs=1e-8)


@pytest.mark.parametrize(
    ("data", "terminal", "message"),
    [
        (sw.datasets.load("vhf"), None, "Pass terminal=.*'failure', 'maintenance'"),
        (sw.CompetingRisks([1, 2, 3], [1, 2, 3]), 1, "two causes"),
        (sw.CompetingRisks([1, 0], [1, 2]), 1, "time 0 in row 2"),
        (sw.CompetingRisks([1, 2], [1, 0]), 1, "no non-terminal event"),
        (sw.SemiCompetingRisks([1], [1], [2], [0]), None, "no terminal event"),
    ],
)
def test_data_that_cannot_be_fitted(data, terminal, message):
    with pytest.raises(sw.DataError, match=message):
        est.fit_threshold(data, terminal=terminal)


def test_random_signs():
    radios = est.random_signs(sw.datasets.load("vhf"), terminal="failure")
    patients = est.random_signs(sw.datasets.load("carcinoma").first_event())
    assert [radios.share, patients.share] == pytest.approx([107 / 325, 28 / 61])
    late = est.random_signs(sw.CompetingRisks([1, 2, 3, 4], [2, 1, 1, 1]), terminal=2)
    assert late.conditional_survival(1, [1, 2, 4]) == pytest.approx([1, 2 / 3, 0])
    assert (late.holds, late.largest_excess) == (False, 1)


@pytest.mark.parametrize("law", ["basic", "uniform", "gamma", "lognormal", "normal"])
@pytest.mark.parametrize("name", ["vhf", "carcinoma", "bmt", "late entry", "few rows"])
def test_the_scores_are_the_slopes_of_the_terms(name, law):
    data = sw.datasets.load(name if name in sw.datasets.names() else "vhf")
    if name == "late entry":
        entry = data.time * (np.arange(len(data)) % 3) / 4
        data = sw.CompetingRisks(data.time, data.cause, "censored", entry=entry)
    elif name == "few rows":
        data = data.take(np.arange(0, len(data), 30))
    terminal = "failure" if isinstance(data, sw.CompetingRisks) else None
    problem = threshold_problem(data, law, "restart", terminal)
    for start in problem.starts:
        z = start + np.random.default_rng(1).normal(0, 0.3, len(start))
        terms, scores = problem.terms_and_scores(z)
        central = [problem.terms(z + h) - problem.terms(z - h) for h in 1e-4 * np.eye(len(z))]
        np.testing.assert_allclose(terms, problem.terms(z), rtol=0, atol=1e-7)
        np.testing.assert_allclose(scores, np.array(central) / 2e-4, rtol=1e-4, atol=1e-4)
