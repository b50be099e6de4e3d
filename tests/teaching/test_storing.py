import copy
import json
from types import SimpleNamespace

import nbformat

from survwidgets import teaching

WIDGET = "application/vnd.jupyter.widget-view+json"


def test_a_saved_lesson_keeps_its_stills_and_no_dead_widget(tmp_path):
    lesson = teaching.copy_lessons(tmp_path).added[0]
    shipped = json.loads(json.dumps(nbformat.read(lesson, as_version=4)))
    live = copy.deepcopy(shipped)
    (output,) = live["cells"][1]["outputs"]
    output |= {"data": {WIDGET: {}, "text/plain": output["data"]["text/plain"]}, "metadata": {}}
    changed, with_state = copy.deepcopy(live), copy.deepcopy(live)
    changed["cells"][1]["outputs"][0]["data"]["text/plain"] = "another state"
    with_state["metadata"]["widgets"] = {}

    def save(notebook, name=lesson.name):
        model, manager = (
            {"type": "notebook", "content": notebook},
            SimpleNamespace(root_dir=tmp_path),
        )
        teaching.before_saving(model=model, path=f"/{name}", contents_manager=manager)
        return list(notebook["cells"][1]["outputs"][0]["data"])

    assert save(copy.deepcopy(live), "new.ipynb") == save(changed) == ["text/plain"]
    assert WIDGET in save(with_state)
    save(live)
    assert live == shipped
