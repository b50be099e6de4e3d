"""Life against stress, followed from the stresses of the test to that of use."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ...._core.arrays import FloatArray, floats
from ....data import IntervalLifetimes, Lifetimes
from ... import kit
from ...kit import theme
from .._lifetimes import paper as papers
from ._life_stress import Model, life_curve, limit_curves, reach, true_curve
from ._study import (
    CONTROLS,
    RELATIONS,
    Study,
    fit_of,
    relations_for,
    rescaled,
    study_for,
    true_law,
    worded,
)

COMPARISONS = {"nothing": "nothing", "relations": "relations", "distributions": "distributions"}


@dataclass(frozen=True)
class Extrapolated:
    study: Study
    chosen: Model
    # The chosen model and its rivals, in the order of their menu; empty if none are compared.
    compared: list[Model]
    p: float
    use: float
    # The stresses at which the curves are drawn, or the levels.
    stresses: tuple[Any, ...]


@lru_cache(maxsize=4)
def _shown(study: Study, law: str, relation: str) -> tuple[FloatArray, Lifetimes]:
    """Where each row is drawn."""
    data, values = rescaled(study, fit_of(study, law, relation)), study.data.covariate(study.stress)
    places = floats(pd.Index(study.levels).get_indexer(values) if study.levels else values)
    return places, data.imputed("midpoint") if isinstance(data, IntervalLifetimes) else data


class ExtrapolateView(kit.View[Extrapolated]):
    name = "extrapolate"
    question = "How long will they last in use?"
    controls = (*CONTROLS, "relation", "law", "use", "percent", "compare")

    def build(self) -> list[kit.Plot]:
        self.plot = plot = kit.Plot(kit.Axis(""), kit.Axis("", log=True), 350)
        self.tested = plot.area(theme.REFERENCE, opacity=0.1)
        self.tested_name = plot.labels(theme.REFERENCE, shift=(0, -10))
        self.band = plot.area(theme.MODEL, "95% limits", opacity=0.13)
        self.censored = plot.points(theme.CENSORING, "censored", size=36)
        self.failures = plot.points(theme.TERMINAL_EVENT, "failure", size=36)
        self.rivals = [plot.line(look, "rival") for look in (*papers.RIVALS, theme.COMPARISON)]
        self.truth = plot.line(theme.TRUTH, "truth")
        self.line = plot.line(theme.MODEL, "fit")
        self.cursor = plot.cursor("use")
        self.interval = plot.line(theme.Look("ink", width=3.5))
        self.life = plot.points(theme.Look("ink", symbol="diamond"), size=110)
        return [plot]

    def compute(self, settings: kit.Settings) -> Extrapolated:
        study, law, relation = study_for(settings), settings.law, settings.relation
        if relation not in (offered := relations_for(study)):
            raise ValueError(
                f"For this stress, choose a relation from {offered}, not {relation!r}."
            )
        if not 0 < settings.percent < 100:
            raise ValueError(f"Read at between 0 and 100% failed, not {settings.percent:g}.")
        span, use = reach(study), settings.use
        if use <= 0 < span.low:
            raise ValueError(f"The tested stresses are positive, so raise {use:g} above 0.")
        compared = []
        if settings.compare == "relations":
            compared = [Model(study, RELATIONS[x][0].split(":")[0], law, x) for x in offered]
        elif settings.compare == "distributions":
            compared = [Model(study, name, x, relation) for x, name in papers.LAWS.items()]
        mine = (model for model in compared if (model.law, model.relation) == (law, relation))
        chosen = next(mine, Model(study, "fit", law, relation))
        low, high = min(span.low, use), max(span.high, use)
        # Closer together at the low end, where the curves bend most.
        stresses = study.levels or tuple((low + (high - low) * np.linspace(0, 1, 21) ** 2).tolist())
        compared = [model for model in compared if model.fit.converged]
        return Extrapolated(study, chosen, compared, settings.percent / 100, use, stresses)

    def draw(self, numbers: Extrapolated) -> None:
        study, chosen, p, x = numbers.study, numbers.chosen, numbers.p, numbers.stresses
        places, data = _shown(study, chosen.law, chosen.relation)
        rivals = [model for model in numbers.compared if model is not chosen]
        fitted = [chosen, *rivals] if chosen.fit.converged else []
        read = study.levels or (numbers.use,)
        # Room for each curve where it is read, and for the chosen one at the highest stress.
        lives = [life_curve(model, p, read) for model in fitted]
        if fitted:
            lives += [limit_curves(chosen, p, read), life_curve(chosen, p, x)[-1]]
        if study.is_simulated:
            lives.append(true_curve(p, read))
        self._frame(numbers, places, *lives)
        self.censored.set(places[~data.event], data.time[~data.event])
        self.failures.set(places[data.event], data.time[data.event])
        if not fitted:
            return
        life = life_curve(chosen, p, x)
        lower, upper = np.clip(limit_curves(chosen, p, x), 1e-30, 1e30)
        self.life.label = f"B{100 * p:g} life" * bool(study.levels)
        if study.levels:
            beside = np.arange(len(x)) + 0.2
            self.interval.segments(beside, beside, lower, upper)
            self.life.set(beside, life)
            for mark, model in zip(self.rivals, rivals, strict=False):
                mark.label = model.name
                mark.segments(beside - 0.1, beside + 0.1, *[life_curve(model, p, x)] * 2)
            return
        self.line.label = f"B{100 * p:g} life" + f": {chosen.name}" * bool(rivals)
        self.line.set(x, life)
        self.band.set(x, lower, upper)
        for mark, model in zip(self.rivals, rivals, strict=False):
            mark.label = model.name
            mark.set(x, life_curve(model, p, x))
        if study.is_simulated:
            self.truth.set(x, true_curve(p, x))
        at_use = np.clip(chosen.life(p, numbers.use), 1e-30, 1e30)
        self.interval.set([numbers.use] * 2, at_use[1:])
        self.life.set(numbers.use, at_use[0])

    def _frame(self, numbers: Extrapolated, places: FloatArray, *lives: Any) -> None:
        study, x, y, stresses = numbers.study, self.plot.x, self.plot.y, numbers.stresses
        first, last = papers.time_range(study.data)
        unit = f" ({study.data.unit})" if study.data.unit else ""
        y.relabel(f"life{unit}, log scale")
        y.fit(first, last * 3, *(np.clip(part, first / 1e4, last * 1e6) for part in lives))
        papers.rule_decades(y)
        x.relabel(f"{study.name} x")
        x.name_ticks(range(len(study.levels)), [worded(str(level)) for level in study.levels])
        if study.levels:
            x.set_limits(-0.5, len(stresses) - 0.3)
            return
        x.set_limits(stresses[0], stresses[-1])
        tested = places.min(), places.max()
        self.tested.set(tested, *y.limits)
        self.tested_name.set(np.mean(tested), y.limits[1], ["tested"])
        self.cursor.at(numbers.use)

    @staticmethod
    def _use(numbers: Extrapolated) -> Any:
        return numbers.stresses[0] if numbers.study.levels else numbers.use

    def describe(self, numbers: Extrapolated) -> str:
        study, chosen, use = numbers.study, numbers.chosen, self._use(numbers)
        if not chosen.fit.converged:
            return chosen.fit.notes[0]

        def reading(stress: Any) -> str:
            life, *limits = chosen.life(numbers.p, stress)
            return papers.with_limits(life, (limits[0], limits[1]), study.data.unit)

        text = f"At {study.name} {worded(use)}, {100 * numbers.p:g}% fail by {reading(use)}."
        if study.levels:
            last = numbers.stresses[-1]
            return f"{text} At {worded(last)} they do by {reading(last)}."
        if study.is_simulated:
            text += f" The truth is {papers.rounded(true_law(use).ppf(numbers.p))}."
        if len(numbers.compared) > 1:
            lives = sorted(model.life(numbers.p, use)[0] for model in numbers.compared)
            least, most = papers.rounded(lives[0]), papers.rounded(lives[-1])
            return f"{text} The models compared give from {least} to {most}."
        values = study.data.covariate(study.stress)
        inside = values.min() <= use <= values.max()
        return text if inside else f"{text} No item was tested at this stress."

    def working(self, numbers: Extrapolated) -> kit.Working:
        chosen, use, column = numbers.chosen, self._use(numbers), f"B{100 * numbers.p:g}"
        if models := numbers.compared:
            rows = [
                [model.name, f"{model.fit.aic:.1f}", papers.rounded(model.life(numbers.p, use)[0])]
                for model in models
            ]
            at = models.index(chosen) if chosen in models else None
            return kit.Working(["", "AIC", column], rows, at)
        if not chosen.fit.converged:
            return kit.Working()
        study = numbers.study
        tested = study.data.covariate(study.stress)
        stresses = study.levels or sorted({use, float(tested.min()), float(tested.max())})
        rows = [[worded(x), *map(papers.rounded, chosen.life(numbers.p, x))] for x in stresses]
        return kit.Working(["x", column, "lower", "upper"], rows, list(stresses).index(use))

    def caption(self, numbers: Extrapolated) -> str:
        inspected = isinstance(numbers.study.data, IntervalLifetimes)
        return "A failure is drawn midway in its interval. " * inspected + numbers.study.caption

    def is_random(self, numbers: Extrapolated) -> bool:
        return numbers.study.is_simulated

    def hidden_controls(self, numbers: Extrapolated) -> list[str]:
        study = numbers.study
        single = ["relation"] * (len(relations_for(study)) == 1)
        return [*study.hidden_controls(), *single, *["use"] * bool(study.levels)]
