"""The covariates of real data, as controls offer them, and the Cox fit of those ticked."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .... import estimation as est
from ....data import DataError, Lifetimes
from ... import kit

_MOST_OFFERED, _MOST_LEVELS = 40, 12


@lru_cache(maxsize=2)
def with_group(data: Lifetimes) -> Lifetimes:
    """Data with only a group have that as their one covariate."""
    if data.covariate_names or data.group is None:
        return data
    labels = data.to_frame()["group"].astype("category")
    return data.with_covariates(group=labels)


@lru_cache(maxsize=2)
def usable(data: Lifetimes) -> tuple[str, ...]:
    """The covariates to offer: those that vary, and are no identifiers."""
    data = with_group(data)

    def varies(name: str) -> bool:
        if (values := data.covariate(name)).dtype == object:
            return 1 < len(data.covariate_levels(name)) <= _MOST_LEVELS
        return bool(np.fmin.reduce(values) < np.fmax.reduce(values))

    names = (name for name in data.covariate_names[: 10 * _MOST_OFFERED] if name.lower() != "id")
    return tuple(filter(varies, names))[:_MOST_OFFERED]


def offer(settings: kit.Settings) -> kit.Offer:
    names = usable(settings.data)
    return kit.Offer([(name, name) for name in names], names[:2])


@dataclass(frozen=True)
class Fitted:
    """A fit to the complete rows; or, with no fit, the `objection` that says why."""

    rows: Lifetimes
    fit: est.Cox | None
    objection: str
    left_out: int

    @property
    def remarks(self) -> str:
        lost = f"{kit.count(self.left_out, 'row')} with a missing value left out."
        notes = self.fit.notes if self.fit else [self.objection]
        return " ".join([*[lost] * bool(self.left_out), *notes[:1]])


@lru_cache(maxsize=4)
def fitted(data: Lifetimes, names: tuple[str, ...], strata: str | None = None) -> Fitted:
    rows, needed = with_group(data), [*names, *filter(None, [strata])]
    # A name that the data lack was given in code, so it is an error and no objection.
    for name in needed:
        rows.covariate(name)
    if not usable(data) and not names:
        remedy = "Give some with covariates=, when you build or read them."
        return Fitted(rows, None, f"These data have no covariate to fit. {remedy}", 0)
    try:
        rows = rows.drop_missing(*needed) if needed else rows
        fit = est.fit_cox(rows, [name for name in names if name != strata], strata)
    except DataError as error:
        return Fitted(rows, None, str(error), len(data) - len(rows))
    return Fitted(rows, fit, "", len(data) - len(rows))


def coefficients(rows: Lifetimes, name: str) -> dict[str, str]:
    """A covariate's keys in a fit, each with its name in words."""
    levels, short = rows.covariate_levels(name), kit.shortened(name, 14)
    worded = {f"{name}[{x}]": f"{short}: {kit.shortened(str(x), 14)}" for x in levels[1:]}
    return worded or {name: short}


def credit(data: Lifetimes) -> str:
    return f"Source: {data.source}." if data.source else ""


def time_label(data: Lifetimes) -> str:
    return f"time t ({kit.shortened(data.unit, 20)})" if data.unit else "time t"
