"""Fetches the content of a path or an open file, and turns away what cannot be a table."""

import os
import re
from pathlib import Path
from typing import IO, Any

from ...._core.errors import DataError
from . import limits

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


def content_and_name(source: object) -> tuple[bytes | str, str | None]:
    if isinstance(source, str | os.PathLike):
        return _from_path(os.fsdecode(source))
    if not hasattr(source, "read"):
        raise DataError(
            f"The source is of type {type(source).__name__}. Give a path, an open file or a "
            "DataFrame; wrap bytes in io.BytesIO, and pass lists or arrays to Lifetimes."
        )
    name = getattr(source, "name", None)
    return _from_open_file(source), Path(name).name if isinstance(name, str) else None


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


def _from_path(given: str) -> tuple[bytes | str, str]:
    if re.match(r"[A-Za-z][A-Za-z0-9+]+://", given):
        raise DataError("The source is a web address. Download the file, and give its path.")
    if "\n" in given or "\0" in given:
        raise DataError("A str is taken as a path. To read pasted text, pass io.StringIO(text).")
    try:
        path = Path(given).expanduser()
        if path.exists() and not path.is_file():
            raise DataError(f"{given!r} is a folder or a device. Give the path of a file.")
        limits.check_bytes(path.stat().st_size)
        with path.open("rb") as file:
            return _from_open_file(file), path.name
    except FileNotFoundError:
        raise FileNotFoundError(
            f"There is no file {given!r}. Check the spelling; a path that is not absolute starts "
            f"from {Path.cwd()}. To read pasted text, pass io.StringIO(text)."
        ) from None
    except (OSError, RuntimeError) as error:
        remedy = "Check the path, and close any program that holds the file open."
        raise DataError(f"The file cannot be opened ({error}). {remedy}") from error


def _from_open_file(file: IO[Any] | Any) -> bytes | str:
    # Counted as it comes, since a stream has no size and a file can grow while it is read.
    pieces: list[Any] = []
    size = 0
    while piece := _next_piece(file):
        pieces.append(piece)
        size += len(piece.encode(errors="replace") if isinstance(piece, str) else piece)
        limits.check_bytes(size)
    if not pieces:
        raise DataError(
            "The file is empty. Check that it was saved; an open file that has been read already "
            "needs seek(0)."
        )
    return "".join(pieces) if isinstance(pieces[0], str) else b"".join(pieces)


def _next_piece(file: IO[Any]) -> Any:
    try:
        return file.read(1 << 20)
    except UnicodeError as error:
        raise DataError(
            "The file is not text in the encoding that it was opened with. Give its path or open "
            "it with 'rb', and the encoding is detected."
        ) from error
    except (OSError, ValueError, EOFError) as error:
        raise DataError(f"The open file cannot be read ({error}). Give its path.") from error
