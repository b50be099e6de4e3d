"""From the controls to a reader's call, and from its result to estimates."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .... import data as readers
from .... import estimation as est
from ....data import DataError, Doubt, IntervalLifetimes, Lifetimes, SemiCompetingRisks, Table
from ... import kit
from .._lifetimes import samples
from .._lifetimes.comparison import Comparison
from ._file import Data, File
from ._guessing import UNSET, guess_for, table_of
from ._intervals import IntervalCurves
from ._menus import KINDS, NO_CENSORING
from ._wording import SWITCHES, arguments_in, in_controls, question

LAYOUT = ("encoding", "separator", "sheet")
TWO_EVENTS = ("time1", "event1", "event1_value", "time2", "event2", "event2_value")
COLUMNS = {
    "lifetimes": (
        *("time", "event", "event_value", "censored", "all_failed", "entry", "weight"),
        *("last_seen", "failures", "censorings", "cutoff"),
    ),
    "competing_risks": ("time", "cause", "censored", "entry", "weight", "last_seen", "cutoff"),
    "semi_competing_risks": (*TWO_EVENTS, "cutoff"),
    "interval_lifetimes": (
        *("lower", "upper", "time", "event", "event_value", "censored", "left_censored"),
        *("failures", "inspected", "weight"),
    ),
}
SHARED = ("start", "group", "covariates", "unit", "decimal", "dayfirst", "drop_bad_rows")


@dataclass(frozen=True)
class Result:
    """Data that were read. Each kind has one of the three estimates."""

    data: Data
    file: File
    code: str
    sample: samples.Sample
    comparison: Comparison | None = None
    incidences: est.AalenJohansen | None = None
    intervals: IntervalCurves | None = None


@dataclass(frozen=True)
class Attempt:
    """One call of a reader. If it is in doubt or was refused, `result` is the last good one."""

    file: File
    table: Table
    kind: str
    arguments: dict[str, Any]
    more: bool
    doubts: dict[str, Doubt]
    refusal: str
    result: Result | None

    @property
    def objection(self) -> str:
        if self.doubts:
            return question(self.table, self.doubts, self.arguments)
        return in_controls(self.refusal)

    @property
    def asked_for(self) -> list[str]:
        """The controls that would settle the objection."""
        return [*self.doubts, *arguments_in(self.refusal), *["entry"] * ("start" in self.doubts)]

    @property
    def answers(self) -> dict[str, Any]:
        """The parameters that confirm the guess, with those that this would otherwise reset."""
        columns = {role: self.arguments.get(role, UNSET) for role in self.doubts}
        codes = {
            n: v
            for n, v in self.arguments.items()
            if n.endswith("_value") or n.endswith("censored")
        }
        return columns and columns | {n: NO_CENSORING if v is None else v for n, v in codes.items()}


def attempt(settings: kit.Settings) -> Attempt:
    if settings.kind not in KINDS:
        raise ValueError(f"There is no kind {settings.kind!r}. Choose one of: {', '.join(KINDS)}.")
    file, table, arguments = settings.data, table_of(settings), _arguments(settings)
    result, refusal, doubts = None, "", guess_for(settings).doubts
    if not doubts:
        result, refusal = _read(file, file.code, table, settings.kind, tuple(arguments.items()))
    return Attempt(file, table, settings.kind, arguments, settings.more, doubts, refusal, result)


def _arguments(settings: kit.Settings) -> dict[str, Any]:
    given = {name: vars(settings)[name] for name in (*COLUMNS[settings.kind], *SHARED, *LAYOUT)}
    if given.get("all_failed"):
        for name in ("event", "event_value", "censored", "failures", "censorings"):
            del given[name]
    if settings.data.origin is not None:
        given["unit"] = given["unit"] or settings.data.origin.unit
    unset = [name for name, value in given.items() if value is None or value == UNSET]
    unset += [name for name in SWITCHES if not given.get(name)]
    unset += ["covariates"] * (not given["covariates"])
    return {name: _plain(value) for name, value in given.items() if name not in unset}


def _plain(value: Any) -> Any:
    """A guess as if it had been chosen."""
    if isinstance(value, tuple):
        return tuple(value) or None
    return str(value) if isinstance(value, str) else value


@lru_cache(maxsize=2)
def _read(
    file: File, source: str, table: Table, kind: str, given: tuple[tuple[str, Any], ...]
) -> tuple[Result | None, str]:
    try:
        data: Data = getattr(readers, f"read_{kind}")(table, **dict(given))
    except DataError as error:
        return None, str(error)
    shown = ((name, list(value) if name == "covariates" else value) for name, value in given)
    written = ", ".join([source, *(f"{name}={value!r}" for name, value in shown)])
    code = "import io; " * source.startswith("io.") + f"your_data = sw.read_{kind}({written})"
    if isinstance(data, IntervalLifetimes):
        found = IntervalCurves.of(data)
        # The sample only names the time axis and gives its range.
        sample = samples.Sample(data.imputed("upper"), None, None, 0.0, found.end, "")
        return Result(data, file, code, sample, intervals=found), ""
    sample = samples.observed(data)
    if isinstance(data, Lifetimes):
        return Result(data, file, code, sample, Comparison.of(data)), ""
    first = data.first_event() if isinstance(data, SemiCompetingRisks) else data
    return Result(data, file, code, sample, None, est.aalen_johansen(first)), ""
