import csv
import io
import itertools
import json
import os
import random
import re
import sys
import zipfile
from html.parser import HTMLParser

import pytest

from survwidgets import teaching
from survwidgets.teaching import write_report
from survwidgets.teaching.reporting import _files

NAME = "survwidgets-progress.json"
QUESTIONS = """
import pathlib
import survwidgets as sw
from survwidgets import teaching

book = teaching.Workbook()
half = float(pathlib.Path("half.txt").read_text())
flat = book.guide("flat", sw.HazardExplorer)
flat.task("Look.", answer="So.")
flat.predict(
    "guess",
    "Halve the rate. The median will…",
    options=[("Double", True, "Yes."), ("Halve", False, "WHY HALVE"), ("Stay", False, "WHY STAY")],
    reads=lambda seen: "Double",
)
flat.task("Look again.", answer="So.")
flat.exercise("reach", "Go far.", goal=lambda explorer: True, hint="", solution="")
book.number(
    "share",
    "What is {{ half }} of one, in months?",
    answer=lambda: half,
    mistakes=[(1 / 3, "WHY A THIRD")],
    hint="",
    solution="",
)
book.number("slow", "Wait.", answer=lambda: 1 / 0, hint="", solution="")
book.function(
    "square",
    "Write `square`.",
    answer=lambda x: x * x,
    cases=[{"x": 3}],
    mistakes=[(lambda x: 2 * x, "WHY DOUBLED")],
    hint="",
    solution="",
)
"""
_clock = itertools.count()


def progress(tasks=None, **answers):
    """Each answer is (text, right, attempts), and each file is written later than the last."""
    time = f"2026-01-05T10:20:00.{next(_clock):06d}+00:00"
    records = {
        key: {"answer": answer, "right": right, "attempts": attempts, "time": time}
        for key, (answer, right, attempts) in answers.items()
    }
    guides = {
        name: {"step": "task 1", "done": done, "state": {}, "time": time}
        for name, done in (tasks or {}).items()
    }
    document = {"format": "survwidgets-progress", "version": 1, "answers": records}
    return json.dumps(document | {"guides": guides}).encode()


def some():
    return progress(guess=("Double", True, 1))


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


class Report(HTMLParser):
    """The page's tags, words, table rows and cards, and the spreadsheet's rows."""

    def __init__(self, written):
        super().__init__()
        self.learners, self.notes = list(written.learners), written.notes
        self.passed_over = dict(written.passed_over)
        self.html = written.page.read_text(encoding="utf-8")
        self.csv = written.spreadsheet.read_bytes().decode("utf-8-sig")
        self.sheet = list(csv.DictReader(io.StringIO(self.csv, newline="")))
        self.tags, self.words, self.rows, self._in_cell = [], "", [], False
        self.feed(self.html)
        cards = re.findall(r"<h3><bdi>(.*?)</bdi></h3>(.*?)</article>", self.html, flags=re.S)
        self.cards = {key: re.sub(r"<.*?>", "", card) for key, card in cards}

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True
        elif tag == "small":
            self.handle_data("|")

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.words += data
        if self._in_cell:
            self.rows[-1][-1] += data


@pytest.fixture
def lessons(tmp_path):
    folder = tmp_path / "lessons"
    for name, questions in ("01-own", QUESTIONS), ("02-later", "open('ran', 'w').close()"):
        (folder / name).mkdir(parents=True)
        (folder / name / "lesson.md").write_text("")
        (folder / name / "questions.py").write_text(questions, encoding="utf-8")
    (folder / "half.txt").write_text("0.5")
    return folder


@pytest.fixture
def report(tmp_path, lessons):
    """Takes files by their paths in a folder, or a list with one file for each learner."""

    def report(files, **options):
        if isinstance(files, list):
            files = {f"learner {n}.json": content for n, content in enumerate(files, 1)}
        folder = tmp_path / f"{next(_clock)}" / "class"
        for name, content in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        return Report(write_report(folder, tmp_path / "out", **{"source": lessons} | options))

    return report


def test_work_in_a_real_lesson_reaches_the_report(progress_path, tmp_path):
    lesson = teaching.Lesson("03")
    exercise, guide = lesson.ask("03-by-hand"), lesson.guide("edit")
    feedback = exercise.check("2/7").message
    guide.steps[0].choose("It shrinks")
    guide.steps[0].choose("It grows")
    guide.tasks[0].reveal()
    guide.close()
    exercise.close()
    made = Report(write_report(progress_path, tmp_path / "out"))
    assert ["0.2857|typed as 2/7", "1", feedback] in made.rows
    assert "It shrinks" in made.cards["03-switch"]
    assert made.rows[-1][1:] == ["1", "0", "1"]
    assert ("svg", "t = 6") in [(tag, attrs.get("aria-label")) for tag, attrs in made.tags]


def test_who_has_done_what(report):
    tasks = {"01-own/flat": ["task 1", "task 2", "task 2", "task 9"]}
    first = progress(tasks, guess=("Stay", False, 1), share=("1/2", True, 3), reach=("", False, 1))
    made = report([first, progress({"01-own/flat": ["task 2"]}), progress()])
    assert made.rows[-4:] == [
        ["Predictions made |of 1", "Exercises solved |of 4", "Tasks done |of 2"],
        ["learner 1", "1", "1", "2"],
        ["learner 2", "0", "0", "1"],
        ["learner 3", "–", "–", "–"],
    ]
    assert made.rows[1][:5] == ["01 Own", "2", "50%", "13%", "75%"]
    assert [(r["learner"][-1], r["item"], r["done"], r["right_at_first"]) for r in made.sheet] == [
        ("1", "guess", "1", "0"),
        ("1", "reach", "0", "0"),
        ("1", "share", "1", "0"),
        ("1", "01-own/flat", "2", ""),
        ("2", "01-own/flat", "1", ""),
        ("3", "", "", ""),
    ]
    assert "not for marks" in made.words


def test_hardest_first_by_the_first_attempt_and_one_answer_is_not_ranked(report):
    files = [
        progress(guess=("Double" if n < 3 else "Halve", n < 3, 1), share=("0.5", True, 1 + (n > 0)))
        for n in range(6)
    ]
    made = report([*files, progress(square=("def", False, 1))])
    assert list(made.cards) == ["share", "guess", "square"]
    assert "17% right at the first attempt (1 of 6)" in made.cards["share"]
    assert "100% right in the end (6 of 6)" in made.cards["share"]
    assert "50% right at the first choice (3 of 6)" in made.cards["guess"]
    assert ["Halve", "3", "WHY HALVE"] in made.rows
    assert made.html.index(">guess<") < made.html.index("Too few") < made.html.index(">square<")


def test_one_number_is_one_answer_however_it_is_typed(report):
    typed = ["1/3", "0.333", "33.3%", "about 0,3333 months", "2", "4/2", "2.0", "1if", "1,000"]
    made = report([progress(share=(text, False, 1)) for text in typed])
    assert [(row[0].partition("|")[0], row[1]) for row in made.rows[3:7]] == [
        ("0.333", "4"),
        ("2", "3"),
        ("“1,000”", "1"),
        ("“1if”", "1"),
    ]
    assert made.rows[3][2] == "WHY A THIRD"
    assert "What is 0.5 of one" in made.cards["share"]


def test_answers_by_hand_are_explained_and_code_is_never_run(report, tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    typed = ["by hand: 6", "by hand: 2*3", f"by hand: {code}", code, code]
    answers = {"reach": (code, False, 1), "share": (code, False, 1)}
    made = report([progress(square=(text, False, 1), **answers) for text in typed])
    assert ["by hand: 6|typed as 2*3; 6", "2", "WHY DOUBLED"] in made.rows
    assert [code, "2"] in [row[:2] for row in made.rows]
    assert "x = 3" in made.cards["square"]
    assert not (tmp_path / "ran").exists()


def test_only_what_is_needed_of_the_lessons_is_run_and_a_fault_there_is_a_note(report, lessons):
    assert report([some()]).notes == ()
    assert not (lessons / "ran").exists()
    made = report([progress(slow=("3", False, 1), **{"02-x": ("1/4", False, 1)})])
    assert (lessons / "ran").exists()
    assert "02 Later cannot be read" in made.notes[0]
    assert "ZeroDivisionError" in made.notes[1]
    assert set(made.cards) == {"slow", "02-x"}


def test_a_teachers_notebook_gives_its_keys_and_the_lessons_that_it_opens(report, tmp_path):
    code = 'teaching.Lesson("03")\nPrediction("mine", "?")'
    notebook = {"cells": [{"cell_type": "code", "source": code}]}
    (tmp_path / "07-my-week.ipynb").write_text(json.dumps(notebook))
    answers = {"mine": ("No", False, 1), "03-by-hand": ("2/7", False, 1), "lost": ("1", True, 1)}
    made = report([progress(**answers)], source=tmp_path)
    assert [(row["lesson"], row["kind"], bool(row["feedback"])) for row in made.sheet] == [
        ("07 My week", "number", True),
        ("Not in these lessons", "unknown", False),
        ("07 My week", "prediction", False),
    ]


@pytest.mark.parametrize(
    "pattern",
    [
        f"learner {{n}}_10{{n}}_assignsubmission_file_/{NAME}",
        f"learner {{n}}_10{{n}}_assignsubmission_file_{NAME}",
        "learner {n}_10{n}_assignsubmission_file/other_123_456_mine.json",
        "learner {n}_10{n}_456_survwidgets-progress-1.json",
        f"learner {{n}}_LATE_10{{n}}_456_{NAME}",
        f"learner {{n}}_late_10{{n}}_456_{NAME}",
        f"Lab 3_learner {{n}}_attempt_2026-01-05-10-20-00_{NAME}",
        "Classroom/Lab/survwidgets-progress - learner {n}.json",
        "Lab/learner {n} - survwidgets-progress(1).json",
        f"Lab\\learner {{n}}\\survwidgets-lessons\\{NAME}",
        "learner {n}/week 1.json",
        "week 1/learner {n}.JSON",
    ],
)
def test_names_in_a_platforms_zip(report, pattern):
    members = {pattern.format(n=n): some() for n in (1, 2)}
    members |= {f"__MACOSX/._{NAME}": b"\0", ".DS_Store": b"\0", "Lab/": b""}
    members["Lab 3_learner 1_attempt_2026-01-05-10-20-00.txt"] = b"Name: learner 1"
    made = report({"export.zip": zipped(members)})
    assert (made.learners, made.passed_over) == (["learner 1", "learner 2"], {})


def test_a_learners_own_zip_and_a_notebook_in_place_of_the_file(report):
    own = {f"course/{NAME}": some(), "course/03.ipynb": b"{}"}
    members = {"learner1_101_456_work.zip": zipped(own), "learner2_102_457_03.ipynb": b"{}"}
    made = report({"export.zip": zipped(members)})
    assert made.learners == ["learner1"]
    assert list(made.passed_over) == ["class/export.zip/learner2_102_457_03.ipynb"]


def test_other_files_are_listed_only_where_they_stand_in_for_progress(report):
    files = {f"learner 1/{NAME}": some(), "learner 1/data/mine.csv": b"", "learner 2.json": some()}
    made = report({"export.zip": zipped(files | {"learner 3.pdf": b"", "learner 4/a.pdf": b""})})
    assert [file.split("/")[2] for file in made.passed_over] == ["learner 3.pdf", "learner 4"]


@pytest.mark.parametrize("encoding", ["utf-8", "cp437"])
def test_a_zip_that_does_not_say_how_its_names_are_encoded(report, encoding):
    name = "élève 1".encode(encoding)
    content = zipped({"x" * len(name) + ".json": some()}).replace(b"x" * len(name), name)
    assert report({"export.zip": content}).learners == ["élève 1"]


def test_bad_files_are_listed_and_passed_over(report):
    good, locked = some(), bytearray(zipped({"a.json": some()}))
    locked[locked.index(b"PK\x01\x02") + 8] |= 1
    deep = zipped({"a.json": some()})
    for _ in range(3):
        deep = zipped({"z.zip": deep})
    cases = {
        "cut.json": (good[:-9], "not JSON"),
        "large.json": (good + b" " * 2_000_000, "larger than 2 MB"),
        "later.json": (good.replace(b'"version": 1', b'"version": 2'), "later version"),
        "twin.json": (good, "copy of class/good.json"),
        "broken.zip": (zipped({"a.json": some()})[:-30], "broken"),
        "locked.zip": (bytes(locked), "encrypted"),
        "swollen.zip": (zipped({"a.json": b" " * 3_000_000}), "larger than 2 MB"),
        "odd.zip": (zipped({"a.json": some()}, zipfile.ZIP_BZIP2), "unusual"),
        "deep.zip": (deep, "inside too many"),
        "essay.pdf": (b"%PDF", "neither"),
    }
    made = report({name: content for name, (content, _) in cases.items()} | {"good.json": good})
    assert made.learners == ["good"]
    reasons = {file.split("/")[1]: why for file, why in made.passed_over.items()}
    assert [name for name, (_, why) in cases.items() if why not in reasons[name]] == []
    assert all([file, why] in made.rows for file, why in made.passed_over.items())


@pytest.mark.parametrize("limits", [(2, 10**6), (100, 500)])
def test_a_learners_zip_that_holds_too_much_costs_only_that_learner(report, monkeypatch, limits):
    monkeypatch.setattr(_files, "_INNER_LIMITS", limits)
    many = zipped({f"{n}.json": some() for n in range(5)})
    made = report({"export.zip": zipped({"learner 1.zip": many, "learner 2.json": some()})})
    assert made.learners == ["learner 2"]
    assert "too much" in made.passed_over["class/export.zip/learner 1.zip"]


def test_a_zip_with_any_bytes_changed_does_not_stop_the_report(report):
    rng, sound, files = random.Random(1), zipped({"a.json": some(), "é.zip": zipped({})}), {}
    for n in range(400):
        content = bytearray(sound)
        for _ in range(3):
            content[rng.randrange(len(content))] = rng.choice([0, 255, rng.randrange(256)])
        files[f"{n}.zip"] = bytes(content)
    assert "learner 1" in report(files | {"learner 1.json": some()}).learners


def test_two_empty_files_are_two_learners_and_so_are_namesakes(report):
    moodle = f"learner 3_{{}}_assignsubmission_file_/{NAME}"
    files = {"learner 1.json": progress(), "learner 2.json": progress()}
    files |= {moodle.format(101): some(), moodle.format(102): some()}
    made = report(files | {NAME: some(), "survwidgets-progress (1).json": some()})
    assert made.learners[:4] == ["learner 1", "learner 2", *(f"learner 3 ({n} of 2)" for n in "12")]
    assert (len(made.learners), made.passed_over) == (6, {})


def test_two_submissions_count_once_and_a_second_go_is_no_first_attempt(report):
    early = progress(guess=("Stay", False, 1), share=("3", False, 1), reach=("", True, 1))
    late = progress(guess=("Double", True, 1), share=("0.5", True, 1))
    made = report({f"learner1_101_999_{NAME}": early, f"learner1_late_101_456_{NAME}": late})
    assert made.learners == ["learner1"]
    assert [(row["item"], row["right"], row["right_at_first"]) for row in made.sheet] == [
        ("guess", "0", "0"),
        ("reach", "1", "1"),
        ("share", "1", "0"),
    ]


def test_a_file_that_has_grown_is_known_by_the_work_that_it_keeps(report):
    grown = json.loads(early := some())
    grown["answers"] |= json.loads(progress(share=("0.5", True, 1)))["answers"]
    files = {"week 1/learner 1.json": early, "week 2/learner 1.json": json.dumps(grown).encode()}
    files |= {f"week {week}/learner {n}.json": some() for week, n in ("12", "13", "24", "25")}
    made = report(files)
    assert made.learners == [f"learner {n}" for n in range(1, 6)]
    assert "100% right at the first choice (5 of 5)" in made.cards["guess"]


def test_a_report_without_names_does_not_depend_on_them(report):
    def work(name, attempts):
        free = (f"by {name}", False, attempts)
        answers = dict.fromkeys(["guess", "share", "square", "reach", name, "shared"], free)
        return progress({name: [name]}, **answers)

    def made(names):
        files = {f"{name}.json": work(name, n) for n, name in enumerate(names, 1)}
        files |= {f"{names[0]}/copy.json": files[f"{names[0]}.json"], f"{names[1]}.zip": b"?"}
        files[f"{names[2]}/{NAME}"] = progress(share=(f"{names[2]} = 1/3", False, 1))
        return report(files, anonymous=True)

    first = made(["secret1", "secret2", "secret3"])
    assert not re.search("secret|2026", f"{first.html}{first.csv}{first.passed_over}")
    assert first.html == made(["z", "y", "x"]).html
    assert ["0.3333", "1", "WHY A THIRD"] in first.rows
    assert (len(first.passed_over), "shared" in first.cards) == (2, True)
    few, many = some(), progress(guess=("Stay", False, 1), share=("2", False, 1))
    assert report([few, many], anonymous=True).csv == report([many, few], anonymous=True).csv


@pytest.mark.parametrize(
    "text", ["<img src=x>\"'&", "=1+1", " +1", "-1+x", "@a", "\t=1", "3/5", "\ud800\0\x1b\u202ex"]
)
def test_learners_text_stays_text(report, text):
    answers = dict.fromkeys(["guess", "share", "square", "reach", text], (text, False, 1))
    name = re.sub("[\ud800\0/]", "", text)
    members = {f"{name}{n}.json": progress({text: [text]}, **answers) for n in (1, 2)}
    made = report({"export.zip": zipped(members | {f"{name}.json": b"?"})})
    assert not {"img", "script", "link"} & {tag for tag, _ in made.tags}
    assert all(attrs["href"][0] == "#" for _, attrs in made.tags if "href" in attrs)
    assert not re.search("[\0\x1b\u202e]", made.html + made.csv)
    cells = [cell for row in made.sheet for cell in row.values()]
    assert not [cell for cell in cells if re.match(r"\s*[=+@-]|\t|3/5$", cell)]
    if text.isprintable():
        assert text.strip() in made.words
        assert text in [cell.removeprefix("'") for cell in cells]


@pytest.mark.skipif(sys.platform != "linux", reason="it needs a pipe, and any bytes in a name")
def test_a_pipe_and_a_name_that_is_no_text(report, tmp_path):
    assert report({os.fsdecode(b"\xe9l 1.json"): some()}).learners == ["\ufffdl 1"]
    os.mkfifo(tmp_path / "pipe.json")
    with pytest.raises(ValueError, match="not an ordinary file"):
        write_report(tmp_path / "pipe.json", tmp_path / "out")


@pytest.mark.parametrize("mine", ["class-report.html", "class-report.csv"])
def test_only_an_earlier_report_is_replaced(tmp_path, lessons, mine):
    folder = tmp_path / "class"
    folder.mkdir()
    for n in 1, 2:
        (folder / f"learner {n}.json").write_bytes(some())
        made = Report(write_report(folder, folder, source=lessons))
        assert (len(made.sheet), made.passed_over) == (n, {})
    (folder / mine).write_text("my notes")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    with pytest.raises(FileExistsError, match="not from an earlier report"):
        write_report(folder, folder, source=lessons)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
