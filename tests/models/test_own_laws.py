"""Laws that a user defines, and what can be read from any law."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from survwidgets import models

GOMPERTZ = stats.gompertz(0.2)


class Subclassed(models.LifetimeLaw):
    def _hazard(self, t):
        return 0.2 * np.exp(t)

    def _cumulative_hazard(self, t):
        return 0.2 * np.expm1(t)


@pytest.mark.parametrize(
    "law",
    [Subclassed(), models.law_from_hazard(lambda t: 0.2 * np.exp(t), lambda t: 0.2 * np.expm1(t))],
    ids=["subclass", "formulas"],
)
def test_two_formulas_give_the_whole_of_scipys_law(law):
    t, q = [-1, 0, 0.5, 3], [0, 0.01, 0.5, 0.999, 1]
    for name in "pdf", "cdf", "sf":
        assert_allclose(getattr(law, name)(t), getattr(GOMPERTZ, name)(t), rtol=1e-12)
    assert_allclose(law.ppf(q), GOMPERTZ.ppf(q), rtol=1e-12)
    assert law.mean() == pytest.approx(GOMPERTZ.mean(), rel=1e-7)
    assert isinstance(law.hazard(1), float)


def test_a_bounded_cumulative_hazard_leaves_some_items_alive():
    law = models.law_from_hazard(lambda t: np.exp(-t), lambda t: -np.expm1(-t))
    assert_allclose(law.ppf([0.5, 0.7]), [-np.log(1 - np.log(2)), np.inf])
    assert law.mean() == np.inf


@pytest.mark.parametrize(
    ("formulas", "error", "words"),
    [
        ((0.5, lambda t: t / 2), TypeError, "hazard must be a function"),
        ((np.exp, np.exp), ValueError, "0 at time 0, not 1"),
        ((np.exp, lambda t: None), TypeError, "one number for each time"),
        ((np.exp, lambda t: t if t < 1 else 2 * t), ValueError, "np.where"),
    ],
)
def test_bad_formulas_are_explained(formulas, error, words):
    with pytest.raises(error, match=words):
        models.law_from_hazard(*formulas)


def test_the_inverse_of_the_cumulative_hazard_reaches_beyond_the_last_quantile():
    found = models.Weibull(2, 10).inverse_cumulative_hazard([-1, 0, 4, 1e4, np.inf, np.nan])
    assert_allclose(found, [np.nan, 0, 20, 1000, np.inf, np.nan])


def test_expected_counts_against_scipy():
    edges, law = np.array([1, 2, 2.5, 6]), stats.weibull_min(1.5, scale=3)
    table = models.expected_counts(models.Weibull(1.5, 3), edges, n=200)
    failing, alive = 200 * np.diff(law.cdf(edges)), 200 * law.sf(edges[:-1])
    want = [edges[:-1], edges[1:], alive, failing, failing / alive, failing / alive / [1, 0.5, 3.5]]
    assert_allclose(table[["start", "end", "alive", "failing", "share", "rate"]].T, want)


def test_the_share_failing_is_known_where_survival_underflows():
    table = models.expected_counts(models.Exponential(np.log(4)), [1000, 1001])
    assert_allclose(table.loc[0, ["alive", "share"]], [0, 0.75])


@pytest.mark.parametrize("edges", [[1], [2, 1], [0, np.inf]])
def test_edges_that_make_no_periods_are_refused(edges):
    with pytest.raises(ValueError, match="edges"):
        models.expected_counts(models.Exponential(1), edges)
