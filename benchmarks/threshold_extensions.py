"""The extended threshold fits beside the plain fit of the same rows, in CPU time.

python benchmarks/threshold_extensions.py [bundled] [scaling]
"""

import sys
import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from timing import heading, ms, show, verdict

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets.models import ThresholdRegression

_SECONDS, _RATIO = 2, 10
_BOTH = ["disease", "age"]
# The data, the law (None for lifetimes) and the options.
_BUNDLED: list[tuple[str, str | None, dict[str, Any]]] = [
    ("lung", None, {"frailty": True}),
    ("lung", None, {"covariates": ["age", "sex"], "on": "alpha"}),
    ("lung", None, {"covariates": ["age", "sex"], "on": ["alpha", "c"]}),
    ("vhf", "lognormal", {"random": "C"}),
    ("vhf", "basic", {"frailty": True}),
    ("vhf", "gamma", {"frailty": True}),
    ("vhf", "basic", {"process": "wiener", "beta": 1}),
    ("vhf", "basic", {"process": "wiener"}),
    ("carcinoma", "basic", {"process": "wiener"}),
    ("carcinoma", "basic", {"frailty": True}),
    ("carcinoma", "lognormal", {"frailty": True}),
    ("carcinoma", "gamma", {"frailty": True}),
    ("bmt", "lognormal", {"random": "C"}),
    ("bmt", "basic", {"frailty": True}),
    ("bmt", "lognormal", {"frailty": True}),
    ("bmt", "basic", {"covariates": "disease", "on": "q"}),
    ("bmt", "lognormal", {"covariates": "disease", "on": "alpha"}),
    ("bmt", "lognormal", {"covariates": "disease", "on": "c"}),
    ("bmt", "lognormal", {"covariates": "disease", "on": "levels"}),
    ("bmt", "lognormal", {"covariates": "disease", "on": ["alpha", "S"]}),
    ("bmt", "gamma", {"covariates": _BOTH, "on": "S"}),
]


def cpu_seconds(work: Callable[[], Any], repeats: int = 1) -> float:
    def once() -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    return min(once() for _ in range(repeats))


def _fitter(data: Any, law: str | None) -> Callable[..., est.Fit]:
    if law is None:
        return partial(est.fit_first_passage, data)
    terminal = "failure" if isinstance(data, sw.CompetingRisks) else None
    return partial(est.fit_threshold, data, law, terminal=terminal)


def _words(options: dict[str, Any]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in options.items())


def bundled() -> None:
    columns = "Data", "Law", "Options", "Time", f"Goal {_SECONDS} s", "Ratio", f"Goal {_RATIO}"
    heading("Extended threshold fits of the bundled data", *columns)
    for name, law, options in _BUNDLED:
        fit = _fitter(sw.datasets.load(name), law)
        plain, taken = cpu_seconds(fit, 3), cpu_seconds(partial(fit, **options), 2)
        quick, close = verdict(taken <= _SECONDS), verdict(taken <= _RATIO * plain)
        show(name, law or "", _words(options), ms(taken), quick, f"{taken / plain:.1f}", close)


def scaling() -> None:
    columns = "Law", "Options", "Rows", "Time", "For 1,000 rows", "Memory of one likelihood"
    heading("Extended threshold fits of simulated data, with a continuous covariate", *columns)
    laws = {None: {}, "basic": {"s": 5, "q": 0.5}, "gamma": {"shape": 12.25, "rate": 1.75}}
    cases: list[tuple[str | None, dict[str, float], dict[str, Any]]] = [
        (None, {"c:x": 0.2}, {"covariates": "x", "on": "c"}),
        ("basic", {"frailty": 4}, {"frailty": True}),
        ("gamma", {"S:x": 0.2}, {"covariates": "x", "on": "S"}),
    ]
    for law, effects, options in cases:
        truth = ThresholdRegression(law, {"alpha": 5, "beta": 1, "c": 7} | laws[law] | effects)
        for rows in 10_000, 100_000:
            paths = truth.paths({"x": np.random.default_rng(1).normal(size=rows)}, rng=2)
            data = paths.semi_competing_risks(0.1) if law else paths.lifetimes(0.1)
            taken = cpu_seconds(partial(_fitter(data, law), **options))
            # Tracing a whole fit would double its time.
            tracemalloc.start()
            est.log_likelihood(truth, data)
            peak = f"{tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB"
            tracemalloc.stop()
            show(law or "", _words(options), f"{rows:,}", ms(taken), ms(taken / rows * 1000), peak)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["bundled", "scaling"]:
        {"bundled": bundled, "scaling": scaling}[part]()
