"""Probability plots, against hand calculation and SciPy's distributions."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy import stats

import survwidgets as sw
from survwidgets import estimation as est

FROZEN = {
    "weibull": stats.weibull_min(2.5, scale=7),
    "lognormal": stats.lognorm(1 / 2.5, scale=7),
    "loglogistic": stats.fisk(2.5, scale=7),
}


@pytest.mark.parametrize("law", FROZEN)
def test_a_perfect_sample_lies_on_the_line_of_its_law(law):
    failed, truth = (np.arange(20) + 0.5) / 20, FROZEN[law]
    paper = est.probability_plot(sw.Lifetimes(truth.ppf(failed), np.ones(20)), law)
    assert_allclose(paper.failed, failed)
    assert_allclose(paper.height(failed), 2.5 * np.log(paper.time / 7), atol=1e-12)
    assert_allclose(paper.law(truth.ppf(0.1), 0.1, 2.5).cdf(paper.time), failed)
    shares = [1e-200, 1e-9, 0.3, 1 - 1e-9]
    assert_allclose(paper.proportion(paper.height(shares)), shares)
    assert np.isnan(paper.height([0, 1])).all()
    points, line = paper.plot(Figure().add_subplot(), law=paper.law(7, truth.cdf(7), 2.5)).lines
    assert_allclose(points.get_ydata()[[0, -1]], line.get_ydata()[[0, -1]])


def test_censoring_and_ties_by_hand():
    # Kaplan–Meier goes 1, 6/7, 18/35, 9/35.
    data = sw.Lifetimes([2, 3, 5, 5, 5, 8, 11], [1, 0, 1, 1, 0, 1, 0])
    for rows in data, sw.IntervalLifetimes.from_lifetimes(data):
        paper = est.probability_plot(rows)
        assert_allclose([paper.time, paper.failed], [[2, 5, 8], [1 / 14, 11 / 35, 43 / 70]], 1e-6)


def test_counts_at_inspections_lie_on_the_true_line():
    edges, truth = np.array([0, 3, 6, 9, np.inf]), FROZEN["weibull"]
    counts = 1000 * np.diff(truth.cdf(edges))
    paper = est.probability_plot(sw.IntervalLifetimes(edges[:-1], edges[1:], counts))
    assert_allclose([paper.time, paper.failed], [edges[1:-1], truth.cdf(edges[1:-1])], 1e-6)


@pytest.mark.parametrize(
    ("data", "points", "words"),
    [
        (sw.Lifetimes([1, 2], [0, 0]), 0, "no points"),
        (sw.Lifetimes([0, 2], [1, 1]), 1, "time 0"),
        (sw.Lifetimes([4, 5], [1, 1], entry=[3, 3]), 2, "before 3"),
    ],
)
def test_what_the_paper_cannot_show_is_noted(data, points, words):
    paper = est.probability_plot(data)
    assert len(paper.time) == points
    assert words in repr(paper).replace("\n", " ")
