"""The menu of bundled lifetimes."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from ....data import CompetingRisks, Lifetimes, SemiCompetingRisks
from .kinds import DataChoice

_TITLES = {
    "aml": "leukaemia remissions",
    "light_bulbs": "light bulbs",
    "bmt": "transplants: death",
    "carcinoma": "lung cancer: death",
    "lung": "advanced lung cancer",
    "melanoma": "melanoma",
    "channing": "retirement home",
    "vhf": "radios: removal",
    "service_times": "service times",
    "kaplan_meier_1958": "Kaplan and Meier's example",
    "kim_proschan": "Kim and Proschan's example",
}


class LifetimesChoice(DataChoice):
    """A menu of the bundled lifetimes that also takes the user's own, as ``data=``.

    A view always receives `Lifetimes`. `CompetingRisks` give the time to an event of any cause,
    and `SemiCompetingRisks` the time to the terminal one.

    Parameters
    ----------
    *names : str
        The bundled sets to list, all by default. The menu opens on the first.
    label : str
        The menu's label.
    needs : mapping, optional
        As for `DataChoice`.
    """

    def __init__(
        self, *names: str, label: str = "data", needs: Mapping[str, object] | None = None
    ) -> None:
        if unknown := [name for name in names if name not in _TITLES]:
            raise ValueError(
                f"No bundled lifetimes are named {unknown[0]!r}. Choose from: {', '.join(_TITLES)}."
            )
        options = {name: _TITLES[name] for name in names or _TITLES}
        kinds = Lifetimes, CompetingRisks, SemiCompetingRisks
        super().__init__(next(iter(options)), options, kinds, label, needs=needs)

    def resolve(self, value: Any) -> Any:
        return _as_lifetimes(super().resolve(value))


# The same object at every move, so that a view can cache what it computes from it.
@lru_cache(maxsize=4)
def _as_lifetimes(data: Lifetimes | CompetingRisks | SemiCompetingRisks) -> Lifetimes:
    if isinstance(data, CompetingRisks):
        return data.lifetimes()
    return data.terminal_event() if isinstance(data, SemiCompetingRisks) else data
