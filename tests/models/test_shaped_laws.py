"""Piecewise, wear-out and bathtub hazards, against their definitions."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

from survwidgets import models

KINKS = [1, 2, 3.4, 5, 9]
# Each law, with its hazard written out afresh.
LAWS = [
    (
        models.PiecewiseConstantHazard([2, 5], [0.3, 0, 0.2]),
        lambda t: 0.3 * (t <= 2) + 0.2 * (t > 5),
    ),
    (
        models.PiecewiseLinearHazard([1, 5, 9], [0.4, 0, 0.6]),
        lambda t: 0.4 if t < 1 else 0.1 * (5 - t) if t < 5 else min(0.15 * (t - 5), 0.6),
    ),
    (models.WearOut(0.04, 0.02, 3.4), lambda t: 0.04 + 0.02 * max(t - 3.4, 0)),
    (models.WearOut(0.07, 0.002, 3.4, 2), lambda t: 0.07 + 0.002 * max(t - 3.4, 0) ** 2),
    (models.WearOut(0, 0.02, 2), lambda t: 0.02 * max(t - 2, 0)),
    (models.WearOut(0, 0.02, 2, 2), lambda t: 0.02 * max(t - 2, 0) ** 2),
    (models.WearOut(0.3, 0, 2), lambda t: 0.3),
    (models.Bathtub(0.3, 1.5, 0.02, 0.001), lambda t: 0.3 * np.exp(-t / 1.5) + 0.02 + t * t / 1000),
]


def area(function, end):
    return integrate.quad(function, 0, end, points=KINKS, epsabs=1e-13, epsrel=1e-12, limit=200)[0]


@pytest.mark.parametrize(("law", "hazard"), LAWS)
def test_every_function_follows_from_the_hazard(law, hazard):
    times = [0.5, 2, 3, 7, 12.5]
    assert_allclose(law.hazard(times), [hazard(t) for t in times], rtol=1e-12, atol=1e-15)
    assert_allclose(law.cumulative_hazard(times), [area(hazard, t) for t in times], rtol=1e-10)
    shares = np.append(np.random.default_rng(1).random(50), [1e-12, 1 - 1e-9])
    assert_allclose(law.cdf(law.ppf(shares)), shares, rtol=1e-9)
    assert law.mean() == pytest.approx(area(law.sf, 400), rel=1e-9)
    assert law.lowest_hazard <= law.hazard(np.linspace(0, 20, 201)).min()


@pytest.mark.parametrize(
    ("law", "want"),
    [
        (
            models.WearOut(0.0445, 0.0229, 3.4),
            [0.3891610542, 0.07613546864, 8.605128252, 8.869714691],
        ),
        (
            models.WearOut(0.0715, 0.0021, 3.4, power=2),
            [0.4000174131, 0.06519323792, 8.440563365, 8.459975901],
        ),
    ],
)
def test_the_published_wear_out_laws(law, want):
    assert_allclose([law.sf(10), law.pdf(10), law.median(), law.mean()], want, rtol=1e-9)


def test_the_quadratic_mean_is_scorers_function():
    root = mpmath.cbrt(0.0021)
    want = mpmath.pi / root * mpmath.scorerhi(-0.0715 / root)
    assert models.WearOut(0.0715, 0.0021, power=2).mean() == pytest.approx(float(want), rel=1e-11)


def test_a_hazard_that_ends_at_zero_leaves_survivors():
    law = models.PiecewiseLinearHazard([0, 2], [0.5, 0])
    assert law.sf(1e9) == pytest.approx(np.exp(-0.5))
    assert law.median() == law.mean() == np.inf
    with pytest.raises(ValueError, match="never fail"):
        models.censored_sample(law, 50, rng=1)
    with pytest.raises(ValueError, match="never fail, so censor more"):
        models.censored_sample(law, 50, censoring=0.3, rng=1)
    assert models.censored_sample(law, 20_000, 0.8, rng=1).event.mean() == pytest.approx(0.2, 0.1)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: models.PiecewiseConstantHazard([1, 2], [1, 1]), "need 3 rates"),
        (lambda: models.PiecewiseConstantHazard([2, 1], [1, 1, 1]), "each larger than the last"),
        (lambda: models.PiecewiseLinearHazard([0, 1], [1, -1]), "at least 0"),
        (lambda: models.PiecewiseLinearHazard([], []), "at least one time"),
        (lambda: models.WearOut(0, 0), "nothing fails"),
        (lambda: models.WearOut(1, 1, power=3), "1 .linear. or 2"),
        (lambda: models.WearOut(1, -1), "growth β"),
        (lambda: models.Bathtub(1, 1, 0, 0), "never fail"),
    ],
)
def test_refusals(build, words):
    with pytest.raises(ValueError, match=words):
        build()
