"""Small data sets that several test files share."""

import numpy as np

import survwidgets as sw


def textbook(rows):
    """Lifetimes from textbook notation, where "+" marks a censoring."""
    cells = rows.split()
    return sw.Lifetimes([float(c.rstrip("+")) for c in cells], [c[-1] != "+" for c in cells])


def awkward(seed, late=None, weighted=None):
    """Random lifetimes with ties and groups; by default the seed picks late entry and weights."""
    rng = np.random.default_rng(seed)
    late = seed % 2 if late is None else late
    weighted = seed % 3 == 0 if weighted is None else weighted
    n = rng.integers(8, 40)
    entry = rng.integers(0, 4, n) * late
    time = entry + rng.integers(1, 15, n)
    # One item that spans the study leaves no gap in the risk set.
    entry[0], time[0] = 0, time.max()
    return sw.Lifetimes(
        time,
        rng.random(n) < 0.7,
        entry if late else None,
        rng.uniform(0.1, 3, n) if weighted else None,
        np.arange(n) % 3,
    )
