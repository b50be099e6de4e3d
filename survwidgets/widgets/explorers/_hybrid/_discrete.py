"""Kaplan–Meier as a hybrid system with no smooth part."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from .... import models
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from .._chosen import Chosen, nearest
from .._lifetimes import samples

_system_of = lru_cache(maxsize=2)(est.discrete_system)


@dataclass(frozen=True)
class Replay:
    sample: samples.Sample
    system: models.HybridSystem
    curve: est.KaplanMeier
    chosen: int


def _jumps(data: Lifetimes) -> int:
    return len(_system_of(data).interventions)


def jump_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(1, _jumps(samples.observed(settings.data).data))


class DiscreteView(samples.SampleView[Replay]):
    name = "Kaplan–Meier"
    question = "What is left if the hazard is 0, and the data supply the interventions?"
    controls = ("data", "jump")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis(ticks=7)
        top = kit.Plot(time, kit.Axis("survival S"), 190, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("head count z", ticks=5), 185)
        self.survival = top.steps(theme.Look("vermilion", width=7, opacity=0.4), "the system's S")
        self.curve = top.steps(theme.KAPLAN_MEIER, "Kaplan–Meier")
        self.heads = self.bottom.steps(theme.HEAD_COUNT, "head count")
        self.cursors = top.cursor(), self.bottom.cursor()
        for cursor in self.cursors:
            cursor.on_drag(lambda time: self.move(jump=nearest(self._times, time) + 1))
        self.chosen = Chosen(self.bottom, size=280, lift=9)
        self.jumps = self.bottom.points(theme.HEAD_COUNT, "jump: click one", size=36)
        self.jumps.on_click(lambda position: self.move(jump=position + 1))
        return [top, self.bottom]

    def compute(self, settings: kit.Settings) -> Replay:
        sample = samples.observed(settings.data)
        if not 1 <= settings.jump <= (most := _jumps(sample.data)):
            raise ValueError(f"Choose a jump from 1 to {most}, not {settings.jump}.")
        curve = est.kaplan_meier(sample.data)
        return Replay(sample, _system_of(sample.data), curve, settings.jump - 1)

    def draw_panels(self, numbers: Replay) -> None:
        system, table = numbers.system, numbers.curve.risk_table
        times = np.append(table.start, table.time)
        self.bottom.y.fit(0, heads := system.survivors(times, "head count"))
        self.survival.set(times, system.survival(times))
        self.curve.set(*kit.corners(numbers.curve))
        self.heads.set(times, heads)
        self._times, j = np.array([jump[0] for jump in system.interventions]), numbers.chosen
        after = system.survivors(self._times, "head count")
        self.jumps.set(self._times, after)
        self.chosen.draw(self._times[j], after[j], f"jump {j + 1}")
        for cursor in self.cursors:
            cursor.at(self._times[j])

    def working(self, numbers: Replay) -> kit.Working:
        steps, n = numbers.system.interventions, kit.number
        window = kit.around(numbers.chosen, len(steps), 12)
        rows = [
            [n(time, 4), n(beta), n(gamma), kit.chance(numbers.system.survival(time))]
            for time, _, beta, gamma in steps[window.start : window.stop]
        ]
        return kit.Working(("τ", "β = d/n", "γ", "S"), rows, numbers.chosen - window.start)

    def describe(self, numbers: Replay) -> str:
        time, _, beta, gamma = numbers.system.interventions[numbers.chosen]
        what = f"a proportion β = {kit.number(beta)} fails, which lowers both S and the head count"
        if not beta:
            change = "late entry" if gamma > 0 else "censoring"
            what = f"{change} with γ = {kit.number(gamma)} changes the head count, and not S"
        return (
            f"At {numbers.sample.time(time)}, {what}. The system then has S = "
            f"{numbers.system.survival(time):.3f}, and Kaplan–Meier is "
            f"{kit.chance(numbers.curve.survival(time))}."
        )
