import threading
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import textbook
from scipy import stats

from survwidgets import estimation as est
from survwidgets import models

LAW, TIMES = models.Exponential(1), np.array([0.2, 0.7, 2.0])


def test_without_censoring_kaplan_meier_is_binomial():
    n, study = 10, est.sampling_study(LAW, 10, TIMES, 800, rng=1)
    alive, share = stats.binom(n, np.exp(-TIMES)), np.arange(1, n)[:, None] / n
    power = np.exp(1.959964 * np.sqrt((1 - share) / (n * share)) / -np.log(share))
    holds = (share**power <= study.truth) & (study.truth <= share ** (1 / power))
    # With all alive the limits are [1, 1] and miss; with none there are no limits.
    coverage = (alive.pmf(n * share) * holds).sum(axis=0) / alive.sf(0)
    for found, exact in [
        (study.bias("kaplan_meier"), 0),
        (study.mean_squared_error("kaplan_meier"), alive.var() / n**2),
        (study.coverage("kaplan_meier"), coverage),
    ]:
        assert (np.abs(found.value - exact) < 3.5 * found.error).all()
    assert_allclose(study.bias("kaplan_meier").error, alive.std() / n / 800**0.5, rtol=0.08)
    defined = study.defined("pexe")
    assert abs(defined.value[2] - alive.sf(0)[2]) < 3.5 * defined.error[2]
    assert study.bias("pexe").samples[2] == round(800 * defined.value[2])
    assert "leaves those samples out" in study.notes[0]


def test_informative_censoring_breaks_every_estimator():
    options = {"censoring": 0.4, "rng": 1}
    fair = est.sampling_study(LAW, 200, [0.7], 200, **options).table
    unfair = est.sampling_study(LAW, 200, [0.7], 50, dependence=0.8, **options).table
    assert (abs(fair.coverage - 0.95) < 0.045).all()
    assert (unfair.bias > 0.08).all()
    assert (unfair.coverage < 0.4).all()


def test_the_numbers_do_not_depend_on_where_or_when_they_are_drawn():
    options = {"censoring": 0.3, "rng": 5}
    whole = est.sampling_study(LAW, 8, TIMES, 60, **options)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        parts = est.sampling_study(LAW, 8, TIMES, 7, **options).extended(53, pool)
    assert_array_equal(parts.estimates("pexe"), whole.estimates("pexe"))
    assert_array_equal(est.pexe(whole.sample(33)).survival(TIMES), whole.estimates("pexe")[33])


def test_cancelling_keeps_what_is_done():
    cancel = threading.Event()
    study = est.sampling_study(LAW, 8, TIMES, 500, progress=lambda *_: cancel.set(), cancel=cancel)
    assert (study.repeats, study.cancelled) == (25, True)
    assert "Cancelled after 25" in repr(study)
    with pytest.raises(ValueError, match="no estimator 'km'"):
        study.bias("km")


def test_standard_errors_of_the_slopes():
    seven = textbook("2 3.5+ 4.5+ 6.2 8+ 8.8 11.3")
    fit = est.pexe(seven)
    assert fit.standard_error(5) == pytest.approx(0.7504457527 * np.hypot(2 / 14, 3 / 20.8))
    smooth = est.malla_mukerjee(seven)
    assert smooth.standard_error(6.2) / smooth.survival(6.2) == pytest.approx(
        np.hypot(1 / 7, 1 / 4)
    )
    assert np.isnan([*smooth.interval(12), *fit.interval(12)]).all()
    assert fit.interval(0) == (1, 1)
