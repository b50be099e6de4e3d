"""The events that a trial needs, checked by running it many times."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .... import estimation as est
from .... import models
from ... import kit
from ...kit import theme

_TRIALS, _BATCH, _MOST_EVENTS = 1000, 50, 50_000
_RATIOS = np.linspace(0.2, 0.9, 71)


@dataclass(frozen=True)
class Plan:
    ratio: float
    power: float
    share: float
    actual: float
    events: int
    seed: int
    trials: int = 0
    significant: int = 0


def actual_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(0.2, 1, automatic=settings.planned_ratio, step=0.01)


class PlanningView(kit.JobView[Plan]):
    name = "planning"
    question = "How many deaths must a trial see, to find a real effect?"
    controls = ("planned_ratio", "power", "share", "actual_ratio")
    job_label = f"Run {_TRIALS:,} trials"

    def build(self) -> list[list[kit.Plot]]:
        ratio = kit.Axis("planned hazard ratio", 0.15, 0.95)
        needs = kit.Plot(ratio, kit.Axis("events needed, log scale", 3, 30_000, log=True), 330)
        self.needed = needs.line(theme.MODEL, "events needed").without_legend()
        self.cursor, self.plan = needs.cursor("planned_ratio"), needs.points(theme.MODEL, size=90)
        self.count = needs.labels(theme.MODEL, "end", shift=(-8, 12), size=14)
        self.plot = plot = kit.Plot(kit.Axis("events seen", ticks=5), kit.Axis("power"), 330)
        self.wanted = plot.level(theme.REFERENCE, "wanted", slider="power")
        self.power = plot.line(theme.MODEL, "by the formula")
        self.stop = plot.line(theme.CURSOR)
        self.simulated = plot.points(theme.TRUTH, "in simulated trials", size=150)
        self.stop_name = plot.labels(theme.REFERENCE, "start", shift=(5, 10))
        return [[needs, plot]]

    def compute(self, settings: kit.Settings) -> Plan:
        s = settings
        events = est.events_needed(s.planned_ratio, s.power, share=s.share)
        if events > _MOST_EVENTS:
            raise ValueError("That needs too many events to simulate. Plan a ratio further from 1.")
        est.logrank_power(s.actual_ratio, events)
        return Plan(s.planned_ratio, s.power, s.share, s.actual_ratio, int(events), s.seed)

    def work(self, numbers: Plan) -> Iterator[tuple[float, Plan]]:
        rng, plan, found = np.random.default_rng(numbers.seed), numbers, 0
        arms = models.Exponential(1), models.Exponential(plan.actual)
        patients = max(2 * plan.events, 20)
        for done in range(1, _TRIALS + 1):
            trial = models.two_arm_trial(
                *arms, patients, rng=rng, share=plan.share, events=plan.events
            )
            found += est.logrank(trial).pvalue < 0.05
            if done % _BATCH == 0:
                yield done / _TRIALS, replace(plan, trials=done, significant=found)

    def draw(self, numbers: Plan) -> None:
        plan = numbers
        self.needed.set(_RATIOS, est.events_needed(_RATIOS, plan.power, share=plan.share))
        self.cursor.at(plan.ratio)
        self.plan.set(plan.ratio, plan.events)
        self.count.set(max(plan.ratio, 0.3), plan.events, [f"{plan.events:,}"])
        self.plot.x.fit(0, 1.8 * plan.events)
        seen = np.linspace(0, self.plot.x.limits[1], 81)
        self.power.set(seen, est.logrank_power(plan.actual, seen, share=plan.share))
        self.wanted.at(plan.power)
        self.stop.set([plan.events] * 2, [0, 1])
        self.stop_name.set(plan.events, 0, ["the trial stops"])
        if plan.trials:
            self.simulated.set(plan.events, plan.significant / plan.trials)

    def describe(self, numbers: Plan) -> str:
        plan = numbers
        power = est.logrank_power(plan.actual, plan.events, share=plan.share)
        text = (
            f"To find a hazard ratio of {kit.number(plan.ratio)} with {kit.percent(plan.power)} "
            f"power and {kit.percent(plan.share)} treated, the trial needs {plan.events:,} events."
        )
        if plan.actual != plan.ratio:
            text += f" If the ratio is really {kit.number(plan.actual)}, its power is {power:.0%}."
        if plan.trials:
            share = kit.percent(plan.significant / plan.trials)
            text += f" Of {plan.trials:,} simulated trials, {share} were significant."
        return text

    def caption(self, numbers: Plan) -> str:
        return (
            "A two-sided log-rank test at the 5% level. A simulated trial enrols twice as many "
            "patients as it needs events, and at least 20."
        )

    def is_random(self, numbers: Plan) -> bool:
        return numbers.trials > 0
