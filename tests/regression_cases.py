"""The rows that tests/estimation/r/regression.R analyses, and its answers."""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

import survwidgets as sw

_FOLDER = Path(__file__).parent / "estimation/r"


@cache
def _table(name):
    return pd.read_csv(_FOLDER / f"{name}.csv")


def by_r(case, what):
    values = _table("regression").query("case == @case and what == @what").value.to_numpy()
    assert len(values), what
    return values


def risks(case, late_entry=True):
    rows = _table("rows").query("case == @case")
    number = np.arange(1, len(rows) + 1)
    site = np.where(number % 3 == 0, "south", "north")
    return sw.CompetingRisks(
        rows.time,
        rows.cause,
        entry=rows.entry if late_entry else None,
        weight=4 * rows.weight if case == "weighted" else None,
        group=rows.group,
        covariates={"x": np.sin(number), "group": rows.group, "site": site},
    )


def drawn(seed, n=60, late_entry=True):
    """Tied, weighted rows with two causes, a number, a text column and strata."""
    rng = np.random.default_rng(seed)
    x, level = rng.normal(size=n), rng.choice(["a", "b", "c"], n)
    time = np.ceil(8 * rng.exponential(size=n) / np.exp(0.5 * x))
    return sw.CompetingRisks(
        time,
        rng.choice(3, n, p=[0.2, 0.55, 0.25]),
        entry=np.floor(time * rng.random(n) * (rng.random(n) < 0.4)) if late_entry else None,
        weight=rng.integers(1, 4, n),
        group=level,
        covariates={"x": x, "level": level, "site": rng.choice(["u", "v"], n)},
    )


def changed(data, **changes):
    return sw.CompetingRisks(**data.to_arguments() | changes)


def repeated(data):
    """The same items, with each row written out as often as its weight says."""
    return changed(data.take(np.repeat(np.arange(len(data)), data.weight.astype(int))), weight=None)
