"""One interval's total time on test, as an area."""

from dataclasses import dataclass, replace

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._chosen import Chosen
from .._lifetimes import points, samples
from .._lifetimes.samples import Sample
from . import _panels
from ._sample import CONTROLS, sample_for

_MOST_TERMS_WRITTEN_OUT = 5


@dataclass(frozen=True)
class TimeOnTest:
    sample: Sample
    pexe: est.PiecewiseExponential
    # From 0; None if nothing failed.
    chosen: int | None
    # Where the number at risk changes within the chosen interval, with its two ends.
    breaks: FloatArray


def interval_span(settings: kit.Settings) -> kit.Span:
    intervals = max(len(est.pexe(sample_for(settings).data).rates), 1)
    return kit.Span(1, intervals, automatic=1)


class TimeOnTestView(samples.SampleView[TimeOnTest]):
    name = "time on test"
    question = "Where does each rate come from?"
    controls = (*CONTROLS, "interval")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis()
        self.top = kit.Plot(time, kit.Axis("items at risk"), 215, x_labels=False)
        self.area = self.top.area(theme.PEXE, "time on test E", opacity=0.35)
        self.at_risk = self.top.steps(theme.AT_RISK, "at risk")
        self.censored = self.top.points(theme.CENSORING, "censored")
        self.chosen = Chosen(self.top, lift=10)
        self.failures = self.top.points(theme.TERMINAL_EVENT, "failure", size=80)
        self.failures.on_click(lambda position: self.move(interval=position + 1))
        self.bottom = _panels.hazard_plot(time)
        self.chosen_rate = self.bottom.line(replace(theme.PEXE, width=11, opacity=0.35))
        self.rates = self.bottom.line(theme.PEXE, "PEXE rate")
        return [self.top, self.bottom]

    def compute(self, settings: kit.Settings) -> TimeOnTest:
        sample = sample_for(settings)
        fit = est.pexe(sample.data)
        if not 1 <= settings.interval <= (most := max(len(fit.rates), 1)):
            raise ValueError(f"Choose an interval from 1 to {most}, not {settings.interval}.")
        if not len(fit.rates):
            return TimeOnTest(sample, fit, None, fit.edges)
        chosen, times = settings.interval - 1, fit.risk_table.time
        start, end = fit.edges[chosen : chosen + 2]
        return TimeOnTest(
            sample, fit, chosen, np.append(start, times[(times > start) & (times <= end)])
        )

    def draw_panels(self, numbers: TimeOnTest) -> None:
        fit, table = numbers.pexe, numbers.pexe.risk_table
        self.top.y.fit(0, table.at_risk.max(), 4)
        _panels.fit_hazard_axis(self.bottom, numbers.sample, fit.rates)
        self.at_risk.set(*points.head_count(table))
        censorings = table.time[table.censored > 0]
        self.censored.set(censorings, table.number_at_risk(censorings))
        self.failures.set(fit.edges[1:], table.number_at_risk(fit.edges[1:]))
        self.rates.set(*points.rate_steps(fit, numbers.sample.end))
        if numbers.chosen is not None:
            breaks = numbers.breaks
            self.area.set(breaks, 0, np.append(table.number_at_risk(breaks[1:]), 0), steps=True)
            name = f"interval {numbers.chosen + 1}"
            self.chosen.draw(breaks[-1], table.number_at_risk(breaks[-1]), name)
            self.chosen_rate.set(breaks[[0, -1]], np.full(2, fit.rates[numbers.chosen]))

    def describe(self, numbers: TimeOnTest) -> str:
        fit, j, breaks = numbers.pexe, numbers.chosen, numbers.breaks
        if j is None:
            return " ".join(fit.notes)
        working = ""
        if len(breaks) <= _MOST_TERMS_WRITTEN_OUT + 1:
            pairs = zip(fit.risk_table.number_at_risk(breaks[1:]), np.diff(breaks), strict=True)
            terms = [f"{kit.number(n, 4)} × {kit.number(width, 4)}" for n, width in pairs]
            working = f"{' + '.join(terms)} = "
        exposure, failures = kit.number(fit.exposure[j], 4), fit.events[j]
        return (
            f"Interval {j + 1} runs from {kit.number(breaks[0], 4)} to "
            f"{numbers.sample.time(breaks[-1])}. Its time on test is the shaded area, items × "
            f"time: E = {working}{exposure}. It ends with {kit.count(failures, 'failure')}, so "
            f"its rate is {kit.number(failures)} / {exposure} = {kit.number(fit.rates[j])}. "
            "Each cross closes an interval: click one to pick it."
        )
