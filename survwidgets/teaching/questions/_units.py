"""Takes the words off an answer such as "about 38 months" or "S = 0.51"."""

import re
from typing import Any

from ._verdict import Verdict

_BEFORE = re.compile(r"^\s*(?:about|roughly|approx\w*\.?|[~≈]|[^\W\d][\w(),. ]{0,11}[=≈])\s*", re.I)
_PER_CENT = re.compile(r"\s*(?:per ?cent|%)", re.I)
_AFTER = re.compile(r"(?<=[\d)%])\s*(/?\s*[^\W\d_][^\d]*|\.)$")
_TIMES = {"second", "minute", "hour", "day", "week", "month", "year"}
_SHORT = {"sec": "second", "min": "minute", "h": "hour", "hr": "hour", "d": "day"}
_SHORT |= {"wk": "week", "mo": "month", "y": "year", "yr": "year"}
_HARMLESS = {"per", "a", "of", "the", "time", "unit", "item", "patient", "person", "failure"}
# These change the number, so they count only if the question uses them.
_ARITHMETIC = {"hundred", "thousand", "million", "half", "squared", "or", "and", "to", "not", "e"}


def without_unit(text: str, prompt: str, unit: str) -> str | Verdict:
    """The arithmetic in `text`, or the text as it is if its words are not a unit.

    A unit is a unit of time or words of the question. A unit of time that the question rules out
    gets a verdict.
    """
    text = _PER_CENT.sub("%", _BEFORE.sub("", text)).strip()
    if not (found := _AFTER.search(text)):
        return text
    given, words = _words(found[1]), unit_words(prompt, unit)
    if given.intersection(words["ruled_out"]):
        return Verdict("value", f"Check the unit. The question wants: {words['wanted']}.")
    return text[: found.start()] if given.issubset(words["known"]) else text


def unit_words(prompt: str, unit: str) -> dict[str, Any]:
    """The words that may follow a question's number, and the units of time that may not."""
    times = (asked := _words(unit or prompt)) & _TIMES
    known = _TIMES | _HARMLESS | (_words(prompt) - _ARITHMETIC) | _words(unit)
    return {
        "known": sorted(known | asked & {"hundred", "thousand", "million"}),
        "ruled_out": sorted(_TIMES - times) if times else [],
        "wanted": unit or " or ".join(f"{name}s" for name in sorted(times)),
        "short": _SHORT,
    }


def _words(text: str) -> set[str]:
    stems = (word.removesuffix("s") or word for word in re.findall(r"[^\W\d_]+", text.lower()))
    # In a question, a single letter is a symbol.
    return {_SHORT.get(stem, stem) if len(text) < 12 or len(stem) > 1 else stem for stem in stems}
