import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, linalg, optimize, stats

from survwidgets import models

EQUAL = models.TelegraphProcess(1, 1)
CASE_A = models.RandomDistribution(models.DippingHazard(), models.TelegraphProcess(1, 15))


def unequal(start_up):
    return models.TelegraphProcess(2, 3, speed_down=1, rate_down=1, start_up=start_up)


each_noise = pytest.mark.parametrize("noise", [EQUAL, unequal(0.5), unequal(0.2), unequal(1)])


def same(got, want):
    assert_allclose(got, want, rtol=2e-9)


def test_equal_speeds():
    got = [EQUAL.pdf(0.5, 1), EQUAL.cdf(0.5, 1), EQUAL.mgf(-1, 1), EQUAL.variance(1)]
    same(got, [0.3209448813, 0.6657541634, 1.304677974, 0.5676676416])


def test_fast_flips_do_not_overflow():
    fast = models.TelegraphProcess(1, 1000)
    same([fast.pdf(0.05, 2), fast.mgf(-1, 2), fast.cdf(0, 2)], [4.775591747, 1.00100025, 0.5])


@pytest.mark.parametrize(
    ("start_up", "want"),
    [
        (0.5, [0.2300240736, 1.866967697, -0.187964766]),
        (0.2, [0.194980115, 2.200219609, -0.4124070468]),
    ],
)
def test_unequal_speeds(start_up, want):
    noise = unequal(start_up)
    same([noise.pdf(0.5, 1.5), noise.mgf(-1, 1.5), noise.mean(1.5)], want)


@each_noise
def test_distribution_function_and_moments_are_integrals_of_the_density_and_atoms(noise):
    ends, atoms = np.array(noise.support(1.5)), np.array(noise.atoms(1.5))

    def integral(g, upto):
        return integrate.quad(lambda w: g(w) * noise.pdf(w, 1.5), ends[0], upto)[0]

    same(noise.cdf(0.4, 1.5), atoms[0] + integral(np.ones_like, 0.4))
    same(atoms.sum() + integral(np.ones_like, ends[1]), 1)
    same(atoms @ ends**2 + integral(np.square, ends[1]), noise.variance(1.5) + noise.mean(1.5) ** 2)
    assert_allclose(noise.cdf([ends[0] - 1e-9, *ends], 1.5), [0, atoms[0], 1])
    assert not noise.pdf([ends[0] - 1e-9, ends[1] + 1e-9], 1.5).any()


@each_noise
@pytest.mark.parametrize("s", [-3, 0, 0.2, 9])
def test_mgf_against_the_matrix_exponential(noise, s):
    flips = np.array([[-noise.rate, noise.rate], [noise.rate_down, -noise.rate_down]])
    growth = linalg.expm(1.5 * (flips + s * np.diag([noise.speed, -noise.speed_down])))
    same(noise.mgf(s, 1.5), [noise.start_up, 1 - noise.start_up] @ growth.sum(axis=1))


@each_noise
def test_paths_follow_the_exact_law(noise):
    n, paths = 20_000, noise.paths(20_000, horizon=2, rng=1)
    w, (lowest, highest) = paths.integral(1.5), noise.support(1.5)
    levels = np.linspace(lowest + 1e-9, highest - 1e-9, 9)
    chance = noise.cdf(levels, 1.5)
    error = (w[:, None] <= levels).mean(axis=0) - chance
    assert (np.abs(error) <= 3.5 * np.sqrt(chance * (1 - chance) / n)).all()
    unflipped = int((paths.flips(1.5) == 0).sum())
    assert stats.binomtest(unflipped, n, sum(noise.atoms(1.5))).pvalue > 0.001


def test_the_noise_is_the_slope_of_its_integral_and_paths_keep_their_random_numbers():
    paths, t = unequal(0.5).paths(20, horizon=3, rng=2), np.linspace(0, 2.9, 30)
    assert_allclose(
        (paths.integral(t + 1e-7) - paths.integral(t)) / 1e-7, paths.noise(t), rtol=1e-6
    )
    assert_allclose(unequal(0.5).paths(50, horizon=40, rng=2).integral(t)[:20], paths.integral(t))
    with pytest.raises(ValueError, match="from 0 to 3"):
        paths.integral(3.5)


def test_time_zero():
    assert_array_equal(EQUAL.cdf([-0.1, 0], 0), [0, 1])
    assert (EQUAL.pdf(0, 0), EQUAL.mgf(2, 0), CASE_A.mean(0), CASE_A.variance(0)) == (0, 1, 0, 0)


def test_case_a():
    same([*CASE_A.envelopes(0.5), CASE_A.pdf(0.6, 0.5)], [0.5767850191, 0.8443079093, 0.2086600022])
    same([CASE_A.mean(0.5), CASE_A.variance(0.5)], [0.7392869353, 0.002132887505])

    def slope(t):
        return CASE_A.width(t + 1e-5) - CASE_A.width(t - 1e-5)

    turns = [optimize.brentq(slope, *span) for span in [(0.1, 0.5), (0.5, 1), (1, 1.5)]]
    same(turns, [0.3210640364, 0.7915891815, 1.119026576])


def test_cases_b_and_c():
    b = models.RandomDistribution(models.GrowingHazard(), EQUAL)
    c = models.RandomDistribution(models.FadingHazard(), EQUAL)
    same([b.width(1), c.width(1), c.width(1000)], [0.155098437, 0.551706582, 0.2680789588])


def test_the_density_on_the_envelopes():
    alive = CASE_A.baseline.sf(0.5)
    want = 15 * (1 + 15 * 0.5 / 2) * np.exp(-np.array([16, 14]) * 0.5) / (2 * alive)
    same(CASE_A.pdf(CASE_A.envelopes(0.5), 0.5), want)
    assert not CASE_A.pdf([-1, 0.5, 0.9, 1, 2], 0.5).any()


@each_noise
def test_random_distribution_functions_follow_their_law(noise):
    shaken, t = models.RandomDistribution(models.FadingHazard(), noise), np.linspace(0, 1, 21)
    x = shaken.along(noise.paths(20_000, horizon=1, rng=3), t)
    lower, upper = shaken.envelopes(t)
    assert (np.diff(x) >= 0).all()
    assert ((x >= lower - 1e-15) & (x <= upper + 1e-15)).all()
    assert (
        np.abs(x.mean(axis=0) - shaken.mean(t)) <= 4 * np.sqrt(shaken.variance(t) / 20_000)
    ).all()
    assert_allclose(x.var(axis=0)[1:], shaken.variance(t[1:]), rtol=0.08)
    assert np.mean(x[:, -1] <= 0.7) == pytest.approx(shaken.cdf(0.7, 1), abs=0.012)
    assert_allclose(shaken.cdf([lower[-1], upper[-1]], 1), [shaken.atoms(1).lower, 1], atol=1e-14)
    area = integrate.quad(shaken.hazard_of_mean, 0, 1)[0]
    same(area, -np.log1p(-shaken.mean(1)))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: models.TelegraphProcess(0, 1), "noise size c"),
        (lambda: models.TelegraphProcess(1, 1, rate_down=-1), "λ₂"),
        (lambda: unequal(1.2), "from 0 to 1"),
        (lambda: EQUAL.pdf(0, -1), "not negative"),
        (lambda: models.TelegraphProcess(1, 1e9).paths(10, 1), "lower flip rate"),
        (lambda: models.RandomDistribution(models.Exponential(0.5), EQUAL), "at least 1"),
        (lambda: models.RandomDistribution(models.Weibull(2), EQUAL), "below zero"),
    ],
)
def test_bad_parameters(build, message):
    with pytest.raises(ValueError, match=message):
        build()


def test_lifetimes_along_a_path_worked_by_hand():
    # Up until 1 and then down, around r = 2: the hazard is 3 and then 1.
    path = models.TelegraphPaths(*np.array([[[0, 1, 2.0]], [[1, -1, -1]], [[0, 1, 0]]]), 2.0)
    shaken = models.RandomDistribution(models.Exponential(2), EQUAL)
    (sample,) = shaken.samples_along(path, 200_000, rng=1)
    alive = [(sample.time > t).mean() for t in (0.2, 1, 1.5)]
    assert_allclose([*alive, (~sample.event).mean()], np.exp([-0.6, -3, -3.5, -4]), rtol=0.04)
    assert (sample.time[~sample.event] == 2).all()


@pytest.mark.slow
def test_items_with_a_path_each_follow_the_mean_curve():
    shaken = models.RandomDistribution(models.GrowingHazard(2), models.TelegraphProcess(2, 1))
    samples = shaken.samples_along(shaken.noise.paths(2000, 5, rng=1), 1, rng=1)
    times = [sample.time[0] for sample in samples]
    assert stats.kstest(times, shaken.mean).pvalue > 0.01
    assert stats.kstest(times, shaken.baseline.cdf).pvalue < 0.001


def test_an_item_keeps_its_random_numbers_when_there_are_more():
    few, many = (
        CASE_A.samples_along(CASE_A.noise.paths(paths, 3, rng=1), n, rng=2)
        for paths, n in [(2, 5), (4, 50)]
    )
    assert_array_equal(few[1].time, many[1].time[:5])
    with pytest.raises(ValueError, match="number of items"):
        CASE_A.samples_along(CASE_A.noise.paths(1, 3, rng=1), 0)


def test_the_hazard_on_a_path_is_the_rate_at_which_its_survivors_fail():
    noise = models.TelegraphProcess(2, 3, speed_down=0.5)
    shaken = models.RandomDistribution(models.GrowingHazard(), noise)
    paths, times, step = noise.paths(5, 2, rng=1), np.linspace(0.1, 1.5, 15), 1e-6
    before, after = (1 - shaken.along(paths, times + shift) for shift in (-step, step))
    assert_allclose(shaken.hazard_along(paths, times), np.log(before / after) / (2 * step), 1e-6)
