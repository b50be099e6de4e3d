import os
import subprocess
import sys

import pytest

from survwidgets import cli
from survwidgets.teaching import lessons


@pytest.fixture
def served(monkeypatch, tmp_path):
    """The commands that would have been started. The browser tests start them for real."""
    commands = []
    monkeypatch.setattr(cli, "_serve", lambda command: commands.append(command) or 0)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    for home in "HOME", "USERPROFILE":
        monkeypatch.setenv(home, str(tmp_path))
    return commands


def test_lessons_only_copies(served, tmp_path):
    folder = tmp_path / "new" / "my course é"
    assert cli.main(["lessons", str(folder)]) == 0
    assert [(folder / lesson.name).read_bytes() for lesson in lessons()] == [
        lesson.read_bytes() for lesson in lessons()
    ]
    assert served == []


@pytest.mark.parametrize("command", [["lessons"], ["--dir"], ["app", "--dir"]])
def test_a_learners_file_is_never_overwritten(served, tmp_path, capsys, command):
    mine = tmp_path / lessons()[1].name
    mine.write_text("my notes")
    assert cli.main([*command, str(tmp_path)]) == 0
    assert mine.read_text() == "my notes"
    assert (tmp_path / lessons()[0].name).exists()
    assert f"kept your {mine.name}" in capsys.readouterr().out


@pytest.mark.skipif(sys.platform == "win32", reason="links need special rights on Windows")
def test_nothing_is_written_through_a_link(tmp_path):
    (tmp_path / lessons()[0].name).symlink_to(tmp_path / "elsewhere")
    assert cli.main(["lessons", str(tmp_path)]) == 0
    assert not (tmp_path / "elsewhere").exists()


def test_the_default_opens_the_first_lesson_in_the_home_folder_and_passes_options(served, tmp_path):
    cli.main(["--no-browser", "--port", "8899"])
    (command,) = served
    assert command[:3] == [sys.executable, "-m", "survwidgets.teaching.serving._lab"]
    assert command[-3:] == ["--no-browser", "--port", "8899"]
    assert f"--ServerApp.root_dir={tmp_path / 'survwidgets-lessons'}" in command
    assert "--LabApp.default_url=/lab/tree/00-start-here.ipynb" in command
    assert "--ServerApp.ip=localhost" in command


def test_an_address_of_the_users_own_is_not_given_twice(served):
    cli.main(["--ip=127.0.0.1"])
    assert [word for word in served[0] if "ip=" in word] == ["--ip=127.0.0.1"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["lesson"], "no command 'lesson'"),
        (["lessons"], "DIR"),
        (["doctor", "-x"], "not take -x"),
        (["--port=1", "app"], "first"),
    ],
)
def test_mistakes_in_the_command(served, capsys, words, message):
    with pytest.raises(SystemExit):
        cli.main(words)
    assert message in capsys.readouterr().err.splitlines()[-1]


def test_a_folder_that_cannot_be_made(tmp_path, capsys):
    (tmp_path / "file").write_text("")
    assert cli.main(["lessons", str(tmp_path / "file")]) == 1
    assert "Choose a folder" in capsys.readouterr().err


def test_a_folder_whose_name_the_output_cannot_encode(tmp_path):
    command = [sys.executable, "-m", "survwidgets", "lessons", tmp_path / "μαθήματα"]
    run = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True
    )
    assert (run.returncode, run.stderr) == (0, b"")
    assert (tmp_path / "μαθήματα" / lessons()[0].name).exists()


@pytest.mark.slow
def test_the_mathematics_loads_no_widget_library_and_imports_print_nothing():
    code = (
        "import sys, survwidgets.estimation, survwidgets.cli, survwidgets as sw\n"
        "assert not {'ipywidgets', 'bqplot', 'matplotlib', 'IPython'} & set(sys.modules)\n"
        "sw.PexeExplorer()._repr_mimebundle_(), sw.teaching.Progress()\n"
        "assert 'matplotlib' not in sys.modules"
    )
    run = subprocess.run(
        [sys.executable, "-W", "error", "-c", code], capture_output=True, text=True
    )
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "")


def test_report_takes_files_on_either_side_of_an_option(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    empty = '{"format": "survwidgets-progress", "version": 1, "answers": {}}'
    for n, content in enumerate([empty, empty, "{"], 1):
        (tmp_path / f"learner {n}.json").write_text(content)
    words = ["report", "learner 1.json", "--anonymous", "learner 2.json", "learner 3.json"]
    assert cli.main(words) == 0
    assert capsys.readouterr().out.splitlines() == [
        "  passed over file 1: it is not JSON",
        f"The report on 2 learners is {tmp_path / 'class-report.html'}",
        f"Its spreadsheet is {tmp_path / 'class-report.csv'}",
    ]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["missing.zip"], "no file or folder missing.zip"),
        (["class.zip"], "class.zip: the zip is broken"),
        (["class.zip", "--from", "nowhere"], "nowhere holds no lessons"),
    ],
)
def test_report_says_why_it_cannot_and_writes_nothing(
    tmp_path, monkeypatch, capsys, words, message
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "class.zip").write_text("PK")
    assert cli.main(["report", *words, "--out", "new/week.html"]) == 1
    assert message in capsys.readouterr().err
    assert not (tmp_path / "new").exists()
