"""The explorers of life tests: their handles, and what they make of a user's data."""

import numpy as np
import probes
import pytest
from numpy.testing import assert_allclose

import survwidgets as sw


@pytest.mark.parametrize("paper", ["weibull", "lognormal", "loglogistic"])
@pytest.mark.parametrize("moved", [0, 1])
def test_a_handle_turns_the_line_about_the_other(build, paper, moved):
    explorer = build(sw.ProbabilityPlotExplorer, paper=paper)
    (handles,) = probes.draggable(explorer)
    wanted = handles.x * np.where(np.arange(2) == moved, 1.3, 1)
    probes.drag(handles, moved, x=float(wanted[moved]))
    assert_allclose(handles.x, wanted, rtol=0.01)
    for beyond in 1e-3, 1e9:
        probes.drag(handles, moved, x=beyond)
        probes.assert_sound(explorer)


def test_the_paper_is_read_out_more_finely_than_it_is_ruled(build):
    explorer = build(sw.ProbabilityPlotExplorer, view="best line")
    names = probes.with_class(explorer, "sw-tools").plots[0]["y"]["names"]
    assert min(names, key=lambda pair: abs(pair[0] - np.log(-np.log(0.87))))[1] == "13%"
    assert len(probes.figures(explorer)[0].axes[1].tick_values) < 12
    probes.drag_line(explorer, "", np.log(-np.log(0.6)))
    assert explorer.percent == 40


def test_adjusting_rescales_each_time_by_its_fitted_time_ratio(build):
    frame = build(sw.AcceleratedLifeExplorer, view="extrapolate", adjust=True).to_frame()
    data = sw.datasets.load("capacitor")
    # The coefficient is that of survreg(Surv(time, event) ~ temperature + voltage).
    expected = data.time * np.exp(-0.02890466 * (170 - data.covariate("temperature")))
    shown = frame[frame.series == "failure"].y
    assert_allclose(np.unique(shown), np.unique(expected[data.event]), rtol=1e-6)


AWKWARD = {
    "missing values": sw.datasets.load("lung"),
    "intervals and labels": sw.datasets.load("cosmesis"),
    "late entry": sw.datasets.load("channing"),
    "one failure time": sw.Lifetimes([5] * 4, [1] * 4, covariates={"x": [1, 2, 1, 2]}),
    "an empty batch": sw.Lifetimes(
        [0, 1, 2, 3, 4, 6],
        [0, 1, 1, 1, 1, 0],
        weight=[1, 1, 0, 2.5, 1, 1000],
        covariates={"level": [-1, 0, 1, 0, 1, 5], "scale": list("uvwuvu")},
    ),
}


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("kind", [sw.ProbabilityPlotExplorer, sw.AcceleratedLifeExplorer])
def test_a_users_data_are_shown(build, kind, name):
    explorer, rng = build(kind, data=AWKWARD[name]), np.random.default_rng(1)
    showing = [view.name for view in kind.views if "data" in view.controls]
    assert explorer.view in showing
    for view in showing:
        explorer.view = view
        assert probes.marks(explorer)
        for _ in range(6):
            control = rng.choice([c for c in probes.controls(explorer) if c.description != "data"])
            control.set_state(probes.positions(control)[rng.choice([0, -1])])
            probes.assert_sound(explorer)


def test_data_without_covariates_are_sent_to_the_other_explorer():
    with pytest.raises(ValueError, match="ProbabilityPlotExplorer"):
        sw.AcceleratedLifeExplorer(data="genfan")
