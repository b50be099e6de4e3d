"""The law that the controls describe."""

import math

import numpy as np

from .... import models
from ... import kit

HORIZON, HIGHEST = 20.0, 0.4
LAWS = {
    "drawn": "drawn by you",
    "exponential": "exponential",
    "weibull": "Weibull",
    "lognormal": "lognormal",
    "steps": "two steps",
    "wear-out": "wear-out",
    "bathtub": "bathtub",
}
CONTROLS = (
    *("law", "point", "rates", "rate", "shape", "sigma", "scale", "change", "later_rate"),
    *("onset", "growth", "early", "ageing", "at"),
)


def law_for(settings: kit.Settings) -> models.LifetimeLaw:
    s = settings
    if not 0 <= s.at <= HORIZON:
        raise ValueError(f"The picture runs from 0 to {HORIZON:g}, so choose `at` in that range.")
    match s.law:
        case "exponential":
            return models.Exponential(s.rate)
        case "weibull":
            return models.Weibull(s.shape, s.scale)
        case "lognormal":
            # Weibull refuses a bad scale in plain words, where the logarithm would not.
            return models.Lognormal(math.log(models.Weibull(1, s.scale).scale), s.sigma)
        case "steps":
            return models.PiecewiseConstantHazard([s.change], [s.rate, s.later_rate])
        case "wear-out":
            return models.WearOut(s.rate, s.growth, s.onset)
        case "bathtub":
            return models.Bathtub(s.early, 1.5, 0.03, s.ageing / HORIZON**2)
    return models.PiecewiseLinearHazard(np.linspace(0, HORIZON, len(s.rates)).tolist(), s.rates)
