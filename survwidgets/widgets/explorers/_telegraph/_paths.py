"""The noise, its integral and the share failed, as time runs."""

from dataclasses import dataclass, replace

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._model import CONTROLS, Envelopes, Model, model_for, time_axis, within_run

_NEARLY_ALL = 0.995


@dataclass(frozen=True)
class Run:
    model: Model
    paths: models.TelegraphPaths
    failed: FloatArray
    now: float


def _widest(model: Model) -> str:
    lower, upper = model.envelopes
    i = np.argmax(model.shaken.width(model.times))
    return (
        f"The noise could matter most near t = {model.times[i]:.2f}, where the best case is "
        f"{kit.percent(lower[i])} failed and the worst {kit.percent(upper[i])}."
    )


class PathsView(kit.AnimatedView[Run]):
    name = "paths"
    question = "What does a hazard that flips up and down do to the proportion that has failed?"
    controls = (*CONTROLS, "n")

    def build(self) -> list[kit.Plot]:
        time = time_axis()
        self.top = kit.Plot(time, kit.Axis("noise V", ticks=4), 66, x_labels=False)
        self.middle = kit.Plot(time, kit.Axis("integral W", ticks=5), 126, x_labels=False)
        bottom = kit.Plot(time, kit.Axis("failed X"), 165)
        self.noise = self.top.steps(theme.CHOSEN_PATH, "one path")
        self.other_integrals = self.middle.line(theme.SIMULATED, "other paths")
        self.integral = self.middle.line(theme.CHOSEN_PATH, "one path")
        self.others_failed, self.failed = (
            bottom.line(theme.SIMULATED, "other paths"),
            bottom.line(theme.CHOSEN_PATH, "one path"),
        )
        plots = [self.top, self.middle, bottom]
        self.covers = [plot.cover() for plot in plots]
        self.cone, self.envelopes = self.middle.line(theme.ENVELOPE, "envelopes"), Envelopes(bottom)
        self.calm = bottom.line(theme.REFERENCE, "without noise")
        self.cursors = [plot.cursor() for plot in plots]
        return plots

    def compute(self, settings: kit.Settings) -> Run:
        model = model_for(settings)
        paths = model.shaken.noise.paths(settings.n, model.end, rng=settings.seed)
        return Run(model, paths, model.shaken.along(paths, model.times), model.end)

    def duration(self, numbers: Run) -> float:
        return numbers.model.end

    def advance(self, numbers: Run, time: float) -> Run:
        return replace(numbers, now=within_run(numbers.model, time))

    def draw(self, numbers: Run) -> None:
        model, paths = numbers.model, numbers.paths
        noise, times = model.shaken.noise, model.times
        self.envelopes.draw(model)
        self.top.y.fit(-noise.speed_down, noise.speed)
        # The whole cone would flatten the paths. A part of it holds the axis as flips quicken.
        self.middle.y.fit(paths.positions, 0.35 * np.array(noise.support(model.end)), headroom=0)
        self.noise.set(paths.times[0], paths.velocities[0])
        self.integral.set(paths.times[0], paths.positions[0])
        self.other_integrals.set(paths.times[1:], paths.positions[1:])
        self.cone.set([0, model.end], noise.support([0, model.end]))
        self.failed.set(times, numbers.failed[0])
        self.others_failed.set(times, numbers.failed[1:])
        self.calm.set(times, model.shaken.baseline.cdf(times))
        for cover, cursor in zip(self.covers, self.cursors, strict=True):
            cover.start_at(numbers.now)
            cursor.at(numbers.now)

    def describe(self, numbers: Run) -> str:
        shaken, paths, now = numbers.model.shaken, numbers.paths, numbers.now
        w = paths.integral(now)[0]
        story = (
            f"By t = {kit.number(now)} the bold path has made "
            f"{kit.count(paths.flips(now)[0], 'flip')} and its noise adds up to W = {kit.number(w)}"
        )
        if (envelopes := shaken.envelopes(now)).lower >= _NEARLY_ALL:
            return f"{story}. Nearly all items have failed on every path. {_widest(numbers.model)}"
        best, worst = map(kit.percent, envelopes)
        return (
            f"{story}, so {kit.percent(shaken.value(w, now))} of its items have failed, "
            f"against {kit.percent(shaken.baseline.cdf(now))} without noise. The best case is "
            f"{best} and the worst {worst}."
        )

    def is_random(self, numbers: Run) -> bool:
        return True
