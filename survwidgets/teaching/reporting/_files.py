"""Reads the progress files in folders and zips. Nothing is extracted to disk."""

import hashlib
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

from ..progress._format import LARGEST_FILE, Work, decode

_MB = 10**6
_LARGEST_INNER_ZIP = 30 * _MB
# The files and bytes that may be read from a platform's zip, and from a learner's inside it.
_OUTER_LIMITS, _INNER_LIMITS = (100_000, 2000 * _MB), (5000, 100 * _MB)
_DEEPEST = 3
_RECEIPT = re.compile(r".*_attempt_[\d-]{19}\.txt")
# What a system leaves behind, and Blackboard's receipts.
_CLUTTER = re.compile(
    rf"\.+[^.].*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|{_RECEIPT.pattern}", re.I
)
_BROKEN = zipfile.BadZipFile, zlib.error, EOFError, ValueError, OverflowError, NotImplementedError
OTHER_KIND = "it is neither a .json file nor a zip"

Parts = tuple[str, ...]


class Found(NamedTuple):
    """One file: its work, or else the trouble with it. `parts` begin with a folder or a zip."""

    parts: Parts
    work: Work = Work()
    digest: bytes = b""
    trouble: str = ""

    @property
    def label(self) -> str:
        return "/".join(self.parts)


class _UnreadableError(Exception):
    """Its message names no file, so that a report without names can show it."""


class _TooMuchError(Exception):
    """A zip has used up an allowance."""


@dataclass(eq=False)
class _Allowance:
    files: int
    size: int


def read_all(paths: Iterable[Path], ignored: Collection[Path]) -> list[Found]:
    found: list[Found] = []
    for given in paths:
        path = Path(os.path.abspath(given.expanduser()))  # noqa: PTH100
        if path.is_dir():
            found += _in_folder(path, ignored)
        elif not os.path.lexists(path):
            raise FileNotFoundError(f"There is no file or folder {given}.")
        elif path not in ignored and not _RECEIPT.fullmatch(path.name):
            found += _on_disk(path, (path.name,) if _is_zip(path.name) else path.parts[-2:])
    return found


def _in_folder(root: Path, ignored: Collection[Path]) -> Iterator[Found]:
    def parts_of(path: Path) -> Parts:
        return root.name, *path.relative_to(root).parts

    closed: list[OSError] = []
    for folder, inner, names in os.walk(root, onerror=closed.append):
        inner[:] = sorted(name for name in inner if not _CLUTTER.fullmatch(name))
        for link in filter(Path.is_symlink, (Path(folder, name) for name in inner)):
            yield Found(parts_of(link), trouble="it is a link to a folder; give that folder itself")
        for name in sorted(names):
            if _CLUTTER.fullmatch(name) or (path := Path(folder, name)) in ignored:
                continue
            if _is_wanted(name):
                yield from _on_disk(path, parts_of(path))
            else:
                yield Found(parts_of(path), trouble=OTHER_KIND)
    for error in closed:
        yield Found(parts_of(Path(error.filename)), trouble=_cannot_read(error))


def _on_disk(path: Path, parts: Parts) -> list[Found]:
    try:
        # Opening a pipe would wait for ever.
        if not path.is_file():
            return [Found(parts, trouble="it is not an ordinary file")]
        with path.open("rb") as file:
            if _is_zip(path.name):
                return _in_zip(file, parts, [_Allowance(*_OUTER_LIMITS)])
            return [_decoded(parts, file.read(LARGEST_FILE + 1))]
    except OSError as error:
        return [Found(parts, trouble=_cannot_read(error))]


def _in_zip(file: IO[bytes], parts: Parts, allowances: list[_Allowance]) -> list[Found]:
    """What is read counts against this zip's allowance, the last, and those of the zips around."""
    try:
        with zipfile.ZipFile(file) as archive:
            _spend(allowances, files=len(archive.infolist()))
            found = []
            for member in sorted(archive.infolist(), key=lambda member: member.filename):
                inside = _parts_of(member)
                if inside and not member.is_dir() and not any(map(_CLUTTER.fullmatch, inside)):
                    read = partial(_content, archive, member, allowances)
                    found += _in_member(read, parts + inside, allowances)
            return found or [Found(parts, trouble="it is an empty zip")]
    except _TooMuchError as error:
        if error.args[0] is not allowances[-1]:
            raise
        trouble = "the zip holds too much to be read safely; unpack it, and give the folder"
    except (*_BROKEN, OSError):
        trouble = "the zip is broken or incomplete; download it again"
    return [Found(parts, trouble=trouble)]


def _in_member(
    read: Callable[[int], bytes], parts: Parts, allowances: list[_Allowance]
) -> list[Found]:
    if not _is_wanted(parts[-1]):
        return [Found(parts, trouble=OTHER_KIND)]
    try:
        if not _is_zip(parts[-1]):
            return [_decoded(parts, read(LARGEST_FILE))]
        if len(allowances) >= _DEEPEST:
            raise _UnreadableError("it is a zip inside too many others")
        inner = io.BytesIO(read(_LARGEST_INNER_ZIP))
    except _UnreadableError as error:
        return [Found(parts, trouble=str(error))]
    return _in_zip(inner, parts, [*allowances, _Allowance(*_INNER_LIMITS)])


def _content(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, allowances: list[_Allowance], largest: int
) -> bytes:
    if member.flag_bits & 1:
        raise _UnreadableError("it is encrypted; unpack the zip with its password first")
    # zipfile puts no bound on what the other methods expand to.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise _UnreadableError("it is compressed in an unusual way; unpack the zip first")
    if member.file_size > largest:
        raise _UnreadableError(_too_large(largest))
    _spend(allowances, size=member.file_size)
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1)
    except (*_BROKEN, OSError) as error:
        raise _UnreadableError("its part of the zip is broken") from error


def _spend(allowances: list[_Allowance], files: int = 0, size: int = 0) -> None:
    # The innermost first, so that one learner's zip cannot use up the allowance of the class.
    for allowance in reversed(allowances):
        if files > allowance.files or size > allowance.size:
            raise _TooMuchError(allowance)
        allowance.files -= files
        allowance.size -= size


def _parts_of(member: zipfile.ZipInfo) -> Parts:
    name = member.filename
    if not member.flag_bits & 0x800:
        # macOS writes UTF-8 without saying so, and zipfile then reads it as the DOS alphabet.
        try:
            name = name.encode("cp437").decode()
        except UnicodeError:
            name = member.filename
    return tuple(filter(None, re.split(r"[/\\]", name)))


def _decoded(parts: Parts, content: bytes) -> Found:
    if len(content) > LARGEST_FILE:
        return Found(parts, trouble=_too_large(LARGEST_FILE))
    try:
        return Found(parts, decode(content), hashlib.sha256(content).digest())
    except ValueError as error:
        return Found(parts, trouble=str(error))


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _is_wanted(name: str) -> bool:
    return _is_zip(name) or name.lower().endswith((".json", ".json.txt"))


def _too_large(largest: int) -> str:
    return f"it is larger than {largest // _MB} MB"


def _cannot_read(error: OSError) -> str:
    return f"it cannot be read ({error.strerror or type(error).__name__})"
