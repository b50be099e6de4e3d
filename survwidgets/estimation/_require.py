"""Checks that an estimator has been given its kind of data."""

from collections.abc import Hashable

from .._core.arrays import BoolArray
from .._core.errors import DataProblem, listing, refusal
from .._core.labels import unknown_cause
from ..data import CompetingRisks, DataError, Lifetimes


def require(data: object, kind: type) -> None:
    """Refuse data of another kind, saying how to get the right one."""
    if isinstance(data, kind):
        return
    found = type(data).__name__
    remedies = {
        ("Lifetimes", "CompetingRisks"): "Use data.lifetimes(), or data.lifetimes(cause).",
        ("Lifetimes", "SemiCompetingRisks"): "Use data.terminal_event().",
        ("Lifetimes", "IntervalLifetimes"): "Use est.turnbull(data), or est.fit_aft(data).",
        ("CompetingRisks", "SemiCompetingRisks"): "Use data.first_event().",
    }
    second = "event" if kind is Lifetimes else "cause"
    remedy = remedies.get((kind.__name__, found), f"Build sw.{kind.__name__}(time, {second}).")
    raise TypeError(f"This estimator takes {kind.__name__}, not {found}. {remedy}")


def groups_to_compare(data: Lifetimes | CompetingRisks) -> tuple[Hashable, ...]:
    """The labels of at least two groups."""
    if len(groups := data.group_labels) < 2:
        remedy = f"Pass group= to {type(data).__name__}, with at least two different labels."
        if data.covariate_names:
            remedy += " To compare the values of a covariate, use data.grouped_by(name)."
        raise refusal(DataProblem("'group'", (), "fewer than two groups to compare", remedy))
    return groups


def events_of_cause(data: CompetingRisks, cause: Hashable) -> BoolArray:
    """The rows that met a cause, for a method that follows everyone's incidence from time 0."""
    require(data, CompetingRisks)
    if cause is None or cause not in data.causes:
        raise unknown_cause(cause, data.causes)
    if data.entry is not None and data.entry.any():
        remedy = "Compare the cause's hazards instead, on data.lifetimes(cause)."
        raise refusal(DataProblem("'entry'", (), "this method cannot allow for late entry", remedy))
    event = data.lifetimes(cause).event
    if not (event if data.weight is None else data.weight[event]).any():
        raise refusal(
            DataProblem("'cause'", (), f"no events of {cause!r}", "Choose another cause.")
        )
    return event


def terminal_cause(data: CompetingRisks, terminal: Hashable) -> Hashable:
    """The cause that is the terminal event, in data with at most one other."""
    causes = listing([repr(cause) for cause in data.causes])
    if len(data.causes) > 2:
        raise DataError(
            f"Column 'cause': two causes are needed, not {causes}. Merge or censor some."
        )
    if terminal is None and "terminal" in data.causes:
        return "terminal"
    if terminal is None or terminal not in data.causes:
        raise DataError(
            f"Column 'cause' has no terminal event {terminal!r}. Pass terminal= with the cause "
            f"that is one; the data have {causes or 'no events'}."
        )
    return terminal
