import numpy as np
import pytest
from scipy import stats

from survwidgets import models

MANY = 100_000


def test_the_three_fates_have_their_exact_chances():
    cohort = models.staggered_cohort(models.Exponential(0.1), MANY, 6, 10, 0.05, rng=1)
    # The mean of exp(−0.15·w), for a window w that is uniform from 4 to 10.
    stays = (np.exp(-0.6) - np.exp(-1.5)) / 0.9
    shares = [cohort.failed.mean(), cohort.dropped_out.mean()]
    assert shares == pytest.approx([(1 - stays) * 2 / 3, (1 - stays) / 3], abs=0.005)
    data = cohort.lifetimes()
    assert (cohort.joined + data.time <= 10 + 1e-12).all()
    assert (data.time[data.event] == cohort.lifetime[data.event]).all()


def test_an_item_keeps_its_random_numbers():
    law = models.Weibull(2, 10)
    few, many = (models.staggered_cohort(law, n, 5, end, rng=3) for n, end in [(5, 6), (50, 30)])
    assert (few.lifetime == many.lifetime[:5]).all()
    assert (few.joined == many.joined[:5]).all()


@pytest.mark.parametrize("dependence", [-0.8, 0.5])
def test_informative_censoring_keeps_both_laws_and_the_share(dependence):
    law = models.Weibull(2, 10)
    cohort = models.staggered_cohort(law, 20_000, 0, 1, 0.1, rng=2, dependence=dependence)
    tau = stats.kendalltau(cohort.lifetime, cohort.drop_out).statistic
    assert tau == pytest.approx(2 / np.pi * np.arcsin(dependence), abs=0.015)
    assert stats.kstest(cohort.drop_out, stats.expon(scale=10).cdf).pvalue > 0.01
    sample = models.censored_sample(law, MANY, 0.4, rng=2, dependence=dependence)
    assert sample.event.mean() == pytest.approx(0.6, abs=0.005)


def test_late_entry_hides_the_early_failures():
    whole = models.censored_sample(models.Exponential(0.2), MANY, rng=1)
    late = models.add_late_entry(whole, 0.5, latest=10, rng=2)
    assert len(late) / MANY == pytest.approx(0.5 + 0.5 * (1 - np.exp(-2)) / 2, abs=0.005)
    assert (late.time - late.entry).mean() == pytest.approx(5, rel=0.02)


def test_responders_die_at_their_own_rate():
    data = models.responder_sample(MANY, 0.1, 0.2, hazard_ratio=0.5, end=12, rng=1)
    after = data.event2[data.event1].sum() / (data.time2 - data.time1).sum()
    before = data.event2[~data.event1].sum() / data.time1.sum()
    responding = data.event1.sum() / data.time1.sum()
    assert [before, after, responding] == pytest.approx([0.1, 0.05, 0.2], rel=0.02)


def test_refusals():
    law = models.Exponential(1)
    with pytest.raises(ValueError, match="end the study then or later"):
        models.staggered_cohort(law, 5, recruitment=5, end=4)
    with pytest.raises(ValueError, match="strictly between"):
        models.censored_sample(law, 5, 0.3, dependence=1)


def test_exponential_censoring_of_an_exponential_law():
    # Censoring at rate c comes first with the chance c/(c + λ).
    law = models.Exponential(2)
    assert models.exponential_censoring(law, 0.6).rate == pytest.approx(3, rel=1e-9)
    for share in 0, 1:
        with pytest.raises(ValueError, match="share"):
            models.exponential_censoring(law, share)
    with pytest.raises(ValueError, match="dependence"):
        models.exponential_censoring(law, 0.5, dependence=1)
