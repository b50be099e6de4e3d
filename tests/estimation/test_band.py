"""The delta-method limits of a fitted curve, against R 4.2.2 with survival 3.5-3.

f <- survreg(Surv(time, status) ~ 1, aml, control = survreg.control(rel.tolerance = 1e-13))
w <- (log(c(1, 20, 60, 161)) - coef(f)) / f$scale
g <- cbind(-1 / f$scale, -w)
se <- sqrt(rowSums((g %*% vcov(f)) * g))
p <- predict(f, data.frame(a = 1), type = "uquantile", p = 0.5, se.fit = TRUE)
exp(p$fit + qnorm(c(0.025, 0.975)) * p$se.fit)
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import survwidgets as sw
from survwidgets import estimation as est

FIT = est.fit_weibull(sw.datasets.load("aml"))
TIMES = [1, 20, 60, 161]
# R's w, the log of the cumulative hazard, and its standard error.
H = np.exp([-3.9943878418, -0.7092406120, 0.4955076055, 1.5779263535])
ERRORS = np.array([0.7484099475, 0.2813018672, 0.2410817904, 0.3322010939])
# R's information matrix is exact, and ours comes from finite differences.
DIFFERENCING = 1e-4


@pytest.mark.parametrize("level", [0.8, 0.95])
@pytest.mark.parametrize("transform", ["log-log", "log", "plain", None])
def test_the_survival_curve(transform, level):
    shift = np.outer(stats.norm.interval(level), ERRORS)
    want = {
        "log-log": np.exp(-H * np.exp(-shift)),
        "log": np.minimum(np.exp(-H * (1 - shift)), 1),
        "plain": np.clip(np.exp(-H) * (1 + H * shift), 0, 1),
        None: np.exp(-H) * (1 + H * shift),
    }
    got = FIT.band(lambda law: law.sf(TIMES), level, transform)
    assert_allclose(got, want[transform], rtol=DIFFERENCING)


def test_the_median_by_its_logarithm():
    limits = np.exp(FIT.band(lambda law: np.log(law.ppf(0.5))))
    assert_allclose(limits, [17.35293641, 43.06759820], rtol=DIFFERENCING)


@pytest.mark.parametrize("transform", ["log-log", "log", "plain"])
def test_limits_are_probabilities_out_to_both_ends(transform):
    times = np.append(0, np.geomspace(1e-20, 1e6, 300))
    patients = est.fit_threshold(sw.datasets.load("carcinoma"))
    for fit, curve in (
        (FIT, lambda law: law.sf(times)),
        (FIT, lambda law: law.cdf(times)),
        (patients, lambda model: model.survival(times)),
        (patients, lambda model: model.incidence("terminal", times)),
    ):
        lower, upper = fit.band(curve, transform=transform)
        # Quadrature puts a threshold model's survival up to 1e-9 above 1.
        centre = np.minimum(curve(fit.model), 1)
        assert ((lower >= 0) & (upper <= 1)).all()
        assert ((lower <= centre + 1e-12) & (centre <= upper + 1e-12)).all()
    assert FIT.band(lambda law: law.sf(0), transform=transform) == (1, 1)


@pytest.mark.parametrize("transform", ["log-log", "log", "plain"])
def test_a_fit_without_standard_errors_has_no_band(transform):
    fit = est.fit_weibull(sw.Lifetimes([2, 2, 2], [1, 1, 1]))
    assert np.isnan(fit.band(lambda law: law.sf([0, 2]), transform=transform)).all()


def test_a_transform_that_does_not_fit_is_refused():
    with pytest.raises(ValueError, match=r"for a probability.*reaches 27\.3"):
        FIT.band(lambda law: law.ppf(0.5), transform="log")
    with pytest.raises(ValueError, match="'log-log', 'log' or 'plain', not 'logit'"):
        FIT.band(lambda law: law.sf(20), transform="logit")
