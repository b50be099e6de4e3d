"""The level S, by its own parameters or by q, and the item that carries it."""

import numpy as np
import probes
import pytest
from scipy import stats

import survwidgets as sw
from survwidgets import models

LAWS = [
    ({"shape": 9, "rate": 1.5}, stats.gamma(9, scale=1 / 1.5)),
    ({"mu": 2, "sigma": 0.25}, stats.lognorm(0.25, scale=np.exp(2))),
    ({"law": "normal", "mu": 6, "sigma": 3}, stats.truncnorm(-2, np.inf, 6, 3)),
    ({"law": "exponential", "rate": 0.1}, stats.expon(scale=10)),
    ({"upper": 10}, stats.uniform(0, 10)),
    ({"lower": 4, "upper": 12}, stats.uniform(4, 8)),
]


def drawn(explorer, series, quantity="wear"):
    table = explorer.to_frame()
    return table[(table.series == series) & table.quantity.str.startswith(quantity)]


@pytest.mark.parametrize(("given", "law"), LAWS)
def test_with_its_own_parameters_s_stays_put_and_q_follows_c(build, given, law):
    explorer = build(sw.ThresholdExplorer, view="one item", **given)
    level = probes.numbers(explorer).own_level
    for c in 7, 9:
        probes.drag_line(explorer, "level c", c)
        assert probes.numbers(explorer).own_level == level
        assert float(explorer.summary.split("q = ")[1][:-1]) == pytest.approx(law.cdf(c), abs=6e-4)


def test_by_default_q_is_held(build):
    assert "comes first for 55%" in build(sw.ThresholdExplorer, c=12).summary


def test_the_basic_law_has_q_among_its_own(build):
    explorer = build(sw.ThresholdExplorer, s=3, q=0.4, law="basic")
    assert vars(probes.numbers(explorer).model.law) == {"s": 3, "q": 0.4}
    probes.slider(explorer, "failure level c").value = 2
    assert (explorer.error, explorer.s) == ("", 1.98)


@pytest.mark.parametrize("law", sw.ThresholdExplorer.law.options)
def test_the_tick_box_changes_the_sliders_and_not_the_model(build, law):
    explorer = build(sw.ThresholdExplorer, view="one item", law=law, q=0.9, c=15)
    before, box = (
        probes.numbers(explorer).model.params,
        probes.find(explorer, "hold q when c moves"),
    )
    for ticked in False, True:
        box.value = ticked
        assert (explorer.error, explorer.hold_q) == ("", ticked)
        assert probes.numbers(explorer).model.params == pytest.approx(before, rel=1e-5)


@pytest.mark.parametrize("given", [{"q": 0.4, "shape": 3}, {"law": "gamma", "mu": 2}])
def test_values_that_do_not_go_together_are_refused(given):
    with pytest.raises(ValueError, match="either by shape and rate, or by q and spread"):
        sw.ThresholdExplorer(**given)


def test_either_kind_of_value_takes_over_from_the_other(build):
    explorer = build(sw.ThresholdExplorer, shape=9)
    explorer.q = 0.8
    assert "comes first for 80%" in explorer.summary
    explorer.update(law="uniform", upper=14)
    assert (explorer.error, explorer.as_code().count("q=0.8")) == ("", 0)
    assert "comes first for 50%" in explorer.summary


@pytest.mark.parametrize("law", sw.ThresholdExplorer.law.options)
def test_a_dragged_warning_level_follows_the_pointer(build, law):
    explorer = build(sw.ThresholdExplorer, view="one item", law=law, seed=9)
    probes.drag_line(explorer, "level S", 4, 2.5)
    assert drawn(explorer, "level S").y.item() == pytest.approx(2.5, rel=2e-3)
    explorer.undo()
    assert explorer.is_reset()


def test_the_model_goes_from_one_item_to_many_but_not_on_to_real_data(build):
    explorer = build(sw.ThresholdExplorer, view="one item", shape=12, rate=2, c=9, seed=9)
    warning = drawn(explorer, "maintenance").iloc[0]
    for view in "ten items", "paths":
        explorer.view = view
        assert drawn(explorer, "maintenance").iloc[0][["x", "y"]].tolist() == [warning.x, warning.y]
    explorer.view = "data"
    assert explorer.summary.count("−2,377.08") == 2


def test_the_magnifier_tells_a_restart_from_a_jump(build):
    explorer = build(sw.ThresholdExplorer, view="one item", shape=12, rate=2, seed=9)
    level, landing = drawn(explorer, "overshoot", "").y
    assert drawn(explorer, "maintenance").y.item() == pytest.approx(level)
    explorer.crossing = "jump"
    assert drawn(explorer, "maintenance").y.item() == landing > level + 1


@pytest.mark.parametrize("crossing", ["restart", "jump"])
def test_the_wear_at_each_event_lies_on_the_items_path(crossing):
    params = {"alpha": 5, "beta": 1, "c": 7, "shape": 12.25, "rate": 1.75}
    items = models.ThresholdModel.from_params("gamma", params, crossing).paths(50, rng=3)
    time, wear = items.steps()
    first = np.minimum(items.non_terminal, items.terminal)[:, None]
    np.testing.assert_allclose(items.first_wear, np.where(time <= first, wear, 0).max(axis=1))
    np.testing.assert_allclose(items.terminal_wear, wear[:, -1])


@pytest.mark.parametrize("ends", [{"lower": 1, "upper": 2}, {"lower": 20, "upper": 30}])
@pytest.mark.parametrize("view", ["one item", "ten items", "paths", "data"])
def test_all_of_s_may_lie_on_one_side_of_c(build, view, ends):
    explorer = build(sw.ThresholdExplorer, view=view, **ends)
    probes.assert_sound(explorer)
    probes.find(explorer, "hold q when c moves").value = True
    probes.assert_sound(explorer)
