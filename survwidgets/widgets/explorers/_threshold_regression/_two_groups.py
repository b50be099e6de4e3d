"""The same few items, without a risk factor and with it."""

from dataclasses import dataclass, replace
from functools import lru_cache

from .... import models
from ... import kit
from ...kit import theme
from .._wear.levels import LARGE, FailureLevel
from . import _groups
from ._panel import Items, WearPanel


@dataclass(frozen=True)
class Twins:
    effect: str
    groups: list[Items]
    medians: list[float]
    end: float
    now: float


@lru_cache(maxsize=4)
def _group(model: models.ThresholdModel, n: int, seed: int) -> tuple[Items, float]:
    return Items.of(model, n, seed), _groups.lifetime(model).median()


class TwoGroupsView(kit.AnimatedView[Twins]):
    name = "two groups"
    question = "How can a risk factor shorten a life?"
    controls = ("on", "strength", "c", "items")

    def build(self) -> list[list[kit.Plot]]:
        self.time, self.wear = kit.Axis("time t", ticks=5), kit.Axis("wear G(t)")
        self.panels = [WearPanel(self.time, self.wear, first) for first in (True, False)]
        left, right = (panel.plot for panel in self.panels)
        self.level = FailureLevel([left], name="c = {}", at_end=True)
        self.moved = right.level(theme.FAILURE_LEVEL, "level with the factor").without_legend()
        self.moved_name = right.labels(theme.FAILURE_LEVEL, "end", (-8, 11), LARGE)
        return [[left, right]]

    def compute(self, settings: kit.Settings) -> Twins:
        both = _groups.two_models(settings)
        groups, medians = zip(
            *(_group(m, settings.items, settings.seed) for m in both), strict=True
        )
        last = max(group.items.terminal.max() for group in groups)
        end = kit.tidy(max(1.5 * medians[0], 1.03 * last), 3)
        effect = _groups.effect_in_words(settings.on, settings.strength)
        return Twins(effect, list(groups), list(medians), end, end)

    def duration(self, numbers: Twins) -> float:
        return numbers.end

    def advance(self, numbers: Twins, time: float) -> Twins:
        return replace(numbers, now=time)

    def draw(self, numbers: Twins) -> None:
        plain, moved = (group.model.level for group in numbers.groups)
        self.time.fit(0, numbers.end, numbers.now, headroom=0.02)
        self.wear.fit(0, 1.4 * max(plain, moved) + 1)
        for panel, name, group in zip(self.panels, _groups.GROUPS, numbers.groups, strict=True):
            panel.draw(name, group, numbers.now)
        self.level.draw(plain)
        self.moved.at(moved)
        self.moved_name.set(self.time.limits[1], moved, [f"c = {kit.number(moved)}"])

    def describe(self, numbers: Twins) -> str:
        (plain, other), n, now = numbers.groups, kit.number, numbers.now
        return (
            f"{numbers.effect} The median lifetime goes from {n(numbers.medians[0])} to "
            f"{n(numbers.medians[1])}, and the chance q of a warning from "
            f"{plain.model.share_below:.2f} to {other.model.share_below:.2f}. Failures by "
            f"t = {n(now)}: {plain.failed_by(now)} on the left and {other.failed_by(now)} on the "
            "right."
        )

    def caption(self, numbers: Twins) -> str:
        return f"Simulated twins, with the same luck in both panels: {_groups.MODEL_IN_WORDS}."

    def is_random(self, numbers: Twins) -> bool:
        return True
