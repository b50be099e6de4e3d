import probes
import pytest

import survwidgets as sw


def test_a_drag_is_one_step_and_the_next_drag_another(build):
    explorer = build(sw.MaintenanceExplorer, s=2)
    undo = probes.find(explorer, "Undo")
    assert undo.disabled
    probes.drag_line(explorer, "", 3, 4, 5.01)
    probes.drag_line(explorer, "", 5.5, 6)
    assert explorer.s == 6
    undo.click()
    assert (explorer.s, undo.disabled) == (5, False)
    undo.click()
    assert (explorer.s, undo.disabled) == (2, True)
    explorer.undo()
    assert (explorer.s, explorer.error) == (2, "")


def test_a_slider_that_was_pulled_along_comes_back_too(build):
    explorer = build(sw.MaintenanceExplorer, s=6)
    for level in 5, 3, 7:
        probes.slider(explorer, "failure level c").value = level
    probes.slider(explorer, "wear rate α").value = 2
    assert (explorer.c, explorer.s) == (7, 3)
    explorer.undo()
    assert (explorer.alpha, explorer.s) == (5, 3)
    explorer.undo()
    assert (explorer.c, explorer.s) == (7, 6)


@pytest.mark.parametrize("impose", [lambda e: e.update(c=9), lambda e: setattr(e, "c", 9)])
def test_undo_never_takes_back_what_code_has_set(build, impose):
    explorer = build(sw.MaintenanceExplorer)
    probes.slider(explorer, "wear rate α").value = 2
    impose(explorer)
    explorer.undo()
    assert (explorer.alpha, explorer.c, probes.find(explorer, "Undo").disabled) == (2, 9, True)


def test_dragging_the_cursor_pauses_an_animation(build):
    explorer = build(sw.ThresholdExplorer)
    explorer.player.play()
    probes.drag_line(explorer, "", 1.2)
    assert (explorer.player.playing, explorer.time) == (False, 1.2)


def test_a_late_drag_of_another_views_line_does_nothing(build):
    explorer = build(sw.CompetingRisksExplorer)
    line = probes.lines_to_drag(explorer)[0]["id"]
    explorer.view = "both times"
    probes.with_class(explorer, "sw-tools").set_state({"dragged": {"layer": line, "value": 50}})
    assert (explorer.at, explorer.error) == (None, "")
