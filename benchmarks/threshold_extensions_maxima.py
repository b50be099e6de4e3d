"""How often an extended threshold fit falls short of a far wider search, on simulated data.

    python benchmarks/threshold_extensions_maxima.py [SETS [FIRST_SEED]]

Prints a Markdown table, and each set on stderr as it is done. A set takes some seconds.
"""

import sys
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from survwidgets import estimation as est
from survwidgets.estimation.likelihood._optimiser import Objective, maximise
from survwidgets.estimation.thresholds._coordinates import Family
from survwidgets.estimation.thresholds._request import extended_problem
from survwidgets.models import ThresholdLaw, ThresholdRegression

KINDS = "lifetimes", "lifetimes, frailty", "random C", "frailty", "Wiener", "covariates"
SHORT, STARTS = 0.01, 14


def case(seed: int) -> tuple[str, Any, str | None, dict[str, Any]]:
    """Data from gamma wear with a covariate, and a model to fit that may be the wrong one."""
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    source, n = str(rng.choice(["basic", "gamma", "lognormal"])), int(rng.choice([40, 120, 400]))
    c, spread, rate = np.exp(rng.uniform([-2, -3, -5], [3.5, 0, 5])).tolist()
    params = {"alpha": rate, "beta": rng.uniform(0.4, 2), "c": c}
    params |= vars(ThresholdLaw.named(source).matching(c, rng.uniform(0.25, 0.75), spread))
    params[f"{rng.choice(['alpha', 'levels'])}:x"] = rng.normal(0, 0.3)
    if "frailty" in kind and rng.random() < 0.7:
        params["frailty"] = np.exp(rng.uniform(-1, 3))
    table = {"x": rng.normal(size=n), "arm": rng.choice(["a", "b"], n)}
    paths, censored = ThresholdRegression(source, params).paths(table, rng), rng.uniform(0, 0.4)
    if kind.startswith("lifetimes"):
        on = [None, "alpha", "c", ["alpha", "c"]][rng.integers(4)]
        options = {"covariates": "x", "on": on} if on else {}
        return kind, paths.lifetimes(censored), None, options | {"frailty": "frailty" in kind}
    followed = rng.random() < 0.5
    data = paths.semi_competing_risks(censored) if followed else paths.competing_risks(censored)
    places = ["alpha", "c", "S", "levels", ["alpha", "S"], ["c", "S"]]
    law, options = {
        "random C": ("lognormal", {"random": "C"}),
        "frailty": ("basic" if followed else source, {"frailty": True}),
        "Wiener": ("basic", {"process": "wiener", "beta": [1, None][rng.integers(2)]}),
        "covariates": (source, {"covariates": ["x", "arm"], "on": places[rng.integers(6)]}),
    }[kind]
    return kind, data, law, options | ({} if followed else {"terminal": "terminal"})


def wide_search(data: Any, law: str | None, options: dict[str, Any], seed: int) -> float:
    own = {name: x for name, x in options.items() if name not in ("covariates", "on", "terminal")}
    request = options.get("terminal"), options.get("covariates"), options.get("on", "alpha")
    problem = extended_problem(data, Family(law, **own), "restart", *request)
    objective, rng = Objective(problem, problem.weights), np.random.default_rng(seed)
    starts = [
        problem.space.place(
            level=rng.uniform(-8, 5),
            pace=problem.outcomes.pace,
            share=special.ndtri(rng.uniform(0.2, 0.8)),
            spread=rng.uniform(-5, 2),
            frailty=rng.uniform(-3, 5),
        )
        for _ in range(STARTS)
    ]
    best = max((maximise(objective, z, 1e-4) for z in starts), key=lambda x: x.log_likelihood)
    return problem.log_likelihood(best.z)


if __name__ == "__main__":
    # Lower seeds served to choose the fit's starts, and would flatter it.
    sets, first = (int(x) for x in [*sys.argv[1:], *["30", "1200"][len(sys.argv) - 1 :]])
    rows = []
    for seed in range(first, first + sets):
        kind, data, law, options = case(seed)
        if law is None:
            fit = est.fit_first_passage(data, **options)
        else:
            fit = est.fit_threshold(data, law, **options)
        gap = wide_search(data, law, options, seed) - fit.log_likelihood
        rows.append({"kind": kind, "short": gap > SHORT, "failed": not fit.converged})
        print(seed, len(data), law, options, f"{gap:.4f}", fit.converged, file=sys.stderr)
    print(f"| Model | Sets | Short by over {SHORT} | Not converged |\n|---|---|---|---|")
    for kind, found in pd.DataFrame(rows).groupby("kind", sort=False):
        print(f"| {kind} | {len(found)} | {found.short.sum()} | {found.failed.sum()} |")
