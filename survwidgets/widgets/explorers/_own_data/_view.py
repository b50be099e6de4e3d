"""A table, the meaning of its columns, and the curves that follow."""

from dataclasses import replace
from typing import Any

import numpy as np

from .... import estimation as est
from ...._core.errors import named_rows
from ....data import CompetingRisks, Lifetimes
from ... import kit
from ...kit import GroupCurves, shortened, theme
from ._reading import COLUMNS, LAYOUT, SHARED, Attempt, Result, attempt

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 7, 40
_ROLES = ("time", "event", "cause", "time1", "event1", "time2", "event2")
_OPTIONAL_ROLES = ("start", "entry", "weight", "group")
# Shown once they are in use, or a refusal names them, or the learner wants more options.
_SELDOM = {"all_failed", "entry", "weight", "encoding", "separator", *SHARED} - {"group"}
LABELS = {
    "encoding": "encoding",
    "separator": "separator",
    "time": "time",
    "event": "status",
    "event_value": "failure is",
    "cause": "cause",
    "time1": "time 1",
    "event1": "status 1",
    "event1_value": "event 1 is",
    "time2": "time 2",
    "event2": "status 2",
    "event2_value": "event 2 is",
    "start": "start date",
    "entry": "late entry",
    "weight": "count",
    "group": "group",
    "unit": "unit",
    "cutoff": "study end",
    "decimal": "decimals",
    "dayfirst": "03/04 is",
    "all_failed": "every row is a failure",
    "drop_bad_rows": "leave out bad rows",
    "censored": "censored is",
    "sheet": "sheet",
}


class TableView(kit.View[Attempt]):
    question = "What is in your file? Check that each column plays the right part."
    controls = (
        # "more" comes before all that it reveals, so that it stays under the pointer.
        *("data", "more", *LAYOUT, "kind", "start", "time", "event", "event_value", "cause"),
        *("censored", *COLUMNS["semi_competing_risks"], "group", "entry", "weight", "unit"),
        *("cutoff", "decimal", "dayfirst", "all_failed", "drop_bad_rows"),
    )

    def build(self) -> list[kit.Plot]:
        self.time, self.share = kit.Axis("time t", ticks=5), kit.Axis("survival S(t)")
        self.plot = kit.Plot(self.time, self.share, 250, headed=True)
        self.band = self.plot.area(theme.KAPLAN_MEIER, "95% confidence intervals")
        self.groups = GroupCurves(self.plot)
        self.causes = [self.plot.steps(look, "cause") for look in theme.GROUPS]
        looks = theme.NON_TERMINAL_CURVE, theme.TERMINAL_CURVE
        self.two_causes = [self.plot.steps(look, "cause") for look in looks]
        return [self.plot]

    def compute(self, settings: kit.Settings) -> Attempt:
        return attempt(settings)

    def carry_over(self, shown: Attempt, fresh: Attempt) -> Attempt:
        return replace(fresh, result=fresh.result or shown.result)

    def draw(self, numbers: Attempt) -> None:
        if (result := numbers.result) is None:
            self.plot.head("No curve yet")
            return
        self.plot.head("still: " * bool(numbers.refusal) + shortened(result.file.name, 36))
        self.time.relabel(result.sample.time_label)
        self.time.fit(result.sample.start, result.sample.end, headroom=0)
        if result.comparison:
            self.share.relabel("survival S(t)")
            self.groups.draw(curves := result.comparison.curves)
            if len(curves) == 1:
                (curve,) = curves.values()
                times = kit.corners(curve)[0]
                self.band.set(times, *curve.interval(times), steps=True)
        elif result.incidences:
            self.share.relabel("cumulative incidence")
            table = result.incidences.risk_table
            times = np.union1d(table.start, table.time)
            marks, causes = self.causes, list(result.incidences.causes)
            if len(causes) == 2:
                # The colours that the explorers of lessons 10 to 12 give the same data.
                marks = self.two_causes
                causes.sort(key=lambda cause: cause in ("terminal", "failure", "death"))
            for mark, cause in zip(marks, causes, strict=False):
                mark.label = str(cause)
                mark.set(times, result.incidences.incidence(cause, times))

    def working(self, numbers: Attempt) -> kit.Working:
        table = numbers.table
        frame = table.to_frame(_PREVIEW_ROWS).iloc[:, :_PREVIEW_COLUMNS]
        roles = {
            str(numbers.arguments[role]).strip().lower(): LABELS[role]
            for role in reversed((*_ROLES, *_OPTIONAL_ROLES))
            if role in numbers.arguments
        }
        rows = [["", *(roles.get(name.lower(), "") for name in frame.columns)]]
        rows += [[str(row), *map(_cell, cells)] for row, *cells in frame.itertuples(name=None)]
        size = f"{kit.count(len(table), 'row')} and {kit.count(len(table.columns), 'column')}."
        read = numbers.result.data if numbers.result and not numbers.refusal else table
        notes = " ".join([size, *read.notes])
        return kit.Working(["row", *map(_cell, frame.columns)], rows, 0, [notes])

    def describe(self, numbers: Attempt) -> str:
        if (result := numbers.result) is None:
            return "Nothing has been read yet."
        if numbers.refusal:
            return f"The picture still shows {result.file.name}. {_head_count(result)}"
        estimate = result.comparison.describe() if result.comparison else _incidences(result)
        return " ".join([_head_count(result), estimate, *_remarks(result)])

    def objection(self, numbers: Attempt) -> str:
        controls = [f"“{LABELS[name]}” sets {name}=" for name in numbers.asked_for]
        where = f" Here, {', and '.join(controls)}." if controls else ""
        return numbers.refusal and f"{numbers.refusal}{where}"

    def hidden_controls(self, numbers: Attempt) -> set[str]:
        hidden = set().union(*COLUMNS.values()) - set(COLUMNS[numbers.kind])
        if not numbers.more:
            hidden |= _SELDOM - {*numbers.arguments, *numbers.asked_for}
        if len(numbers.table.sheets) < 2:
            hidden.add("sheet")
        if numbers.table.separator is None and "separator" not in numbers.arguments:
            hidden |= {"encoding", "separator"}
        if "all_failed" in numbers.arguments:
            hidden |= {"event", "event_value"}
        return hidden

    def caption(self, numbers: Attempt) -> str:
        origin = numbers.file.origin
        credit = f"Source: {origin.source}." if origin is not None and origin.source else ""
        return f"{numbers.file.remark} {credit}".strip()


def _cell(value: Any) -> str:
    return shortened(str(value).removesuffix(" 00:00:00"), 20)


def _head_count(result: Result) -> str:
    data, table = result.data, est.risk_table(result.sample.data)
    failures, censored = table.events.sum(), table.censored.sum()
    if isinstance(data, Lifetimes):
        events = kit.count(failures, "failure")
    elif isinstance(data, CompetingRisks):
        events = f"{kit.count(failures, 'event')} of {kit.count(len(data.causes), 'cause')}"
    else:
        first = kit.count(data.event1.sum(), "non-terminal event")
        events = f"{first}, {kit.count(failures, 'terminal event')}"
    unit = f", in {data.unit}" if data.unit else ""
    items = kit.count(failures + censored, "item")
    return f"{items}: {events}, {kit.number(censored)} censored{unit}."


def _incidences(result: Result) -> str:
    assert result.incidences is not None
    causes, end = result.incidences.causes, float(result.incidences.risk_table.time[-1])
    shares = [
        f"{shortened(str(cause), 30)} {kit.percent(result.incidences.incidence(cause, end))}"
        for cause in causes[: len(theme.GROUPS)]
    ]
    hidden = f" Only {len(shares)} causes are drawn." * (len(causes) > len(shares))
    first = f"First events by {result.sample.time(end)}: {'; '.join(shares) or 'none'}."
    return first + hidden + " Groups are pooled." * (result.data.group is not None)


def _remarks(result: Result) -> list[str]:
    curves = result.comparison.curves.values() if result.comparison else ()
    gaps = [note for curve in curves for note in curve.notes if curve.risk_table.gaps]
    dropped = sorted({row for problem in result.data.dropped for row in problem.rows})
    return [f"Left out: {named_rows(dropped)}."] * bool(dropped) + gaps[:1]
