"""The two Cox explorers, and the controls that follow a user's covariates."""

import ipywidgets
import numpy as np
import probes
import pytest
from traitlets import TraitError

import survwidgets as sw
from survwidgets import estimation as est

LUNG = sw.datasets.load("lung")
both = pytest.mark.parametrize("kind", [sw.CoxExplorer, sw.CoxCheckExplorer])


def tick(explorer, name, on=True):
    probes.find(explorer, name, ipywidgets.Checkbox).set_state({"value": on})


def test_ticks_refit_and_bring_their_own_controls(build):
    explorer = build(sw.CoxExplorer, data="lung")
    tick(explorer, "ecog")
    tick(explorer, "age", on=False)
    assert (explorer.view, explorer.covariates) == ("real data", ("sex", "ecog"))
    probes.find(explorer, "chosen ecog").set_state({"index": 1})
    want = est.fit_cox(LUNG.drop_missing("ecog"), ["sex", "ecog"]).curve(
        sex="female", ecog="in bed"
    )
    drawn = explorer.to_frame().query("series == 'chosen patient: Cox'")
    np.testing.assert_allclose(drawn.y, want.survival(drawn.x))
    assert "chosen age" not in [control.description for control in probes.controls(explorer)]
    assert "1 row with a missing value left out" in explorer.summary
    assert (
        build(sw.CoxExplorer, **eval(f"dict{explorer.as_code()[14:]}")).summary == explorer.summary
    )


def test_slips_in_code_are_named(build):
    with pytest.raises(ValueError, match="'agee': not among the covariates"):
        build(sw.CoxExplorer, data="lung", patient={"agee": 70})
    with pytest.raises(ValueError, match="no level 'M'"):
        build(sw.CoxExplorer, data="lung", patient={"sex": "M"})
    with pytest.raises(TraitError, match="a list of names"):
        build(sw.CoxExplorer, covariates=3)


@both
def test_any_ticks_on_awkward_data_are_explained_and_no_error(build, kind):
    age, rows = LUNG.covariate("age"), np.arange(228)
    columns = {
        "age": age,
        "months": 12 * age,
        "<b>ward</b>": np.where(LUNG.event | (rows % 2 == 0), "busy", "quiet"),
        "stamp": 1.7e9 + 3600.0 * (rows % 17),
        "rare": np.where(rows < 3, rows, np.nan),
        "name": [f"p{row}" for row in rows],
    }
    data = sw.Lifetimes(LUNG.time, LUNG.event, weight=rows % 3, covariates=columns)
    explorer = build(kind, data=data)
    assert "'months': collinear with 'age'" in explorer.summary
    assert "name" not in [control.description for control in probes.controls(explorer)]
    for name, on in ("months", False), ("stamp", True), ("<b>ward</b>", True), ("rare", True):
        tick(explorer, name, on)
        probes.assert_sound(explorer)
        assert "<b>ward" not in probes.page_text(explorer)


@both
def test_data_with_nothing_to_fit_say_so(build, kind):
    assert "covariates=" in build(kind, data=sw.datasets.load("light_bulbs")).summary
    assert "no failures" in build(kind, data=LUNG.replace(event=[0] * 228)).summary


def test_dragging_a_time_moves_the_likelihood_only_if_the_order_changes(build):
    explorer = build(sw.CoxExplorer, beta=np.log(2))
    grips, _ = probes.draggable(explorer)
    # 8/22 × 1/10 × 4/9 × 2/3, and with patients 3 and 4 exchanged, 8/22 × 4/10 × 1/6 × 2/3.
    for time, product in (10, "0.0108"), (12, "0.0162"):
        probes.drag(grips, 2, x=time)
        assert f"multiply to {product}" in explorer.summary


def test_stanfords_rows_are_rebuilt_as_published(build):
    published = est.fit_cox(sw.datasets.load("heart"), "transplant").hazard_ratios().iloc[0]
    explorer = build(sw.CoxCheckExplorer, view="waiting", split=True)
    assert f"it is {published.hazard_ratio:.2f} ({published.lower:.2f} to" in explorer.summary


def test_two_groups_are_given_coxs_ratio(build):
    # R: coxph(Surv(time, status) ~ x, aml).
    assert "2.50 (0.92 to 6.81)" in probes.page_text(build(sw.KaplanMeierExplorer, view="groups"))
