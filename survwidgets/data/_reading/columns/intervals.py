"""The two ends of each lifetime: from two columns, from one, or from a time and its status."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...._core.arrays import BoolArray, FloatArray
from ..values.cells import Cell, Column, quoted
from ..values.numbers import ends_in
from . import status
from .findings import Findings, cells_listed, column_refusal
from .labels import Code, code_of, codes_given
from .times import Times

EVENT, RIGHT, LEFT, WITHIN = "a failure", "right-censored", "left-censored", "interval-censored"
_ARGUMENTS = {EVENT: "event_value", RIGHT: "censored", LEFT: "left_censored"}
_AS_IN_R: dict[Code, str] = {0.0: RIGHT, 1.0: EVENT, 2.0: LEFT, 3.0: WITHIN}
_WORDS = {
    RIGHT: re.compile(r"r|rc|s|>|right([ -]?cens(ored|oring)?)?|rechts(zensiert)?"),
    LEFT: re.compile(r"l|left[ -]?cens(ored|oring)?"),
    WITHIN: re.compile(r"i|ic|interval([ -]?cens(ored|oring)?)?"),
    EVENT: re.compile(r"e|f|exact|observed"),
}


def split(column: Column) -> dict[str, Column]:
    """A column of cells such as (3, 5], <5, 5+ and 5, as two columns of ends."""
    ends = [ends_in(cell) or (cell, cell) for cell in column.cells]
    lower, upper = (replace(column, cells=cells) for cells in zip(*ends, strict=True))
    return {"lower": lower, "upper": upper}


def kind_in_words(code: Code) -> str | None:
    """What a status says of a time, if it does so in words."""
    found = (kind for kind, words in _WORDS.items() if words.fullmatch(str(code)))
    if code in status.LEFT:
        return LEFT
    if code in status.EVENT_WORDS | status.CENSORING_WORDS:
        return EVENT if code in status.EVENT_WORDS else RIGHT
    return next(found, None)


def read_ends(
    columns: dict[str, Column], times: Times, given: dict[str, object], findings: Findings
) -> tuple[FloatArray, FloatArray]:
    """`given` holds the values that the user named for each kind of row."""
    named = {kind: codes_given(values) for kind, values in given.items() if values is not None}
    has_status = "event" in columns
    if not has_status and (needless := [_ARGUMENTS[kind] for kind in named if kind != RIGHT]):
        raise column_refusal(
            columns["lower"], f"no status for {needless[0]}=", "Name it in event=."
        )
    marks = {} if has_status else named.get(RIGHT, {})
    lower, no_lower = times.ends("lower", {"-inf", "-infinity", "-∞"})
    upper, no_upper = times.ends("upper", {"inf", "+inf", "infinity", "∞", "+∞", *marks})
    if marks.keys().isdisjoint(map(code_of, columns["upper"].cells)) and marks:
        cause = f"no row holds {quoted(next(iter(marks.values())))}"
        raise column_refusal(columns["upper"], cause, "Name the mark of an open end in censored=.")
    remedy = "Fill in at least one end."
    findings.reject(columns["lower"], no_lower & no_upper, "missing value at both ends", remedy)
    # An upper end such as >24 says that the item outlasted it.
    beyond = times.marked("upper") & ~no_upper
    lower = np.where(no_lower, 0.0, lower)
    lower = np.where(beyond, np.maximum(lower, upper), lower)
    upper = np.where(no_upper | beyond, np.inf, upper)
    clash = times.marked("lower") & np.isfinite(upper)
    findings.reject(columns["lower"], clash, "a censored time with an upper end", "Correct either.")
    if not has_status and columns["lower"].name != columns["upper"].name:
        for role, rows, kind in ("lower", no_lower, LEFT), ("upper", no_upper, RIGHT):
            if count := np.count_nonzero(rows & (no_lower != no_upper)):
                findings.note(
                    f"Rows {kind}, with no end in {quoted(columns[role].name)}: {count:,}."
                )
    if has_status:
        lower, upper = _follow_status(columns, named, lower, upper, findings)
    elif not np.isinf(upper).any() and re.fullmatch(r"9{2,}", last := f"{np.fmax.reduce(upper):g}"):
        findings.note(f"If an upper end of {last} stands for none, set censored={last}.")
    findings.outcomes(np.isfinite(upper), known=~np.isnan(upper) & ~(no_lower & no_upper))
    return lower, upper


def _kinds_of_rows(
    column: Column,
    named: dict[str, dict[Code, object]],
    lower: FloatArray,
    upper: FloatArray,
    findings: Findings,
) -> tuple[dict[str, BoolArray], bool]:
    """The rows of each kind, or none if the ends say it all; and whether the codes are R's."""
    is_open, exact = np.isinf(upper), lower == upper
    wide = (lower < upper) & ~is_open
    meant = {code: kind for kind, codes in named.items() for code in codes}
    if len(meant) < sum(map(len, named.values())):
        raise column_refusal(column, "one value is given two meanings", "Take it out of one.")
    codes = status.Codes(column, dict(meant), findings, np.zeros_like(wide), "Fill in the value.")
    for kind, values in named.items():
        codes.require(values, _ARGUMENTS[kind])
    as_in_r = codes.found <= _AS_IN_R.keys() and bool((codes.rows({3.0}) & wide).any())
    as_in_r = as_in_r and meant.items() <= _AS_IN_R.items()
    meant = _AS_IN_R if as_in_r else _meanings(codes, meant)
    unknown = codes.rows(codes.found - meant.keys())
    # In lifelines, 1 marks an exact time and 0 every kind of censoring.
    marks_exact = codes.found <= {0.0, 1.0} and wide.any() and (codes.rows({1.0}) == exact).all()
    shapes = np.select([is_open, exact, lower == 0], [0, 1, 2], 3)
    if marks_exact or (unknown.any() and is_open.any() and wide.any() and _follows(codes, shapes)):
        findings.note(f"{quoted(column.name)} says no more than the ends do.")
        return {}, False
    remedy = (
        f"The values are {cells_listed(column, codes.usable)}. Name that of a failure in "
        "event_value=, and that of a failure before the time given in left_censored=; the rest "
        "then count as right-censored."
    )
    findings.stop_at(column, unknown, "a status whose meaning is not certain", remedy)
    rows = {kind: codes.rows({code for code in meant if meant[code] == kind}) for kind in _WORDS}
    cells = {kind: cells_listed(column, at) for kind, at in rows.items() if at.any()}
    told = "; ".join(f"{shown or 'an empty cell'} as {kind}" for kind, shown in cells.items())
    findings.note(f"In {quoted(column.name)}, read {told}.")
    return rows, as_in_r


def _follow_status(
    columns: dict[str, Column],
    named: dict[str, dict[Code, object]],
    lower: FloatArray,
    upper: FloatArray,
    findings: Findings,
) -> tuple[FloatArray, FloatArray]:
    column, has_two = columns["event"], columns["lower"].name != columns["upper"].name
    rows, as_in_r = _kinds_of_rows(column, named, lower, upper, findings)
    if not rows:
        return lower, upper
    # R and Stata keep a lone time in the first column, whatever its kind; R pads with 1.
    tells_kinds = has_two and bool((rows[WITHIN] | rows[LEFT]).any())
    unused = (np.isinf(upper) & tells_kinds) | ((upper == 1) & (lower > 0) & as_in_r)
    upper = np.where(unused & ~rows[WITHIN], lower, upper)
    wide = (lower < upper) & np.isfinite(upper)
    remedy = (
        "If these are start–stop rows, with an entry, an exit and a status, use read_lifetimes "
        "with entry=. If they are intervals, empty the upper end of each item that never failed."
    )
    findings.stop_at(column, rows[RIGHT] & wide, "censored, yet with two ends", remedy)
    misfits = (
        (rows[EVENT] | rows[LEFT] | rows[WITHIN]) & np.isinf(upper),
        rows[EVENT] & wide & as_in_r,
        rows[LEFT] & (lower > 0) & (lower != upper),
        rows[WITHIN] & ~wide & (not has_two),
    )
    remedy = "Correct the status, or give both ends of an interval, in lower= and upper=."
    findings.reject(column, np.any(misfits, axis=0), "a status that does not fit the ends", remedy)
    return np.where(rows[LEFT], 0.0, lower), np.where(rows[RIGHT], np.inf, upper)


def _meanings(codes: status.Codes, named: dict[Code, str]) -> dict[Code, str]:
    """The kind of row for each code that has been named, or whose meaning is certain."""
    meant = {code: kind for code in codes.found if (kind := kind_in_words(code))} | named
    if "t" in codes.found and "f" not in named:
        # Beside a T, F is FALSE.
        meant.pop("f", None)
    rest = {code for code in codes.found - meant.keys() if isinstance(code, str) or code >= 0}
    if EVENT in named.values() or RIGHT in named.values():
        # With both named, a third code is of neither kind.
        rest = set() if {EVENT, RIGHT} <= {*named.values()} else rest
        return meant | dict.fromkeys(rest, RIGHT if EVENT in named.values() else EVENT)
    # Beside −1, some programs write 0 for a failure and others 1.
    if -1.0 in codes.found or status.may_mark_censoring(codes.column.name):
        return meant
    return {c: EVENT if c in status.YES else RIGHT for c in rest & (status.YES | status.NO)} | meant


def _follows(codes: status.Codes, shapes: NDArray[np.int_]) -> bool:
    """Whether all rows whose ends have one shape have one status."""
    found: list[list[Cell]] = [
        codes.column.cells_in(codes.usable & (shapes == s)) for s in range(4)
    ]
    return all(len(set(map(code_of, cells))) <= 1 for cells in found)
