import shutil
import subprocess
import sys

import nbformat
from environments import PROJECT, Environment
from front_ends import choose_from_menu
from learning import LESSON, move_a_slider, started, take_the_course
from playwright.sync_api import expect

import survwidgets as sw
from survwidgets.teaching.publishing._editions import digest_of


def test_wheel(wheel, tmp_path, page, outside_requests):
    environment = Environment(tmp_path)
    environment.install(wheel)
    take_the_course(environment, page)
    assert outside_requests == []


def test_git_url(tmp_path, page):
    """This installs the last commit, and not the working files."""
    environment = Environment(tmp_path)
    environment.install(f"git+{PROJECT.as_uri()}")
    take_the_course(environment, page)


def later_release(folder):
    """A wheel with one lesson revised and one added."""
    for name in "survwidgets", "notebooks":
        shutil.copytree(PROJECT / name, folder / name)
    for name in "pyproject.toml", "README.md", "LICENSE":
        shutil.copy(PROJECT / name, folder)
    source = folder / "survwidgets/__init__.py"
    source.write_text(source.read_text("utf-8").replace(sw.__version__, "99.0"), "utf-8")
    lesson = nbformat.read(revised := folder / "notebooks" / LESSON, as_version=4)
    lesson.cells.append(nbformat.v4.new_markdown_cell("A correction."))
    lesson.metadata.survwidgets.edition = digest_of(lesson)
    nbformat.write(lesson, revised)
    shutil.copy(revised, folder / "notebooks/99-new.ipynb")
    subprocess.run([sys.executable, "-m", "build", "--wheel", folder], check=True)
    return next(folder.glob("dist/*.whl"))


def test_second_start_and_upgrade(wheel, tmp_path, page):
    environment = Environment(tmp_path)
    environment.install(wheel)
    with started(environment) as server:
        move_a_slider(server, page)
        page.locator(".jp-CodeCell .cm-content:visible").first.click()
        page.keyboard.press("Control+End")
        page.keyboard.type("  # my note")
        choose_from_menu(page, "File", "Save Notebook")
        expect(page.locator("#jp-main-statusbar")).to_contain_text("Saving completed")
        page.goto("about:blank")

    def files():
        return {path.name: path.read_bytes() for path in server.folder.glob("*.ipynb")}

    mine = files()
    assert b"# my note" in mine[LESSON]
    with started(environment):
        assert files() == mine

    environment.install("--upgrade", later_release(tmp_path / "later"))
    assert "99.0" in environment.run("survwidgets", "--version")
    with started(environment) as server:
        assert files().items() >= mine.items()
        assert files().keys() - mine.keys() == {"99-new.ipynb", f"revised-{LESSON}"}
        assert b"A correction." in files()[f"revised-{LESSON}"]
        move_a_slider(server, page)
