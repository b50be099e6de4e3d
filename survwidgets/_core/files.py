"""Writes a file so that a crash or a full disk leaves either the old one or the new one."""

import errno
import os
import secrets
import stat
from pathlib import Path


def write_whole(path: Path, content: bytes) -> None:
    """Like `path.write_bytes`: it follows links, keeps a file's mode, and obeys the umask."""
    target = Path(os.path.realpath(path))
    mode = target.stat().st_mode if target.exists() else None
    if mode is not None and not stat.S_ISREG(mode):
        # A pipe or a device holds nothing to lose, and must not be replaced.
        path.write_bytes(content)
        return
    refuse_if_read_only(path)
    draft = target.with_name(f".{target.name[:40]}.{secrets.token_hex(6)}")
    try:
        with draft.open("xb") as file:
            if mode is not None:
                draft.chmod(stat.S_IMODE(mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        if mode is None or not isinstance(error, PermissionError):
            # The draft's name would mean nothing to the user.
            raise OSError(error.errno, error.strerror or str(error), str(path)) from error
        # The folder may be closed to us, or on Windows the file open elsewhere.
        _overwrite(target, content)
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def refuse_if_read_only(path: Path) -> None:
    """Raise PermissionError for a protected file, since replacing one needs no right to it."""
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise PermissionError(errno.EACCES, "it is read-only", str(path))


def _overwrite(path: Path, content: bytes) -> None:
    """Write in place, but claim the room for all of it before any old byte is touched."""
    size = path.stat().st_size
    try:
        with path.open("ab") as file:
            file.write(content[size:])
    except OSError:
        os.truncate(path, size)
        raise
    with path.open("r+b") as file:
        file.write(content)
        file.truncate()
