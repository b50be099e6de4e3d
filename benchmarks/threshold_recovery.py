"""Bias and coverage of threshold fits in the four simulation settings of Sildnes (2015).

Prints a Markdown table. With the default 100 samples for each setting it takes many minutes.
"""

import sys

import numpy as np
import pandas as pd

from survwidgets import estimation as est
from survwidgets.models import ThresholdModel

SETTINGS: dict[str, dict[str, float]] = {
    "uniform": {"c": 5, "upper": 10},
    "exponential": {"c": 7, "rate": 0.1},
    "gamma": {"c": 7, "shape": 12.25, "rate": 1.75},
    "lognormal": {"c": 7, "mu": 2, "sigma": 0.25},
}
ITEMS, CENSORED, HALF_CHI_SQUARE = 1000, 0.1, 1.920729

samples = int(sys.argv[1]) if len(sys.argv) > 1 else 100
print("| Law | Parameter | Truth | Bias | Its Monte Carlo error | Wald covers | Profile covers |")
print("|---|---|---|---|---|---|---|")
for law, own in SETTINGS.items():
    truth = {"alpha": 5, "beta": 1, **own}
    model = ThresholdModel.from_params(law, truth)
    fits = [
        est.fit_threshold(model.paths(ITEMS, rng=seed).semi_competing_risks(CENSORED), law)
        for seed in range(samples)
    ]
    estimates = pd.DataFrame([fit.params for fit in fits])
    for name, value in truth.items():
        wald = np.mean([low <= value <= high for low, high in (f.interval(name) for f in fits)])
        profile = ""
        if name == "c":
            drops = [fit.log_likelihood - fit.profile(name, value) for fit in fits]
            profile = f"{np.mean(np.less(drops, HALF_CHI_SQUARE)):.0%}"
        bias, error = estimates[name].mean() - value, estimates[name].sem()
        print(f"| {law} | {name} | {value} | {bias:+.3g} | {error:.2g} | {wald:.0%} | {profile} |")
    troubled = sum(fit.on_boundary or not fit.converged for fit in fits)
    print(f"{law}: {troubled} fits on a boundary or not converged", file=sys.stderr, flush=True)
