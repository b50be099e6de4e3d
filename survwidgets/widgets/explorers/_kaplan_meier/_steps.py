"""The product, one failure time after another, on data that the learner can change."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from .... import estimation as est
from ...._core.round_step import round_step
from ....data import Lifetimes, datasets
from ... import kit
from ...kit import theme
from .._chosen import Chosen, nearest
from .._lifetimes import samples
from ._sample import TRUTH

_MOST_ROWS, _MOST_FACTORS = 25, 5


@dataclass(frozen=True)
class Steps:
    sample: samples.Sample
    curve: est.KaplanMeier
    # The curve before the learner's changes, if there are any.
    before: est.KaplanMeier | None
    # The rows of the risk table that have failures, and how many of them are dealt with.
    failures: np.ndarray
    step: int
    item: int


def _source(settings: kit.Settings) -> Any:
    return datasets.load("kaplan_meier_1958") if settings.data == "example" else settings.data


def rows_span(settings: kit.Settings) -> kit.Span:
    if settings.data == "simulated":
        return kit.Span(1, _MOST_ROWS, automatic=10)
    most = min(len(_source(settings)), _MOST_ROWS)
    return kit.Span(1, most, automatic=most)


def original(settings: kit.Settings) -> samples.Sample:
    return _in_order(_source(settings), settings.rows, settings.seed)


@lru_cache(maxsize=2)
def _in_order(source: Any, rows: int, seed: int) -> samples.Sample:
    if source == "simulated":
        sample = samples.simulated(TRUTH, rows, 0.3, seed)
        sample = replace(sample, data=sample.data.replace(time=sample.data.time.round(1)))
    else:
        sample = samples.observed(source, rows, 0.0, seed)
    return replace(sample, data=sample.data.take(np.argsort(sample.data.time, kind="stable")))


def time_span(settings: kit.Settings) -> kit.Span:
    return _reach(original(settings), settings.item - 1)


def _reach(sample: samples.Sample, row: int) -> kit.Span:
    step, entry = round_step((sample.end - sample.start) / 150), sample.data.entry
    low = (0 if entry is None or row >= len(entry) else round(entry[row] / step)) + 1
    high = max(np.ceil((sample.end + 0.05 * (sample.end - sample.start)) / step), low)
    return kit.Span(kit.tidy(low * step), kit.tidy(high * step), step=step)


def _edited(settings: kit.Settings) -> Lifetimes:
    data = original(settings).data
    if not len(settings.times) == len(settings.events) == len(data):
        raise ValueError(f"Give {len(data)} times and events, one for each row; or pass data=.")
    return data.replace(time=settings.times, event=settings.events)


def step_span(settings: kit.Settings) -> kit.Span:
    steps = int((est.risk_table(_edited(settings)).events > 0).sum())
    return kit.Span(0, steps, automatic=steps)


class StepsView(samples.SampleView[Steps]):
    name = "steps"
    question = "How is the curve built, one failure at a time?"
    controls = ("data", "rows", "item", "times", "events", "step")
    buttons = ("Back", "Next failure")

    def build(self) -> list[kit.Plot]:
        time = self.time_axis(ticks=8)
        top = kit.Plot(time, kit.Axis("survival S(t)"), 165, x_labels=False)
        self.items = items = kit.Plot(time, kit.Axis("item"), 190)
        self.unknown = top.unknown("no data")
        self.before = top.steps(theme.REFERENCE, "before your changes")
        self.curve = top.steps(theme.KAPLAN_MEIER, "Kaplan–Meier")
        self.drop = top.line(theme.Look("purple", width=4))
        self.cursors = top.cursor(), items.cursor()
        for cursor in self.cursors:
            cursor.on_drag(lambda time: self.move(step=nearest(self._step_times, time)))
        self.gone = items.line(theme.LIFELINE)
        self.at_risk = items.line(theme.CHOSEN_PATH, "at risk")
        self.chosen = Chosen(items, size=280)
        self.starts = items.points(theme.LIFELINE, size=40)
        self.starts.on_click(lambda row: self.move(item=row + 1))
        self.failed = items.points(theme.TERMINAL_EVENT, "failure", size=90)
        self.censored = items.points(theme.CENSORING, "censored", size=70)
        # One see-through mark takes the pointer, so a symbol can change while it is held.
        self.grips = items.points(theme.GRIP, size=260)
        self.grips.on_drag(self._dragged, tapped=self._switched)
        return [top, items]

    def compute(self, settings: kit.Settings) -> Steps:
        sample, data = original(settings), _edited(settings)
        curve, was = est.kaplan_meier(data), sample.data
        failures = np.flatnonzero(curve.risk_table.events)
        if not 0 <= settings.step <= len(failures):
            raise ValueError(f"Choose a step from 0 to {len(failures)}, not {settings.step}.")
        same = np.array_equal(data.time, was.time) and np.array_equal(data.event, was.event)
        before = None if same else est.kaplan_meier(was)
        edited = replace(sample, data=data)
        return Steps(edited, curve, before, failures, settings.step, settings.item - 1)

    def draw_panels(self, numbers: Steps) -> None:
        self._sample, data, curve = numbers.sample, numbers.sample.data, numbers.curve
        self.time.fit(numbers.sample.start, _reach(numbers.sample, 0).high, headroom=0)
        (times, values), j = kit.corners(curve), numbers.step
        self._step_times = times[: len(numbers.failures) + 1]
        self.curve.set(times[: j + 2], values[np.minimum(np.arange(j + 2), j)])
        if numbers.before:
            self.before.set(*kit.corners(numbers.before))
        if j == len(numbers.failures) and values[-1] > 0:
            self.unknown.start_at(float(times[-1]))
        rows = -np.arange(1, len(data) + 1)
        named = rows[:: -(-len(rows) // 10)]
        self.items.y.set_limits(rows[-1] - 0.6, -0.4)
        self.items.y.name_ticks(named.tolist(), [str(-row) for row in named])
        entry = np.zeros(len(data)) if data.entry is None else data.entry
        present = (data.time >= times[j]) & ((entry < times[j]) | (entry == times[0]))
        for mark, mine in (self.gone, ~present), (self.at_risk, present):
            mark.segments(entry[mine], data.time[mine], rows[mine], rows[mine])
        for symbols, mine in (self.failed, data.event), (self.censored, ~data.event):
            symbols.resize(70 if len(rows) <= 12 else 30)
            symbols.set(data.time[mine], rows[mine])
        self.chosen.draw(data.time[numbers.item], rows[numbers.item], f"item {numbers.item + 1}")
        self.starts.resize(40 if len(rows) <= 12 else 16)
        self.starts.set(entry, rows)
        self.grips.resize(260 if len(rows) <= 12 else 60)
        self.grips.set(data.time, rows)
        for cursor in self.cursors:
            cursor.at(float(times[j]))
        if j:
            self.drop.set(times[[j, j]], values[j - 1 : j + 1])

    def working(self, numbers: Steps) -> kit.Working:
        table, n = numbers.curve.risk_table, kit.number
        done: list[int] = numbers.failures[: numbers.step].tolist()
        factors = [f"{n(table.at_risk[i] - table.events[i])}/{n(table.at_risk[i])}" for i in done]
        rows = [[n(table.start, 4), "", "", "", "1.000"]] + [
            [
                n(table.time[i], 4),
                n(table.at_risk[i]),
                n(table.events[i]),
                factor,
                kit.chance(numbers.curve.survival(table.time[i])),
            ]
            for i, factor in zip(done, factors, strict=True)
        ]
        if len(factors) > _MOST_FACTORS:
            factors[2:-2] = ["…"]
        product = f"S({rows[-1][0]}) = {' × '.join(factors)} = {rows[-1][-1]}"
        rows, header = rows[-12:], ("time", "n", "d", "1 − d/n", "S")
        return kit.Working(
            header, rows, len(rows) - 1, ["Of the n at risk, d fail.", *[product] * bool(factors)]
        )

    def describe(self, numbers: Steps) -> str:
        curve, table, j = numbers.curve, numbers.curve.risk_table, numbers.step
        notes = " ".join(curve.notes if j == len(numbers.failures) else ())
        if not j:
            ahead = "Press “Next failure”." if len(numbers.failures) else "Nothing fails."
            return (
                f"The curve starts at 1, and stays there until the first failure. {ahead} {notes}"
            ).strip()
        row, (_, values) = numbers.failures[j - 1], kit.corners(curve)
        n, d = kit.number(table.at_risk[row]), kit.number(table.events[row])
        return (
            f"Step {j} of {len(numbers.failures)}. At {numbers.sample.time(table.time[row])}, {d} "
            f"of the {n} at risk {'fails' if d == '1' else 'fail'}, so the curve falls to "
            f"{values[j - 1]:.3f} × (1 − {d}/{n}) = {values[j]:.3f}. {notes}"
        ).strip()

    def on_press(self, button: str, numbers: Steps) -> dict[str, Any]:
        step, last = numbers.step + (-1 if button == "Back" else 1), len(numbers.failures)
        return {"step": None if step == last else step} if 0 <= step <= last else {}

    def caption(self, numbers: Steps) -> str:
        data = numbers.sample.data
        credit = f" Source: {data.source}." if data.source else ""
        return f"Drag a line's end, or click it to switch it. Click its start to choose it.{credit}"

    def _dragged(self, row: int, time: float) -> None:
        times = self._sample.data.time.tolist()
        times[row] = _reach(self._sample, row).nearest(time)
        self.move(times=times, item=row + 1)

    def _switched(self, row: int) -> None:
        events = self._sample.data.event.tolist()
        events[row] = not events[row]
        self.move(events=events, item=row + 1)
