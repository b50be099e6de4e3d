"""Two models that give the same data, and disagree about what would happen without maintenance."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from .... import models
from ... import kit
from ...kit import theme
from ._model import model_for

_TIMES, _ITEMS = np.linspace(0, 3, 91), 1000


@dataclass(frozen=True)
class Twins:
    model: models.ThresholdModel
    sample: est.AalenJohansen
    twin_sample: est.AalenJohansen | None
    at: float


# The cursor moves without sampling again.
@lru_cache(maxsize=2)
def _sample(model: models.ThresholdModel, seed: int) -> est.AalenJohansen:
    return est.aalen_johansen(model.paths(_ITEMS, seed).competing_risks())


@lru_cache(maxsize=2)
def _twin_sample(model: models.ThresholdModel, seed: int) -> est.AalenJohansen:
    return est.aalen_johansen(model.sample_if_independent(_ITEMS, seed))


class CrudeAndNetView(kit.View[Twins]):
    name = "crude and net"
    question = "What would happen if the other event could not?"
    controls = ("q", "spread", "show_twin", "read_at")

    def build(self) -> list[list[kit.Plot]]:
        time = kit.Axis("time t", 0, 3, ticks=4)
        left = kit.Plot(time, kit.Axis("crude: proportion that fails first"), 370)
        right = kit.Plot(time, kit.Axis("net: proportion failed, with no maintenance"), 370)
        self.crude, self.net = (
            plot.line(theme.TERMINAL_CURVE, "shared wear") for plot in (left, right)
        )
        self.sample = left.steps(theme.TERMINAL_ESTIMATE, f"{_ITEMS:,} of its items")
        self.twin_sample = left.steps(theme.COMPARISON, "independent twin").without_legend()
        self.twin_net = right.line(theme.COMPARISON, "independent twin")
        self.cursors = left.cursor("read_at"), right.cursor("read_at")
        return [[left, right]]

    def compute(self, settings: kit.Settings) -> Twins:
        model, seed = model_for(settings), settings.seed
        twin = _twin_sample(model, seed) if settings.show_twin else None
        return Twins(model, _sample(model, seed), twin, settings.read_at)

    def draw(self, numbers: Twins) -> None:
        model = numbers.model
        self.crude.set(_TIMES, model.incidence("terminal", _TIMES))
        self.net.set(_TIMES, 1 - model.net_survival("terminal", _TIMES))
        self.sample.set(_TIMES, numbers.sample.incidence("terminal", _TIMES))
        if numbers.twin_sample:
            self.twin_sample.set(_TIMES, numbers.twin_sample.incidence("terminal", _TIMES))
            self.twin_net.set(_TIMES, 1 - model.net_survival_if_independent("terminal", _TIMES))
        for cursor in self.cursors:
            cursor.at(numbers.at)

    def describe(self, numbers: Twins) -> str:
        model, at = numbers.model, numbers.at
        text = (
            f"By t = {at:g}, failure has come first for "
            f"{kit.percent(model.incidence('terminal', at))} of the items. With no maintenance to "
            f"remove any, {kit.percent(1 - model.net_survival('terminal', at))} would fail."
        )
        if numbers.twin_sample:
            twin = kit.percent(1 - model.net_survival_if_independent("terminal", at))
            text += f" The independent twin has the same crude curves, and puts that at {twin}."
        return text

    def caption(self, numbers: Twins) -> str:
        return (
            "Simulated. Maintenance comes when an item's wear passes its own level S, and "
            "failure when it passes c."
        )

    def is_random(self, numbers: Twins) -> bool:
        return True
