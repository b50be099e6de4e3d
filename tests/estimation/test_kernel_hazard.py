import numpy as np
import pytest
from numpy.testing import assert_allclose
from samples import awkward, textbook

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

MELANOMA, SERVICE = sw.datasets.load("melanoma"), sw.datasets.load("service_times")


def service_baseline(t):
    pieces = [3.5e-6 * t, 0.00492143 - 4.07143e-6 * t]
    return np.select([t <= 650, t <= 1000], pieces, 8e-6 * t - 0.00715)


@pytest.mark.parametrize(
    ("data", "bandwidth", "t", "want"),
    [
        (MELANOMA, 6, 50, [0.009127910343, 0.4978710544, 0.01817841896, 0.01162778786]),
        (SERVICE, 75, 600, [0.001338047373, 0.4542393213, 0.002451710842, 0.0008730549454]),
    ],
)
def test_the_published_samples(data, bandwidth, t, want):
    fit = est.kernel_hazard(data, bandwidth)
    lower, upper = fit.interval(t)
    assert_allclose(
        [fit.density(t), 1 - fit.survival(t), fit.hazard(t), (upper - lower) / 2], want, 1e-8
    )


def test_the_largest_noise():
    fit = est.kernel_hazard(MELANOMA, 6)
    assert fit.tested_range == (13, 141)
    assert fit.largest_noise(0.0125) == pytest.approx(0.00043528264, rel=1e-7)
    assert fit.tightest_time(models.Exponential(0.0125)) == pytest.approx(28.87, abs=0.005)
    others = [est.kernel_hazard(MELANOMA, h).largest_noise(0.0125) for h in (5, 7, 8)]
    assert_allclose(others, [0.000647, 0.000825, 0.001083], atol=5e-7)
    assert est.kernel_hazard(MELANOMA, 6 / 5**0.5).largest_noise(0.0125) < 0
    service = est.kernel_hazard(SERVICE, 75)
    assert service.largest_noise(service_baseline) == pytest.approx(0.00027303097, rel=1e-7)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("offset", [0, 1e5])
def test_the_running_sums_match_the_plain_sum(seed, offset):
    data, h = awkward(seed), [0.02, 0.5, 3, 40][seed % 4]
    data = data.replace(time=data.time + offset)
    table = est.kaplan_meier(data).table
    drops = -np.diff(table.survival, prepend=1)
    t = np.append(np.linspace(offset, data.time.max(), 50), data.time - 0.01)
    v = np.clip((t[:, None] - table.time.to_numpy()) / h, -(5**0.5), 5**0.5)
    density = 3 / (4 * 5**0.5) * (1 - v**2 / 5) @ drops / h
    failed = (0.5 + 3 / (4 * 5**0.5) * (v - v**3 / 15)) @ drops
    fit = est.kernel_hazard(data, h)
    assert_allclose([fit.density(t), fit.survival(t)], [density, 1 - failed], atol=1e-7)


def test_reflection_mends_both_ends():
    life = models.Exponential(0.2).rvs(200_000, rng=1)
    data = sw.Lifetimes(np.minimum(life, 5), life <= 5)
    plain, mended = (est.kernel_hazard(data, 0.1, reflect=choice) for choice in (False, True))
    assert_allclose(plain.hazard([0, 2.5, 5]), [0.1, 0.2, 0.1], rtol=0.06)
    assert_allclose(mended.hazard([0, 2.5, 5]), 0.2, rtol=0.06)
    assert_allclose(mended.survival([0, 5]), [1, (life > 5).mean()])
    assert np.isnan(mended.hazard([-1, 5.1])).all()
    assert "of 0 and of 5" in plain.notes[0]


def test_standard_errors_with_censoring_and_reflection_match_a_simulation():
    rng, times = np.random.default_rng(1), [0, 0.08, 0.8]
    law = models.Exponential(1)
    fits = [
        est.kernel_hazard(models.censored_sample(law, 1500, law, rng), 0.06, reflect=True)
        for _ in range(300)
    ]
    spread = np.std([fit.hazard(times) for fit in fits], axis=0)
    assert_allclose(np.mean([fit.standard_error(times) for fit in fits], axis=0), spread, rtol=0.1)


def test_where_there_is_no_answer():
    fit = est.kernel_hazard(MELANOMA, 6)
    assert fit.hazard(160) == 0
    assert np.isnan(fit.hazard([248, np.inf, np.nan])).all()
    assert np.isnan(est.kernel_hazard(textbook("3 5+"), 1).largest_noise(0.1))
    with pytest.raises(sw.DataError, match="nothing failed"):
        est.kernel_hazard(textbook("3+"), 1)
    with pytest.raises(ValueError, match="bandwidth"):
        est.kernel_hazard(MELANOMA, 0)


def noisy_sample(c, rate, rng):
    """46 lifetimes under one history of the hazard 0.0125 ± c, by inverting its integral."""
    spells = rng.exponential(1 / rate, int(4000 * rate))
    signs = rng.choice([-1, 1]) * (-1) ** np.arange(len(spells))
    corners = np.pad(np.cumsum([(0.0125 + c * signs) * spells, spells], axis=1), ((0, 0), (1, 0)))
    return sw.Lifetimes(np.interp(rng.exponential(size=46), *corners), np.ones(46))


def largest_noises(c, rate, samples):
    rng = np.random.default_rng(1)
    fits = (est.kernel_hazard(noisy_sample(c, rate, rng), 6) for _ in range(samples))
    return np.array([fit.largest_noise(0.0125) for fit in fits])


@pytest.mark.slow
@pytest.mark.parametrize("c", [0.01, 0.0125])
@pytest.mark.parametrize("rate", [0.1, 1])
def test_the_largest_noise_is_no_bound_on_the_true_noise(c, rate):
    assert (largest_noises(c, rate, 150) < c).all()


@pytest.mark.slow
def test_the_check_rejects_a_baseline_that_is_exactly_right():
    found = largest_noises(0, 0.1, 1000)
    assert (found < 0).mean() == pytest.approx(0.99, abs=0.01)
    # Mostly because the band has collapsed to 0 between two failures.
    assert np.isclose(found, -0.0125, atol=1e-6).mean() == pytest.approx(0.9, abs=0.03)
