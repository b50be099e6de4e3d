"""Groups side by side, and the log-rank test."""

from dataclasses import dataclass

from .... import models
from ... import kit
from ...kit import AtRiskTable, GroupCurves, theme
from .._lifetimes import samples
from .._lifetimes.comparison import Comparison
from ._sample import CONTROLS, TRUTH, sample_for, second_law, two_groups


@dataclass(frozen=True)
class Groups:
    sample: samples.Sample
    comparison: Comparison
    truths: tuple[models.LifetimeLaw, ...]


class GroupsView(samples.SampleView[Groups]):
    name = "groups"
    question = "Do the groups differ by more than chance?"
    controls = (*CONTROLS, "hazard_ratio", "shape")

    def build(self) -> list[kit.Plot]:
        plot = kit.Plot(self.time_axis(ticks=8), kit.Axis("survival S(t)"), 270, left=116)
        self.truths = plot.line(theme.MEASURED, "truths")
        self.curves = GroupCurves(plot)
        self.at_risk = AtRiskTable(self.time, height=90, left=116)
        return [plot, self.at_risk.plot]

    def compute(self, settings: kit.Settings) -> Groups:
        s = settings
        if s.data != "simulated":
            sample = sample_for(s)
            return Groups(sample, Comparison.of(sample.data), ())
        second = second_law(s.hazard_ratio, s.shape)
        sample = two_groups(second, s.n, s.censoring, s.seed)
        return Groups(sample, Comparison.of(sample.data), (TRUTH, second))

    def draw_panels(self, numbers: Groups) -> None:
        curves = numbers.comparison.curves
        self.curves.draw(curves)
        self.at_risk.draw({name: curve.risk_table for name, curve in curves.items()})
        if numbers.truths:
            times = kit.time_grid(numbers.sample.end)
            self.truths.set(times, [law.sf(times) for law in numbers.truths])

    def working(self, numbers: Groups) -> kit.Working:
        return numbers.comparison.working()

    def describe(self, numbers: Groups) -> str:
        return numbers.comparison.describe()
