"""Turns the files that were found into a class, in which each learner counts once."""

import json
import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import reduce
from typing import NamedTuple

from ..progress._format import Record, Work, merged
from ._files import OTHER_KIND, Found, Parts
from ._names import Owner, owners_of, platform_owner
from ._text import one_line

_Files = list[tuple[Owner, Found]]


class Learner(NamedTuple):
    name: str
    files: tuple[str, ...]
    work: Work


class Class(NamedTuple):
    """`passed_over` has each such file, with the reason."""

    learners: list[Learner]
    passed_over: list[tuple[str, str]]


def class_of(found: Sequence[Found], predictions: Collection[str], anonymous: bool) -> Class:
    """If `anonymous`, no name is in the result, and no order in it depends on one."""
    sound = [file for file in found if not file.trouble]
    passed_over = [(one_line(file.label), file.trouble) for file in _worth_listing(found)]
    owned = zip(owners_of([file.parts for file in sound]), sound, strict=True)
    seen: dict[object, Found] = {}
    namesakes: dict[str, _Files] = {}
    # Of two copies, the one that says best whose it is stays.
    for owner, file in sorted(owned, key=lambda pair: (not pair[0].account, not pair[0].name)):
        # Work has times in it, so only empty files are alike by chance.
        same = file.digest if file.work else (owner, file.parts[-1])
        if same in seen:
            original = "another file" if anonymous else one_line(seen[same].label)
            passed_over.append((one_line(file.label), f"it is a copy of {original}"))
        else:
            seen[same] = file
            namesakes.setdefault(owner.name.casefold(), []).append((owner, file))
    groups = (group for files in namesakes.values() for group in _by_learner(files))
    learners = [_learner(group, predictions) for group in groups]
    if anonymous:
        return _without_names(learners, passed_over)
    learners.sort(key=lambda learner: (_in_order(learner.name), learner.files))
    return Class(_told_apart(learners), sorted(passed_over, key=lambda row: _in_order(row[0])))


def _worth_listing(found: Sequence[Found]) -> list[Found]:
    """A notebook beside a learner's progress file is not, but one in place of it is."""
    others = [file for file in found if file.trouble == OTHER_KIND]
    wanted = [file for file in found if file.trouble != OTHER_KIND]
    accounts = {platform_owner(file.parts) for file in wanted} - {None} if others else set()
    # A folder with more progress files than this, or with all of them, is the class's.
    most = min(2, len(wanted) - 1)
    held = Counter(folder for file in wanted for folder in _folders_around(file))

    def accompanies(file: Found) -> bool:
        if owner := platform_owner(file.parts):
            return owner in accounts
        return any(0 < held[folder] <= most for folder in _folders_around(file))

    return [file for file in wanted if file.trouble] + [f for f in others if not accompanies(f)]


def _folders_around(file: Found) -> list[Parts]:
    return [file.parts[:depth] for depth in range(1, len(file.parts))]


def _by_learner(namesakes: _Files) -> list[_Files]:
    """Files under one name are one learner's if they share an account, or a piece of work."""
    if len(namesakes) == 1:
        return [namesakes]
    group_of = list(range(len(namesakes)))
    first_with: dict[object, int] = {}
    for index, (owner, file) in enumerate(namesakes):
        marks = [(key, record["time"]) for key, record in file.work.answers.items()]
        marks += [(guide, place["time"]) for guide, place in file.work.guides.items()]
        marks += [("", owner.account)] * bool(owner.account)
        if linked := {group_of[first_with.setdefault(mark, index)] for mark in marks} - {index}:
            group_of = [index if group in linked else group for group in group_of]
    groups: dict[int, _Files] = {}
    for group, pair in zip(group_of, namesakes, strict=True):
        groups.setdefault(group, []).append(pair)
    return list(groups.values())


def _learner(group: _Files, predictions: Collection[str]) -> Learner:
    works = [file.work for _, file in group]
    work = reduce(merged, works)
    for key in work.answers if len(works) > 1 else ():
        records = sorted((w.answers[key] for w in works if key in w.answers), key=_when)
        # A second go at a prediction, in a fresh session, is no longer a prediction.
        work.answers[key] = records[0] if key in predictions else _outcome(records)
    owner, first = group[0]
    labels = tuple(one_line(file.label) for _, file in group)
    return Learner(owner.name or one_line(first.parts[-1], 80), labels, work)


def _when(record: Record) -> str:
    return record["time"]


def _outcome(records: list[Record]) -> Record:
    """The first right attempt or else the last, which follows any that another file holds."""
    place = next((i for i, record in enumerate(records) if record["right"]), len(records) - 1)
    outcome = records[place].copy()
    before = [r["attempts"] + 1 for r in records[:place] if r != outcome]
    outcome["attempts"] = max([outcome["attempts"], *before])
    return outcome


def _told_apart(learners: list[Learner]) -> list[Learner]:
    uses, so_far, told = Counter(learner.name for learner in learners), Counter[str](), []
    for learner in learners:
        so_far[name := learner.name] += 1
        suffix = f" ({so_far[name]} of {uses[name]})" * (uses[name] > 1)
        told.append(learner._replace(name=name + suffix))
    return told


def _without_names(learners: list[Learner], passed_over: list[tuple[str, str]]) -> Class:
    def by_work(learner: Learner) -> tuple[int, str]:
        answers = learner.work.answers
        done = sorted((name, place["done"]) for name, place in learner.work.guides.items())
        return -len(answers), json.dumps([answers, done], sort_keys=True)

    ranked = enumerate(sorted(learners, key=by_work), 1)
    reasons = enumerate(sorted(reason for _, reason in passed_over), 1)
    return Class(
        [Learner(f"anonymous {n}", ("",) * len(who.files), who.work) for n, who in ranked],
        [(f"file {n}", reason) for n, reason in reasons],
    )


def _in_order(name: str) -> str:
    """Puts "learner 2" before "learner 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())
