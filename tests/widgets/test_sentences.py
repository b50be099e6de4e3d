"""What the sentences and tables under the lifetime explorers say, against values from outside."""

import re
from io import StringIO

import numpy as np
import probes
import pytest
from scipy import stats

import survwidgets as sw


def test_the_early_and_the_late_part_cancel_when_hazards_cross(build):
    preset = sw.KaplanMeierExplorer.presets["Hazards that cross"]
    explorer, scores = build(sw.KaplanMeierExplorer, **preset | {"n": 500}), []
    for seed in range(100):
        explorer.seed = seed
        test = probes.numbers(explorer).comparison.test
        scores.append(np.sign(test.observed[1] - test.expected[1]) * np.sqrt(test.statistic))
    # If they cancel, the scores are about standard normal, and their mean has the error 0.1.
    assert abs(np.mean(scores)) < 0.35


def test_the_median_s_limits_are_said_to_be_pointwise_under_either_band(build):
    def crossings(explorer):
        frame = explorer.to_frame().query("y < 0.5")
        return [frame.x[frame.series.str.endswith(edge)].min() for edge in ("lower", "upper")]

    # R: survfit(Surv(time, status) ~ 1, aml, conf.type = "log-log")
    explorer = build(sw.KaplanMeierExplorer, view="limits")
    assert crossings(explorer) == [13, 34]
    explorer.band = "simultaneous"
    assert crossings(explorer)[0] < 13
    assert re.search(r"from 13 to 34\b.*pointwise", explorer.summary)


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ({}, 733),
        ({"by_group": True}, 733),
        ({"given": 816}, 816),
        ({"given": 700}, 700),
        ({"data": sw.Lifetimes([70, 80, 95], [1, 1, 0], entry=[61.37, 65, 66])}, 61.37),
    ],
)
def test_the_box_and_the_sentence_give_one_starting_age(build, values, shown):
    explorer = build(sw.KaplanMeierExplorer, view="late entry", **values)
    assert explorer.settings.given == shown
    assert re.match(rf"Given survival to {shown}\b", explorer.summary)
    assert ("Nobody is followed before 733" in explorer.summary) == (shown == 700)


def test_readings_of_a_curve_with_late_entry_are_said_to_be_conditional(build):
    explorer = build(sw.KaplanMeierExplorer, view="limits", data="channing")
    assert "for those alive at 733 months" in explorer.summary
    explorer.data = "aml"
    assert "those alive" not in explorer.summary


def test_one_man_is_at_risk_when_the_men_s_curve_ends(build):
    residents = sw.datasets.load("channing").to_frame()
    assert len(residents.query("group == 'Male' and entry < 781 <= time")) == 1
    explorer = build(sw.KaplanMeierExplorer, view="late entry", by_group=True)
    assert re.search(r"Male: 1 at risk at 781\b", explorer.summary)


def test_the_sentence_says_when_it_reads_another_time_than_the_box(build):
    assert build(sw.SamplingExplorer, at=8.1).summary.startswith("At t = 8, the nearest")
    assert build(sw.SamplingExplorer, at=8).summary.startswith("At t = 8 the truth")


def test_limits_beside_a_simultaneous_band_are_said_to_be_pointwise(build):
    explorer = build(sw.LifeTableExplorer, band="simultaneous")
    edges = explorer.to_frame().query("x == 10 and series.str.contains('band')").y
    # In the first cell 5 of the 23 real patients relapse, and these of the 10 imaginary ones.
    imaginary = 10 * (1 - 0.5 ** (10 / 45))
    lower, upper = stats.beta.ppf([0.025, 0.975], 18 + 10 - imaginary, 5 + imaginary)
    assert edges.min() < lower - 0.01
    assert f"pointwise credible interval {lower:.2f} to {upper:.2f}" in explorer.summary


def test_the_log_rank_working_shows_the_variance(build):
    # R: survdiff(Surv(time, status) ~ x, aml) has obs 7, exp 10.689 and var 4.008.
    text = probes.page_text(build(sw.KaplanMeierExplorer, view="groups"))
    assert "(O − E)² / V = (−3.69)² / 4.01" in text


def test_the_late_entry_table_counts_those_in_view_and_those_not_yet_dead(build):
    residents = sw.datasets.load("channing").to_frame()
    counts = [len(residents.query(rule)) for rule in ("entry < 800 <= time", "800 <= time")]
    working = probes.shown_picture(build(sw.KaplanMeierExplorer, view="late entry")).working
    assert list(working.rows[0]) == ["800", *map(str, counts)]


def test_the_first_explorer_counts_failures_and_censorings(build):
    data = sw.read_lifetimes(StringIO("1, 2+, 3, 4, 5+"))
    explorer = build(sw.SurvivalExplorer, data=data, at=3.5)
    # 4/5 × 2/3
    assert explorer.summary.startswith(
        "By 3.5, 2 of the 5 have failed and 1 is censored. The curve says that 53.3% last longer."
    )
    explorer.at = 6
    assert "Nothing is known" in explorer.summary
