"""Replaces an earlier site in a folder, and no other file."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..._core.files import write_whole

_LIST = ".survwidgets-site"


def _earlier(folder: Path) -> set[str]:
    """The files of an earlier site. A line that leads out of the folder is passed over."""
    if not (folder / _LIST).is_file():
        return set()
    lines = (folder / _LIST).read_text("utf-8", "replace").splitlines()
    home = folder.resolve()
    return {name for name in lines if name and home in (home / name).resolve().parents}


def check_room(folder: Path, names: Iterable[str]) -> None:
    earlier = _earlier(folder)
    for name in names:
        if name not in earlier and os.path.lexists(folder / name):
            raise FileExistsError(f"{folder / name} is not from a site. Choose another folder.")


def replace_site(folder: Path, contents: Mapping[str, bytes]) -> None:
    check_room(folder, contents)
    earlier = _earlier(folder)
    folder.mkdir(parents=True, exist_ok=True)
    # Listed first, so that a run which is cut short leaves nothing that the next would refuse.
    _write_list(folder, {*earlier, *contents})
    for name, content in contents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write_whole(folder / name, content)
    for name in earlier - set(contents):
        (folder / name).unlink(missing_ok=True)
    _write_list(folder, contents)


def _write_list(folder: Path, names: Iterable[str]) -> None:
    write_whole(folder / _LIST, "".join(f"{name}\n" for name in sorted(names)).encode())
