"""One history of the weather: the hazard in its stormy and calm spells, and what adds up."""

from dataclasses import dataclass, replace

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._model import CONTROLS, Model, model_for, time_axis, within_run

LOWER_PANELS = {"integral": "running total W", "failed": "proportion failed X"}
_STORMY, _CALM = theme.Look("vermilion"), theme.Look("green")
# A spell is named if it lasts this share of the run.
_ROOM_FOR_A_NAME = 0.07


@dataclass(frozen=True)
class History:
    model: Model
    path: models.TelegraphPaths
    # With both sides of every flip.
    times: FloatArray
    hazard: FloatArray
    baseline: FloatArray
    lower_panel: str
    now: float


def _beginning(numbers: History) -> str:
    """One history hardly shows the chance of starting up, so an uneven one is put in words."""
    p, up = numbers.model.shaken.noise.start_up, numbers.path.velocities[0, 0] > 0
    spell, chance = ("stormy", p) if up else ("calm", 1 - p)
    return "" if p == 0.5 else f" It began {spell}, as {kit.percent(chance)} of histories do."


class HistoryView(kit.AnimatedView[History]):
    name = "one history"
    question = "What do stormy and calm spells do to the hazard, and to its running total?"
    controls = (*CONTROLS, "lower_panel")

    def build(self) -> list[kit.Plot]:
        self.time = time_axis()
        self.top = top = kit.Plot(self.time, kit.Axis("hazard r + V", ticks=5), 175, x_labels=False)
        self.stormy = top.area(_STORMY, "stormy spell", opacity=0.35)
        self.calm = top.area(_CALM, "calm spell", opacity=0.22)
        self.hazard = top.line(theme.CHOSEN_PATH, "hazard r + V").without_legend()
        self.spell_names = top.labels(theme.TRUTH)
        self.bottom = bottom = kit.Plot(self.time, kit.Axis("", ticks=5), 180)
        self.storms_below = bottom.area(_STORMY, opacity=0.14)
        self.result = bottom.line(theme.CHOSEN_PATH, "this history")
        self.covers = top.cover(), bottom.cover()
        self.baseline = top.line(theme.REFERENCE, "without noise")
        self.baseline_name = top.labels(theme.REFERENCE, "start", shift=(12, 0), size=14)
        self.undisturbed = bottom.line(theme.REFERENCE, "without noise")
        self.cursors = top.cursor(), bottom.cursor()
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> History:
        model = model_for(settings)
        shaken, end = model.shaken, model.end
        path = shaken.noise.paths(1, end, rng=settings.seed)
        times = np.union1d(model.times, [path.times, np.nextafter(path.times, 0)])
        hazard = shaken.hazard_along(path, times)[0]
        baseline = shaken.baseline.hazard(times)
        return History(model, path, times, hazard, baseline, settings.lower_panel, end)

    def duration(self, numbers: History) -> float:
        return numbers.model.end

    def advance(self, numbers: History, time: float) -> History:
        return replace(numbers, now=within_run(numbers.model, time))

    def draw(self, numbers: History) -> None:
        self.time.set_limits(0, numbers.model.end)
        self._draw_hazard(numbers)
        self._draw_result(numbers)
        for cover, cursor in zip(self.covers, self.cursors, strict=True):
            cover.start_at(numbers.now)
            cursor.at(numbers.now)

    def _draw_hazard(self, numbers: History) -> None:
        model, times, baseline = numbers.model, numbers.times, numbers.baseline
        self.top.y.fit(0, model.highest_hazard)
        self.hazard.set(times, numbers.hazard)
        self.stormy.set(times, baseline, np.maximum(numbers.hazard, baseline))
        self.calm.set(times, np.minimum(numbers.hazard, baseline), baseline)
        self.baseline.set(times, baseline)
        top, flips = self.top.y.limits[1], numbers.path.times[0]
        last = np.flatnonzero(baseline < 0.8 * top).max(initial=0)
        self.baseline_name.set(times[last], baseline[last], ["r"])
        # Each name stands halfway between the baseline and the hazard, if it fits there.
        middles, noise = (flips[1:] + flips[:-1]) / 2, numbers.path.velocities[0, :-1]
        heights = np.interp(middles, times, baseline) + noise / 2
        fits = (np.diff(flips) > _ROOM_FOR_A_NAME * model.end) & (np.abs(noise) > 0.1 * top)
        if (named := fits & (heights < 0.95 * top)).any():
            names = ["stormy" if up else "calm" for up in noise[named] > 0]
            self.spell_names.set(middles[named], heights[named], names)

    def _draw_result(self, numbers: History) -> None:
        shaken, path, times, axis = numbers.model.shaken, numbers.path, numbers.times, self.bottom.y
        if numbers.lower_panel == "integral":
            axis.relabel("integral W")
            reach = 0.08 * np.array(shaken.noise.support(numbers.model.end))
            axis.fit(path.positions, reach, headroom=0.02)
            self.result.set(path.times, path.positions)
            self.undisturbed.set(times[[0, -1]], [0, 0])
        else:
            axis.relabel("failed X")
            axis.set_limits(0, 1)
            self.result.set(times, shaken.along(path, times))
            self.undisturbed.set(times, shaken.baseline.cdf(times))
        low, high = axis.limits
        self.storms_below.set(
            path.times[0], low, np.where(path.velocities[0] > 0, high, low), steps=True
        )

    def describe(self, numbers: History) -> str:
        shaken, path, now, n = numbers.model.shaken, numbers.path, numbers.now, kit.number
        noise, w = path.noise(now)[0], path.integral(now)[0]
        return (
            f"At t = {n(now)} the spell is {'stormy' if noise > 0 else 'calm'}, so the hazard is "
            f"{n(shaken.baseline.hazard(now))} {kit.signed(noise)} = "
            f"{n(shaken.hazard_along(path, now)[0])}. After {kit.count(path.flips(now)[0], 'flip')}"
            f" the noise adds up to W = {n(w)}, and {kit.percent(shaken.value(w, now))} of the "
            f"items have failed, against {kit.percent(shaken.baseline.cdf(now))} without noise."
        ) + _beginning(numbers)

    def is_random(self, numbers: History) -> bool:
        return True
