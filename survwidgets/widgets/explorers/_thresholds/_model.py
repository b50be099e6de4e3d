"""The threshold model behind the sliders, with its level S given in either of two ways."""

from dataclasses import fields
from typing import Any

import numpy as np

from .... import estimation as est
from .... import models
from ....data import datasets
from ... import kit
from ._data import TRUTH, Study

SLIDERS = ("alpha", "beta", "c", "q", "spread")
# The laws' own parameters, in place of q and the spread. The basic law has q among its own.
OWN_SLIDERS = ("shape", "rate", "mu", "sigma", "lower", "upper", "s")
EITHER_WAY = ("alpha", "beta", "c", "hold_q", "q", "spread", *OWN_SLIDERS)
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


def own_parameters(law: str) -> list[str]:
    kind: Any = models.ThresholdLaw.named(law)
    return [field.name for field in fields(kind)]


def model_for(settings: kit.Settings) -> models.ThresholdModel:
    given: dict[str, Any] = {
        **{name: TRUTH.params[name] for name in ("alpha", "beta", "c")},
        "law": "gamma",
        "crossing": "restart",
        "hold_q": True,
        **vars(settings),
    }
    kind: Any = models.ThresholdLaw.named(given["law"])
    wanted = ["q", "spread"] if given["hold_q"] else own_parameters(given["law"])
    for name in "q", "spread", *OWN_SLIDERS:
        if name not in wanted and given.get(name) is not None:
            raise ValueError(
                f"{name} does not go with the other values. Give the {given['law']} level S "
                f"either by {' and '.join(own_parameters(given['law']))}, or by q and spread."
            )
    if not given["hold_q"]:
        law = kind(*(given[name] for name in wanted))
    elif 0 < settings.q < 1 and settings.spread > 0 and given["c"] > 0:
        law = kind.matching(given["c"], settings.q, settings.spread)
    else:
        raise ValueError("Choose q between 0 and 1, and a positive level c and spread.")
    process = models.GammaProcess(given["alpha"], given["beta"])
    return models.ThresholdModel(process, given["c"], law, given["crossing"])


def slider_values(model: models.ThresholdModel, hold_q: bool = True) -> dict[str, float]:
    if not hold_q:
        return model.params
    share, spread = model.law.share_and_spread(model.level)
    values = model.process.alpha, model.process.beta, model.level, share, spread
    return dict(zip(SLIDERS, values, strict=True))


def stretched(law: models.ThresholdLaw, factor: float) -> dict[str, float]:
    """The parameters under which every item's S is `factor` times as high."""
    values = dict(vars(law))
    if law.name == "lognormal":
        return values | {"mu": values["mu"] + float(np.log(factor))}
    powers = {"rate": -1, "shape": 0, "q": 0}
    return {name: value * factor ** powers.get(name, 1) for name, value in values.items()}


def law_in_words(model: models.ThresholdModel) -> str:
    return ", ".join(
        f"{_PARAMETER_WORDS.get(name, name)} {kit.number(value)}"
        for name, value in vars(model.law).items()
    )


def share_in_words(model: models.ThresholdModel, hold_q: bool) -> str:
    share = kit.number(round(model.share_below, 3))
    return f"q is held at {share}." if hold_q else f"S is below c with chance q = {share}."


def published(study: Study, law: str) -> models.ThresholdModel | None:
    params = datasets.published_fit(study.name, law)
    return None if params is None else models.ThresholdModel.from_params(law, params)


def guessed(study: Study, law: str) -> models.ThresholdModel:
    return est.guess_threshold(study.data, law, terminal=study.terminal)


def starting_model(study: Study, law: str) -> models.ThresholdModel:
    """The published fit if there is one, and otherwise a rough guess."""
    return published(study, law) or guessed(study, law)
