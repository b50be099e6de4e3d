import ipywidgets
import numpy as np
import probes
import pytest
from ipywidgets.widgets.widget import _instances
from probes import picture, slider
from traitlets import TraitError

import survwidgets as sw
from survwidgets.widgets import kit


def test_traits_and_controls_are_linked_both_ways(build):
    explorer, heard = build(sw.GammaProcessExplorer, alpha=2), []
    explorer.observe(lambda change: heard.append(change.new), "alpha")
    handle = slider(explorer, "wear rate α")
    number = probes.find(explorer, "wear rate α", ipywidgets.FloatText)
    assert handle.value == number.value == 2
    explorer.alpha = 3
    assert handle.value == number.value == 3
    handle.set_state({"value": 0})
    assert explorer.alpha == number.value == 0.5
    number.set_state({"value": 2.345})
    assert explorer.alpha == handle.value == 2.345
    number.set_state({"value": -7})
    assert (explorer.alpha, number.value, explorer.error) == (0.5, 0.5, "")
    assert heard == [3, 0.5, 2.345, 0.5]


def test_an_observer_may_set_another_parameter(build):
    explorer = build(sw.GammaProcessExplorer)
    explorer.observe(lambda change: setattr(explorer, "c", 2 * change.new), "alpha")
    slider(explorer, "wear rate α").value = 3
    assert explorer.summary == build(sw.GammaProcessExplorer, alpha=3, c=6).summary


def test_the_browser_gets_only_positions_that_it_will_not_round(build):
    state = slider(
        build(sw.TelegraphExplorer, floor=1.001, speed=1), "its lowest value r₀"
    ).get_state()
    assert [state[key] for key in ("min", "max", "step", "value")] == [0, 76, 1, 16]


def test_the_browser_hears_of_a_new_range_before_the_value_in_it(build):
    state = slider(build(sw.PexeExplorer), "number of items n").get_state(["value", "max"])
    assert list(state) == ["max", "value"]


def test_a_value_beyond_the_slider_widens_it_for_good(build):
    explorer = build(sw.GammaProcessExplorer)
    explorer.c = 60
    assert (explorer.c, slider(explorer, "failure level c").max, explorer.error) == (60, 60, "")
    slider(explorer, "failure level c").value = 30
    slider(explorer, "wear rate α").value = 3
    assert (explorer.c, slider(explorer, "failure level c").max) == (30, 60)


def test_a_value_that_the_model_refuses_keeps_the_last_good_picture(build):
    explorer = build(sw.GammaProcessExplorer)
    before = picture(explorer), explorer.summary
    explorer.alpha = -1
    assert "wear rate α" in explorer.error
    assert "positive" in probes.with_class(explorer, "sw-error").value
    assert (picture(explorer), explorer.summary) == before
    assert slider(explorer, "wear rate α").min == 0.5
    explorer.time = 1
    assert explorer.error
    explorer.alpha = 4
    assert explorer.error == ""


def test_the_learner_pulls_a_dependent_slider_along_but_code_is_never_clipped(build):
    explorer = build(sw.TelegraphExplorer, floor=2, speed=1.5)
    slider(explorer, "its lowest value r₀").value = 1
    assert (explorer.speed, slider(explorer, "noise size c").max, explorer.error) == (1, 1, "")
    explorer.floor = 0.5
    assert explorer.speed == 1
    assert "raise the hazard's floor to at least 1" in explorer.error
    explorer.update(floor=0.4, speed=0.3)
    assert explorer.error == ""


def test_a_parameter_brings_what_it_needs_and_resets_what_hangs_on_it(build):
    explorer = build(sw.PexeExplorer, n=100)
    explorer.data = "aml"
    assert explorer.summary.startswith("18 failures, 5 censored")
    explorer.sigma = 0.3
    assert (explorer.data, explorer.law) == ("simulated", "lognormal")
    with explorer.hold_trait_notifications():
        explorer.n, explorer.data = 7, "light_bulbs"
    assert explorer.summary.startswith("7 failures")


@pytest.mark.parametrize(
    ("values", "error", "message"),
    [
        ({"alfa": 2}, TypeError, "no parameter 'alfa'.*alpha"),
        ({"alpha": "2"}, TraitError, "finite number"),
        ({"alpha": np.nan}, TraitError, "finite number"),
        ({"n": 2.5}, TraitError, "whole number"),
        ({"view": "hazards"}, TraitError, "'survival', 'hazard'"),
        ({"items_differ": 1}, TraitError, "True or False"),
        ({"seed": -1}, TraitError, "0 or more"),
        ({"c": 0}, ValueError, "failure level c"),
    ],
)
def test_the_constructor_refuses_clearly_and_leaves_nothing_behind(values, error, message):
    before = set(_instances)
    with pytest.raises(error, match=message):
        sw.GammaProcessExplorer(**values)
    assert set(_instances) <= before


def test_axes_hold_until_the_picture_would_leave_them_or_shrinks_to_a_sliver(build):
    explorer = build(sw.GammaProcessExplorer)

    def time_axis(alpha):
        explorer.alpha = alpha
        return probes.limits(explorer)[0]

    opening = time_axis(5)
    assert time_axis(10) == time_axis(4.5) == opening
    wide = time_axis(0.5)
    assert wide[1] > 28
    assert time_axis(1) == wide
    assert time_axis(5) == opening


def test_copy_as_code_follows_the_state(build):
    explorer = build(sw.GammaProcessExplorer, alpha=2)
    probes.find(explorer, "Copy as code").value = True
    explorer.c = 3.5
    assert "sw.GammaProcessExplorer(alpha=2, c=3.5)" in probes.with_class(explorer, "sw-code").value


class Fragile(kit.View):
    controls = ("size",)

    def build(self):
        plot = kit.Plot(kit.Axis("x"), kit.Axis("y"))
        self.points = plot.points(kit.theme.TRUTH, "<i>label</i>")
        self.points.on_click(lambda position: {}[position])
        return [plot]

    def compute(self, settings):
        return 1 / settings.size

    def draw(self, numbers):
        self.points.set([0.5], [numbers])

    def describe(self, numbers):
        return f"<b>{numbers}</b>"


class FragileExplorer(kit.Explorer):
    views = (Fragile,)
    size = kit.Slider(1, 0, 2, label="size s")


def test_a_bug_in_a_view_is_shown_and_not_lost_in_a_callback(build):
    explorer = build(FragileExplorer)
    slider(explorer, "size s").set_state({"value": 0})
    assert "ZeroDivisionError" in explorer.error
    probes.find(explorer, "Reset").click()
    assert explorer.error == ""
    click = {"event": "element_click", "data": {"index": 0}}
    probes.marks(explorer)[0]._handle_custom_msg(click, [])
    assert "KeyError" in explorer.error


def test_text_stays_text(build):
    explorer = build(FragileExplorer)
    assert "&lt;b&gt;1.0" in probes.with_class(explorer, "sw-summary").value
    assert "&lt;i&gt;label" in probes.with_class(explorer, "sw-legend").value
