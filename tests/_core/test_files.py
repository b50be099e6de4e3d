import os
import shutil
import signal
import stat
from contextlib import contextmanager
from pathlib import Path

import pytest
from questions import number_exercise

import survwidgets as sw
from survwidgets import teaching
from survwidgets._core.files import write_whole
from survwidgets.teaching.publishing import _running

resource = pytest.importorskip("resource", reason="Windows has no modes and no limit on sizes")


@contextmanager
def disk_with_room_for(size):
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


def test_a_full_disk_leaves_an_earlier_export(tmp_path, build):
    explorer, file = build(sw.PexeExplorer), tmp_path / "mine.csv"
    before = explorer.export(file).read_bytes()
    with pytest.raises(OSError, match=r"mine\.csv'$"), disk_with_room_for(100):
        explorer.export(file)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


def test_a_full_disk_leaves_a_teachers_lesson(tmp_path, monkeypatch):
    lesson = Path(shutil.copy(teaching.lessons()[0], tmp_path))
    before = lesson.read_bytes()
    # No kernel could start on such a disk.
    monkeypatch.setattr(_running, "run_notebook", lambda notebook, *_: notebook)
    with pytest.raises(OSError, match="too large"), disk_with_room_for(100):
        teaching.refresh_outputs(lesson)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]


@pytest.mark.parametrize(("umask", "mode"), [(0o002, 0o664), (0o077, 0o600)])
def test_a_new_progress_file_obeys_the_umask(progress_path, umask, mode):
    usual = os.umask(umask)
    try:
        number_exercise().check(1)
    finally:
        os.umask(usual)
    assert stat.S_IMODE(progress_path.stat().st_mode) == mode


def test_a_link_is_followed_and_the_mode_is_kept(tmp_path):
    (real := tmp_path / "real").touch(0o640)
    (link := tmp_path / "link").symlink_to(real)
    write_whole(link, b"new")
    assert link.is_symlink()
    assert (real.read_bytes(), stat.S_IMODE(real.stat().st_mode)) == (b"new", 0o640)


def test_a_file_that_cannot_be_replaced_is_written_in_place_or_not_at_all(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(os, "fsync", refuse)
    (file := tmp_path / "file").write_bytes(b"old and long")
    write_whole(file, b"new")
    assert file.read_bytes() == b"new"
    opened = Path.open
    monkeypatch.setattr(
        Path, "open", lambda p, mode="r": opened(p, mode) if p == file else refuse()
    )
    with pytest.raises(OSError, match="too large"), disk_with_room_for(100):
        write_whole(file, b"x" * 200)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]
