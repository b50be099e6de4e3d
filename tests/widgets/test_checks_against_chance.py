"""The views that set a check beside what chance, or a known truth, produces."""

import numpy as np
import probes
import pytest

import survwidgets as sw


def series(explorer, name):
    table = explorer.to_frame()
    return table[table.series == name]


def test_the_known_noise_is_the_one_drawn(build):
    explorer = build(sw.KernelHazardExplorer, view="known noise", true_noise=0.004)
    assert set(series(explorer, "true hazard").y.round(6)) == {0.0085, 0.0165}
    assert set(series(explorer, "true c").x) == {0.004}
    explorer.true_noise = 0
    assert set(series(explorer, "true hazard").y.round(12)) == {0.0125}
    assert explorer.summary.startswith("There is no noise.")


@pytest.mark.parametrize("seed", range(3))
def test_the_answer_is_the_least_room_in_the_drawn_band(build, seed):
    explorer = build(
        sw.KernelHazardExplorer, view="known noise", bandwidth=24, reflect=True, seed=seed
    )
    lower, upper = (series(explorer, f"95% pointwise band, {end}") for end in ("lower", "upper"))
    first, last = probes.numbers(explorer).fit.tested_range
    room = np.minimum(0.0125 - lower.y.to_numpy(), upper.y.to_numpy() - 0.0125)
    least = room[lower.x.between(first, last)].min()
    assert series(explorer, "this sample").x.item() == pytest.approx(least, abs=3e-4)


@pytest.mark.slow
def test_the_histogram_and_the_sentence_count_the_same_samples(build):
    explorer = build(sw.KernelHazardExplorer, view="known noise", true_noise=0)
    assert series(explorer, "repeated samples").empty
    explorer.job.start()
    explorer.job.wait(120)
    bars, rejected = series(explorer, "repeated samples"), int(explorer.summary[-4:-1])
    assert bars.y.sum() == 200
    assert 190 <= bars.y[bars.x_end < 0].sum() <= rejected <= bars.y[bars.x < 0].sum()


@pytest.mark.parametrize(
    ("values", "words"),
    [({"true_noise": 0.02}, "from 0 to the baseline"), ({"n": 1}, "at least 2")],
)
def test_a_simulation_that_cannot_be(build, values, words):
    explorer = build(sw.KernelHazardExplorer, view="known noise")
    explorer.update(**values)
    assert words in explorer.error


def test_the_shuffles_belong_to_the_data_on_show(build):
    explorer, spreads = build(sw.CompetingRisksExplorer, view="random signs"), []
    for data in "vhf", "bmt":
        explorer.data = data
        line, dip = (
            series(explorer, n).y.item() for n in ("5% of shuffles dip below", "deepest dip")
        )
        assert series(explorer, "causes shuffled").path.nunique() == 20
        assert line < dip < 0
        assert "not rejected" in explorer.summary
        spreads.append(-line)
    # Smirnov's one-sided 5% point for 107 against 218, times the radios' incidence of any event.
    smirnov = np.sqrt(-np.log(0.05) / 2 * (1 / 107 + 1 / 218)) * 325 / 369
    assert spreads[0] == pytest.approx(smirnov, rel=0.1)
    assert spreads[1] > 1.4 * spreads[0]


def test_swapping_turns_the_gap_over(build):
    explorer = build(sw.CompetingRisksExplorer, view="random signs", data="simulated")
    gap = series(explorer, "gap").y.to_numpy()
    explorer.swap = True
    np.testing.assert_allclose(series(explorer, "gap").y, -gap, atol=1e-12)
    assert "random signs are rejected" in explorer.summary


def test_fractional_weights_are_drawn_without_shuffles(build):
    data = sw.CompetingRisks([1, 2, 3], ["failure", "repair", "failure"], weight=[0.5, 1, 1])
    explorer = build(sw.CompetingRisksExplorer, view="random signs", data=data)
    probes.assert_sound(explorer)
    assert "no p-value" in explorer.summary
    assert series(explorer, "causes shuffled").empty
