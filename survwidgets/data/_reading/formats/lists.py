"""Times listed as in a textbook: 6, 6, 6+, 7, 9+."""

import re
from itertools import islice

import numpy as np
import pandas as pd

from ...._core.errors import DataError
from ..values.cells import Column, quoted
from ..values.numbers import is_number
from . import limits
from .layout import Layout

_LINE = re.compile(r"(?:([^:;\t]{1,80}):\s*)?[(\[{]?([\d.][\d.,;+*\s]*)[)\]}]?\.?")
_R_POSITION = re.compile(r"^\[\d+\] +")
_MOST_TITLE_LINES = 3


def textbook_list(text: str, separator: str | None) -> Layout | None:
    """The list that the text consists of, with a group if its lines are labelled; else None."""
    opening = islice(re.finditer(r"(?m)^.*", text), limits.SAMPLE_ROWS)
    if not _is_list(*_title_and_lines([line[0] for line in opening])):
        return None
    title, listed = _title_and_lines(text.split("\n"))
    if not listed:
        return None
    times: list[str] = []
    groups: list[str] = []
    label = ""
    for new_label, line in listed:
        found = _split(line, separator)
        label = new_label or label
        times += found
        groups += [label] * len(found)
        limits.check_rows(len(times))
    columns = {"time": times} | ({"group": groups} if len(set(groups)) > 1 else {})
    return Layout(
        [
            Column.from_series(name, pd.Series(cells, dtype=object))
            for name, cells in columns.items()
        ],
        np.arange(1, len(times) + 1),
        "counting the listed times from 1",
        [f"Read as one list of {len(times):,} times."]
        + [f"Passed over the title {quoted(line)}." for line in title],
    )


def _title_and_lines(lines: list[str]) -> tuple[list[str], list[tuple[str, str]]]:
    """The lines above the list, and the label and the times of each line in it."""
    title: list[str] = []
    listed: list[tuple[str, str]] = []
    lines = [_R_POSITION.sub("", line) for line in map(str.strip, lines) if line]
    if len(lines) == 1 and re.match(r"[\d.]+\+?[,;]", lines[0]):
        # A line on its own is no table, so a slip in it should be reported as a bad time.
        return [], [("", lines[0].rstrip(". "))]
    for line in lines:
        # The colon of 12:30 ends no label.
        if (parts := _LINE.fullmatch(line)) and not re.search(r"\d:\d", line):
            listed.append(((parts[1] or "").strip(), parts[2].rstrip(". ")))
        elif listed or len(title) == _MOST_TITLE_LINES:
            return title, []
        else:
            title.append(line)
    return title, listed


def _is_list(title: list[str], listed: list[tuple[str, str]]) -> bool:
    rows = [re.findall(r"[\d.]+(?: ?\+)?", line) for _, line in listed]
    if not rows or max(map(len, rows)) < 2:
        return False
    if listed[0][0]:
        return all(label for label, _ in listed) or any("+" in line for _, line in listed)
    if len(rows) > 1 and all(is_number(line) for _, line in listed):
        return False
    if title and (len(rows[0]) < 3 or _could_name(title[-1], listed[0][1])):
        return False
    # In a table without a header, only the one column of times could have plus signs.
    gap = _gaps_in(listed[0][1])
    cells = [re.split(gap, line) for _, line in listed]
    marked = {at for row in cells for at, cell in enumerate(row) if cell.endswith("+")}
    wrapped = listed[0][1].endswith(",") and not listed[-1][1].endswith(",")
    return len(rows) == 1 or (bool(marked) and (len(marked) > 1 or wrapped))


def _gaps_in(line: str) -> str:
    """The pattern of what separates the cells of a line."""
    return next(
        (gap for gap in (r"[;\t]", r",\s+", r"(?<! ) +(?![ +])") if re.search(gap, line)), ","
    )


def _could_name(title: str, line: str) -> bool:
    """Whether the line above may be a header, with a name for each cell."""
    mark = next((mark for mark in "\t;," if mark in line and mark in title), None)
    if mark is None and re.search(r"[;\t]|, |,.*,", line) and not re.search(r"\d \d", line):
        return False
    return len(line.split(mark)) - len(title.split(mark)) <= 1


def _split(line: str, separator: str | None) -> list[str]:
    line = re.sub(r"(?<=\d) \+", "+", line)
    if separator is None:
        separator = next((mark for mark in ";\t" if mark in line), None)
    if separator is None:
        if re.search(r"\d,\d", line) and re.search(r",\s", line):
            raise DataError(
                f"The commas in {quoted(line)} can be read two ways. Set separator=',' if each "
                "parts two times, or separator=' ' if those without a space belong to a number."
            )
        separator = " " if " " in line and ", " not in line else ","
    line = line.rstrip(",; ")
    return re.split(r",?[ \t]+", line) if separator == " " else line.split(separator)
