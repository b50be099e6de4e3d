"""Statements of lesson 18 that no picture shows, tested where the truth is known.

How often the AIC finds the right place takes minutes: see benchmarks/threshold_places.py.
"""

import numpy as np
import pytest

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

pytestmark = pytest.mark.slow


def hazard(alpha, c, times):
    return models.GammaProcess(alpha).first_passage(c).hazard(times)


@pytest.mark.parametrize("c", [0.1, 2, 25])
def test_a_lower_level_fades_towards_1_and_a_faster_clock_towards_its_factor(c):
    times = np.geomspace(1e-3, 1e5, 60)
    level = hazard(1, c / 1.3, times) / hazard(1, c, times)
    clock = hazard(1.3, c, times) / hazard(1, c, times)
    assert (np.diff(level) < 0).all()
    assert 1 < level[-1] < 1.04
    assert (clock >= 1.3).all()
    assert clock[-1] < 1.3 * 1.04


def test_a_faster_clock_and_lower_levels_give_nearly_the_same_times():
    plain = {"alpha": 5, "beta": 1, "c": 7, "mu": np.log(7), "sigma": 0.3}
    times = np.linspace(0, 3, 30)

    def incidences(on, effect):
        model = models.ThresholdRegression("lognormal", plain | {f"{on}:x": effect}).at(x=1)
        return np.array([model.incidence(event, times) for event in model.events])

    clock = incidences("alpha", np.log(1.3))
    gaps = {on: np.abs(incidences(on, -np.log(1.3)) - clock).max() for on in ("levels", "c", "S")}
    assert gaps["levels"] < 0.03
    assert min(gaps["c"], gaps["S"]) > 0.25


def test_frailty_imitates_a_cured_fraction_and_does_not_measure_it():
    rng = np.random.default_rng(1)
    times = models.GammaProcess(1).first_passage(2).ppf(rng.random(137))
    cured = rng.random(137) < 0.4
    with_cure = sw.Lifetimes(np.where(cured, 25, times), ~cured)
    plain, frail = (est.fit_first_passage(with_cure, frailty=flag) for flag in (False, True))
    assert frail.log_likelihood > plain.log_likelihood + 10
    assert frail.params["frailty"] < 0.2
    # Late in the study its curve is the flatter, but afterwards it sinks to 0.
    assert frail.model.hazard(20) < plain.model.hazard(20)
    assert frail.model.sf(2500) < 0.01
    without = sw.Lifetimes(times, np.ones(137))
    assert est.fit_first_passage(without, frailty=True).aic > est.fit_first_passage(without).aic


def test_the_high_risk_patients_relapse_the_most():
    groups = sw.datasets.load("bmt").by_group()
    assert max(groups, key=lambda name: groups[name].event1.mean()) == "AML high risk"
