"""The names of columns, and which column a given name means."""

import re
from collections import Counter
from collections.abc import Sequence

from ...._core.errors import DataError, listing
from .cells import folded, quoted
from .units import unit_in_header

_INTERVAL_ENDS = (("left", "right"), ("lower", "upper"), ("l", "r"), ("l", "u"), ("lo", "hi"))
_AFTERTHOUGHT = re.compile(r" ?[(\[].*")


def words_in(name: object) -> list[str]:
    return re.findall(r"[^\W_]+", folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)[:200])))


def suggests_dates(name: str) -> bool:
    return re.search(r"\bdate|date\b|datum|fecha", " ".join(words_in(name))) is not None


def interval_ends(names: Sequence[str]) -> tuple[str, str] | None:
    """Two columns named like the ends of an interval: "left" and "right", "t_lower", "t_upper"."""
    by_words = {tuple(words_in(name)): name for name in names}
    for low, high in _INTERVAL_ENDS:
        for words, name in by_words.items():
            other = tuple(high if word == low else word for word in words)
            about_time = {low, "time", "t", "bound", "end", "endpoint"}.issuperset(words)
            if low in words and other in by_words and (about_time or unit_in_header(name)):
                return name, by_words[other]
    return None


def matches(names: Sequence[str], wanted: object) -> list[str]:
    """The names that `wanted` may mean: exactly, or in another case, or without "(days)"."""
    if str(wanted) in names:
        return [str(wanted)]
    key = folded(wanted)
    return [name for name in names if folded(name) == key] or [
        name for name in names if _AFTERTHOUGHT.sub("", folded(name)) == key
    ]


def find(names: Sequence[str], wanted: object, argument: str) -> str:
    if not isinstance(wanted, str | int):
        kind = type(wanted).__name__
        raise DataError(f"{argument}= takes the name of a column, not a {kind}. {choices(names)}")
    found = matches(names, wanted)
    if len(found) == 1:
        return found[0]
    fault = "Several columns are" if found else "No column is"
    raise DataError(
        f"{fault} called {quoted(wanted)}. Name the right one in {argument}=. "
        f"{choices(found or names)}"
    )


def choices(names: Sequence[str]) -> str:
    shown = [quoted(name) for name in names]
    return f"The columns are {', '.join(shown) if len(shown) <= 30 else listing(shown)}."


def distinct_names(names: Sequence[str], positions: Sequence[int]) -> list[str]:
    """Gives each repeated or empty name its position, so that none is chosen by accident."""
    named = [" ".join(name.split()) for name in names]
    named = [name or f"column {at}" for name, at in zip(named, positions, strict=True)]
    while repeated := _repeated(named):
        pairs = zip(named, positions, strict=True)
        named = [f"{name} (column {at})" if name in repeated else name for name, at in pairs]
    return named


def _repeated(names: Sequence[str]) -> set[str]:
    return {name for name, count in Counter(names).items() if count > 1}
