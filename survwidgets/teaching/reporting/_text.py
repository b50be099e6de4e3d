"""Makes a learner's text fit to be written to a page, a spreadsheet or a terminal."""

import re

# Controls, halves of characters, and the marks that reverse the text after them.
_UNFIT = re.compile(
    "[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]"
)


def legible(text: str, longest: int = 5000) -> str:
    text = text if len(text) <= longest else f"{text[: longest - 1]}…"
    return _UNFIT.sub("\ufffd", text.replace("\r\n", "\n"))


def one_line(text: str, longest: int = 300) -> str:
    return legible(" ".join(text.split()), longest)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
