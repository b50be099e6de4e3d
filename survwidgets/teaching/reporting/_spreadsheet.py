"""The class's work as CSV, with a row for each answer and each guide of each learner."""

import csv
import io
import re
from collections.abc import Iterator
from functools import lru_cache

from ..progress._format import Work
from ._summary import Summary, right_at_first
from ._text import legible

_COLUMNS = "learner,file,lesson,item,kind,done,right,right_at_first,attempts,answer,feedback,time"
# With the mark by which Excel knows UTF-8.
HEADER = f"\ufeff{_COLUMNS}\r\n"
# What a spreadsheet would run as a formula, or turn from a fraction into a date.
_NOT_LEFT_ALONE = re.compile(r"\s*[=+\-@]|\t|\s*\d+\s*[/-]\s*\d+\s*$")


def spreadsheet(summary: Summary) -> str:
    text = io.StringIO(newline="")
    text.write(HEADER)
    writer = csv.writer(text)
    for learner in summary.learners:
        who = _as_text(learner.name), _as_text(" | ".join(filter(None, learner.files)))
        rows = list(_rows(summary, learner.work)) or [("",) * (_COLUMNS.count(",") - 1)]
        writer.writerows((*who, *row) for row in rows)
    return text.getvalue()


def _rows(summary: Summary, work: Work) -> Iterator[tuple[str | int, ...]]:
    hidden = summary.anonymous
    for key, record in sorted(work.answers.items()):
        result, right = summary.results[key], record["right"]
        meaning = None if right else result.meanings[record["answer"]]
        answer = (meaning.plain if meaning else "") if hidden else record["answer"]
        yield (
            _as_text(result.lesson.title),
            _as_text(result.name),
            result.kind,
            int(right or result.kind == "prediction"),
            int(right),
            int(right_at_first(result.kind, record)),
            record["attempts"],
            _as_text(answer),
            _as_text(meaning.why if meaning else ""),
            "" if hidden else _as_text(record["time"]),
        )
    for guide in sorted(work.guides.keys() & summary.lesson_of_guide.keys()):
        lesson = summary.lesson_of_guide[guide]
        name = "unknown guide" if hidden and lesson is summary.other else guide
        time = "" if hidden else _as_text(work.guides[guide]["time"])
        done = summary.tasks_done(work, guide)
        yield _as_text(lesson.title), _as_text(name), "tasks", done, *[""] * 5, time


@lru_cache(maxsize=4096)
def _as_text(text: str) -> str:
    text = legible(text)
    return f"'{text}" if _NOT_LEFT_ALONE.match(text) else text
