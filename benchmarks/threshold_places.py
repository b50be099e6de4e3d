"""How often the AIC finds the place where a covariate truly acts, in studies of 137 items.

    python benchmarks/threshold_places.py explorer 40       # the simulation of lesson 18
    python benchmarks/threshold_places.py transplants 40    # the transplants' own fits as the truth

Each sample takes five fits, so this runs for minutes and is no part of the tests.
"""

import math
import sys
from collections import Counter
from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

PLACES = "alpha", "c", "S", "levels"
PATIENTS, CENSORED = 137, 0.4


def truth(source: str, on: str) -> tuple[models.ThresholdRegression, dict[str, Any]]:
    """A model with its covariate in one place, and that covariate's values."""
    if source == "transplants":
        patients = sw.datasets.load("bmt")
        fit = est.fit_threshold(patients, "lognormal", covariates=["disease"], on=on)
        return fit.model, {"disease": patients.covariate("disease")}
    plain = {"alpha": 5, "beta": 1, "c": 7, "mu": math.log(7), "sigma": 0.3}
    effect = {f"{on}:x": math.log(1.3) * (1 if on == "alpha" else -1)}
    return models.ThresholdRegression("lognormal", plain | effect), {"x": np.arange(PATIENTS) % 2}


def aics(data: sw.SemiCompetingRisks) -> dict[str, float]:
    fits = {"nowhere": est.fit_threshold(data, "lognormal")}
    for on in PLACES:
        fits[on] = est.fit_threshold(data, "lognormal", covariates=data.covariate_names, on=on)
    return {on: fit.aic for on, fit in fits.items()}


def main(source: str, samples: int) -> None:
    for on in PLACES:
        model, table = truth(source, on)
        studies = (model.paths(table, k).semi_competing_risks(CENSORED) for k in range(samples))
        found = [aics(data) for data in studies]
        winners = Counter(min(each, key=each.__getitem__) for each in found)
        close = sum(each[on] < min(each.values()) + 2 for each in found)
        print(f"{on}: won by {dict(winners.most_common())}; within 2 in {close}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
