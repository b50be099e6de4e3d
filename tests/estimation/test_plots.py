"""What the results' plot methods draw, against values worked by hand."""

import subprocess
import sys
from io import BytesIO

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

Z = 1.959963984540054
DATA = sw.Lifetimes([1, 2, 3, 4], [1, 0, 1, 1], unit="days")
RISKS = sw.CompetingRisks([1, 2, 3, 4], [1, 0, 2, 1], unit="days")
PATIENTS = sw.SemiCompetingRisks([2, 3, 4], [1, 0, 0], [6, 3, 4], [1, 1, 1], unit="days")
WITH_LIMITS = {
    "kaplan_meier": est.kaplan_meier,
    "nelson_aalen": est.nelson_aalen,
    "aalen_johansen": lambda d: est.aalen_johansen(
        sw.CompetingRisks(d.time, d.event.astype(int), unit=d.unit)
    ),
    "pexe": est.pexe,
    "cuts": lambda d: est.piecewise_exponential(d, [2, 9]),
    "malla_mukerjee": est.malla_mukerjee,
    "life_table": lambda d: est.life_table(d, [0, 2, 4]),
}


@pytest.fixture
def ax():
    return Figure().subplots()


def shaded(ax, time):
    """The least and the greatest height of the shading at a time that is no corner of it."""
    heights = []
    for path in ax.collections[0].get_paths():
        for (x0, y0), (x1, y1) in zip(path.vertices, path.vertices[1:], strict=False):
            if min(x0, x1) < time < max(x0, x1):
                heights.append(y0 + (y1 - y0) * (time - x0) / (x1 - x0))
    return min(heights), max(heights)


def height(line, time):
    return np.interp(time, *line.get_data())


def last_drawn(line):
    time, value = line.get_data()
    return time[~np.isnan(value)].max()


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_kaplan_meier_has_steps_marks_and_limits(ax):
    assert est.kaplan_meier(DATA).plot(ax, transform="plain", level=0.5) is ax
    steps, marks = ax.lines
    assert steps.get_drawstyle() == "steps-post"
    assert_allclose(steps.get_data(), [[0, 1, 2, 3, 4], [1, 0.75, 0.75, 0.375, 0]])
    assert_allclose(marks.get_xydata(), [[2, 0.75]])
    assert shaded(ax, 0.5) == (1, 1)
    # The last step keeps its limits, although they are NaN at its end.
    margin = 0.6744897501960817 * 0.375 * np.sqrt(1 / 12 + 1 / 2)
    assert_allclose(shaded(ax, 3.5), [0.375 - margin, 0.375 + margin])
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_legend()) == ("time (days)", "survival", None)


def test_a_conditional_curve_runs_from_its_condition_to_a_last_censoring(ax):
    curve = est.kaplan_meier(sw.Lifetimes([1, 3, 5], [1, 1, 0], weight=[1, 1, 3]), given=2)
    (steps,) = curve.plot(ax, censoring_marks=False).lines
    assert_allclose(steps.get_data(), [[2, 3, 5], [1, 0.75, 0.75]])
    assert ax.get_xlabel() == "time"
    assert ax.get_ylim()[0] <= 0


def test_nelson_aalen(ax):
    (steps,) = est.nelson_aalen(DATA).plot(ax).lines
    assert_allclose(steps.get_data(), [[0, 1, 2, 3, 4], [0, 0.25, 0.25, 0.75, 1.75]])
    assert_allclose(shaded(ax, 1.5), 0.25 * np.exp([-Z, Z]))


def test_aalen_johansen_draws_every_cause_or_one(ax):
    curves = est.aalen_johansen(RISKS)
    first, second = curves.plot(ax).lines
    assert_allclose(first.get_ydata(), [0, 0.25, 0.25, 0.25, 0.625])
    assert_allclose(second.get_ydata(), [0, 0, 0, 0.375, 0.375])
    assert first.get_color() != second.get_color()
    assert first.get_linestyle() != second.get_linestyle()
    curves.plot(ax, cause=2, label="again")
    assert legend(ax) == ["cause 1", "cause 2", "again: cause 2"]
    with pytest.raises(ValueError, match="no cause 3"):
        curves.plot(ax, cause=3)


def test_piecewise_curves_end_where_they_are_undefined(ax):
    data = sw.Lifetimes([1, 2, 4, 5], [1, 0, 1, 0])
    est.pexe(data).plot(ax)
    pexe, on_cuts = est.piecewise_exponential(data, [9]).plot(ax).lines
    assert_allclose(height(pexe, [0, 1, 4]), np.exp([0, -1 / 4, -1 / 4 - 3 / 7]))
    assert_allclose(height(on_cuts, 5), np.exp(-5 * 2 / 12))
    assert (last_drawn(pexe), last_drawn(on_cuts)) == (4, 5)


def test_malla_mukerjee_goes_on_into_its_tail(ax):
    (line,) = est.malla_mukerjee(sw.Lifetimes([4], [1])).plot(ax).lines
    # The tail must hold the area 4/e, and starts at the height 1/e, so its rate is 1/4.
    assert_allclose(line.get_xydata()[-1], [5, np.exp(-1.25)])


def test_a_life_table_is_linear_on_a_grid_and_steps_on_natural_intervals(ax):
    est.life_table(sw.Lifetimes([0.5, 1.5], [1, 0]), [0, 1], prior=[1, 5]).plot(ax)
    on_grid, natural = est.life_table(DATA, "failures", strength=0).plot(ax).lines
    assert_allclose(height(on_grid, [0, 0.5, 1]), [1, 0.875, 0.75])
    assert natural.get_drawstyle() == "steps-post"
    # The item censored at 2 counts as surviving all of (1, 3].
    assert_allclose(natural.get_data(), [[0, 1, 3, 4], [1, 0.75, 0.5, 0]], atol=1e-15)


def test_kernel_hazard(ax):
    (line,) = est.kernel_hazard(sw.Lifetimes([10], [1]), bandwidth=1).plot(ax).lines
    # At its centre the kernel is 3/(4√5), and half of its mass is left.
    assert_allclose(line.get_xydata()[-1], [10, 3 / (2 * np.sqrt(5))])
    assert shaded(ax, 9.5)[0] == 0


def test_random_signs(ax):
    check = est.random_signs(sw.CompetingRisks([1, 2, 3, 4], list("abab"), None), terminal="b")
    early, late = check.plot(ax, ls=":").lines
    assert_allclose(early.get_ydata(), [1, 0.5, 0.5, 0, 0], atol=1e-15)
    assert_allclose(late.get_ydata(), [1, 1, 0.5, 0.5, 0], atol=1e-15)
    assert legend(ax) == ["a", "b"]


def test_responders_rates_hold_up_to_each_failure(ax):
    before, after = est.responders(PATIENTS).plot(ax, pooled=False).lines
    assert before.get_drawstyle() == "steps-pre"
    assert_allclose(before.get_data(), [[0, 3, 4], [1 / 8, 1 / 8, 1]])
    assert_allclose(after.get_data(), [[2, 6], [1 / 4, 1 / 4]])


def test_the_euler_scheme_jumps_at_an_intervention(ax):
    system = models.HybridSystem(0.1, [models.Intervention(1, added=10)])
    (line,) = system.euler(2).plot(ax).lines
    assert_allclose(line.get_data(), [[0, 0, 1, 1, 2, 2], [100, 100, 90, 100, 90, 90]])


@pytest.mark.parametrize("name", [*WITH_LIMITS, "kernel_hazard"])
def test_colours_limits_keywords_and_units(ax, name):
    result = WITH_LIMITS.get(name, lambda d: est.kernel_hazard(d, 1))(DATA)
    result.plot(ax, interval=False, label="a")
    assert not ax.collections
    result.plot(ax, label="b", lw=3)
    first, second = ax.get_legend_handles_labels()[0]
    assert (to_rgb(first.get_color()), to_rgb(second.get_color())) == (to_rgb("C0"), to_rgb("C1"))
    assert tuple(ax.collections[0].get_facecolor()[0, :3]) == to_rgb("C1")
    assert second.get_linewidth() == 3
    assert ax.get_xlabel() == "time (days)"


@pytest.mark.slow
@pytest.mark.parametrize("name", WITH_LIMITS)
@pytest.mark.parametrize(("time", "event"), [([1, 2], [0, 0]), ([0, 0], [1, 1]), ([0, 3], [1, 0])])
def test_degenerate_data_can_be_drawn(ax, name, time, event):
    WITH_LIMITS[name](sw.Lifetimes(time, event)).plot(ax).figure.savefig(BytesIO(), format="svg")


def test_labels_stay_text(ax):
    risks = sw.CompetingRisks([1, 2], [r"$\frac{$", "_other"], None, unit="$^$")
    est.aalen_johansen(risks).plot(ax)
    est.kaplan_meier(DATA).plot(ax, label="$5_$")
    est.kaplan_meier(DATA).plot(ax, label=0)
    assert legend(ax) == [r"\$\frac{\$", " _other", r"\$5_\$", "0"]
    # As formulas, these would not parse.
    ax.figure.savefig(BytesIO(), format="png")


def test_the_names_of_the_axes_are_not_overwritten(ax):
    ax.set(xlabel="age", ylabel="in remission")
    est.kaplan_meier(DATA).plot(ax)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("age", "in remission")


@pytest.mark.slow
def test_matplotlib_is_loaded_only_to_plot():
    program = """
import os, sys
import survwidgets as sw
curve = sw.estimation.kaplan_meier(sw.datasets.load("aml"))
repr(curve)
assert "matplotlib" not in sys.modules
os.environ["MPLBACKEND"] = "agg"
assert curve.plot() is sys.modules["matplotlib.pyplot"].gca()
"""
    subprocess.run([sys.executable, "-c", program], check=True)
