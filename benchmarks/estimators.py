"""Kaplan–Meier and Aalen–Johansen, from raw arrays, beside their peers."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from timing import FOLDER, heading, in_turns, ms, output_of, peers_python, seconds, show, verdict

import survwidgets as sw
from survwidgets import estimation as est

_PEERS = "by_scipy", "by_lifelines", "by_scikit_survival"


def sample(rows: int, tied: bool) -> tuple[Any, Any]:
    """Times, and causes 1 and 2 with 30% censored. Tied times are whole days, 365 on average."""
    rng = np.random.default_rng(rows)
    time = rng.exponential(365, rows)
    return np.ceil(time) if tied else time, rng.choice(3, rows, p=[0.3, 0.4, 0.3])


def curve_with_limits(time: Any, event: Any) -> tuple[Any, ...]:
    curve = est.kaplan_meier(sw.Lifetimes(time, event))
    times = curve.risk_table.time
    return times, curve.survival(times), *curve.interval(times)


def incidences_with_errors(time: Any, cause: Any) -> tuple[Any, ...]:
    result = est.aalen_johansen(sw.CompetingRisks(time, cause))
    times, methods = result.risk_table.time, (result.incidence, result.standard_error)
    return times, *(method(label, times) for label in (1, 2) for method in methods)


def peer_seconds(peer: str, time: Any, status: Any, ours: tuple[Any, ...]) -> float:
    """How long a peer takes, once it is seen to give our answer."""
    probes = np.quantile(time, np.linspace(0.05, 0.95, 19))
    with tempfile.TemporaryDirectory() as folder:
        np.savez(file := Path(folder) / "arrays.npz", time=time, status=status, probes=probes)
        theirs = output_of(peers_python(), FOLDER / "peer_estimators.py", peer, file)
    rows = np.searchsorted(ours[0], probes, side="right") - 1
    for their_column, our_column in zip(theirs["answer"], ours[1:], strict=False):
        np.testing.assert_allclose(their_column, our_column[rows], rtol=1e-7)
    return theirs["seconds"]


def kaplan_meier() -> None:
    columns = "Rows", "Ours", "SciPy", "lifelines", "scikit-survival", "One sort", "Ratio", "Goal 3"
    heading("Kaplan–Meier with its limits", *columns)
    for rows in 10**3, 10**5, 10**6:
        for tied in True, False:
            time, cause = sample(rows, tied)
            event = cause > 0
            answer = curve_with_limits(time, event)
            theirs = [peer_seconds(peer, time, event, answer) for peer in _PEERS]
            ours = seconds(partial(curve_with_limits, time, event))
            times, ratio = [ours, *theirs, seconds(partial(np.sort, time), 0.2)], min(theirs) / ours
            name = f"{rows:,}, {'tied' if tied else 'untied'}"
            show(name, *map(ms, times), f"{ratio:.1f}", verdict(ratio >= 3))


def aalen_johansen() -> None:
    columns = "Rows", "Ours", "Peak memory", "lifelines", "Times our Kaplan–Meier", "Goal 3"
    heading("Aalen–Johansen with standard errors, two causes", *columns)
    for rows, tied in (10**3, False), (10**5, True), (10**5, False), (10**6, False):
        time, cause = sample(rows, tied)
        tracemalloc.start()
        answer = incidences_with_errors(time, cause)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        # Its variance takes time in the square of the rows, and it breaks ties at random.
        theirs = peer_seconds("incidence_by_lifelines", time, cause, answer) if rows < 10**4 else 0
        ours, curve = in_turns(
            partial(incidences_with_errors, time, cause),
            partial(curve_with_limits, time, cause > 0),
        )
        ratio = ours / curve
        show(
            f"{rows:,}, {'tied' if tied else 'untied'}",
            ms(ours),
            f"{peak / 1e6:.2g} MB" if peak < 1e7 else f"{peak / 1e6:.0f} MB",
            ms(theirs) if theirs else "",
            f"{ratio:.1f}",
            verdict(ratio <= 3) if rows == 10**5 else "",
        )
