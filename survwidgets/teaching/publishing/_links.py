"""Turns the lessons that a text names into links."""

import re
from collections.abc import Mapping
from html import escape

from ._course import Chapter

_NUMBER = r"\d\d[a-z]?(?![\w%]|[.,]\d)"
_AND = r"(?:,?\s+(?:and|or|to)\s+|,\s+|\s*[–-]\s*)"
_SPACE = r"(?:\s|&nbsp;)+"
_MENTION = re.compile(
    # MathJax finds a formula in raw HTML too, where nothing has marked it.
    rf"(?P<formula>\$\$?[^$]+\$\$?)|\b[Ll]esson{_SPACE}(?P<one>{_NUMBER})"
    rf"|\b[Ll]essons{_SPACE}{_NUMBER}(?:{_AND}{_NUMBER})*"
)
_TAG = re.compile(r"""(<!--.*?-->|</?[a-zA-Z](?:[^<>"']|"[^"]*"|'[^']*')*>)""", re.DOTALL)
_NOT_PROSE = re.compile(
    r"<(/?)(a|h[1-6]|code|pre|kbd|script|style|textarea|button|label|svg|math|sw-formula)(?=[\s>])",
    re.I,
)


def link_mentions(html: str, lessons: Mapping[str, Chapter], prefix: str = "") -> str:
    """Link "lesson 04", and each number of "lessons 09 to 12", wherever they are plain prose."""

    def link(found: re.Match[str]) -> str:
        if found["formula"]:
            return found[0]
        if found["one"]:
            return _link(found[0], lessons.get(found["one"]), prefix)
        return link_numbers(found[0], lessons, prefix)

    parts, depth = _TAG.split(html), 0
    for place, part in enumerate(parts):
        if place % 2 == 0:
            parts[place] = part if depth else _MENTION.sub(link, part)
        elif (tag := _NOT_PROSE.match(part)) and not part.endswith("/>"):
            depth = max(0, depth + (-1 if tag[1] else 1))
    return "".join(parts)


def link_numbers(text: str, lessons: Mapping[str, Chapter], prefix: str) -> str:
    """Link every number of a text in which all numbers are lessons'."""
    return re.sub(rf"\b{_NUMBER}", lambda n: _link(n[0], lessons.get(n[0]), prefix), text)


def _link(text: str, lesson: Chapter | None, prefix: str) -> str:
    if lesson is None:
        return text
    return f'<a href="{escape(prefix + lesson.address)}" title="{escape(lesson.label)}">{text}</a>'
