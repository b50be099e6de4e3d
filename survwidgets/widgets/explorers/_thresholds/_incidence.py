"""Aalen–Johansen against one minus Kaplan–Meier."""

from dataclasses import dataclass

from .... import estimation as est
from ... import kit
from ...kit import theme
from ._data import ShowsStudy, Study, study_for


@dataclass(frozen=True)
class Incidences:
    study: Study
    naive: list[est.KaplanMeier]
    at: float


class IncidenceView(ShowsStudy, kit.View[Incidences]):
    name = "incidence"
    question = "What proportion of the items meets each event first?"
    controls = ("data", "at", "show_naive")

    def build(self) -> list[list[kit.Plot]]:
        self.time = kit.Axis("time t", ticks=3)
        names = "cumulative incidence of Z", "cumulative incidence of X", "the two added"
        plots = [kit.Plot(self.time, kit.Axis(name), 370) for name in names]
        plots[2].y.set_limits(0, 2)
        self.everyone = plots[2].level(theme.REFERENCE, "all the items")
        looks = theme.NON_TERMINAL_CURVE, theme.TERMINAL_CURVE, theme.TRUTH
        labels = "Z, Aalen–Johansen", "X, Aalen–Johansen", "either"
        self.right = [
            p.steps(look, label) for p, look, label in zip(plots, looks, labels, strict=True)
        ]
        self.naive = [plot.steps(theme.KAPLAN_MEIER, "1 − Kaplan–Meier") for plot in plots]
        self.cursors = [plot.cursor() for plot in plots]
        return [plots]

    def compute(self, settings: kit.Settings) -> Incidences:
        study = study_for(settings)
        causes = study.causes if settings.show_naive else ()
        return Incidences(
            study, [est.kaplan_meier(study.first.lifetimes(c)) for c in causes], settings.at
        )

    def draw(self, numbers: Incidences) -> None:
        study, times = numbers.study, numbers.study.steps
        self.time.relabel(study.time_label)
        self.time.fit(0, study.end)
        self.everyone.at(1)
        right = [study.incidences.incidence(cause, times) for cause in study.causes]
        naive = [1 - curve.survival(times) for curve in numbers.naive]
        for marks, curves in (self.right, right), (self.naive, naive):
            for mark, curve in zip(marks, [*curves, sum(curves)] if curves else [], strict=False):
                mark.set(times, curve)
        for cursor in self.cursors:
            cursor.at(numbers.at)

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
