"""What the tasks of lessons 03 and 13 lead a learner to see."""

import re

import pytest

import survwidgets as sw
from survwidgets import estimation as est


def test_lesson_03_more_data_seldom_rescue_the_test_when_hazards_cross(build):
    preset = sw.KaplanMeierExplorer.presets["Hazards that cross"]
    explorer = build(sw.KaplanMeierExplorer, **preset | {"n": 500})
    noticed = 0
    for seed in range(40):
        explorer.seed = seed
        noticed += "would be rare" in explorer.summary
    assert noticed <= 8


def test_lesson_03_one_man_is_at_risk_when_the_men_s_curve_ends(build):
    residents = sw.datasets.load("channing").to_frame()
    assert len(residents.query("group == 'Male' and entry < 781 <= time")) == 1
    explorer = build(sw.KaplanMeierExplorer, view="late entry", by_group=True)
    assert re.search(r"Male: 1 at risk at 781\b", explorer.summary)


def test_lesson_13_counting_every_row_as_a_failure_spoils_the_tail_and_not_the_medians():
    file = sw.datasets.example_file("trial")
    trial = sw.read_lifetimes(file, "last seen", start="start date", event_value=2, group="arm")
    for arm in trial.by_group().values():
        curve, times = est.kaplan_meier(arm), sorted(arm.time)
        assert times[len(times) // 2] == pytest.approx(curve.median, rel=0.05)
    drug = trial.by_group()["new drug"]
    assert (drug.time > 900).mean() < est.kaplan_meier(drug).survival(900) / 2
