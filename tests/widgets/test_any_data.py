"""Every view that takes data works with few rows and many, and in any unit of time."""

from functools import cache

import numpy as np
import probes
import pytest
from traitlets import TraitError

import survwidgets as sw

TAKERS = [
    (kind, view.name) for kind in probes.SWEPT for view in kind.views if "data" in view.controls
]
SHAPES = [(5, 1.0), (100_000, 1.0), (60, 5e6), (60, 2e-3)]


@cache
def study(rows, scale):
    rng = np.random.default_rng(rows)
    death, relapse = rng.weibull(1.6, rows), rng.weibull(1.2, rows) * 1.1
    last = np.minimum(death, rng.exponential(4, rows))
    first = np.minimum(relapse, last)
    group = np.arange(rows) % 2
    return sw.SemiCompetingRisks(
        first * scale, relapse < last, last * scale, last == death, group=group, unit="hours"
    )


@pytest.mark.slow
@pytest.mark.parametrize(("rows", "scale"), SHAPES)
@pytest.mark.parametrize(("kind", "view"), TAKERS)
def test_every_view(build, kind, view, rows, scale):
    explorer = build(kind, view=view, data=study(rows, scale))
    probes.assert_sound(explorer)
    assert probes.marks(explorer)
    for control in probes.controls(explorer) if rows < 1000 else ():
        if control.description != "data" and control in probes.controls(explorer):
            moves = probes.positions(control)
            for move in moves[0], moves[-1], moves[len(moves) // 2]:
                control.set_state(move)
                probes.assert_sound(explorer)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "view"), TAKERS)
def test_the_curves_fill_the_picture_in_any_unit(build, kind, view):
    for scale in 5e6, 2e-3:
        for figure in probes.figures(build(kind, view=view, data=study(60, scale)))[:1]:
            axis = figure.axes[0].scale
            drawn = [mark.x.ravel() for mark in figure.marks if mark.visible]
            if drawn and type(axis).__name__ == "LinearScale" and view != "laws":
                x = np.concatenate(drawn)
                inside = x[(axis.min <= x) & (x <= axis.max)]
                assert np.ptp(inside) > 0.3 * (axis.max - axis.min)


@pytest.mark.parametrize(("rows", "scale"), SHAPES)
def test_the_data_explorer(build, rows, scale):
    explorer = build(sw.DataExplorer, data=study(rows, scale).terminal_event())
    probes.assert_sound(explorer)
    assert explorer.summary.startswith(f"{rows:,} items")


def test_a_bundled_set_outside_the_menu_is_taken_by_name(build):
    assert build(sw.WearOutExplorer, data="light_bulbs").data is sw.datasets.load("light_bulbs")
    with pytest.raises((ValueError, TraitError), match="one of 'bulbs'"):
        sw.WearOutExplorer(data="lasers")
