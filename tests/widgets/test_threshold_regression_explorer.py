"""ThresholdRegressionExplorer, and gamma wear among the candidates of WearOutExplorer."""

import mpmath
import numpy as np
import probes
import pytest

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Explorer = sw.ThresholdRegressionExplorer


def after_job(explorer):
    explorer.job.start()
    explorer.job.wait(60)
    probes.assert_sound(explorer)
    return teaching.Reading(explorer)


def hazard(alpha, c, t):
    def log_alive(time):
        return mpmath.log(mpmath.gammainc(alpha * time, 0, c, regularized=True))

    return -float(mpmath.diff(log_alive, t))


@pytest.mark.parametrize(("on", "alpha", "c"), [("alpha", 7.5, 7), ("c", 5, 7 / 1.5), ("S", 5, 7)])
def test_the_drawn_ratio_is_that_of_mpmath(build, on, alpha, c):
    seen = teaching.Reading(build(Explorer, view="hazard ratio", on=on, strength=1.5))
    times, ratios = (values[5::20] for values in seen.curve("hazard ratio", "true ratio"))
    np.testing.assert_allclose(ratios, [hazard(alpha, c, t) / hazard(5, 7, t) for t in times], 1e-6)


@pytest.mark.parametrize(("on", "which"), [("alpha", "net"), ("S", "terminal")])
def test_the_level_line_is_coxs_fit_to_a_large_study(build, on, which):
    params = {"alpha": 5, "beta": 1, "c": 7, "mu": np.log(7), "sigma": 0.3}
    params[f"{on}:x"] = np.log(1.3) * (1 if on == "alpha" else -1)
    x = {"x": np.arange(30_000) % 2}
    if which == "net":
        plain = {key: value for key, value in params.items() if key not in ("mu", "sigma")}
        study = models.ThresholdRegression(None, plain).paths(x, 1).lifetimes()
    else:
        items = models.ThresholdRegression("lognormal", params).paths(x, 1)
        study = items.competing_risks().lifetimes(which)
    fit = est.fit_cox(study, ["x"])
    seen = teaching.Reading(build(Explorer, view="hazard ratio", on=on, hazard=which))
    assert np.log(seen.said("model gives")) == pytest.approx(
        fit.params["x"], abs=3 * fit.standard_errors["x"]
    )


def test_twins_on_a_faster_clock_differ_only_in_time(build):
    plain, other = (group.items for group in probes.numbers(build(Explorer, strength=2)).groups)
    np.testing.assert_allclose(plain.terminal, 2 * other.terminal)
    np.testing.assert_allclose(plain.terminal_wear, other.terminal_wear)


def test_wiener_paths_that_drift_away_are_drawn_finely(build):
    explorer = build(Explorer, view="other wear", drift=-0.2, items=10)
    for times in probes.numbers(explorer).both[1].paths.time:
        assert len(np.unique(times[times <= 15])) > 50


def test_nothing_is_fitted_until_the_button_is_pressed(build, monkeypatch):
    monkeypatch.setattr(est, "fit_threshold", None)
    monkeypatch.setattr(est, "fit_first_passage", None)
    lesson = teaching.Lesson("18")
    for name in lesson.guides:
        guide = lesson.guide(name)
        assert guide.explorer.error == ""
        guide.close()


def test_fits_outlast_a_change_of_curve_and_not_of_data(build):
    explorer = build(Explorer, data="lung", covariate="sex")
    lung = sw.datasets.load("lung")
    fit = est.fit_first_passage(lung, covariates=["sex"], on="alpha")
    after_job(explorer)
    explorer.drawn = "alpha"
    times, drawn = teaching.Reading(explorer).curve("survival", "female, model")
    np.testing.assert_allclose(drawn, fit.model.at(sex="female").sf(times))
    explorer.covariate = "weight_loss"
    assert explorer.summary.startswith("Press")
    assert "14 rows with a missing value left out" in explorer.summary


def test_a_group_alone_is_the_covariate_and_the_true_place_wins(build):
    params = {"alpha": 5, "beta": 1, "c": 7, "mu": 2, "sigma": 0.3, "S:x": -0.5}
    first = models.ThresholdRegression("lognormal", params).paths({"x": [0, 1] * 30}, 1)
    times = np.minimum(first.non_terminal, first.terminal)
    cause = np.where(np.isfinite(first.non_terminal), "repair", "failure")
    data = sw.CompetingRisks(times, cause, group=["<b>old</b>", "new"] * 30)
    seen = after_job(build(Explorer, data=data))
    assert "is for “warning level”" in seen.summary
    assert seen.curve("proportion", "<b>old</b>, model")[1][0] == pytest.approx(1)


@pytest.mark.parametrize("view", ["where", "rival fits"])
def test_data_with_no_event_get_a_reason_and_no_error(build, view):
    data = sw.Lifetimes([1, 2, 3, 4], [0, 0, 0, 0], group=["a", "a", "b", "b"])
    with pytest.raises(sw.DataError) as refusal:
        est.fit_first_passage(data)
    assert str(refusal.value) in after_job(build(Explorer, view=view, data=data)).summary


def test_what_the_data_lack_is_said(build):
    assert "no covariate or group" in build(Explorer, data="vhf").summary
    explorer = build(Explorer, view="rival fits", data="lung", rival="wiener")
    assert "one kind of event" in explorer.summary
    with pytest.raises(ValueError, match="two causes"):
        Explorer(data=sw.CompetingRisks([1, 2, 3], ["a", "b", "c"]))
    with pytest.raises(ValueError, match="drawn must be one of"):
        Explorer(data="lung", drawn="S")


def test_gamma_wear_joins_the_wear_out_candidates_on_request(build):
    assert "first-passage" not in teaching.Reading(build(sw.WearOutExplorer, view="compare")).text
    data = models.censored_sample(models.GammaProcess(5).first_passage(7), 600, rng=1)
    explorer = build(sw.WearOutExplorer, data=data, first_passage=True)
    assert "press “Fit gamma wear”" in explorer.summary
    after_job(explorer)
    explorer.onset = 0.5
    times, drawn = teaching.Reading(explorer).curve("survival", "first-passage")
    np.testing.assert_allclose(drawn, models.GammaProcess(5).first_passage(7).sf(times), atol=0.05)


def test_with_late_entry_the_curves_start_where_the_steps_do(build):
    times = models.GammaProcess(5).first_passage(7).ppf((np.arange(200) + 0.5) / 200)
    times = times[times > 1.2]
    data = sw.Lifetimes(times, np.ones(len(times)), entry=np.full(len(times), 1.2))
    seen = after_job(build(Explorer, view="rival fits", data=data))
    at, fitted = seen.curve("survival", "all alike")
    np.testing.assert_allclose(fitted, seen.at("survival", "data", at), atol=0.02)


def test_a_group_of_no_weight_is_not_drawn(build):
    data = sw.Lifetimes([1, 2, 3, 4], [1, 1, 1, 1], weight=[1, 1, 0, 0], group=["a", "a", "b", "b"])
    assert set(build(Explorer, data=data).to_frame().series) - {"gain"} == {"a"}
