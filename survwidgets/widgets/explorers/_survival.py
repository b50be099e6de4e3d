"""The first picture of the course: some lifetimes, and the survival curve that they make."""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ... import estimation as est
from ...data import Lifetimes
from .. import kit
from ..kit import theme
from ._lifetimes import samples

_MOST_LINES = 60


@dataclass(frozen=True)
class Survivors:
    sample: samples.Sample
    curve: est.KaplanMeier
    of_whole: est.KaplanMeier | None
    at: float


def _whole(settings: kit.Settings) -> samples.Sample:
    return samples.observed(settings.data)


def _n_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(1, len(settings.data), automatic=len(settings.data))


class SurvivorsView(samples.SampleView[Survivors]):
    question = "How many are still going, as time passes?"
    controls = ("data", "at", "n", "censoring")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis(ticks=7)
        self.items = kit.Axis("items", ticks=4)
        top = kit.Plot(time, self.items, 190, x_labels=False)
        bottom = kit.Plot(time, kit.Axis("proportion left", ticks=3), 200)
        self.over = top.line(theme.Look("grey", width=1, opacity=0.6), "over by then")
        self.going = top.line(theme.Look("blue", width=1.8), "still going")
        self.failures = top.points(theme.TERMINAL_EVENT, "failure", size=22)
        self.censorings = top.points(theme.CENSORING, "censored: still going when last seen", 22)
        self.whole = bottom.steps(theme.REFERENCE, "all the data")
        self.steps = bottom.steps(theme.Look("blue", width=2.6), "survival curve").without_legend()
        self.cursors = top.cursor(slider="at"), bottom.cursor(slider="at")
        self.handle = bottom.points(theme.HANDLE, "drag me", size=150)
        self.handle.on_drag(lambda _, time: self.slide("at", time))
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Survivors:
        s = settings
        if s.at < 0:
            raise ValueError(f"Time starts at 0, so choose an `at` of 0 or more, not {s.at}.")
        sample = samples.observed(s.data, s.n, s.censoring, s.seed)
        of_whole = None if sample.whole is None else est.kaplan_meier(sample.whole)
        return Survivors(sample, est.kaplan_meier(sample.data), of_whole, s.at)

    def draw_panels(self, numbers: Survivors) -> None:
        data, at = _longest_first(numbers.sample.data), numbers.at
        rows, going = np.arange(1, len(data) + 1), data.time > at
        start = np.zeros(len(data)) if data.entry is None else data.entry
        self.items.set_limits(0, len(data) + 1)
        for lines, drawn in (self.over, ~going), (self.going, going):
            lines.segments(start[drawn], data.time[drawn], rows[drawn], rows[drawn])
        for ends, drawn in (self.failures, data.event), (self.censorings, ~data.event):
            ends.set(data.time[drawn], rows[drawn])
        if numbers.of_whole:
            self.whole.set(*kit.corners(numbers.of_whole))
        self.steps.set(*kit.corners(numbers.curve))
        for cursor in self.cursors:
            cursor.at(at)
        self.handle.set(at, np.nan_to_num(numbers.curve.survival(at)))

    def describe(self, numbers: Survivors) -> str:
        sample, curve, n = numbers.sample, numbers.curve, kit.number
        table, survival = curve.risk_table, curve.survival(numbers.at)
        past = table.time <= numbers.at
        failed, lost = table.events[past].sum(), table.censored[past].sum()
        items = table.events.sum() + table.censored.sum()
        counts = f"By {sample.time(numbers.at)}, {n(failed)} of the {n(items)} have failed"
        reading = f"The curve says that {kit.percent(survival)} last longer"
        if np.isnan(survival):
            reading = "Nothing is known of so late a time"
        if numbers.of_whole and np.isfinite(whole := numbers.of_whole.survival(numbers.at)):
            reading += f"; all the data say {kit.percent(whole)}"
        censored = f" and {n(lost)} {'is' if lost == 1 else 'are'} censored" if lost else ""
        half = "" if np.isnan(curve.median) else f" Half last {sample.time(curve.median)} or more."
        return f"{counts}{censored}. {reading}.{half}"

    def caption(self, numbers: Survivors) -> str:
        thinned = len(numbers.sample.data) > _MOST_LINES
        return f"{_MOST_LINES} of the items are drawn. " * thinned + numbers.sample.caption


def _longest_first(data: Lifetimes) -> Lifetimes:
    order = np.argsort(-data.time, kind="stable")
    places = np.linspace(0, len(order) - 1, min(len(order), _MOST_LINES)).round().astype(int)
    return data.take(order[places])


class SurvivalExplorer(kit.Explorer):
    """Lifetimes as lines, sorted by length, above the survival curve that they trace.

    Parameters
    ----------
    data : str or Lifetimes
        The name of a bundled set, or your own.
    at : float, optional
        Where the curve is read.
    n : int, optional
        How many of the items to use, picked at random; all by default.
    censoring : float
        The expected proportion of the items that is taken away at a random time before it fails.
    seed : int
        Fixes those random choices.

    Examples
    --------
    >>> SurvivalExplorer(at=14_000).summary[:43]
    'By 14,000 hours, 42 of the 49 have failed. '
    """

    views = (SurvivorsView,)

    data = samples.choice("light_bulbs", "aml", "bmt", "vhf")
    at = kit.Slider(
        None, label="read at time t", span=lambda s: _whole(s).time_span(), resets_with=["data"]
    )
    n = kit.IntSlider(None, label="number of items n", span=_n_span, resets_with=["data"])
    censoring = kit.Slider(0, 0, 0.9, 0.05, label="proportion taken away")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Only five": {"n": 5},
        "Half taken away": {"censoring": 0.5},
        "Patients, not bulbs": {"data": "aml"},
    }
