"""The log-likelihood of a threshold model as its failure level alone moves."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd

from ..._core.checks import check_positive
from ...data import CompetingRisks, SemiCompetingRisks
from ...models import ThresholdModel
from ._likelihood import outcomes_of

# The multiples of c to try. They crowd near 1, since a slice is sharp.
_FACTORS = np.exp([0.007, 0.015, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 0.8, 1.1, 1.5, 2])


def level_slice(
    model: ThresholdModel,
    data: CompetingRisks | SemiCompetingRisks,
    terminal: Hashable = None,
    depth: float = 8.0,
) -> pd.DataFrame:
    """The log-likelihood at failure levels c around the model's own, with nothing refitted.

    α and β are held, and the law of S moves with c so as to keep its share below c and its
    relative spread. A slice is far sharper than the profile, and so overstates what is known of c.

    Parameters
    ----------
    model : ThresholdModel
        The model through which the slice passes.
    data : CompetingRisks or SemiCompetingRisks
        The observations.
    terminal : hashable, optional
        As for `log_likelihood`.
    depth : float
        On each side, the slice ends at the first level whose log-likelihood is more than this
        below the model's, or else at a factor of e² from c.

    Returns
    -------
    pandas.DataFrame
        Indexed by ascending c, with the ``log_likelihood`` and, as ``relative``, that minus the
        largest in the table.

    See Also
    --------
    Fit.profile : The log-likelihood with the other parameters refitted.

    Examples
    --------
    >>> from survwidgets import datasets
    >>> model = ThresholdModel.from_params("gamma", datasets.published_fit("carcinoma", "gamma"))
    >>> table = level_slice(model, datasets.load("carcinoma"))
    >>> print(round(table["relative"].idxmax(), 1))
    5.7
    """
    if not isinstance(model, ThresholdModel):
        raise TypeError(f"Give a ThresholdModel, such as fit.model, not a {type(model).__name__}.")
    check_positive("depth", depth)
    outcomes = outcomes_of(data, terminal, model.crossing)
    share, spread = model.law.share_and_spread(model.level)
    totals = {model.level: outcomes.log_likelihood(model)}
    for levels in model.level * _FACTORS, model.level / _FACTORS:
        for c in levels:
            moved = replace(model, level=c, law=type(model.law).matching(c, share, spread))
            totals[c] = outcomes.log_likelihood(moved)
            if totals[c] < totals[model.level] - depth:
                break
    values = pd.Series(totals).sort_index().rename_axis("c")
    return pd.DataFrame({"log_likelihood": values, "relative": values - values.max()})
