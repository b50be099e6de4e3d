"""The curves, and their bias, error and coverage, in four panels."""

from dataclasses import replace

import numpy as np

from ... import kit
from ...kit import theme
from ._study import ESTIMATORS, LOOKS, TIMES, Study, StudyView


class OverviewView(StudyView):
    tab = "all four"
    question = (
        "Is an estimator right on average, and do its confidence intervals keep their promise?"
    )
    controls = ("n", "censoring", "dependence", "shape", "samples", "estimator", "at")

    def build(self) -> list[list[kit.Plot]]:
        time = kit.Axis("time t", 0, TIMES[-1], ticks=5)
        curves, self.bias, self.error, coverage = plots = [
            kit.Plot(time, kit.Axis(label, ticks=5), 158 + 30 * low, x_labels=low)
            for label, low in zip(
                ("survival S(t)", "bias", "mean squared error", "coverage"),
                (False, False, True, True),
                strict=True,
            )
        ]
        self._many = False
        self.others = curves.line(theme.SIMULATED, "others")
        self.first = curves.line(replace(theme.SIMULATED, width=2.6, opacity=1), "sample 1")
        self.truth = curves.line(theme.TRUTH, "truth")
        self.goals = self.bias.level(theme.REFERENCE), coverage.level(theme.REFERENCE)
        self.doubts = [
            plot.area(theme.AT_RISK, "±2 Monte Carlo errors", 0.25) for plot in plots[1:]
        ]
        self.defined = coverage.line(theme.COMPARISON, "proportion defined")
        self.measures = {
            key: [plot.line(look, name) for plot in plots[1:]]
            for (key, name), look in zip(ESTIMATORS.items(), LOOKS, strict=True)
        }
        self.cursors = [plot.cursor(slider="at") for plot in plots]
        return [plots[:2], plots[2:]]

    def draw(self, numbers: Study) -> None:
        study = numbers.study
        found = {
            key: (study.bias(key), study.mean_squared_error(key), study.coverage(key))
            for key in ESTIMATORS
        }
        sound = [list(map(numbers.well_founded, measures)) for measures in found.values()]
        if numbers.many != self._many:
            self._many = numbers.many
            self.bias.y.release()
            self.error.y.release()
        self.bias.y.fit(-0.05, 0.05, *(values[0] for values in sound))
        self.error.y.fit(0, 0.002, *(values[1] for values in sound))
        times = np.append(0, TIMES)
        estimates = numbers.curves()
        self.first.set(times, estimates[0])
        self.others.set(times, estimates[1:])
        self.truth.set(times, np.append(1, study.truth))
        for key, measures in found.items():
            for line, measure in zip(self.measures[key], measures, strict=True):
                line.set(TIMES, measure.value)
        for area, (value, error, _) in zip(self.doubts, found[numbers.estimator], strict=True):
            area.set(TIMES, value - 2 * error, value + 2 * error)
        self.defined.set(TIMES, study.defined(numbers.estimator).value)
        for line, level in zip(self.goals, (0, 0.95), strict=True):
            line.at(level)
        for cursor in self.cursors:
            cursor.at(TIMES[numbers.at])

    def caption(self, numbers: Study) -> str:
        return "Simulated Weibull lifetimes. The dotted lines mark no bias and 95% coverage."
