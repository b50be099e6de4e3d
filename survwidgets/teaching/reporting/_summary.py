"""Counts a class's work: by learner and lesson, and by question."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..progress._format import Record, Work
from ._course import Asked, Course, Lesson
from ._learners import Learner
from ._text import legible, one_line
from ._wrong_answers import Explainer, Meaning, meaning_unaided

# A key that so many learners share is a teacher's, and not one learner's name.
_SHARED_KEY = 3


class Done(NamedTuple):
    predictions: int
    exercises: int
    tasks: int


class Wrong(NamedTuple):
    """One mistake, and the ways in which it was typed, commonest first."""

    meaning: Meaning
    learners: int
    typed: list[str]


@dataclass(eq=False)
class Result:
    """One question. `at_first` and `in_the_end` count those who were right."""

    name: str
    kind: str
    lesson: Lesson
    answered: int
    at_first: int
    in_the_end: int
    prompt: str = ""
    by_hand_prompt: str = ""
    right_answer: str = ""
    meanings: dict[str, Meaning] = field(default_factory=dict)
    wrong: list[Wrong] = field(default_factory=list)


class Summary:
    """`results` are by key, hardest first. `other` holds what no lesson knows, if anything."""

    def __init__(self, course: Course, learners: Sequence[Learner], anonymous: bool) -> None:
        self.learners, self.anonymous = learners, anonymous
        self.lessons, self.notes = list(course.lessons), list(course.notes)
        # Fewer answers than this say little of the class.
        self.enough = max(2, min(5, math.ceil(len(learners) / 2)), math.ceil(len(learners) / 10))
        records: dict[str, list[Record]] = defaultdict(list)
        for learner in learners:
            for key, record in learner.work.answers.items():
                records[key].append(record)
        self.other = self._unknown(records)
        if self.other.questions or self.other.tasks:
            self.lessons.append(self.other)
        with course.running():
            results = {
                key: self._result(asked, lesson, records[key])
                for lesson in self.lessons
                for key, asked in lesson.questions.items()
                if key in records
            }
        self.results = dict(sorted(results.items(), key=lambda item: _ease(item[1])))
        if anonymous:
            rare = (r for r in self.results.values() if r.answered < _SHARED_KEY)
            for number, result in enumerate((r for r in rare if r.lesson is self.other), 1):
                result.name = f"unknown question {number}"
        self.lesson_of_guide = {guide: lesson for lesson in self.lessons for guide in lesson.tasks}
        self.done = [self._done(learner.work) for learner in learners]

    def tasks_done(self, work: Work, guide: str) -> int:
        return len(
            self.lesson_of_guide[guide].tasks[guide].intersection(work.guides[guide]["done"])
        )

    def _unknown(self, records: dict[str, list[Record]]) -> Lesson:
        keys = set(records).difference(*(lesson.questions for lesson in self.lessons))
        guides = {guide for lesson in self.lessons for guide in lesson.tasks}
        other = Lesson("Not in these lessons", {key: Asked(key, "unknown") for key in sorted(keys)})
        for learner in self.learners:
            for guide, place in learner.work.guides.items():
                if guide not in guides and place["done"]:
                    other.tasks.setdefault(guide, set()).update(place["done"])
        return other

    def _done(self, work: Work) -> dict[Lesson, Done]:
        """It has only the lessons that the learner has begun."""
        counts: dict[Lesson, list[int]] = defaultdict(lambda: [0, 0, 0])
        for key, record in work.answers.items():
            result = self.results[key]
            predicts = result.kind == "prediction"
            counts[result.lesson][0 if predicts else 1] += predicts or record["right"]
        for guide in work.guides.keys() & self.lesson_of_guide.keys():
            counts[self.lesson_of_guide[guide]][2] += self.tasks_done(work, guide)
        return {lesson: Done(*count) for lesson, count in counts.items()}

    def _result(self, asked: Asked, lesson: Lesson, records: list[Record]) -> Result:
        at_first = sum(right_at_first(asked.kind, record) for record in records)
        wrong = Counter(record["answer"] for record in records if not record["right"])
        counts = len(records), at_first, len(records) - wrong.total()
        result = Result(one_line(asked.key, 60), asked.kind, lesson, *counts)
        if asked.file:
            explainer = Explainer(asked.file, asked.key)
            try:
                result.prompt, result.right_answer = explainer.prompt, explainer.right_answer
                result.meanings = {answer: explainer.meaning(answer) for answer in wrong}
                result.by_hand_prompt = explainer.by_hand_prompt
            except Exception as error:
                # One fault in a teacher's lesson should not cost the whole report.
                reason = f"{type(error).__name__}: {error}"
                self.notes.append(f"The answers to {asked.key} cannot be explained ({reason}).")
        result.meanings = result.meanings or {answer: meaning_unaided(answer) for answer in wrong}
        result.wrong = self._grouped(wrong, result.meanings)
        return result

    def _grouped(self, wrong: Counter[str], meanings: dict[str, Meaning]) -> list[Wrong]:
        groups: dict[str, list[str]] = defaultdict(list)
        for answer in sorted(wrong, key=lambda answer: (-wrong[answer], answer)):
            meaning = meanings[answer]
            withheld = self.anonymous and meaning.form in ("text", "code")
            groups[meaning.plain + meaning.why if withheld else meaning.group].append(answer)
        mistakes = [
            Wrong(
                meanings[answers[0]],
                sum(wrong[answer] for answer in answers),
                [] if self.anonymous else [legible(answer, 600) for answer in answers[:3]],
            )
            for answers in groups.values()
        ]
        return sorted(mistakes, key=lambda mistake: (-mistake.learners, not mistake.meaning.listed))


def right_at_first(kind: str, record: Record) -> bool:
    return record["right"] and (kind == "prediction" or record["attempts"] <= 1)


def total_of(lesson: Lesson) -> Done:
    predictions = sum(asked.kind == "prediction" for asked in lesson.questions.values())
    tasks = sum(map(len, lesson.tasks.values()))
    return Done(predictions, len(lesson.questions) - predictions, tasks)


def _ease(result: Result) -> tuple[float, int, float]:
    answered = result.answered
    return result.at_first / answered, -answered, result.in_the_end / answered
