"""Times the threshold likelihood beside the textbook route; then fits, refits and scaling."""

import time
import tracemalloc
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath
import numpy as np
from scipy import integrate, special, stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets.models import ThresholdModel

RADIOS = sw.datasets.load("vhf")
PUBLISHED = sw.datasets.published_fit("vhf", "gamma") or {}


def seconds(work: Callable[[], Any], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def textbook_slope(a: float, x: float) -> float:
    with mpmath.workdps(30):
        series = mpmath.hyp2f2(a, a, a + 1, a + 1, -x) * mpmath.mpf(x) ** a / mpmath.gamma(a) / a**2
        return float((mpmath.digamma(a) - mpmath.log(x)) * special.gammainc(a, x) + series)


def textbook_likelihood(share_ties: bool) -> float:
    """Adaptive quadrature over mpmath's ₂F₂, for each row or once for each distinct row."""
    alpha, beta, c, shape, rate = PUBLISHED.values()
    law = stats.gamma(shape, scale=1 / rate)
    rows = list(zip(RADIOS.time, RADIOS.cause, strict=True))
    total = 0.0
    for (t, cause), count in Counter(rows).items() if share_ties else ((row, 1) for row in rows):
        a, speed = alpha * t**beta, alpha * beta * t ** (beta - 1)
        at_level: Any = special.gammainc if cause == "censored" else textbook_slope
        value = 0.0 if cause == "maintenance" else law.sf(c) * at_level(a, c)
        if cause != "failure":
            value += integrate.quad(lambda s, f=at_level, a=a: f(a, s) * law.pdf(s), 0, c)[0]
        total += count * np.log(value * (1 if cause == "censored" else speed))
    return total


def our_likelihood() -> float:
    return est.log_likelihood(ThresholdModel.from_params("gamma", PUBLISHED), RADIOS, "failure")


ours = seconds(our_likelihood, 51)
print(f"log-likelihood, VHF: {ours * 1e3:.2f} ms")
assert abs(textbook_likelihood(share_ties=True) - our_likelihood()) < 1e-4
for share_ties, words in (False, "row by row"), (True, "once for each distinct row"):
    theirs = seconds(partial(textbook_likelihood, share_ties))
    print(f"  textbook, {words}: {theirs:.1f} s, {theirs / ours:,.0f} times as long")
fit = est.fit_threshold(RADIOS, terminal="failure")
print(f"fit, VHF: {seconds(lambda: est.fit_threshold(RADIOS, terminal='failure'), 5):.2f} s")
print(f"500 bootstrap refits, in line: {seconds(lambda: print(est.bootstrap(fit, 500, 1))):.0f} s")

study = ThresholdModel.from_params(
    "gamma", {"alpha": 5, "beta": 1, "c": 7, "shape": 12.25, "rate": 1.75}
)
for n in 1000, 10_000, 100_000:
    data = study.paths(n, rng=1).semi_competing_risks(0.1)
    taken = seconds(partial(est.log_likelihood, study, data), 3)
    tracemalloc.start()
    est.log_likelihood(study, data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(f"log-likelihood, {n:,} semi-competing rows: {taken * 1e3:.0f} ms, {peak / 1e6:.0f} MB")
