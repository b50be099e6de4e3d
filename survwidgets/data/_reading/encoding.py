"""From bytes to text."""

import codecs
import re
from itertools import islice

from .._errors import DataError

# UTF-32 comes first, since its mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# In order of preference where the detector cannot tell them apart.
_CODE_PAGES = (
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp1255", "cp1256"),
    *("cp932", "gb18030", "cp949", "cp950", "cp874", "mac_roman", "cp850"),
)
_WORD_BEYOND_ASCII = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]{0,60}")


def decode(content: bytes, encoding: str | None) -> tuple[str, str, list[str]]:
    """The text, its encoding, and a note if that is a guess."""
    if encoding is None:
        encoding = _marked_encoding(content)
    if encoding is not None:
        return _decode_as(content, encoding), encoding, []
    try:
        return content.decode("utf-8"), "utf-8", []
    except UnicodeDecodeError:
        words = _words_beyond_ascii(content)
    encoding = _likeliest_code_page(content, words)
    example = max(words[:20], key=len).decode(encoding, errors="replace")
    note = (
        f"The file does not state its encoding, and was read as {encoding}. If {example!r} looks "
        "wrong, set encoding=."
    )
    return content.decode(encoding), encoding, [note]


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # In UTF-16, every digit and separator has a zero byte, always on the same side.
    opening = content[:4096]
    even, odd = opening[::2].count(0), opening[1::2].count(0)
    if max(even, odd) > max(len(opening) / 10, 10 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_as(content: bytes, encoding: str) -> str:
    remedy = "Set encoding= to the right one, such as 'cp1252', or save the file as CSV UTF-8."
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise DataError(f"Line {line} of the file is not {encoding} text. {remedy}") from error
    except (LookupError, TypeError, ValueError) as error:
        raise DataError(f"There is no encoding {encoding!r}. {remedy}") from error


def _words_beyond_ascii(content: bytes) -> list[bytes]:
    # Digits and separators would drown the few letters that tell code pages apart.
    first = re.search(rb"[\x80-\xff]", content)
    begin = max(first.start() - 20, 0) if first else 0
    found = islice(_WORD_BEYOND_ASCII.finditer(content[begin : begin + 500_000]), 5000)
    return list(dict.fromkeys(word.group() for word in found))[:300]


def _likeliest_code_page(content: bytes, words: list[bytes]) -> str:
    from charset_normalizer import from_bytes

    sample = b" ".join(words)

    def mess(code_page: str) -> float:
        match = from_bytes(sample, cp_isolation=[code_page], threshold=10).best()
        return float("inf") if match is None else match.chaos

    # The last code page gives every byte a meaning, so there is always one that fits.
    return next(page for page in sorted(_CODE_PAGES, key=mess) if _fits(content, page))


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
