"""Two tempting ways to be rid of the censored, beside Kaplan–Meier and the truth."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from ._study import CAPTION, CONTROLS, TRUTH, cohort_for

_DROPPED, _FAILED, _KAPLAN_MEIER = "censored dropped", "counted as relapses", "Kaplan–Meier"
_LOOKS = {
    _DROPPED: theme.MISLEADING,
    _FAILED: theme.ALSO_MISLEADING,
    _KAPLAN_MEIER: theme.KAPLAN_MEIER,
}


@dataclass(frozen=True)
class Shortcuts:
    data: Lifetimes
    curves: dict[str, est.KaplanMeier]
    at: float


class ShortcutsView(kit.View[Shortcuts]):
    name = "shortcuts"
    question = "Can we simply get rid of the censored patients?"
    controls = (
        *CONTROLS,
        "dependence",
        "n",
        "at",
        "show_dropped",
        "show_failed",
        "show_kaplan_meier",
    )

    def build(self) -> list[kit.Plot]:
        time = kit.Axis("study time t (months)", 0, 24, ticks=7)
        self.plot = kit.Plot(time, kit.Axis("proportion still well, S(t)"), 380)
        self.unknown = self.plot.unknown("no data")
        self.truth = self.plot.line(theme.TRUTH, "truth")
        self.curves = {name: self.plot.steps(look, name) for name, look in _LOOKS.items()}
        self.cursor = self.plot.cursor(slider="at")
        self.handle = self.plot.points(theme.HANDLE, "drag me", size=150)
        self.handle.on_drag(lambda _, time: self.slide("at", time))
        return [self.plot]

    def compute(self, settings: kit.Settings) -> Shortcuts:
        data, versions = cohort_for(settings, settings.n, settings.dependence).lifetimes(), {}
        if settings.show_dropped and data.event.any():
            versions[_DROPPED] = data.take(data.event)
        if settings.show_failed:
            versions[_FAILED] = data.replace(event=np.ones(len(data)))
        if settings.show_kaplan_meier:
            versions[_KAPLAN_MEIER] = data
        curves = {name: est.kaplan_meier(version) for name, version in versions.items()}
        return Shortcuts(data, curves, settings.at)

    def draw(self, numbers: Shortcuts) -> None:
        self.plot.x.set_limits(0, max(24, numbers.at))
        times = np.linspace(*self.plot.x.limits, 121)
        self.unknown.start_at(numbers.data.time.max())
        self.truth.set(times, TRUTH.sf(times))
        for name, curve in numbers.curves.items():
            self.curves[name].set(*kit.corners(curve))
        self.cursor.at(numbers.at)
        self.handle.set(numbers.at, 1)

    def working(self, numbers: Shortcuts) -> kit.Working:
        data, at = numbers.data, numbers.at
        (relapsed, relapse_later), (lost, lost_later) = (
            (int((kind & (data.time <= at)).sum()), int((kind & (data.time > at)).sum()))
            for kind in (data.event, ~data.event)
        )
        rows = [
            ["relapse", str(relapsed), str(relapse_later)],
            ["censored", str(lost), str(lost_later)],
        ]
        sums = {
            _DROPPED: f"Dropping the censored:\n{relapse_later} / ({relapsed} + {relapse_later}) =",
            _FAILED: f"Counted as relapses:\n({relapse_later} + {lost_later}) / {len(data)} =",
            _KAPLAN_MEIER: "Kaplan–Meier uses each patient's whole follow-up:",
        }
        lines = [
            f"{sums[name]} {kit.chance(curve.survival(at))}"
            for name, curve in numbers.curves.items()
        ]
        truth = f"The truth: {TRUTH.sf(at):.3f}"
        return kit.Working(["", f"by t = {at:g}", "later"], rows, None, [*lines, truth])

    def describe(self, numbers: Shortcuts) -> str:
        medians = [
            f"{name} {'not reached' if np.isnan(curve.median) else f'{curve.median:.1f}'}"
            for name, curve in numbers.curves.items()
        ]
        return (
            f"{kit.percent(1 - numbers.data.event.mean())} of the {len(numbers.data):,} patients "
            f"are censored. The median time to relapse, in months: "
            f"{'; '.join([f'truth {TRUTH.median():.1f}', *medians])}."
        )

    def caption(self, numbers: Shortcuts) -> str:
        return CAPTION

    def is_random(self, numbers: Shortcuts) -> bool:
        return True
