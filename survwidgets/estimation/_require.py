"""Checks that an estimator has been given its kind of data."""

from ..data import Lifetimes


def require(data: object, kind: type) -> None:
    """Refuse data of another kind, saying how to get the right one."""
    if isinstance(data, kind):
        return
    found = type(data).__name__
    remedies = {
        ("Lifetimes", "CompetingRisks"): "Use data.lifetimes(), or data.lifetimes(cause).",
        ("Lifetimes", "SemiCompetingRisks"): "Use data.terminal_event().",
        ("CompetingRisks", "SemiCompetingRisks"): "Use data.first_event().",
    }
    second = "event" if kind is Lifetimes else "cause"
    remedy = remedies.get((kind.__name__, found), f"Build sw.{kind.__name__}(time, {second}).")
    raise TypeError(f"This estimator takes {kind.__name__}, not {found}. {remedy}")
