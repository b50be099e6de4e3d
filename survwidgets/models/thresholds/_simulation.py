"""Draws the items of any threshold model: their levels, their wear and their event times."""

from functools import partial

import numpy as np
from scipy import special

from ..._core.arrays import FloatArray, floats
from ..._core.checks import check_count
from ..._core.randomness import Rng, Streams
from ..._core.roots import solve_increasing
from ..processes._gamma_paths import GammaPaths, WearPoints
from ..processes._gamma_process import GammaProcess
from ..processes._wiener import WienerProcess
from ..processes._wiener_paths import WienerClimbs
from ._laws import BasicThreshold
from ._parts import Effects, Parts
from ._paths import ThresholdPaths

_LOWEST, _HIGHEST = 1e-6, 200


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
    zoom = _zoom(parts, levels * wear.frailties)
    lower, upper = first_level * zoom, levels * zoom
    first = wear.first_passage(lower)
    # The rises after Z are fresh, so a restart from S is the same path with its overshoot removed.
    set_back = floats((first.wear - lower) * below * restart)
    joint = below & (first.wear > upper) & (not restart)
    last = wear.first_passage(upper + set_back)
    warned = np.where(below & ~joint, first.time, np.inf)
    heights = (first.wear - set_back) / zoom, (last.wear - set_back) / zoom
    climbs = np.array([first_level, levels - first_level]) * wear.frailties
    clock = _Clock(parts.wear, np.array([first.time, last.time]), climbs, zoom, effects.alpha)
    times = clock(np.column_stack([first.time, last.time])).T
    draw = partial(_steps, wear, first, upper, set_back, warned, clock)
    warning = np.where(np.isinf(warned), np.inf, times[0])
    return ThresholdPaths(
        thresholds, warning, times[1], joint, *heights, levels, wear.frailties, draw, for_censoring
    )


def _zoom(parts: Parts, heights: FloatArray) -> FloatArray:
    """The factor that brings each item's failure level into the range that paths can follow."""
    if parts.frailty is None and parts.random == "S":
        return np.ones(len(heights))
    heights = np.maximum(heights, 1e-300)
    return floats(heights.clip(_LOWEST, max(2 * parts.level, _HIGHEST)) / heights)


class _Clock:
    """Turns the times along the drawn paths into the items' own.

    A covariate on α stretches them. An item that was drawn with zoomed levels has each of its two
    `climbs` stretched to the same quantile of the true law, so its event times are still exact.
    """

    def __init__(
        self,
        process: GammaProcess,
        times: FloatArray,
        climbs: FloatArray,
        zoom: FloatArray,
        log_speed: FloatArray,
    ) -> None:
        self.zoom, self._process, self._zoomed = zoom, process, zoom != 1
        self._stretch = np.exp(-log_speed / process.beta)[:, None]
        self._drawn = floats(process.shape(times[:, self._zoomed]))
        self._ratios = lengths = np.diff(self._drawn, axis=0, prepend=0).clip(1e-300)
        if self._zoomed.any():
            true = climbs[:, self._zoomed].clip(1e-300)
            passed = special.gammaincc(lengths, true * zoom[self._zoomed])
            exact = solve_increasing(lambda a: special.gammaincc(a, true), passed, 1e-30, 1e30)
            self._ratios = np.where(lengths > 1e-300, exact / lengths, 0)

    def __call__(self, times: FloatArray) -> FloatArray:
        """`times` has a row for each item."""
        times, shapes = times.copy(), floats(self._process.shape(times[self._zoomed]))
        before = np.minimum(shapes, self._drawn[0, :, None])
        own = before * self._ratios[0, :, None] + (shapes - before) * self._ratios[1, :, None]
        times[self._zoomed] = self._process.time_at_shape(own)
        return floats(times * self._stretch)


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
    clock: _Clock,
    jumps: int,
) -> WearPoints:
    path = wear.steps(levels + set_back, jumps)
    time, height = (np.column_stack(pair) for pair in zip(path, first, strict=True))
    order = np.argsort(time, axis=1, kind="stable")
    time, height = (np.take_along_axis(values, order, axis=1) for values in (time, height))
    height -= (time >= warned[:, None]) * set_back[:, None]
    return WearPoints(clock(time), height / clock.zoom[:, None])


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
