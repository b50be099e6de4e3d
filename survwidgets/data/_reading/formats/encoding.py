"""From bytes to text."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice
from math import inf

from ...._core.errors import DataError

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
_ALPHABETS = {
    "cp1252": "äöüßé àâæçéèêëîïôœùûü áéíñóúü áàâãçéêíóôõú åäöæøé",
    "cp1250": "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ",
    "cp1254": "çğıöşüâ",
}
# Signs of any language. Some count only outside a word, where no other code page has a letter.
_SIGNS = r"[\xa0°µ–—’‘“”„…€]|(?<!\w)[£§±×«¿¡]+(?![^\W\d])|(?<=[\dm])[²³]|»(?!\w)"
# Italian has these at the end of a word; inside one, they are Czech letters misread.
_FINAL_ACCENTS = r"(?<=[a-z])[ìò]\b"
_WORD_BEYOND_ASCII = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]{0,200}")


def decode(content: bytes, encoding: str | None) -> tuple[str, str | None, list[str]]:
    """The text, its encoding, and a note if that is a guess."""
    if encoding is None:
        encoding = _marked_encoding(content)
    if encoding is not None:
        return _decode_as(content, encoding), encoding, []
    try:
        return content.decode("utf-8"), "utf-8", []
    except UnicodeDecodeError:
        words = _words_beyond_ascii(content)
    if _is_mostly_utf8(words):
        # Lines were added to a UTF-8 file by a program that writes the Windows code page.
        stray = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
        note = "The file is UTF-8 but for some bytes, which were read as cp1252; check the labels."
        return content.decode(errors="surrogateescape").translate(stray), None, [note]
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
    # Digits and separators would outnumber the few letters that tell code pages apart.
    first = re.search(rb"[\x80-\xff]", content)
    begin = max(first.start() - 20, 0) if first else 0
    found = islice(_WORD_BEYOND_ASCII.finditer(content[begin : begin + 500_000]), 5000)
    return list(dict.fromkeys(word.group() for word in found))[:300]


def _likeliest_code_page(content: bytes, words: list[bytes]) -> str:
    # The last code page gives every byte a meaning, so there is always one that fits.
    return next(page for page in _candidates(b" ".join(words)) if _fits(content, page))


def _candidates(sample: bytes) -> Iterator[str]:
    # A table has too few words for the detector's statistics, but its accents suit one language.
    for page, alphabets in _ALPHABETS.items():
        text = sample.decode(page, errors="replace")
        accents = set(
            re.sub(rf"[\0-\x7f]|{_SIGNS}|{_FINAL_ACCENTS}", "", text).replace("İ", "ı").lower()
        )
        if any(accents <= set(alphabet) for alphabet in alphabets.split()):
            yield page

    from charset_normalizer import from_bytes

    def doubt(page: str) -> tuple[float, float]:
        match = from_bytes(sample, cp_isolation=[page], threshold=10).best()
        return (inf, 0) if match is None else (match.chaos, -match.coherence)

    yield from sorted(_CODE_PAGES, key=doubt)


def _is_mostly_utf8(words: list[bytes]) -> bool:
    text = b" ".join(words).decode(errors="replace")
    damaged = text.count("\ufffd")
    return len(re.findall(r"[^\0-\x7f]", text)) - damaged > 2 * damaged


def _fits(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
