"""`survwidgets check`, `build` and `source`, on a teacher's folder."""

import re
import shutil
from pathlib import Path

import nbformat
import probes
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from own_lesson import write_lesson

from survwidgets import cli, teaching
from survwidgets.teaching.authoring._manifest import read_manifest
from survwidgets.teaching.authoring._questions_file import QuestionsFile
from survwidgets.teaching.checking._guides import _over_samples
from survwidgets.teaching.checking._in_kernel import _check_file

RELEASED = Path(__file__).with_name("released") / "03-kaplan-meier.ipynb"
WRONG_KEY = ('True, "THE REASON"), ("Halve", False', 'False, "THE REASON"), ("Halve", True')


def faults(tmp_path, *changes):
    found = teaching.LessonCheck("")
    _check_file(QuestionsFile(write_lesson(tmp_path, changes) / "questions.py"), found)
    return found.problems


def run(capsys, *words):
    return cli.main([*map(str, words)]), capsys.readouterr().out


def test_sound_questions_have_no_fault(tmp_path):
    assert faults(tmp_path) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (WRONG_KEY, "own-guess: Its key is “Halve”, but the picture shows “Double”"),
        (("13.5%", "15.3%"), "step 1: It gives the number 15.3%"),
        (
            ("answer=law.sf(years)", "answer=law.sf(years + (years == 2))"),
            "own-after-2: the solution",
        ),
        (("(years / 10,", "(law.sf(1) if years == 1 else 0.2,"), "own-after-1: the mistake"),
        (("**rate λ**", "**rate**"), "step 1: It names the control “rate”.*Did you mean “rate λ”"),
        (("**rate λ**", "**shape k**"), "“shape k”, which is not on show"),
        (("preset *A bathtub*", "preset *A bath*"), "no entry “A bath”"),
        (('") < seen', '") > seen'), "step 1: What it says does not hold"),
        (('show={"rate": 0.2}', 'show={"speed": 0.2}'), "no parameter 'speed'"),
        (
            ('show={"preset": "A bathtub"}', 'show={"rate": -1}'),
            "step 4: Its `show` ends in an error",
        ),
        (('show={"preset": "A bathtub"}', 'show={"at": 10}'), "step 4: Its `show` changes nothing"),
        (('ghost="the distribution"', 'ghost="the law"'), "no curve 'the law'"),
        (('show={"preset": "A bathtub"}', 'show={"rate": -1}, holds=bool'), "ends in an error"),
        (("explorer.at = 16", "explorer.update(at=16, rate=2)"), "slider “rate λ” does not reach"),
        (("explorer.at = 16", "explorer.at = 14"), "own-reach: the solution"),
    ],
)
def test_a_planted_fault_is_found(tmp_path, change, message):
    (fault,) = faults(tmp_path, change)
    assert re.search(message, fault)


def test_a_key_that_rests_on_one_lucky_sample_is_found(tmp_path):
    lucky = """
groups = book.guide("lucky", sw.KaplanMeierExplorer, view="groups", data="simulated", n=200)
groups.predict(
    "own-lucky", "And with 20?", show={"n": 20},
    options=[("Seen", SEEN, "Yes."), ("Missed", not SEEN, "No.")],
    reads=lambda seen: "Seen" if "be rare" in seen.summary else "Missed",
)
book.concept("""
    found = [
        faults(tmp_path, ("\nbook.concept(", lucky.replace("SEEN", s))) for s in ("True", "False")
    ]
    assert sorted("new samples, and should hold in 95%" in fault for (fault,) in found) == [
        False,
        True,
    ]


@pytest.mark.parametrize(("every", "passes"), [(10**6, True), (20, True), (8, False)])
def test_a_claim_may_miss_in_one_sample_of_twenty(every, passes):
    found = list(_over_samples(lambda seed: "Missed." * (seed % every == 0), 1, 30))
    assert (found == []) == passes


@pytest.mark.slow
def test_a_teacher_builds_checks_and_prints_a_lesson(tmp_path, capsys, progress_path, monkeypatch):
    write_lesson(tmp_path)
    assert run(capsys, "build", tmp_path)[0] == 0
    notebook = nbformat.read(built := tmp_path / "03b-mine.ipynb", as_version=4)
    assert "Half of them last 6.93 years" in notebook.cells[0].source
    assert "THE " not in "".join(cell.source for cell in notebook.cells)
    status, printed = run(capsys, "check", tmp_path)
    assert (status, "03b-mine.ipynb: 2 tasks, 5 questions" in printed) == (0, True)
    assert not progress_path.exists()
    monkeypatch.chdir(tmp_path)
    assert "03b My lesson<td>0 of 1<td>0 of 4" in probes.page_text(teaching.Progress())

    run(capsys, "handout", tmp_path / "pages", "--from", tmp_path)
    page = (tmp_path / "pages/03b-mine.html").read_text("utf-8")
    assert re.search('<details class="sw-task-answer">.*THE ANSWER', page, flags=re.DOTALL)
    assert not re.search("THE REASON|THE WORKING|attachment:", page)
    assert page.count('src="data:image/svg+xml') == 2
    assert 'src="data:image/png;base64,ZG90"' in page

    notebook.cells.append(new_markdown_cell("my notes"))
    nbformat.write(notebook, built)
    write_lesson(tmp_path, [("THE ANSWER", "Well")])
    status, printed = run(capsys, "check", tmp_path)
    assert (status, "survwidgets build" in printed) == (1, True)
    assert "edited-1-03b-mine.ipynb" in run(capsys, "build", tmp_path)[1]
    assert "my notes" in (tmp_path / "edited-1-03b-mine.ipynb").read_text("utf-8")


@pytest.mark.slow
def test_links_images_keys_and_odd_files_are_all_reported(tmp_path, capsys):
    write_lesson(
        tmp_path, [WRONG_KEY, ("dot.svg)", "dots.svg) [on](04-gone.ipynb) [](extra.ipynb)")]
    )
    loop = """import survwidgets as sw
from survwidgets import teaching
e = sw.HazardExplorer()
for key, n in ("own-idea", 1), ("looped", 2):
    teaching.NumberExercise(key, "?", answer=n, hint="", solution="```python\\n1\\n```")"""
    prose = new_markdown_cell("**Try it.**\n\n1. Move **time t**.\n2. Move **width**.")
    nbformat.write(new_notebook(cells=[new_code_cell(loop), prose]), tmp_path / "extra.ipynb")
    (tmp_path / "05-broken.ipynb").write_text("{")
    status, printed = run(capsys, "check", tmp_path)
    assert status == 1
    for words in (
        "own-guess: Its key is",
        "image dots.svg leads nowhere",
        "link 04-gone.ipynb leads nowhere",
        "looped: the solution",
        "the control “width”",
        "2 questions have the key own-idea",
        "05-broken.ipynb is not a notebook",
        "name it like 04-title.ipynb",
        "7 problems found",
    ):
        assert words in printed


@pytest.mark.slow
def test_a_number_changed_in_a_copy_of_a_bundled_lesson_is_found(tmp_path, capsys):
    copy = teaching.copy_lessons(tmp_path).added[0]
    copy.write_text(copy.read_text("utf-8").replace("left 49 light", "left 94 light"), "utf-8")
    status, printed = run(capsys, "check", tmp_path, "--only", "00")
    assert (status, "left 94" in printed, "1 problem found" in printed) == (1, True, True)


@pytest.mark.slow
def test_a_released_copy_with_its_questions_inline_still_runs_and_counts(
    tmp_path, progress_path, monkeypatch
):
    shutil.copy(RELEASED, tmp_path)
    assert teaching.copy_lessons(tmp_path).revised == (tmp_path / f"revised-{RELEASED.name}",)
    result, _ = teaching.check_course(tmp_path, only=["03"])
    assert (result.problems, len(result.keys)) == ([], 6)
    assert set(result.keys) < set(teaching.Lesson("03").keys)
    monkeypatch.chdir(tmp_path)
    assert "03 Kaplan–Meier<td>0 of 2<td>0 of 4" in probes.page_text(teaching.Progress())


def test_the_text_is_copied_without_overwriting_and_asks_its_own_questions(tmp_path, capsys):
    assert run(capsys, "source", tmp_path)[0] == 0
    questions = tmp_path / "03-kaplan-meier/questions.py"
    questions.write_text(
        questions.read_text("utf-8").replace("$t = 6$?", "$t = 6$, pray?"), "utf-8"
    )
    assert teaching.copy_course_text(tmp_path) == ()
    assert "pray" in teaching.Lesson(questions).ask("03-by-hand").to_markdown()
    assert "pray" not in teaching.Lesson("03").ask("03-by-hand").to_markdown()


def test_a_route_that_skips_a_prerequisite_is_found(tmp_path):
    teaching.copy_course_text(tmp_path)
    with (tmp_path / "course.toml").open("a", encoding="utf-8") as file:
        file.write('[[route]]\nname = "Short"\nlessons = ["01", "02", "03", "04", "09", "11"]\n')
    names = [path.stem for path in teaching.lessons()]
    assert read_manifest(tmp_path).faults([*names, "99-new"]) == [
        "It does not list 99-new. Add it.",
        "The route Short reaches 11 without 10, which it needs.",
    ]


@pytest.mark.parametrize("command", ["check", "build"])
def test_an_empty_folder_is_no_success(tmp_path, capsys, command):
    assert cli.main([command, str(tmp_path)]) == 1
    assert "lesson.md" in capsys.readouterr().err
