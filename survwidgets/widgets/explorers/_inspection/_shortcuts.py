"""Two ways to pretend that the times are known, and two that do not, beside the truth."""

from dataclasses import dataclass

import numpy as np

from .... import estimation as est
from .... import models
from ....data import Lifetimes
from ... import kit
from ...kit import theme
from . import _boxes
from ._study import CAPTION, END, SCALE, survival_plot, trial

_DATE, _MIDPOINT = "visit's date", "midpoint"


@dataclass(frozen=True)
class Shortcuts:
    law: models.LifetimeLaw
    # From the true times of the same patients, which spares a comparison the luck of the draw.
    exact: est.KaplanMeier
    guesses: dict[str, est.KaplanMeier]
    turnbull: est.Turnbull | None
    fitted: models.LifetimeLaw | None
    note: str
    once: bool


def _mean(curve: est.KaplanMeier) -> float:
    return curve.restricted_mean(END).estimate


def _months(value: float) -> str:
    return "–" if np.isnan(value) else f"{value:.1f}"


class ShortcutsView(kit.View[Shortcuts]):
    name = "shortcuts"
    question = "Can we simply pick a time in each interval?"
    controls = (
        *("schedule", "gap", "jitter", "shape", "n"),
        *("show_date", "show_midpoint", "show_turnbull", "show_fit"),
    )

    def build(self) -> list[kit.Plot]:
        plot = survival_plot()
        self.turnbull = _boxes.BoxedCurve(plot, _boxes.TURNBULL, "Turnbull")
        self.truth = plot.line(theme.TRUTH, "truth")
        self.guesses = {
            _DATE: plot.steps(theme.MISLEADING, _DATE),
            _MIDPOINT: plot.steps(theme.ALSO_MISLEADING, _MIDPOINT),
        }
        self.fitted = plot.line(theme.MODEL, "Weibull fit")
        self.truth_name = plot.labels(theme.TRUTH, "end", shift=(-8, -8))
        self.date_name = plot.labels(theme.MISLEADING, "start", shift=(8, 10))
        return [plot]

    def compute(self, settings: kit.Settings) -> Shortcuts:
        law = models.Weibull(settings.shape, SCALE)
        study = trial(settings, law, settings.n)
        data, guesses = study.data, {}
        if settings.show_date:
            guesses[_DATE] = est.kaplan_meier(data.imputed("upper"))
        if settings.show_midpoint:
            guesses[_MIDPOINT] = est.kaplan_meier(data.imputed("midpoint"))
        exact = est.kaplan_meier(Lifetimes(study.lifetime, np.ones(settings.n)))
        turnbull = est.turnbull(data) if settings.show_turnbull else None
        fitted, note = _boxes.fitted_law(data, "weibull") if settings.show_fit else (None, "")
        return Shortcuts(law, exact, guesses, turnbull, fitted, note, settings.schedule == "once")

    def draw(self, numbers: Shortcuts) -> None:
        times = END * np.linspace(0, 1, 121) ** 2
        self.truth.set(times, numbers.law.sf(times))
        for name, curve in numbers.guesses.items():
            self.guesses[name].set(*kit.corners(curve))
        self.truth_name.set(numbers.law.ppf(0.7), 0.3, ["truth"])
        if _DATE in numbers.guesses and (median := numbers.guesses[_DATE].median) < 0.8 * END:
            self.date_name.set(median, 0.5, [_DATE])
        if numbers.turnbull:
            self.turnbull.draw(numbers.turnbull)
        if numbers.fitted:
            self.fitted.set(times, numbers.fitted.sf(times))

    def working(self, numbers: Shortcuts) -> kit.Working:
        curves = {"true times": numbers.exact, **numbers.guesses}
        rows = [[name, _months(c.median), _months(_mean(c))] for name, c in curves.items()]
        if numbers.turnbull:
            rows.append(["Turnbull", _boxes.median(numbers.turnbull), ""])
        if numbers.fitted:
            rows.append(["Weibull fit", _months(numbers.fitted.median()), ""])
        lines = [
            f"In months. The mean is restricted to the first {END:g}.",
            "“True times” are these same patients, watched without a break.",
        ]
        if numbers.turnbull:
            lines.append("In a shaded box, Turnbull's curve is undetermined.")
        return kit.Working(("from", "median", "mean"), rows, None, lines)

    def describe(self, numbers: Shortcuts) -> str:
        truth = _mean(numbers.exact)
        parts = [
            f"These patients truly stay well for {truth:.1f} of the {END:g} months, on average."
        ]
        for name, curve in numbers.guesses.items():
            if np.isnan(mean := _mean(curve)):
                parts.append(f"The {name} gives no mean, as its curve stops short.")
            else:
                parts.append(f"The {name} makes it {mean:.1f}.")
        if numbers.turnbull:
            boxes = kit.count(int(np.count_nonzero(numbers.turnbull.mass)), "interval")
            parts.append(f"Turnbull's estimate has mass in {boxes}.")
        return " ".join([*parts, numbers.note]).strip()

    def hidden_controls(self, numbers: Shortcuts) -> tuple[str, ...]:
        return ("jitter",) if numbers.once else ()

    def caption(self, numbers: Shortcuts) -> str:
        return CAPTION

    def is_random(self, numbers: Shortcuts) -> bool:
        return True
