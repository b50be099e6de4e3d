"""Writes the report on a class."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..._core.files import refuse_if_read_only, write_whole
from ._course import read_course
from ._files import read_all
from ._learners import class_of
from ._page import OPENING, page
from ._spreadsheet import HEADER, spreadsheet
from ._summary import Summary

_NAME = "class-report.html"
_MOST_REASONS = 5


@dataclass(frozen=True)
class WrittenReport:
    """What `write_report` did.

    Parameters
    ----------
    page, spreadsheet : pathlib.Path
        The HTML page and the CSV file.
    learners : tuple of str
        Their names, as the report has them.
    passed_over : tuple of (str, str)
        Each file that was not counted, and why.
    notes : tuple of str
        Any faults in the lessons that left answers unexplained.
    """

    page: Path
    spreadsheet: Path
    learners: tuple[str, ...]
    passed_over: tuple[tuple[str, str], ...]
    notes: tuple[str, ...]


def write_report(
    files: str | os.PathLike[str] | Iterable[str | os.PathLike[str]],
    out: str | os.PathLike[str] = _NAME,
    *,
    source: str | os.PathLike[str] | None = None,
    anonymous: bool = False,
) -> WrittenReport:
    """Sum up a class's progress files, as one HTML page and a CSV file.

    The report is for planning the next lecture, not for marks. Nothing in a learner's file is run.

    Parameters
    ----------
    files : path or iterable of paths
        Progress files, folders that hold them at any depth, and zips such as a course platform
        exports. A learner's name comes from that of the file or of a folder around it.
    out : path
        The page, or a folder for it. The CSV file goes beside it, under the same name. An earlier
        report there is replaced; no other file ever is.
    source : path, optional
        A folder of your own lessons, to use in place of the package's.
    anonymous : bool
        Whether to leave out names, file names, times and all that learners typed, but for the
        values of their numbers.

    Returns
    -------
    WrittenReport
        Where it is, who is in it, and which files were passed over.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     empty = '{"format": "survwidgets-progress", "version": 1, "answers": {}}'
    ...     _ = pathlib.Path(folder, "learner 1.json").write_text(empty)
    ...     write_report(folder, out=folder).learners
    ('learner 1',)
    """
    html, csv = _targets(out)
    given = [files] if isinstance(files, str | os.PathLike) else files
    found = read_all(map(Path, given), ignored=(html, csv))
    keys = {key for file in found for key in file.work.answers}
    course = read_course(source, keys, {guide for file in found for guide in file.work.guides})
    learners, passed_over = class_of(found, course.predictions, anonymous)
    if not learners:
        reasons = [f"\n  {file}: {why}" for file, why in passed_over[:_MOST_REASONS]]
        more = len(passed_over[_MOST_REASONS:])
        raise ValueError(
            "No progress file could be read. Give .json files, or folders or zips that hold them."
            + "".join(reasons)
            + f"\n  and {more} more" * bool(more)
        )
    summary = Summary(course, learners, anonymous)
    contents = {csv: spreadsheet(summary), html: page(summary, passed_over)}
    html.parent.mkdir(parents=True, exist_ok=True)
    for path, content in contents.items():
        write_whole(path, content.encode(errors="replace"))
    names = tuple(learner.name for learner in learners)
    return WrittenReport(html, csv, names, tuple(passed_over), tuple(summary.notes))


def _targets(out: str | os.PathLike[str]) -> tuple[Path, Path]:
    path = Path(os.path.abspath(Path(out).expanduser()))  # noqa: PTH100
    if path.is_dir() or os.fspath(out).endswith(("/", os.sep)):
        path /= _NAME
    elif path.suffix.lower() == ".csv":
        path = path.with_suffix(".html")
    elif path.suffix.lower() not in (".html", ".htm"):
        path = path.with_name(f"{path.name}.html")
    targets = path, path.with_suffix(".csv")
    for target, opening in zip(targets, (OPENING, HEADER), strict=True):
        if os.path.lexists(target) and not _begins_with(target, opening.encode()):
            raise FileExistsError(f"{target} is not from an earlier report. Choose another name.")
        refuse_if_read_only(target)
    return targets


def _begins_with(path: Path, opening: bytes) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(opening)) == opening
