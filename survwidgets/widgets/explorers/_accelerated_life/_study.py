"""The data of an accelerated test, with one covariate singled out as the stress."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray, floats
from ...._core.errors import listing
from ....data import DataError, IntervalLifetimes, Lifetimes
from ... import kit
from .._lifetimes import paper as papers

# The name of each relation, and the function of the stress in which ln(life) is straight.
RELATIONS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "linear": ("log-linear: x", lambda x: x),
    "power": ("inverse power: ln x", np.log),
    "reciprocal": ("reciprocal: 1/x", lambda x: 1 / x),
    "arrhenius": ("Arrhenius: x in °C", lambda x: 1 / (x + 273.15)),
}
_MOST_LEVELS = 10
CONTROLS = ("data", "n", "stress", "adjust")


def true_law(voltage: float) -> models.LifetimeLaw:
    """The truth behind the simulated test, which is much like the capacitors'."""
    return models.Weibull(3, 1600 * (200 / voltage) ** 2)


@dataclass(frozen=True, eq=False)
class Study:
    """The rows in use, which have the stress and the `others` as covariates."""

    data: papers.Data
    stress: str
    # The other covariates in the fit, and the value at which each is held.
    others: dict[str, Any]
    # How many covariates could be shown.
    choices: int
    is_simulated: bool
    caption: str

    @property
    def levels(self) -> tuple[Any, ...]:
        """Those of a stress that is not a number."""
        return self.data.covariate_levels(self.stress)

    @property
    def name(self) -> str:
        return kit.shortened(self.stress, 24)

    def hidden_controls(self) -> list[str]:
        return ["stress", "adjust"] if self.choices < 2 else []


def stress_offer(settings: kit.Settings) -> kit.Offer:
    names = _usable(_source(settings))[1]
    first = "voltage" if "voltage" in names else names[0]
    return kit.Offer([(kit.shortened(name, 24), name) for name in names], first)


def relations_for(study: Study) -> list[str]:
    if study.levels:
        return ["linear"]
    least = float(study.data.covariate(study.stress).min())
    is_temperature = "temp" in study.stress.lower() and least > -200
    return ["linear", *["power", "reciprocal"] * (least > 0), *["arrhenius"] * is_temperature]


def relation_offer(settings: kit.Settings) -> kit.Offer:
    names = relations_for(study_for(settings))
    return kit.Offer([(RELATIONS[name][0], name) for name in names], "linear")


def study_for(settings: kit.Settings) -> Study:
    return _study(_source(settings), settings.stress, settings.adjust, settings.data == "simulated")


@lru_cache(maxsize=12)
def fit_of(study: Study, law: str, relation: str = "linear") -> est.AcceleratedFailureTime:
    data = study.data
    if relation != "linear":
        values = RELATIONS[relation][1](data.covariate(study.stress))
        data = data.with_covariates(**{study.stress: values})
    return est.fit_aft(data, law, [study.stress, *study.others])


def rescaled(study: Study, fit: est.AcceleratedFailureTime) -> papers.Data:
    """The data as if every item had the held values of the other covariates."""
    data, params = study.data, fit.params
    if not (study.others and fit.converged):
        return data
    shift: FloatArray = np.zeros(len(data))
    for name, held in study.others.items():
        values = data.covariate(name)
        if levels := data.covariate_levels(name):
            effects = {level: params.get(f"{name}[{level}]", 0.0) for level in levels}
            shift += effects[held] - floats(pd.Series(values).map(effects))
        else:
            shift += (held - values) * params.get(f"{name} (covariate)", params.get(name, 0.0))
    ratio, stress = np.exp(shift), data.covariates
    if isinstance(data, IntervalLifetimes):
        ends = data.lower * ratio, data.upper * ratio
        return IntervalLifetimes(*ends, data.weight, stress, unit=data.unit)
    entry = None if data.entry is None else data.entry * ratio
    return data.replace(time=data.time * ratio, entry=entry)


def _source(settings: kit.Settings) -> Any:
    return _simulated(settings.n, settings.seed) if settings.data == "simulated" else settings.data


@lru_cache(maxsize=4)
def _simulated(n: int, seed: int) -> Lifetimes:
    laws = {voltage: true_law(voltage) for voltage in (200, 250, 300, 350)}
    test = models.life_test(laws, n, seed, failures=max(n // 2, 1))
    voltage = {"voltage": test.covariate("stress")}
    return Lifetimes(test.time, test.event, covariates=voltage, unit="hours")


@lru_cache(maxsize=4)
def _usable(source: Any) -> tuple[papers.Data, list[str]]:
    """The lifetimes, and the covariates that can be fitted. Failing any, the group is one."""
    data = papers.lifetimes(source)[0]
    if data.group is not None and not data.covariate_names:
        labels = [str(label) for label in data.group_labels]
        data = data.with_covariates(group=pd.Categorical(data.group.astype(str), labels))
    names = [name for name in data.covariate_names if name.lower() != "id" and _varies(data, name)]
    if not names:
        raise ValueError(
            "These data have no covariate that varies, as a number or among at most "
            f"{_MOST_LEVELS} labels. Add one, as in data.with_covariates(voltage=volts), or open "
            "them in sw.ProbabilityPlotExplorer."
        )
    return data, names


def _varies(data: papers.Data, name: str) -> bool:
    values = pd.Series(data.covariate(name))
    counted = values if data.weight is None else values[data.weight > 0]
    return counted.nunique() > 1 and len(data.covariate_levels(name)) <= _MOST_LEVELS


@lru_cache(maxsize=4)
def _study(source: Any, stress: str, adjust: bool, is_simulated: bool) -> Study:
    whole, names = _usable(source)
    if stress not in names:
        raise ValueError(
            f"Choose the stress from {listing(list(map(repr, names)))}, not {stress!r}."
        )
    rest, remark = [name for name in names if name != stress] * adjust, ""
    if rest:
        try:
            papers.fitted(whole.drop_missing(*names), "weibull", *names)
        except DataError as error:
            rest, remark = [], f"Not adjusted. {error}"
    data = whole.drop_missing(stress, *rest)
    left_out = data.notes[len(whole.notes) :]
    if data.weight is not None:
        data = data.take(data.weight > 0)
    others = {name: _typical(data, name) for name in rest}
    if others:
        held = listing([f"{name} {worded(value)}" for name, value in others.items()])
        remark = f"Times are rescaled to {held}."
    simulated = "A simulated test. Each batch stops when half of it has failed." * is_simulated
    caption = " ".join(filter(None, [simulated, remark, *left_out, papers.lifetimes(source)[1]]))
    return Study(data, stress, others, len(names), is_simulated, caption)


def _typical(data: papers.Data, name: str) -> Any:
    values = data.covariate(name)
    if levels := data.covariate_levels(name):
        return levels[0]
    return float(np.quantile(values, 0.5, method="lower"))


def worded(value: Any) -> str:
    return kit.number(value, 4) if isinstance(value, float) else kit.shortened(str(value), 20)
