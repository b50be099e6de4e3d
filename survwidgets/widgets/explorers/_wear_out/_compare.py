"""Linear against quadratic against Weibull against exponential."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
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
}


@dataclass(frozen=True)
class Rivals:
    sample: samples.Sample
    candidates: dict[str, _candidates.Candidate]

    @property
    def aics(self) -> dict[str, float]:
        return {name: 2 * _LAWS[name][2] - 2 * c.scores[-1] for name, c in self.candidates.items()}


@lru_cache(maxsize=2)
def _standard(data: Lifetimes) -> dict[str, _candidates.Candidate]:
    try:
        weibull = _candidates.judged(est.fit_weibull(data).model, data)
    except DataError as refusal:
        weibull = _candidates.Candidate(
            None, None, (np.nan,) * len(_candidates.MEASURES), (str(refusal),)
        )
    return {
        "Weibull": weibull,
        "exponential": _candidates.judged(est.fit_exponential(data).model, data),
    }


class CompareView(samples.SampleView[Rivals]):
    name = "compare"
    question = "Which model fits best, and does it depend on how we measure?"
    controls = ("data", "compare_by", "onset")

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
        return Rivals(sample, ours | _standard(data))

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
        return kit.Working(("", *(short for short, _, _ in _LAWS.values())), rows, None, lines)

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
            ]
        )
