"""Each batch on one sheet of paper. If stress only stretches time, their lines are parallel."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import pandas as pd

from .... import estimation as est
from .... import models
from ...._core.arrays import IntArray
from ....data import DataError
from ... import kit
from ...kit import theme
from .._lifetimes import paper as papers
from ._study import CONTROLS, Study, fit_of, rescaled, study_for, worded

_SYMBOLS = ("circle", "square", "triangle", "diamond", "cross", "ring")
_LOOKS = [replace(look, symbol=x) for look, x in zip(theme.GROUPS, _SYMBOLS, strict=True)]  # type: ignore[arg-type]


@dataclass(frozen=True)
class Batch:
    name: str
    paper: est.ProbabilityPlot
    # None where the batch has too few failures for a line.
    line: models.LifetimeLaw | None
    slope: float


@dataclass(frozen=True)
class Batches:
    study: Study
    law: str
    separate: bool
    batches: list[Batch]
    # How many there are, of which the first few are drawn.
    total: int

    @property
    def with_lines(self) -> list[tuple[Batch, models.LifetimeLaw]]:
        return [(batch, batch.line) for batch in self.batches if batch.line]


def _split(study: Study) -> tuple[IntArray, list[str]]:
    """Each row's batch, and their names. A stress with many values is cut near its quartiles."""
    values = study.data.covariate(study.stress)
    if study.levels:
        levels = [level for level in study.levels if (values == level).any()]
        return pd.Index(levels).get_indexer(values), [worded(str(level)) for level in levels]
    distinct, codes = np.unique(values, return_inverse=True)
    if len(distinct) <= len(_LOOKS):
        return codes, [worded(value) for value in distinct.tolist()]
    tops = np.quantile(values, [0.25, 0.5, 0.75], method="lower")
    tops = np.unique(np.minimum(tops, distinct[-2]))
    codes = np.searchsorted(tops, values)
    parts = [values[codes == code] for code in range(len(tops) + 1)]
    ends = [dict.fromkeys([worded(part.min()), worded(part.max())]) for part in parts]
    return codes, [" to ".join(pair) for pair in ends]


@lru_cache(maxsize=6)
def _batches(study: Study, law: str, separate: bool) -> Batches:
    data = rescaled(study, fit_of(study, law)) if study.others else study.data
    codes, names = _split(study)
    labelled = data.with_covariates(batch=pd.Categorical(codes))
    together = est.fit_aft(labelled, law, "batch")
    batches = []
    for code, name in enumerate(names[: len(_LOOKS)]):
        rows = data.take(codes == code)
        line = _own_line(rows, law) if separate else _line(together, batch=code)
        batches.append(Batch(name, est.probability_plot(rows, law), *line))
    return Batches(study, law, separate, batches, len(names))


def _own_line(rows: papers.Data, law: str) -> tuple[models.LifetimeLaw | None, float]:
    try:
        return _line(est.fit_aft(rows, law, []))
    except DataError:
        return None, np.nan


def _line(
    fit: est.AcceleratedFailureTime, **values: int
) -> tuple[models.LifetimeLaw | None, float]:
    """The law and its slope, if the data determine them."""
    # A batch that was all censored at time 0 is no level of the fit.
    with suppress(ValueError):
        if np.isfinite(fit.quantile_interval([0.1, 0.5], values)).all():
            return fit.law(values), 1 / fit.params["scale"]
    return None, np.nan


class BatchesView(kit.View[Batches]):
    name = "batches"
    question = "Does the stress only stretch time?"
    controls = (*CONTROLS, "law", "separate")

    def build(self) -> list[kit.Plot]:
        self.panel = papers.PaperPanel()
        plot = self.panel.plot
        self.lines = [plot.line(look, "line").without_legend() for look in _LOOKS]
        self.points = [plot.points(look, "batch", size=42) for look in _LOOKS]
        self.names = [plot.labels(look, "end", (-7, 2)) for look in _LOOKS]
        return [plot]

    def compute(self, settings: kit.Settings) -> Batches:
        return _batches(study_for(settings), settings.law, settings.separate)

    def draw(self, numbers: Batches) -> None:
        plot, sheets = self.panel.plot, [batch.paper for batch in numbers.batches]
        first, last = papers.time_range(numbers.study.data)
        papers.cover(plot.x, first, last * (last / first) ** 0.35, *(x.time for x in sheets))
        paper = sheets[0]
        self.panel.rule(paper, numbers.law, [0.02, 0.8], *(x.failed for x in sheets))
        failed = self.panel.proportions()
        named = []
        for at, batch in enumerate(numbers.batches):
            self.points[at].label = f"{numbers.study.name} {batch.name}"
            self.points[at].resize(42 if len(batch.paper.time) < 30 else 14)
            self.points[at].set(batch.paper.time, paper.height(batch.paper.failed))
            if batch.line:
                times = self.panel.within_reach(batch.line.ppf(failed))
                self.lines[at].label = f"line for {batch.name}"
                self.lines[at].set(times, paper.height(failed))
                named.append((times[-2], at))
        # A line is named at its top, if no other is just to its left.
        before, width = plot.x.limits[0], np.ptp(np.log(plot.x.limits))
        for time, at in sorted(named):
            name = numbers.batches[at].name
            if np.log(time / before) > 0.02 * width * (len(name) + 1) and time < plot.x.limits[1]:
                self.names[at].set(time, paper.height(failed[-2]), [name])
            before = time

    def describe(self, numbers: Batches) -> str:
        drawn, name = numbers.with_lines, numbers.study.name
        lacking = len(numbers.batches) - len(drawn)
        rest = f" {lacking} of the batches had too few failures for a line." * bool(lacking)
        if len(drawn) < 2:
            return f"No two batches can be compared.{rest}"
        if numbers.separate:
            slopes = [batch.slope for batch, _ in drawn]
            return (
                f"Fitted one by one, the lines have slopes from {kit.number(min(slopes))} to "
                f"{kit.number(max(slopes))}. If {name} only stretches time, they differ by chance "
                f"alone.{rest}"
            )
        (first, one), (last, other) = drawn[0], drawn[-1]
        return (
            f"The lines share the slope {kit.number(first.slope)}. At any per cent failed, life at "
            f"{name} {first.name} is {kit.number(one.median() / other.median())} times as long as "
            f"at {last.name}.{rest}"
        )

    def working(self, numbers: Batches) -> kit.Working:
        rows = [
            [batch.name, kit.number(batch.slope), *map(papers.rounded, line.ppf([0.1, 0.5]))]
            for batch, line in numbers.with_lines
        ]
        return kit.Working(["x", "slope", "B10", "B50"], rows)

    def caption(self, numbers: Batches) -> str:
        some = f"Shown: the first {len(numbers.batches)} of {numbers.total} batches. "
        return some * (numbers.total > len(numbers.batches)) + numbers.study.caption

    def is_random(self, numbers: Batches) -> bool:
        return numbers.study.is_simulated

    def hidden_controls(self, numbers: Batches) -> list[str]:
        return numbers.study.hidden_controls()
