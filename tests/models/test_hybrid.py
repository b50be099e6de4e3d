import numpy as np
import pytest
from numpy.testing import assert_allclose
from samples import awkward, textbook
from scipy import integrate

from survwidgets import estimation as est
from survwidgets import models
from survwidgets.models import HybridSystem, Intervention

WORKED = HybridSystem(
    models.PiecewiseConstantHazard([2], [0.1, 0.2]), [(5, 0.5, 0, -4), (2, 0.1, 0.2, 10)]
)


def test_the_worked_example():
    got = WORKED.survival(5), WORKED.population(5), WORKED.survivors(5)
    assert_allclose(got, [0.3594631713, 46, 16.53530588], rtol=1e-9)
    assert WORKED.survivors(5, rule="head count") == pytest.approx(14.37108925, rel=1e-9)
    scheme = WORKED.euler(5)
    assert_allclose([scheme.time, scheme.before], [[0, 2, 5], [100, 80, 26.24]])
    assert_allclose(scheme.survivors, [100, 65.6, 9.12])
    assert scheme.notes == WORKED.notes == ()


@pytest.mark.parametrize("seed", range(5))
def test_both_rules_match_the_differential_equation(seed):
    rng, law = np.random.default_rng(seed), models.Weibull(2, 8)
    steps = np.column_stack([np.sort(rng.uniform(0, 9, 4)), rng.random((4, 3)) * [0.5, 0.5, 30]])
    state, now = np.array([1.0, 70, 70]), 0
    for time, alpha, beta, gamma in [*steps, (10, 0, 0, 0)]:
        flow = integrate.solve_ivp(lambda t, y: -t / 32 * y, (now, time), state, rtol=1e-11, atol=0)
        s, product, heads = flow.y[:, -1]
        jumped = [s, (1 - alpha) * product + gamma * s, (1 - alpha) * heads + gamma]
        state, now = (1 - beta) * np.array(jumped), time
    system = HybridSystem(law, steps.tolist(), size=70)
    got = system.survival(10), system.survivors(10), system.survivors(10, "head count")
    assert_allclose(got, state, rtol=1e-8)
    coarse, fine = (system.euler(10, n).survivors[-1] - state[2] for n in (200, 400))
    assert coarse / fine == pytest.approx(2, rel=0.01)


def test_an_euler_step_below_zero_gives_no_number():
    scheme = HybridSystem(0.3, [Intervention(2), Intervention(6, added=90)]).euler(8)
    assert_allclose(scheme.survivors, [100, 40, np.nan, np.nan])
    assert "below zero at 6, as the step is too long: λΔ = 1.2" in scheme.notes[0]
    assert HybridSystem(0.25).euler(4).survivors[-1] == 0


def test_nobody_can_be_withdrawn_who_is_not_there():
    system = HybridSystem(np.log(2), [Intervention(1, added=-60), Intervention(2, added=80)])
    assert_allclose(system.survivors([0.0, 1, 3], "head count"), [100, np.nan, np.nan])
    assert system.survivors(1) == pytest.approx(20)
    assert system.notes == (
        "At 1 more are withdrawn than the head count holds, so it is undefined from then on.",
    )
    assert "withdrawal" in system.euler(3).notes[0]


def test_kaplan_meier_is_the_totally_discrete_case():
    system = est.discrete_system(textbook("0.8 1+ 2.7+ 3.1 5.4 7+ 9.2 12.1+"))
    assert_allclose(system.survival([0.8, 3.1, 5.4, 9.2]), [7 / 8, 7 / 10, 21 / 40, 21 / 80])


@pytest.mark.parametrize("seed", range(6))
def test_the_discrete_head_count_is_the_risk_set(seed):
    data, times = awkward(seed), np.arange(0.5, 20)
    entry = np.zeros(len(data)) if data.entry is None else data.entry
    weight = np.ones(len(data)) if data.weight is None else data.weight
    want = [weight @ ((entry < t) & (t < data.time)) for t in times]
    assert_allclose(est.discrete_system(data).survivors(times, "head count"), want, atol=1e-9)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: HybridSystem(-1), "hazard λ"),
        (lambda: HybridSystem(1, [Intervention(1, removed=2)]), "share removed α"),
        (lambda: HybridSystem(1, [Intervention(-1)]), "time of an intervention"),
        (lambda: WORKED.survivors(1, rule="euler"), "'product' or 'head count'"),
    ],
)
def test_refusals(build, words):
    with pytest.raises(ValueError, match=words):
        build()
