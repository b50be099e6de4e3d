"""Bias and coverage of the extended threshold fits, where the truth is known.

Prints a Markdown table. With the default 50 samples for each setting it takes some minutes.
"""

import sys
from typing import Any

import numpy as np
import pandas as pd
from timing import show

from survwidgets import estimation as est
from survwidgets.models import ThresholdModel, ThresholdRegression

ITEMS, CENSORED = 300, 0.1
CLOCK, BASIC = {"alpha": 5, "beta": 1}, {"c": 7, "s": 5, "q": 0.5}
LOGNORMAL = {"mu": 2, "sigma": 0.25}
# The law, its parameters, those to report, and the options of the fit.
SETTINGS: list[tuple[str | None, dict[str, float], dict[str, float], dict[str, Any]]] = [
    (None, CLOCK | {"c": 7}, {"alpha:x": 0.2, "alpha:arm[b]": -0.3}, {"on": "alpha"}),
    (None, CLOCK | {"c": 7}, {"c:x": 0.2, "c:arm[b]": -0.3}, {"on": "c"}),
    (
        "lognormal",
        CLOCK | {"c": 7} | LOGNORMAL,
        {"alpha:x": 0.2, "S:x": 0.1},
        {"on": ["alpha", "S"]},
    ),
    ("basic", CLOCK | BASIC, {"levels:x": 0.2, "q:x": 0.5}, {"on": ["levels", "q"]}),
    ("basic", CLOCK | BASIC, {"frailty": 4}, {"frailty": True}),
    ("lognormal", CLOCK | {"s": 6, "mu": 2}, {"sigma": 0.25}, {"random": "C"}),
    ("basic", {"beta": 1} | BASIC, {"drift": 1}, {"process": "wiener", "beta": 1}),
]


def fitted(
    law: str | None, params: dict[str, float], options: dict[str, Any], seed: int
) -> est.Fit:
    rng = np.random.default_rng(seed)
    if "on" in options:
        model = ThresholdRegression.from_params(law, params)
        table = {"x": rng.normal(size=ITEMS), "arm": rng.choice(["a", "b"], ITEMS)}
        paths, options = model.paths(table, rng), options | {"covariates": model.covariate_names}
    else:
        kind = {name: options[name] for name in ("random", "process") if name in options}
        paths = ThresholdModel.from_params(str(law), params, **kind).paths(ITEMS, rng)
    if law is None:
        return est.fit_first_passage(paths.lifetimes(CENSORED), **options)
    return est.fit_threshold(paths.semi_competing_risks(CENSORED), law, **options)


samples = int(sys.argv[1]) if len(sys.argv) > 1 else 50
print("| Law | Parameter | Truth | Median | Wald covers | Profile covers | No standard errors |")
print("|---|---|---|---|---|---|---|")
for law, rest, truth, options in SETTINGS:
    fits = [fitted(law, rest | truth, options, seed) for seed in range(samples)]
    for name, value in truth.items():
        median = pd.Series([fit.params[name] for fit in fits]).median()
        low, high = np.transpose([fit.interval(name) for fit in fits])
        wald = np.mean(((low <= value) & (value <= high))[np.isfinite(low)])
        profile = ""
        if law is None:
            drops = [-fit.profile(name, value, relative=True) for fit in fits]
            profile = f"{np.mean(np.less(drops, est.likelihood_ratio_cut())):.0%}"
        cells = f"{median:.3g}", f"{wald:.0%}", profile, np.isnan(low).sum()
        show(law or "lifetimes", f"`{name}`", value, *cells)
