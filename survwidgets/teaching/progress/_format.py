"""The progress file's format: plain JSON, so that loading one runs no code."""

import json
from dataclasses import dataclass, field
from typing import Any, TypedDict

_FORMAT, _VERSION = "survwidgets-progress", 1
LARGEST_FILE = 2_000_000


class Record(TypedDict):
    """The work on one question. `time` is UTC, in ISO 8601."""

    answer: str
    right: bool
    attempts: int
    time: str


class Place(TypedDict):
    """Where a learner is in one guide: the step, the tasks done, and the controls as they stand."""

    step: str
    done: list[str]
    state: dict[str, Any]
    time: str


Records = dict[str, Record]


@dataclass(frozen=True)
class Work:
    """All that a file holds: answers by the question's key, and places by the guide's name."""

    answers: Records = field(default_factory=dict)
    guides: dict[str, Place] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.answers or self.guides)


class DamagedError(ValueError):
    """Content that is no progress file."""


class TooNewError(ValueError):
    """A progress file that a later release wrote."""


def decode(content: bytes) -> Work:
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
    # A place that cannot be read is no reason to set the answers aside.
    guides = document.get("guides")
    places = guides.items() if isinstance(guides, dict) else ()
    return Work(answers, {name: place for name, place in places if _is_place(place)})


def encode(work: Work) -> bytes:
    document: dict[str, Any] = {"format": _FORMAT, "version": _VERSION, "answers": work.answers}
    if work.guides:
        document["guides"] = work.guides
    return (json.dumps(document, indent=1, sort_keys=True) + "\n").encode()


def merged(ours: Work, theirs: Work) -> Work:
    """Both sets of work. A right answer wins, and otherwise the later answer or place."""
    answers, guides = dict(ours.answers), dict(ours.guides)
    for key, record in theirs.answers.items():
        answers[key] = max(answers.get(key, record), record, key=lambda r: (r["right"], r["time"]))
    for name, place in theirs.guides.items():
        other = guides.get(name, place)
        guides[name] = max(place, other, key=lambda p: p["time"]).copy()
        guides[name]["done"] = sorted({*place["done"], *other["done"]})
    return Work(answers, guides)


def _is_place(place: Any) -> bool:
    kinds = {"step": str, "done": list, "state": dict, "time": str}
    return (
        isinstance(place, dict)
        and all(type(place.get(name)) is kind for name, kind in kinds.items())
        and all(type(step) is str for step in place["done"])
    )


def _sound(record: Any) -> bool:
    fields = Record.__annotations__.items()
    return isinstance(record, dict) and all(type(record.get(k)) is kind for k, kind in fields)
