"""The pictures and summaries show the right numbers."""

import numpy as np
import probes
import pytest
from numpy.testing import assert_allclose
from probes import marks
from scipy import stats

import survwidgets as sw

PEXE_VIEWS = [view.name for view in sw.PexeExplorer.views]


def drawn(explorer, panel, colour, kind="Lines"):
    figure = probes.figures(explorer)[panel]
    mine = [m for m in figure.marks if m.visible and m.colors == [f"var(--sw-{colour})"]]
    return [mark for mark in mine if type(mark).__name__ == kind]


def test_pexe_curves_of_the_eight_items(build):
    explorer = build(sw.PexeExplorer, data="kaplan_meier_1958", at=5)
    assert "5 months: Kaplan–Meier 0.700, PEXE 0.606" in explorer.summary
    (steps,), (slopes,) = drawn(explorer, 0, "blue"), drawn(explorer, 0, "vermilion")
    assert_allclose(
        [steps.x, steps.y * 80],
        [[0, 0.8, 3.1, 5.4, 9.2, 12.1], [80, 70, 56, 42, 21, 21]],
        rtol=1e-6,
    )
    assert_allclose([slopes.x[-1], slopes.y[-1]], [9.2, 0.3839814153], rtol=1e-6)
    assert "no data" in probes.with_class(explorer, "sw-legend").value


def test_the_shaded_area_is_the_time_on_test_and_a_click_picks_it(build):
    explorer = build(sw.PexeExplorer, data="kim_proschan", view="time on test")
    (failures,) = drawn(explorer, 0, "purple", "Scatter")
    failures._handle_custom_msg({"event": "element_click", "data": {"index": 1}}, [])
    (area,) = drawn(explorer, 0, "vermilion")
    assert explorer.interval == 2
    assert abs(np.trapezoid(area.y, area.x)) == pytest.approx(20.8)
    assert "6 × 1.5 + 5 × 1 + 4 × 1.7 = 20.8" in explorer.summary


def test_a_dragged_censoring_moves_only_the_pexe_until_it_passes_a_failure(build):
    explorer = build(sw.PexeExplorer, data="kaplan_meier_1958", view="drag a censoring")
    (rings,) = drawn(explorer, 2, "paper", "Scatter")

    def drag_to(x):
        probes.drag(rings, 1, x=x)
        return [np.abs(drawn(explorer, 1, colour)[0].y).max() for colour in ("blue", "vermilion")]

    steps, slopes = drag_to(1.2)
    assert (explorer.item, explorer.moved_to, steps) == (2, 1.2, 0)
    assert slopes == pytest.approx(np.exp(-1 / 8) * (np.exp(-2.3 / 13.6) - np.exp(-2.3 / 12.1)))
    assert drag_to(4)[0] == pytest.approx(7 / 8 * (5 / 6 - 4 / 5))
    drag_to(-50)
    assert (explorer.moved_to, explorer.error) == (0.05, "")


@pytest.mark.parametrize("view", PEXE_VIEWS)
@pytest.mark.parametrize(("rows", "unit"), [(1, 1), (5, 1e-3), (5, 1e7), (100_000, 1)])
def test_own_data_of_any_size_and_unit(build, view, rows, unit):
    rng = np.random.default_rng(rows)
    data = sw.Lifetimes(unit * rng.weibull(2, rows), np.arange(rows) % 3 != 1, unit="<b>$x$</b>")
    explorer = build(sw.PexeExplorer, data=data, view=view)
    assert (explorer.error, probes.find(explorer, "data").label) == ("", "your data")
    assert sum(mark.y.size for mark in marks(explorer)) < 25_000
    assert unit / 10 < probes.limits(explorer)[0][1] < unit * 10
    assert "<b>" not in probes.with_class(explorer, "sw-summary").value


@pytest.mark.slow
@pytest.mark.parametrize("view", PEXE_VIEWS)
@pytest.mark.parametrize(
    "data",
    [
        sw.Lifetimes([1, 2], [0, 0]),
        sw.Lifetimes([0], [1]),
        sw.Lifetimes([0, 0, 3], [1, 0, 1], weight=[0.5, 2, 0]),
        sw.Lifetimes([2, 3, 8, 9], [1, 1, 1, 0], entry=[0, 1, 5, 5]),
        sw.CompetingRisks([1, 2, 3], ["a", "none", "b"], "none"),
    ],
)
def test_awkward_data_are_drawn_and_copied_as_code(build, view, data):
    explorer = build(sw.PexeExplorer, data=data, view=view)
    rebuilt = eval(explorer.as_code())
    assert rebuilt.summary == explorer.summary != ""
    rebuilt.close()
    for control in probes.controls(explorer)[1:]:
        for position in 0, -1:
            control.set_state(probes.positions(control)[position])
            assert explorer.error == ""


def test_gamma_paths_are_jumps_and_their_failures_pile_up(build):
    explorer = build(sw.GammaProcessExplorer, alpha=2, beta=1, c=7, n=400, time=3)
    (others,) = drawn(explorer, 0, "sky")
    assert others.interpolation == "step-after"
    assert (others.y[:, -1] > 7).all()
    exact = stats.gamma(6).sf(7)
    assert f"the exact distribution says {exact:.1%}" in explorer.summary
    bars, _ = drawn(explorer, 1, "purple")
    share = np.trapezoid(bars.y, bars.x)
    assert f"{round(400 * share)} of 400 items" in explorer.summary
    assert share == pytest.approx(exact, abs=0.07)


def test_telegraph_case_a(build):
    explorer = build(sw.TelegraphExplorer, view="envelopes")
    explorer.apply_preset("(a) Two peaks of width")
    assert "t = 0.32 " in explorer.summary
    assert "t = 1.12 " in explorer.summary
    explorer.view = "mean and variance"
    assert "mean of X is 0.7393" in explorer.summary
    assert "variance is 0.00213" in explorer.summary
    explorer.view = "one moment"
    assert "a = 0.577 and b = 0.844" in explorer.summary


def test_the_slice_accounts_for_every_path_on_both_sides(build):
    explorer = build(sw.TelegraphExplorer, view="one moment", rate=2, at=0.5)
    (density,), (atoms,) = drawn(explorer, 1, "ink"), drawn(explorer, 1, "ink", "Scatter")
    assert_allclose(atoms.y, np.exp(-1) / 2, rtol=1e-6)
    assert 20 * np.trapezoid(density.y, density.x) == pytest.approx(1 - np.exp(-1), rel=1e-4)
    (bars,), (stems,) = drawn(explorer, 1, "sky"), drawn(explorer, 1, "green")
    assert bars.y.sum() / 2 + stems.y.sum() == pytest.approx(1)


def test_once_all_have_failed_the_summary_points_to_where_the_noise_mattered(build):
    explorer = build(sw.TelegraphExplorer, floor=4, speed=1)
    # The width exp(−3t) − exp(−5t) peaks at t = ln(5/3) / 2 = 0.255.
    assert "near t = 0.26" in explorer.summary
    explorer.time = 1
    # 1 − exp(−3) and 1 − exp(−5).
    assert "The best case is 95% and the worst 99.3%" in explorer.summary
