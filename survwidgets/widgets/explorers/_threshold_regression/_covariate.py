"""One covariate of a study, and the groups by which its curves are drawn."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ...._core.labels import told_apart
from ... import kit
from .._regression import covariates
from ._study import Study, study_for

MOST_GROUPS = 4


@dataclass(frozen=True, eq=False)
class Split:
    name: str
    # Those with a value of the covariate.
    rows: Any
    # By its name in words: a group's rows, and the value at which a model is drawn for it.
    groups: dict[str, tuple[Any, Any]]
    remark: str


def offer(settings: kit.Settings) -> kit.Offer:
    data: Any = study_for(settings).data
    names = covariates.usable(data)
    entries = [(kit.shortened(name, 24), name) for name in names] or [("none", "")]
    return kit.Offer(entries, entries[0][1])


@lru_cache(maxsize=4)
def split(study: Study, name: str) -> Split:
    data: Any = study.data
    if not name:
        return Split(name, data, {"everyone": (data, None)}, "")
    rows = covariates.with_group(data).drop_missing(name)
    values, short = rows.covariate(name), kit.shortened(name, 14)
    lost = len(data) - len(rows)
    remarks = [f"{kit.count(lost, 'row')} with a missing value left out."] * bool(lost)
    levels = list(rows.covariate_levels(name) or np.unique(values).tolist())
    if values.dtype == object:
        names = told_apart([str(x) for x in levels], 24)
        groups = {words: (values == x, x) for words, x in zip(names, levels, strict=True)}
    elif len(levels) <= MOST_GROUPS:
        groups = {f"{short} = {x:g}": (values == x, x) for x in levels}
    else:
        thirds = np.searchsorted(np.quantile(values, [1 / 3, 2 / 3]), values)
        parts = [(thirds == k, np.sort(values[thirds == k])) for k in np.unique(thirds)]
        groups = {
            f"{short} {kit.number(x[0])} to {kit.number(x[-1])}": (among, float(x[len(x) // 2]))
            for among, x in parts
        }
        remarks.append("Each curve is for the middle value of its group.")
    largest = sorted(groups, key=lambda words: -groups[words][0].sum())[:MOST_GROUPS]
    if len(groups) > MOST_GROUPS:
        remarks.append(f"The {MOST_GROUPS} largest of the {len(groups)} groups are drawn.")
    weight = getattr(rows, "weight", None)
    counted = True if weight is None else weight > 0
    drawn = {
        words: (rows.take(among), x)
        for words, (among, x) in groups.items()
        if words in largest and (among & counted).any()
    }
    return Split(name, rows, drawn, " ".join(remarks))
