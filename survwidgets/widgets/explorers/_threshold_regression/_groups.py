"""The simulated items: a model of wear, and a risk factor that acts on one part of it."""

import math

from .... import models
from ... import kit

PLACES = {"alpha": "the clock", "c": "failure level", "S": "warning level", "levels": "both levels"}
GROUPS = "without the factor", "with the factor"
FACTOR = "factor"
_RATE, _SPREAD = 5, 0.3


def regression(on: str, strength: float, c: float) -> models.ThresholdRegression:
    """Half of the items without the factor have their warning level below c."""
    if not (0.1 <= strength <= 10 and 1e-3 <= c <= 1000):
        raise ValueError("Choose a strength from 0.1 to 10, and a level c from 0.001 to 1,000.")
    plain = {"alpha": _RATE, "beta": 1, "c": c, "mu": math.log(c), "sigma": _SPREAD}
    effect = math.log(strength) * (1 if on == "alpha" else -1)
    return models.ThresholdRegression("lognormal", plain | {f"{on}:{FACTOR}": effect})


def two_models(settings: kit.Settings) -> list[models.ThresholdModel]:
    model = regression(settings.on, settings.strength, settings.c)
    return [model.at(**{FACTOR: x}) for x in (0, 1)]


def lifetime(model: models.ThresholdModel) -> models.LifetimeLaw:
    """The law of the failure time, if warnings are ignored."""
    law: models.LifetimeLaw = model.process.first_passage(model.level)
    return law


def effect_in_words(on: str, strength: float) -> str:
    target = {"alpha": "α", "c": "c", "S": "each S", "levels": "c and each S"}[on]
    return f"The factor {'multiplies' if on == 'alpha' else 'divides'} {target} by {strength:g}."


MODEL_IN_WORDS = f"α = {_RATE}, β = 1, and a lognormal S with median c and σ = {_SPREAD}"
