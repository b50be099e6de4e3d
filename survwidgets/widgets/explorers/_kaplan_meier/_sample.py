"""The data that a view shows."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from .... import models
from ....data import Lifetimes, datasets
from ... import kit
from .._lifetimes import samples

SHAPE = 1.5
TRUTH = models.Weibull(SHAPE, 10)
CONTROLS = ("data", "n", "censoring")
_MATCHED_AT = 8.0


def sample_for(settings: kit.Settings, example: str = "aml") -> samples.Sample:
    if settings.data == "simulated":
        return samples.simulated(TRUTH, settings.n, settings.censoring, settings.seed)
    return samples.observed(datasets.load(example) if settings.data == "example" else settings.data)


def time_span(settings: kit.Settings) -> kit.Span:
    if settings.data == "simulated":
        return kit.Span(0, 30, automatic=10.0, step=0.1)
    return sample_for(settings).time_span(0.4)


def second_law(hazard_ratio: float, shape: float) -> models.Weibull:
    if min(hazard_ratio, shape) <= 0:
        raise ValueError("The hazard ratio and the shape must both be positive.")
    level = hazard_ratio * TRUTH.cumulative_hazard(_MATCHED_AT)
    return models.Weibull(shape, _MATCHED_AT / level ** (1 / shape))


@lru_cache(maxsize=2)
def two_groups(second: models.Weibull, n: int, censoring: float, seed: int) -> samples.Sample:
    first = samples.simulated(TRUTH, n, censoring, seed)
    a, b = (
        first.data,
        models.censored_sample(second, n, censoring, np.random.default_rng([seed, 2])),
    )
    labels = np.repeat(["A", "B"], n)
    data = Lifetimes(np.append(a.time, b.time), np.append(a.event, b.event), group=labels)
    return replace(first, data=data, end=TRUTH.ppf(0.99))
