"""h, H, S and f, with one cursor through all four."""

from dataclasses import dataclass

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._chosen import Chosen
from ._laws import CONTROLS, HIGHEST, HORIZON, law_for

_LABELS = "hazard h", "cumulative hazard H", "density f", "survival S"
_HANDLES = kit.Span(0, HIGHEST, step=0.005)


@dataclass(frozen=True)
class Functions:
    law: models.LifetimeLaw
    times: FloatArray
    # Rows of h, H, f and S at those times, and their values at the cursor.
    curves: FloatArray
    at: float
    readings: FloatArray
    knots: FloatArray
    # The handle that the slider moves, if the hazard is a drawn one.
    chosen: int | None


class FunctionsView(kit.View[Functions]):
    name = "four functions"
    question = "How does the hazard decide who is still alive?"
    controls = CONTROLS

    def build(self) -> list[list[kit.Plot]]:
        time = kit.Axis("time t", 0, HORIZON, ticks=5)
        self.plots = [
            kit.Plot(time, kit.Axis(label, ticks=5), 185 + 15 * low, x_labels=low, headed=True)
            for label, low in zip(_LABELS, (False, False, True, True), strict=True)
        ]
        hazard, _, density, survival = self.plots
        self.under_hazard = hazard.area(theme.MODEL, "area H(t)", opacity=0.25)
        self.under_density = density.area(theme.TERMINAL_CURVE, "proportion failed", opacity=0.25)
        self.lines = [
            plot.line(theme.TRUTH, "the distribution").without_legend() for plot in self.plots
        ]
        self.cursors = [plot.cursor(slider="at") for plot in self.plots]
        self.dots = [plot.points(theme.CHOSEN_PATH) for plot in self.plots[:3]]
        self.dots.append(survival.points(theme.HANDLE, "drag me", size=130))
        self.dots[-1].on_drag(lambda _, time: self.slide("at", time))
        self.chosen = Chosen(hazard, size=330, lift=10)
        self.handles = hazard.points(theme.HANDLE, "drag me", size=110)
        self.handles.on_drag(self._dragged, along="y", tapped=self._tapped)
        return [self.plots[:2], self.plots[2:]]

    def compute(self, settings: kit.Settings) -> Functions:
        law, at, drawn = law_for(settings), settings.at, settings.law == "drawn"
        knots = np.linspace(0, HORIZON, len(settings.rates) if drawn else 6)
        # Both sides of a step, and a first time at which every hazard is finite.
        corners = [0.02, at, settings.change, settings.change + 1e-9, *knots]
        times = np.union1d(np.linspace(0, HORIZON, 201), np.clip(corners, 0, HORIZON))
        curves = np.array([f(times) for f in (law.hazard, law.cumulative_hazard, law.pdf, law.sf)])
        readings = curves[:, np.searchsorted(times, at)]
        return Functions(
            law, times, curves, at, readings, knots, settings.point - 1 if drawn else None
        )

    def draw(self, numbers: Functions) -> None:
        times, at, (h, total, f, alive) = numbers.times, numbers.at, numbers.readings
        hazard, cumulative, density, _ = numbers.curves
        # A hazard can be boundless at either end, where few items are left or little time passes.
        typical = (times >= 0.5) & (cumulative < 3)
        self.plots[0].y.fit(0, 0.9 * HIGHEST, 0.9 * hazard[typical])
        self.plots[1].y.fit(0, 3.5, np.minimum(cumulative, 5.5))
        self.plots[2].y.fit(0, 0.18, density[typical])
        for line, cursor, dot, curve, reading in zip(
            self.lines, self.cursors, self.dots, numbers.curves, numbers.readings, strict=True
        ):
            line.set(times, curve)
            cursor.at(at)
            dot.set(at, reading)
        past = times <= at
        self.under_hazard.set(times[past], 0, hazard[past])
        self.under_density.set(times[past], 0, density[past])
        heights, top = numbers.law.hazard(numbers.knots), self.plots[0].y.limits[1]
        self._heights, self._drawn = np.minimum(heights, top), numbers.chosen is not None
        if numbers.chosen is None:
            # A square at the top edge would float beside a hazard that has left the panel.
            self.handles.set(numbers.knots, np.where(heights <= top, heights, np.nan))
        else:
            self.handles.set(numbers.knots, self._heights)
            i = numbers.chosen
            self.chosen.draw(numbers.knots[i], self._heights[i], f"square {i + 1}")
        t, n = f"({at:g}) =", kit.number
        headings = (
            f"h{t} {n(h)}",
            f"H{t} area under h = {n(total)}",
            f"f{t} {n(h)} × {n(alive)} = {n(f)}",
            f"S{t} exp(−{n(total)}) = {n(alive)}",
        )
        for plot, heading in zip(self.plots, headings, strict=True):
            plot.head(heading)

    def describe(self, numbers: Functions) -> str:
        law, (h, _, _, alive) = numbers.law, numbers.readings
        half = f"Half have failed by t = {kit.number(law.median())}"
        ending = f"{half}, and the mean lifetime is {kit.number(law.mean())}."
        if np.isinf(law.mean()):
            ending = f"The hazard ends at 0, so {kit.percent(law.sf(HORIZON))} never fail."
        return (
            f"By t = {numbers.at:g}, {kit.percent(1 - alive)} have failed and {kit.percent(alive)} "
            f"are alive. Those still alive are failing at a rate of {kit.number(h)} per unit of "
            f"time. {ending}"
        )

    def caption(self, numbers: Functions) -> str:
        return "Drag a square on the hazard up or down, or the one on S sideways."

    def _tapped(self, position: int) -> None:
        if self._drawn:
            self.move(point=position + 1)

    def _dragged(self, position: int, height: float) -> None:
        heights = [*self._heights[:position], height, *self._heights[position + 1 :]]
        self.move(rates=[_HANDLES.nearest(value) for value in heights], point=position + 1)
