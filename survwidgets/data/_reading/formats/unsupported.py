"""Recognises the kinds of file that cannot be read as a table, and says what to do instead."""

import re
import zlib
from contextlib import suppress

from ...._core.errors import DataError

SAVE_AS = "Open it in a spreadsheet and save the table as .xlsx or .csv."
COPY = "Copy the table into a spreadsheet, and save it as .xlsx or .csv."
_EXPORT = "Export the table from that program as .csv."
_UNPACK = "Unpack it, and give the table inside."
_FROM_R = "Load it in R, and save the table with write.csv."
_FROM_PANDAS = "Load it with pandas.{}, and pass the DataFrame or save it as .csv.".format
_R_FORMATS = (
    (rb"RD[XAB][23]\r?\n", "an R data file (.RData or .rda)", _FROM_R),
    (rb"[XB]\n[\0-\x03]{4}|A\r?\n[23]\r?\n\d{6}\r?\n", "an R data file (.rds)", _FROM_R),
)
_BINARY_FORMATS = (
    *_R_FORMATS,
    (rb"%PDF", "a PDF document", COPY),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", "a picture", "Type the table into a spreadsheet."),
    (
        rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\(\xb5/\xfd",
        "a compressed archive",
        _UNPACK,
    ),
    (rb"PAR1\x15", "a Parquet file", _FROM_PANDAS("read_parquet")),
    (rb"ARROW1\0|FEA1\0", "a Feather (Arrow) file", _FROM_PANDAS("read_feather")),
    (rb"\x89HDF", "an HDF5 file", _FROM_PANDAS("read_hdf")),
    (rb"SQLite format 3\0", "an SQLite database", _FROM_PANDAS("read_sql")),
    (
        rb"\x80[\x02-\x05]",
        "a Python pickle",
        "If you trust it, load it and save the table as .csv.",
    ),
    (rb"\x93NUMPY", "a NumPy array (.npy)", "Load it, and save it with numpy.savetxt."),
    (rb"(?s)[\x03\x30\x83].[\x01-\x0c][\x01-\x1f].{3}\0", "a dBase table (.dbf)", SAVE_AS),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _EXPORT),
    (rb"\0\x01\0\0Standard (Jet|ACE)", "an Access database", _EXPORT),
    (rb"\*\*COMPRESSED\*\*", "a SAS CPORT file", _EXPORT),
    (rb"\xff\xff\0\0[\x03-\x07]\0\0\0", "a JMP file", _EXPORT),
)
_ARCHIVES = {
    "content.xml": ("an OpenDocument file that is no spreadsheet", COPY),
    "xl/workbook.bin": ("a binary workbook (.xlsb)", SAVE_AS),
    "Index/Document.iwa": ("an Apple Numbers file", "Export it to Excel or CSV."),
    "word/document.xml": ("a Word document", "Copy the table into a spreadsheet, or paste it."),
    "ppt/presentation.xml": ("a presentation", COPY),
    "xdata.json": ("a jamovi file", _EXPORT),
}
_TEXT_FORMATS = (
    (r"(?s)<.{0,200}<GraphPadPrismFile", "a GraphPad Prism file", _EXPORT),
    (r"(?s).{0,60}structure\(list\(", "R code", "Run it in R, and save the table with write.csv."),
    (r"(?i)<(!doctype|\?xml|html|head|body|table|meta|div|!--)", "a web page or XML", COPY),
    (r"\{\\rtf", "a formatted document (RTF)", COPY),
    (
        r'\{\s*"[^"\n]*"\s*:|\[\s*[{\[]',
        "JSON",
        _FROM_PANDAS("read_json"),
    ),
)


def not_a_table(kind: str, remedy: str) -> DataError:
    return DataError(f"The file is {kind}, not a table that can be read here. {remedy}")


def refuse_binary_formats(content: bytes) -> None:
    # R compresses its files, which nobody would think of unpacking.
    for opening, formats in (_unpacked_opening(content), _R_FORMATS), (content, _BINARY_FORMATS):
        for signature, kind, remedy in formats:
            if re.match(signature, opening):
                raise not_a_table(kind, remedy)


def _unpacked_opening(content: bytes) -> bytes:
    if not content.startswith((b"\x1f\x8b", b"BZh", b"\xfd7zXZ")):
        return b""
    import bz2
    import lzma

    for unpacker in (
        zlib.decompressobj(31),
        bz2.BZ2Decompressor(),
        lzma.LZMADecompressor(lzma.FORMAT_XZ, 1 << 27),
    ):
        with suppress(zlib.error, OSError, lzma.LZMAError):
            return unpacker.decompress(content[:1_000_000], 20)
    return b""


def refuse_archive(names: set[str], could_be_workbook: bool) -> None:
    for name, (kind, remedy) in _ARCHIVES.items():
        if name in names:
            raise not_a_table(kind, remedy)
    if not could_be_workbook:
        raise not_a_table("a zip archive", _UNPACK)


def refuse_text_formats(text: str) -> None:
    opening = text[:4096].lstrip()
    for signature, kind, remedy in _TEXT_FORMATS:
        if re.match(signature, opening):
            raise not_a_table(kind, remedy)
    if "\0" in text or len(re.findall(r"[\x01-\x08\x0e-\x19]", opening)) > len(opening) / 100:
        remedy = "Give a .csv or .xlsx file; if it is text, save it afresh or set encoding=."
        raise not_a_table("binary data (it holds control characters)", remedy)
