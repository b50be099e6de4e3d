"""Turns a request for a fit into its problem, and refuses what is not offered or not identified."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core.arrays import BoolArray, FloatArray
from ..._core.checks import check_positive
from ..._core.errors import DataProblem, refusal
from ...data import DataError
from ..regression._design import Design, Names, covariate_names, standardised
from ._coordinates import Family
from ._extended import ExtendedProblem
from ._likelihood import Outcomes, all_rows, refuse_simultaneous


def extended_problem(
    data: Any,
    family: Family,
    crossing: str,
    terminal: Hashable,
    covariates: Names,
    on: str | Sequence[str],
) -> ExtendedProblem:
    if not isinstance(family.frailty, bool | np.bool_):
        raise TypeError(f"frailty is True or False, not {family.frailty!r}: the fit estimates δ.")
    if family.beta is not None:
        check_positive("acceleration β (beta)", family.beta)
    names = [] if covariates is None else covariate_names(data, covariates)
    family = replace(family, frailty=bool(family.frailty), on=_places(family, on, bool(names)))
    rows, design = all_rows(data, terminal, crossing), None
    refuse_missing_events(rows, family.law is not None)
    if names:
        design, columns = standardised(data, names, rows.weight)
        rows = replace(rows, covariates={str(j): column for j, column in enumerate(columns)})
    problem = ExtendedProblem(rows.distinct(), family, crossing, design)
    # Building any model refuses a combination that is not offered, which a search would not report.
    problem.standard(problem.space.place())
    if family.process == "wiener":
        refuse_simultaneous(data)
    if design:
        _refuse_levels_without_events(rows, family, design, columns)
    return problem


def refuse_missing_events(rows: Outcomes, both: bool = True) -> None:
    if not both and not rows.weight @ rows.ended:
        raise DataError("Column 'event': nothing failed. A fit needs at least one failure.")
    for name, seen in ("non-terminal", rows.early), ("terminal", rows.ended):
        if both and not rows.weight @ seen:
            raise DataError(
                f"The data have no {name} event, so its level cannot be estimated. Give data with "
                "both kinds of event, or use an estimator for one kind, such as kaplan_meier."
            )


def _places(family: Family, on: str | Sequence[str], covariates: bool) -> tuple[str, ...]:
    places = (on,) if isinstance(on, str) or not np.iterable(on) else tuple(dict.fromkeys(on))
    known = "alpha", "c", "S", "levels", "q"
    if not places or any(place not in known for place in places):
        raise ValueError(f"on must be one or more of {list(known)}, not {on!r}.")
    if not covariates:
        if places != ("alpha",):
            raise ValueError(f"on={on!r} says where covariates act. Name some with covariates=.")
        return ()
    if family.random == "C" or family.process == "wiener":
        used = "random='C'" if family.random == "C" else "process='wiener'"
        raise ValueError(f"Covariates are not offered with {used}. Leave out one or the other.")
    if {"c", "levels"} <= set(places) and family.law is None:
        raise ValueError("For lifetimes, 'levels' is 'c', so a covariate cannot be on both.")
    if {"c", "S", "levels"} <= set(places):
        raise ValueError(
            "A covariate on all of 'c', 'S' and 'levels' cannot be identified, since 'levels' is "
            "the other two together. Leave one out."
        )
    return places


def _refuse_levels_without_events(
    rows: Outcomes, family: Family, design: Design, columns: FloatArray
) -> None:
    """The coefficient of a group that never has the event it governs would be infinite."""
    warning = bool({"S", "q"} & set(family.on))
    seen = (rows.early if warning else rows.early | rows.ended) & (rows.weight > 0)
    for term in design.terms:
        own = columns[term.columns]
        high = own > own.min(axis=1, keepdims=True)
        groups: list[tuple[Any, BoolArray]] = []
        if term.levels:
            groups = list(zip(term.levels, [~high.any(axis=0), *high], strict=True))
        elif len(values := np.unique(own[0, rows.weight > 0])) == 2:
            centre, spread = design.centre[term.columns.start], design.spread[term.columns.start]
            groups = [(round(float(centre + spread * u), 9) + 0, own[0] == u) for u in values]
        for label, members in groups:
            if not seen[members].any():
                cause = f"no {'non-terminal ' * warning}event where it is {label!r}"
                remedy = (
                    "Its coefficient would be infinite. Merge that level with another, or leave "
                    "the column out of covariates=."
                )
                raise refusal(DataProblem(repr(term.name), (), cause, remedy))
