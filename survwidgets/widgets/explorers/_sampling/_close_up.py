"""The curves, or one measure of their errors, in one large panel."""

from dataclasses import replace

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import theme
from ._study import ESTIMATORS, LOOKS, TIMES, Study, StudyView, with_sign

MEASURES = {
    "curves": "the estimated curves",
    "bias": "their bias",
    "mean_squared_error": "their mean squared error",
    "coverage": "the coverage of their intervals",
}
_AXES = {
    "curves": "survival S(t)",
    "bias": "bias: estimate minus truth",
    "mean_squared_error": "mean squared error",
    "coverage": "coverage of the 95% intervals",
}
# Each with a time, and a share of the axis above it, at which its name is clear of the curves.
_GOALS = {"bias": (0.0, "no bias", 2, 0.05), "coverage": (0.95, "95%, as promised", 13, -0.06)}
_LEAST_RANGE = {"bias": (-0.05, 0.05), "mean_squared_error": (0, 0.002)}


class CloseUpView(StudyView):
    name = "close-up"
    question = "What do an estimator's errors come to, over many samples?"
    controls = ("measure", "estimator", "at", "n", "censoring", "dependence", "shape", "samples")

    def build(self) -> list[kit.Plot]:
        self._many = False
        self.plot = plot = kit.Plot(kit.Axis("time t", 0, TIMES[-1], ticks=5), kit.Axis(""), 345)
        self.others = plot.line(replace(theme.SIMULATED, opacity=0.55), "single samples")
        self.truth = plot.line(theme.TRUTH, "truth")
        self.first = plot.line(theme.CHOSEN_PATH, "one sample")
        self.mean = plot.line(theme.Look("orange", "dashed", width=4), "mean of all the samples")
        self.goal = plot.level(theme.REFERENCE)
        self.doubt = plot.area(theme.AT_RISK, "±2 Monte Carlo errors", 0.25)
        self.lines = {
            key: plot.line(look, name)
            for (key, name), look in zip(ESTIMATORS.items(), LOOKS, strict=True)
        }
        self.goal_name = plot.labels(theme.REFERENCE)
        self.cursor = plot.cursor(slider="at")
        return [plot]

    def draw(self, numbers: Study) -> None:
        self.plot.y.relabel(_AXES[numbers.measure])
        if numbers.many != self._many:
            self._many = numbers.many
            self.plot.y.release()
        if numbers.measure not in _LEAST_RANGE:
            self.plot.y.set_limits(0, 1)
        (self._draw_curves if numbers.measure == "curves" else self._draw_measure)(numbers)
        self.cursor.at(TIMES[numbers.at])

    def _draw_curves(self, numbers: Study) -> None:
        study, times = numbers.study, np.append(0, TIMES)
        self.truth.set(times, np.append(1, study.truth))
        curves, at = numbers.curves(), times
        if numbers.estimator == "kaplan_meier":
            # Joined by slopes, it would pass for one of the other two.
            curves, at = np.repeat(curves, 2, axis=1)[:, :-1], np.repeat(times, 2)[1:]
        if study.repeats == 1:
            self.first.set(at, curves)
        else:
            self.others.set(at, curves)
            bias = numbers.well_founded(study.bias(numbers.estimator))
            self.mean.set(times, np.append(1, study.truth + bias))

    def _draw_measure(self, numbers: Study) -> None:
        found: dict[str, est.MonteCarlo] = {
            key: getattr(numbers.study, numbers.measure)(key) for key in ESTIMATORS
        }
        if least := _LEAST_RANGE.get(numbers.measure):
            self.plot.y.fit(least, *map(numbers.well_founded, found.values()))
        for key, line in self.lines.items():
            line.set(TIMES, found[key].value)
        value, error, _ = found[numbers.estimator]
        self.doubt.set(TIMES, value - 2 * error, value + 2 * error)
        if numbers.measure in _GOALS:
            goal, name, time, lift = _GOALS[numbers.measure]
            self.goal.at(goal)
            self.goal_name.set(time, goal + lift * np.ptp(self.plot.y.limits), [name])

    def working(self, numbers: Study) -> kit.Working:
        study, i, rows = numbers.study, numbers.at, []
        for key, name in ESTIMATORS.items():
            bias, error, held = (
                measure(key).value[i]
                for measure in (study.bias, study.mean_squared_error, study.coverage)
            )
            texts = with_sign(bias), f"{error:.4f}", f"{held:.0%}"
            cells = zip((bias, error, held), texts, strict=True)
            rows.append([name, *("–" if np.isnan(value) else text for value, text in cells)])
        lines = [
            f"At t = {TIMES[i]:g}, over {kit.count(study.repeats, 'sample')}.",
            "MSE is the mean squared error, and “held” the coverage.",
        ]
        chosen = list(ESTIMATORS).index(numbers.estimator)
        return kit.Working(("", "bias", "MSE", "held"), rows, chosen, lines)

    def caption(self, numbers: Study) -> str:
        return "Simulated Weibull lifetimes."
