import numpy as np
import pytest
from numpy.testing import assert_allclose
from samples import awkward

import survwidgets as sw
from survwidgets import estimation as est

TIED = sw.CompetingRisks([2, 2, 2, 4, 4, 5, 7, 7, 9, 10], [1, 2, 0, 1, 2, 0, 1, 2, 1, 0])


def test_tied_causes_by_hand_and_limits_from_r():
    fit = est.aalen_johansen(TIED)
    assert_allclose(fit.incidence(1, [1, 2, 4, 7, 9]), [0, 1 / 10, 3 / 14, 5 / 14, 1 / 2])
    assert_allclose(fit.standard_error(1, [4, 9]), [0.1350412959190578, 0.1787142286170972])
    assert_allclose(fit.interval(1, 9), [0.14891320390550872, 0.7770218014317332])
    assert fit.interval(1, 1) == (0, 0)
    assert fit.table["incidence 1"].iloc[-1] == pytest.approx(0.5)


def test_given_restarts_the_incidence():
    assert_allclose(est.aalen_johansen(TIED, given=5).incidence(1, [7, 9]), [1 / 4, 1 / 2])


@pytest.mark.parametrize("seed", range(12))
def test_one_cause_is_kaplan_meier(seed):
    data = awkward(seed)
    risks = sw.CompetingRisks(data.time, data.event * 1, entry=data.entry, weight=data.weight)
    fit, curve = est.aalen_johansen(risks), est.kaplan_meier(data)
    assert_allclose(fit.incidence(1, data.time), 1 - curve.survival(data.time), atol=1e-14)
    error = np.nan_to_num(curve.standard_error(data.time))
    assert_allclose(fit.standard_error(1, data.time), error, atol=1e-13)


@pytest.mark.parametrize("seed", range(6))
def test_the_error_is_the_delta_method_on_multinomial_risk_sets(seed):
    data = awkward(seed, late=True)
    cause = data.event * (1 + data.group % 2)
    weight = np.ones(len(data)) if data.weight is None else data.weight
    times = np.unique(data.time)
    at_risk = np.array([weight @ ((data.entry < t) & (t <= data.time)) for t in times])
    counts = [[weight @ ((data.time == t) & (cause == j)) for j in (1, 2)] for t in times]
    shares = counts / at_risk[:, None]

    def incidence(shares):
        return np.cumprod(np.append(1, 1 - shares.sum(axis=1)))[:-1] @ shares[:, 0]

    # The incidence is linear in each share, so a unit step gives the exact derivative.
    steps = np.eye(shares.size).reshape(-1, *shares.shape)
    slopes = np.reshape([incidence(shares + step) - incidence(shares) for step in steps], (-1, 2))
    variance = ((slopes**2 * shares).sum(axis=1) - (slopes * shares).sum(axis=1) ** 2) / at_risk
    fit = est.aalen_johansen(sw.CompetingRisks(data.time, cause, entry=data.entry, weight=weight))
    assert fit.standard_error(1, times[-1]) == pytest.approx(np.sqrt(variance.sum()), rel=1e-9)


def test_incidences_and_survival_sum_to_one():
    radios = sw.datasets.load("vhf")
    fit = est.aalen_johansen(radios)
    total = sum(fit.incidence(cause, radios.time) for cause in radios.causes)
    assert_allclose(total + fit.survival(radios.time), 1)
    assert fit.incidence("maintenance", 630) == pytest.approx(107 / 369)


def test_uncensored_errors_are_binomial_at_a_size_that_a_quadratic_method_cannot_reach():
    rng = np.random.default_rng(0)
    time, cause = rng.exponential(size=200_000), rng.integers(1, 4, 200_000)
    share = np.mean((time <= 1) & (cause == 2))
    error = est.aalen_johansen(sw.CompetingRisks(time, cause)).standard_error(2, 1)
    assert error == pytest.approx(np.sqrt(share * (1 - share) / 200_000), rel=1e-9)


def test_causes_that_did_not_occur():
    assert est.aalen_johansen(sw.CompetingRisks([1, 2], [0, 0])).incidence(1, 2) == 0
    assert est.aalen_johansen(sw.CompetingRisks([1], [2], causes=[1, 2])).incidence(1, 2) == 0
    with pytest.raises(ValueError, match=r"no cause 3\. Choose one of: 1, 2"):
        est.aalen_johansen(TIED).incidence(3, 1)
