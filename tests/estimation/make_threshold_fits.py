"""Writes threshold_fits.json: each published fit's log-likelihood, and the maximum.

    python tests/estimation/make_threshold_fits.py

It takes only the data and the published parameters from the package. The likelihood is written
straight from the model, with SciPy's laws, and rates by finite differences. It takes some minutes.
"""

import json
from pathlib import Path

import numpy as np
from scipy import optimize, special, stats

from survwidgets import datasets

LAWS = {
    "basic": None,
    "uniform": lambda p: stats.uniform(0, p["upper"]),
    "exponential": lambda p: stats.expon(scale=1 / p["rate"]),
    "gamma": lambda p: stats.gamma(p["shape"], scale=1 / p["rate"]),
    "lognormal": lambda p: stats.lognorm(p["sigma"], scale=np.exp(p["mu"])),
    "normal": lambda p: stats.truncnorm(-p["mu"] / p["sigma"], np.inf, p["mu"], p["sigma"]),
}
# Gauss–Legendre on (0, 1), crowded towards both ends, where the integrands are singular.
ROOTS, ROOT_WEIGHTS = special.roots_sh_legendre(48)
PLACES, WEIGHTS = stats.beta(4, 4).cdf(ROOTS), stats.beta(4, 4).pdf(ROOTS) * ROOT_WEIGHTS


def passing(shape, level):
    """−∂P/∂a, from the smaller of P and 1 − P; at a = 0 it is the exponential integral."""
    a, x = np.broadcast_arrays(shape, level)
    rate, step = special.exp1(x), 1e-5 * np.minimum(a, 10)
    for chance, sign, where in (special.gammainc, -1, a > x), (special.gammaincc, 1, a <= x):
        at = where & (a > 0)
        change = chance(a[at] + step[at], x[at]) - chance(a[at] - step[at], x[at])
        rate[at] = sign * change / (2 * step[at])
    return rate


def alive(shape, level):
    return special.gammainc(shape, level)


def log_likelihood(name, law, p):
    data, c = datasets.load(name), p["c"]
    if name == "vhf":
        first = last = data.time
        early, ended = data.cause == "maintenance", data.cause == "failure"
    else:
        first, last, early, ended = data.time1, data.time2, data.event1, data.event2
    if law == "basic":
        q, s, weights = p["q"], np.array([p["s"]]), np.array([p["q"]])
    else:
        of_s = LAWS[law](p)
        q = of_s.cdf(c)
        s, weights = of_s.ppf(q * PLACES), q * WEIGHTS
    a1, a2 = (p["alpha"] * t[:, None] ** p["beta"] for t in (first, last))
    reaching = passing(a1[early], s)
    if name != "vhf":
        gap, room = (a2 - a1)[early], np.maximum(c - s, 1e-300)
        reaching *= np.where(ended[early, None], passing(gap, room), alive(gap, room))
    waiting = a2[~early & ~ended]
    rows = (
        reaching @ weights,
        (1 - q) * passing(a2[~early & ended, 0], c),
        alive(waiting, s) @ weights + (1 - q) * alive(waiting[:, 0], c),
        p["alpha"] * p["beta"] * np.append(first[early], last[ended]) ** (p["beta"] - 1),
    )
    return float(np.log(np.concatenate(rows)).sum())


def maximum(name, law, published):
    """The best of BFGS from the published fit and, for a law without a spread, from a tiny c."""

    def loss(logs):
        with np.errstate(all="ignore"):
            value = -log_likelihood(name, law, dict(zip(published, np.exp(logs), strict=True)))
        return value if np.isfinite(value) else 1e9

    starts = [published]
    if law in ("uniform", "exponential"):
        own = {"upper": 0.02} if law == "uniform" else {"rate": 50}
        starts.append(published | {"alpha": 0.002, "beta": 1, "c": 0.01} | own)
    # A first step of full length leaves the ridge for models under which the data are impossible.
    search = {"jac": "3-point", "options": {"hess_inv0": 1e-5 * np.eye(len(published))}}
    optima = (optimize.minimize(loss, np.log(list(p.values())), **search) for p in starts)
    return -min(optimum.fun for optimum in optima)


if __name__ == "__main__":
    lines = []
    for name in "vhf", "carcinoma", "bmt":
        for law in LAWS:
            if published := datasets.published_fit(name, law):
                row = {
                    "data": name,
                    "law": law,
                    "log_likelihood_at_published": round(log_likelihood(name, law, published), 6),
                    "maximum_log_likelihood": round(maximum(name, law, published), 4),
                }
                lines.append(json.dumps(row))
                print(lines[-1], flush=True)
    Path(__file__).with_name("threshold_fits.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
