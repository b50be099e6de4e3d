"""Two models that give the same data, and disagree about what would happen without Z."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from .... import models
from ... import kit
from ...kit import theme
from ._model import model_for

_TIMES, _ITEMS, _READ_AT = np.linspace(0, 3, 91), 1000, 2.0


@dataclass(frozen=True)
class Twins:
    model: models.ThresholdModel
    sample: est.AalenJohansen
    twin_sample: est.AalenJohansen | None


class CrudeAndNetView(kit.View[Twins]):
    name = "crude and net"
    question = "What would happen if the other event could not?"
    controls = ("q", "spread", "show_twin")

    def build(self) -> list[list[kit.Plot]]:
        time = kit.Axis("time t", 0, 3, ticks=4)
        left = kit.Plot(time, kit.Axis("crude: proportion with X first"), 370)
        right = kit.Plot(time, kit.Axis("net: proportion with X, were there no Z"), 370)
        self.crude, self.net = (
            plot.line(theme.TERMINAL_CURVE, "shared wear") for plot in (left, right)
        )
        self.sample = left.steps(theme.TERMINAL_ESTIMATE, f"{_ITEMS:,} of its items")
        self.twin_sample = left.steps(theme.COMPARISON, "independent twin").without_legend()
        self.twin_net = right.line(theme.COMPARISON, "independent twin")
        self.cursors = left.cursor(), right.cursor()
        return [[left, right]]

    def compute(self, settings: kit.Settings) -> Twins:
        model, twin = model_for(settings), None
        sample = est.aalen_johansen(model.paths(_ITEMS, settings.seed).competing_risks())
        if settings.show_twin:
            twin = est.aalen_johansen(model.sample_if_independent(_ITEMS, settings.seed))
        return Twins(model, sample, twin)

    def draw(self, numbers: Twins) -> None:
        model = numbers.model
        self.crude.set(_TIMES, model.incidence("terminal", _TIMES))
        self.net.set(_TIMES, 1 - model.net_survival("terminal", _TIMES))
        self.sample.set(_TIMES, numbers.sample.incidence("terminal", _TIMES))
        if numbers.twin_sample:
            self.twin_sample.set(_TIMES, numbers.twin_sample.incidence("terminal", _TIMES))
            self.twin_net.set(_TIMES, 1 - model.net_survival_if_independent("terminal", _TIMES))
        for cursor in self.cursors:
            cursor.at(_READ_AT)

    def describe(self, numbers: Twins) -> str:
        model = numbers.model
        text = (
            f"By t = {_READ_AT:g}, X has come first for "
            f"{kit.percent(model.incidence('terminal', _READ_AT))} of the items. With no Z to "
            f"remove any, {kit.percent(1 - model.net_survival('terminal', _READ_AT))} would meet X."
        )
        if numbers.twin_sample:
            twin = kit.percent(1 - model.net_survival_if_independent("terminal", _READ_AT))
            text += f" The independent twin has the same crude curves, and puts that at {twin}."
        return text

    def caption(self, numbers: Twins) -> str:
        return (
            "Simulated. Z comes when an item's wear passes its own level S, and X when it passes c."
        )

    def is_random(self, numbers: Twins) -> bool:
        return True
