"""One item's wear, up to the jump that carries it past the level."""

from dataclasses import dataclass, replace

from .... import models
from ... import kit
from ...kit import theme
from .._wear.levels import FailureLevel
from ._model import PROCESS, end_of_life, model_for
from ._wear import Clock

_JUMPS_DRAWN = 200
_OVERSHOOT = replace(theme.TERMINAL_CURVE, width=6)


@dataclass(frozen=True)
class Life:
    law: models.FirstPassage
    steps: models.WearPoints
    seed: int
    paths: models.GammaPaths
    now: float

    @property
    def failure(self) -> tuple[float, float]:
        return float(self.steps.time[0, -1]), float(self.steps.wear[0, -1])


class OneItemView(kit.AnimatedView[Life]):
    name = "one item"
    question = "How does one item wear out?"
    controls = PROCESS

    def build(self) -> list[kit.Plot]:
        self._seed: int | None = None
        self.plot = plot = kit.Plot(kit.Axis("time t", ticks=9), kit.Axis("wear G(t)"), 340)
        self.wear = plot.steps(theme.CHOSEN_PATH, "wear")
        self.cover = plot.cover()
        self.clock, self.level = Clock(plot), FailureLevel([plot])
        self.overshoot = plot.line(_OVERSHOOT, "overshoot").without_legend()
        self.failure = plot.points(theme.TERMINAL_EVENT, "failure", size=130).without_legend()
        self.outcome = plot.labels(theme.TERMINAL_EVENT, "middle", shift=(0, 18), size=14)
        self.cursor = plot.cursor()
        return [plot]

    def compute(self, settings: kit.Settings) -> Life:
        law = model_for(settings).law
        paths = law.process.paths(1, rng=settings.seed)
        steps = paths.steps(settings.c, _JUMPS_DRAWN)
        return Life(law, steps, settings.seed, paths, end_of_life(steps))

    def duration(self, numbers: Life) -> float:
        return end_of_life(numbers.steps)

    def advance(self, numbers: Life, time: float) -> Life:
        return replace(numbers, now=time)

    def draw(self, numbers: Life) -> None:
        plot, c, (time, wear) = self.plot, numbers.law.level, numbers.failure
        if numbers.seed != self._seed:
            # Another item may live ten times as long, or a tenth.
            self._seed = numbers.seed
            plot.x.release()
            plot.y.release()
        plot.x.fit(0, self.duration(numbers), numbers.now)
        plot.y.fit(0, 1.1 * wear, headroom=0.15)
        self.wear.set(numbers.steps.time[0], numbers.steps.wear[0])
        self.cover.start_at(numbers.now)
        self.clock.draw(numbers.law.process)
        self.level.draw(c)
        self.cursor.at(numbers.now)
        if numbers.now >= time:
            self.overshoot.set([time, time], [c, wear])
            self.failure.set(time, wear)
            self.outcome.set(time, wear, [f"fails: overshoot {kit.number(wear - c, 2)}"])

    def describe(self, numbers: Life) -> str:
        c, (time, wear), n = numbers.law.level, numbers.failure, kit.number
        if numbers.now < time:
            so_far = float(numbers.paths.wear(numbers.now)[0])
            return (
                f"At t = {n(numbers.now)} this item has the wear {n(so_far)}. That is below the "
                f"failure level c = {c:g}, so it still works."
            )
        return (
            f"This item failed at t = {n(time)}, when one jump took its wear past the level "
            f"c = {c:g}, to {n(wear)}. The fatal jump landed {n(wear - c, 2)} above the level."
        )

    def caption(self, numbers: Life) -> str:
        return "Simulated wear, in units that make the scale 1. Drag the level or the cursor."

    def is_random(self, numbers: Life) -> bool:
        return True
