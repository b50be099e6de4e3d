"""Weka's ARFF files, which name their columns one to a line."""

import csv
import re
from io import StringIO

from .unsupported import not_a_table

_OPENING = re.compile(r"(?:\s|%.*\n)*+@relation\b", re.IGNORECASE)
_QUOTED = r"""'((?:[^'\\\n]|\\.)*)'|"((?:[^"\\\n]|\\.)*)\""""
_ATTRIBUTE = re.compile(rf"^[ \t]*@attribute[ \t]+(?:{_QUOTED}|([^\s{{]+))", re.I | re.M)
_DATA = re.compile(r"^[ \t]*@data\b.*", re.I | re.M)


def is_arff(text: str) -> bool:
    return _OPENING.match(text) is not None


def as_csv(text: str) -> str:
    """The same rows under a header, each on the line that it had."""
    data = _DATA.search(text)
    names = [_text(found) for found in _ATTRIBUTE.finditer(text, 0, data.start())] if data else []
    if data is None or not names:
        raise not_a_table("an ARFF file with no @attribute or no @data", "Export it again.")
    rows = re.sub(r"(?m)^[ \t]*%.*", "", text[data.end() :])
    if re.search(r"(?m)^[ \t]*\{", rows):
        raise not_a_table("a sparse ARFF file", "Save it from Weka as .csv.")
    rows = re.sub(_QUOTED, lambda found: '"' + _text(found).replace('"', '""') + '"', rows)
    csv.writer(header := StringIO(), lineterminator="").writerow(names)
    return "\n" * text.count("\n", 0, data.start()) + header.getvalue() + rows


def _text(found: re.Match[str]) -> str:
    return re.sub(r"\\(.)", r"\1", next((text for text in found.groups() if text), ""))
