"""The model's curves over the estimates from data, with a button that fits it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ._data import ShowsStudy, Study, study_for
from ._model import (
    EITHER_WAY,
    SLIDERS,
    law_in_words,
    model_for,
    published,
    share_in_words,
    slider_values,
)
from ._pairs import Pair

# Half of the last decimal shown of a log-likelihood.
_LAST_DIGIT = 0.005


@dataclass(frozen=True)
class Trial:
    study: Study
    model: models.ThresholdModel
    hold_q: bool
    # Log-likelihoods, in words.
    height: str
    at_published: str = ""
    fit: est.Fit | None = None

    @property
    def times(self) -> FloatArray:
        # Crowded near 0, where a small β makes the curves steep.
        return self.study.end * np.linspace(0, 1, 61) ** 2


class FittingView(ShowsStudy, kit.JobView[Trial]):
    """Scores the sliders' model, and fits it. A subclass draws it."""

    job_label = "Fit"

    def compute(self, settings: kit.Settings) -> Trial:
        study, model = study_for(settings), model_for(settings)
        scores = _score(study, model), _published_score(study, settings.law)
        return Trial(study, model, vars(settings).get("hold_q", True), *scores)

    def work(self, numbers: Trial) -> Iterator[tuple[float, Trial]]:
        study, model = numbers.study, numbers.model
        yield 0.2, numbers
        fit = est.fit_threshold(study.data, model.law.name, model.crossing, study.terminal)
        yield 1.0, replace(numbers, model=fit.model, height=_score(study, fit.model), fit=fit)

    def settle(self, numbers: Trial) -> Mapping[str, Any]:
        values = slider_values(numbers.model, numbers.hold_q)
        return {name: kit.tidy(value, 7) for name, value in values.items()}

    def describe(self, numbers: Trial) -> str:
        whose = "The maximum has" if numbers.fit else "These values have"
        sentences = [f"{whose} a log-likelihood of {numbers.height}."]
        if numbers.at_published:
            restarts = ", which restarts," if numbers.model.crossing == "jump" else ""
            sentences.append(f"The published fit{restarts} has {numbers.at_published}.")
        if not numbers.hold_q:
            sentences.append(share_in_words(numbers.model, hold_q=False))
        return " ".join([*sentences, *self._closing(numbers.fit)])

    def _closing(self, fit: est.Fit | None) -> Sequence[str]:
        return fit.notes if fit else ["Higher is better; Fit finds the maximum."]

    def caption(self, numbers: Any) -> str:
        return f"S has {law_in_words(numbers.model)}. {numbers.study.caption}".strip()


class ByHandView(FittingView):
    name = "by hand"
    question = "Can you make the model's curves follow the data?"
    controls: ClassVar[tuple[str, ...]] = ("data", "law", "start", *SLIDERS)

    def build(self) -> list[Any]:
        return [self._incidence_plot(345, named=True)]

    def _incidence_plot(self, height: int, named: bool) -> kit.Plot:
        self.time = kit.Axis("time t", ticks=5)
        self.top = kit.Plot(self.time, kit.Axis("incidence", ticks=5), height)
        self.incidences = Pair(self.top, "data", steps=True), Pair(self.top, "model", named=named)
        return self.top

    def draw(self, numbers: Trial) -> None:
        study, times = numbers.study, numbers.times
        seen = [study.incidences.incidence(cause, study.steps) for cause in study.causes]
        curves = [numbers.model.incidence(event, times) for event in numbers.model.events]
        self.time.relabel(study.time_label)
        self.time.fit(0, study.end)
        self.top.y.fit(0, *seen, *curves)
        self.incidences[0].set(study.words, study.steps, seen)
        self.incidences[1].set(study.words, times, curves)


class DataView(ByHandView):
    name = "data"
    question = "Does one wear process explain both kinds of event?"
    controls = ("data", "law", "crossing", *EITHER_WAY)

    def build(self) -> list[Any]:
        top = self._incidence_plot(175, named=False)
        self.left = kit.Plot(self.time, kit.Axis("cumulative hazard", ticks=4), 180)
        right = kit.Plot(self.time, kit.Axis("net survival", ticks=3), 180)
        self.hazards, self.net = (
            (Pair(p, "data", steps=True), Pair(p, "model")) for p in (self.left, right)
        )
        return [top, [self.left, right]]

    def draw(self, numbers: Trial) -> None:
        super().draw(numbers)
        study, model, times = numbers.study, numbers.model, numbers.times
        hazards, survivals = _one_cause_at_a_time(study)
        curves = [model.cumulative_hazard(event, times) for event in model.events]
        # A model far from the data may leave the panel, so that the steps stay legible.
        self.left.y.fit(0, *hazards, np.minimum(curves, 3 * np.nanmax(hazards)))
        self.hazards[0].set(study.words, study.steps, hazards)
        self.hazards[1].set(study.words, times, curves)
        self.net[0].set(study.words, study.steps, survivals)
        self.net[1].set(study.words, times, [model.net_survival(e, times) for e in model.events])

    def _closing(self, fit: est.Fit | None) -> Sequence[str]:
        # The learner meets this view before the ridge, the profile and the bootstrap.
        if fit and fit.converged and not fit.on_boundary and fit.notes:
            return ["Other values of α, β and c, far from these, fit almost as well."]
        return super()._closing(fit)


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


def _score(study: Study, model: models.ThresholdModel) -> str:
    if not 0 < model.share_below < 1:
        return "minus infinity, as only one kind of event can come first"
    # The sliders reach models so far from the data that the last digits are out of reach.
    value, error = est.log_likelihood_and_error(
        model, study.data, study.terminal, tolerance=_LAST_DIGIT
    )
    text = f"{value:,.2f}" if error <= _LAST_DIGIT else f"roughly {value:,.0f}"
    return text.replace("-", "−")
