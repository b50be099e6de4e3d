"""`fit_threshold` finds the best of several maxima. benchmarks/missed_maxima.py tries more."""

import numpy as np
import pytest
from scipy import optimize, special
from threshold_search import case, wide_search

import survwidgets as sw
from survwidgets import estimation as est


def one_law(seed, n=100):
    """Lognormal times, of which a coin chooses the cause."""
    rng = np.random.default_rng(seed)
    return sw.CompetingRisks(rng.lognormal(0, 0.7, n), 1 + (rng.random(n) < 0.4))


def maximum_without_spread(data):
    """As the spread of S tends to 0, the time is a first passage of c, and the cause is a coin."""
    logs, counts = np.log(data.time), np.bincount(data.cause)[1:]

    def loss(x, c):
        beta = np.exp(x[1])
        a = np.exp(x[0] + beta * logs)
        # The density of ln a, by a central difference.
        rate = (
            special.gammainc(a * np.exp(-1e-5), c) - special.gammainc(a * np.exp(1e-5), c)
        ) / 2e-5
        return -np.sum(np.log(beta * np.maximum(rate, 1e-300)) - logs)

    losses = [
        optimize.minimize(loss, [np.log(c + 0.3), -np.log1p(c) / 2], (c,), "Nelder-Mead").fun
        for c in np.geomspace(0.01, 1000, 11)
    ]
    return counts @ np.log(counts / counts.sum()) - min(losses)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_two_causes_of_one_law_reach_the_maximum_where_s_has_no_spread(seed):
    data = one_law(seed)
    fit = est.fit_threshold(data, "lognormal", terminal=1)
    assert fit.log_likelihood > maximum_without_spread(data) - 0.01


# On each of these, two starts with a moderate spread end at least 0.2 below the maximum.
@pytest.mark.slow
@pytest.mark.parametrize("seed", [5738, 5756, 5786, 5798])
def test_a_far_wider_search_finds_no_better_maximum(seed):
    data, law, _ = case(seed)
    assert est.fit_threshold(data, law).log_likelihood > wide_search(data, law, starts=16) - 0.01
