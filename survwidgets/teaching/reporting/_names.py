"""Tells whose a file is, from its name and those of the folders around it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ._files import Parts
from ._text import one_line

_PLATFORMS = (
    # Moodle, Blackboard and Canvas. Canvas's pattern is the loosest, so it comes last.
    re.compile(r"(?P<account>(?P<name>.+)_\d+)_assignsubmission_"),
    re.compile(r"(?P<account>[^_]*_(?P<name>.+))_attempt_\d{4}(-\d\d){5}"),
    re.compile(r"(?P<name>.+?)(_late)?_(?P<account>\d{3,})_\d{3,}_", re.I),
)
_ENDING = re.compile(r"(\.json|\.txt|\.zip)+$", re.I)
# The words that everyone's file has, and what a browser or a platform adds to a second copy.
_NO_NAME = re.compile(
    r"(?<![^\W_])(survwidgets[-_ ]?(progress|lessons)?|progress)(-damaged)?(-\d{1,2}$)?(?![^\W_])"
    r"|\(\d{1,3}\)|^copy of |[- ]+copy( \d+)?$",
    re.I,
)


class Owner(NamedTuple):
    """`account` is what a platform knows the learner by. Either may be empty."""

    name: str
    account: str = ""


def owners_of(files: Sequence[Parts]) -> list[Owner]:
    """Where no platform named a file, its owner is the rarest name on its path.

    That is the learner's in "week 1/learner 1.json", and in "learner 1/week 1.json" too.
    """
    names = [[_name_in(part) for part in parts] for parts in files]
    uses = Counter(name for path in names for name in set(path))
    owners = []
    for parts, path in zip(files, names, strict=True):
        # A name that the whole class shares is nobody's.
        own = [name for name in path if name and uses[name] < len(files)]
        fewest = min(map(uses.__getitem__, own), default=0)
        rarest = [name for name in own if uses[name] == fewest]
        if len(files) == 1:
            rarest = list(filter(None, path))[-1:]
        elif rarest[1:] and rarest[0] == path[0]:
            del rarest[0]
        owners.append(platform_owner(parts) or Owner(_tidy(" / ".join(dict.fromkeys(rarest)))))
    return owners


def platform_owner(parts: Parts) -> Owner | None:
    for pattern in _PLATFORMS:
        for part in parts:
            if (found := pattern.match(part[:300])) and _name_in(found["name"]):
                return Owner(_tidy(found["name"]), found["account"])
    return None


def _name_in(part: str) -> str:
    return _NO_NAME.sub("", _ENDING.sub("", part[:300])).strip(" -_.–")


def _tidy(name: str) -> str:
    # macOS keeps an accent apart from its letter.
    return one_line(unicodedata.normalize("NFC", name), 80)
