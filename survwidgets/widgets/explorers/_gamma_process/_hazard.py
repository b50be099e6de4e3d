"""The survival curve and the hazard that the wear implies."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from ._model import CONTROLS, Model, model_for

_BATCH, _BATCHES = 5_000, 20


@dataclass(frozen=True)
class Hazard:
    model: Model
    times: FloatArray
    hazard: FloatArray
    seed: int
    items: int
    kaplan_meier: est.KaplanMeier
    rates: est.PiecewiseExponential


def _estimates(
    model: Model, failures: FloatArray
) -> tuple[est.KaplanMeier, est.PiecewiseExponential]:
    """What a study that ends with the picture would estimate from these failure times."""
    data = Lifetimes(np.minimum(failures, model.end), failures <= model.end)
    # Intervals with equal numbers of failures are equally noisy; more items afford more of them.
    shares = np.linspace(0, 1, min(int(len(failures) ** 0.4), 40) + 1)[1:-1]
    cuts = np.unique(np.quantile(data.time, shares))
    cuts = cuts[(cuts > 1e-6 * model.end) & (cuts < data.time.max())]
    return est.kaplan_meier(data), est.piecewise_exponential(data, cuts)


class HazardView(kit.JobView[Hazard]):
    name = "hazard"
    question = "Does an item that wears grow more likely to fail as it ages?"
    controls = CONTROLS
    job_label = f"Check on {_BATCH * _BATCHES:,} items"

    def build(self) -> list[kit.Plot]:
        self.time = kit.Axis("time t", ticks=9)
        top = kit.Plot(self.time, kit.Axis("survival S(t)", ticks=3), 130, x_labels=False)
        self.bottom = bottom = kit.Plot(self.time, kit.Axis("hazard h(t)"), 210)
        self.steps = top.steps(theme.KAPLAN_MEIER, "Kaplan–Meier")
        self.rates = bottom.steps(theme.PEXE, "failures ÷ time on test")
        self.if_alike = (
            top.line(theme.COMPARISON, "if all alike"),
            bottom.line(theme.COMPARISON, "if all alike"),
        )
        self.survival, self.hazard = (
            top.line(theme.TRUTH, "exact"),
            bottom.line(theme.TRUTH, "exact"),
        )
        return [top, bottom]

    def compute(self, settings: kit.Settings) -> Hazard:
        model = model_for(settings)
        times, paths = kit.time_grid(model.end), model.law.process.paths(settings.n, settings.seed)
        estimates = _estimates(model, paths.first_passage(settings.c).time)
        return Hazard(model, times, model.law.hazard(times), settings.seed, settings.n, *estimates)

    def work(self, numbers: Hazard) -> Iterator[tuple[float, Hazard]]:
        law, rng = numbers.model.law, np.random.default_rng(numbers.seed)
        failures = np.empty(0)
        for done in range(1, _BATCHES + 1):
            batch = law.process.paths(_BATCH, rng).first_passage(law.level)
            failures = np.append(failures, batch.time)
            curve, rates = _estimates(numbers.model, failures)
            so_far = replace(numbers, items=len(failures), kaplan_meier=curve, rates=rates)
            yield done / _BATCHES, so_far

    def draw(self, numbers: Hazard) -> None:
        model, times, rates = numbers.model, numbers.times, numbers.rates
        self.time.fit(0, model.end)
        # The hazard can be infinite at 0, so the earliest failures do not set the scale.
        scaled_by = (times >= model.early) & (times <= model.end)
        heights = [numbers.hazard[scaled_by], rates.rates[rates.edges[:-1] >= model.early]]
        if model.if_alike:
            alive, hazard = model.if_alike.sf(times), model.if_alike.hazard(times)
            self.if_alike[0].set(times, alive)
            self.if_alike[1].set(times, hazard)
            heights.append(hazard[(alive >= 0.01) & (alive <= 0.95)])
        self.bottom.y.fit(0, *heights)
        self.survival.set(times, model.law.sf(times))
        self.hazard.set(times, numbers.hazard)
        corners = np.append(0, numbers.kaplan_meier.risk_table.time)
        self.steps.set(corners, numbers.kaplan_meier.survival(corners))
        self.rates.set(rates.edges, np.append(rates.rates, rates.rates[-1]))

    def describe(self, numbers: Hazard) -> str:
        model = numbers.model
        early, middle, late = model.law.hazard([model.early, model.median, model.end])
        return (
            f"The hazard is {kit.number(early)} when 5% have failed (t = "
            f"{kit.number(model.early)}), {kit.number(middle)} at the median (t = "
            f"{kit.number(model.median)}) and {kit.number(late)} when 99% have failed (t = "
            f"{kit.number(model.end)}). The steps are estimated from "
            f"{kit.count(numbers.items, 'simulated item')}."
        )

    def caption(self, numbers: Hazard) -> str:
        return "Simulated failure times, in no particular unit."

    def is_random(self, numbers: Hazard) -> bool:
        return True
