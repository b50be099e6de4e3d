"""The prose, questions and stored outputs of the lessons. nbval runs their code."""

import base64
import json
import re
import shutil
from pathlib import Path

import nbformat
import numpy as np
import pytest
from probes import EXPLORERS

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching
from survwidgets.teaching import lessons
from survwidgets.teaching._progress import _outline

each_lesson = pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


def prose(path):
    return "\n".join(cell.source for cell in cells(path, "markdown"))


@each_lesson
def test_every_solution_passes_and_every_mistake_gets_its_feedback(path, monkeypatch):
    questions, namespace, begin = [], {}, teaching.Question.__init__
    monkeypatch.setattr(
        teaching.Question, "__init__", lambda q, *args: (begin(q, *args), questions.append(q))[0]
    )
    for cell in cells(path, "code"):
        before = len(questions)
        exec(cell.source, namespace)
        declares = len(questions) > before
        assert not declares or cell.metadata["jupyter"]["source_hidden"], "the answer is on show"
    for question in questions:
        assert question.verdict.outcome == "unanswered"
        question.verify()
    kinds, keys = [type(q).__name__ for q in questions], [q.key for q in questions]
    assert list(zip(kinds, keys, strict=True)) == _outline(path)[1]
    assert len(set(keys)) == len(keys)
    assert all(key.startswith(path.name[:3]) for key in keys)
    if not path.name.startswith("00"):
        assert {"Prediction", "NumberExercise", "FunctionExercise", "ExplorerExercise"} <= set(
            kinds
        )


@each_lesson
def test_a_stored_lesson_reads_without_a_kernel(path):
    assert path.stat().st_size < 400_000
    assert "vnd.jupyter.widget" not in path.read_text(encoding="utf-8")
    outputs = [
        output for cell in cells(path, "code") for output in cell.outputs if "data" in output
    ]
    explorers = [o for o in outputs if re.match(r"sw\.\w+Explorer\(", o.data["text/plain"])]
    assert explorers
    for output in explorers:
        assert base64.b64decode(output.data["image/png"]).startswith(b"\x89PNG")
        assert output.metadata["image/png"]["alt"] == output.data["text/plain"].splitlines()[1]


def test_refreshing_gives_the_same_bytes_and_reads_no_progress(tmp_path, monkeypatch):
    copy = Path(shutil.copy(lessons()[0], tmp_path))
    teaching.refresh_outputs(copy)
    first = copy.read_bytes()
    monkeypatch.delenv("SURVWIDGETS_PROGRESS")
    (tmp_path / "survwidgets-progress.json").write_text("damaged")
    teaching.refresh_outputs(copy)
    assert copy.read_bytes() == first
    assert len(list(tmp_path.iterdir())) == 2


@each_lesson
def test_links_lead_to_lessons_and_tasks_name_controls_that_exist(path):
    text = prose(path)
    assert set(re.findall(r"\]\((.+?\.ipynb)\)", text)) <= {lesson.name for lesson in lessons()}
    known = {"Play", "Step", "Back", "Reset", "New sample", "Presets", "Copy as code"}
    for kind in EXPLORERS:
        known |= {getattr(trait, "label", "") for trait in kind.class_traits().values()}
        known |= {view.name.capitalize() for view in kind.views}
        known |= {getattr(view, "job_label", "") for view in kind.views}
    tasks = "\n".join(re.findall(r"^\d+\. .*", text, flags=re.MULTILINE))
    named = {name for name in re.findall(r"\*\*(.+?)\*\*", tasks) if not name.endswith(".")}
    assert named <= known


def test_numbers_quoted_in_lesson_04():
    remissions = sw.datasets.load("aml")
    assert (len(remissions), remissions.event.sum()) == (23, 18)
    assert sorted(remissions.time[remissions.event & (remissions.time >= 34)])[:2] == [34, 43]
    eight = est.pexe(sw.datasets.load("kaplan_meier_1958"))
    assert eight.rates[3] == pytest.approx(eight.rates[2])
    assert np.diff(eight.edges)[3] > np.diff(eight.edges)[2]
    transplants = sw.datasets.load("bmt").terminal_event()
    assert est.kaplan_meier(transplants).survival(2500) > 1 / 3
    assert est.malla_mukerjee(transplants).survival(2500) < 0.01


def test_numbers_quoted_in_lesson_08():
    case_c = models.RandomDistribution(models.FadingHazard(), models.TelegraphProcess(1, 1))
    assert f"{1 - case_c.envelopes(100).lower:.1%}" == "26.8%"
    assert np.round([np.e, 1 / np.e, np.cosh(1)], 2).tolist() == [2.72, 0.37, 1.54]


def test_claims_of_lesson_09():
    times = np.linspace(0.01, 5, 50)
    flat = models.GammaProcess(5, 1, frailty=1).first_passage(7).hazard(times)
    np.testing.assert_allclose(flat, 5 * np.log(8 / 7))
    for level in 0.5, 7, 25:
        assert (np.diff(models.GammaProcess(5, 1).first_passage(level).hazard(times)) > 0).all()
    assert (np.diff(models.GammaProcess(5, 0.4).first_passage(1).hazard(times)) < 0).all()


def test_numbers_quoted_in_lesson_12():
    rows = json.loads((Path(__file__).parents[1] / "estimation/threshold_fits.json").read_text())
    short = [
        row["maximum_log_likelihood"] - row["log_likelihood_at_published"] > 0.01 for row in rows
    ]
    assert (sum(short), len(short)) == (12, 14)
