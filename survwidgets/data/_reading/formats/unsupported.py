"""Recognises the kinds of file that cannot be read as a table, and says what to do instead."""

import re

from ...._core.errors import DataError

SAVE_AS = "Open it in a spreadsheet and save the table as .xlsx or .csv."
_EXPORT = "Export the table from that program as .csv."
_COPY = "Copy the table into a spreadsheet, and save it as .xlsx or .csv."
_UNPACK = "Unpack it, and give the table inside."
_BINARY_FORMATS = (
    (rb"\xd0\xcf\x11\xe0", "an old Excel file (.xls), or one with a password", SAVE_AS),
    (rb"%PDF", "a PDF document", _COPY),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Type the table into a spreadsheet."),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a", "a compressed archive", _UNPACK),
    (rb"\$FL[23]", "an SPSS file", _EXPORT),
    (rb"<stata_dta>", "a Stata file", _EXPORT),
    (rb"RD[XA][23]\n", "an R data file", _EXPORT),
    (rb"PAR1\x15", "a Parquet file", "Load it with pandas.read_parquet, and pass the DataFrame."),
)
_TEXT_FORMATS = (
    (r"(?i)<(!doctype|\?xml|html|head|body|table|meta|div|!--)", "a web page or XML", _COPY),
    (r"\{\\rtf", "a formatted document (RTF)", _COPY),
    (
        r'\{\s*"[^"\n]*"\s*:|\[\s*[{\[]',
        "JSON",
        "Load it with pandas.read_json, and pass the DataFrame.",
    ),
)


def not_a_table(kind: str, remedy: str) -> DataError:
    return DataError(f"The file is {kind}, not a table that can be read here. {remedy}")


def refuse_binary_formats(content: bytes) -> None:
    for signature, kind, remedy in _BINARY_FORMATS:
        if re.match(signature, content):
            raise not_a_table(kind, remedy)


def refuse_text_formats(text: str) -> None:
    opening = text[:4096].lstrip()
    for signature, kind, remedy in _TEXT_FORMATS:
        if re.match(signature, opening):
            raise not_a_table(kind, remedy)
    if "\0" in text or len(re.findall(r"[\x01-\x08\x0e-\x19]", opening)) > len(opening) / 100:
        remedy = "Give a .csv or .xlsx file; if it is text, save it afresh or set encoding=."
        raise not_a_table("binary data (it holds control characters)", remedy)
