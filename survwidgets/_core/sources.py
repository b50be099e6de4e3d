"""Fetches the content of a path or an open file, up to a limit on its size."""

import os
import re
from pathlib import Path
from typing import IO, Any

from .errors import DataError

MAX_FILE_BYTES = 50_000_000


def content_and_name(source: object) -> tuple[bytes | str, str | None]:
    """All that a path or an open file holds, and the name of the file if it has one."""
    if isinstance(source, str | os.PathLike):
        return _from_path(os.fsdecode(source))
    if not hasattr(source, "read"):
        raise DataError(
            f"The source is of type {type(source).__name__}. Give a path, an open file or a "
            "DataFrame; wrap bytes in io.BytesIO, and pass lists or arrays to Lifetimes."
        )
    name = getattr(source, "name", None)
    return _from_open_file(source), Path(name).name if isinstance(name, str) else None


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MAX_FILE_BYTES:
        raise too_large(what, f"{MAX_FILE_BYTES / 1e6:g} MB")


def too_large(what: str, limit: str) -> DataError:
    return DataError(
        f"{what} is past the limit of {limit}. Keep only the rows and columns that you need, or "
        "load it yourself and pass the columns to Lifetimes, which has no limit."
    )


def _from_path(given: str) -> tuple[bytes | str, str]:
    if re.match(r"[A-Za-z][A-Za-z0-9+]+://", given):
        raise DataError("The source is a web address. Download the file, and give its path.")
    if "\n" in given or "\0" in given:
        raise DataError("A str is taken as a path. To read pasted text, pass io.StringIO(text).")
    try:
        path = Path(given).expanduser()
        if path.exists() and not path.is_file():
            raise DataError(f"{given!r} is a folder or a device. Give the path of a file.")
        check_bytes(path.stat().st_size)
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
        check_bytes(size)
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
