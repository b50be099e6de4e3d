"""A covariate that changes: the wait for a transplant, counted wrongly and rightly."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from .... import estimation as est
from .... import models
from ....data import DataError, Lifetimes, SemiCompetingRisks
from ... import kit
from ...kit import theme
from .._regression.covariates import credit, time_label
from .._regression.forest import Forest
from .._regression.wording import Ratio

PATIENTS_DRAWN = 12
_NAME = "transplanted"


@dataclass(frozen=True)
class Waiting:
    patients: SemiCompetingRisks
    # The rows that the model sees, of the patients drawn.
    rows: Lifetimes
    ratios: dict[str, Ratio]
    item: int
    split: bool
    simulated: bool


@cache
def _one_row_each(heart: Lifetimes) -> SemiCompetingRisks:
    """Stanford's start–stop rows, joined up again."""
    last = heart.take(np.diff(heart.covariate("id"), append=np.inf) > 0)
    transplanted, day = last.covariate("transplant") == "yes", last.to_frame()["entry"]
    return SemiCompetingRisks(
        day, transplanted, last.time, last.event, unit=heart.unit, source=heart.source
    )


@lru_cache(maxsize=2)
def _analysed(
    source: Any, wait: float, seed: int
) -> tuple[SemiCompetingRisks, Lifetimes, Lifetimes]:
    """The patients, and their rows unsplit and split."""
    if source == "simulated":
        if wait <= 0:
            raise ValueError("The mean wait must be positive.")
        source = models.responder_sample(500, 1 / 150, 1 / wait, 1, 400, seed)
    patients = _one_row_each(source) if isinstance(source, Lifetimes) else source
    numbered = patients.with_covariates(**dict.fromkeys(patients.covariate_names))
    numbered = numbered.with_covariates(item=np.arange(len(patients)))
    ever = numbered.terminal_event().with_covariates(**{_NAME: patients.event1})
    return patients, ever, numbered.start_stop(_NAME)


@lru_cache(maxsize=4)
def _ratio(rows: Lifetimes) -> Ratio:
    try:
        return Ratio.of(est.fit_cox(rows, _NAME), _NAME)
    except DataError:
        return Ratio(np.nan, np.nan, np.nan)


class WaitingView(kit.View[Waiting]):
    name = "waiting"
    question = "Does a transplant save lives, or do survivors get the transplants?"
    controls = ("candidates", "wait", "split", "item")

    def build(self) -> list[kit.Plot]:
        self.plot = plot = kit.Plot(kit.Axis("time t", ticks=5), kit.Axis("patient"), 240)
        self.halo = plot.line(theme.Look("orange", width=13, opacity=0.3))
        self.without = plot.line(theme.Look("grey", width=2), "counted as waiting")
        self.after = plot.line(theme.Look("blue", width=5), "counted as transplanted")
        self.transplants = plot.points(theme.NON_TERMINAL_EVENT, "transplant", size=70)
        self.deaths = plot.points(theme.TERMINAL_EVENT, "death", size=70)
        self.censored = plot.points(theme.CENSORING, "censored", size=45).without_legend()
        self.forest = Forest(125, reach=16, rows=2)
        return [plot, self.forest.plot]

    def compute(self, settings: kit.Settings) -> Waiting:
        s, simulated = settings, settings.candidates == "simulated"
        patients, ever, split = _analysed(s.candidates, s.wait, s.seed * simulated)
        if not 1 <= s.item <= PATIENTS_DRAWN:
            raise ValueError(f"Choose a patient from 1 to {PATIENTS_DRAWN}, not {s.item}.")
        ratios = {"ever transplanted": _ratio(ever)}
        if s.split:
            ratios["start–stop rows"] = _ratio(split)
        rows = split if s.split else ever
        drawn, item = rows.take(rows.covariate("item") < PATIENTS_DRAWN), min(s.item, len(patients))
        return Waiting(patients, drawn, ratios, item - 1, s.split, simulated)

    def draw(self, numbers: Waiting) -> None:
        rows, patients = (
            numbers.rows,
            numbers.patients.take(np.unique(numbers.rows.covariate("item")).astype(int)),
        )
        y, lanes = -1 - rows.covariate("item"), -1.0 - np.arange(len(patients))
        # The waits are short beside the longest lives, which run off the plot.
        waits = patients.time1[patients.event1]
        end = 400 if numbers.simulated else max(3 * waits.max(initial=0), np.median(patients.time2))
        self.plot.x.fit(0, end, headroom=0)
        self.plot.x.relabel("time t (days)" if numbers.simulated else time_label(rows))
        self.plot.y.set_limits(lanes[-1] - 0.7, -0.3)
        self.plot.y.name_ticks(lanes.tolist(), [str(i + 1) for i in range(len(lanes))])
        start, after = (
            0 * rows.time if rows.entry is None else rows.entry,
            rows.covariate(_NAME) > 0,
        )
        self.halo.set([0, patients.time2[numbers.item]], [lanes[numbers.item]] * 2)
        for line, mine in (self.without, ~after), (self.after, after):
            line.segments(start[mine], rows.time[mine], y[mine], y[mine])
        self.transplants.set(waits, lanes[patients.event1])
        for symbols, mine in (self.deaths, patients.event2), (self.censored, ~patients.event2):
            symbols.set(patients.time2[mine], lanes[mine])
        self.forest.draw(numbers.ratios, 1.0 if numbers.simulated else None)

    def working(self, numbers: Waiting) -> kit.Working:
        rows = numbers.rows.take(numbers.rows.covariate("item") == numbers.item)
        start = 0 * rows.time if rows.entry is None else rows.entry
        columns = start, rows.time, rows.event, rows.covariate(_NAME)
        table = [[kit.number(float(x)) for x in row] for row in zip(*columns, strict=True)]
        line = f"The model sees patient {numbers.item + 1} as {kit.count(len(table), 'row')}."
        return kit.Working(("start", "stop", "died", "transplant"), table, None, [line])

    def describe(self, numbers: Waiting) -> str:
        patients, (ever, *split) = numbers.patients, numbers.ratios.values()
        return (
            f"Of {len(patients):,} candidates, {patients.event1.sum():,} had a transplant. Counted "
            f"as transplanted from the start, their hazard ratio is {ever}."
            + "".join(f" Counted so only from the day of the transplant, it is {x}." for x in split)
        )

    def caption(self, numbers: Waiting) -> str:
        origin = "Simulated." if numbers.simulated else credit(numbers.rows)
        return (
            f"The first {PATIENTS_DRAWN} patients are drawn, and all are fitted. {origin}".strip()
        )

    def is_random(self, numbers: Waiting) -> bool:
        return numbers.simulated
