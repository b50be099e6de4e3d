"""The repeated samples that both views show, and the sentence that reads them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme

ESTIMATORS = {"kaplan_meier": "Kaplan–Meier", "pexe": "PEXE", "malla_mukerjee": "Malla–Mukerjee"}
LOOKS = theme.KAPLAN_MEIER, replace(theme.PEXE, width=2), theme.MALLA_MUKERJEE
TIMES = np.arange(1, 81) / 4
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
    # What the close-up draws.
    measure: str

    @property
    def many(self) -> bool:
        """A mean of hundreds needs a finer scale than the error of one sample."""
        return self.study.repeats > 2 * _AT_ONCE

    def curves(self) -> FloatArray:
        """The first estimates, at time 0 and at `TIMES`."""
        return np.insert(self.study.estimates(self.estimator)[:_MOST_CURVES], 0, 1, axis=1)

    def well_founded(self, measure: est.MonteCarlo) -> FloatArray:
        """A mean over the few samples that got that far would stretch the axes."""
        return np.where(measure.samples >= 0.1 * self.study.repeats, measure.value, np.nan)


def with_sign(error: float) -> str:
    """Three decimals, and no sign where they are all 0."""
    return f"{error:+.3f}".replace("-", "−") if round(error, 3) else "0.000"


class StudyView(kit.JobView[Study]):
    job_label = f"Draw {_MORE} more samples"

    def compute(self, settings: kit.Settings) -> Study:
        s = settings
        if not TIMES[0] <= s.at <= TIMES[-1]:
            raise ValueError(f"Choose a time from {TIMES[0]} to {TIMES[-1]:g}, not {s.at:g}.")
        options = {"censoring": s.censoring, "dependence": s.dependence, "rng": s.seed}
        study = est.sampling_study(models.Weibull(s.shape, 10), s.n, TIMES, s.samples, **options)
        recipe = s.shape, s.n, s.samples, *options.values()
        nearest = int(np.abs(TIMES - s.at).argmin())
        measure = vars(s).get("measure", "")
        return Study(study, recipe, s.estimator, nearest, s.at in TIMES, measure)

    def carry_over(self, shown: Study, fresh: Study) -> Study:
        return replace(fresh, study=shown.study) if shown.recipe == fresh.recipe else fresh

    def work(self, numbers: Study) -> Iterator[tuple[float, Study]]:
        for done in range(_AT_ONCE, _MORE + 1, _AT_ONCE):
            numbers = replace(numbers, study=numbers.study.extended(_AT_ONCE))
            yield done / _MORE, numbers

    def describe(self, numbers: Study) -> str:
        study, key, i = numbers.study, numbers.estimator, numbers.at
        bias, coverage, name = study.bias(key), study.coverage(key), ESTIMATORS[key]
        aside = "" if numbers.on_grid else ", the nearest time worked out,"
        opening = f"At t = {TIMES[i]:g}{aside} the truth is {study.truth[i]:.3f}."
        if not bias.samples[i]:
            return f"{opening} {name} is undefined there in every sample drawn, so it has no error."
        if study.repeats == 1:
            verdict = {0: "its 95% interval misses", 1: "its 95% interval holds the truth"}
            return (
                f"{opening} In this one sample {name} is off by {with_sign(bias.value[i])}, and "
                f"{verdict.get(coverage.value[i], 'it has no interval')}. One sample cannot tell "
                "bad luck from bias."
            )
        doubt = "" if np.isnan(bias.error[i]) else f" (Monte Carlo error {bias.error[i]:.3f})"
        held = f"{kit.percent(coverage.value[i])} of its {coverage.samples[i]:,} intervals hold it"
        left_out = study.repeats - bias.samples[i]
        return (
            f"{opening} Over {study.repeats:,} samples, {name} has the bias "
            f"{with_sign(bias.value[i])}{doubt} and the mean squared error "
            f"{kit.number(study.mean_squared_error(key).value[i], 2)}"
            f"; {held if coverage.samples[i] else 'it has no intervals'}."
            + f" Left out, as it is undefined there: {kit.count(left_out, 'sample')}."
            * bool(left_out)
        )

    def is_random(self, numbers: Study) -> bool:
        return True
