import numpy as np
import pytest
from numpy.testing import assert_allclose

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

FIVE = est.responders(
    sw.SemiCompetingRisks([2, 5, 1, 3, 4], [0, 0, 1, 1, 1], [2, 5, 6, 9, 10], [1, 1, 1, 1, 0])
)


@pytest.mark.parametrize(
    ("pooled", "want"), [(True, [2 / 15, 0.1, -0.2876820725]), (False, [1 / 6, 0.1, -0.5108256238])]
)
def test_the_worked_example(pooled, want):
    got = FIVE.rate(0, 4, pooled), FIVE.rate(1, 4, pooled), FIVE.log_hazard_ratio(4, pooled)
    assert_allclose(got, want, rtol=1e-9)


def test_the_ratio_exists_from_the_first_response_to_the_earlier_last_failure():
    assert np.isnan(FIVE.log_hazard_ratio([0.5, 1.5, 5, 5.1])).tolist() == [1, 0, 0, 1]
    assert "undefined after 5" in FIVE.notes[0]


def test_the_naive_split_moves_the_wait():
    assert (FIVE.events, FIVE.exposure, FIVE.immortal_time) == ((2, 2), (15, 17), 8)
    assert (FIVE.hazard_ratio, FIVE.naive_hazard_ratio) == pytest.approx((15 / 17, 7 / 25))
    assert FIVE.naive.by_group()["responder"].time.tolist() == [6, 9, 10]


@pytest.mark.parametrize("ratio", [0.5, 1])
def test_only_the_states_recover_the_truth(ratio):
    fit = est.responders(models.responder_sample(40_000, 0.1, 0.1, ratio, 24, rng=1))
    assert np.exp(fit.log_hazard_ratio(15)) == pytest.approx(ratio, rel=0.04)
    assert fit.naive_hazard_ratio < 0.5 * ratio


def test_with_no_responder_there_is_no_ratio():
    fit = est.responders(sw.SemiCompetingRisks([2, 5], [0, 1], [2, 5], [1, 1]))
    assert fit.states[1] is None
    assert np.isnan([fit.log_hazard_ratio(1), fit.hazard_ratio]).all()
    assert "cannot be compared" in repr(fit)
    with pytest.raises(TypeError, match="SemiCompetingRisks"):
        est.responders(sw.datasets.load("aml"))
