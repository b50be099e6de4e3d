"""One wear-out law over the data: by hand, by least squares or by likelihood."""

from dataclasses import dataclass

import numpy as np

from .... import models
from ... import kit
from ...kit import theme
from .._lifetimes import samples
from . import _candidates, _model
from ._panels import Panels


@dataclass(frozen=True)
class Attempt:
    sample: samples.Sample
    candidate: _candidates.Candidate
    settings: kit.Settings


class FitView(samples.SampleView[Attempt]):
    name = "fit"
    question = "When does wear-out begin, and how fast does it go?"
    controls = ("data", "law", "method", "onset", "rate", "growth")

    def build(self) -> list[kit.Plot]:
        self.panels = Panels(self.time_axis(ticks=7))
        top, bottom = self.panels.top, self.panels.bottom
        self.lines = top.line(theme.MODEL, "model"), bottom.line(theme.MODEL, "model")
        self.sideways = bottom.points(theme.HANDLE, "drag me", size=130)
        self.sideways.on_drag(lambda _, time: self.slide("onset", time))
        self.upright = bottom.points(theme.HANDLE, "drag me", size=130)
        self.upright.on_drag(self._lifted, along="y")
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Attempt:
        s, sample = settings, _model.sample_for(settings)
        if s.method != "by hand":
            return Attempt(sample, _candidates.fitted(sample.data, s.law, s.method, s.onset), s)
        law = models.WearOut(s.rate, s.growth, s.onset, _model.POWERS[s.law])
        return Attempt(sample, _candidates.judged(law, sample.data), s)

    def draw_panels(self, numbers: Attempt) -> None:
        sample, s, curves = numbers.sample, numbers.settings, numbers.candidate.curves
        self.panels.draw(sample)
        times = np.union1d(kit.time_grid(sample.end, sample.start), max(s.onset, sample.start))
        for line, values in zip(
            self.lines, _candidates.curves_of(numbers.candidate, times, sample.start), strict=True
        ):
            line.set(times, values)
        self.sideways.set(s.onset, 0 if curves is None else np.nan_to_num(curves.hazard(s.onset)))
        if s.method == "by hand":
            self._settings, self._late = s, s.onset + 0.7 * (sample.end - s.onset)
            places = [sample.start, self._late]
            self.upright.set(
                places, np.minimum(curves.hazard(places), self.panels.bottom.y.limits[1])
            )

    def working(self, numbers: Attempt) -> kit.Working:
        scores = _candidates.in_words(numbers.candidate.scores)
        rows = [list(row) for row in zip(_candidates.MEASURES, scores, strict=True)]
        lines = ["The first four measure a misfit, so smaller is better. For the last, higher is."]
        return kit.Working(("measure", "value"), rows, None, lines)

    def describe(self, numbers: Attempt) -> str:
        candidate, s, n = numbers.candidate, numbers.settings, kit.number
        if (curves := candidate.curves) is None:
            return candidate.notes[0]
        how = (
            "You have"
            if s.method == "by hand"
            else f"{_model.METHODS[s.method].capitalize()} gives"
        )
        text = (
            f"{how} λ = {n(curves.rate)} and β = {n(curves.growth)}, for the onset y = {s.onset:g}."
        )
        if candidate.law:
            text += (
                f" The median life is then {n(candidate.law.median())}, and the area between the "
                f"curves is {n(candidate.scores[3])}."
            )
        return " ".join([text, *candidate.notes])

    def _lifted(self, handle: int, height: float) -> None:
        s = self._settings
        if handle == 0:
            self.slide("rate", height)
        elif self._late > s.onset:
            self.slide("growth", (height - s.rate) / (self._late - s.onset) ** _model.POWERS[s.law])
