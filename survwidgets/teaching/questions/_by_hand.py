"""A function exercise for a learner who cannot type code: one of its results, on paper."""

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from ..._core.arrays import FloatArray, floats
from ._judge_function import Case, Function, call
from ._judge_number import USUAL_TOLERANCE, judge_number, rules_of
from ._verdict import Verdict

# Marks such an answer in the progress file.
PREFIX = "by hand: "


class ByHand:
    """Asks for the one number, among the cases' results, that tells most mistakes apart."""

    def __init__(
        self, answer: Function, cases: Sequence[Case], mistakes: Sequence[tuple[Function, str]]
    ) -> None:
        candidates = []
        for case in cases:
            right = floats(call(answer, case))
            wrong = [(floats(call(function, case)), why) for function, why in mistakes]
            # One entry of a list of yes and no could be guessed, so there the total is asked for.
            counted = right.size > 1 and np.isin(right, (0, 1)).all()
            for index in [None] if counted else range(right.size):
                value = _pick(right, index)
                others = [(_pick(w, index), why) for w, why in wrong if w.shape == right.shape]
                apart = [(w, why) for w, why in others if not math.isclose(w, value, rel_tol=0.02)]
                merit = math.isfinite(value), len(apart), value not in (0, 1), -right.size
                candidates.append((merit, case, index, value, apart, right.size))
        best = max(candidates, key=lambda candidate: candidate[0])
        _, self._case, self._index, self._value, self._mistakes, self._size = best

    @property
    def prompt(self) -> str:
        written = {name: _written(value) for name, value in self._case.items()}
        given = ", ".join(f"`{name} = {text}`" for name, text in written.items() if text)
        which = "its result"
        if self._size > 1:
            entry = "the sum" if self._index is None else f"entry {self._index + 1}"
            which = f"{entry} of {which}"
        return f"*No code can be typed here, so do it by hand.* For {given}, what is {which}?"

    @property
    def solution(self) -> str:
        return f"In the case to be done by hand, that gives {self._value:.4g}."

    @property
    def rules(self) -> dict[str, Any]:
        return rules_of(self._value, self._mistakes, USUAL_TOLERANCE) | {"prefix": PREFIX}

    def result_of(self, function: Function) -> float:
        return _pick(floats(call(function, self._case)), self._index)

    def judge(self, given: Any) -> Verdict:
        return judge_number(given, self._value, self._mistakes, USUAL_TOLERANCE)


def _pick(result: FloatArray, index: int | None) -> float:
    return float(result.sum() if index is None else result.flat[index])


def _written(value: Any) -> str:
    """Empty for an object such as a model, which the exercise's own words must describe."""
    if isinstance(value, np.ndarray | list | tuple):
        return f"[{', '.join(map(_written, value))}]"
    if isinstance(value, str | bool):
        return repr(value)
    return f"{value:g}" if isinstance(value, Real) else ""
