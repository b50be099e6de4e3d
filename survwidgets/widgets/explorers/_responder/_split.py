"""The naive split, and the waiting time that it hands to the responders."""

from dataclasses import replace

import numpy as np

from .... import estimation as est
from ... import kit
from ...kit import theme
from .._lifetimes import samples
from ._trial import CONTROLS, Trial, trial_for

_LINES = 12
_LOOKS = {"non-responder": theme.GROUPS[0], "responder": theme.GROUPS[1]}


class SplitView(samples.SampleView[Trial]):
    name = "naive split"
    question = "Do responders live longer because they respond?"
    controls = (*CONTROLS, "show_waits")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis(ticks=7)
        top = kit.Plot(time, kit.Axis("survival S(t)"), 185, x_labels=False)
        lines = kit.Plot(time, kit.Axis("some patients", 0.4, _LINES + 0.6), 185)
        lines.y.name_ticks([1], [""])
        self.curves = {name: top.steps(look, f"{name}s") for name, look in _LOOKS.items()}
        self.waits = lines.line(theme.Look("orange", width=7, opacity=0.6), "immortal time")
        self.lines = [lines.line(look) for look in _LOOKS.values()]
        self.responses = lines.points(theme.NON_TERMINAL_EVENT, "response", size=55)
        self.deaths = lines.points(theme.TERMINAL_EVENT, "death", size=60)
        self.censored = lines.points(theme.CENSORING, size=32)
        return [top, lines]

    def compute(self, settings: kit.Settings) -> Trial:
        return replace(trial_for(settings), show_waits=settings.show_waits)

    def draw_panels(self, numbers: Trial) -> None:
        naive = numbers.fit.naive
        for name, group in naive.by_group().items():
            self.curves[str(name)].set(*kit.corners(est.kaplan_meier(group)))
        # Real rows are often sorted by time, so the first would not be typical.
        first = np.unique(np.linspace(0, len(naive) - 1, _LINES).astype(int))
        if numbers.true_ratio is not None:
            first = np.arange(len(first))
        rows, last, died = _LINES - np.arange(len(first)), naive.time[first], naive.event[first]
        waited = numbers.fit.states[0].time[first]
        moved = waited < last
        if numbers.show_waits:
            self.waits.segments(0, waited[moved], rows[moved], rows[moved])
        self.lines[0].segments(0, waited, rows, rows)
        self.lines[1].segments(waited[moved], last[moved], rows[moved], rows[moved])
        self.responses.set(waited[moved], rows[moved])
        self.deaths.set(last[died], rows[died])
        self.censored.set(last[~died], rows[~died])

    def working(self, numbers: Trial) -> kit.Working:
        fit, n = numbers.fit, kit.number
        (before, after), wait = fit.exposure, fit.immortal_time
        rows = [
            ["deaths", *map(n, fit.events)],
            ["naive time", n(before - wait, 4), n(after + wait, 4)],
            ["the wait", kit.signed(wait, 4), kit.signed(-wait, 4)],
            ["true time", n(before, 4), n(after, 4)],
        ]
        without, responding = rows[0][1:]
        lines = [
            f"{words}:\n({responding} / {row[2]}) / ({without} / {row[1]}) = {n(ratio)}"
            for words, row, ratio in (
                ("Naive hazard ratio", rows[1], fit.naive_hazard_ratio),
                ("With the wait given back", rows[3], fit.hazard_ratio),
            )
        ]
        if not numbers.show_waits:
            rows, lines = rows[:2], lines[:1]
        return kit.Working(("response", "no", "yes"), rows, None, lines)

    def describe(self, numbers: Trial) -> str:
        fit, n = numbers.fit, kit.number
        if not all(fit.events):
            return f"{fit.notes[0]} Try more patients."
        truth = "" if numbers.true_ratio is None else f" The truth is {numbers.true_ratio:g}."
        correction = (
            " But they had to stay alive to respond. Counting that wait as time without a response "
            f"makes the ratio {n(fit.hazard_ratio, 2)}.{truth}"
        )
        return (
            "Split by what happened later, responders seem to die at "
            f"{n(fit.naive_hazard_ratio, 2)} times the rate of the others."
            f"{correction * numbers.show_waits}"
        )
