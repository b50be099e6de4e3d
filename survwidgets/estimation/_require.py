"""Checks that an estimator has been given its kind of data."""

from collections.abc import Hashable

from .._core.errors import listing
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
