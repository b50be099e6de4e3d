"""What running a cell again does to the boxes that it made."""

import pytest
from IPython.core.interactiveshell import InteractiveShell
from ipywidgets.widgets.widget import _instances

import survwidgets as sw
from survwidgets import teaching

QUESTION = """guess = teaching.Prediction(
    "k", "?", options=[("a", True, ""), ("b", False, "")], explorer=e, state={"c": 3})"""


@pytest.fixture
def shell(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell = InteractiveShell(user_ns={"sw": sw, "teaching": teaching})
    monkeypatch.setattr(InteractiveShell, "_instance", shell)
    yield shell
    shell.history_manager.end_session()


def run(shell, cell, code):
    shell.run_cell(code, store_history=True, cell_id=cell).raise_error()
    return shell.user_ns.get("e")


def test_widgets_do_not_pile_up(shell):
    counts = []
    for n in range(4):
        run(shell, "one", f"e = sw.MaintenanceExplorer(c={n + 5})\n{QUESTION}\ne")
        counts.append(len(_instances))
    assert len(set(counts)) == 1


def test_a_question_follows_the_new_explorer(shell):
    old = run(shell, "one", "e = sw.MaintenanceExplorer()")
    run(shell, "two", QUESTION)
    new = run(shell, "one", "e = sw.MaintenanceExplorer()")
    shell.user_ns["guess"].reveal()
    assert (old.comm, new.c) == (None, 3)
    with pytest.raises(ValueError, match="closed"):
        old.to_frame()


@pytest.mark.parametrize("keep", ["kept = e", "kept = {'a': [e]}", "e"])
def test_an_explorer_that_is_kept_or_shown_elsewhere_stays_open(shell, keep):
    old = run(shell, "one", "e = sw.MaintenanceExplorer()")
    run(shell, "two", keep)
    run(shell, "one", "e = sw.MaintenanceExplorer()")
    old.c = 4
    assert (old.comm is not None, old.settings.c) == (True, 4)
