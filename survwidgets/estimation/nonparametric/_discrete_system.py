"""Lifetimes retold as a hybrid system with no smooth part."""

import numpy as np

from ...data import Lifetimes
from ...models import HybridSystem, Intervention
from ._counting import risk_table


def discrete_system(data: Lifetimes) -> HybridSystem:
    """The totally discrete system that replays the data.

    Each failure time loses the share β = d/n. Then the censored are withdrawn and any entrants
    added. Up to the last time its `survival` is Kaplan–Meier, and its `survivors` by the head
    count rule are the items that stay at risk.

    Parameters
    ----------
    data : Lifetimes
        Late entry and weights are honoured, and groups are pooled.

    Returns
    -------
    HybridSystem
        A system with no hazard, whose jumps are the failures, censorings and entries.

    See Also
    --------
    kaplan_meier : The same survival curve, with its limits.

    Examples
    --------
    >>> system = discrete_system(Lifetimes([1, 2, 3, 4], [1, 0, 1, 1]))
    >>> system.survival(3), system.survivors(3, rule="head count")
    (0.375, 1.0)
    """
    table, steps = risk_table(data), []
    columns = table.time, table.at_risk, table.events, table.entered - table.censored
    for time, at_risk, events, added in np.column_stack(columns).tolist():
        if events:
            steps.append(Intervention(time, lost=events / at_risk))
        if added:
            steps.append(Intervention(time, added=added))
    return HybridSystem(0.0, steps, size=float(table.at_risk[0]))
