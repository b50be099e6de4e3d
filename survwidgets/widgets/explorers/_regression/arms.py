"""The two arms of a simulated study, as curves."""

from collections.abc import Sequence

from .... import estimation as est
from ....data import Lifetimes
from ... import kit
from ...kit import theme

TREATED = "arm[treated]"


def curves_of(data: Lifetimes) -> list[est.KaplanMeier]:
    return [est.kaplan_meier(rows) for rows in data.by_group().values()]


class Arms:
    """A step curve for each arm, in the looks of the first two groups."""

    def __init__(self, plot: kit.Plot, names: Sequence[str] = ("control", "treated")) -> None:
        self.steps = [plot.steps(*pair) for pair in zip(theme.GROUPS, names, strict=False)]

    def draw(self, curves: Sequence[est.KaplanMeier]) -> None:
        for steps, curve in zip(self.steps, curves, strict=True):
            steps.set(*kit.corners(curve))
