"""Fitted life against stress, and the stresses at which it may be read."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .... import estimation as est
from ...._core.arrays import FloatArray, floats
from ...._core.round_step import round_step
from ... import kit
from ._study import RELATIONS, Study, fit_of, study_for, true_law


@dataclass(frozen=True)
class Model:
    """One fit, read at any stress."""

    study: Study
    name: str
    law: str
    relation: str

    @property
    def fit(self) -> est.AcceleratedFailureTime:
        return fit_of(self.study, self.law, self.relation)

    def values(self, stress: Any) -> dict[str, Any]:
        return {self.study.stress: RELATIONS[self.relation][1](stress), **self.study.others}

    def life(self, p: float, stress: Any) -> FloatArray:
        """The quantile and its two limits."""
        return floats([*life_curve(self, p, (stress,)), *limit_curves(self, p, (stress,))[:, 0]])


@lru_cache(maxsize=64)
def life_curve(model: Model, p: float, stresses: tuple[Any, ...]) -> FloatArray:
    """The quantile at each stress."""
    return floats([model.fit.law(model.values(stress)).ppf(p) for stress in stresses])


@lru_cache(maxsize=64)
def limit_curves(model: Model, p: float, stresses: tuple[Any, ...]) -> FloatArray:
    """Its lower and its upper limit at each stress."""
    return floats([model.fit.quantile_interval(p, model.values(x)) for x in stresses]).T


@lru_cache(maxsize=4)
def true_curve(p: float, stresses: tuple[float, ...]) -> FloatArray:
    return floats([true_law(stress).ppf(p) for stress in stresses])


def use_span(settings: kit.Settings) -> kit.Span:
    return reach(study_for(settings))


def reach(study: Study) -> kit.Span:
    if study.levels:
        return kit.Span(0, 0, 0.0)
    values = study.data.covariate(study.stress)
    least, most = float(values.min()), float(values.max())
    width = most - least
    low = max(least - 3 * width, least / 4) if least > 0 else least - width / 2
    step = round_step((most - low) / 80)
    first = math.ceil(low / step - 1e-9) * step
    last = math.ceil((most + width / 8) / step) * step
    return kit.Span(kit.tidy(min(first, least)), kit.tidy(last), least, step)
