"""What a teacher meets while writing an explorer from the guide."""

import numpy as np
import probes
import pytest
from numpy.testing import assert_allclose

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets.widgets import kit


class Plain(kit.View):
    controls = ("size",)

    def build(self):
        self.plot = kit.Plot(kit.Axis("x", 0, 4), kit.Axis("y", 0, 10))
        self.bars = self.plot.bars(kit.theme.MODEL, "bars")
        return [self.plot]

    def compute(self, settings):
        return settings.size

    def draw(self, numbers):
        self.bars.fill([0], [1], [numbers])

    def describe(self, numbers):
        return f"It is {numbers:g}."


def explorer_class(*views, **members):
    size = kit.Slider(1.0, 0, 5, 0.5, label="size")
    return type("Mine", (sw.Explorer,), {"views": views, "size": size, **members})


def view_with(**members):
    return type("Other", (Plain,), members)


def test_two_views_may_not_share_a_name():
    with pytest.raises(ValueError, match="two views named 'main': Plain and Other"):
        explorer_class(Plain, view_with())


@pytest.mark.parametrize(
    ("view", "members", "words"),
    [
        ({"controls": ("sise",)}, {}, "Other.controls names 'sise'.*Did you mean 'size'"),
        ({"controls": "size"}, {}, r"Write controls = \('size',\)"),
        ({}, {"on": kit.Switch(False, label="on", needs={"law": "a"})}, "needs of on names 'law'"),
        ({"controls": ()}, {}, "no 'size', only seed.*controls"),
        ({"build": lambda self: None}, {}, "must return a list of its plots"),
        ({"build": lambda self: Plain.build(self)[0].line("blue")}, {}, "kit.theme.TRUTH"),
    ],
)
def test_a_slip_in_the_declaration_is_named(view, members, words):
    with pytest.raises((ValueError, TypeError, AttributeError), match=words):
        explorer_class(view_with(**view), **members)()


def test_a_slip_in_a_view_that_is_not_on_show_is_found_at_once():
    with pytest.raises(ValueError, match="names 'sise'"):
        explorer_class(Plain, view_with(name="second", controls=("sise",)))()


@pytest.mark.parametrize("wrong", [{"colour": "red"}, {"line": "--"}, {"symbol": "star"}])
def test_a_look_that_the_theme_lacks_is_refused_with_the_choices(wrong):
    with pytest.raises(ValueError, match=r"Choose one of: (ink|solid|circle), "):
        kit.theme.Look(**{"colour": "blue"} | wrong)


@pytest.mark.parametrize("bug", [lambda: {}["<b>"], lambda: np.ones(2) + np.ones(3)])
def test_a_bug_in_draw_keeps_its_traceback(build, bug):
    def draw(self, numbers):
        Plain.draw(self, numbers)
        if numbers > 2:
            bug()

    explorer = build(explorer_class(view_with(draw=draw)))
    probes.slider(explorer, "size").value = 3
    shown = probes.with_class(explorer, "sw-error").value
    assert explorer.error.startswith("This picture could not be drawn")
    assert "test_authoring.py" in shown
    assert ", in draw" in shown
    assert "<b>" not in shown
    assert explorer.last_exception.__traceback__ is not None
    explorer.size = 1
    assert (explorer.error, explorer.last_exception) == ("", None)


def test_advice_from_compute_shows_no_traceback(build):
    explorer = build(sw.GammaProcessExplorer)
    explorer.c = -1
    assert "Traceback" not in probes.with_class(explorer, "sw-error").value
    assert str(explorer.last_exception) == explorer.error != ""


@pytest.mark.parametrize(
    ("arguments", "x", "y"),
    [
        (([1, 2], 0, [3, 5]), [0.6, 0.6, 1.4, 1.4, 1.6, 1.6, 2.4, 2.4], [0, 3, 3, 0, 0, 5, 5, 0]),
        (([0, 1], [1, 3], [3, 5]), [0, 0, 1, 1, 1, 1, 3, 3], [0, 3, 3, 0, 0, 5, 5, 0]),
        (([0, 1, 3], 0, [3, 5, 5], True), [0, 0, 1, 1, 1, 1, 3, 3], [0, 3, 3, 0, 0, 5, 5, 0]),
        (([2], 1, 4), [1.6, 1.6, 2.4, 2.4, 1.6], [1, 4, 4, 1, 1]),
    ],
    ids=["centres", "edges", "steps", "floating"],
)
def test_bars_set_draws_bars(build, arguments, x, y):
    explorer = build(explorer_class(view_with(draw=lambda self, _: self.bars.set(*arguments))))
    (mark,) = probes.marks(explorer)
    assert_allclose([mark.x, mark.y], [x, y], rtol=1e-6)


def test_a_log_axis_leaves_out_only_the_points_that_it_cannot_show(build):
    def build_plot(self):
        plot = kit.Plot(kit.Axis("x", 0.1, 10, log=True), kit.Axis("y"))
        self.line = plot.line(kit.theme.TRUTH)
        return [plot]

    view = view_with(build=build_plot, draw=lambda self, _: self.line.set([0, 1, 2], [1, 2, 3]))
    (mark,) = probes.marks(build(explorer_class(view)))
    assert mark.x.min() > 0
    assert mark.y[np.isfinite(mark.y)].tolist() == [2, 3]


class Curve(kit.View):
    controls = ("data",)

    def build(self):
        self.time = kit.Axis("t", 0, 6)
        plot = kit.Plot(self.time, kit.Axis("S"))
        self.curve = kit.SurvivalCurve(plot, kit.theme.KAPLAN_MEIER, "curve")
        self.at_risk = kit.AtRiskTable(self.time)
        return [plot, self.at_risk.plot]

    def compute(self, settings):
        return est.kaplan_meier(settings.data)

    def draw(self, curve):
        self.curve.draw(curve)
        self.at_risk.draw({"at risk": curve.risk_table})

    def describe(self, curve):
        return f"{curve.risk_table.events.sum():g} events"


def test_censoring_marks_the_at_risk_table_and_the_data_menu_are_public(build):
    kind = explorer_class(Curve, data=kit.LifetimesChoice("aml", "bmt"))
    explorer = build(kind, data=sw.CompetingRisks([1, 3, 5, 5], [1, 0, 2, 1]))
    _, rings, counts = probes.marks(explorer)
    assert (rings.x.tolist(), rings.y.tolist()) == ([3], [0.75])
    assert (counts.x.tolist(), counts.text.tolist()) == ([0, 2, 4, 6], ["4", "3", "2", "0"])
    probes.find(explorer, "data").index = 0
    assert explorer.summary == "18 events"
    with pytest.raises(ValueError, match="No bundled lifetimes are named 'lasers'"):
        kit.LifetimesChoice("lasers")
