"""Drags, clicks and buttons, and the arithmetic that is written out beside a picture."""

import re
from math import exp

import probes
import pytest
from probes import drag, draggable, find

import survwidgets as sw


def working(explorer):
    return " ".join(re.sub("<.+?>", " ", probes.with_class(explorer, "sw-working").value).split())


def test_stepping_through_the_eight_items(build):
    explorer = build(sw.KaplanMeierExplorer, step=0)
    assert find(explorer, "Back").disabled
    for product in "7/8 = 0.875", "7/8 × 4/5 = 0.700", "3/4 = 0.525", "3/4 × 1/2 = 0.26":
        find(explorer, "Next failure").click()
        assert product in working(explorer)
    assert find(explorer, "Next failure").disabled
    find(explorer, "Back").click()
    assert explorer.step == 3


def test_dragging_a_time_and_switching_it(build):
    explorer = build(sw.KaplanMeierExplorer)
    (grips,) = draggable(explorer)
    drag(grips, 5, x=10.02)
    assert (explorer.item, explorer.times[5]) == (6, 10)
    assert "7/8 × 4/5 × 3/4 × 2/3 = 0.350" in working(explorer)
    drag(grips, 7)
    assert explorer.events[7] is True
    assert "2/3 × 0/1 = 0.000" in working(explorer)
    drag(grips, 0, x=-50)
    assert (explorer.error, explorer.times[0] > 0) == ("", True)


def test_a_list_s_control_edits_the_picked_member(build):
    explorer = build(sw.KaplanMeierExplorer, item=2)
    find(explorer, "it is a failure").value = True
    assert explorer.events == (True, True, False, True, True, False, True, False)
    explorer.times = [1, 2]
    assert "Give 8 times" in explorer.error


def test_a_longer_study_sees_every_relapse(build):
    explorer = build(sw.CensoringExplorer, drop_out=0)
    drag(draggable(explorer)[0], 0, x=1000)
    assert explorer.end == 36
    assert "Every patient was seen to relapse" in explorer.summary


def test_a_dragged_hazard_changes_the_survival(build):
    explorer = build(sw.HazardExplorer)
    shape, cursor = draggable(explorer)
    drag(shape, 1, y=0.3)
    # Two trapezoids of width 4, with the heights 0.05, 0.3 and 0.1.
    assert f"{exp(-(2 * 0.35 + 2 * 0.4)):.1%} are alive" in explorer.summary
    drag(cursor, 0, x=4)
    assert f"{exp(-2 * 0.35):.1%} are alive" in explorer.summary
    drag(shape, 0, y=-1)
    assert explorer.rates[0] == 0


def test_interventions_are_added_moved_and_removed(build):
    explorer = build(sw.HybridExplorer)
    assert f"S = {0.8 * exp(-1.2):.3f}, the population is x = 50," in explorer.summary
    find(explorer, "Add one").click()
    for time, population in (11, 100 / 2 + 20), (1, (100 + 20) / 2):
        drag(draggable(explorer)[0], 2, x=time)
        assert f"x = {population:g}," in explorer.summary
    for _ in range(3):
        find(explorer, "Remove it").click()
    assert f"S = {exp(-1.2):.3f}, the population is x = 100," in explorer.summary
    assert find(explorer, "Remove it").disabled


def test_a_dragged_cut_gives_failures_over_time_on_test(build):
    data = sw.Lifetimes([2, 3, 7, 4, 9, 8], [1, 0, 1, 1, 0, 1], entry=[0, 0, 0, 1, 2, 5])
    explorer = build(sw.ChangePointExplorer, data=data, cuts=[6])
    drag(draggable(explorer)[0], 0, x=4)
    assert f"From 0 to 4 the rate is {2 / (2 + 3 + 4 + 3 + 2):.3g}" in explorer.summary


def test_the_life_table_pools_imaginary_and_real_items(build):
    explorer = build(sw.LifeTableExplorer)
    drag(draggable(explorer)[0], 0, x=10)
    # Of 10 imaginary patients 5 fail by week 10, and of 23 real ones 5.
    assert f"the posterior {1 - (5 + 5) / (10 + 23):.3f}" in explorer.summary


@pytest.mark.parametrize(
    ("kind", "values", "explanation"),
    [
        (sw.HybridExplorer, {"view": "Euler", "hazard": 0.5, "steps": 1}, "below"),
        (sw.WearOutExplorer, {"data": "bmt", "method": "least squares"}, "negative"),
    ],
)
def test_a_method_with_no_answer_says_why(build, kind, values, explanation):
    explorer = build(kind, **values)
    assert explorer.error == ""
    assert explanation in explorer.summary


def test_the_euler_step_that_is_too_long_is_drawn_below_zero(build):
    explorer = build(sw.HybridExplorer, view="Euler", hazard=0.5)
    strokes = [(mark.x.tolist(), mark.y.tolist()) for mark in probes.marks(explorer)]
    assert ([0, 3], [100, 100 * (1 - 0.5 * 3)]) in strokes


def test_the_first_stretch_begins_at_the_first_entry(build):
    data = sw.Lifetimes([7, 8, 9], [1, 1, 1], entry=[5, 5, 6])
    explorer = build(sw.ChangePointExplorer, data=data, cuts=[8])
    assert f"From 5 to 8 the rate is {2 / (2 + 3 + 2):.3g}" in explorer.summary


def test_no_wear_out_has_no_best_onset_and_the_empty_panel_says_why(build):
    explorer = build(sw.WearOutExplorer, view="onset", data="bmt")

    def texts():
        return [text for mark in probes.marks(explorer) for text in getattr(mark, "text", ())]

    assert "every onset is as good" in explorer.summary
    assert texts() == ["Least squares gives no valid model here."]
    explorer.data = "bulbs"
    assert texts() == []


def test_a_cell_with_no_failure_and_a_weak_prior_gives_no_absurd_limits(build):
    explorer = build(sw.LifeTableExplorer, view="hazard", strength=0.01, width=4)
    assert "flat in this cell" in explorer.summary


def test_group_names_stay_text_in_the_working(build):
    data = sw.Lifetimes([1, 2, 3, 4], [1, 1, 1, 0], group=["<b>a", "<b>a", "b", "b"])
    page = probes.page_text(build(sw.KaplanMeierExplorer, view="groups", data=data))
    assert "<td>&lt;b&gt;a</td>" in page
    assert "<b>a" not in page


def cursors(explorer):
    layers = probes.shown_picture(explorer).layers
    return [layer for layer in layers if layer.spans == "y" and layer.kind == "line" and layer.used]


def names(explorer):
    return [text for mark in probes.marks(explorer) for text in getattr(mark, "text", ())]


@pytest.mark.parametrize(
    ("kind", "view", "time", "name", "value"),
    [
        # The eight items end at 0.8, 1, 2.7, 3.1 and 5.4, and the first, fourth and fifth fail.
        (sw.KaplanMeierExplorer, "steps", 3.5, "step", 2),
        (sw.HybridExplorer, "Kaplan–Meier", 3.5, "jump", 4),
        (sw.HybridExplorer, "states", 5.02, "times", (5, 7)),
        # The cells are 10 weeks wide. One view reads at their ends, the other at their middles.
        (sw.LifeTableExplorer, "update", 32, "cell", 3),
        (sw.LifeTableExplorer, "hazard", 32, "cell", 4),
        (sw.PexeExplorer, "drag a censoring", 5, "moved_to", 5),
        (sw.SamplingExplorer, "close-up", 5.1, "at", 5),
        (sw.TelegraphExplorer, "one moment", 1.005, "at", 1),
    ],
)
def test_a_dragged_cursor_chooses_what_is_nearest(build, kind, view, time, name, value):
    explorer = build(kind, view=view)
    cursors(explorer)[0].drag(time)
    assert (getattr(explorer, name), explorer.error) == (value, "")


@pytest.mark.parametrize(
    ("kind", "values", "name", "words"),
    [
        (sw.KaplanMeierExplorer, {}, "item", "item 2"),
        (sw.HybridExplorer, {}, "intervention", "no. 2"),
        (sw.HybridExplorer, {"view": "Kaplan–Meier"}, "jump", "jump 2"),
        (sw.LifeTableExplorer, {}, "cell", "cell 2"),
        (sw.PexeExplorer, {"view": "drag a censoring"}, "item", "no. 2"),
        (sw.HazardExplorer, {"law": "drawn"}, "point", "square 2"),
        (sw.ChangePointExplorer, {}, "cut", "cut 2"),
    ],
)
def test_a_click_chooses_an_item_and_the_picture_names_it(build, kind, values, name, words):
    explorer = build(kind, **values)
    marks = [m.widget for m in probes.shown_picture(explorer).layers if m.handled]
    mark = next(mark for mark in marks if len(mark.x) > 1)
    if mark.enable_move:
        drag(mark, 1)
    else:
        mark._handle_custom_msg({"event": "element_click", "data": {"index": 1}}, [])
    assert (getattr(explorer, name), names(explorer)) == (2, [words])
