"""The wear at which to renew an item."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np

from ... import models
from ..._core.arrays import FloatArray
from .. import kit
from ..kit import theme

# Shares of the failure level, crowded towards it, where the cost turns sharply.
_SHARES = 1 - 0.95 * np.linspace(1, 0, 50) ** 1.6


@dataclass(frozen=True)
class Costs:
    policy: models.Maintenance
    best: float
    lowest: float
    chance: FloatArray
    cost: FloatArray
    cost_in_time: FloatArray


@lru_cache(maxsize=2)
def _costs(policy: models.Maintenance) -> Costs:
    s = policy.level * _SHARES
    curves = policy.failure_chance(s), policy.cost_rate(s), policy.cost_rate_without_overshoot(s)
    best = policy.best_threshold()
    return Costs(policy, best, float(policy.cost_rate(best)), *curves)


class CostView(kit.View[tuple[Costs, float]]):
    question = "At what wear should an item be renewed?"
    controls = ("c", "s", "failure_cost", "alpha", "beta")

    def build(self) -> list[kit.Plot]:
        self.wear = kit.Axis("wear s at which to renew", ticks=9)
        self.top = kit.Plot(self.wear, kit.Axis("cost per unit of time"), 235, x_labels=False)
        bottom = kit.Plot(self.wear, kit.Axis("risk of failure", ticks=3), 140)
        self.in_time = self.top.line(theme.COMPARISON, "if no jump overshot")
        self.cost = self.top.line(theme.TRUTH, "with overshoot")
        self.best = self.top.points(theme.TRUTH, "cheapest", size=90)
        self.chance = bottom.line(theme.TERMINAL_CURVE, "one jump passes s and c")
        self.levels = [plot.line(theme.FAILURE_LEVEL, "level c") for plot in (self.top, bottom)]
        self.cursors = self.top.cursor("s"), bottom.cursor("s")
        return [self.top, bottom]

    def compute(self, settings: kit.Settings) -> tuple[Costs, float]:
        process = models.GammaProcess(settings.alpha, settings.beta)
        costs = _costs(models.Maintenance(process, settings.c, 1.0, settings.failure_cost))
        # Refuses an s beyond the level.
        costs.policy.failure_chance(settings.s)
        return costs, settings.s

    def draw(self, numbers: tuple[Costs, float]) -> None:
        costs, chosen = numbers
        s, lowest = costs.policy.level * _SHARES, costs.lowest
        self.wear.fit(0, costs.policy.level)
        self.top.y.fit(0, min(costs.cost[-1], 4 * lowest), 2 * lowest)
        self.in_time.set(s, costs.cost_in_time)
        self.cost.set(s, costs.cost)
        self.best.set(costs.best, lowest)
        self.chance.set(s, costs.chance)
        for line, height in zip(self.levels, (self.top.y.limits[1], 1), strict=True):
            line.set([costs.policy.level] * 2, [0, height])
        for cursor in self.cursors:
            cursor.at(chosen)

    def describe(self, numbers: tuple[Costs, float]) -> str:
        (costs, s), policy = numbers, numbers[0].policy
        return (
            f"Renewing at s = {s:g}, a cycle lasts {kit.number(policy.cycle_length(s))} on average "
            f"and {kit.percent(policy.failure_chance(s))} of cycles end in failure, which costs "
            f"{kit.number(policy.cost_rate(s))} per unit of time. The cheapest choice is "
            f"s = {kit.number(costs.best)}, at {kit.number(costs.lowest)}."
        )

    def caption(self, numbers: tuple[Costs, float]) -> str:
        return "A planned renewal costs 1."


def _threshold_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(0.1, max(settings.c, 0.1), automatic=kit.tidy(settings.c / 2), step=0.05)


class MaintenanceExplorer(kit.Explorer):
    """The long-run cost of renewing an item when its wear passes s, short of the failure level c.

    Parameters
    ----------
    alpha, beta, c : float
        As for `GammaProcessExplorer`.
    s : float, optional
        The wear at which to renew; half of c by default.
    failure_cost : float
        The cost of a failure, where a planned renewal costs 1.
    """

    views = (CostView,)

    alpha = kit.Slider(5.0, 0.5, 10, 0.1, label="wear rate α")
    beta = kit.Slider(1.0, 0.5, 3, 0.05, label="acceleration β")
    c = kit.Slider(7.0, 1, 25, 0.5, label="failure level c")
    s = kit.Slider(None, label="renew at wear s", span=_threshold_span)
    failure_cost = kit.Slider(5.0, 1, 100, log=True, label="cost of a failure")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Failure is a disaster": {"failure_cost": 100},
        "Failure costs no more": {"failure_cost": 1},
        "Many small jumps": {"c": 25},
    }
