"""Keeps a learner's answers in one file, which several kernels may share."""

import errno
import itertools
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock, SoftFileLock, Timeout

from ..._core.files import refuse_if_read_only, write_whole
from ._format import (
    LARGEST_FILE,
    DamagedError,
    Place,
    Record,
    TooNewError,
    Work,
    decode,
    encode,
    merged,
)

FILE_NAME = "survwidgets-progress.json"
# Another path for the file, or "off" for none.
PROGRESS_VARIABLE = "SURVWIDGETS_PROGRESS"
_LOCK_SECONDS = 3
_NO_LOCKS = errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.ENOTSUP
_LONGEST_ANSWER = 5000


class ProgressFile:
    """No trouble with the file raises: work then stays in memory, and `notice` says why."""

    def __init__(self, path: Path | None) -> None:
        self.path, self.notice = path, ""
        self.unsaved = Work()
        # A guide stores its place from a timer's thread.
        self._lock = threading.Lock()

    def read(self) -> Work:
        try:
            stored = self._load()
        except (OSError, ValueError) as error:
            stored, self.notice = Work(), f"{self._name} cannot be read: {_reason(error)}."
        return merged(stored, self.unsaved)

    def record(self, key: str, answer: str, right: bool) -> None:
        """Store an attempt. A wrong one never displaces a right one."""

        def change(work: Work) -> Work:
            earlier = work.answers.get(key)
            answer_now = answer[:_LONGEST_ANSWER]
            if earlier and (earlier["right"] > right or earlier["answer"] == answer_now):
                return work
            attempts = earlier["attempts"] + 1 if earlier else 1
            record = Record(answer=answer_now, right=right, attempts=attempts, time=_now())
            return Work(work.answers | {key: record}, work.guides)

        self._update(change)

    def keep_place(self, guide: str, step: str, done: list[str], state: dict[str, Any]) -> None:
        def change(work: Work) -> Work:
            earlier = work.guides[guide]["done"] if guide in work.guides else []
            place = Place(step=step, done=sorted({*earlier, *done}), state=state, time=_now())
            return Work(work.answers, work.guides | {guide: place})

        self._update(change)

    def add(self, work: Work) -> None:
        self._update(lambda ours: merged(ours, work))

    @property
    def _name(self) -> str:
        return self.path.name if self.path else FILE_NAME

    def _load(self) -> Work:
        if self.path is None or not self.path.exists():
            return Work()
        with self.path.open("rb") as file:
            return decode(file.read(LARGEST_FILE + 1))

    def _update(self, change: Callable[[Work], Work]) -> None:
        with self._lock:
            self._write(change)

    def _write(self, change: Callable[[Work], Work]) -> None:
        self.notice = ""
        if self.path is None:
            self.unsaved = change(self.unsaved)
            return
        try:
            # Reading again under the lock keeps what another open lesson has just stored.
            with _locked(self.path):
                refuse_if_read_only(self.path)
                stored = self._load_or_set_aside(self.path)
                write_whole(self.path, encode(change(merged(stored, self.unsaved))))
            self.unsaved = Work()
        except (OSError, TooNewError) as error:
            self.unsaved = change(self.read())
            self.notice = f"Your work is not being saved to {self._name}: {_reason(error)}."

    def _load_or_set_aside(self, path: Path) -> Work:
        try:
            return self._load()
        except DamagedError as error:
            names = (path.with_stem(f"{path.stem}-damaged-{n}") for n in itertools.count(1))
            kept = path.rename(next(name for name in names if not os.path.lexists(name)))
            self.notice = f"{path.name} was damaged ({error}). It is kept as {kept.name}."
            return Work()


def progress_file() -> ProgressFile:
    """That of the kernel's folder, which is the lesson's."""
    return _shared(progress_path(Path()))


def progress_path(folder: Path) -> Path | None:
    """The file beside the lessons in `folder`, unless the environment names another or none."""
    setting = os.environ.get(PROGRESS_VARIABLE) or FILE_NAME
    return None if setting == "off" else Path(os.path.realpath(folder / Path(setting).expanduser()))


@cache
def _shared(path: Path | None) -> ProgressFile:
    return ProgressFile(path)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Keep other kernels out, by a marker file where the file system has no locks."""
    lock = path.with_name(f".{path.name}.lock")
    with ExitStack() as stack:
        try:
            stack.enter_context(FileLock(lock, timeout=_LOCK_SECONDS))
        except (OSError, NotImplementedError) as error:
            if isinstance(error, OSError) and error.errno not in _NO_LOCKS:
                raise
            stack.enter_context(_marker_lock(lock.with_suffix(".writing")))
        yield


@contextmanager
def _marker_lock(marker: Path) -> Iterator[None]:
    lock = SoftFileLock(marker, timeout=_LOCK_SECONDS)
    try:
        lock.acquire()
    except Timeout:
        # A write takes milliseconds, so an old marker was left by a kernel that was killed.
        if time.time() - marker.stat().st_mtime < _LOCK_SECONDS:
            raise
        marker.unlink(missing_ok=True)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _now() -> str:
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).rstrip(".")
