"""The strip check, tried on simulated lifetimes whose noise is known."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from ._model import MELANOMA_RATE

_BATCH, _BATCHES = 10, 20
# Nearly every item fails long before this; one that does not is censored.
_HORIZON = 1500.0
# A telegraph process needs a positive size. This one is too small to move a lifetime.
_NO_NOISE = 1e-18
_BAR_WIDTH = 0.0005


@dataclass(frozen=True)
class Trial:
    settings: kit.Settings
    # The first sample: its true hazard from flip to flip, its estimate, and the check's answer.
    flips: FloatArray
    truth: FloatArray
    fit: est.KernelHazard
    tightest: float
    answer: float
    # The answers of the repeated samples, once the button has been pressed.
    answers: FloatArray


def _simulate(
    settings: kit.Settings, count: int, rng: np.random.Generator
) -> tuple[models.TelegraphPaths, list[Lifetimes]]:
    noise = models.TelegraphProcess(max(settings.true_noise, _NO_NOISE), settings.rate)
    shaken = models.RandomDistribution(models.Exponential(MELANOMA_RATE), noise)
    paths = noise.paths(count, _HORIZON, rng)
    return paths, shaken.samples_along(paths, settings.n, rng)


def _smooth(sample: Lifetimes, settings: kit.Settings) -> est.KernelHazard:
    return est.kernel_hazard(sample, settings.bandwidth, reflect=settings.reflect)


class KnownNoiseView(kit.JobView[Trial]):
    name = "known noise"
    question = "When the noise is known, does the check find it?"
    controls = ("true_noise", "rate", "n", "bandwidth", "reflect")
    job_label = f"Repeat on {_BATCH * _BATCHES} samples"

    def build(self) -> list[kit.Plot]:
        self.top = top = kit.Plot(kit.Axis("time t"), kit.Axis("hazard", 0, 0.04, ticks=5), 185)
        self.truth = top.steps(theme.Look("grey", width=1, opacity=0.7), "true hazard")
        self.band = top.area(theme.KAPLAN_MEIER, "95% pointwise band", opacity=0.25)
        self.hazard = top.line(theme.KAPLAN_MEIER, "kernel hazard")
        self.baseline = top.level(theme.Look("vermilion", width=1.2), "baseline r")
        self.untested, self.cursor = top.unknown("not tested"), top.cursor("")
        size = kit.Axis("largest c that passes the check (negative: none, not even 0)", ticks=7)
        self.bottom = bottom = kit.Plot(size, kit.Axis("samples", ticks=3), 165)
        self.bars = bottom.bars(theme.KAPLAN_MEIER, "repeated samples").without_legend()
        self.zero = bottom.line(theme.CURSOR)
        self.true_size = bottom.line(theme.Look("ink", width=4), "true c").without_legend()
        found = theme.Look("blue", symbol="diamond")
        self.answer = bottom.points(found, "this sample", size=90).without_legend()
        self.true_name = bottom.labels(theme.TRUTH, shift=(0, 8))
        self.answer_name = bottom.labels(found, "start", shift=(10, 0))
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Trial:
        if not 0 <= settings.true_noise <= MELANOMA_RATE:
            raise ValueError(f"Choose a true noise size from 0 to the baseline, {MELANOMA_RATE}.")
        if settings.n < 2:
            raise ValueError("The check needs two failures, so choose n of at least 2.")
        path, (sample,) = _simulate(settings, 1, np.random.default_rng(settings.seed))
        fit, truth = _smooth(sample, settings), MELANOMA_RATE + path.velocities[0]
        found = fit.tightest_time(MELANOMA_RATE), fit.largest_noise(MELANOMA_RATE)
        return Trial(settings, path.times[0], truth, fit, *found, np.empty(0))

    def work(self, numbers: Trial) -> Iterator[tuple[float, Trial]]:
        settings, answers = numbers.settings, list[float]()
        rng = np.random.default_rng(settings.seed)
        for done in range(1, _BATCHES + 1):
            _, samples = _simulate(settings, _BATCH, rng)
            answers += [_smooth(s, settings).largest_noise(MELANOMA_RATE) for s in samples]
            yield done / _BATCHES, replace(numbers, answers=np.array(answers))

    def draw(self, numbers: Trial) -> None:
        self._draw_sample(numbers)
        self._draw_answers(numbers)

    def _draw_sample(self, numbers: Trial) -> None:
        fit, last = numbers.fit, numbers.fit.tested_range[1]
        self.top.x.fit(0, 300, last)
        end, ceiling = self.top.x.limits[1], 10 * self.top.y.limits[1]
        shown, times = np.searchsorted(numbers.flips, end) + 1, np.linspace(0, end, 601)
        self.truth.set(numbers.flips[:shown], numbers.truth[:shown])
        self.band.set(times, *np.minimum(fit.interval(times), ceiling))
        self.hazard.set(times, fit.hazard(times))
        self.baseline.at(MELANOMA_RATE)
        self.untested.start_at(last)
        self.cursor.at(numbers.tightest)

    def _draw_answers(self, numbers: Trial) -> None:
        c, answers = numbers.settings.true_noise, numbers.answers
        reach = 1.15 * MELANOMA_RATE
        self.bottom.x.fit(-reach, reach, numbers.answer, answers, headroom=0)
        # Each bar is centred on a multiple of its width, as the commonest answer, −r, is.
        places, counts = np.unique(np.round(answers / _BAR_WIDTH), return_counts=True)
        self.bottom.y.fit(0, 10, 1.35 * counts)
        height = self.bottom.y.limits[1]
        self.bars.fill((places - 0.5) * _BAR_WIDTH, (places + 0.5) * _BAR_WIDTH, counts)
        self.zero.set([0, 0], [0, 0.6 * height])
        self.true_size.set([c, c], [0, 0.6 * height])
        self.true_name.set(c, 0.6 * height, ["true c"])
        # A row of its own keeps the answer clear of the true c, however close the two are.
        self.answer.set(numbers.answer, 0.9 * height)
        self.answer_name.set(numbers.answer, 0.9 * height, ["this sample"])

    def describe(self, numbers: Trial) -> str:
        c, answers = numbers.settings.true_noise, numbers.answers
        truth = f"The true noise is c = {c:g}" if c else "There is no noise"
        if numbers.answer < 0:
            verdict = (
                f"the baseline leaves the band at t = {kit.number(numbers.tightest)}, so the check "
                "rejects every c, even 0"
            )
        else:
            verdict = f"the largest c that passes the check is {kit.number(numbers.answer, 2)}"
        text = f"{truth}. In this sample {verdict}."
        if len(answers):
            below = f"falls below the true c in {(answers < c).sum()}, and " if c else ""
            text += f" Of {len(answers)} samples, it {below}rejects c = 0 in {(answers < 0).sum()}."
        return text

    def caption(self, numbers: Trial) -> str:
        return (
            f"Simulated around r = {MELANOMA_RATE}, the melanoma baseline. The items of a sample "
            "share one history of the noise."
        )

    def is_random(self, numbers: Trial) -> bool:
        return True
