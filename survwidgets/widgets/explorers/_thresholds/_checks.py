"""Checks of fit, with a panel for each event, and the net hazards that no check can reach."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ...._core.round_step import round_step
from ... import kit
from ...kit import theme
from ._data import Study
from ._model import SLIDERS
from ._over_data import FittingView, Trial
from ._pairs import CURVES

CHECKS = {
    "conditional": "conditional sub-survival",
    "density": "sub-density",
    "hazard": "hazard, crude and net",
}
_AXES = {"conditional": "proportion still to come", "density": "sub-density", "hazard": "hazard"}
_NET = theme.Look("green", "dash_dotted", width=2.6)
_BARS = 12


@dataclass(frozen=True)
class Checked(Trial):
    check: str = "conditional"


@lru_cache(maxsize=6)
def _from_data(study: Study, check: str) -> tuple[FloatArray, list[FloatArray]]:
    """Times and heights: the corners of steps, or the edges of bars."""
    if check == "conditional":
        signs = est.random_signs(study.first, study.causes[1])
        return study.steps, [signs.conditional_survival(c, study.steps) for c in study.causes]
    width = round_step(study.end / _BARS)
    # A last sliver would hold too few events to show a rate.
    edges = np.append(np.arange(0, study.end - width / 2, width), study.end)
    if check == "density":
        rises = (np.diff(study.incidences.incidence(cause, edges)) for cause in study.causes)
        return edges, [rise / np.diff(edges) for rise in rises]
    fits = [est.piecewise_exponential(study.first.lifetimes(c), edges[1:-1]) for c in study.causes]
    return fits[0].edges, [fit.rates for fit in fits]


class ChecksView(FittingView):
    name = "checks"
    question = "Does the model get the timing of each kind of event right?"
    controls = ("data", "law", "check", *SLIDERS)

    def build(self) -> list[list[kit.Plot]]:
        self.time, self.height = kit.Axis("time t", ticks=5), kit.Axis("")
        self.plots = [
            kit.Plot(self.time, self.height, 345, width=1.17, headed=True),
            kit.Plot(self.time, self.height, 345, left=12, y_labels=False, headed=True),
        ]
        self.bars = [plot.bars(theme.SIMULATED, "data") for plot in self.plots]
        self.steps = [plot.steps(theme.KAPLAN_MEIER, "data") for plot in self.plots]
        self.crude = [
            plot.line(look, "model") for plot, look in zip(self.plots, CURVES, strict=True)
        ]
        self.net = [plot.line(_NET, "net") for plot in self.plots]
        return [self.plots]

    def compute(self, settings: kit.Settings) -> Trial:
        return Checked(**vars(super().compute(settings)), check=settings.check)

    def draw(self, numbers: Trial) -> None:
        assert isinstance(numbers, Checked)
        study, model, check, times = numbers.study, numbers.model, numbers.check, numbers.times[1:]
        corners, seen = _from_data(study, check)
        curve = {"conditional": model.conditional_survival, "density": model.density}
        crude = [curve.get(check, model.hazard)(event, times) for event in model.events]
        net = [model.net_hazard(event, times) for event in model.events if check == "hazard"]
        self.time.relabel(study.time_label)
        self.time.fit(0, study.end)
        self.height.relabel(_AXES[check])
        if check == "conditional":
            self.height.set_limits(0, 1)
        else:
            # A rate can be infinite at 0, and a model far from the data may leave the panel.
            late = np.array([*crude, *net])[:, times > study.end / 20]
            self.height.fit(0, *seen, np.minimum(late, 3 * np.nanmax(seen)))
        for i, word in enumerate(study.words):
            self.plots[i].head(word)
            self.crude[i].label = f"{word}, model"
            self.crude[i].set(times, crude[i])
            if check == "conditional":
                self.steps[i].set(corners, seen[i])
            else:
                self.bars[i].fill(corners[:-1], corners[1:], np.nan_to_num(seen[i]))
            if net:
                self.net[i].label = "net: the other event removed"
                self.net[i].set(times, net[i])

    def describe(self, numbers: Trial) -> str:
        assert isinstance(numbers, Checked)
        study, model = numbers.study, numbers.model
        if numbers.check == "hazard":
            middle, event = kit.tidy(study.end / 2, 2), model.events[1]
            crude, net = model.hazard(event, middle), model.net_hazard(event, middle)
            reading = (
                f"At t = {kit.number(middle)} the model's hazard of {study.words[1]} is "
                f"{kit.number(crude, 2)} crude, and {kit.number(net, 2)} net."
            )
        elif numbers.check == "density":
            reading = "Bars are events per item and unit of time."
        else:
            corners, seen = _from_data(study, "conditional")
            some = slice(None, None, len(corners) // 100 + 1)
            early, late = (
                np.abs(model.conditional_survival(event, corners[some]) - curve[some]).max()
                for event, curve in zip(model.events, seen, strict=True)
            )
            reading = (
                f"The model is off by up to about {early:.2f} for {study.words[0]}, and "
                f"{late:.2f} for {study.words[1]}."
            )
        return f"{reading} {super().describe(numbers)}"
