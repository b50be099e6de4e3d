"""From the controls to a reader's call, and from its result to estimates."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from .... import data as readers
from .... import estimation as est
from ....data import DataError, Lifetimes, SemiCompetingRisks, Table
from ... import kit
from .._lifetimes import samples
from .._lifetimes.comparison import Comparison
from ._file import Data, File
from ._menus import KINDS, NO_CENSORING, UNSET, table_of

LAYOUT = ("encoding", "separator", "sheet")
COLUMNS = {
    "lifetimes": ("time", "event", "event_value", "all_failed", "entry", "weight"),
    "competing_risks": ("time", "cause", "censored", "entry", "weight"),
    "semi_competing_risks": ("time1", "event1", "event1_value", "time2", "event2", "event2_value"),
}
SHARED = ("start", "group", "unit", "cutoff", "decimal", "dayfirst", "drop_bad_rows")
_SWITCHES = ("all_failed", "drop_bad_rows")


@dataclass(frozen=True)
class Result:
    """Data that were read. Lifetimes have a `comparison`, and the other kinds `incidences`."""

    data: Data
    file: File
    code: str
    sample: samples.Sample
    comparison: Comparison | None
    incidences: est.AalenJohansen | None


@dataclass(frozen=True)
class Attempt:
    """One call of a reader. If it was refused, `result` is that of the last good one."""

    file: File
    table: Table
    kind: str
    arguments: dict[str, Any]
    more: bool
    refusal: str
    result: Result | None

    @property
    def asked_for(self) -> list[str]:
        """The arguments that the refusal names."""
        names = re.findall(r"\b(\w+)=", self.refusal)
        return [n for n in dict.fromkeys(names) if n in (*LAYOUT, *COLUMNS[self.kind], *SHARED)]


def attempt(settings: kit.Settings) -> Attempt:
    if settings.kind not in KINDS:
        raise ValueError(f"There is no kind {settings.kind!r}. Choose one of: {', '.join(KINDS)}.")
    file, table, arguments = settings.data, table_of(settings), _arguments(settings)
    result, refusal = _read(file, file.code, table, settings.kind, tuple(arguments.items()))
    return Attempt(file, table, settings.kind, arguments, settings.more, refusal, result)


def _arguments(settings: kit.Settings) -> dict[str, Any]:
    given = {name: vars(settings)[name] for name in (*COLUMNS[settings.kind], *SHARED, *LAYOUT)}
    if given.get("all_failed"):
        del given["event"], given["event_value"]
    if settings.data.origin is not None:
        given["unit"] = given["unit"] or settings.data.origin.unit
    unset = [name for name, value in given.items() if value is None or value == UNSET]
    unset += [name for name in _SWITCHES if not given.get(name)]
    return {n: None if v == NO_CENSORING else v for n, v in given.items() if n not in unset}


@lru_cache(maxsize=2)
def _read(
    file: File, source: str, table: Table, kind: str, given: tuple[tuple[str, Any], ...]
) -> tuple[Result | None, str]:
    try:
        data: Data = getattr(readers, f"read_{kind}")(table, **dict(given))
    except DataError as error:
        return None, str(error)
    written = ", ".join([source, *(f"{name}={value!r}" for name, value in given)])
    code = "import io; " * source.startswith("io.") + f"your_data = sw.read_{kind}({written})"
    sample = samples.observed(data)
    if isinstance(data, Lifetimes):
        return Result(data, file, code, sample, Comparison.of(data), None), ""
    first = data.first_event() if isinstance(data, SemiCompetingRisks) else data
    return Result(data, file, code, sample, None, est.aalen_johansen(first)), ""
