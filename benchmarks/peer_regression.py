"""Runs in the peers' environment: times one peer's Cox fit of a table, and prints its answer."""

import json
import sys
import warnings
from typing import Any

import lifelines
import pandas as pd
from sksurv.linear_model import CoxPHSurvivalAnalysis
from sksurv.util import Surv
from statsmodels.duration.hazard_regression import PHReg
from timing import seconds

warnings.simplefilter("ignore")


def by_lifelines(rows: Any) -> list[Any]:
    fit = lifelines.CoxPHFitter().fit(rows, "time", "event")
    return [*fit.params_, *fit.standard_errors_, fit.concordance_index_]


def by_scikit_survival(rows: Any) -> list[Any]:
    """It gives no standard errors."""
    x, y = rows.drop(columns=["time", "event"]), Surv.from_arrays(rows.event > 0, rows.time)
    fit = CoxPHSurvivalAnalysis(ties="efron").fit(x, y)
    return [*fit.coef_, *[None] * len(fit.coef_), fit.score(x, y)]


def by_statsmodels(rows: Any) -> list[Any]:
    """It gives no concordance."""
    fit = PHReg(rows.time, rows.drop(columns=["time", "event"]), rows.event, ties="efron").fit()
    return [*fit.params, *fit.bse, None]


peer, table = globals()[sys.argv[1]], pd.read_csv(sys.argv[2])
answer: list[Any] = []
taken = seconds(lambda: answer.__setitem__(slice(None), peer(table)))
print(json.dumps({"seconds": taken, "answer": answer}))
