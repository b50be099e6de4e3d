"""Runs in the peers' environment: times one peer on the arrays in a file, and prints its answer."""

import json
import sys
import warnings
from typing import Any

import lifelines
import numpy as np
from scipy import stats
from sksurv.nonparametric import kaplan_meier_estimator
from timing import seconds

warnings.simplefilter("ignore")


def by_scipy(time: Any, event: Any) -> tuple[Any, ...]:
    curve = stats.ecdf(stats.CensoredData.right_censored(time, ~event)).sf
    limits = curve.confidence_interval(method="log-log")
    return curve.quantiles, curve.probabilities, limits.low.probabilities, limits.high.probabilities


def by_lifelines(time: Any, event: Any) -> tuple[Any, ...]:
    fit = lifelines.KaplanMeierFitter().fit(time, event)
    return fit.timeline, fit.survival_function_.values[:, 0], *fit.confidence_interval_.values.T


def by_scikit_survival(time: Any, event: Any) -> tuple[Any, ...]:
    times, survival, limits = kaplan_meier_estimator(event, time, conf_type="log-log")
    return times, survival, *limits


def incidence_by_lifelines(time: Any, cause: Any) -> tuple[Any, ...]:
    fit = lifelines.AalenJohansenFitter().fit(time, cause, event_of_interest=1)
    return fit.timeline, fit.cumulative_density_.values[:, 0], np.sqrt(fit.variance_.values)


name, arrays = sys.argv[1], np.load(sys.argv[2])
peer, time, status = globals()[name], arrays["time"], arrays["status"]
results = []
taken = seconds(lambda: results.__setitem__(slice(None), peer(time, status)))
rows = np.searchsorted(results[0], arrays["probes"], side="right") - 1
print(json.dumps({"seconds": taken, "answer": [column[rows].tolist() for column in results[1:]]}))
