"""What lessons 01 to 06 and 13 say, and lead a learner to see."""

import re

import numpy as np
import probes
import pytest
from lesson_runs import prose_of
from scipy import stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models


def paragraph_with(number, words):
    (found,) = (part for part in prose_of(number).split("\n\n") if words in part)
    return found


def test_lesson_01_drop_out_is_safe_when_its_reason_is_unrelated_and_not_when_it_is_known():
    # The reason is known in both trials: chance in the first, and getting worse in the second.
    law = models.Weibull(2, 12)
    trials = (models.staggered_cohort(law, 20_000, 8, 30, 0.08, 0, dependence=d) for d in (0, 0.8))
    unrelated, related = (est.kaplan_meier(trial.lifetimes()).median for trial in trials)
    assert unrelated == pytest.approx(12 * np.sqrt(np.log(2)), abs=0.2)
    assert related > unrelated + 3
    assert re.search(r"Drop-out is safe [^.]*unrelated to", prose_of("01"))
    assert "unrelated to" in paragraph_with("13", "lost from view")


def test_lesson_03_the_early_and_the_late_part_cancel_when_hazards_cross(build):
    preset = sw.KaplanMeierExplorer.presets["Hazards that cross"]
    explorer, scores = build(sw.KaplanMeierExplorer, **preset | {"n": 500}), []
    for seed in range(100):
        explorer.seed = seed
        test = probes.numbers(explorer).comparison.test
        scores.append(np.sign(test.observed[1] - test.expected[1]) * np.sqrt(test.statistic))
    # If they cancel, the scores are about standard normal, and their mean has the error 0.1.
    assert abs(np.mean(scores)) < 0.35


def test_lesson_03_more_data_seldom_rescue_the_test_when_hazards_cross(build):
    preset = sw.KaplanMeierExplorer.presets["Hazards that cross"]
    explorer = build(sw.KaplanMeierExplorer, **preset | {"n": 500})
    noticed = 0
    for seed in range(40):
        explorer.seed = seed
        noticed += "would be rare" in explorer.summary
    assert noticed <= 8


def test_lesson_03_curves_that_cross_out_of_balance_give_a_small_p_value(build):
    preset = sw.KaplanMeierExplorer.presets["Hazards that cross"]
    explorer = build(sw.KaplanMeierExplorer, **preset | {"n": 500, "hazard_ratio": 1})
    for seed in range(40):
        explorer.seed = seed
        a, b = (
            curve.survival([4, 12]) for curve in probes.numbers(explorer).comparison.curves.values()
        )
        assert np.sign(b - a).tolist() == [1, -1]
        assert "would be rare" in explorer.summary


def test_lesson_03_the_median_s_limits_are_said_to_be_pointwise_under_either_band(build):
    def crossings(explorer):
        frame = explorer.to_frame().query("y < 0.5")
        return [frame.x[frame.series.str.endswith(edge)].min() for edge in ("lower", "upper")]

    # R: survfit(Surv(time, status) ~ 1, aml, conf.type = "log-log")
    explorer = build(sw.KaplanMeierExplorer, view="limits")
    assert crossings(explorer) == [13, 34]
    explorer.band = "simultaneous"
    assert crossings(explorer)[0] < 13
    assert re.search(r"from 13 to 34\b.*pointwise", explorer.summary)
    assert "pointwise" in paragraph_with("03", "The **median**")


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
def test_lesson_03_the_box_and_the_sentence_give_one_starting_age(build, values, shown):
    explorer = build(sw.KaplanMeierExplorer, view="late entry", **values)
    assert explorer.settings.given == shown
    assert re.match(rf"Given survival to {shown}\b", explorer.summary)
    assert ("Nobody is watched before 733" in explorer.summary) == (shown == 700)


def test_lesson_03_readings_of_a_curve_with_late_entry_are_said_to_be_conditional(build):
    explorer = build(sw.KaplanMeierExplorer, view="limits", data="channing")
    assert "for those alive at 733 months" in explorer.summary
    explorer.data = "aml"
    assert "those alive" not in explorer.summary


def test_lesson_03_one_man_is_at_risk_when_the_men_s_curve_ends(build):
    residents = sw.datasets.load("channing").to_frame()
    assert len(residents.query("group == 'Male' and entry < 781 <= time")) == 1
    explorer = build(sw.KaplanMeierExplorer, view="late entry", by_group=True)
    assert re.search(r"Male: 1 at risk at 781\b", explorer.summary)


@pytest.mark.parametrize("n", [10, 300])
def test_lesson_04_about_half_the_rates_are_off_by_a_factor_of_two(n):
    law, rng = models.Weibull(2, 10), np.random.default_rng(0)
    fits = [est.pexe(models.censored_sample(law, n, 0.25, rng)) for _ in range(3000 // n)]
    ratios = np.concatenate([f.rates / law.hazard((f.edges[1:] + f.edges[:-1]) / 2) for f in fits])
    # The true hazard over a rate is about standard exponential.
    expected = 1 - np.exp(-1 / 2) + np.exp(-2)
    assert np.mean(np.abs(np.log2(ratios)) > 1) == pytest.approx(expected, abs=0.04)


def test_lesson_04_the_sentence_says_when_it_reads_another_time_than_the_box(build):
    assert build(sw.SamplingExplorer, at=8.1).summary.startswith("At t = 8, the nearest")
    assert build(sw.SamplingExplorer, at=8).summary.startswith("At t = 8 the truth")


def test_lesson_05_the_euler_step_overstates_the_time_on_test():
    step = sw.Lifetimes([1] * 4 + [2] * 6, [1] * 4 + [0] * 6)
    assert est.piecewise_exponential(step, []).exposure.tolist() == [4 * 1 + 6 * 2]
    # Steps that end at each failure have z = 10 and then 6.
    assert est.risk_table(step).at_risk.tolist() == [10, 6]
    assert re.search(
        r"z\\Delta\$ is 20\b.*time on test is 16\b", paragraph_with("05", "solved for the rate")
    )


def test_lesson_06_limits_beside_a_simultaneous_band_are_said_to_be_pointwise(build):
    explorer = build(sw.LifeTableExplorer, band="simultaneous")
    edges = explorer.to_frame().query("x == 10 and series.str.contains('band')").y
    # In the first cell 5 of the 23 real patients relapse, and these of the 10 imaginary ones.
    imaginary = 10 * (1 - 0.5 ** (10 / 45))
    lower, upper = stats.beta.ppf([0.025, 0.975], 18 + 10 - imaginary, 5 + imaginary)
    assert edges.min() < lower - 0.01
    assert f"pointwise limits {lower:.2f} to {upper:.2f}" in explorer.summary


def test_lesson_13_counting_every_row_as_a_failure_spoils_the_tail_and_not_the_medians():
    file = sw.datasets.example_file("trial")
    trial = sw.read_lifetimes(file, "last seen", start="start date", event_value=2, group="arm")
    for arm in trial.by_group().values():
        curve, times = est.kaplan_meier(arm), sorted(arm.time)
        assert times[len(times) // 2] == pytest.approx(curve.median, rel=0.05)
    drug = trial.by_group()["new drug"]
    assert (drug.time > 900).mean() < est.kaplan_meier(drug).survival(900) / 2
