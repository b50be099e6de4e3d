"""The model's curves over the estimates from data, with a button that fits it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ._data import ShowsStudy, Study, study_for
from ._model import SLIDERS, law_in_words, model_for, published, slider_values
from ._pairs import Pair

# Half of the last decimal shown of a log-likelihood.
_LAST_DIGIT = 0.005


@dataclass(frozen=True)
class Trial:
    study: Study
    model: models.ThresholdModel
    # Log-likelihoods, in words.
    height: str
    at_published: str = ""
    fit: est.Fit | None = None


class ByHandView(ShowsStudy, kit.JobView[Trial]):
    name = "by hand"
    question = "Can you make the model's curves follow the data?"
    controls: ClassVar[tuple[str, ...]] = ("data", "law", "start", *SLIDERS)
    job_label = "Fit"

    def build(self) -> list[Any]:
        return [self._incidence_plot(345)]

    def _incidence_plot(self, height: int) -> kit.Plot:
        self.time = kit.Axis("time t", ticks=5)
        self.top = kit.Plot(self.time, kit.Axis("incidence", ticks=5), height)
        self.incidences = Pair(self.top, "data", steps=True), Pair(self.top, "model")
        return self.top

    def compute(self, settings: kit.Settings) -> Trial:
        study, model = study_for(settings), model_for(settings)
        theirs = _published_score(study, settings.law)
        return Trial(study, model, _score(study, model), theirs)

    def work(self, numbers: Trial) -> Iterator[tuple[float, Trial]]:
        study, model = numbers.study, numbers.model
        yield 0.2, numbers
        fit = est.fit_threshold(study.data, model.law.name, model.crossing, study.terminal)
        yield 1.0, replace(numbers, model=fit.model, height=_score(study, fit.model), fit=fit)

    def settle(self, numbers: Trial) -> Mapping[str, Any]:
        return {name: kit.tidy(value, 7) for name, value in slider_values(numbers.model).items()}

    def draw(self, numbers: Trial) -> None:
        study, times = numbers.study, _times(numbers.study)
        seen = [study.incidences.incidence(cause, study.steps) for cause in study.causes]
        curves = [numbers.model.incidence(event, times) for event in numbers.model.events]
        self.time.relabel(study.time_label)
        self.time.fit(0, study.end)
        self.top.y.fit(0, *seen, *curves)
        self.incidences[0].set(study.steps, seen)
        self.incidences[1].set(times, curves)

    def describe(self, numbers: Trial) -> str:
        whose = "The maximum has" if numbers.fit else "These values have"
        text = f"{whose} a log-likelihood of {numbers.height}."
        if numbers.at_published:
            restarts = ", which restarts," if numbers.model.crossing == "jump" else ""
            text += f" The published fit{restarts} has {numbers.at_published}."
        closing = numbers.fit.notes if numbers.fit else ["Higher is better; Fit finds the maximum."]
        return " ".join([text, *closing])

    def caption(self, numbers: Any) -> str:
        return f"S has {law_in_words(numbers.model)}. {numbers.study.caption}"


class DataView(ByHandView):
    name = "data"
    question = "Does one wear process explain both kinds of event?"
    controls = ("data", "law", "crossing", *SLIDERS)

    def build(self) -> list[Any]:
        top = self._incidence_plot(175)
        self.left = kit.Plot(self.time, kit.Axis("cumulative hazard", ticks=4), 180)
        right = kit.Plot(self.time, kit.Axis("net survival", ticks=3), 180)
        self.hazards, self.net = (
            (Pair(p, "data", steps=True), Pair(p, "model")) for p in (self.left, right)
        )
        return [top, [self.left, right]]

    def draw(self, numbers: Trial) -> None:
        super().draw(numbers)
        study, model, times = numbers.study, numbers.model, _times(numbers.study)
        hazards, survivals = _one_cause_at_a_time(study)
        curves = [model.cumulative_hazard(event, times) for event in model.events]
        # A model far from the data may leave the panel, so that the steps stay legible.
        self.left.y.fit(0, *hazards, np.minimum(curves, 3 * np.nanmax(hazards)))
        self.hazards[0].set(study.steps, hazards)
        self.hazards[1].set(times, curves)
        self.net[0].set(study.steps, survivals)
        self.net[1].set(times, (model.net_survival(event, times) for event in model.events))


# These two depend on the data and on no slider, so a move need not repeat them.
@lru_cache(maxsize=4)
def _one_cause_at_a_time(study: Study) -> tuple[list[FloatArray], list[FloatArray]]:
    """Nelson–Aalen and Kaplan–Meier for each event, with the other as a censoring."""
    alone = [study.first.lifetimes(cause) for cause in study.causes]
    hazards = [est.nelson_aalen(data).cumulative_hazard(study.steps) for data in alone]
    return hazards, [est.kaplan_meier(data).survival(study.steps) for data in alone]


@lru_cache(maxsize=4)
def _published_score(study: Study, law: str) -> str:
    model = published(study, law)
    return _score(study, model) if model else ""


def _times(study: Study) -> Any:
    # Crowded near 0, where a small β makes the curves steep.
    return study.end * np.linspace(0, 1, 61) ** 2


def _score(study: Study, model: models.ThresholdModel) -> str:
    # The sliders reach models so far from the data that the last digits are out of reach.
    value, error = est.log_likelihood_and_error(
        model, study.data, study.terminal, tolerance=_LAST_DIGIT
    )
    text = f"{value:,.2f}" if error <= _LAST_DIGIT else f"roughly {value:,.0f}"
    return text.replace("-", "−")
