"""The names of the controls, and a reader's messages in terms of them."""

import re
from typing import Any

from ....data import Doubt, Table
from ...kit import shortened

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
    "lower": "lower end",
    "upper": "upper end",
    "left_censored": "left-cens. is",
    "inspected": "inspected",
    "covariates": "covariates",
    "start": "start date",
    "last_seen": "last seen",
    "failures": "failures",
    "censorings": "censorings",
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
ENTRIES: dict[str, dict[str, Any]] = {
    "encoding": {
        "UTF-8": "utf-8",
        "UTF-16": "utf-16",
        "Western European": "cp1252",
        "Central European": "cp1250",
        "Cyrillic": "cp1251",
        "Greek": "cp1253",
        "Turkish": "cp1254",
        "Mac, Western": "mac_roman",
        "Japanese": "cp932",
        "Chinese": "gb18030",
    },
    "separator": {"comma": ",", "semicolon": ";", "tab": "\t", "spaces": " ", "bar": "|"},
    "decimal": {"1.5": ".", "1,5": ","},
    "dayfirst": {"3 April": True, "4 March": False},
    "censored": {"(empty)": "", "(never)": None},
}
SWITCHES = ("all_failed", "drop_bad_rows")
# What a reader says to a programmer, and what it comes to here.
_PHRASES = {
    "Set dayfirst=True if 03/04 is 3 April, or dayfirst=False if it is 4 March.": (
        "Choose the order under dayfirst=."
    ),
    "use read_interval_lifetimes": "set “outcome” to seen only at visits",
    "use read_lifetimes with entry=": "set “outcome” to one kind of failure",
    "name them in covariates=[...]": "add them under covariates=",
    " To read pasted text, pass io.StringIO(text).": "",
    "; an open file that has been read already needs seek(0)": "",
    "Name the one or several that mean an event in": "Choose what means an event under",
}
# The first alternative passes over the user's own text, which stands in quotes.
_ARGUMENT = re.compile(
    r"""(?<![\w=])(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")(?!\w)"""
    rf"|(?:(?P<verb>[Ss]et|[Ll]eave|Name|Choose) )?\b(?P<name>{'|'.join(LABELS)})="
    r"(?P<value>'[^']*'|\w+)?(?P<out> out)?"
)
_MOST_CANDIDATES_SHOWN, _VALUES_SHOWN = 4, 3


def arguments_in(message: str) -> list[str]:
    return [found["name"] for found in _ARGUMENT.finditer(message) if found["name"]]


def in_controls(message: str) -> str:
    """A reader's message with each argument replaced by the control that sets it."""
    for theirs, ours in _PHRASES.items():
        message = message.replace(theirs, ours)
    return _ARGUMENT.sub(_as_control, message)


def _as_control(found: re.Match[str]) -> str:
    name, verb, value = found["name"], found["verb"], found["value"]
    if not name:
        return found[0]
    label = f"“{LABELS[name]}”"
    if found["out"]:
        action = f"untick {label}" if name in SWITCHES else f"clear {label}"
    elif name in SWITCHES:
        action = f"tick {label}" if verb else f"{label} ticked"
    else:
        entries = {repr(entry): words for words, entry in ENTRIES.get(name, {}).items()}
        action = f"{verb or ''} {label}".strip()
        action += f" to {entries.get(value, value)}" if value else ""
    return action[0].upper() + action[1:] if verb and verb[0].isupper() else action


def question(table: Table, doubts: dict[str, Doubt], proposed: dict[str, Any]) -> str:
    """Each doubt with the values of its candidates, and how to answer."""
    rows = table.to_frame(20)

    def with_values(column: str) -> str:
        cells = dict.fromkeys(cell_text(cell, 12) or "empty" for cell in rows[column])
        more = ", …" * (len(cells) > _VALUES_SHOWN)
        return f"{shortened(column, 40)!r} ({', '.join([*cells][:_VALUES_SHOWN])}{more})"

    lines = []
    for role, doubt in doubts.items():
        shown = [with_values(column) for column in doubt.candidates[:_MOST_CANDIDATES_SHOWN]]
        guess = in_words(proposed.get(role, ""))
        if doubt.candidates[:1] == (guess,):
            guess = shown.pop(0)
            others = f" It could also be {' or '.join(shown)}." * bool(shown)
        else:
            others = f" The columns are {', '.join(shown)}." * bool(shown)
        lines.append(f"{doubt.question} The guess for “{LABELS[role]}” is {guess}.{others}")
    sheets = " The table may also be on another “sheet”." * (len(table.sheets) > 1)
    return "\n".join([*lines, f"Choose in the menus marked ?, or press Confirm.{sheets}"])


def in_words(column: object) -> str:
    return " + ".join(map(str, column)) if isinstance(column, tuple) else str(column) or "(none)"


def cell_text(cell: object, most: int) -> str:
    return shortened(str(cell).removesuffix(" 00:00:00"), most)
