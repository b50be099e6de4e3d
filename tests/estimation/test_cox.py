"""Cox regression, against R's coxph, hand calculations and its own invariances."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from regression_cases import by_r, changed, drawn, repeated, risks
from scipy import optimize

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

LUNG = sw.datasets.load("lung")


def values(mapping):
    return list(mapping.values())


@pytest.mark.parametrize("ties", ["efron", "breslow"])
@pytest.mark.parametrize("case", ["tied", "late", "weighted"])
def test_as_in_r(case, ties):
    fit = est.fit_cox(risks(case).lifetimes(), ["x", "group"], "site", ties)
    curve = fit.curve(x=0.3, group="b", site="south")
    assert list(fit.params) == ["x", "group[b]", "group[c]"]
    found = {
        "params": values(fit.params),
        "errors": values(fit.standard_errors),
        "log-likelihood": fit.log_likelihood,
        "tests": [fit.tests[name].statistic for name in ("likelihood ratio", "wald", "score")],
        "concordance": fit.concordance,
        "martingale": fit.residuals("martingale"),
        "deviance": fit.residuals("deviance"),
        "proportional": fit.proportional_hazards().statistic,
        "curve": [*curve.survival([5, 9]), *curve.standard_error([5, 9])],
    }
    for what, ours in found.items():
        assert_allclose(ours, by_r(case, f"{ties} {what}"), rtol=1e-7, atol=1e-8, err_msg=what)


@pytest.mark.parametrize("kind", ["schoenfeld", "scaled schoenfeld"])
def test_schoenfeld_residuals_as_in_r(kind):
    fit = est.fit_cox(risks("tied").lifetimes(), ["x", "group"])
    assert_allclose(fit.residuals(kind)["x"], by_r("tied", kind), atol=1e-7)


def test_the_trend_is_rs_loess():
    data = risks("tied")
    assert_allclose(
        est.trend(data.covariate("x"), data.time, 0.5).mean, by_r("tied", "loess"), 1e-7
    )


def test_the_trend_counts_a_weight_as_repeats_and_survives_one_x():
    x, y, weight = np.sin(np.arange(30)), np.cos(np.arange(30) ** 2), np.arange(30) % 3
    once, often = est.trend(x, y, weight=weight), est.trend(x.repeat(weight), y.repeat(weight))
    assert_allclose([once.mean, once.upper], [often.mean, often.upper], atol=1e-9)
    assert_allclose(est.trend([2, 2, 2], [1, 2, 6]).mean, 3)


def test_three_patients_by_hand():
    # L = r/(2r + 1) × 1/(r + 1), whose top is at r² = 1/2.
    data = sw.Lifetimes([1, 2, 3], [1, 1, 0], covariates={"x": [1, 0, 1]})
    fit, parts, r = est.fit_cox(data), est.partial_likelihood(data, "x"), np.sqrt(0.5)
    assert fit.hazard_ratios().hazard_ratio["x"] == pytest.approx(r)
    assert_allclose(parts.shares(np.log(2)), [[2 / 5, 1 / 5, 2 / 5], [0, 1 / 3, 2 / 3]])
    assert parts.log_likelihood([np.log(r)]) == pytest.approx(np.log(r / (2 * r + 1) / (r + 1)))
    curve = fit.curve(x=0)
    steps = [0, 1 / (2 * r + 1), 1 / (2 * r + 1) + 1 / (r + 1), np.nan]
    assert_allclose(curve.cumulative_hazard([0.5, 1, 3, 3.1]), steps)
    assert curve.median == 2


def summary(data, x=0.2, unit=1.0):
    fit = est.fit_cox(data.lifetimes(1), ["x", "level"], "site")
    curve = fit.curve(x=x, level="b", site="u")
    tests = [test.statistic for test in fit.tests.values()]
    checks = [fit.log_likelihood, fit.concordance, *fit.proportional_hazards().statistic]
    return [*fit.hazard_ratios().pvalue, *tests, *checks, *curve.interval(4.5 * unit)]


@pytest.mark.parametrize("seed", range(5))
def test_order_unit_repeats_and_scale_change_nothing(seed):
    data = drawn(seed)
    want, x = summary(data), data.covariate("x")
    assert_allclose(summary(data.take(np.random.default_rng(seed).permutation(60))), want, 1e-8)
    assert_allclose(summary(repeated(data)), want, 1e-8)
    for unit in 1e-7, 365.25:
        rescaled = changed(data, time=data.time * unit, entry=data.entry * unit)
        assert_allclose(summary(rescaled, unit=unit), want, 1e-8)
    for scale, origin in (1e-200, 0), (1e200, 0), (-3600, 1.7e9):
        moved = data.with_covariates(x=origin + scale * x)
        assert_allclose(summary(moved, x=origin + scale * 0.2), want, 1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_a_weight_of_nought_is_no_row_and_a_split_row_is_one_row(seed):
    data = drawn(seed)
    kept = np.arange(60) % 5 > 0
    assert_allclose(
        summary(changed(data, weight=data.weight * kept)), summary(data.take(kept)), 1e-8
    )
    cut, twice = (data.entry + data.time) / 2, data.take(np.tile(np.arange(60), 2))
    pieces = {
        "time": [*cut, *data.time],
        "entry": [*data.entry, *cut],
        "cause": [0] * 60 + [*data.cause],
    }
    assert_allclose(summary(changed(twice, **pieces)), summary(data), 1e-8)


def test_the_score_test_of_two_groups_is_the_log_rank_test():
    trial = models.two_arm_trial(models.Exponential(1), models.Exponential(2), 50, 1, rng=1)
    assert est.fit_cox(trial).tests["score"].statistic == pytest.approx(
        est.logrank(trial).statistic
    )


def test_with_no_covariate_the_curve_is_nelson_aalens():
    curve, times = est.fit_cox(LUNG, [], ties="breslow").curve(), [100, 500, 900]
    assert_allclose(curve.cumulative_hazard(times), est.nelson_aalen(LUNG).cumulative_hazard(times))


@pytest.mark.parametrize("far", [30.0, 300.0])
def test_late_rows_of_enormous_risk_do_not_drown_the_early_ones(far):
    # The two halves share no risk set, so moving one along x changes nothing.
    rng = np.random.default_rng(3)
    x, late = rng.normal(size=80), np.arange(80) >= 40
    time = np.minimum(rng.exponential(size=80) / np.exp(x), 9) + 10 * late
    data = sw.Lifetimes(time, np.ones(80), 10.0 * late, covariates={"x": x})
    want, got = est.fit_cox(data), est.fit_cox(data.with_covariates(x=x + far * late))
    assert got.converged
    assert_allclose(got.table, want.table, rtol=1e-6)
    assert_allclose(got.residuals(), want.residuals(), atol=1e-6)


def test_an_outlier_that_fails_first_adds_nothing():
    x = np.append(1e5, LUNG.covariate("age"))
    data = sw.Lifetimes(np.append(1, LUNG.time), np.append(1, LUNG.event), covariates={"age": x})
    assert_allclose(est.fit_cox(data).table, est.fit_cox(LUNG, "age").table, rtol=1e-6)


def test_profile_limits_are_where_the_likelihood_has_fallen():
    data = LUNG.take(np.arange(40))
    fit, parts = est.fit_cox(data, "age", ties="breslow"), est.partial_likelihood(data, "age")

    def beyond(beta):
        return parts.log_likelihood(beta) - fit.log_likelihood + 1.9207

    ends = [optimize.brentq(beyond, fit.params["age"], end) for end in (-1, 1)]
    assert_allclose(fit.interval("age", method="profile"), ends, atol=1e-4)


def test_each_rows_influence_is_rs_dfbeta():
    fit = est.fit_cox(risks("tied").lifetimes(), ["x", "group"])
    ours = fit._estimate.influence("x")
    assert_allclose(np.sort(ours), np.sort(by_r("tied", "dfbeta")), atol=1e-7)


def test_the_bootstrap_resamples_the_risk_sets_and_the_baseline():
    fit = pickle.loads(pickle.dumps(est.fit_cox(LUNG, ["age", "sex"])))
    refits, curve = est.bootstrap(fit, 300, rng=1), fit.curve(age=62, sex="male")
    assert_allclose(refits.samples.std(), values(fit.standard_errors), rtol=0.15)
    lower, upper = refits.band(lambda model: model.curve(age=62, sex="male").survival(365))
    assert (upper - lower) / 3.92 == pytest.approx(curve.standard_error(365), rel=0.15)
    assert_allclose(
        refits.interval("sex[male]", method="bca"), fit.interval("sex[male]"), atol=0.08
    )
    with pytest.raises(ValueError, match="baseline"):
        fit.band(lambda model: model.curve(age=62, sex="male").survival(365))


def test_a_refit_is_the_fit_to_rows_drawn_again():
    # With no ties the rows are held from the last failure to the first.
    data = models.proportional_hazards_sample(models.Exponential(1), np.ones(30), rng=1)
    data = data.with_covariates(x=np.sin(np.arange(30))).take(np.argsort(-data.time))
    (seed,) = np.random.default_rng(7).integers(2**63, size=1)
    rows = np.repeat(np.arange(30), np.random.default_rng(seed).multinomial(30, [1 / 30] * 30))
    refit = est.fit_cox(data).bootstrap(1, rng=7).samples["x"][0]
    assert refit == pytest.approx(est.fit_cox(data.take(rows)).params["x"])


@pytest.mark.parametrize("levels", [["a", "b", "well"], ["well", "x", "y"]])
def test_a_level_with_no_events_is_named_and_the_rest_is_at_its_limit(levels):
    others = [level for level in levels if level != "well"]
    well = ~LUNG.event & (np.arange(228) % 4 == 0)
    data = LUNG.with_covariates(ward=np.where(well, "well", np.resize(others, 228)))
    fit, limit = est.fit_cox(data, ["age", "ward"]), est.fit_cox(data.take(~well), ["age", "ward"])
    assert (fit.converged, fit.on_boundary) == (False, True)
    assert "'ward' has no events at the level 'well'" in fit.notes[0]
    assert_allclose(fit.table.loc["age"], limit.table.loc["age"], rtol=1e-6)
    assert fit.log_likelihood == pytest.approx(limit.log_likelihood)
    assert "no finite estimate" in repr(fit)
    assert fit.proportional_hazards().pvalue.isna().all()


@pytest.mark.parametrize("n", [2, 8, 500])
def test_a_number_that_orders_the_failures_is_named(n):
    time = np.random.default_rng(n).exponential(size=n)
    fit = est.fit_cox(sw.Lifetimes(time, np.ones(n), covariates={"leak": time}))
    assert not fit.converged
    assert "'leak'" in fit.notes[0]
    assert "separation" in fit.notes[0]
    assert fit.concordance == 1


def test_a_stratum_with_no_events_is_named_and_adds_nothing():
    data = LUNG.with_covariates(site=np.where(~LUNG.event & (LUNG.time > 500), "quiet", "main"))
    fit = est.fit_cox(data, "age", "site")
    assert "'quiet'" in fit.notes[0]
    assert fit.params == pytest.approx(
        est.fit_cox(data.take(data.covariate("site") == "main"), "age").params
    )
    assert fit.curve(age=60, site="quiet").survival(300) == 1


AWKWARD = LUNG.with_covariates(
    same=np.full(228, 1e9),
    ward=["x"] * 228,
    months=12 * LUNG.covariate("age") + 6,
    man=LUNG.covariate("sex") == "male",
    name=[f"patient {i}" for i in range(228)],
    typed=["n/a", *map(str, LUNG.covariate("age")[1:])],
)


@pytest.mark.parametrize(
    ("covariates", "strata", "message"),
    [
        (["age", "same"], None, "'same': constant.*leave it out"),
        (["ward"], None, "'ward': constant, always 'x'"),
        (["age", "sex", "months"], None, "'months': collinear with 'age'.*leave it out"),
        (["man"], "sex", "'man': constant among those at risk.*within each stratum"),
        (["sex"], "sex", "'sex': both a covariate and the strata"),
        (["name"], None, "'name': 228 different labels.*identifier"),
        (["typed"], None, r"'typed': mostly numbers, but with text \('n/a'\)"),
        (["age", "ecog"], None, r"'ecog': missing value in row 14.*drop_missing\('ecog'\)"),
        (["age"], "ecog", "'ecog': missing value"),
        (["Age"], None, "'Age': not among the covariates. Choose among: 'age'"),
    ],
)
def test_awkward_columns_are_refused_by_name(covariates, strata, message):
    with pytest.raises(sw.DataError, match=message):
        est.fit_cox(AWKWARD, covariates, strata)


def test_other_slips_say_what_to_do():
    fit = est.fit_cox(LUNG, ["age", "sex"])
    slips = {
        "no failures": lambda: est.fit_cox(LUNG.replace(event=[0] * 228), "age"),
        "ties must be": lambda: est.fit_cox(LUNG, "age", ties="exact"),
        "ties='breslow'": lambda: est.fit_cox(LUNG.replace(weight=[1e9] * 228), "age"),
        "Add, for example: sex='female'": lambda: fit.curve(age=60),
        "no level 'M'. Choose one of: 'female', 'male'": lambda: fit.curve(age=60, sex="M"),
        "no covariate 'ecog'": lambda: fit.curve(age=60, sex="male", ecog=1),
        "one finite number": lambda: fit.curve(age=[50, 60], sex="male"),
        "kind must be": lambda: fit.residuals("pearson"),
    }
    for message, slip in slips.items():
        with pytest.raises(ValueError, match=message):
            slip()
    assert "extrapolates" in fit.curve(age=1e6, sex="male").notes[1]


def test_a_categorical_chooses_the_reference_and_names_stay_text():
    sex = LUNG.covariates["sex"].astype("category").cat.reorder_categories(["male", "female"])
    fit = est.fit_cox(LUNG.with_covariates(**{"<b>sex $x$": sex}), "<b>sex $x$")
    assert fit.params["<b>sex $x$[female]"] == pytest.approx(
        -est.fit_cox(LUNG, "sex").params["sex[male]"]
    )
    assert "<b>" not in fit._repr_html_()
    assert fit.curve({"<b>sex $x$": "male"}).median < fit.curve({"<b>sex $x$": "female"}).median


@pytest.mark.parametrize("seed", range(3))
def test_the_concordance_of_many_rows_counts_every_pair(seed):
    data = drawn(seed, 500).lifetimes(1)
    data = data.with_covariates(x=data.covariate("x").round(1))
    fit, site = est.fit_cox(data, "x", "site"), data.covariate("site")
    score, t = fit.params["x"] * data.covariate("x"), data.time[:, None]
    at_risk = (data.entry < t) & ((t < data.time) | ((t == data.time) & ~data.event))
    pairs = np.outer(data.weight * data.event, data.weight) * at_risk * (site[:, None] == site)
    in_order = (1 + np.sign(score[:, None] - score)) / 2
    assert fit.concordance == pytest.approx(np.sum(pairs * in_order) / pairs.sum())
