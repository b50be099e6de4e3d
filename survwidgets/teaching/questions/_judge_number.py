"""Judges an answer that should be one number."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ._arithmetic import work_out
from ._units import unit_words, without_unit
from ._verdict import Verdict

_COMMA_EITHER_WAY = re.compile(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)")
_NEAR = 0.05
# It accepts any answer rounded to three significant digits.
USUAL_TOLERANCE = 0.005


def precision_wanted(tolerance: float) -> str:
    """Tell a learner how exact to be."""
    if tolerance > 4 * USUAL_TOLERANCE:
        return f"Be within {100 * tolerance:g}%"
    if tolerance < 1e-9:
        return "Be exact"
    return f"Give {math.ceil(1 + math.log10(0.5 / tolerance) - 1e-9)} significant digits"


def judge_number(
    given: Any,
    answer: float,
    mistakes: Sequence[tuple[float, str]],
    tolerance: float,
    prompt: str = "",
    unit: str = "",
) -> Verdict:
    value = _read(given, prompt, unit) if isinstance(given, str) else _convert(given)
    if isinstance(value, Verdict):
        return value

    def near(target: float, within: float = tolerance) -> bool:
        return math.isclose(value, target, rel_tol=within, abs_tol=0 if target else 1e-12)

    def rounds(target: float) -> bool:
        return math.isclose(value, float(f"{target:.2g}"))

    if near(answer):
        return Verdict("right", f"It is {answer:.4g}.")
    for wrong, feedback in mistakes:
        if near(wrong):
            return Verdict("mistake", feedback)
    if not math.isfinite(value):
        return Verdict("value", f"{value} is not a finite number. Did you divide by zero?")
    if rounds(answer):
        if tolerance < USUAL_TOLERANCE or any(rounds(wrong) for wrong, _ in mistakes):
            return Verdict("mistake", "That is right as far as it goes. Give more digits.")
        return Verdict("right", f"But rough: with more digits it is {answer:.4g}.")
    if near(-answer):
        return Verdict("value", "The size is right, but the sign is not.")
    if near(100 * answer):
        return Verdict("value", "That is 100 times too large. If you mean per cent, add a % sign.")
    if near(answer, _NEAR):
        return Verdict("value", f"{value:.6g} is close. Check each step, and keep more digits.")
    return Verdict("value", f"{value:.6g} is too {'large' if value > answer else 'small'}.")


def rules_of(
    answer: float,
    mistakes: Sequence[tuple[float, str]],
    tolerance: float,
    prompt: str = "",
    unit: str = "",
) -> dict[str, Any]:
    """The same arguments as JSON can hold them, for the site's copy of `judge_number`."""
    finite = [(float(wrong), why) for wrong, why in mistakes if math.isfinite(wrong)]
    rules = {"kind": "number", "answer": answer, "mistakes": finite, "tolerance": tolerance}
    return rules | {"unit": unit, "words": unit_words(prompt, unit)}


def _read(text: str, prompt: str, unit: str) -> float | Verdict:
    if not text.strip():
        return Verdict("unanswered", "Type a number into the box.")
    if _COMMA_EITHER_WAY.search(text):
        return Verdict("type", "That comma can be read two ways. Use a point for decimals only.")
    if (value := work_out(text)) is None:
        if isinstance(bare := without_unit(text, prompt, unit), Verdict):
            return bare
        value = work_out(bare)
    if value is None:
        return Verdict("type", "That is not a number. Write it like 0.25, 25%, 1/4 or exp(-2).")
    return value


def _convert(given: Any) -> float | Verdict:
    if given is None or given is ...:
        return Verdict("unanswered", "Give a number to check.")
    if isinstance(given, np.ndarray) and given.ndim == 0:
        given = given.item()
    if isinstance(given, Real | Decimal) and not isinstance(given, bool):
        try:
            return float(given)
        except (OverflowError, ValueError):
            return math.inf
    if hasattr(given, "__len__") and not isinstance(given, dict | type):
        return Verdict("shape", f"Give one number, not a {type(given).__name__} of {len(given)}.")
    return Verdict("type", f"Give a number, not a {type(given).__name__}.")
