"""The likelihood over α and c, and the curves that belong to its points."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from .... import estimation as est
from .... import models
from ...._core.arrays import FloatArray
from ....data import CompetingRisks
from ... import kit
from ...kit import theme
from ._data import ShowsStudy, Study, study_for
from ._model import starting_model
from ._pairs import Pair

_DEPTHS = 50.0, 10.0, est.likelihood_ratio_cut()
_SHADES = 0.16, 0.3, 0.65
_REFITS = theme.Look("vermilion", opacity=0.8)
_AT_ONCE, _MOST_CURVES = 10, 40
# Up to this many first events are mapped at once; more, or second events, need the button.
_QUICK_ROWS = 500
_HIGHEST_LEVEL = 1000


@dataclass(frozen=True, eq=False)
class Map:
    fit: est.Fit
    ground: est.LevelLandscape
    levels: FloatArray
    contours: list[tuple[FloatArray, FloatArray]]


@dataclass(frozen=True, eq=False)
class Visit:
    study: Study
    law: str
    c: float
    alpha: float
    refits: int
    seed: int
    chart: Map | None = None
    # The best model at the point, and how far its log-likelihood is below the top.
    model: models.ThresholdModel | None = None
    drop: float = 0.0
    # The bootstrap so far: c and α in two rows, and the terminal event's incidence in some refits.
    cloud: FloatArray | None = None
    bundle: FloatArray | None = None

    def on(self, chart: Map) -> "Visit":
        model = chart.ground.best_model(self.c, self.alpha)
        study = self.study
        height, _ = est.log_likelihood_and_error(model, study.data, study.terminal, tolerance=0.02)
        return replace(self, chart=chart, model=model, drop=max(chart.ground.top - height, 0))

    @property
    def times(self) -> FloatArray:
        return self.study.end * np.linspace(0, 1, 41) ** 2


def point_span(name: str, settings: kit.Settings) -> kit.Span:
    return _spans(study_for(settings), settings.law)[name]


@lru_cache(maxsize=4)
def _spans(study: Study, law: str) -> dict[str, kit.Span]:
    params = starting_model(study, law).params
    spans = {}
    for name, below, above in ("c", 5, 15), ("alpha", 15, 40):
        ends = _round_ends(params[name] / below, params[name] * above)
        spans[name] = kit.Span(*ends, kit.tidy(params[name], 3))
    return spans | {"c": spans["c"]._replace(high=min(spans["c"].high, _HIGHEST_LEVEL))}


def _round_ends(low: float, high: float) -> tuple[float, float]:
    """Outwards to 1 or 3 times a power of ten."""
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 1)
    stops = [kit.tidy(factor * 10.0**power) for power in powers for factor in (1, 3)]
    return max(stop for stop in stops if stop <= low), min(stop for stop in stops if stop >= high)


@lru_cache(maxsize=4)
def _map(study: Study, law: str) -> Map:
    fit, span = est.fit_threshold(study.data, law, terminal=study.terminal), _spans(study, law)["c"]
    ends = min(span.low, fit.model.level), max(span.high, fit.model.level)
    ground = est.level_landscape(fit.model, study.data, study.terminal, ends)
    levels = np.geomspace(span.low, span.high, 151)
    return Map(fit, ground, levels, [ground.contour(depth, levels) for depth in _DEPTHS])


class LandscapeView(ShowsStudy, kit.JobView[Visit]):
    name = "landscape"
    question = "Which pairs of a failure level and a wear rate do the data allow?"
    controls = ("data", "law", "point_c", "point_alpha", "refits")
    buttons = ("Climb to the crest",)
    job_label = "Map and resample"

    def build(self) -> list[list[kit.Plot]]:
        self.land = land = kit.Plot(
            kit.Axis("failure level c", log=True), kit.Axis("wear rate α", log=True), 345, width=1.6
        )
        self.bands = [
            land.area(theme.KAPLAN_MEIER, f"within {depth:.3g}{words}", shade)
            for depth, shade, words in zip(_DEPTHS, _SHADES, (" of the top", "", ""), strict=True)
        ]
        self.crest = land.line(theme.Look("ink", width=0.8), "profile's path")
        self.cloud = land.points(_REFITS, "bootstrap refits", 10)
        self.top = land.points(theme.TRUTH, "the top", 70).without_legend()
        self.top_name = land.labels(theme.TRUTH, "start", (12, -10), 13)
        self.point = land.points(theme.HANDLE, "your point", 110).without_legend()
        self.point.on_move(self._drag)
        self.point_name = land.labels(theme.HANDLE, "end", (-10, 12), 13)
        self.waiting = land.labels(theme.REFERENCE, size=13)
        self.curves = kit.Plot(kit.Axis("time t", ticks=4), kit.Axis("incidence"), 345)
        self.bundle = self.curves.line(theme.SIMULATED, "bootstrap refits").without_legend()
        self.seen = Pair(self.curves, "data", steps=True, in_legend=False)
        self.fitted = Pair(self.curves, "model", named=True, in_legend=False)
        return [[land, self.curves]]

    def compute(self, settings: kit.Settings) -> Visit:
        s, study = settings, study_for(settings)
        if min(s.point_c, s.point_alpha) <= 0 or s.point_c > _HIGHEST_LEVEL or s.refits < 2:
            raise ValueError(
                f"Choose a positive α, a positive c up to {_HIGHEST_LEVEL:,}, and 2 or more refits."
            )
        visit = Visit(study, s.law, s.point_c, s.point_alpha, s.refits, s.seed)
        quick = isinstance(study.data, CompetingRisks) and len(study.data) <= _QUICK_ROWS
        return visit.on(_map(study, s.law)) if quick else visit

    def carry_over(self, shown: Visit, fresh: Visit) -> Visit:
        if (shown.study, shown.law) != (fresh.study, fresh.law) or not shown.chart:
            return fresh
        fresh = fresh if fresh.chart else fresh.on(shown.chart)
        same = (shown.seed, shown.refits) == (fresh.seed, fresh.refits)
        return replace(fresh, cloud=shown.cloud, bundle=shown.bundle) if same else fresh

    def work(self, numbers: Visit) -> Iterator[tuple[float, Visit]]:
        chart = _map(numbers.study, numbers.law)
        numbers, rng = numbers.on(chart), np.random.default_rng(numbers.seed)
        yield 0.1, replace(numbers, cloud=None, bundle=None)
        cloud, curves = np.empty((2, 0)), list[FloatArray]()
        for done in range(0, numbers.refits, _AT_ONCE):
            samples = chart.fit.bootstrap(min(_AT_ONCE, numbers.refits - done), rng).samples
            cloud = np.hstack([cloud, samples[["c", "alpha"]].to_numpy().T])
            for _, params in samples.head(_MOST_CURVES - len(curves)).iterrows():
                model = models.ThresholdModel.from_params(numbers.law, dict(params))
                curves.append(model.incidence("terminal", numbers.times))
            share = 0.1 + 0.9 * min((done + _AT_ONCE) / numbers.refits, 1)
            yield share, replace(numbers, cloud=cloud, bundle=np.array(curves))

    def on_press(self, button: str, numbers: Visit) -> dict[str, float]:
        best = numbers.chart.ground.crest(numbers.c) if numbers.chart else np.nan
        return {} if np.isnan(best) else {"point_alpha": kit.tidy(best, 3)}

    def _drag(self, _: int, c: float, alpha: float) -> None:
        within = np.clip(c, *self.land.x.limits), np.clip(alpha, *self.land.y.limits)
        self.move(point_c=kit.tidy(within[0], 3), point_alpha=kit.tidy(within[1], 3))

    def draw(self, numbers: Visit) -> None:
        spans = _spans(numbers.study, numbers.law)
        for axis, name in (self.land.x, "c"), (self.land.y, "alpha"):
            place, (low, high, *_) = getattr(numbers, name), spans[name]
            axis.set_limits(*_round_ends(min(low, place), max(high, place)))
        self.point.set(numbers.c, numbers.alpha)
        self.point_name.set(numbers.c, numbers.alpha, ["drag me"])
        if numbers.chart:
            self._draw_ground(numbers.chart)
        else:
            (left, right), (_, high) = self.land.x.limits, self.land.y.limits
            self.waiting.set((left * right) ** 0.5, high / 2, [f"Press “{self.job_label}”"])
        if numbers.cloud is not None and numbers.bundle is not None:
            self.cloud.set(*numbers.cloud)
            self.bundle.set(numbers.times, numbers.bundle)
        self._draw_curves(numbers)

    def _draw_ground(self, chart: Map) -> None:
        for band, contour in zip(self.bands, chart.contours, strict=True):
            band.set(chart.levels, *contour)
        best = chart.fit.params
        self.crest.set(chart.levels, chart.ground.crest(chart.levels))
        self.top.set(best["c"], best["alpha"])
        (left, right), (low, high) = self.land.x.limits, self.land.y.limits
        if left < best["c"] < right and low < best["alpha"] < high:
            self.top_name.set(best["c"], best["alpha"], ["the top"])

    def _draw_curves(self, numbers: Visit) -> None:
        study, model = numbers.study, numbers.model
        seen = [study.incidences.incidence(cause, study.steps) for cause in study.causes]
        self.curves.x.relabel(study.time_label)
        self.curves.x.fit(0, study.end, headroom=0.01)
        self.curves.y.fit(0, *seen, headroom=0.25)
        self.seen.set(study.words, study.steps, seen)
        if model:
            curves = [model.incidence(event, numbers.times) for event in model.events]
            self.fitted.set(study.words, numbers.times, curves)

    def describe(self, numbers: Visit) -> str:
        point = f"At c = {kit.number(numbers.c)} and α = {kit.number(numbers.alpha)}"
        invitation = f"Press “{self.job_label}” for {numbers.refits} refits."
        if not (numbers.chart and numbers.model):
            return f"{point}, the height is not known yet. {invitation}"
        drop = f"{numbers.drop:.1f}" if numbers.drop < _DEPTHS[0] else f"more than {_DEPTHS[0]:g}"
        text = (
            f"{point}, with the other parameters refitted, the log-likelihood is {drop} below the "
            f"top, which is at c = {kit.number(numbers.chart.fit.model.level)}."
        )
        if numbers.cloud is not None and numbers.cloud.size:
            levels = numbers.cloud[0]
            outside = (levels < self.land.x.limits[0]).sum()
            text += (
                f" In {kit.count(len(levels), 'refit')}, c runs from {kit.number(levels.min(), 2)} "
                f"to {kit.number(levels.max(), 2)}"
                f"{f', with {outside} beyond the left edge' if outside else ''}."
            )
            return text
        return f"{text} {invitation}"

    def caption(self, numbers: Any) -> str:
        curves = "On the right, bold curves belong to your point, and pale ones to the refits."
        return f"{curves} {numbers.study.caption}"
