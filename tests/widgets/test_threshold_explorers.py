"""The explorers of two kinds of event show the right numbers."""

import numpy as np
import probes
import pytest

import survwidgets as sw


def finish(explorer):
    explorer.job.start()
    explorer.job.wait(120)
    assert (explorer.job.running, explorer.error) == (False, "")


def test_the_radios_by_counting(build):
    # Nothing is censored before 630 hours, so the incidences are plain shares.
    summary = build(sw.CompetingRisksExplorer, at=630).summary
    assert f"maintenance came first for {107 / 369:.0%} and failure for {218 / 369:.1%}" in summary


@pytest.mark.parametrize("crossing", ["restart", "jump"])
def test_the_animation_and_its_curves_belong_to_one_crossing(build, crossing):
    table = build(sw.ThresholdExplorer, spread=0.05, crossing=crossing).to_frame()
    seen, exact = (
        table[table.series == f"maintenance, {kind}"].y.iloc[-1] for kind in ("simulated", "exact")
    )
    assert seen == pytest.approx(exact, abs=0.07)
    assert (exact == pytest.approx(0.55)) == (crossing == "restart")


def test_fit_moves_the_sliders_from_the_published_values_to_the_maximum(build):
    explorer = build(sw.ThresholdExplorer, view="data", data="bmt", law="normal")
    assert explorer.summary.count("−955.54") == 2
    finish(explorer)
    assert (
        "maximum has a log-likelihood of −955.19. The published fit has −955.54" in explorer.summary
    )
    assert "fit almost as well" in explorer.summary
    assert probes.slider(explorer, "failure level c").value == pytest.approx(25.53, rel=0.01)
    assert (
        "These values have a log-likelihood of −955.19"
        in build(lambda: eval(explorer.as_code())).summary
    )


@pytest.mark.slow
def test_the_four_intervals(build):
    explorer = build(sw.FitExplorer, view="doubt", refits=10)
    finish(explorer)
    table = explorer.to_frame()
    ends = table[table.series == "95% intervals"].x.to_numpy().reshape(4, 2)
    assert ((ends[:, 0] < 20.5) & (ends[:, 1] > 20.5))[:3].all()
    assert "The estimate of c is 20.5" in explorer.summary
    assert table[table.series.str.startswith("profile")].y.max() == 0


def waiting(explorer):
    return [text for mark in probes.marks(explorer) for text in getattr(mark, "text", ())]


@pytest.mark.slow
def test_intervals_say_that_they_are_not_measured_until_they_are(build):
    explorer = build(sw.FitExplorer, view="doubt", law="exponential", refits=10)
    assert waiting(explorer) == ["not measured yet"] * 4
    assert "held at the published fit" in explorer.summary
    finish(explorer)
    assert waiting(explorer) == []
    assert "go on beyond it" in explorer.summary
    table = explorer.to_frame()
    held = table[table.series == "α and β held"].y
    assert max(held.iloc[0], held.iloc[-1]) < -11
    explorer.data = "simulated"
    assert len(waiting(explorer)) == 4
    assert "held at a rough guess" in explorer.summary


def test_the_deepest_dip_is_marked(build):
    # By t = 1, one of the two X and neither Z has come.
    data = sw.CompetingRisks([1, 2, 3, 4], ["failure", "repair", "repair", "failure"])
    explorer = build(sw.CompetingRisksExplorer, view="random signs", data=data)
    table = explorer.to_frame()
    assert table[table.series == "deepest dip"][["x", "y"]].to_numpy().tolist() == [[1, -0.5]]
    assert "at most 0.5, at t = 1." in explorer.summary
    explorer.data = "carcinoma"
    assert "deepest dip" not in set(explorer.to_frame().series)


def test_the_published_fit_keeps_its_own_crossing(build):
    explorer = build(sw.ThresholdExplorer, view="data", data="bmt", crossing="jump")
    assert "The published fit, which restarts, has −955.62" in explorer.summary


@pytest.mark.parametrize("preset", sw.GammaProcessExplorer.presets)
def test_a_preset_leaves_the_lasers_which_it_would_not_change(build, preset):
    explorer = build(sw.GammaProcessExplorer, view="lasers")
    explorer.apply_preset(preset)
    assert explorer.view == "paths"


@pytest.mark.slow
def test_a_boundary_is_named_in_the_explorer(build):
    times = np.linspace(5, 12, 20)
    data = sw.SemiCompetingRisks(times, np.arange(20) % 2, times, np.ones(20))
    explorer = build(sw.FitExplorer, data=data)
    finish(explorer)
    assert "lies on a boundary" in explorer.summary


def test_maintenance_and_lasers(build):
    assert "s = 5.05, at 1.05" in build(sw.MaintenanceExplorer).summary
    lasers = build(sw.GammaProcessExplorer, view="lasers")
    assert "3 of the 15 real lasers" in lasers.summary
    assert "chance of 1.1%" in lasers.summary
    lasers.items_differ = True
    assert "log-likelihood is 93.7" in lasers.summary


def series(explorer, name):
    return explorer.to_frame().query("series == @name")


def test_the_illness_death_diagram_counts_the_moves(build):
    data = sw.SemiCompetingRisks([1, 2, 3, 4, 5], [1, 1, 1, 0, 0], [2, 6, 7, 4, 5], [1, 1, 0, 1, 0])
    explorer = build(sw.CompetingRisksExplorer, view="both times", data=data)
    assert waiting(explorer)[3:6] == ["3", "1", "2"]
    both = series(explorer, "non-terminal, then terminal")
    assert both[["x", "y"]].to_numpy().tolist() == [[1, 2], [2, 6]]
    explorer.data = "vhf"
    assert waiting(explorer)[:6] == ["no event", "maintenance", "failure", "107", "218", "?"]


def test_the_bars_of_the_checks_by_counting(build):
    radios = sw.datasets.load("vhf")
    early = (radios.lifetimes("maintenance").event & (radios.time <= 100)).sum()
    explorer = build(sw.FitExplorer, view="checks", check="density")
    assert series(explorer, "data").y.iloc[0] == pytest.approx(early / 369 / 100)
    explorer.check = "hazard"
    exposure = np.minimum(radios.time, 100).sum()
    assert series(explorer, "data").y.iloc[0] == pytest.approx(early / exposure)


@pytest.mark.slow
def test_the_landscape_keeps_its_cloud_while_the_point_is_dragged(build):
    explorer = build(sw.FitExplorer, view="landscape", refits=3)
    finish(explorer)
    probes.drag(probes.draggable(explorer)[0], 0, x=50.01, y=200)
    assert "c = 50 and α = 200" in explorer.summary
    assert "more than 50 below the top" in explorer.summary
    probes.find(explorer, "Climb to the crest").click()
    # The profile at c = 50 is −2377.526, and the maximum −2377.03.
    assert "is 0.5 below the top" in explorer.summary
    assert "In 3 refits" in explorer.summary
    explorer.data = "bmt"
    assert "not known yet" in explorer.summary
    assert series(explorer, "bootstrap refits").empty
