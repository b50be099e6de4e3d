"""Which rows are events, and of which cause."""

import re
from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._core.arrays import BoolArray
from ...._core.errors import listing
from ..values.cells import Cell, Column, folded, is_missing, quoted
from ..values.names import words_in
from .findings import Findings, cells_listed, column_refusal
from .labels import Code, cells_of_rows, code_of, codes_given, labels_of

# These answer the question that the name of the column asks, whichever it is.
YES = {1.0, "yes", "y", "ja", "oui", "sí", "si", "sim", "wahr", "vrai", "verdadero", "waar"}
NO = {0.0, "no", "n", "nein", "non", "não", "nee", "falsch", "faux", "falso", "onwaar"}
EVENT_WORDS = {
    *("dead", "died", "death", "deceased", "failed", "failure", "fail", "broken", "event"),
    *("uncensored", "tot", "verstorben", "gestorben", "ausgefallen", "ausfall", "mort", "décédé"),
    *("décès", "muerto", "fallecido", "cancelled", "canceled", "churned"),
}
_PLAINLY_CENSORED = {"censored", "censor", "cens", "censoring", "right censored", "right-censored"}
CENSORING_WORDS = _PLAINLY_CENSORED | {
    *("alive", "living", "survived", "running", "working", "suspended", "suspension", "no event"),
    *("still alive", "still running", "not failed", "lost to follow-up", "lost to follow up"),
    *("zensiert", "lebt", "lebend", "censuré", "vivant", "censurado", "vivo", "active"),
}
_NAME_OF_THE_OPPOSITE = re.compile(
    r"(?<!li)[cz]ens|cnsr|alive|surviv|living|suspen|running|working|withdr|lebt|leben|vivant|vivo"
    r"|retain|renew|stay|success|healthy|passed"
    r"|\b(c|ok|lost|active|intact|free|ongoing|no|not)\b"
)
_STATUS_WORDS = YES | NO | EVENT_WORDS | CENSORING_WORDS | {2.0, "t", "f"}
_STILL_OPEN = {"ongoing", "current", "present", "open", "in service", "in use", "never"}
_NOT_RIGHT_CENSORED = re.compile(r"interval([ -]?cens(ored)?)?|left[ -]?cens(ored|oring)?")
LEFT = {-1.0, "left", "lc", "<", "links", "gauche", "izquierda", "linkszensiert"}
INTERVAL_REMEDY = (
    "For interval-censored and left-censored data, use read_interval_lifetimes; putting one time "
    "in place of an interval biases the curve."
)


def is_status_word(cell: Cell) -> bool:
    return _meaning(code_of(cell)) in _STATUS_WORDS


def says_still_running(cell: Cell) -> bool:
    return folded(cell) in CENSORING_WORDS | _STILL_OPEN


def read_status(
    column: Column,
    event_value: object,
    argument: str,
    findings: Findings,
    optional: BoolArray,
    censored: object = None,
) -> BoolArray:
    """Whether each row is an event. An `optional` row with no status is censored."""
    wanted = {} if event_value is None else codes_given(event_value)
    marks = {} if censored is None else codes_given(censored)
    remedy = "Fill in the value."
    if argument == "event_value" and _only_events_are_marked(column):
        remedy = "If an empty cell marks a censoring, set censored=''. If not, fill in the value."
        findings.keep(column.where(lambda cell: cell == "") & ~optional & ("" not in marks))
    codes = Codes(column, wanted | marks, findings, optional, remedy)
    _stop_at_other_censoring(codes, findings)
    if marks:
        codes.require(marks, "censored")
        _stop_at_a_clash(column, wanted, marks)
    if event_value is not None:
        codes.require(wanted, argument)
        events = codes.rows(set(wanted))
    elif marks:
        events = codes.usable & ~codes.rows(set(marks))
    else:
        events = codes.rows(_certain_events(codes, argument, findings))
    _stop_at_left_censoring(codes, set(wanted | marks), argument, findings)
    if not codes.found <= {0.0, 1.0} or 0.0 in wanted or marks:
        sides = {"an event": events, "censored": codes.usable & ~events}
        meanings = [
            f"{cells_listed(column, at) or 'an empty cell'} as {side}"
            for side, at in sides.items()
            if at.any()
        ]
        findings.note(f"In {quoted(column.name)}, read {' and '.join(meanings)}.")
    findings.outcomes(events, known=codes.usable | optional)
    return events


def _only_events_are_marked(column: Column) -> bool:
    found = {code_of(cell) for cell in column.cells[:100] if not is_missing(cell)}
    return "" in column.cells[:100] and (len(found) == 1 or found <= EVENT_WORDS)


def _stop_at_a_clash(column: Column, wanted: dict[Code, object], marks: dict[Code, object]) -> None:
    for code in wanted.keys() & marks.keys():
        cause = f"{quoted(wanted[code])} is given in both event_value= and censored="
        raise column_refusal(column, cause, "Take it out of one.")


def _stop_at_other_censoring(codes: "Codes", findings: Findings) -> None:
    others = codes.rows({c for c in codes.found if _NOT_RIGHT_CENSORED.fullmatch(str(c))})
    findings.stop_at(codes.column, others, "another kind of censoring", INTERVAL_REMEDY)


def _stop_at_left_censoring(
    codes: "Codes", named: set[Code], argument: str, findings: Findings
) -> None:
    """These would otherwise count as right-censored, along with all that is no event."""
    left = LEFT | ({"l", "i"} if not codes.found.isdisjoint({"r", "right"}) else set())
    negative = {code for code in codes.found if isinstance(code, float) and code < 0}
    remedy = f"{INTERVAL_REMEDY} If it means something else, name it in {argument}="
    remedy += " or censored=." if argument == "event_value" else "."
    cause = "a code for a left-censored time"
    findings.stop_at(codes.column, codes.rows(left - named), cause, remedy)
    unknown = codes.rows(negative - named)
    findings.reject(codes.column, unknown, "a code for a missing value", "Fill in the value.")
    codes.usable &= ~unknown


def _meaning(code: Code) -> Code:
    """The word of a code that explains itself, such as "1:DECEASED"."""
    explained = isinstance(code, str) and re.fullmatch(r"\d ?[:=.)-]? ?(\D+)", code)
    return explained[1] if explained else code


def read_causes(
    column: Column, censored: object, findings: Findings, optional: BoolArray
) -> tuple[NDArray[Any], Hashable, BoolArray]:
    """The label of each row, the one label that all censorings get, and the rows of events."""
    wanted = {} if censored is None else codes_given(censored)
    remedy = "Fill in the value, or set censored='' if an empty cell marks a censoring."
    codes = Codes(column, wanted, findings, optional, remedy)
    _stop_at_other_censoring(codes, findings)
    marks = set(wanted)
    if codes.found.isdisjoint({*marks, *CENSORING_WORDS}):
        findings.keep(column.where(lambda cell: cell == "") & ~optional)
    if marks == {0.0} and 0.0 not in codes.found:
        marks = codes.found & CENSORING_WORDS
        if marks:
            shown = cells_listed(column, codes.rows(set(marks)))
            findings.note(f"In {quoted(column.name)}, read {shown} as censored.")
        elif codes.usable.any() and not (optional & ~codes.usable).any():
            raise column_refusal(
                column,
                f"no value plainly marks a censoring ({cells_listed(column, codes.usable)})",
                "Name the one that does in censored=, or set censored=None if there is none.",
            )
    elif censored is not None:
        codes.require(wanted, "censored")
    suspects = codes.rows((_PLAINLY_CENSORED | {"alive", "none"}) - marks)
    if censored is not None:
        remedy = "List every value that marks a censoring in censored=, or rename this cause."
        findings.stop_at(column, suspects, "a cause that looks like a censoring", remedy)
    events = codes.usable & ~codes.rows(marks)
    findings.outcomes(events, known=codes.usable | optional)
    # "Wear" and "wear" are one cause, under the spelling that comes first.
    spelling = dict(zip(reversed(codes.of_cells), reversed(column.cells), strict=True))
    cells = [spelling[code] for code in codes.of_cells]
    labels = labels_of(cells, ~cells_of_rows(column, events))[column.codes]
    if censored is None and events[findings.aligned].all():
        return labels, None, events
    label: Hashable = "censored"
    if labels.dtype != object and not (labels[events] == 0).any():
        label = 0
    else:
        labels = labels.astype(object)
    labels[~events] = label
    return labels, label, events


class Codes:
    """The codes in a column, apart from its gaps, which are reported."""

    def __init__(
        self,
        column: Column,
        wanted: dict[Code, object],
        findings: Findings,
        optional: BoolArray,
        remedy: str,
    ) -> None:
        self.column = column
        self.of_cells = [code_of(cell) for cell in column.cells]
        missing = column.where(lambda cell: is_missing(cell) and code_of(cell) not in wanted)
        gaps = findings.reject_gaps(column, missing & ~optional, remedy) | missing
        self.usable = ~gaps & findings.aligned
        self.found = {
            self.of_cells[at] for at in np.flatnonzero(cells_of_rows(column, self.usable))
        }

    def rows(self, codes: set[Any]) -> BoolArray:
        among: BoolArray = np.array([code in codes for code in self.of_cells])[self.column.codes]
        return among & self.usable

    def require(self, wanted: dict[Code, object], argument: str) -> None:
        """Refuses a value that never occurs, which is likelier a slip than a fact."""
        absent = [code for code in wanted if code not in self.found]
        # With one known code throughout, the other code of the pair is rightly absent.
        pairs = ({0.0, 1.0}, {1.0, 2.0}, YES | NO)
        pair = self.found | set(wanted)
        if len(self.found) == len(wanted) == 1 and any(pair <= codes for codes in pairs):
            opposed = pair == {1.0, 2.0} or len(pair & YES) == 1
            absent = [] if opposed else absent
        if self.found <= CENSORING_WORDS and set(wanted) <= EVENT_WORDS:
            absent = []
        if (absent or not wanted) and self.found:
            shown = listing([quoted(wanted[code]) for code in absent]) or "an empty list"
            remedy = f"Choose {argument}= among {cells_listed(self.column, self.usable)}."
            raise column_refusal(self.column, f"no row holds {shown}", remedy)


def _certain_events(codes: Codes, argument: str, findings: Findings) -> set[Any]:
    column, found = codes.column, codes.found
    # Without a T beside it, F is as likely a failure as a FALSE.
    yes, no = (YES | {"t"}, NO | {"f"}) if "t" in found else (YES, NO)
    remedy = (
        f"The values are {cells_listed(column, codes.usable)}. Name the one or several that mean "
        f"an event in {argument}=; all others then count as censored."
    )
    unknown = {c for c in found - yes - no if _meaning(c) not in EVENT_WORDS | CENSORING_WORDS}
    findings.stop_at(column, codes.rows(unknown), "a status whose meaning is not certain", remedy)
    if found & (yes | no) and may_mark_censoring(column.name):
        raise column_refusal(column, "by its name, 1 or yes may mean censored here", remedy)
    if 1.0 in found and not found & (no | CENSORING_WORDS) and _all_numerals(codes):
        if EVENT_WORDS.isdisjoint(words_in(re.sub(r"\d", "", column.name))):
            cause = "every status is 1, which is an event if coded 0/1 but censored if coded 1/2"
            raise column_refusal(column, cause, f"Set {argument}=1 or {argument}=2.")
        findings.note(
            f"Every {quoted(column.name)} is 1, read as an event. If the coding is 1/2, set "
            f"{argument}=2."
        )
    return yes | {code for code in found if _meaning(code) in EVENT_WORDS}


def _all_numerals(codes: Codes) -> bool:
    return all(str(cell)[:1].isdigit() for cell in codes.column.cells_in(codes.usable))


def may_mark_censoring(name: str) -> bool:
    # A key in the name, as in "status (1 = dead, 0 = censored)", outranks its other words.
    key = dict(re.findall(r"\b([01]) ?[=:] ?(\w+)", folded(name)))
    if key.get("1") in EVENT_WORDS or key.get("0") in CENSORING_WORDS:
        return False
    words = " ".join(words_in(re.sub(r"\(.*\)", "", name) if key.get("1") in YES else name))
    return key.get("0") in EVENT_WORDS or _NAME_OF_THE_OPPOSITE.search(words) is not None
