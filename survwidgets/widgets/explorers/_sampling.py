"""One sample, then hundreds: the bias, error and coverage of three estimators."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from ... import estimation as est
from ... import models
from .. import kit
from ..kit import theme

_ESTIMATORS = {"kaplan_meier": "Kaplan–Meier", "pexe": "PEXE", "malla_mukerjee": "Malla–Mukerjee"}
_LOOKS = theme.KAPLAN_MEIER, replace(theme.PEXE, width=2), theme.MALLA_MUKERJEE
_TIMES = np.arange(1, 81) / 4
_MORE, _AT_ONCE, _MOST_CURVES = 500, 50, 25


@dataclass(frozen=True)
class Study:
    study: est.SamplingStudy
    # The settings that decide the samples.
    recipe: tuple[float, ...]
    estimator: str
    # The position of the chosen time.
    at: int
    on_grid: bool


class RepeatsView(kit.JobView[Study]):
    question = (
        "Is an estimator right on average, and do its confidence intervals keep their promise?"
    )
    controls = ("n", "censoring", "dependence", "shape", "samples", "estimator", "at")
    job_label = f"Draw {_MORE} more samples"

    def build(self) -> list[list[kit.Plot]]:
        time = kit.Axis("time t", 0, _TIMES[-1], ticks=5)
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
            for (key, name), look in zip(_ESTIMATORS.items(), _LOOKS, strict=True)
        }
        self.cursors = [plot.cursor() for plot in plots]
        return [plots[:2], plots[2:]]

    def compute(self, settings: kit.Settings) -> Study:
        s = settings
        if not _TIMES[0] <= s.at <= _TIMES[-1]:
            raise ValueError(f"Choose a time from {_TIMES[0]} to {_TIMES[-1]:g}, not {s.at:g}.")
        options = {"censoring": s.censoring, "dependence": s.dependence, "rng": s.seed}
        study = est.sampling_study(models.Weibull(s.shape, 10), s.n, _TIMES, s.samples, **options)
        recipe = s.shape, s.n, s.samples, *options.values()
        nearest = int(np.abs(_TIMES - s.at).argmin())
        return Study(study, recipe, s.estimator, nearest, s.at in _TIMES)

    def carry_over(self, shown: Study, fresh: Study) -> Study:
        return replace(fresh, study=shown.study) if shown.recipe == fresh.recipe else fresh

    def work(self, numbers: Study) -> Iterator[tuple[float, Study]]:
        for done in range(_AT_ONCE, _MORE + 1, _AT_ONCE):
            numbers = replace(numbers, study=numbers.study.extended(_AT_ONCE))
            yield done / _MORE, numbers

    def draw(self, numbers: Study) -> None:
        study = numbers.study
        found = {
            key: (study.bias(key), study.mean_squared_error(key), study.coverage(key))
            for key in _ESTIMATORS
        }
        # A mean over the few samples that got that far would stretch the axes.
        sound = [
            [np.where(m.samples >= 0.1 * study.repeats, m.value, np.nan) for m in measures]
            for measures in found.values()
        ]
        # A mean of hundreds needs a finer scale than the error of one sample.
        if (many := study.repeats > 2 * _AT_ONCE) != self._many:
            self._many = many
            self.bias.y.release()
            self.error.y.release()
        self.bias.y.fit(-0.05, 0.05, *(values[0] for values in sound))
        self.error.y.fit(0, 0.002, *(values[1] for values in sound))
        times = np.append(0, _TIMES)
        estimates = np.insert(study.estimates(numbers.estimator)[:_MOST_CURVES], 0, 1, axis=1)
        self.first.set(times, estimates[0])
        self.others.set(times, estimates[1:])
        self.truth.set(times, np.append(1, study.truth))
        for key, measures in found.items():
            for line, measure in zip(self.measures[key], measures, strict=True):
                line.set(_TIMES, measure.value)
        for area, (value, error, _) in zip(self.doubts, found[numbers.estimator], strict=True):
            area.set(_TIMES, value - 2 * error, value + 2 * error)
        self.defined.set(_TIMES, study.defined(numbers.estimator).value)
        for line, level in zip(self.goals, (0, 0.95), strict=True):
            line.at(level)
        for cursor in self.cursors:
            cursor.at(_TIMES[numbers.at])

    def describe(self, numbers: Study) -> str:
        study, key, i = numbers.study, numbers.estimator, numbers.at
        bias, coverage, name = study.bias(key), study.coverage(key), _ESTIMATORS[key]
        aside = "" if numbers.on_grid else ", the nearest time worked out,"
        opening = f"At t = {_TIMES[i]:g}{aside} the truth is {study.truth[i]:.3f}."
        if not bias.samples[i]:
            return f"{opening} {name} is undefined there in every sample drawn, so it has no error."
        if study.repeats == 1:
            verdict = {0: "its 95% interval misses", 1: "its 95% interval holds the truth"}
            return (
                f"{opening} In this one sample {name} is off by {bias.value[i]:+.3f}, and "
                f"{verdict.get(coverage.value[i], 'it has no interval')}. One sample cannot tell "
                "bad luck from bias."
            ).replace("by -", "by −")
        doubt = "" if np.isnan(bias.error[i]) else f" (Monte Carlo error {bias.error[i]:.3f})"
        held = f"{kit.percent(coverage.value[i])} of its {coverage.samples[i]:,} intervals hold it"
        left_out = study.repeats - bias.samples[i]
        return (
            f"{opening} Over {study.repeats:,} samples, {name} has the bias {bias.value[i]:+.3f}"
            f"{doubt} and the mean squared error "
            f"{kit.number(study.mean_squared_error(key).value[i], 2)}"
            f"; {held if coverage.samples[i] else 'it has no intervals'}."
            + f" Left out, as it is undefined there: {kit.count(left_out, 'sample')}."
            * bool(left_out)
        ).replace("bias -", "bias −")

    def caption(self, numbers: Study) -> str:
        return "Simulated Weibull lifetimes. The dotted lines mark no bias and 95% coverage."

    def is_random(self, numbers: Study) -> bool:
        return True


class SamplingExplorer(kit.Explorer):
    """Kaplan–Meier, the PEXE and Malla–Mukerjee over repeated samples from a Weibull law.

    The button adds 500 samples, which stay while only `estimator` or `at` changes.

    Parameters
    ----------
    n, censoring, dependence
        As for `models.censored_sample`.
    shape : float
        Of the true law, whose scale is 10.
    samples : int
        How many are drawn before the button is pressed.
    estimator : {"kaplan_meier", "pexe", "malla_mukerjee"}
        Whose curves and Monte Carlo errors are drawn.
    at : float
        The time at which the summary reads the measures, to the nearest 0.25.
    seed : int
    """

    views = (RepeatsView,)

    n = kit.IntSlider(30, 5, 300, 5, label="number of items n")
    censoring = kit.Slider(0.3, 0, 0.8, 0.05, label="proportion censored")
    dependence = kit.Slider(0.0, -0.9, 0.9, 0.05, label="the sick drop out first")
    shape = kit.Slider(2.0, 0.7, 5, 0.1, label="Weibull shape k")
    samples = kit.IntSlider(1, 1, 10, label="samples to begin with")
    estimator = kit.Choice("kaplan_meier", _ESTIMATORS, label="estimator")
    at = kit.Slider(8.0, 0.25, 20, 0.25, label="read at time t")

    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Ten items": {"n": 10},
        "200 items": {"n": 200},
        "Informative censoring": {"n": 100, "censoring": 0.4, "dependence": 0.8},
    }
