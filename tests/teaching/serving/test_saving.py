import copy
import json
from types import SimpleNamespace

import ipywidgets
import nbformat
import pytest

import survwidgets as sw
from survwidgets import teaching
from survwidgets.teaching.serving._references import revive

WIDGET = "application/vnd.jupyter.widget-view+json"


@pytest.fixture
def lesson(tmp_path):
    return teaching.copy_lessons(tmp_path).added[0]


def after_running(lesson, widget):
    """The lesson as JupyterLab sends it, with `widget` as the output of its first code."""
    notebook = json.loads(json.dumps(nbformat.read(lesson, as_version=4)))
    output_of(notebook).update(data=widget._repr_mimebundle_(), metadata={})
    del notebook["cells"][2]["outputs"][1:]
    return notebook


def output_of(notebook):
    return next(cell for cell in notebook["cells"] if "outputs" in cell)["outputs"][0]


def saved(notebook, path):
    model = {"type": "notebook", "content": copy.deepcopy(notebook)}
    manager = SimpleNamespace(root_dir=path.parent)
    teaching.before_saving(model=model, path=f"/{path.name}", contents_manager=manager)
    return model["content"]


def test_an_explorer_is_saved_as_the_still_of_its_state_or_else_as_text(lesson, build):
    shipped = output_of(nbformat.read(lesson, as_version=4))
    explorer = build(sw.SurvivalExplorer, at=4000)
    live = after_running(lesson, explorer)
    assert output_of(saved(live, lesson))["data"] == shipped["data"]
    assert list(output_of(saved(live, lesson.with_name("new.ipynb")))["data"]) == ["text/plain"]
    explorer.n = 5
    assert list(output_of(saved(after_running(lesson, explorer), lesson))["data"]) == ["text/plain"]


def test_other_widgets_and_notebooks_with_widget_state_are_left_alone(lesson, build):
    plain = after_running(lesson, ipywidgets.IntSlider())
    assert saved(plain, lesson) == plain
    with_state = after_running(lesson, build(sw.PexeExplorer))
    with_state["metadata"]["widgets"] = {}
    assert saved(with_state, lesson) == with_state


def test_only_a_living_widget_is_revived_and_it_vouches_for_nothing_else(lesson, build):
    explorer = build(sw.PexeExplorer)
    live = after_running(lesson, explorer)
    stored = saved(live, lesson)
    dead, alive, mixed = (copy.deepcopy(stored) for _ in range(3))
    revive(dead, {"another"})
    assert dead == stored
    revive(alive, {explorer.model_id})
    assert output_of(alive) == output_of(live)
    assert [i for i, cell in enumerate(alive["cells"]) if cell["metadata"].get("trusted")] == [2]
    mixed["cells"][2]["outputs"].append({"data": {"text/html": "<b>from elsewhere</b>"}})
    revive(mixed, {explorer.model_id})
    assert "trusted" not in mixed["cells"][2]["metadata"]
