"""Lay a line through the points by hand."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.round_step import round_step
from ... import kit
from ...kit import theme
from .._lifetimes import paper as papers


@dataclass(frozen=True)
class Sheet:
    """All that stays put while the line moves."""

    data: papers.Data
    law: str
    paper: est.ProbabilityPlot
    fit: est.AcceleratedFailureTime
    b10: kit.Span
    slope: kit.Span
    # The proportions failed at which the two handles slide.
    handles: tuple[float, float]
    caption: str


@dataclass(frozen=True)
class Laid:
    sheet: Sheet
    line: models.LifetimeLaw
    slope: float
    log_likelihood: float


def b10_span(settings: kit.Settings) -> kit.Span:
    return _sheet(settings.data, settings.paper).b10


def slope_span(settings: kit.Settings) -> kit.Span:
    return _sheet(settings.data, settings.paper).slope


@lru_cache(maxsize=4)
def _sheet(source: papers.Data, law: str) -> Sheet:
    data = papers.lifetimes(source)[0]
    fit, paper = papers.fitted(data, law), papers.plotted(data, law)
    first, last = papers.time_range(data)
    b10, scale = (fit.law().ppf(0.1), fit.params["scale"]) if fit.converged else (first, 0.5)
    b10, reach = float(np.clip(b10, first / 1e3, last * 1e3)), math.exp(1.5 * min(scale, 1))
    # The line opens too steep and too early, which leaves the learner something to do.
    spans = (
        _span(b10 / reach, b10 * reach, b10 / reach**0.3),
        _span(0.3 / scale, 3 / scale, 1.8 / scale),
    )
    ends = paper.height(paper.failed[[0, -1]] if len(paper.failed) > 1 else [0.1, 0.7])
    lower, upper = paper.proportion(ends.mean() + np.ptp(ends) * np.array([-0.35, 0.35]))
    return Sheet(data, law, paper, fit, *spans, (lower, upper), papers.small_print(source, paper))


def _span(low: float, high: float, automatic: float) -> kit.Span:
    step = round_step((high - low) / 400)
    first, last, at = math.ceil(low / step), math.floor(high / step), round(automatic / step)
    return kit.Span(kit.tidy(first * step), kit.tidy(last * step), kit.tidy(at * step), step)


class LineView(kit.View[Laid]):
    name = "your line"
    question = "Which line runs through the points?"
    controls = ("data", "paper", "b10", "slope")

    def build(self) -> list[list[kit.Plot]]:
        self.panel = papers.PaperPanel(width=3)
        self.plain = kit.Plot(kit.Axis("", ticks=3), kit.Axis("failed F"), 350, width=2)
        plots = self.panel.plot, self.plain
        self.lines = [plot.line(theme.MODEL, "your line") for plot in plots]
        self.points = [plot.points(papers.POINTS, "data", size=36) for plot in plots]
        self.handles = self.panel.plot.points(theme.HANDLE, "drag me", size=170)
        self.handles.on_drag(self._dragged)
        return [list(plots)]

    def compute(self, settings: kit.Settings) -> Laid:
        sheet = _sheet(settings.data, settings.paper)
        line = sheet.paper.law(settings.b10, 0.1, settings.slope)
        with np.errstate(invalid="ignore"):
            return Laid(sheet, line, settings.slope, est.log_likelihood(line, sheet.data))

    def draw(self, numbers: Laid) -> None:
        self._shown, sheet, line = numbers, numbers.sheet, numbers.line
        paper, last = sheet.paper, papers.time_range(sheet.data)[1]
        # More room on the left, where the lower handle goes for a shallow line.
        first = paper.time.min(initial=sheet.b10.low)
        papers.cover(self.panel.plot.x, first * (first / last) ** 0.15, first, last, sheet.b10.high)
        self.panel.rule(paper, sheet.law, paper.failed, sheet.handles, 0.1)
        self.plain.x.relabel(f"time t ({paper.unit})" if paper.unit else "time t")
        self.plain.x.fit(0, last)
        self.plain.y.fit(0, paper.failed, sheet.handles, headroom=0)
        failed, times = self.panel.proportions(), kit.time_grid(last)
        self.lines[0].set(self.panel.within_reach(line.ppf(failed)), paper.height(failed))
        self.lines[1].set(times, line.cdf(times))
        self.points[0].set(paper.time, paper.height(paper.failed))
        self.points[1].set(paper.time, paper.failed)
        # A handle that its line takes off the paper waits at the edge.
        places = np.clip(line.ppf(sheet.handles), *self.panel.plot.x.limits)
        self.handles.set(places, paper.height(sheet.handles))

    def describe(self, numbers: Laid) -> str:
        sheet, line, slope = numbers.sheet, numbers.line, kit.number(numbers.slope)
        spread = f"σ = 1/{slope}" if sheet.law == "lognormal" else f"shape {slope}"
        text = (
            f"Your line is the {papers.LAWS[sheet.law]} distribution with {spread} under which 10% "
            f"fail by {papers.with_unit(line.ppf(0.1), sheet.paper.unit)}."
        )
        if sheet.law == "weibull":
            trend = ("falls", "is constant", "rises")[int(np.sign(numbers.slope - 1)) + 1]
            text += f" Its hazard {trend}."
        if not sheet.fit.converged:
            return f"{text} No line is best. {sheet.fit.notes[0]}"
        gap = sheet.fit.log_likelihood - numbers.log_likelihood
        if not gap < 1e6:
            return f"{text} Under it the data are all but impossible."
        return (
            f"{text} Its log-likelihood is {_fixed(numbers.log_likelihood)}, which is "
            f"{_fixed(max(gap, 0))} below the best line's."
        )

    def caption(self, numbers: Laid) -> str:
        return numbers.sheet.caption

    def _dragged(self, handle: int, time: float) -> None:
        """Turn the line about the other handle."""
        sheet, line = self._shown.sheet, self._shown.line
        moved, held = sheet.handles[handle], sheet.handles[1 - handle]
        rise = sheet.paper.height(moved) - sheet.paper.height(held)
        pivot = line.ppf(held)
        scale = math.log(max(time, 1e-300) / pivot) / rise
        slope = kit.tidy(1 / min(max(scale, 1 / sheet.slope.high), 1 / sheet.slope.low), 3)
        b10 = sheet.paper.law(pivot, held, slope).ppf(0.1)
        self.move(slope=slope, b10=kit.tidy(min(max(b10, sheet.b10.low), sheet.b10.high), 4))


def _fixed(value: float) -> str:
    return f"{value:,.1f}".replace("-", "−")
