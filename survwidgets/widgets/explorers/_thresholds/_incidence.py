"""Aalen–Johansen against one minus Kaplan–Meier."""

from dataclasses import dataclass

from .... import estimation as est
from ... import kit
from ...kit import theme
from ._data import ShowsStudy, Study, study_for
from ._pairs import CURVES

_SHORTCUT_SUM = theme.Look("blue", width=2.6)
_SHORTCUT_PART = theme.Look("blue", "dashed")


@dataclass(frozen=True)
class Incidences:
    study: Study
    naive: list[est.KaplanMeier]
    at: float


class IncidenceView(ShowsStudy, kit.View[Incidences]):
    name = "incidence"
    question = "What proportion of the items meets each event first?"
    controls = ("data", "at", "show_naive")

    def build(self) -> list[kit.Plot]:
        self.plot = plot = kit.Plot(
            kit.Axis("time t", ticks=9), kit.Axis("proportion of the items", ticks=8), 380
        )
        self.bands = [plot.area(look, "event", 0.28) for look in CURVES]
        self.edges = [
            plot.steps(theme.Look(look.colour), name).without_legend()
            for look, name in zip(CURVES, ("either", "terminal"), strict=True)
        ]
        self.everyone = plot.level(theme.REFERENCE, "all the items").without_legend()
        self.naive_sum = plot.steps(_SHORTCUT_SUM, "shortcut, both added")
        self.naive_part = plot.steps(_SHORTCUT_PART, "shortcut")
        self.names = [plot.labels(look, "start", (6, 0), 13) for look in CURVES]
        self.ceiling = plot.labels(theme.REFERENCE, "start", (8, 11), 13)
        self.cursor = plot.cursor("at")
        return [plot]

    def compute(self, settings: kit.Settings) -> Incidences:
        study = study_for(settings)
        causes = study.causes if settings.show_naive else ()
        return Incidences(
            study, [est.kaplan_meier(study.first.lifetimes(c)) for c in causes], settings.at
        )

    def draw(self, numbers: Incidences) -> None:
        study, times = numbers.study, numbers.study.steps
        early, late = (study.incidences.incidence(cause, times) for cause in study.causes)
        naive = [1 - curve.survival(times) for curve in numbers.naive]
        self.plot.x.relabel(study.time_label)
        self.plot.x.fit(0, study.end, headroom=0.19)
        self.plot.y.fit(0, 1.25, sum(naive))
        self.everyone.at(1)
        self.ceiling.set(0, 1, ["all the items"])
        # The non-terminal event is stacked on the terminal one.
        for i, (floor, roof) in enumerate([(late, late + early), (0 * late, late)]):
            self.bands[i].label = study.words[i]
            self.bands[i].set(times, floor, roof, steps=True)
            self.edges[i].set(times, roof)
            if roof[-1] - floor[-1] > 0.08:
                name = kit.shortened(study.words[i], 17)
                self.names[i].set(study.end, (floor[-1] + roof[-1]) / 2, [name])
        self.edges[1].label = f"{study.words[1]} alone"
        if naive:
            self.naive_part.label = f"shortcut, {study.words[1]} alone"
            self.naive_part.set(times, naive[1])
            self.naive_sum.set(times, naive[0] + naive[1])
        self.cursor.at(numbers.at)

    def describe(self, numbers: Incidences) -> str:
        study, at = numbers.study, numbers.at
        early, late = (study.incidences.incidence(cause, at) for cause in study.causes)
        text = (
            f"By t = {kit.number(at, 4)}, {study.words[0]} came first for {kit.percent(early)} and "
            f"{study.words[1]} for {kit.percent(late)}: {kit.percent(early + late)} in all."
        )
        if numbers.naive:
            early, late = (1 - curve.survival(at) for curve in numbers.naive)
            text += (
                f" Treating the other event as a censoring gives {kit.percent(early)} and "
                f"{kit.percent(late)}: {kit.percent(early + late)} in all."
            )
        return text
