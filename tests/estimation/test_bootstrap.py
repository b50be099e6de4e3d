import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import survwidgets as sw
from survwidgets import estimation as est

LASERS = sw.datasets.load("lasers")


@pytest.fixture(scope="module")
def fit():
    return est.fit_gamma_process(LASERS)


# Dask's own deprecations and sockets are not under test.
@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::ResourceWarning")
def test_a_seed_gives_the_same_numbers_in_line_on_a_pool_and_on_dask():
    from distributed import Client, LocalCluster

    fit = est.fit_threshold(sw.datasets.load("carcinoma"), "exponential")
    in_line = est.bootstrap(fit, 11, rng=1).samples
    assert in_line.c.nunique() > 5
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        on_pool = est.bootstrap(fit, 11, rng=1, executor=pool).samples
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        on_dask = est.bootstrap(fit, 11, rng=1, executor=client.get_executor()).samples
    for other in on_pool, on_dask:
        pd.testing.assert_frame_equal(other, in_line, check_exact=True)


@pytest.mark.slow
def test_intervals_agree_with_scipys_bootstrap(fit):
    rises = np.diff(LASERS.wear.reshape(15, 16), prepend=0)

    def alpha(items):
        return stats.gamma.fit(rises[items].ravel(), floc=0)[0] / 250

    result = est.bootstrap(fit, 1500, rng=1)
    for method in "percentile", "bca":
        theirs = stats.bootstrap(
            [np.arange(15)], alpha, method=method, random_state=np.random.default_rng(1)
        )
        assert_allclose(
            result.interval("alpha", method=method), theirs.confidence_interval, rtol=0.025
        )
    # The fitted shape falls as ln(mean) − mean(ln) rises, which gives each item's influence.
    influence = np.log(rises).mean(axis=1) - rises.mean(axis=1) / rises.mean()
    assert result._acceleration("alpha") == pytest.approx(
        stats.skew(influence) / 6 / 15**0.5, abs=1e-5
    )
    assert_allclose(result.band(lambda m: m.shape(1)), result.interval("alpha"))


@pytest.mark.parametrize("threads", [0, 1])
def test_progress_and_cancel(fit, threads):
    cancel, seen = threading.Event(), []

    def progress(done, total):
        seen.append((done, total))
        if done >= 10:
            cancel.set()

    with ThreadPoolExecutor(1) as pool:
        result = est.bootstrap(fit, 2000, 1, pool if threads else None, progress, cancel)
    assert seen[:2] == [(5, 2000), (10, 2000)]
    assert result.cancelled
    assert f"Cancelled after {len(result.samples)} of 2000" in repr(result)
    assert np.isnan(est.bootstrap(fit, 5, cancel=cancel).interval("alpha")).all()


def test_samples_that_lack_an_event_are_counted_as_failed():
    data = sw.CompetingRisks(np.arange(1, 13), [2, 2, 1, *[2] * 9])
    result = est.bootstrap(est.fit_threshold(data, "exponential", terminal=2), 15, rng=1)
    assert 0 < result.failed == 15 - len(result.samples)
    assert f"{result.failed} of 15 refits failed" in result.notes[0]
