"""Says what a wrong answer amounts to. An answer is only ever read as text or as arithmetic."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from ..._core.quiet import ignoring_warnings
from ..authoring._questions_file import QuestionsFile, now
from ..questions._arithmetic import work_out
from ..questions._by_hand import PREFIX, ByHand
from ..questions._judge_number import judge_number
from ..questions._units import without_unit
from ..questions._verdict import Verdict
from ._text import one_line

_NOW_RIGHT = "The lesson now takes this as right, so it may have changed since."
_LONGEST_NUMBER = 200


class Meaning(NamedTuple):
    """Answers with the same `group` are one mistake.

    `plain` is the answer in words that are not the learner's, and so hold no name. `form` is
    "option", "number", "text" or "code".
    """

    group: str
    plain: str
    form: str
    why: str = ""
    # Whether the lesson foresaw it.
    listed: bool = False


def meaning_unaided(answer: str) -> Meaning:
    """For a question of which nothing is known but its key."""
    if (value := _value(answer.removeprefix(PREFIX), "", "")) is None:
        return _free(answer, "code" if "\n" in answer else "text", "an answer in words or code")
    return Meaning(_rounded(value), _written(value), "number")


class Explainer:
    """One question of a questions file. Its values are computed when they are first needed."""

    def __init__(self, file: QuestionsFile, key: str) -> None:
        self._file, self._entry = file, file.questions[key]
        self._details = self._entry.details

    @cached_property
    def prompt(self) -> str:
        return self._file.fill(self._entry.prompt)

    @property
    def by_hand_prompt(self) -> str:
        """Empty unless such an answer has been explained."""
        return self._by_hand.prompt.rpartition("* ")[2] if "_by_hand" in vars(self) else ""

    @property
    def right_answer(self) -> str:
        """Empty where it is code, or a state of an explorer."""
        if "options" in self._details:
            return next((text for text, (holds, _) in self._options.items() if holds), "")
        if self._entry.kind == "number":
            return f"{_written(self._answer)} {self._details['unit']}".strip()
        return ""

    def meaning(self, answer: str) -> Meaning:
        if "options" in self._details:
            if answer not in self._options:
                gone = _free(answer, "text", "another option")
                return gone._replace(why="The lesson has no such option now.")
            holds, why = self._options[answer]
            return Meaning(answer, answer, "option", _NOW_RIGHT if holds else why, True)
        if self._entry.kind == "number":
            return _number(answer, self._judge, self.prompt, self._details["unit"])
        if self._entry.kind == "exercise":
            return _free(answer, "code", "a setting of the explorer")
        if not answer.startswith(PREFIX):
            return _free(answer, "code", "a function that does not pass")
        meaning = _number(answer.removeprefix(PREFIX), self._by_hand.judge, "", "")
        return meaning._replace(group=PREFIX + meaning.group, plain=PREFIX + meaning.plain)

    def _judge(self, text: str) -> Verdict:
        tolerance, unit = self._details["tolerance"], self._details["unit"]
        return judge_number(text, self._answer, self._mistakes, tolerance, self.prompt, unit)

    @cached_property
    def _options(self) -> dict[str, tuple[bool, str]]:
        return {text: (holds, why) for text, holds, why in self._file.options(self._details)}

    @cached_property
    def _answer(self) -> float:
        return float(now(self._details["answer"]))

    @cached_property
    def _mistakes(self) -> list[tuple[float, str]]:
        return [(now(wrong), self._line(why)) for wrong, why in self._details["mistakes"]]

    @cached_property
    def _by_hand(self) -> ByHand:
        details = self._details
        cases = [details["by_hand"]] if details["by_hand"] else details["cases"]
        mistakes = [(wrong, self._line(why)) for wrong, why in details["mistakes"]]
        return ByHand(details["answer"], cases, mistakes)

    def _line(self, text: str) -> str:
        return " ".join(self._file.fill(text).split())


def _number(text: str, judge: Callable[[str], Verdict], prompt: str, unit: str) -> Meaning:
    unread = _free(text, "text", "not a number")
    if len(text) > _LONGEST_NUMBER:
        return unread
    # Python's parser warns of text such as "1if".
    with ignoring_warnings():
        verdict = judge(text)
    value = _value(text, prompt, unit)
    if value is None or verdict.outcome == "type":
        return unread._replace(why=verdict.message)
    why = _NOW_RIGHT if verdict.right else verdict.message
    # A listed mistake is one group, however it was rounded.
    listed = verdict.outcome == "mistake"
    return Meaning(why if listed else _rounded(value), _written(value), "number", why, listed)


def _value(text: str, prompt: str, unit: str) -> float | None:
    if len(text) > _LONGEST_NUMBER:
        return None
    with ignoring_warnings():
        value = work_out(text)
        if value is None and isinstance(bare := without_unit(text, prompt, unit), str):
            value = work_out(bare)
    return value if value is not None and math.isfinite(value) else None


def _free(answer: str, form: str, plain: str) -> Meaning:
    return Meaning(f"{form}: {one_line(answer, 5000)}", plain, form)


def _rounded(value: float) -> str:
    return f"{value or 0:.3g}"


def _written(value: float) -> str:
    return f"{float(f'{value:.4g}') or 0:g}".replace("-", "−")
