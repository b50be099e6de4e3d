"""Finds the highest peak of an extended threshold likelihood, on rough copies of it first."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray
from ..likelihood._fit import Fit
from ..likelihood._maximum_likelihood import maximise_likelihood
from ..likelihood._optimiser import NEGLIGIBLE, Objective, Optimum, maximise
from ._extended import ExtendedProblem

# Each start is a level, a coordinate of the spread and a δ. Frailty can stand in for rare jumps.
_STARTS = (8, 0, 1), (0.3, 0, 1), (8, -3, 1), (1e-4, -3, 1), (0.1, -5, 1)
_FRAIL_STARTS = (8, 0, 30), (0.5, 0, 1), (5, 0, 0.2), (8, -3, 3)
_WIENER_STARTS = (1, 0, 1), (5, 0, 1), (0.2, 0, 1), (5, -3, 1)
# The likelihood can be nearly level along these coordinates, with several peaks. Each is tried
# again from these values. The outer ones also mark where it flattens towards its limits.
_ALONG = {"level": (-5, -2, 1, 4), "spread": (-4, 1.5), "frailty": (-2, 5)}
_SAMPLES, _ROUGH = (600, 6000), 0.55
# The drop in log-likelihood within which another peak is worth following.
_RIVAL = 3.0


def fit_extended(problem: ExtendedProblem) -> Fit:
    rough = problem.copy(_SAMPLES[0], _ROUGH)
    peaks = _climb(rough, _starts(problem))
    peaks = _climb(rough, _neighbours(rough, peaks[0]), peaks)
    for rows in (*_SAMPLES[1:], None):
        starts = [peak.z for peak in peaks[:3]]
        if len(rough.weights) < len(problem.weights):
            # A sample may end on a plateau that more rows would leave, given a slope to follow.
            starts.append(_off_the_plateaus(problem, starts[0]))
        rough = problem.copy(rows, 1)
        peaks = _climb(rough, _distinct(starts))
        if len(rough.weights) == len(problem.weights):
            break
    problem = problem.copy(None, _fineness_needed(problem, peaks[0].z))
    start, close = _at_any_limit(problem, peaks[0].z)
    problem.starts = [start.tolist()]
    fit = maximise_likelihood(problem)
    notes = [f"A limit of the model fits as well, to within 0.01: {words}." for words in close]
    return fit if fit.on_boundary else replace(fit, notes=(*fit.notes, *notes))


def _starts(problem: ExtendedProblem) -> list[FloatArray]:
    family, rows, weights = problem.family, problem.outcomes, problem.weights
    early = np.clip(weights @ rows.early / (weights @ (rows.early | rows.ended)), 0.01, 0.99)
    share = float(special.ndtri(early if family.random == "S" else 1 - early))
    starts = _FRAIL_STARTS if family.frailty else _STARTS
    return _distinct(
        problem.space.place(
            level=np.log(level), pace=rows.pace, share=share, spread=spread, frailty=np.log(frailty)
        )
        for level, spread, frailty in (_WIENER_STARTS if family.process == "wiener" else starts)
    )


def _climb(
    problem: ExtendedProblem, starts: Iterable[FloatArray], known: Iterable[Optimum] = ()
) -> list[Optimum]:
    objective, optima = Objective(problem, problem.weights), list(known)
    for start in starts:
        peaks = [optimum for optimum in optima if optimum.predicted_gain < NEGLIGIBLE]
        optima.append(maximise(objective, start, NEGLIGIBLE / 2, 60, peaks))
    return _ranked(optima)


def _ranked(optima: list[Optimum]) -> list[Optimum]:
    """The best, and then its rivals."""
    optima = sorted(optima, key=lambda optimum: -optimum.log_likelihood)
    close = [x for x in optima if x.log_likelihood >= optima[0].log_likelihood - _RIVAL]
    return [x for i, x in enumerate(close) if all(_apart(x.z, y.z) for y in close[:i])]


def _distinct(places: Iterable[FloatArray]) -> list[FloatArray]:
    found = list(places)
    return [z for i, z in enumerate(found) if all(_apart(z, other) for other in found[:i])]


def _apart(z: FloatArray, other: FloatArray) -> bool:
    return bool(np.abs(z - other).max() > 0.5)


def _axes(problem: ExtendedProblem) -> Iterator[tuple[int, tuple[float, ...]]]:
    return ((i, _ALONG[name]) for i, name in enumerate(problem.space.own) if name in _ALONG)


def _moved(z: FloatArray, axis: int, value: float) -> FloatArray:
    return np.where(np.arange(len(z)) == axis, value, z)


def _neighbours(problem: ExtendedProblem, peak: Optimum) -> Iterator[FloatArray]:
    objective = Objective(problem, problem.weights)
    for axis, values in _axes(problem):
        for z in (_moved(peak.z, axis, value) for value in values if abs(value - peak.z[axis]) > 1):
            if objective.log_likelihood(z) > peak.log_likelihood - _RIVAL:
                yield z


def _off_the_plateaus(problem: ExtendedProblem, z: FloatArray) -> FloatArray:
    for axis, values in _axes(problem):
        z = _moved(z, axis, np.clip(z[axis], values[0], values[-1]))
    return z


def _fineness_needed(problem: ExtendedProblem, z: FloatArray) -> float:
    """Enough nodes that the search cannot gain by an error of the quadrature."""

    def total(fineness: float) -> float:
        sample = problem.copy(_SAMPLES[0], fineness)
        return Objective(sample, sample.weights).log_likelihood(z)

    return next((f for f in (1, 2) if abs(total(f) - total(1.5 * f)) < NEGLIGIBLE), 4)


def _at_any_limit(problem: ExtendedProblem, z: FloatArray) -> tuple[FloatArray, list[str]]:
    """The peak, or a limit that is as high once the rest adjust; and the limits that nearly are."""
    objective = Objective(problem, problem.weights)
    best, close = maximise(objective, z, 1e-6), []
    for axis, _ in _axes(problem):
        lower, upper, at_lower, at_upper = problem.coordinates[axis]
        for bound, words in (lower, at_lower), (upper, at_upper):
            step = np.clip(bound - best.z[axis], -0.5, 0.5)
            nearer = _moved(best.z, axis, best.z[axis] + step)
            if not step or objective.log_likelihood(nearer) < best.log_likelihood - 5 * NEGLIGIBLE:
                continue
            held = Objective(problem, problem.weights)
            held.lower[axis] = held.upper[axis] = bound
            found = maximise(held, best.z, 1e-6, 30)
            if found.log_likelihood > best.log_likelihood - NEGLIGIBLE / 10:
                best = found
                break
            if found.log_likelihood > best.log_likelihood - 10 * NEGLIGIBLE:
                close.append(words)
    return best.z, close
