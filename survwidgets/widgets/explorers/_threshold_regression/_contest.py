"""What the two views of fits share: some models, fitted in turn from one button."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, TypeVar

from .... import estimation as est
from ... import kit
from ._study import Study


@dataclass(frozen=True)
class Entry:
    """A model to fit: the law of its random level, and the other arguments of the fit."""

    study: Study
    rows: Any
    law: str
    options: tuple[tuple[str, Any], ...] = ()


@dataclass(frozen=True)
class Contest:
    study: Study
    curve: str
    # By name, with the plain model first. There are none if there is an `obstacle`.
    entries: Mapping[str, Entry]
    obstacle: str
    # Each entry that has been tried, with its fit or the reason why it has none.
    outcomes: Mapping[Entry, est.Fit | str] = field(default_factory=dict, kw_only=True)

    @property
    def fits(self) -> dict[str, est.Fit]:
        found = {name: self.outcomes.get(entry) for name, entry in self.entries.items()}
        return {name: fit for name, fit in found.items() if isinstance(fit, est.Fit)}

    @property
    def refusal(self) -> str:
        found = (self.outcomes.get(entry) for entry in self.entries.values())
        return next((reason for reason in found if isinstance(reason, str)), "")

    @property
    def done(self) -> bool:
        return all(entry in self.outcomes for entry in self.entries.values())


_Contest = TypeVar("_Contest", bound=Contest)


@lru_cache(maxsize=32)
def _outcome(entry: Entry) -> est.Fit | str:
    try:
        return entry.study.fit(entry.rows, entry.law, **dict(entry.options))
    except ValueError as refusal:
        return str(refusal)


class ContestView(kit.JobView[_Contest]):
    def has_work(self, numbers: _Contest) -> bool:
        return bool(numbers.entries)

    def work(self, numbers: _Contest) -> Iterator[tuple[float, _Contest]]:
        yield 0.05, numbers
        for count, entry in enumerate(numbers.entries.values(), 1):
            numbers = replace(numbers, outcomes={**numbers.outcomes, entry: _outcome(entry)})
            yield count / len(numbers.entries), numbers

    def carry_over(self, shown: _Contest, fresh: _Contest) -> _Contest:
        same = shown.entries == fresh.entries
        return replace(fresh, outcomes=shown.outcomes) if same else fresh

    def caption(self, numbers: _Contest) -> str:
        return f"Steps come from the data, and curves from a model. {numbers.study.caption}".strip()

    def is_random(self, numbers: _Contest) -> bool:
        return numbers.study.simulated

    def lay_out(self, plot: kit.Plot, numbers: _Contest, highest: float) -> None:
        """Name and fit the axes of the curves."""
        study = numbers.study
        plot.x.relabel(study.time_label)
        plot.x.set_limits(0, 1.02 * study.end or 1)
        plot.y.relabel(study.quantity(numbers.curve))
        if study.causes and numbers.curve != "none":
            plot.y.fit(0, 0.1, highest, headroom=0.2)
        else:
            plot.y.set_limits(0, 1)


def figure(value: float) -> str:
    """A log-likelihood, an AIC or a difference of them."""
    return f"{round(value, 1) + 0:,.1f}".replace("-", "−")


def doubts(fits: Mapping[str, est.Fit]) -> list[str]:
    """Sentences on the fits that did not end at an ordinary maximum."""
    troubled = {
        "On a boundary": [name for name, fit in fits.items() if fit.on_boundary],
        "Not converged": [name for name, fit in fits.items() if not fit.converged],
    }
    return [f"{words}: {', '.join(names)}." for words, names in troubled.items() if names]
