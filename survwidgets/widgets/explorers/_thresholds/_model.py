"""The threshold model behind the sliders, and where those sliders start."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

from .... import estimation as est
from .... import models
from ...._core.round_step import round_step
from ....data import datasets
from ... import kit
from ._data import TRUTH, Study, study_for

SLIDERS = ("alpha", "beta", "c", "q", "spread")
LAWS = {
    "gamma": "gamma",
    "lognormal": "lognormal",
    "normal": "normal",
    "basic": "one fixed level",
    "shifted_uniform": "uniform",
    "uniform": "uniform from 0",
    "exponential": "exponential",
}
CROSSINGS = {"restart": "restart from S", "jump": "jump past S"}
_PARAMETER_WORDS = {"lower": "lower end", "upper": "upper end"}
_FREE_SPANS = {
    "alpha": kit.Span(1, 10, 5.0, 0.1),
    "beta": kit.Span(0.5, 3, 1.0, 0.05),
    "c": kit.Span(1, 20, 7.0, 0.5),
    "q": kit.Span(0.05, 0.95, 0.55, 0.01),
    "spread": kit.Span(0.02, 1, 0.3, 0.01),
}
_AROUND_THE_START = {"alpha": (0.4, 6), "beta": (0.4, 2), "c": (0.4, 3), "spread": (0.1, 2)}


def slider(name: str, label: str) -> kit.Slider:
    resets_with = ["view", "data", "start", *["law"] * (name == "spread")]
    return kit.Slider(None, label=label, span=partial(_span, name), resets_with=resets_with)


def model_for(settings: kit.Settings) -> models.ThresholdModel:
    given: dict[str, Any] = {
        **TRUTH.params,
        "law": "gamma",
        "crossing": "restart",
        **vars(settings),
    }
    if not 0 < settings.q < 1 or settings.spread <= 0 or given["c"] <= 0:
        raise ValueError("Choose q between 0 and 1, and a positive level c and spread.")
    law = models.ThresholdLaw.named(given["law"]).matching(given["c"], settings.q, settings.spread)
    process = models.GammaProcess(given["alpha"], given["beta"])
    return models.ThresholdModel(process, given["c"], law, given["crossing"])


def slider_values(model: models.ThresholdModel) -> dict[str, float]:
    share, spread = model.law.share_and_spread(model.level)
    values = model.process.alpha, model.process.beta, model.level, share, spread
    return dict(zip(SLIDERS, values, strict=True))


def law_in_words(model: models.ThresholdModel) -> str:
    return ", ".join(
        f"{_PARAMETER_WORDS.get(name, name)} {kit.number(value)}"
        for name, value in vars(model.law).items()
    )


def published(study: Study, law: str) -> models.ThresholdModel | None:
    params = datasets.published_fit(study.name, law)
    return None if params is None else models.ThresholdModel.from_params(law, params)


def guessed(study: Study, law: str) -> models.ThresholdModel:
    return est.guess_threshold(study.data, law, terminal=study.terminal)


def starting_model(study: Study, law: str) -> models.ThresholdModel:
    """The published fit if there is one, and otherwise a rough guess."""
    return published(study, law) or guessed(study, law)


def _span(name: str, settings: kit.Settings) -> kit.Span:
    given = vars(settings)
    if name == "spread" and not models.ThresholdLaw.named(given.get("law", "gamma")).has_spread:
        return kit.Span(1, 1, 1.0)
    if "data" not in given:
        return _FREE_SPANS[name]
    start = _start(study_for(settings), settings.law, given.get("start"))[name]
    if name == "q":
        return _FREE_SPANS[name]._replace(automatic=start)
    # Real data bring their own scale, and α and c need fine steps on the ridge.
    low, high = (kit.tidy(factor * start, 2) for factor in _AROUND_THE_START[name])
    return kit.Span(low, high, start, round_step((high - low) / 500))


@lru_cache(maxsize=8)
def _start(study: Study, law: str, start: str | None) -> Mapping[str, Any]:
    if start == "guess":
        return slider_values(guessed(study, law))
    return slider_values(starting_model(study, law))
