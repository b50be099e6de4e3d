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
        table[table.series == f"Z, {kind}"].y.iloc[-1] for kind in ("simulated", "exact")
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
    assert "ridge" in explorer.summary
    assert probes.slider(explorer, "failure level c").value == pytest.approx(25.53, rel=0.01)
    assert (
        "These values have a log-likelihood of −955.19"
        in build(lambda: eval(explorer.as_code())).summary
    )


def test_the_four_intervals(build):
    explorer = build(sw.FitExplorer, view="doubt", refits=10)
    finish(explorer)
    table = explorer.to_frame()
    ends = table[table.series == "95% intervals"].x.to_numpy().reshape(4, 2)
    assert ((ends[:, 0] < 20.5) & (ends[:, 1] > 20.5))[:3].all()
    assert "The estimate of c is 20.5" in explorer.summary
    assert table[table.series.str.startswith("profile")].y.max() == 0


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
