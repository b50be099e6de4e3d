"""A few items under the plain model, beside a few under one of its rivals."""

import math
from dataclasses import dataclass, replace

from .... import models
from ... import kit
from ...kit import theme
from .._wear.levels import LARGE, WARNING_LEVEL
from ._panel import Items, WearPanel
from ._rivals import RIVALS, Rival

_LEVEL, _WARNING_LEVEL, _END = 7, 5, 15


@dataclass(frozen=True)
class Stories:
    rival: Rival
    both: list[Items]
    # For each, the chances of no failure by the end and of a warning first.
    left: list[float]
    warned: list[float]
    now: float


def _two_models(settings: kit.Settings) -> list[models.ThresholdModel]:
    """With α = 1, gamma wear has the mean and variance of Wiener wear with a drift of 1."""
    build, clock = models.ThresholdModel.from_params, {"alpha": 1, "beta": 1}
    if settings.rival == "random C":
        level = {"mu": math.log(_LEVEL), "sigma": settings.spread}
        return [
            build("lognormal", clock | level | {"c": _LEVEL}),
            build("lognormal", clock | level | {"s": _LEVEL}, random="C"),
        ]
    levels = {"c": _LEVEL, "s": _WARNING_LEVEL, "q": 0.5}
    plain = build("basic", clock | levels)
    if settings.rival == "frailty":
        return [plain, build("basic", clock | levels | {"frailty": settings.frailty})]
    return [plain, build("basic", levels | {"drift": settings.drift, "beta": 1}, process="wiener")]


class _FixedLevels:
    """The levels that all the items of a panel share."""

    def __init__(self, plot: kit.Plot) -> None:
        self._marks = {
            symbol: (
                plot.level(look, f"level {symbol}").without_legend(),
                plot.labels(look, "start", (6, 10), LARGE),
            )
            for symbol, look in (("c", theme.FAILURE_LEVEL), ("s", WARNING_LEVEL))
        }

    def draw(self, model: models.ThresholdModel) -> None:
        for symbol, (line, name) in self._marks.items():
            if level := model.params.get(symbol):
                line.at(level)
                name.set(0, level, [f"level {symbol}"])


class OtherWearView(kit.AnimatedView[Stories]):
    name = "other wear"
    question = "What else might lie behind the same two events?"
    controls = ("rival", "frailty", "spread", "drift", "items")

    def build(self) -> list[list[kit.Plot]]:
        self.time, self.wear = kit.Axis("time t", 0, _END), kit.Axis("wear", ticks=7)
        self.panels = [WearPanel(self.time, self.wear, first) for first in (True, False)]
        self.levels = [_FixedLevels(panel.plot) for panel in self.panels]
        return [[panel.plot for panel in self.panels]]

    def compute(self, settings: kit.Settings) -> Stories:
        both = _two_models(settings)
        drawn = [Items.of(model, settings.items, settings.seed, 1.1 * _END) for model in both]
        left = [float(model.net_survival("terminal", _END)) for model in both]
        warned = [model.chance("non-terminal") for model in both]
        return Stories(RIVALS[settings.rival], drawn, left, warned, _END)

    def duration(self, numbers: Stories) -> float:
        return _END

    def advance(self, numbers: Stories, time: float) -> Stories:
        return replace(numbers, now=time)

    def draw(self, numbers: Stories) -> None:
        self.wear.set_limits(*((-6, 10) if "drift" in numbers.both[1].model.params else (0, 12)))
        headings = numbers.rival.plain, numbers.rival.words
        for panel, levels, heading, shown in zip(
            self.panels, self.levels, headings, numbers.both, strict=True
        ):
            panel.draw(heading, shown, numbers.now)
            levels.draw(shown.model)

    def describe(self, numbers: Stories) -> str:
        left, warned = (
            [f"{100 * share:.0f}%" for share in pair] for pair in (numbers.left, numbers.warned)
        )
        failed = [shown.failed_by(numbers.now) for shown in numbers.both]
        return (
            f"Of all such items, {left[0]} on the left and {left[1]} on the right still work at "
            f"t = {_END}. A warning comes first for {warned[0]} and {warned[1]}. Failures here by "
            f"t = {kit.number(numbers.now)}: {failed[0]} and {failed[1]}."
        )

    def caption(self, numbers: Stories) -> str:
        basic = numbers.both[0].model.law.name == "basic"
        levels = "Half of the items warn at s" if basic else "The random level is lognormal"
        return f"Simulated, with α = 1 and β = 1. {levels}."

    def is_random(self, numbers: Stories) -> bool:
        return True
