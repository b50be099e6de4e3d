import shutil

import nbformat
import pytest

from survwidgets import cli, teaching
from survwidgets.teaching.publishing import _lessons
from survwidgets.teaching.publishing._editions import digest_of

NAME = "01-censoring.ipynb"


@pytest.fixture
def published(tmp_path, monkeypatch):
    """The package's lessons, in a place where a test may upgrade them."""
    folder = shutil.copytree(teaching.lessons()[0].parent, tmp_path / "package")
    monkeypatch.setattr(_lessons, "_PLACES", [folder])
    return folder


def add_cell(path, text):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.append(nbformat.v4.new_markdown_cell(text))
    nbformat.write(notebook, path)


def publish(path, text):
    add_cell(path, text)
    notebook = nbformat.read(path, as_version=4)
    notebook.metadata.survwidgets.edition = digest_of(notebook)
    nbformat.write(notebook, path)


def test_a_learners_edit_is_no_revision(published, tmp_path):
    add_cell(teaching.copy_lessons(tmp_path / "mine").folder / NAME, "my notes")
    again = teaching.copy_lessons(tmp_path / "mine")
    assert (again.added, again.revised) == ((), ())


def test_each_new_edition_is_offered_once_and_nothing_is_overwritten(published, tmp_path, capsys):
    mine = teaching.copy_lessons(tmp_path / "mine").folder
    add_cell(mine / NAME, "my notes")
    for offered in f"revised-{NAME}", f"revised-v2-{NAME}":
        before = {path: path.read_bytes() for path in mine.iterdir()}
        publish(published / NAME, "a correction")
        assert cli.main(["lessons", str(mine)]) == 0
        assert f"added {offered}, a newer edition" in capsys.readouterr().out
        now = {path: path.read_bytes() for path in mine.iterdir()}
        assert now == before | {mine / offered: (published / NAME).read_bytes()}
        add_cell(mine / offered, "more notes")
        assert teaching.copy_lessons(mine).revised == ()
    assert len(teaching.lessons(mine)) == len(teaching.lessons())


@pytest.mark.parametrize("content", ["", "[]", '{"metadata": {}}', '{"metadata": null}'])
def test_a_file_of_no_edition_is_left_alone(published, tmp_path, content):
    (tmp_path / NAME).write_text(content)
    assert teaching.copy_lessons(tmp_path).revised == ()
    assert (tmp_path / NAME).read_text() == content
