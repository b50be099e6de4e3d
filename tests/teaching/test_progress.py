import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from probes import downloads, find, page_text
from questions import number_exercise

from survwidgets import teaching

VERSION_1 = Path(__file__).with_name("progress-version-1.json")


def stored(path):
    return json.loads(path.read_bytes())["answers"]


def test_a_version_1_file_opens_whole_and_is_counted_by_lesson(progress_path):
    progress_path.write_bytes(VERSION_1.read_bytes())
    panel = teaching.Progress()
    assert "04 Steps or slopes<td>1 of 3<td>2 of 5" in page_text(panel)
    assert "08 A noisy hazard<td>0 of 3<td>0 of 5" in page_text(panel)
    (download,) = downloads(panel).values()
    assert json.loads(download) == json.loads(VERSION_1.read_bytes())
    number_exercise().check(1)
    assert stored(VERSION_1).items() < stored(progress_path).items()


def test_the_default_file_is_beside_the_lesson_and_off_means_none(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    number_exercise("unkept").check(1)
    assert list(tmp_path.iterdir()) == []
    monkeypatch.delenv("SURVWIDGETS_PROGRESS")
    exercise = number_exercise()
    for attempt in 1, 1, "1/3":
        exercise.check(attempt)
    (record,) = stored(tmp_path / "survwidgets-progress.json").values()
    assert (record["answer"], record["right"], record["attempts"]) == ("1/3", True, 2)


@pytest.mark.slow
def test_lessons_open_at_once_lose_nothing(progress_path):
    code = (
        "import sys\nfrom survwidgets.teaching.progress._file import progress_file\n"
        "print(flush=True); input()\n"
        "for n in range(40): progress_file().record(f'{sys.argv[1]}{n}', 'x', True)"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    kernels = [subprocess.Popen([sys.executable, "-c", code, name], **pipes) for name in "abc"]
    for kernel in kernels:
        kernel.stdout.readline()
    for kernel in kernels:
        kernel.stdin.write(b"\n")
        kernel.stdin.flush()
    for kernel in kernels:
        kernel.communicate()
    assert len(stored(progress_path)) == 120


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\xff\xfe\x00",
        b"[" * 100_000,
        b"[]",
        VERSION_1.read_bytes()[:-30],
        VERSION_1.read_bytes().replace(b"true", b'"yes"'),
        VERSION_1.read_bytes() + b" " * 2_000_000,
    ],
    ids=["empty", "binary", "deep", "list", "cut", "wrong type", "huge"],
)
def test_a_damaged_file_is_kept_and_stops_nothing(progress_path, content):
    progress_path.write_bytes(content)
    progress_path.with_name("progress-damaged-1.json").write_text("an earlier one")
    assert "cannot be read" in page_text(teaching.Progress())
    exercise = number_exercise()
    assert progress_path.read_bytes() == content
    assert exercise.check(1 / 3)
    assert "kept as progress-damaged-2.json" in page_text(exercise)
    assert progress_path.with_name("progress-damaged-2.json").read_bytes() == content
    assert list(stored(progress_path)) == ["third"]


@pytest.mark.parametrize("trouble", ["read-only", "later version", "full disk"])
def test_a_file_that_cannot_be_saved_is_left_alone_and_the_work_is_offered(
    progress_path, monkeypatch, trouble
):
    content = VERSION_1.read_bytes()
    if trouble == "later version":
        content = content.replace(b'"version": 1', b'"version": 2')
    progress_path.write_bytes(content)
    exercise = number_exercise()
    with monkeypatch.context() as patch:
        if trouble == "read-only":
            progress_path.chmod(0o444)
        if trouble == "full disk":
            patch.setattr(os, "fsync", lambda _: os.close(-1))
        assert exercise.check("1/3")
    assert progress_path.read_bytes() == content
    assert {path.suffix for path in progress_path.parent.iterdir()} <= {".json", ".lock"}
    assert "not being saved" in page_text(exercise)
    assert "third" in json.loads(downloads(exercise)["survwidgets-progress.json"])["answers"]

    progress_path.chmod(0o644)
    progress_path.write_bytes(VERSION_1.read_bytes())
    number_exercise("later").check(1)
    assert {"third", "later", "04-rate"} <= set(stored(progress_path))


@pytest.mark.slow
def test_answers_are_saved_where_the_file_system_has_no_locks(progress_path, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    number_exercise("first").check(1)
    left_by_a_killed_kernel = progress_path.with_name(".progress.json.writing")
    left_by_a_killed_kernel.touch()
    os.utime(left_by_a_killed_kernel, (0, 0))
    exercise = number_exercise("second")
    exercise.check(1)
    assert list(stored(progress_path)) == ["first", "second"]
    assert "not being saved" not in page_text(exercise)


def upload(panel, content):
    file = {
        "name": "p.json",
        "type": "",
        "size": 1,
        "last_modified": 0,
        "content": memoryview(content),
    }
    find(panel, "Upload a progress file").set_state({"value": [file]})


def test_an_upload_adds_work_and_loses_none(progress_path):
    number_exercise("04-rate").check(5)
    number_exercise("04-survival").check("1/3")
    panel = teaching.Progress()
    upload(panel, VERSION_1.read_bytes())
    answers = {key: record["answer"] for key, record in stored(progress_path).items()}
    assert (answers["04-rate"], answers["04-survival"], answers["04-move"]) == (
        "1/17",
        "1/3",
        "Both",
    )
    before = progress_path.read_bytes()
    upload(panel, b"<script>")
    assert "Nothing has changed" in page_text(panel)
    assert progress_path.read_bytes() == before


def test_a_stored_answer_is_only_ever_text(progress_path, tmp_path):
    answer = f"open({str(tmp_path / 'ran')!r}, 'w')"
    progress_path.write_text(VERSION_1.read_text().replace('"1/17"', json.dumps(answer)))
    assert number_exercise("04-rate").verdict.outcome == "type"
    assert not (tmp_path / "ran").exists()
