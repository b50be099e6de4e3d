"""The progress file's format: plain JSON, so that loading one runs no code."""

import json
from typing import Any, TypedDict

_FORMAT, _VERSION = "survwidgets-progress", 1
LARGEST_FILE = 2_000_000


class Record(TypedDict):
    """The work on one question. `time` is UTC, in ISO 8601."""

    answer: str
    right: bool
    attempts: int
    time: str


Records = dict[str, Record]


class DamagedError(ValueError):
    """Content that is no progress file."""


class TooNewError(ValueError):
    """A progress file that a later release wrote."""


def decode(content: bytes) -> Records:
    if len(content) > LARGEST_FILE:
        raise DamagedError("it is far too large")
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise DamagedError("it is not JSON") from error
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise DamagedError("it is not a survwidgets progress file")
    version, answers = document.get("version"), document.get("answers")
    if type(version) is int and version > _VERSION:
        raise TooNewError("a later version of survwidgets wrote it; upgrade to use it")
    if (
        version != _VERSION
        or not isinstance(answers, dict)
        or not all(map(_sound, answers.values()))
    ):
        raise DamagedError("its answers are malformed")
    return answers


def encode(records: Records) -> bytes:
    document = {"format": _FORMAT, "version": _VERSION, "answers": records}
    return (json.dumps(document, indent=1, sort_keys=True) + "\n").encode()


def merged(ours: Records, theirs: Records) -> Records:
    """Both sets of work. For one question, a right answer wins, and otherwise the later one."""
    both = dict(ours)
    for key, record in theirs.items():
        both[key] = max(both.get(key, record), record, key=lambda r: (r["right"], r["time"]))
    return both


def _sound(record: Any) -> bool:
    fields = Record.__annotations__.items()
    return isinstance(record, dict) and all(type(record.get(k)) is kind for k, kind in fields)
