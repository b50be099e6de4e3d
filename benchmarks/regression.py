"""Cox regression from a table, beside its peers; its growth with the rows; and one tick's refit."""

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import pandas as pd
from kernels import kernel
from timing import FOLDER, heading, ms, output_of, peers_python, seconds, show, verdict

import survwidgets as sw
from survwidgets import estimation as est

_COLUMNS = [f"x{j}" for j in range(10)]
# The time of the last two grows with the square of the rows.
_PEERS = {"by_lifelines": 10**5, "by_scikit_survival": 10**4, "by_statsmodels": 10**4}


def table(rows: int, tied: bool = False) -> pd.DataFrame:
    """Five normal and five binary covariates, with 30% censored. Tied times are whole days."""
    rng = np.random.default_rng(rows)
    x = np.hstack([rng.normal(size=(rows, 5)), rng.random((rows, 5)) < 0.4])
    life = rng.exponential(365, rows) / np.exp(x @ np.linspace(-0.5, 0.5, 10))
    seen = np.minimum(life, rng.exponential(550, rows))
    time, event = np.ceil(seen) if tied else seen, (life == seen).astype(int)
    return pd.DataFrame(x, columns=_COLUMNS).assign(time=time, event=event)


def fitted(rows: pd.DataFrame) -> list[float]:
    data = sw.Lifetimes(rows["time"], rows["event"], rows.get("entry"), covariates=rows[_COLUMNS])
    fit = est.fit_cox(data)
    return [*fit.params.values(), *fit.standard_errors.values(), fit.concordance]


def peer_seconds(ours: list[float], *command: object) -> float:
    """How long a peer takes, once it is seen to give our answer. NaN is a part that it lacks."""
    theirs = output_of(*command)
    given = ~np.isnan(answer := np.array(theirs["answer"], dtype=float))
    np.testing.assert_allclose(answer[given], np.array(ours)[given], atol=1e-4)
    return theirs["seconds"]


def cox() -> None:
    peers = "R", "lifelines", "scikit-survival", "statsmodels"
    heading("Cox regression", "Rows", "Ours", *peers, "R over ours")
    for size in 200, 10**4, 10**5:
        for tied in True, False:
            rows = table(size, tied)
            with tempfile.TemporaryDirectory() as folder:
                rows.to_csv(file := Path(folder) / "rows.csv", index=False)
                answer, script = fitted(rows), FOLDER / "peer_regression.py"
                others = [
                    ms(peer_seconds(answer, peers_python(), script, peer, file))
                    if size <= most
                    else ""
                    for peer, most in _PEERS.items()
                ]
                by_r = peer_seconds(answer, "Rscript", FOLDER / "peer_regression.R", file)
            ours, name = seconds(partial(fitted, rows)), f"{size:,}, {'tied' if tied else 'untied'}"
            show(name, ms(ours), ms(by_r), *others, f"{by_r / ours:.1f}")


def _start_stop(size: int) -> Callable[[], Any]:
    first = table(size // 2)
    cut = first["time"] * np.random.default_rng(1).uniform(0.2, 0.8, len(first))
    halves = [first.assign(entry=0.0, time=cut, event=0), first.assign(entry=cut, x9=1.0)]
    rows = pd.concat(halves, ignore_index=True)
    return partial(fitted, rows[rows["time"] - rows["entry"] > 1e-3])


def _fine_gray(size: int) -> Callable[[], Any]:
    rows = table(size)
    cause = rows["event"] * np.random.default_rng(1).integers(1, 3, size)

    def work() -> Any:
        risks = sw.CompetingRisks(rows["time"], cause, covariates=rows[_COLUMNS])
        return est.fit_fine_gray(risks, 1).standard_errors

    return work


def cox_growth() -> None:
    sizes = 10**4, 10**5, 10**6
    heading("Time and peak memory of a regression", "Fit", *(f"{size:,} rows" for size in sizes))
    fits = {
        "Cox": lambda size: partial(fitted, table(size)),
        "Cox, start–stop rows": _start_stop,
        "Fine–Gray": _fine_gray,
    }
    for name, prepare in fits.items():
        cells = []
        for work in map(prepare, sizes):
            tracemalloc.start()
            work()
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            cells.append(f"{ms(seconds(work))}, {peak / 1e6:.0f} MB")
        show(name, *cells)


def ticking() -> None:
    heading("Kernel time for ticking a covariate", "Explorer", "Median tick", "Goal 16 ms")
    with kernel() as running:
        running.run("import survwidgets as sw")
        for name in "CoxExplorer", "CoxCheckExplorer":
            running.run(f"explorer = sw.{name}(data='lung')")
            boxes, times = running.tick_boxes("explorer"), []
            # A Gray code ticks one box at a time, and never returns to a model that is cached.
            for step in range(1, 2 ** len(boxes)):
                box = (step & -step).bit_length() - 1
                comm, ticked = boxes[box]
                boxes[box] = comm, not ticked
                times.append(running.set_value(comm, not ticked).in_kernel)
            show(name, ms(median(times)), verdict(median(times) <= 0.016))
