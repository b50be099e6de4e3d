"""The bundled course as a whole. `survwidgets check` tries every task, and nbval runs the code."""

import base64
import re
from pathlib import Path

import nbformat
import pytest

from survwidgets import cli, teaching
from survwidgets.teaching.authoring._folders import BUNDLED, lesson_folders
from survwidgets.teaching.authoring._inserting import INSERTION
from survwidgets.teaching.authoring._manifest import read_manifest
from survwidgets.teaching.authoring._notebook import notebook_from
from survwidgets.teaching.publishing._editions import digest_of, edition_of

PROJECT = Path(__file__).parents[2]
FOLDERS = lesson_folders(BUNDLED)
each_lesson = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


def stored(folder):
    return nbformat.read(PROJECT / "notebooks" / f"{folder.name}.ipynb", as_version=4)


def text_of(notebook, kind):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == kind)


@each_lesson
def test_the_notebook_is_built_from_the_present_text(folder):
    fresh, remedy = notebook_from(folder, read_manifest(BUNDLED)), "Run scripts/build_lessons.py."
    assert [c.source for c in stored(folder).cells] == [c.source for c in fresh.cells], remedy
    assert edition_of(PROJECT / "notebooks" / f"{folder.name}.ipynb") == digest_of(fresh), remedy


def test_no_name_that_a_learners_copy_calls_has_gone_or_changed_its_kind():
    present = set()
    for folder in FOLDERS:
        file = teaching.Lesson(folder)._file
        present |= {f"{folder.name} guide {name}" for name in file.guides}
        present |= {f"{folder.name} {entry.kind} {key}" for key, entry in file.questions.items()}
    pinned = set(Path(__file__).with_name("stored_names.txt").read_text("utf-8").splitlines())
    assert pinned - present == set(), "These are in learners' copies, so they must stay."
    assert present - pinned == set(), "Add these lines to stored_names.txt."


@each_lesson
def test_a_lesson_has_its_parts_and_its_code_holds_no_answer(folder):
    lesson, code = teaching.Lesson(folder.name[:2]), text_of(stored(folder), "code")
    assert not re.search("Prediction|Exercise|Workbook", code)
    assert re.findall(r'lesson\.guide\("(.+?)"\)', code) == list(lesson.guides)
    assert all(key.startswith(folder.name[:3]) for key in lesson.keys)
    entries = [entry for plan in lesson._file.guides.values() for entry in plan.entries]
    assert any(re.search(r"\*\*[^*]*[Bb]reak", entry.prompt) for entry in entries)
    alone = [key for key, entry in lesson._file.questions.items() if entry not in entries]
    assert all(f'lesson.ask("{key}")' in code for key in alone)
    if folder is not FOLDERS[0]:
        kinds = {entry.kind for entry in lesson._file.questions.values()}
        assert kinds == {"prediction", "exercise", "concept", "number", "function"}


@each_lesson
def test_no_decimal_or_percentage_is_typed_into_the_prose(folder):
    text = INSERTION.sub("", (folder / "lesson.md").read_text("utf-8"))
    prose = re.sub(r"```.*?```|\$[^$]*\$", "", text, flags=re.DOTALL)
    # Levels of confidence, and the lasers' limit.
    assert set(re.findall(r"\d+\.\d+%?|\d+%", prose)) <= {"95%", "5%", "10%"}


def test_the_course_uses_the_words_of_the_field():
    prose = {f.name[:2]: text_of(stored(f), "markdown").lower() for f in FOLDERS}
    taught = {
        "01": ["right-censoring", "follow-up", "non-informative"],
        "02": ["memoryless", "person-years", "distribution", "proportion"],
        "03": ["product-limit", "confidence interval", "null hypothesis", "left truncation"],
    }
    assert [word for n, words in taught.items() for word in words if word not in prose[n]] == []


@each_lesson
def test_a_stored_lesson_reads_without_a_kernel(folder):
    path, notebook = PROJECT / "notebooks" / f"{folder.name}.ipynb", stored(folder)
    assert path.stat().st_size < 400_000
    assert "vnd.jupyter.widget" not in path.read_text(encoding="utf-8")
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.execution_count for cell in cells)
    for cell in cells:
        if ".guide(" in cell.source:
            still, steps = cell.outputs
            assert base64.b64decode(still.data["image/png"]).startswith(b"\x89PNG")
            alt = still.metadata["image/png"]["alt"]
            assert alt.endswith(still.data["text/plain"].splitlines()[1])
            assert re.match("This is a still.*Run All", alt)
            listed = steps.data["text/markdown"]
            assert listed.startswith("**1.** ")
            assert "<details" in listed
            assert "<details open" not in listed
        elif re.fullmatch(r'lesson\.ask\("[^"]*"\)', cell.source):
            assert re.search("This is a still.*Run All", cell.outputs[0].data["text/markdown"])


@pytest.mark.slow
def test_the_check_passes(capsys):
    status = cli.main(["check"])
    printed = capsys.readouterr().out
    assert status == 0, printed
    assert printed.count("ok   ") == len(FOLDERS) + 1
    assert " note " not in printed
