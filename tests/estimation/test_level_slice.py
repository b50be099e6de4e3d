"""The slice and the rows of the threshold likelihood, where the basic law gives them in full."""

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models

PARAMS = {"alpha": 5, "beta": 1, "c": 7, "s": 4, "q": 0.4}
MODEL = models.ThresholdModel.from_params("basic", PARAMS)
# Both events, the non-terminal alone, the terminal alone, and neither.
COLUMNS = [0.8, 0.9, 1.5, 1.0], [1, 1, 0, 0], [1.4, 1.2, 1.5, 1.0], [1, 0, 1, 0]


def by_hand(c, s):
    def alive(t, level):
        return special.gammainc(5 * t, level)

    def density(t, level):
        return -float(mpmath.diff(lambda u: mpmath.gammainc(5 * u, 0, level, regularized=True), t))

    return np.log(
        [
            0.4 * density(0.8, s) * density(0.6, c - s),
            0.4 * density(0.9, s) * alive(0.3, c - s),
            0.6 * density(1.5, c),
            0.4 * alive(1.0, s) + 0.6 * alive(1.0, c),
        ]
    )


def test_the_slice_scales_both_levels_and_ends_at_its_depth():
    table = est.level_slice(MODEL, sw.SemiCompetingRisks(*COLUMNS), depth=3)
    want = np.array([by_hand(c, c * 4 / 7).sum() for c in table.index])
    assert_allclose(table["log_likelihood"], want, rtol=0, atol=1e-6)
    assert_allclose(table["relative"], want - want.max(), rtol=0, atol=1e-6)
    assert table.index.is_monotonic_increasing
    assert np.flatnonzero(want < by_hand(7, 4).sum() - 3).tolist() == [0, len(table) - 1]


@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
def test_the_cut_is_half_a_chi_square_quantile(level):
    assert est.likelihood_ratio_cut(level) == pytest.approx(stats.chi2(1).ppf(level) / 2)


def test_each_row_and_its_change_towards_a_nearby_model():
    rows = models.ThresholdLikelihood(*COLUMNS)
    assert_allclose(rows.terms(MODEL), by_hand(7, 4), rtol=0, atol=1e-7)
    nearby = models.ThresholdModel.from_params("basic", PARAMS | {"c": 7 + 1e-6})
    changes = rows.terms_and_changes(MODEL, [nearby])[1]
    slopes = (by_hand(7.001, 4) - by_hand(6.999, 4)) / 0.002
    assert_allclose(changes / 1e-6, [slopes], rtol=1e-4)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([1], [1, 0], [2], [1]), "one length"),
        (([3], [1], [2], [1]), "no later than"),
        (([0], [1], [2], [1]), "after time 0"),
        (([1], [1], [2], [1], None, False), "only one"),
    ],
)
def test_impossible_rows_are_refused(arguments, words):
    with pytest.raises(ValueError, match=words):
        models.ThresholdLikelihood(*arguments)


def test_the_jump_crossing_has_no_analytic_changes():
    model = models.ThresholdModel.from_params("basic", PARAMS, "jump")
    with pytest.raises(ValueError, match="restart"):
        models.ThresholdLikelihood(*COLUMNS).terms_and_changes(model, [model])
