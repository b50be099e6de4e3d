"""The prose, questions and stored outputs of the lessons. nbval runs their code."""

import base64
import re
import shutil
from pathlib import Path

import nbformat
import pytest
from probes import EXPLORERS

from survwidgets import teaching
from survwidgets.teaching import lessons
from survwidgets.teaching.progress._panel import _outline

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
        alt = output.metadata["image/png"]["alt"]
        assert alt.endswith(output.data["text/plain"].splitlines()[1])
        assert re.match("This is a still.*Run All", alt)
    for output in outputs:
        assert output.get("execution_count") is None
        if re.match(r"Prediction|\w+Exercise", output.data["text/plain"]):
            assert re.search("This is a still.*Run All", output.data["text/markdown"])
    assert not any(cell.execution_count for cell in cells(path, "code"))


def test_refreshing_gives_the_same_bytes_and_reads_no_progress(tmp_path, monkeypatch):
    copy = Path(shutil.copy(lessons()[0], tmp_path))
    teaching.refresh_outputs(str(copy))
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
    known = {
        "Play",
        "Step",
        "Back",
        "Reset",
        "New sample",
        "Presets",
        "Copy as code",
        "Upload",
        "Read",
    }
    for kind in EXPLORERS:
        known |= {getattr(trait, "label", "") for trait in kind.class_traits().values()}
        known |= {view.name[0].upper() + view.name[1:] for view in kind.views}
        known |= {label for view in kind.views for label in view.buttons}
        known |= {getattr(view, "job_label", "") for view in kind.views}
    tasks = "\n".join(re.findall(r"^\d+\. .*", text, flags=re.MULTILINE))
    named = {name for name in re.findall(r"\*\*(.+?)\*\*", tasks) if not name.endswith(".")}
    assert named <= known
