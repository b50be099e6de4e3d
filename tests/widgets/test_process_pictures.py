"""The pictures of wear, of a noisy hazard and of repeated samples draw what they name."""

import numpy as np
import probes
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import survwidgets as sw
from survwidgets import teaching


def series(explorer, name):
    rows = explorer.to_frame().query("series == @name")
    return rows.x.to_numpy(), rows.y.to_numpy()


def layers(explorer, panel):
    return [layer for layer in probes.shown_picture(explorer).canvases[panel].layers if layer.used]


@pytest.mark.parametrize("c", [4, 7])
def test_the_level_cuts_the_wears_density_at_the_survival(build, c):
    explorer = build(sw.GammaProcessExplorer, view="survival", c=c, time=0.7)
    working, failed = (
        abs(np.trapezoid(x - 0.7, wear))
        for x, wear in (series(explorer, f"wear {part} c") for part in ("at most", "beyond"))
    )
    exact = stats.gamma(3.5).cdf(c)
    assert working / (working + failed) == pytest.approx(exact, abs=0.002)
    assert f"S(0.7) = {exact:.3f}" in explorer.summary


def test_dragging_the_level_holds_the_time(build):
    explorer = build(sw.GammaProcessExplorer, view="survival")
    end = explorer.player.time
    next(layer for layer in layers(explorer, 0) if layer.label == "level c").drag(9.1)
    assert (explorer.c, explorer.time) == (9, end)


def test_every_cross_has_a_brick_and_the_latest_is_tied_to_its_own(build):
    explorer = build(sw.GammaProcessExplorer, n=60, time=1.5)
    large = next(m.widget.x for m in layers(explorer, 0) if m.kind == "points")
    # A small cross is two strokes of one line, each with a gap after it.
    small = next(m.widget.x for m in layers(explorer, 0) if m.widget.y.shape == (6 * 40 - 1,))
    crosses = np.append(large, (small[::6] + small[1::6]) / 2)
    failed, (left, heights) = crosses[crosses <= 1.5], series(explorer, "failure times")
    assert len(crosses) == 60
    assert_allclose(heights * left[1] * 60, np.histogram(failed, 24, (0, 24 * left[1]))[0])
    tie = next(m.widget for m in layers(explorer, 1) if m.widget.y.shape == (7,))
    latest = large[large <= 1.5].max()
    pile = ((failed // left[1] == latest // left[1]) & (failed <= latest)).sum()
    assert (tie.x[0], tie.y[1]) == pytest.approx((latest, pile / (60 * left[1])))


@pytest.mark.parametrize("view", ["paths", "one item"])
def test_one_item_fills_its_time_axis(build, view):
    explorer = build(sw.GammaProcessExplorer)
    explorer.apply_preset("One item, jump by jump")
    explorer.view = view
    assert series(explorer, "wear")[0].max() > 0.6 * probes.limits(explorer)[0][1]


def test_the_overshoot_is_not_shown_before_it_happens(build):
    explorer = build(sw.GammaProcessExplorer, view="one item")
    times, wear = series(explorer, "overshoot")
    assert wear[0] == 7 < wear[1] == series(explorer, "wear")[1][-1]
    explorer.time = 0.99 * times[0]
    assert "still works" in explorer.summary
    assert not len(series(explorer, "overshoot")[0])


def test_w_is_the_stormy_area_less_the_calm_area(build):
    explorer = build(sw.TelegraphExplorer, view="one history", floor=3, speed=1)
    assert set(series(explorer, "hazard r + V")[1]) == {2, 4}
    stormy, calm = (
        np.trapezoid(series(explorer, f"{name} spell, {edge}")[1] - 3, times)
        for times in series(explorer, "hazard r + V")[:1]
        for name, edge in (("stormy", "upper"), ("calm", "lower"))
    )
    assert stormy > 0 > calm
    assert series(explorer, "this history")[1][-1] == pytest.approx(stormy + calm)


@pytest.mark.parametrize(("name", "unequal"), [("speed", False), ("speed_down", True)])
def test_the_noise_comes_back_with_the_floor_until_it_is_set_anew(build, name, unequal):
    explorer = build(sw.TelegraphExplorer, unequal=unequal, **{name: 1.5})
    floor = probes.slider(explorer, "its lowest value r₀")
    for value, size in (1, 1), (0.5, 0.5), (1.2, 1.2), (3, 1.5), (1, 1):
        floor.value = value
        assert (getattr(explorer, name), explorer.error) == (size, "")
    explorer.update(**{name: 0.8})
    floor.value = 2
    assert getattr(explorer, name) == 0.8


def test_the_kernel_distribution_function_of_the_melanoma_times(build):
    explorer = build(sw.KernelHazardExplorer, view="distribution", at=50)
    times, failed = series(explorer, "kernel distribution function")
    v = np.clip((times[:, None] - sw.datasets.load("melanoma").time) / 6, -(5**0.5), 5**0.5)
    assert_allclose(failed, (0.5 + 3 * (v - v**3 / 15) / (4 * 5**0.5)).mean(axis=1), atol=1e-9)
    assert "0.00913 / 0.502 = 0.0182" in explorer.summary


def test_an_error_that_rounds_to_nothing_has_no_sign(build):
    # Nothing has failed yet, and the truth is exp(−0.025⁵).
    explorer = build(sw.SamplingExplorer, view="close-up", shape=5, at=0.25, samples=2)
    assert "has the bias 0.000 " in explorer.summary


@pytest.mark.slow
@pytest.mark.parametrize(("lesson", "guide", "task"), [("08", "average", 0), ("09", "wear", 2)])
def test_a_ghost_stays_within_its_axis(lesson, guide, task):
    guide = teaching.Lesson(lesson).guide(guide)
    guide.tasks[task].reveal()
    picture = probes.shown_picture(guide.explorer)
    panel = picture.canvases[-1]
    (ghost,) = (m.widget for m in panel.layers if m in picture.ghosts.layers and m.widget.visible)
    assert np.nanmax(ghost.y) <= panel.y.limits[1]
    guide.close()
