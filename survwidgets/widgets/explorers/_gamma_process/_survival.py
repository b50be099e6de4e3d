"""The distribution of the wear at one time. Its part below the level is S(t)."""

from dataclasses import dataclass, replace

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._wear.levels import FailureLevel
from ._model import PROCESS, Model, model_for
from ._wear import JUMPS_DRAWN, PATHS_DRAWN

_WORKING, _FAILED = theme.CHOSEN_PATH, theme.TERMINAL_CURVE
# The share of the panel that the density covers. It is the same at every time and level.
_AREA = 0.075
# Crowded towards 0, where the density of the early wear is infinite.
_PLACES = np.linspace(0.01, 1, 70) ** 2


@dataclass(frozen=True)
class Cut:
    model: Model
    steps: models.WearPoints
    failure_times: FloatArray
    times: FloatArray
    survival: FloatArray
    now: float


class SurvivalView(kit.AnimatedView[Cut]):
    name = "survival"
    question = "How likely is the wear to be still below the level at time t?"
    controls = PROCESS

    def build(self) -> list[list[kit.Plot]]:
        self.time = kit.Axis("time t", ticks=5)
        self.wear = wear = kit.Plot(self.time, kit.Axis("wear G(t)"), 340, width=1.6)
        self.paths = wear.steps(theme.SIMULATED, f"{PATHS_DRAWN} items")
        self.cover = wear.cover()
        self.working_part = wear.area(_WORKING, "wear at most c", opacity=0.5)
        self.failed_part = wear.area(_FAILED, "wear beyond c", opacity=0.5)
        self.level = FailureLevel(
            [wear], lambda c: self.slide("c", c, time=self._now), name="failure level c"
        )
        self.cursor = wear.cursor()
        self.shares = wear.labels(theme.TRUTH, "start", shift=(8, 0), size=14)

        curve = kit.Plot(self.time, kit.Axis("survival S(t) = Pr(G(t) ≤ c)"), 340)
        self.below, self.above = curve.area(_WORKING), curve.area(_FAILED)
        self.survival = curve.line(theme.TRUTH, "S(t)")
        self.reading = curve.line(replace(_WORKING, width=5))
        self.value = curve.labels(_WORKING, "start", shift=(8, 8), size=14)
        self.regions = curve.labels(theme.TRUTH)
        return [[wear, curve]]

    def compute(self, settings: kit.Settings) -> Cut:
        model = model_for(settings)
        process, times = model.law.process, kit.time_grid(model.end)
        paths = process.paths(PATHS_DRAWN, rng=settings.seed)
        # These paths go on past the level, since the distribution counts failed items too.
        steps = paths.steps(paths.wear(model.end) + 1e-9, JUMPS_DRAWN)
        failures = paths.first_passage(settings.c).time
        return Cut(model, steps, failures, times, model.law.sf(times), model.late)

    def duration(self, numbers: Cut) -> float:
        return numbers.model.late

    def advance(self, numbers: Cut, time: float) -> Cut:
        return replace(numbers, now=time)

    def draw(self, numbers: Cut) -> None:
        law, now = numbers.model.law, numbers.now
        # Dragging the level holds the time, which at the end of the run would move with it.
        self._now = now
        self.time.fit(0, 1.05 * numbers.model.late, now, headroom=0.45)
        self.wear.y.fit(0, 1.25 * law.level + 3, headroom=0.5)
        right = self.time.limits[1]
        self.paths.set(np.minimum(numbers.steps.time, right), numbers.steps.wear)
        self.cover.start_at(now)
        self.level.draw(law.level)
        self.cursor.at(now)
        self._draw_distribution(numbers)

        self.below.set(numbers.times, 0, numbers.survival)
        self.above.set(numbers.times, numbers.survival, 1)
        self.survival.set(numbers.times, numbers.survival)
        self.reading.set([now, now], [0, alive := law.sf(now)])
        height = np.clip(round(alive, 2), 0.03, 0.93)
        self.value.set(self._label_place(now), height, [f"{alive:.0%}"])
        self.regions.set([0.22 * right, 0.8 * right], [0.06, 0.8], ["working", "failed"])

    def _draw_distribution(self, numbers: Cut) -> None:
        law, now = numbers.model.law, numbers.now
        c, right, top = law.level, self.time.limits[1], self.wear.y.limits[1]

        def edge(wear: FloatArray) -> FloatArray:
            width = _AREA * top * law.process.pdf(wear, now)
            return np.asarray(now + right * np.minimum(width, 2))

        for part, low, high in (self.working_part, 0, c), (self.failed_part, c, 1.02 * top):
            wear = np.append(low or [], low + (high - low) * _PLACES)
            part.outline([now, *edge(wear), now], [low, *wear, high])
        heights = np.maximum(c + np.array([-0.05, 0.05]) * top, [0.02 * top, 0.09 * top])
        texts = f"working: {law.sf(now):.0%}", f"failed: {law.cdf(now):.0%}"
        self.shares.set(self._label_place(edge(heights).max()), heights, texts)

    def _label_place(self, time: float) -> float:
        """Text is slow to draw. With coarse places and whole per cents, most frames send none."""
        right = self.time.limits[1]
        return float(right * min(np.ceil(40 * time / right) / 40, 0.7))

    def describe(self, numbers: Cut) -> str:
        law, now = numbers.model.law, numbers.now
        t, working = kit.number(now), (numbers.failure_times > now).sum()
        return (
            f"At t = {t}, {kit.percent(law.sf(now))} of the wear's distribution lies below the "
            f"level c = {law.level:g}. Those items still work, so S({t}) = "
            f"{kit.chance(law.sf(now))}. Of the {PATHS_DRAWN} paths drawn, {working} "
            f"{'is' if working == 1 else 'are'} still below the level."
        )

    def caption(self, numbers: Cut) -> str:
        return (
            "The shape on the cursor is the exact density of the wear, on its side. Drag the "
            "cursor or the level."
        )

    def is_random(self, numbers: Cut) -> bool:
        return True
