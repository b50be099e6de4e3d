"""The hazard as a head count: failures in a period, out of those who began it."""

from dataclasses import dataclass

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._laws import CONTROLS, HIGHEST, HORIZON, law_for

_ITEMS = 1000


@dataclass(frozen=True)
class Count:
    law: models.LifetimeLaw
    edges: FloatArray
    # These are the columns of `models.expected_counts`.
    alive: FloatArray
    failing: FloatArray
    share: FloatArray
    rate: FloatArray
    chosen: int
    at: float
    # The time of the drawn hazard's chosen point; NaN for other laws.
    point: float


class CountView(kit.View[Count]):
    name = "head count"
    question = "Out of 1,000 items, how many fail in each period, and out of how many?"
    controls = (*CONTROLS, "width")

    def build(self) -> list[kit.Plot]:
        time = kit.Axis("time t", 0, HORIZON, ticks=5)
        top = kit.Plot(time, kit.Axis("items", 0, _ITEMS, ticks=5), 185, x_labels=False)
        self.bottom = kit.Plot(time, kit.Axis("rate among the living", ticks=5), 195)
        self.alive = top.bars(theme.AT_RISK, "alive at the start")
        self.failing = top.bars(theme.TERMINAL_CURVE, "fail in the period")
        self.rates = self.bottom.bars(theme.MODEL, "proportion failing / Δ")
        self.hazard = self.bottom.line(theme.TRUTH, "hazard h")
        self.point = self.bottom.points(theme.HALO, size=200)
        self.cursors = top.cursor(slider="at"), self.bottom.cursor(slider="at")
        self.handle = top.points(theme.HANDLE, "drag me", size=150)
        self.handle.on_drag(lambda _, time: self.slide("at", time))
        return [top, self.bottom]

    def compute(self, settings: kit.Settings) -> Count:
        law, width = law_for(settings), settings.width
        if width < 0.01:
            raise ValueError(f"Choose a period length of at least 0.01, not {width:g}.")
        edges = width * np.arange(np.ceil(HORIZON / width) + 1)
        counts = models.expected_counts(law, edges, _ITEMS)
        alive, failing, share, rate = (
            counts[name].to_numpy() for name in ("alive", "failing", "share", "rate")
        )
        chosen = min(int(settings.at / width + 1e-9), len(share) - 1)
        drawn = isinstance(law, models.PiecewiseLinearHazard)
        point = (
            np.linspace(0, HORIZON, len(settings.rates))[settings.point - 1] if drawn else np.nan
        )
        return Count(law, edges, alive, failing, share, rate, chosen, settings.at, point)

    def draw(self, numbers: Count) -> None:
        left, right, times = numbers.edges[:-1], numbers.edges[1:], np.linspace(0, HORIZON, 401)
        self.bottom.y.fit(0, 0.9 * HIGHEST, numbers.rate[numbers.alive > 50])
        self.alive.fill(left, right, numbers.alive)
        self.failing.fill(left, right, numbers.failing)
        self.rates.fill(left, right, numbers.rate)
        self.hazard.set(times, numbers.law.hazard(times))
        self.point.set(numbers.point, numbers.law.hazard(numbers.point))
        for cursor in self.cursors:
            cursor.at(numbers.at)
        self.handle.set(numbers.at, _ITEMS)

    def working(self, numbers: Count) -> kit.Working:
        edges, alive, share, j = numbers.edges, numbers.alive, numbers.share, numbers.chosen
        window = kit.around(j, len(share), 10)
        rows = [
            [
                f"{edges[i]:g}–{edges[i + 1]:g}",
                f"{alive[i]:.1f}",
                f"{numbers.failing[i]:.1f}",
                f"{share[i]:.3f}",
            ]
            for i in window
        ]
        _, began, failing, part = rows[j - window.start]
        lines = (
            f"Proportion failing: {failing} / {began} = {part}",
            f"Per unit of time: {part} / {edges[1]:g} = {numbers.rate[j]:.3f}",
            f"The hazard: h({numbers.at:g}) = {kit.number(numbers.law.hazard(numbers.at))}",
        )
        return kit.Working(("period", "alive", "fail", "proportion"), rows, j - window.start, lines)

    def describe(self, numbers: Count) -> str:
        edges, j, failing = numbers.edges, numbers.chosen, numbers.failing
        most = int(failing.argmax())
        return (
            f"On average {numbers.alive[j]:.0f} items reach t = {edges[j]:g}, and {failing[j]:.0f} "
            f"of them fail by {edges[j + 1]:g}: that is {kit.percent(numbers.share[j])} of the "
            f"living. The period with the most failures runs from {edges[most]:g} to "
            f"{edges[most + 1]:g}."
        )

    def caption(self, numbers: Count) -> str:
        return "Expected numbers, which need not be whole."
