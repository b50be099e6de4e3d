"""A few patients, their visits, and what goes on record."""

from dataclasses import dataclass

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ....data import IntervalLifetimes
from ... import kit
from ...kit import theme
from ._boxes import interval, rectangles
from ._study import CAPTION, END, SCALE, SHAPE, months, trial

_PATIENTS, _EDGE = 8, 27


@dataclass(frozen=True)
class Visits:
    data: IntervalLifetimes
    visits: FloatArray
    # None while the true times are hidden.
    lifetime: FloatArray | None
    once: bool


def _rounded(time: float) -> float:
    """To a tenth of a month, but never to the 0 that stands for no visit."""
    return round(time, 1) or kit.tidy(time, 1)


class VisitsView(kit.View[Visits]):
    name = "visits"
    question = "What do we learn of a relapse that only a scan can find?"
    controls = ("schedule", "gap", "jitter", "missed", "show_unseen")

    def build(self) -> list[kit.Plot]:
        patients = kit.Axis("patient", -_PATIENTS - 0.6, -0.4)
        self.rows = -np.arange(1, _PATIENTS + 1)
        patients.name_ticks(self.rows.tolist(), [str(-row) for row in self.rows])
        plot = kit.Plot(months(_EDGE), patients, 350)
        self.well = plot.line(theme.LIFELINE)
        self.within = plot.area(theme.INTERVAL, "the relapse is in here", opacity=0.3)
        self.clear = plot.points(theme.CENSORING, "scan: still well", size=45)
        self.found = plot.points(theme.Look("blue", symbol="square"), "scan: relapsed", size=80)
        self.truth = plot.points(theme.TERMINAL_EVENT, "true time", size=110)
        self.beyond = plot.labels(theme.TRUTH, "end", shift=(14, 0))
        return [plot]

    def compute(self, settings: kit.Settings) -> Visits:
        study = trial(settings, models.Weibull(SHAPE, SCALE), _PATIENTS, settings.missed)
        lifetime = study.lifetime if settings.show_unseen else None
        return Visits(study.data, study.visits, lifetime, settings.schedule == "once")

    def draw(self, numbers: Visits) -> None:
        lower, upper, rows = numbers.data.lower, numbers.data.upper, self.rows
        self.well.segments(0, lower, rows, rows)
        self.within.outline(*rectangles(lower, np.minimum(upper, _EDGE), rows - 0.27, rows + 0.27))
        patient, visit = np.nonzero(numbers.visits <= lower[:, None])
        self.clear.set(numbers.visits[patient, visit], rows[patient])
        self.found.set(upper[np.isfinite(upper)], rows[np.isfinite(upper)])
        if (open_ended := np.isinf(upper)).any():
            self.beyond.set(
                np.full(open_ended.sum(), _EDGE), rows[open_ended], ["→"] * open_ended.sum()
            )
        if numbers.lifetime is not None:
            self.truth.set(numbers.lifetime, rows)

    def working(self, numbers: Visits) -> kit.Working:
        data, truth = numbers.data, numbers.lifetime
        times = ["?"] * len(data) if truth is None else [f"{time:.1f}" for time in truth]
        rows = [
            [str(i + 1), interval(_rounded(lower), _rounded(upper)), times[i]]
            for i, (lower, upper) in enumerate(zip(data.lower, data.upper, strict=True))
        ]
        key = "(L, R] means later than L, and no later than R."
        return kit.Working(("patient", "record", "true time"), rows, None, [key])

    def describe(self, numbers: Visits) -> str:
        data = numbers.data
        found = np.isfinite(data.upper)
        left = int((found & (data.lower == 0)).sum())
        kinds = (
            f"The {len(data)} records: {found.sum() - left} interval-censored, {left} "
            f"left-censored and {(~found).sum()} right-censored."
        )
        if not found.any():
            return f"{kinds} No relapse was found by month {END:g}."
        width = (data.upper - data.lower)[found].mean()
        text = f"{kinds} The relapses found are known to within {width:.1f} months, on average."
        if numbers.lifetime is None:
            return text
        delay = (data.upper[found] - numbers.lifetime[found]).mean()
        return f"{text} They were found {delay:.1f} months late."

    def hidden_controls(self, numbers: Visits) -> tuple[str, ...]:
        return ("jitter",) if numbers.once else ()

    def caption(self, numbers: Visits) -> str:
        return CAPTION

    def is_random(self, numbers: Visits) -> bool:
        return True
