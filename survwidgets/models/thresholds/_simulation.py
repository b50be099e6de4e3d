"""Draws the items of any threshold model: their levels, their wear and their event times."""

from functools import partial

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_count
from ..._core.randomness import Rng, Streams
from ..processes._gamma_paths import GammaPaths, WearPoints
from ..processes._wiener import WienerProcess
from ..processes._wiener_paths import WienerClimbs
from ._laws import BasicThreshold
from ._parts import Effects, Parts
from ._paths import ThresholdPaths


def simulate(
    parts: Parts, restart: bool, n: int, rng: Rng, effects: Effects | None = None
) -> ThresholdPaths:
    check_count("number of paths n", n)
    generator = np.random.default_rng(rng)
    if isinstance(parts.wear, WienerProcess):
        return _along_wiener_wear(parts.wear, parts, n, generator)
    wear = parts.wear.paths(n, generator)
    for_level, for_censoring = generator.random((n, 2)).T
    effects = effects or Effects(*np.zeros((4, n)))
    thresholds, levels = _levels(parts, for_level, effects)
    below, first_level = thresholds < levels, np.clip(thresholds, 1e-300, levels)
    first = wear.first_passage(first_level)
    # The rises after Z are fresh, so a restart from S is the same path with its overshoot removed.
    set_back = floats((first.wear - first_level) * below * restart)
    joint = below & (first.wear > levels) & (not restart)
    last = wear.first_passage(levels + set_back)
    warned = np.where(below & ~joint, first.time, np.inf)
    heights = first.wear - set_back, last.wear - set_back
    stretch = np.exp(-effects.alpha / parts.wear.beta)
    times = warned * stretch, last.time * stretch
    draw = partial(_steps, wear, first, levels, set_back, warned, stretch)
    return ThresholdPaths(
        thresholds, *times, joint, *heights, levels, wear.frailties, draw, for_censoring
    )


def _levels(parts: Parts, uniforms: FloatArray, effects: Effects) -> tuple[FloatArray, FloatArray]:
    """Each item's warning level and failure level."""
    law, fixed = parts.law, np.full(len(uniforms), float(parts.level))
    if isinstance(law, BasicThreshold) and effects.odds.any():
        uniforms = special.expit(special.logit(uniforms) - effects.odds)
    drawn = np.inf * fixed if law is None else law.ppf(uniforms)
    warning, failure = (drawn, fixed) if parts.random == "S" else (fixed, drawn.clip(1e-300))
    return warning * np.exp(effects.warning), failure * np.exp(effects.failure)


def _steps(
    wear: GammaPaths,
    first: WearPoints,
    levels: FloatArray,
    set_back: FloatArray,
    warned: FloatArray,
    stretch: FloatArray,
    jumps: int,
) -> WearPoints:
    path = wear.steps(levels + set_back, jumps)
    time, height = (np.column_stack(pair) for pair in zip(path, first, strict=True))
    order = np.argsort(time, axis=1, kind="stable")
    time, height = (np.take_along_axis(values, order, axis=1) for values in (time, height))
    return WearPoints(
        time * stretch[:, None], height - (time >= warned[:, None]) * set_back[:, None]
    )


def _along_wiener_wear(
    process: WienerProcess, parts: Parts, n: int, generator: np.random.Generator
) -> ThresholdPaths:
    climbs = WienerClimbs(process, parts.params["s"], parts.level, n, Streams(generator))
    for_level, for_censoring = generator.random((n, 2)).T
    thresholds, levels = _levels(parts, for_level, Effects(*np.zeros((4, n))))
    times = np.where(thresholds < levels, climbs.times[0], np.inf), climbs.times[1]
    heights = (
        np.where(np.isinf(np.minimum(*times)), np.nan, np.minimum(thresholds, levels)),
        np.where(np.isinf(times[1]), np.nan, levels),
    )
    joint = np.zeros(n, dtype=bool)
    return ThresholdPaths(
        thresholds, *times, joint, *heights, levels, np.ones(n), climbs.points, for_censoring
    )
