"""Items that come into view late, and what goes wrong if that is ignored."""

from dataclasses import dataclass, replace

import numpy as np

from .... import estimation as est
from .... import models
from ... import kit
from ...kit import theme
from .._lifetimes import points, samples
from .._lifetimes.comparison import Comparison
from ._sample import CONTROLS, sample_for

_MOST_COLUMNS = 3


@dataclass(frozen=True)
class LateEntry:
    sample: samples.Sample
    curves: dict[str, est.KaplanMeier]
    # The curve with the entries ignored, unless groups are shown.
    naive: est.KaplanMeier | None
    given: float


def _sample(settings: kit.Settings) -> samples.Sample:
    sample = sample_for(settings, example="channing")
    if sample.truth is None:
        return sample
    rng = np.random.default_rng([settings.seed, 3])
    return replace(sample, data=models.add_late_entry(sample.data, settings.late, 12, rng))


def given_span(settings: kit.Settings) -> kit.Span:
    sample = _sample(settings)
    span = replace(sample, end=sample.data.time.max() or 1.0).time_span(0)
    high = kit.tidy(span.low + 0.75 * (span.high - span.low))
    # The curve starts at the first entry, which need not lie on the slider's grid.
    return span._replace(low=sample.start, high=span.nearest(high), automatic=sample.start)


class LateEntryView(samples.SampleView[LateEntry]):
    name = "late entry"
    question = "What if items are seen only once they have survived for a while?"
    controls = (*CONTROLS, "late", "given", "by_group")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis()
        top = kit.Plot(time, kit.Axis("survival S(t)"), 210, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("at risk", ticks=4), 145)
        self.truth = top.line(theme.TRUTH, "truth")
        self.naive = top.steps(theme.MISLEADING, "entries ignored")
        self.naive_count = self.bottom.steps(theme.MISLEADING, "entries ignored")
        self.curves = [
            (top.steps(look, "group"), self.bottom.steps(look, "group")) for look in theme.GROUPS
        ]
        self.cursors = top.cursor(slider="given"), self.bottom.cursor(slider="given")
        self.handle = top.points(theme.HANDLE, "drag me", size=150)
        self.handle.on_drag(lambda _, time: self.slide("given", time))
        return [top, self.bottom]

    def compute(self, settings: kit.Settings) -> LateEntry:
        sample = _sample(settings)
        data, given = sample.data, settings.given if settings.given > sample.start else None
        if settings.by_group:
            return LateEntry(sample, Comparison.of(data, given).curves, None, settings.given)
        naive = est.kaplan_meier(data.replace(entry=None), given)
        curves = {"Kaplan–Meier": est.kaplan_meier(data, given)}
        return LateEntry(sample, curves, naive, settings.given)

    def draw_panels(self, numbers: LateEntry) -> None:
        shown = list(zip(self.curves, numbers.curves.items(), strict=False))
        if numbers.naive:
            shown.append(((self.naive, self.naive_count), (self.naive.label, numbers.naive)))
        self.bottom.y.fit(0, [curve.risk_table.at_risk.max() for _, (_, curve) in shown])
        for (steps, count), (name, curve) in shown:
            steps.label = count.label = name
            steps.set(*kit.corners(curve))
            count.set(*points.head_count(curve.risk_table))
        if truth := numbers.sample.truth:
            times = kit.time_grid(max(numbers.sample.end, numbers.given + 1), numbers.given)
            self.truth.set(times, truth.sf(times) / truth.sf(numbers.given))
        for cursor in self.cursors:
            cursor.at(numbers.given)
        self.handle.set(numbers.given, 1)

    def working(self, numbers: LateEntry) -> kit.Working:
        counted = {kit.shortened(name, 12): curve for name, curve in numbers.curves.items()}
        if numbers.naive:
            counted = {"in view": numbers.curves["Kaplan–Meier"], "entries ignored": numbers.naive}
        names = list(counted)[:_MOST_COLUMNS]
        rows = [
            [
                kit.number(t, 4),
                *(kit.number(counted[k].risk_table.number_at_risk(t)) for k in names),
            ]
            for t in self.time.ticks
            if t > numbers.given
        ]
        return kit.Working(
            ("time", *names), rows, None, ["The numbers at risk, as in the lower panel."]
        )

    def describe(self, numbers: LateEntry) -> str:
        sample, curves = numbers.sample, dict(numbers.curves)
        if numbers.naive:
            curves["with the entries ignored"] = numbers.naive
        medians = "; ".join(
            f"{name} {'not reached' if np.isnan(c.median) else sample.time(c.median)}"
            for name, c in curves.items()
        )
        parts = [f"Given survival to {sample.time(numbers.given)}, the median: {medians}."]
        if sample.data.entry is None:
            parts.append("In these data every item is followed from time 0.")
        elif numbers.given < (first := sample.data.entry.min()):
            parts.append(
                f"Nobody is followed before {sample.time(first)}, so Kaplan–Meier misses any "
                "failures until then."
            )
        for name, curve in numbers.curves.items():
            if gaps := curve.risk_table.gaps:
                start, end = (kit.number(time, 4) for time in gaps[-1])
                last = kit.number(curve.risk_table.number_at_risk(gaps[-1][0]))
                parts.append(
                    f"{name}: {last} at risk at {start} and then nobody until {end}, so nothing "
                    f"links the times before to those after. Move “given alive at” past {end}."
                )
                break
        return " ".join(parts)
