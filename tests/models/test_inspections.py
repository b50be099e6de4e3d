"""What simulated inspections see."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from survwidgets import models

LAW = models.Weibull(2, 12)


def test_fixed_visits_round_the_lifetime_down_and_up():
    study = models.inspected(LAW, 500, 5, 18, rng=1)
    data, life = study.lifetimes(), study.lifetime
    assert_array_equal(study.visits[0], [5, 10, 15, 18])
    assert_array_equal(data.lower, np.where(life > 18, 18, 5 * np.floor(life / 5)))
    assert_array_equal(
        data.upper, np.where(life > 18, np.inf, np.minimum(5 * np.ceil(life / 5), 18))
    )
    assert models.inspected(LAW, 1, 0.3, 2.1).visits.shape == (1, 7)
    assert_array_equal(models.inspected(LAW, 1, 30, 24, jitter=1, missed=1).visits, [[24]])


def test_visits_stray_and_are_missed_as_asked():
    study = models.inspected(LAW, 5000, 2, 24, rng=2, jitter=0.5, missed=0.3)
    stray, data = study.visits[:, :-1] - np.arange(2, 24, 2), study.lifetimes()
    assert np.isnan(stray).mean() == pytest.approx(0.3, abs=0.01)
    assert_allclose(np.nanquantile(stray, [0, 0.25, 1]), [-0.5, -0.25, 0.5], atol=0.01)
    assert ((data.lower < study.lifetime) & (study.lifetime <= data.upper)).all()


def test_a_single_inspection_gives_current_status():
    data = models.inspected(models.Exponential(1), 20_000, None, 2, rng=3).lifetimes()
    assert ((data.lower == 0) != np.isinf(data.upper)).all()
    assert np.isinf(data.upper).mean() == pytest.approx((1 - np.exp(-2)) / 2, abs=0.01)


def test_items_keep_their_random_numbers():
    few = models.inspected(LAW, 5, 2, 10, rng=4, jitter=1, missed=0.2)
    many = models.inspected(LAW, 50, 1, 30, rng=4, jitter=1, missed=0.2)
    assert_array_equal(many.lifetime[:5], few.lifetime)
    assert_allclose(2 * many.visits[:5, :4], few.visits[:, :4])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"gap": 0}, "gap between visits"),
        ({"gap": 1e-9}, "widen the gap"),
        ({"jitter": 2}, "jitter"),
        ({"gap": None, "missed": 0.5}, "give a gap"),
    ],
)
def test_refusals(change, words):
    with pytest.raises(ValueError, match=words):
        models.inspected(LAW, **{"n": 5, "gap": 2, "end": 10} | change)
