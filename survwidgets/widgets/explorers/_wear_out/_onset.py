"""How the likelihood and the area depend on the onset."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from .._lifetimes import samples
from . import _model

_CUT, _DEPTH, _MOST_ROWS_AT_ONCE = 1.92, 6, 1000


@dataclass(frozen=True)
class Scan:
    onsets: FloatArray
    # The profile log-likelihood less its top, and the least-squares fit's area, at each onset.
    heights: FloatArray
    areas: FloatArray
    fit: est.Fit
    limits: tuple[float, float]


@dataclass(frozen=True)
class Onsets:
    sample: samples.Sample
    power: int
    onset: float
    scan: Scan | None


@lru_cache(maxsize=4)
def _scan(data: Lifetimes, power: int, last: float) -> Scan:
    fit, onsets = est.fit_wear_out(data, power), np.linspace(0, last, 101)
    try:
        areas = est.least_squares_wear_out(data, power, onset=0).area_profile(onsets)
    except ValueError:
        areas = np.nan * onsets
    heights = fit.profile("onset", onsets) - fit.log_likelihood
    return Scan(onsets, heights, areas, fit, fit.interval("onset", method="profile"))


class OnsetView(samples.SampleView[Onsets], kit.JobView[Onsets]):
    name = "onset"
    question = "How well do the data fix the onset y?"
    controls = ("data", "law", "onset")
    job_label = "Scan the onsets"

    def build(self) -> list[kit.Plot]:
        time = self.time_axis()
        top = kit.Plot(time, kit.Axis("log-likelihood − top", -_DEPTH, 0.5), 180, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("area", ticks=5), 175)
        self.within = top.area(theme.KAPLAN_MEIER, "95% profile interval")
        self.cut = top.level(theme.REFERENCE, "95% cut")
        self.heights = top.line(theme.TRUTH, "profile: λ and β refitted")
        self.lawless = self.bottom.area(theme.REFERENCE, "no valid model", opacity=0.14)
        self.reason = self.bottom.labels(theme.TRUTH)
        self.areas = self.bottom.line(theme.MODEL, "least squares")
        self.bests = top.points(theme.TRUTH, size=70), self.bottom.points(theme.MODEL, size=70)
        self.cursors = top.cursor(slider="onset"), self.bottom.cursor(slider="onset")
        return [top, self.bottom]

    def compute(self, settings: kit.Settings) -> Onsets:
        numbers = Onsets(
            _model.sample_for(settings), _model.POWERS[settings.law], settings.onset, None
        )
        return numbers if self.has_work(numbers) else next(self.work(numbers))[1]

    def has_work(self, numbers: Onsets) -> bool:
        return len(numbers.sample.data) > _MOST_ROWS_AT_ONCE

    def work(self, numbers: Onsets) -> Iterator[tuple[float, Onsets]]:
        sample = numbers.sample
        yield 1.0, replace(numbers, scan=_scan(sample.data, numbers.power, 0.9 * sample.end))

    def carry_over(self, shown: Onsets, fresh: Onsets) -> Onsets:
        same = (shown.sample.data, shown.power) == (fresh.sample.data, fresh.power)
        return replace(fresh, scan=shown.scan) if same else fresh

    def draw(self, numbers: Onsets) -> None:
        self.time.relabel(numbers.sample.time_label.replace("time t", "onset y"))
        self.time.fit(0, numbers.sample.end)
        self.draw_panels(numbers)

    def draw_panels(self, numbers: Onsets) -> None:
        self.cut.at(-_CUT)
        for cursor in self.cursors:
            cursor.at(numbers.onset)
        if scan := numbers.scan:
            least = np.fmin.reduce(scan.areas)
            self._draw_gaps(scan, least)
            self.within.set(scan.limits, -_DEPTH, 0.5)
            self.heights.set(scan.onsets, scan.heights)
            self.areas.set(scan.onsets, scan.areas)
            if scan.fit.params["growth"] > 0:
                self.bests[0].set(scan.fit.params["onset"], 0)
            self.bests[1].set(scan.onsets[scan.areas == least], least)

    def _draw_gaps(self, scan: Scan, least: float) -> None:
        """Fit the lower panel, and grey out the onsets at which least squares fails."""
        missing = np.isnan(scan.areas)
        if missing.all():
            self.bottom.y.set_limits(0, 1)
            self.bottom.y.release()
            self.reason.set(
                [scan.onsets.mean()], [0.5], ["Least squares gives no valid model here."]
            )
        else:
            self.bottom.y.fit(0, np.minimum(scan.areas, 4 * least))
        if missing.any():
            low, high = self.bottom.y.limits
            self.lawless.set(scan.onsets, low, np.where(missing, high, low), steps=True)

    def describe(self, numbers: Onsets) -> str:
        if (scan := numbers.scan) is None:
            return "There are many rows, so press “Scan the onsets”."
        n, (lower, upper) = kit.number, scan.limits
        drop = scan.fit.log_likelihood - scan.fit.profile("onset", numbers.onset)
        area = "Least squares gives no valid model at any onset; the tab “Fit” says why."
        if np.isfinite(scan.areas).any():
            area = f"The area is least near {n(scan.onsets[np.nanargmin(scan.areas)], 2)}."
        if scan.fit.params["growth"] == 0:
            return f"The best fit has no wear-out (β = 0), so every onset is as good. {area}"
        chosen = (
            ""
            if np.isnan(drop)
            else f" At y = {numbers.onset:g} its logarithm is {abs(drop):.2f} below the top."
        )
        return (
            f"The likelihood is highest at y = {n(scan.fit.params['onset'])}, with a 95% "
            f"confidence interval from {n(lower)} to {n(upper)}.{chosen} {area}"
        )
