"""The app's first page, links and glossary, without a server."""

import re

import nbformat
import pytest
from nbconvert.filters.markdown_mistune import MarkdownWithMath

from survwidgets import teaching
from survwidgets.teaching.progress._file import FILE_NAME, ProgressFile
from survwidgets.teaching.progress._format import Work
from survwidgets.teaching.progress._tally import tally
from survwidgets.teaching.publishing._course import read_course
from survwidgets.teaching.publishing._links import link_mentions
from survwidgets.teaching.serving.app._contents import contents_of
from survwidgets.teaching.serving.app._files import LessonsOnly
from survwidgets.teaching.serving.app._glossary import glossary_html
from survwidgets.teaching.serving.app._prose import ProseRenderer

QUESTIONS = """
raise SystemExit("A server must not run this.")
steps = book.guide("steps", sw.PexeExplorer)
steps.task("First.", answer="")
steps.predict("guess", "Which?")
steps.task("Second.", answer="")
book.number(key="sum", prompt="How much?")
"""


@pytest.fixture(autouse=True)
def _progress_beside_the_lessons(monkeypatch):
    monkeypatch.setenv("SURVWIDGETS_PROGRESS", "")


def write(folder, *names, prose="", code=""):
    cells = [nbformat.v4.new_markdown_cell(prose), nbformat.v4.new_code_cell(code)]
    for name in names:
        nbformat.write(nbformat.v4.new_notebook(cells=cells), folder / f"{name}.ipynb")


def linked(html):
    return re.findall(r'<a href="[^"]*" title="[^"]*">(.*?)</a>', html)


def test_extra_lessons_and_editions_take_their_places(tmp_path):
    write(tmp_path, "03-kaplan-meier", "04-steps-or-slopes", "03-aaa", "20-my #1", "mine")
    write(tmp_path, *(f"revised-{v}04-steps-or-slopes" for v in ("", "v2-", "v10-")))
    write(tmp_path, "03b-extra", prose="# 03b · Ties")
    course = read_course(tmp_path)
    assert [(c.label, c.part) for c in course.chapters] == [
        ("03 · Kaplan–Meier", "Foundations"),
        ("03b · Ties", "Foundations"),
        ("04 · Steps or slopes", "Estimating a curve"),
        ("03 · Aaa", "More lessons"),
        ("20 · My #1", "More lessons"),
    ]
    assert course.by_number["03"].address == "03-kaplan-meier.ipynb"
    assert course.by_number["20"].address == "20-my%20%231.ipynb"
    before, here, _ = course.around("revised-04-steps-or-slopes.ipynb")
    assert (before.number, here.newer_address) == ("03b", "revised-v10-04-steps-or-slopes.ipynb")
    assert course.routes == ()


def test_a_teachers_manifest_orders_the_lessons_and_a_faulty_one_is_told(tmp_path):
    write(tmp_path, "01-a", "02-b")
    (tmp_path / "course.toml").write_text(
        'lesson = [{name="02-b", title="Bee"}, {name="01-a", title="Ay", needs=["02"]}]\n'
        'route = [{name="Short", lessons=["02"]}, {name="Lost", lessons=["02", "07"]}]'
    )
    course = read_course(tmp_path)
    assert [(c.title, c.needs) for c in course.chapters] == [("Bee", ()), ("Ay", ("02",))]
    assert [route.name for route in course.routes] == ["Short"]
    (tmp_path / "course.toml").write_text("[[")
    course = read_course(tmp_path)
    assert [c.title for c in course.chapters] == ["A", "B"]
    assert "course.toml cannot be read" in course.notice


@pytest.mark.parametrize("notebook", teaching.lessons(), ids=lambda path: path.name[:2])
def test_parsing_finds_every_step_and_question_of_the_course(notebook):
    file = teaching.Lesson(notebook.name.partition("-")[0])._file
    steps = [entry for plan in file.guides.values() for entry in plan.entries]
    outside = set(file.questions) - {entry.key for entry in steps}
    found = tally(notebook, Work())
    assert (found.steps.total, found.questions.total) == (len(steps), len(outside))


def test_the_first_page_counts_the_work_and_says_where_to_go_on(tmp_path):
    def seen():
        contents = contents_of(read_course(tmp_path), tmp_path)
        counts = contents.parts[0][1][1].tally[:2]
        return contents.begun, contents.onward and contents.onward.chapter.number, *counts

    (tmp_path / "mine.py").write_text(QUESTIONS)
    write(tmp_path, "01-a", code='teaching.NumberExercise("one", "?", answer=1)')
    write(tmp_path, "02-b", code='lesson = teaching.Lesson("mine.py")')
    write(tmp_path, "03-c", code='teaching.Prediction("three", "?")')
    file = ProgressFile(tmp_path / FILE_NAME)
    assert seen() == (False, "01", (0, 3), (0, 1))
    file.record("guess", "this", right=False)
    file.record("sum", "3", right=False)
    file.keep_place("mine/steps", "task 2", ["task 2", "task 9"], {})
    assert seen() == (True, "02", (2, 3), (0, 1))
    file.record("sum", "4", right=True)
    file.keep_place("mine/steps", "task 1", ["task 1"], {})
    assert seen() == (True, "03", (3, 3), (1, 1))
    file.record("three", "that", right=False)
    assert seen()[1] == "01"
    file.record("one", "1", right=True)
    assert seen()[1] is None


@pytest.mark.parametrize("damage", [b"", b"\xff{", b"[]", b'{"cells": [3]}', b"[" * 10**5], ids=len)
def test_damaged_files_are_told_and_left_alone(tmp_path, damage):
    write(tmp_path, "02-b", code='teaching.Lesson("broken.py"); teaching.Lesson("gone.py")')
    for name in "01-a.ipynb", "broken.py", FILE_NAME:
        (tmp_path / name).write_bytes(damage)
    contents = contents_of(read_course(tmp_path), tmp_path)
    assert [chapter.readable for chapter in contents.course.chapters] == [False, True]
    assert contents.onward.chapter.number == "02"
    assert contents.notices[0].startswith(f"{FILE_NAME} cannot be read")
    assert (tmp_path / FILE_NAME).read_bytes() == damage


@pytest.mark.parametrize(
    ("markdown", "links"),
    [
        ("As in lesson 04. **Lesson 03b's** curve", ["lesson 04", "Lesson 03b"]),
        ("lessons 09 to 12, and Lessons 04,\n07 and 09", ["09", "12", "04", "09"]),
        ("In lesson 04, 12 patients", ["lesson 04"]),
        ("lesson 07, lesson 4, lesson 041, this lesson 12.5 or lesson 12%", []),
        ("`lesson 04` $\\text{lesson 04}$ [*lesson 04*](x) ![a > lesson 04](x)", []),
        ("## *Lesson 04*\n```\nlesson 04\n```\n$$\\text{lesson 04}$$\n\nlesson 09", ["lesson 09"]),
        ('<div><a href="x">lesson 04</a> $\\text{lesson 04}$ lesson 12</div>', ["lesson 12"]),
    ],
)
def test_only_prose_links_and_only_to_lessons_that_exist(tmp_path, markdown, links):
    write(tmp_path, "03b-a", "04-b", "09-c", "12-d")
    renderer = ProseRenderer(LessonsOnly(root_dir=str(tmp_path)), escape=False)
    assert linked(MarkdownWithMath(renderer=renderer).render(markdown)) == links


def test_a_title_stays_text_in_a_link(tmp_path):
    write(tmp_path, "04-b", prose='# "><b>Bold')
    html = link_mentions("lesson 04", read_course(tmp_path).by_number)
    assert html == '<a href="04-b.ipynb" title="04 · &quot;&gt;&lt;b&gt;Bold">lesson 04</a>'


def test_the_glossary_is_the_folders_own_or_else_the_packages(tmp_path):
    write(tmp_path, "10-a", "12-b")
    html = glossary_html(read_course(tmp_path), "/at/")
    assert "Aalen–Johansen" in html
    assert '<td><a href="/at/10-a.ipynb"' in html
    table = "| Word | Meaning | Lesson |\n|-|-|-|\n| $S(t)$ | 10 | 07, 12 |"
    write(tmp_path, "revised-10-a", prose=f"## Glossary\n\n{table}")
    html = glossary_html(read_course(tmp_path), "/at/")
    assert (linked(html), html.count("<svg")) == (["12"], 1)
