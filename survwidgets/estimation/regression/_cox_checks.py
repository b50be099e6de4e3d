"""The residuals of a Cox fit, and the score test of proportional hazards."""

import numpy as np
import pandas as pd
from scipy import special

from ..._core.arrays import FloatArray, floats
from ...data import Lifetimes
from .._hypothesis_test import chi_square_tail, quadratic_form
from ..nonparametric._counting import count_all
from ..nonparametric._risk_table import snapped
from ..nonparametric._step_functions import product_limit
from ._design import Design
from ._risk_sets import Evaluation


def martingale(at: Evaluation) -> FloatArray:
    """Observed minus expected failures, in the order of the data's rows."""
    return _unsorted(at, at.sets.spans.event - at.expected())


def deviance(at: Evaluation) -> FloatArray:
    event, expected = at.sets.spans.event, at.expected()
    squares = 2 * special.kl_div(floats(event), np.maximum(expected, 0))
    return _unsorted(at, np.sign(event - expected) * np.sqrt(np.maximum(squares, 0)))


def schoenfeld(at: Evaluation, design: Design, covariance: FloatArray | None) -> pd.DataFrame:
    """Each failure's covariates less the mean of its risk set; scaled, given the covariance."""
    spans, weight = at.sets.spans, at.sets.weight
    rows = spans.failing[weight[spans.failing] > 0]
    rows = rows[np.lexsort([spans.order[rows], spans.row_time[rows]])]
    residuals = (at.u[:, rows] - at.means[:, spans.stop[rows] - 1]).T
    if covariance is None:
        values = residuals * design.spread
    else:
        values = (at.z + at.sets.failed.sum() * residuals @ covariance) / design.spread
    return pd.DataFrame(values, pd.Index(spans.row_time[rows], name="time"), design.names)


def proportional_hazards(
    at: Evaluation, design: Design, covariance: FloatArray, data: Lifetimes
) -> pd.DataFrame:
    """The score test for adding x·g(t), with g one minus the Kaplan–Meier curve just before t."""
    table = count_all(data)
    before = np.searchsorted(table.time, snapped(at.sets.spans.time, table))
    g = 1 - np.append(1.0, product_limit(table))[before]
    (score, cross), (_, own) = at.derivatives(g), at.derivatives(g * g)
    information, rows = own - cross @ covariance @ cross, []
    for columns in [*(term.columns for term in design.terms), slice(None)]:
        statistic, freedom = np.nan, 0
        if np.isfinite(information).all():
            negligible = 1e-12 * at.sets.failed.sum()
            statistic, freedom = quadratic_form(
                score[columns], information[columns, columns], negligible
            )
        found = (statistic, freedom, chi_square_tail(statistic, freedom))
        rows.append(found if freedom else (np.nan, 0, np.nan))
    names = [*(term.name for term in design.terms), "global"]
    return pd.DataFrame(rows, names, ["statistic", "degrees_of_freedom", "pvalue"])


def _unsorted(at: Evaluation, values: FloatArray) -> FloatArray:
    restored = np.empty(len(values))
    restored[at.sets.spans.order] = values
    return restored
