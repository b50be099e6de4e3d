"""Whether the strip r ± c fits inside the band."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._lifetimes import samples
from ._model import CONTROLS, HazardPanel, Smoothed, smoothed_for, usual


@dataclass(frozen=True)
class Room:
    # The baseline at the smoothed times, and its room at those within the tested range.
    baseline: FloatArray
    room: FloatArray
    tightest: float
    largest: float


@dataclass(frozen=True)
class Strip:
    sample: samples.Sample
    smoothed: Smoothed
    room: Room
    noise: float


@lru_cache(maxsize=2)
def _room(smoothed: Smoothed, factor: float) -> Room:
    def baseline(t: FloatArray) -> FloatArray:
        return np.asarray(factor * usual(smoothed.sample.data)[1].hazard(t))

    fit, times, (first, last) = smoothed.fit, smoothed.times, smoothed.fit.tested_range
    room = np.where((first <= times) & (times <= last), fit.room(baseline, times), np.nan)
    tightest = fit.tightest_time(baseline)
    return Room(baseline(times), room, tightest, fit.room(baseline, tightest))


class NoiseView(samples.SampleView[Strip]):
    name = "noise"
    question = "Does a strip r ± c around the baseline fit inside the band?"
    controls = (*CONTROLS, "baseline", "noise")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis()
        top = kit.Plot(time, kit.Axis("hazard"), 225, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("room", ticks=5), 155)
        self.panel = HazardPanel(top)
        self.strip = top.area(theme.MODEL, "strip r ± c", opacity=0.45)
        self.baseline = top.line(theme.Look("vermilion", width=1.2), "baseline r")
        self.untested = [plot.unknown("not tested") for plot in (top, self.bottom)]
        self.too_early = [plot.unknown() for plot in (top, self.bottom)]
        self.zero = self.bottom.level(theme.REFERENCE)
        self.noise = self.bottom.level(theme.Look("vermilion", "dashed"), "c")
        self.room = self.bottom.line(theme.TRUTH, "room")
        self.tightest = self.bottom.points(theme.TRUTH, "largest c", size=90)
        self.cursors = top.cursor(""), self.bottom.cursor("")
        return [top, self.bottom]

    def compute(self, settings: kit.Settings) -> Strip:
        if min(settings.noise, settings.baseline) < 0:
            raise ValueError("Neither the noise size nor the baseline can be negative.")
        smoothed = smoothed_for(settings)
        return Strip(smoothed.sample, smoothed, _room(smoothed, settings.baseline), settings.noise)

    def draw_panels(self, numbers: Strip) -> None:
        times, found, c = numbers.smoothed.times, numbers.room, numbers.noise
        self.panel.draw(numbers.smoothed)
        scale = self.panel.plot.y.limits[1]
        self.bottom.y.fit(-0.03 * scale, 0.15 * scale, found.largest, c)
        self.strip.set(times, found.baseline - c, found.baseline + c)
        self.baseline.set(times, found.baseline)
        self.room.set(times, found.room)
        self.tightest.set(found.tightest, found.largest)
        self.zero.at(0)
        self.noise.at(c)
        first, last = numbers.smoothed.fit.tested_range
        for early, late, cursor in zip(self.too_early, self.untested, self.cursors, strict=True):
            early.set([times[0], first], 0, 1)
            late.start_at(last)
            cursor.at(found.tightest)

    def describe(self, numbers: Strip) -> str:
        found, time, n = numbers.room, numbers.sample.time, kit.number
        if np.isnan(found.largest):
            return "With a single failure there is no range over which to test a baseline."
        first, last = numbers.smoothed.fit.tested_range
        tested = f"From {n(first, 4)} to {time(last)}"
        if found.largest < 0:
            return (
                f"{tested}, the baseline itself leaves the band, by {n(-found.largest)} at "
                f"t = {time(found.tightest)}. No strip fits, not even with c = 0."
            )
        verdict = "stays inside" if numbers.noise <= found.largest else "sticks out of"
        return (
            f"{tested}, the strip with c = {numbers.noise:g} {verdict} the band. The widest strip "
            f"that fits has c = {n(found.largest)}, the room at t = {time(found.tightest)}."
        )

    def caption(self, numbers: Strip) -> str:
        advice = "Before you trust this check, try it under “Known noise”."
        return f"{advice} {numbers.sample.caption}".strip()
