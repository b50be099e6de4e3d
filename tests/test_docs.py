import re
from pathlib import Path

import nbformat
import pytest
from probes import VIEWS

import survwidgets as sw
from survwidgets import teaching

PROJECT = Path(__file__).parents[1]
PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def examples(text):
    blocks = re.findall(r"^(`{3,})(\w*)\n(.*?)^\1$", text, flags=re.DOTALL | re.MULTILINE)
    return [code for _, language, code in blocks if language == "python"]


@pytest.mark.slow
def test_the_lesson_in_the_manual_passes_the_check(tmp_path):
    text = (PROJECT / "docs/writing-a-lesson.md").read_text(encoding="utf-8")
    (folder := tmp_path / "03b-my-topic").mkdir()
    (folder / "questions.py").write_text(examples(text)[0], encoding="utf-8")
    (folder / "lesson.md").write_text(text.split("````")[1].removeprefix("md"), encoding="utf-8")
    result, _ = teaching.check_course(tmp_path)
    assert (result.problems, result.tasks, result.keys) == ([], 1, ["03b-half", "03b-old"])


@each_page
def test_examples_run_and_links_resolve(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for block in examples(text):
        exec(block, namespace)
    targets = re.findall(r"\]\(([^)#:]+)(?:#.*?)?\)", text)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_formulas_survive_a_git_hosts_markdown():
    """GitHub reads Markdown first, which eats escaped punctuation and pairs up emphasis marks."""
    text = "\n\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    prose = re.sub(r"(`+).*?\1", "", text, flags=re.DOTALL)
    formulas = [formula for _, formula in re.findall(r"(\$\$?)(.+?)\1", prose, flags=re.DOTALL)]
    fragile = re.compile(r"\\\W|\*|\||\W_\w|<[a-zA-Z]|^[-+>] ", flags=re.MULTILINE)
    assert formulas
    assert list(filter(fragile.search, formulas)) == []


def test_the_table_of_data_sets_is_true():
    text = (PROJECT / "docs/data.md").read_text(encoding="utf-8")
    rows = {name: int(size) for name, size in re.findall(r"\| `(\w+)` \| (\d+) \|", text)}
    assert rows == {name: len(sw.datasets.load(name)) for name in sw.datasets.names()}


def test_the_glossary_is_that_of_the_first_lesson():
    cells = nbformat.read(teaching.lessons()[0], as_version=4).cells
    page = (PROJECT / "docs/glossary.md").read_text(encoding="utf-8")
    assert f"#{page.strip()}" in [cell.source for cell in cells]


def test_the_table_of_explorers_has_every_view():
    text = (PROJECT / "docs/explorers.md").read_text(encoding="utf-8")
    listed, explorer = set(), ""
    for name, view in re.findall(
        r"^\|(?: `(\w+Explorer)`)? \|(?: `(.+?)`)? \|", text, re.MULTILINE
    ):
        explorer = name or explorer
        listed.add((explorer, view or "main"))
    assert listed == {(kind.__name__, view) for kind, view in VIEWS}


def test_the_citation_names_this_version():
    assert f"\nversion: {sw.__version__}\n" in (PROJECT / "CITATION.cff").read_text("utf-8")


def test_the_gallery_shows_every_explorer():
    text = (PROJECT / "docs/gallery.md").read_text(encoding="utf-8")
    assert set(re.findall(r"## `(\w+)`", text)) == {kind.__name__ for kind, _ in VIEWS}
