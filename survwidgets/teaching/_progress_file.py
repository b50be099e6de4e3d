"""Keeps a learner's answers in one file, which several kernels may share."""

import itertools
import os
import stat
import tempfile
from collections.abc import Callable
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from filelock import FileLock

from ._progress_format import (
    LARGEST_FILE,
    DamagedError,
    Record,
    Records,
    TooNewError,
    decode,
    encode,
    merged,
)

FILE_NAME = "survwidgets-progress.json"
# Another path for the file, or "off" for none.
PROGRESS_VARIABLE = "SURVWIDGETS_PROGRESS"
_LOCK_SECONDS = 3
_LONGEST_ANSWER = 5000


class ProgressFile:
    """No trouble with the file raises: work then stays in memory, and `notice` says why."""

    def __init__(self, path: Path | None) -> None:
        self.path, self.notice = path, ""
        self.unsaved: Records = {}

    def read(self) -> Records:
        try:
            stored = self._load()
        except (OSError, ValueError) as error:
            stored, self.notice = {}, f"{self._name} cannot be read: {_reason(error)}."
        return merged(stored, self.unsaved)

    def record(self, key: str, answer: str, right: bool) -> None:
        """Store an attempt. A wrong one never displaces a right one."""

        def change(records: Records) -> Records:
            earlier = records.get(key)
            answer_now = answer[:_LONGEST_ANSWER]
            if earlier and (earlier["right"] > right or earlier["answer"] == answer_now):
                return records
            attempts = earlier["attempts"] + 1 if earlier else 1
            now = datetime.now(UTC).isoformat(timespec="milliseconds")
            return records | {
                key: Record(answer=answer_now, right=right, attempts=attempts, time=now)
            }

        self._update(change)

    def add(self, records: Records) -> None:
        self._update(lambda ours: merged(ours, records))

    @property
    def _name(self) -> str:
        return self.path.name if self.path else FILE_NAME

    def _load(self) -> Records:
        if self.path is None or not self.path.exists():
            return {}
        with self.path.open("rb") as file:
            return decode(file.read(LARGEST_FILE + 1))

    def _update(self, change: Callable[[Records], Records]) -> None:
        self.notice = ""
        if self.path is None:
            self.unsaved = change(self.unsaved)
            return
        try:
            # Reading again under the lock keeps what another open lesson has just stored.
            with FileLock(self.path.with_name(f".{self.path.name}.lock"), timeout=_LOCK_SECONDS):
                _refuse_if_read_only(self.path)
                stored = self._load_or_set_aside(self.path)
                _replace(self.path, encode(change(merged(stored, self.unsaved))))
            self.unsaved = {}
        except (OSError, TooNewError, NotImplementedError) as error:
            self.unsaved = change(self.read())
            self.notice = f"Your work is not being saved to {self._name}: {_reason(error)}."

    def _load_or_set_aside(self, path: Path) -> Records:
        try:
            return self._load()
        except DamagedError as error:
            names = (path.with_stem(f"{path.stem}-damaged-{n}") for n in itertools.count(1))
            kept = path.rename(next(name for name in names if not os.path.lexists(name)))
            self.notice = f"{path.name} was damaged ({error}). It is kept as {kept.name}."
            return {}


def progress_file() -> ProgressFile:
    """The file in the kernel's folder, which is the lesson's, unless the environment names one."""
    setting = os.environ.get(PROGRESS_VARIABLE) or FILE_NAME
    return _shared(None if setting == "off" else Path(os.path.realpath(Path(setting).expanduser())))


@cache
def _shared(path: Path | None) -> ProgressFile:
    return ProgressFile(path)


def _refuse_if_read_only(path: Path) -> None:
    # Replacing a file needs no right to write to it.
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & stat.S_IWUSR):
        raise PermissionError("it is read-only")


def _replace(path: Path, content: bytes) -> None:
    """Write so that a crash leaves either the old file or the new one."""
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            Path(name).chmod(stat.S_IMODE(path.stat().st_mode))
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).rstrip(".")
