"""Linear against quadratic, Weibull and exponential, and against gamma wear on request."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from .... import estimation as est
from .... import models
from ....data import DataError, Lifetimes
from ... import kit
from ...kit import theme
from .._lifetimes import samples
from . import _candidates, _model
from ._panels import Panels

# Each law's short name, look and number of fitted parameters.
_LAWS = {
    "linear": ("lin.", theme.MODEL, 2),
    "quadratic": ("quad.", theme.Look("green", "dashed", 2.6), 2),
    "Weibull": ("Weib.", theme.Look("purple", "dash_dotted"), 2),
    "exponential": ("exp.", theme.REFERENCE, 1),
    "first-passage": ("wear", theme.Look("ink", width=2.6), 3),
}
_MOST_ROWS_AT_ONCE = 500


@dataclass(frozen=True)
class Rivals:
    sample: samples.Sample
    candidates: dict[str, _candidates.Candidate]
    # Whether the first-passage law is wanted, and has yet to be fitted.
    waiting: bool = False

    @property
    def aics(self) -> dict[str, float]:
        return {name: 2 * _LAWS[name][2] - 2 * c.scores[-1] for name, c in self.candidates.items()}


@lru_cache(maxsize=2)
def _standard(data: Lifetimes) -> dict[str, _candidates.Candidate]:
    try:
        weibull = _candidates.judged(est.fit_weibull(data).model, data)
    except DataError as refusal:
        weibull = _candidates.refused(refusal)
    return {
        "Weibull": weibull,
        "exponential": _candidates.judged(est.fit_exponential(data).model, data),
    }


@lru_cache(maxsize=2)
def _first_passage(data: Lifetimes) -> _candidates.Candidate:
    try:
        fit = est.fit_first_passage(data)
    except DataError as refusal:
        return _candidates.refused(refusal)
    return _candidates.judged(fit.model, data, fit.notes * (fit.on_boundary or not fit.converged))


class CompareView(samples.SampleView[Rivals], kit.JobView[Rivals]):
    name = "compare"
    question = "Which model fits best, and does it depend on how we measure?"
    controls = ("data", "compare_by", "onset", "first_passage")
    job_label = "Fit gamma wear"

    def build(self) -> list[kit.Plot]:
        self.panels = Panels(self.time_axis(ticks=7))
        plots = [self.panels.top, self.panels.bottom]
        self.lines = {
            name: [plot.line(look, name) for plot in plots] for name, (_, look, _) in _LAWS.items()
        }
        return plots

    def compute(self, settings: kit.Settings) -> Rivals:
        data = (sample := _model.sample_for(settings)).data
        ours = {
            law: _candidates.fitted(data, law, settings.compare_by, settings.onset)
            for law in _model.LAWS
        }
        numbers = Rivals(sample, ours | _standard(data), settings.first_passage)
        at_once = numbers.waiting and not self.has_work(numbers)
        return next(self.work(numbers))[1] if at_once else numbers

    def has_work(self, numbers: Rivals) -> bool:
        return numbers.waiting and len(numbers.sample.data) > _MOST_ROWS_AT_ONCE

    def work(self, numbers: Rivals) -> Iterator[tuple[float, Rivals]]:
        wear = {"first-passage": _first_passage(numbers.sample.data)}
        yield 1.0, replace(numbers, candidates=numbers.candidates | wear, waiting=False)

    def carry_over(self, shown: Rivals, fresh: Rivals) -> Rivals:
        fitted = shown.sample.data is fresh.sample.data and "first-passage" in shown.candidates
        return next(self.work(fresh))[1] if fitted and fresh.waiting else fresh

    def draw_panels(self, numbers: Rivals) -> None:
        sample = numbers.sample
        self.panels.draw(sample)
        times = kit.time_grid(sample.end, sample.start)
        for name, candidate in numbers.candidates.items():
            curves = _candidates.curves_of(candidate, times, sample.start)
            for line, values in zip(self.lines[name], curves, strict=True):
                line.set(times, values)

    def working(self, numbers: Rivals) -> kit.Working:
        columns = [
            _candidates.in_words((*candidate.scores[:-1], aic))
            for candidate, aic in zip(
                numbers.candidates.values(), numbers.aics.values(), strict=True
            )
        ]
        names = "χ²", "MAPE h", "MAPE H", "area", "AIC"
        rows = [list(row) for row in zip(names, *columns, strict=True)]
        lines = [
            "Smaller is better in every row. The AIC counts the onset as given, not as fitted."
        ]
        return kit.Working(
            ("", *(_LAWS[name][0] for name in numbers.candidates)), rows, None, lines
        )

    def describe(self, numbers: Rivals) -> str:
        names = list(numbers.candidates)
        aics = np.array(list(numbers.aics.values()))
        area = names[int(np.nanargmin([c.scores[3] for c in numbers.candidates.values()]))]
        best, least = names[int(np.nanargmin(aics))], np.nanmin(aics)
        close = [name for name, aic in numbers.aics.items() if name != best and aic < least + 2]
        rivals = f"Within 2 of it: {', '.join(close)}." if close else "No other is within 2 of it."
        notes = dict.fromkeys(c.notes[0] for c in numbers.candidates.values() if c.law is None)
        return " ".join(
            [
                f"The {area} model leaves the least area. The {best} model has the smallest AIC, "
                f"{least:,.1f}. {rivals}",
                *list(notes)[:1],
                *self._on_gamma_wear(numbers),
            ]
        )

    def _on_gamma_wear(self, numbers: Rivals) -> list[str]:
        if numbers.waiting:
            return [f"There are many rows, so press “{self.job_label}”."]
        wear = numbers.candidates.get("first-passage")
        if not (wear and isinstance(wear.law, models.FirstPassage)):
            return []
        process, n = wear.law.process, kit.number
        values = f"α = {n(process.alpha)}, β = {n(process.beta)} and c = {n(wear.law.level)}"
        return [f"Gamma wear has {values}.", *wear.notes[:1]]
