"""A table, the meaning of its columns, and the curves that follow."""

from dataclasses import replace

import numpy as np

from ...._core.labels import told_apart
from ....data import CompetingRisks, IntervalLifetimes, Lifetimes
from ... import kit
from ...kit import GroupCurves, shortened, theme
from ._guessing import ROLES
from ._intervals import IntervalMarks
from ._reading import COLUMNS, LAYOUT, SHARED, TWO_EVENTS, Attempt, Result, attempt
from ._wording import LABELS, cell_text, in_controls

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 7, 40
# Shown once they are in use, or an objection names them, or the learner wants more options.
_SELDOM = {
    *("all_failed", "entry", "weight", "last_seen", "failures", "censorings", "encoding"),
    *("separator", "cutoff", "inspected", "left_censored", *SHARED),
} - {"group", "covariates"}
_CODES = ("event_value", "event1_value", "event2_value", "censored", "left_censored")


class TableView(kit.View[Attempt]):
    question = "What is in your file? Check that each column plays the right part."
    controls = (
        # "more" comes before all that it reveals, so that it stays under the pointer.
        *("data", "more", *LAYOUT, "kind", "start", "lower", "upper", "time", "last_seen"),
        *("event", "event_value", "cause", "censored", "left_censored", "failures", "censorings"),
        *("inspected", *TWO_EVENTS, "group", "covariates", "entry", "weight", "unit", "cutoff"),
        *("decimal", "dayfirst", "all_failed", "drop_bad_rows"),
        # A menu sees only the controls before it, and a guess must follow every choice.
        *(*ROLES, *_CODES, "covariates"),
    )

    def build(self) -> list[kit.Plot]:
        self.time, self.share = kit.Axis("time t", ticks=5), kit.Axis("survival S(t)")
        self.plot = kit.Plot(self.time, self.share, 250, headed=True)
        self.band = self.plot.area(theme.KAPLAN_MEIER, "95% confidence intervals")
        self.groups = GroupCurves(self.plot)
        self.causes = [self.plot.steps(look, "cause") for look in theme.GROUPS]
        looks = theme.NON_TERMINAL_CURVE, theme.TERMINAL_CURVE
        self.two_causes = [self.plot.steps(look, "cause") for look in looks]
        self.intervals = IntervalMarks(self.plot)
        return [self.plot]

    def compute(self, settings: kit.Settings) -> Attempt:
        return attempt(settings)

    def carry_over(self, shown: Attempt, fresh: Attempt) -> Attempt:
        return replace(fresh, result=fresh.result or shown.result)

    def draw(self, numbers: Attempt) -> None:
        if (result := numbers.result) is None:
            self.plot.head("No curve yet")
            return
        self.plot.head(
            "still: " * bool(numbers.refusal or numbers.doubts) + shortened(result.file.name, 36)
        )
        self.time.relabel(result.sample.time_label)
        self.time.fit(result.sample.start, result.sample.end, headroom=0)
        if result.comparison:
            self.share.relabel("survival S(t)")
            self.groups.draw(curves := result.comparison.curves)
            if len(curves) == 1:
                (curve,) = curves.values()
                times = kit.corners(curve)[0]
                self.band.set(times, *curve.interval(times), steps=True)
        elif result.intervals:
            self.share.relabel("survival S(t)")
            self.intervals.draw(result.intervals)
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
        table, parts = numbers.table, _parts(numbers)
        names = list(table.columns)
        if numbers.doubts or len(names) > _PREVIEW_COLUMNS:
            # In a wide table, the columns that matter would be out of sight.
            candidates = [name for doubt in numbers.doubts.values() for name in doubt.candidates]
            names.sort(key=lambda name: (name.lower() not in parts, name not in candidates))
        frame = table.to_frame(_PREVIEW_ROWS)[names[:_PREVIEW_COLUMNS]]
        rows = [["", *(parts.get(name.lower(), "") for name in frame.columns)]]
        for row, *cells in frame.itertuples(name=None):
            rows.append([str(row), *(cell_text(cell, 20) for cell in cells)])
        size = f"{kit.count(len(table), 'row')} and {kit.count(len(table.columns), 'column')}."
        is_read = not (numbers.refusal or numbers.doubts)
        read = numbers.result.data if numbers.result and is_read else table
        notes = " ".join([size, *map(in_controls, read.notes)])
        return kit.Working(["row", *told_apart(list(frame.columns), 20)], rows, 0, [notes])

    def describe(self, numbers: Attempt) -> str:
        if (result := numbers.result) is None:
            return "Nothing has been read yet."
        if numbers.refusal or numbers.doubts:
            return f"The picture still shows {result.file.name}. {_head_count(result)}"
        curves = result.comparison or result.intervals
        estimate = curves.describe() if curves else _incidences(result)
        return " ".join([_head_count(result), estimate, *_remarks(result)])

    def objection(self, numbers: Attempt) -> str:
        return numbers.objection

    def hidden_controls(self, numbers: Attempt) -> set[str]:
        hidden = set().union(*COLUMNS.values()) - set(COLUMNS[numbers.kind])
        in_use = {*numbers.arguments, *numbers.asked_for}
        if not numbers.more:
            hidden |= _SELDOM - in_use
        if numbers.kind == "lifetimes":
            hidden |= {"censored"} - in_use
        if numbers.kind == "interval_lifetimes":
            codes = {"event_value", "censored", "left_censored"} - in_use
            hidden |= codes - {"censored"} if "event" not in in_use else set()
            hidden |= set() if numbers.more else codes
            if "lower" in numbers.arguments:
                hidden |= {"time", "failures", "inspected"} - in_use
        if "event" in numbers.arguments:
            hidden |= {"failures", "censorings", "inspected"} - in_use
        if len(numbers.table.sheets) < 2:
            hidden.add("sheet")
        if numbers.table.separator is None and "separator" not in numbers.arguments:
            hidden |= {"encoding", "separator"}
        if "all_failed" in numbers.arguments:
            hidden |= {"event", "event_value", "censored", "failures", "censorings"}
        if "failures" in numbers.arguments and "event" not in numbers.arguments:
            hidden |= {"event", "event_value", "censored", "left_censored"}
        return hidden

    def caption(self, numbers: Attempt) -> str:
        origin = numbers.file.origin
        credit = f"Source: {origin.source}." if origin is not None and origin.source else ""
        return f"{numbers.file.remark} {credit}".strip()


def _parts(numbers: Attempt) -> dict[str, str]:
    """What stands above a column in the preview, by its name in lower case."""
    parts: dict[str, str] = {}
    for role in (role for role in ROLES if role in numbers.arguments):
        named = numbers.arguments[role]
        for name in named if isinstance(named, tuple) else [named]:
            parts.setdefault(
                str(name).strip().lower(), LABELS[role] + "?" * (role in numbers.doubts)
            )
    covariates = (str(name).strip().lower() for name in numbers.arguments.get("covariates", ()))
    return dict.fromkeys(covariates, "covariate") | parts


def _head_count(result: Result) -> str:
    data, rows = result.data, result.sample.data
    unit = f", in {data.unit}" if data.unit else ""
    if isinstance(data, IntervalLifetimes):
        assert result.intervals is not None
        return f"{result.intervals.head_count()}{unit}."
    failures, censored = (
        side.sum() if rows.weight is None else rows.weight[side].sum()
        for side in (rows.event, ~rows.event)
    )
    if isinstance(data, Lifetimes):
        events = kit.count(failures, "failure")
    elif isinstance(data, CompetingRisks):
        events = f"{kit.count(failures, 'event')} of {kit.count(len(data.causes), 'cause')}"
    else:
        first = kit.count(data.event1.sum(), "non-terminal event")
        events = f"{first}, {kit.count(failures, 'terminal event')}"
    items = kit.count(failures + censored, "item")
    return f"{items}: {events}, {kit.number(censored)} censored{unit}."


def _incidences(result: Result) -> str:
    assert result.incidences is not None
    causes, end = result.incidences.causes, float(result.incidences.risk_table.time[-1])
    names = told_apart([str(cause) for cause in causes[: len(theme.GROUPS)]], 30)
    shares = [
        f"{name} {kit.percent(result.incidences.incidence(cause, end))}"
        for name, cause in zip(names, causes, strict=False)
    ]
    hidden = f" Only {len(shares)} causes are drawn." * (len(causes) > len(shares))
    first = f"First events by {result.sample.time(end)}: {'; '.join(shares) or 'none'}."
    return first + hidden + " Groups are pooled." * (result.data.group is not None)


def _remarks(result: Result) -> list[str]:
    curves = result.comparison.curves.values() if result.comparison else ()
    gaps = [note for curve in curves for note in curve.notes if curve.risk_table.gaps]
    return [note for note in result.data.notes if note.startswith("Left out")] + gaps[:1]
