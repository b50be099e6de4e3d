"""What the first page says: the parts of the course, the work done, and where to go on."""

from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from ...progress._file import ProgressFile, progress_path
from ...progress._tally import Tally, tally
from ...publishing._course import Chapter, Course


class Row(NamedTuple):
    chapter: Chapter
    tally: Tally


class Contents(NamedTuple):
    """`onward` is None when nothing is left to do."""

    course: Course
    parts: list[tuple[str, list[Row]]]
    onward: Row | None
    begun: bool
    finished: set[str]
    notices: list[str]


def contents_of(course: Course, folder: Path) -> Contents:
    file = ProgressFile(progress_path(folder))
    work = file.read()
    rows = [Row(chapter, tally(chapter.editions[0], work)) for chapter in course.chapters]
    return Contents(
        course,
        parts=[(part, list(group)) for part, group in groupby(rows, lambda r: r.chapter.part)],
        onward=_onward([row for row in rows if row.chapter.readable]),
        begun=any(row.tally.latest for row in rows),
        finished={row.chapter.number for row in rows if row.tally.share == 1},
        notices=[notice for notice in (course.notice, file.notice) if notice],
    )


def _onward(rows: list[Row]) -> Row | None:
    """The lesson last worked on or, if that is finished, the next that is not."""
    last = max(range(len(rows)), key=lambda place: rows[place].tally.latest, default=0)
    # A lesson that asks nothing is never finished, so it is offered only on the way forward.
    passed = [row for row in rows[:last] if row.tally.steps.total or row.tally.questions.total]
    return next((row for row in rows[last:] + passed if row.tally.share < 1), None)
