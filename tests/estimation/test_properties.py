"""What must hold for every estimator, on seeded awkward data."""

import dataclasses
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from samples import awkward, textbook

import survwidgets as sw
from survwidgets import estimation as est

TIMES = np.arange(0.25, 20, 0.5)
CURVES = [est.kaplan_meier, est.pexe, est.malla_mukerjee, est.piecewise_exponential]
seeded = pytest.mark.parametrize("seed", range(18))


def everything(data, unit=1.0):
    """Every estimate as one vector, with times divided by `unit`."""
    t, curve, hazard = TIMES * unit, est.kaplan_meier(data), est.nelson_aalen(data)
    cause = data.event * (1 + data.group % 2)
    risks = sw.CompetingRisks(data.time, cause, causes=[1, 2], entry=data.entry, weight=data.weight)
    incidence, mean = est.aalen_johansen(risks), curve.restricted_mean(5 * unit)
    return np.hstack(
        [
            *(estimator(data).survival(t) for estimator in CURVES),
            est.piecewise_exponential(data, cuts=[3 * unit]).rates * unit,
            *(curve.standard_error(t), *curve.interval(t), *curve.band(t)),
            *(hazard.cumulative_hazard(t), hazard.standard_error(t)),
            *(incidence.incidence(1, t), incidence.standard_error(2, t)),
            np.divide([curve.median, *curve.median_interval()], unit),
            np.divide([mean.estimate, mean.standard_error], unit),
            est.logrank(data).statistic,
        ]
    )


def same(got, want):
    assert_allclose(got, want, rtol=1e-9, atol=1e-12)


@seeded
def test_curves_start_at_one_and_never_rise(seed):
    for estimator in CURVES:
        survival = estimator(awkward(seed)).survival(np.append(0, TIMES))
        known = survival[~np.isnan(survival)]
        assert known[0] == 1 > known[-1] >= 0
        assert (np.diff(known) <= 0).all()


@seeded
def test_the_order_of_rows_does_not_matter(seed):
    data = awkward(seed)
    order = np.random.default_rng(seed).permutation(len(data))
    same(everything(data.take(order)), everything(data))


@seeded
@pytest.mark.parametrize("unit", [1e-10, 0.1, 3.6e9])
def test_the_time_unit_does_not_matter(seed, unit):
    data = awkward(seed)
    entry = None if data.entry is None else data.entry * unit
    same(everything(data.replace(time=data.time * unit, entry=entry), unit), everything(data))


@seeded
def test_a_weight_is_a_number_of_rows(seed):
    data = awkward(seed, weighted=False)
    weight = np.append([1, 2, 2], np.random.default_rng(seed).integers(0, 3, len(data) - 3))
    repeated = data.take(np.repeat(np.arange(len(data)), weight))
    same(everything(data.replace(weight=weight)), everything(repeated))


@seeded
def test_without_censoring_the_pexe_meets_nelson_aalen_at_the_failures(seed):
    data = awkward(seed, late=False)
    data = data.replace(event=np.ones(len(data)))
    want = est.nelson_aalen(data).cumulative_hazard(data.time)
    same(est.pexe(data).cumulative_hazard(data.time), want)
    same(est.malla_mukerjee(data).cumulative_hazard(data.time), want)


@pytest.mark.parametrize(
    ("rows", "kaplan_meier", "pexe", "exponential"),
    [
        ("2", 0, np.exp(-1), np.exp(-1)),
        ("2+", 1, np.nan, 1),
        ("1+ 2+ 2+", 1, np.nan, 1),
        ("0", 0, np.nan, np.nan),
        ("0+", np.nan, np.nan, np.nan),
    ],
)
def test_tiny_data_get_their_answer_without_a_warning(rows, kaplan_meier, pexe, exponential):
    data = textbook(rows)
    fits = [estimator(data) for estimator in CURVES]
    same([fit.survival(2) for fit in fits], [kaplan_meier, pexe, pexe, exponential])
    assert np.isnan(fits[0].band([0, 2])).all()
    for fit in [*fits, est.nelson_aalen(data)]:
        assert len(fit.table) <= len(data)
        assert "<table>" in fit._repr_html_()


def test_log_rank_with_nothing_to_compare():
    test = est.logrank(sw.Lifetimes([1, 2], [0, 0], group=["a", "b"]))
    assert (test.statistic, test.degrees_of_freedom, test.pvalue) == (0, 0, 1)
    assert "cannot be compared" in test.notes[0]


@pytest.mark.parametrize("estimator", CURVES)
def test_results_are_frozen_and_keep_the_shape_of_their_argument(estimator):
    fit = estimator(textbook("1 2+ 3"))
    assert type(fit.survival(1)) is float
    assert fit.survival([[1, 2], [2, 3]]).shape == (2, 2)
    assert pickle.loads(pickle.dumps(fit)).survival(1) == fit.survival(1)
    with pytest.raises(dataclasses.FrozenInstanceError):
        fit.notes = ()
    with pytest.raises(ValueError, match="read-only"):
        fit.risk_table.events[0] = 5


def test_a_label_in_a_result_stays_text():
    page = est.logrank(sw.Lifetimes([1, 2], [1, 1], group=["<b>a</b>", "$x$"]))._repr_html_()
    assert "&lt;b&gt;a" in page
    assert "$x$" not in page


@pytest.mark.parametrize("distinct", [3, 400, 10**9])
def test_the_quick_count_agrees_with_the_weighted_one_on_many_rows(distinct):
    rng, rows = np.random.default_rng(distinct), 30_000
    # Near ties, zeros and true ties, in more rows than one block holds.
    time = rng.integers(distinct, size=rows) * rng.choice([1, 1 + 1e-12], rows)
    cause = rng.integers(4, size=rows)
    quick, weighted = (sw.CompetingRisks(time, cause, weight=w) for w in (None, np.ones(rows)))
    same(est.aalen_johansen(quick).table, est.aalen_johansen(weighted).table)
    curve = est.kaplan_meier(quick.lifetimes())
    times = curve.risk_table.time
    same(curve.table, est.kaplan_meier(weighted.lifetimes()).table)
    some = rng.choice(len(times), 20)
    same(
        np.array(curve.interval(times))[:, some], np.transpose([*map(curve.interval, times[some])])
    )
