import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from survwidgets import models
from survwidgets.models.processes._incomplete_gamma import gamma_table


def oracle(a, x):
    """D(a, x) from mpmath's incomplete gamma function, differenced on its smaller tail."""
    with mpmath.workdps(60):
        a, x, step = mpmath.mpf(a), mpmath.mpf(x), mpmath.mpf(10) ** -20
        limits, sign = ((x, mpmath.inf), 1) if x > a else ((0, x), -1)
        above, below = (mpmath.gammainc(a + h, *limits, regularized=True) for h in (step, -step))
        return float(sign * (above - below) / (2 * step))


@pytest.mark.parametrize(
    ("a", "x", "want"),
    [
        (0.003, 0.3, 0.906633247394396),
        (1, 1, 0.431729710634899),
        (5, 5, 0.181419109267297),
        (0.5, 17, 2.67352194758528e-8),
        (25, 25, 0.0800551759217823),
        (30, 2, 1.59664835962013e-24),
        (200, 190, 0.02235282834155),
        (40, 400, 7.28584243140275e-119),
        (5000, 5000, 0.00564198986848495),
    ],
)
def test_values_of_the_hypergeometric_form_at_high_precision(a, x, want):
    assert_allclose(models.upper_gamma_derivative(a, x), want, rtol=1e-12)


@pytest.mark.slow
def test_the_whole_range_against_mpmath():
    rng = np.random.default_rng(0)
    grid = np.geomspace(1e-3, 5000, 25)
    shapes = np.append(np.exp(rng.uniform(np.log(1e-3), np.log(5000), 200)), [1, 2, 3, 29.999, 30])
    switch = shapes + 2 * np.sqrt(shapes) + 4
    large = rng.uniform(100, 5000, 200)
    pairs = [
        *((a, x) for a in grid for x in grid),
        *zip(shapes, switch * (1 - 1e-9), strict=True),
        *zip(shapes, switch * (1 + 1e-9), strict=True),
        *zip(large, np.abs(large + rng.uniform(-35, 40, 200) * np.sqrt(large)), strict=True),
    ]
    want = np.array([oracle(a, x) for a, x in pairs])
    got = models.upper_gamma_derivative(*np.transpose(pairs))
    visible = want > 1e-300
    assert visible.sum() > 1000
    assert_allclose(got[visible], want[visible], rtol=1e-10)
    assert (got[~visible] <= 1e-300).all()


@pytest.mark.parametrize("top", [1e-6, 0.5, 20, 500, 900])
def test_the_table_against_mpmath(top):
    shapes, levels = (
        np.array([1e-3, 0.4 * top + 0.1, top + 1, 1.5 * top + 5]),
        top * np.array([0.3, 0.9, 1]),
    )
    table = gamma_table(shapes, levels)
    assert_allclose(
        np.exp(table.log_slope),
        [[oracle(a, x) for x in levels] for a in shapes],
        rtol=1e-9,
        atol=1e-300,
    )
    assert_allclose(np.exp(table.log_chance), special.gammainc(shapes[:, None], levels), rtol=1e-10)


def test_at_shape_zero_it_is_the_exponential_integral():
    x = np.geomspace(1e-8, 600, 50)
    assert_allclose(models.upper_gamma_derivative(0, x), special.exp1(x), rtol=1e-12)


def test_arguments_broadcast_and_invalid_ones_give_nan():
    assert models.upper_gamma_derivative([[1], [2]], [1, 2, 3]).shape == (2, 3)
    assert np.isnan(models.upper_gamma_derivative([-1, 1, np.nan, 1], [1, 0, 1, np.inf])).all()


@pytest.mark.parametrize("frailty", [0.2, 1, 4, 29, 1000])
@pytest.mark.parametrize("level", [0.01, 5, 200])
def test_density_with_frailty_against_mpmath(frailty, level):
    law = models.GammaProcess(1, 1, frailty).first_passage(level)
    shapes = np.append(1e-3, law.ppf([1e-6, 0.1, 0.5, 0.9, 1 - 1e-6]))
    with mpmath.workdps(130):
        x, step = mpmath.mpf(level) / (level + mpmath.mpf(frailty)), mpmath.mpf(10) ** -20

        def alive(a):
            return mpmath.betainc(a, frailty, 0, x, regularized=True)

        want = [float((alive(a - step) - alive(a + step)) / (2 * step)) for a in shapes]
    assert_allclose(law.pdf(shapes), want, rtol=1e-9)
