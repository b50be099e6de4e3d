"""A hazard that is constant between cuts of the learner's choice."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from ... import estimation as est
from ... import models
from .. import kit
from ..kit import theme
from ._chosen import Chosen
from ._lifetimes import points, samples

_TRUTH = models.PiecewiseConstantHazard([4, 12], [0.15, 0.04, 0.2])
_END, _MOST_CUTS = 20.0, 8
_SIMULATED = {"data": "simulated"}


@dataclass(frozen=True)
class Pieces:
    sample: samples.Sample
    fit: est.PiecewiseExponential
    cuts: tuple[float, ...]
    chosen: int
    # The interval that the chosen cut closes.
    interval: int


def _sample(settings: kit.Settings) -> samples.Sample:
    s = settings
    if isinstance(s.data, str):
        return _simulated(s.n, s.censoring, s.late, s.seed)
    return samples.observed(s.data)


@lru_cache(maxsize=2)
def _simulated(n: int, censoring: float, late: float, seed: int) -> samples.Sample:
    data = models.censored_sample(_TRUTH, n, censoring, seed)
    data = data.replace(time=np.minimum(data.time, _END), event=data.event & (data.time <= _END))
    data = models.add_late_entry(data, late, 12, np.random.default_rng([seed, 2]))
    caption = "A simulation. Late items that fail before they would arrive are never seen."
    return samples.Sample(data, _TRUTH, None, 0.0, _END, caption)


def _cut_span(settings: kit.Settings) -> kit.Span:
    span = _sample(settings).time_span()
    assert span.step
    return span._replace(low=kit.tidy(span.low + span.step), high=kit.tidy(span.high - span.step))


def _first_cuts(settings: kit.Settings) -> list[float]:
    sample = _sample(settings)
    return [sample.time_span(share).automatic or sample.end for share in (0.4, 0.75)]


class CutsView(samples.SampleView[Pieces]):
    question = "Where does the hazard change?"
    controls = ("data", "n", "censoring", "late", "cut", "cuts")
    buttons = ("Add one", "Remove it")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis(ticks=7)
        self.top = kit.Plot(time, kit.Axis("hazard"), 205, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("at risk", ticks=4), 170)
        self.limits = self.top.area(theme.PEXE, "±2 standard errors")
        self.truth = self.top.line(theme.TRUTH, "truth")
        self.rates = self.top.line(theme.PEXE, "failures / time on test")
        self.exposure = self.bottom.area(theme.HANDLE, "time on test", opacity=0.3)
        self.at_risk = self.bottom.steps(theme.AT_RISK, "at risk")
        self.cut_lines = self.bottom.line(theme.CURSOR)
        self.chosen = Chosen(self.bottom, size=480)
        self.handles = self.bottom.points(theme.HANDLE, "cut: drag me", size=150)
        self.handles.on_drag(
            lambda i, time: self.slide("cuts", time, cut=i + 1),
            tapped=lambda i: self.move(cut=i + 1),
        )
        return [self.top, self.bottom]

    def compute(self, settings: kit.Settings) -> Pieces:
        sample, cuts, chosen = _sample(settings), settings.cuts, settings.cut - 1
        fit = est.piecewise_exponential(sample.data, inner := np.unique(cuts))
        interval = int(np.searchsorted(inner, cuts[chosen])) if cuts else 0
        return Pieces(sample, fit, cuts, chosen, interval)

    def draw_panels(self, numbers: Pieces) -> None:
        fit, table, sample = numbers.fit, numbers.fit.risk_table, numbers.sample
        edges = np.clip(fit.edges, table.start, table.time[-1])
        self.top.y.relabel(sample.hazard_label)
        overall = fit.events.sum() / (fit.exposure.sum() or 1)
        self.top.y.fit(0, 2.5 * overall, fit.rates[fit.events >= 5] * 1.2)
        self.bottom.y.fit(0, 1.1 * table.at_risk.max())
        times, rates = np.repeat(edges, 2)[1:-1], np.repeat(fit.rates, 2)
        margin = 2 * np.repeat(np.nan_to_num(fit.rate_standard_errors), 2)
        self.rates.set(times, rates)
        self.limits.set(times, np.maximum(rates - margin, 0), rates + margin)
        if sample.truth:
            steps = np.repeat([0, *_TRUTH.cuts, _END], 2)[1:-1]
            self.truth.set(steps, np.repeat(_TRUTH.rates, 2))
        self.at_risk.set(*points.head_count(table))
        start, end = edges[numbers.interval : numbers.interval + 2]
        inside = np.concatenate(
            [[start], table.time[(start < table.time) & (table.time < end)], [end]]
        )
        self.exposure.set(inside, 0, np.append(table.number_at_risk(inside[1:]), 0), steps=True)
        if numbers.cuts:
            top = self.bottom.y.limits[1]
            self.cut_lines.segments(numbers.cuts, numbers.cuts, 0, top)
            self.handles.set(numbers.cuts, top)
            self.chosen.draw(numbers.cuts[numbers.chosen], top, f"cut {numbers.chosen + 1}")

    def working(self, numbers: Pieces) -> kit.Working:
        fit, j, n = numbers.fit, numbers.interval, kit.number
        rows = [
            [n(end, 4), n(failures), n(exposure, 4), n(rate)]
            for end, failures, exposure, rate in zip(
                fit.edges[1:], fit.events, fit.exposure, fit.rates, strict=True
            )
        ]
        heads = fit.head_counts.iloc[j].map(n)
        lines = [
            f"Failures in the shaded stretch:\n{heads.at_start} at its start + {heads.entered} "
            f"arrivals − {heads.censored} censored − {heads.at_end} at its end = {rows[j][1]}"
        ]
        window = kit.around(j, len(rows), 9)
        header = "up to", "fail", "on test", "rate"
        return kit.Working(header, rows[window.start : window.stop], j - window.start, lines)

    def describe(self, numbers: Pieces) -> str:
        fit, (start, end) = numbers.fit, numbers.fit.edges[numbers.interval :][:2]
        # With late entry, the first stretch begins when the first item comes into view.
        start = min(max(start, fit.risk_table.start), end)
        height, rates = fit.log_likelihood, int((fit.exposure > 0).sum())
        return " ".join(
            [
                f"From {kit.number(start, 4)} to {numbers.sample.time(end)} the rate is "
                f"{kit.number(fit.rates[numbers.interval])}. With {kit.count(rates, 'rate')} the "
                f"log-likelihood is {kit.number(round(height, 1), 7)}, and the AIC "
                f"{kit.number(round(fit.aic, 1), 7)}.",
                *(note for note in fit.notes if note.startswith("No time")),
            ]
        )

    def on_press(self, button: str, numbers: Pieces) -> dict[str, Any]:
        cuts, sample = list(numbers.cuts), numbers.sample
        if button == "Add one" and len(cuts) < _MOST_CUTS:
            edges = np.sort([sample.start, *cuts, sample.end])
            cuts.append(sample.time_span().nearest(edges[np.diff(edges).argmax() :][:2].mean()))
        elif button == "Remove it" and cuts:
            del cuts[numbers.chosen]
        else:
            return {}
        return {"cuts": cuts, "cut": max(len(cuts), 1)}


class ChangePointExplorer(kit.Explorer):
    """A piecewise constant hazard with cuts to drag, on data with censoring and arrivals.

    Parameters
    ----------
    data : str or Lifetimes
        As for `PexeExplorer`. The simulated hazard has three pieces.
    n, censoring, late : int, float, float
        The simulated items, and the proportions that drop out and that enter late.
    cuts : sequence of float, optional
        In any order.
    cut : int
        Which of them, from 1, the slider moves. The stretch that it closes is shaded.
    seed : int

    Examples
    --------
    >>> ChangePointExplorer(data="kim_proschan", cuts=[2]).summary[:31]
    'From 0 to 2 the rate is 0.0714.'
    """

    views = (CutsView,)

    data = samples.choice()
    n = kit.IntSlider(400, 20, 2000, 20, label="number of items n", needs=_SIMULATED)
    censoring = kit.Slider(0.2, 0, 0.7, 0.05, label="proportion dropping out", needs=_SIMULATED)
    late = kit.Slider(0.4, 0, 0.9, 0.05, label="proportion entering late", needs=_SIMULATED)
    cut = kit.Pick(label="chosen cut", resets_with=["cuts", "data"])
    cuts = kit.Each(
        None,
        kit.Slider(None, label="its time", span=_cut_span),
        pick="cut",
        automatic=_first_cuts,
        resets_with=["data"],
    )

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "No cut": {"cuts": ()},
        "Too many cuts": {"n": 100, "cuts": (2, 4, 6, 8, 10, 12, 14, 16)},
        "Real arrivals: ages": {"data": "channing", "cuts": (900, 960, 1020, 1080)},
        "Real early risk": {"data": "bmt", "cuts": (200, 750)},
    }
