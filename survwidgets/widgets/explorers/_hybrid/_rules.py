"""The two jump rules, and the Euler scheme for the second."""

from typing import Final

import numpy as np

from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from ._timeline import CONTROLS, Course, TimelineView

_RULES: Final = "product", "head count"


def _factors(numbers: Course) -> FloatArray:
    """1 − λΔ for each Euler step."""
    assert numbers.euler is not None
    hazard = float(numbers.system.hazard)  # type: ignore[arg-type]
    return 1 - np.asarray(np.diff(numbers.euler.time) * hazard)


class RulesView(TimelineView):
    name = "two rules"
    question = "When γ items join, how many of them are alive?"

    def build_panels(self, time: kit.Axis) -> list[kit.Plot]:
        self.plot = kit.Plot(time, kit.Axis("survivors z"), 300, x_labels=False)
        self.product = self.plot.line(theme.MODEL, "product rule")
        self.heads = self.plot.line(theme.HEAD_COUNT, "head-count rule")
        return [self.plot]

    def draw_panels(self, numbers: Course) -> None:
        system, times = numbers.system, numbers.times
        product, heads = system.survivors(times), system.survivors(times, "head count")
        self.plot.y.fit(0, 110, product, heads)
        self.product.set(times, product)
        self.heads.set(times, heads)

    def working(self, numbers: Course) -> kit.Working:
        if not numbers.listed:
            return kit.Working(lines=["With no intervention, both rules give 100·exp(−λt)."])
        (time, alpha, beta, gamma), n = numbers.listed[numbers.chosen], kit.number
        before, after = numbers.before_chosen(), numbers.after_chosen()
        z, heads = ([n(s.survivors(time, rule)) for s in (before, after)] for rule in _RULES)
        start, joining = f"(1 − {beta:g}) × [(1 − {alpha:g}) ×", kit.signed(gamma)
        lines = (
            f"Product rule, where γ counts for γ·S:\n{start} {z[0]} {joining} × "
            f"{n(before.survival(time))}] = {z[1]}",
            f"Head count, where all γ are alive:\n{start} {heads[0]} {joining}] = {heads[1]}",
        )
        rows = [["product", *z], ["head count", *heads]]
        return kit.Working((f"z at τ = {time:g}", "before", "after"), rows, None, lines)

    def describe(self, numbers: Course) -> str:
        system, end = numbers.system, numbers.times[-1]
        product, heads = (system.survivors(end, rule) for rule in _RULES)
        text = (
            f"At t = {end:g} the product rule has {kit.number(product)} survivors, and the "
            f"head-count rule {kit.number(heads)}."
        )
        if not any(step.added for step in numbers.listed):
            text += " They agree until somebody is added or withdrawn: move “number added γ”."
        return " ".join([text, *system.notes])


class EulerView(TimelineView):
    name = "Euler"
    question = "What if the decay is taken in straight steps?"
    controls = (*CONTROLS, "steps")

    def build_panels(self, time: kit.Axis) -> list[kit.Plot]:
        self.plot = kit.Plot(time, kit.Axis("survivors z"), 300, x_labels=False)
        self.unknown = self.plot.unknown("no count")
        self.zero = self.plot.level(theme.REFERENCE)
        self.exact = self.plot.line(theme.HEAD_COUNT, "exact head count")
        self.scheme = self.plot.line(theme.MODEL, "Euler scheme")
        self.overshoot = self.plot.line(theme.Look("vermilion", "dotted", 2.6), "too long a step")
        self.nodes = self.plot.points(theme.MODEL, size=22)
        return [self.plot]

    def draw_panels(self, numbers: Course) -> None:
        scheme, exact = numbers.euler, numbers.system.survivors(numbers.times, "head count")
        assert scheme is not None
        counts = np.column_stack([scheme.before, scheme.survivors]).ravel()
        self.plot.y.fit(0, 110, exact, counts)
        self.exact.set(numbers.times, exact)
        self.scheme.set(np.repeat(scheme.time, 2), counts)
        self.nodes.set(scheme.time, scheme.before)
        if scheme.notes:
            last = np.flatnonzero(~np.isnan(scheme.before))[-1]
            self.unknown.start_at(scheme.time[last])
            # Otherwise it was a withdrawal that ended the scheme.
            if (count := scheme.survivors[last]) > 0:
                self.plot.y.fit(-10, 110, exact, counts)
                self.zero.at(0)
                self.overshoot.set(scheme.time[last:][:2], [count, count * _factors(numbers)[last]])

    def working(self, numbers: Course) -> kit.Working:
        scheme, n = numbers.euler, kit.number
        assert scheme is not None
        factors = _factors(numbers)
        time = numbers.listed[numbers.chosen].time if numbers.listed else 0
        j = max(int(np.searchsorted(scheme.time, time)) - 1, 0)
        window = kit.around(j, len(factors), 10)
        rows = [[n(scheme.time[i + 1]), n(factors[i]), n(scheme.before[i + 1])] for i in window]
        width = scheme.time[j + 1] - scheme.time[j]
        lines = [
            f"1 − {numbers.system.hazard:g} × {n(width)} = {n(factors[j])} stands in for "
            f"exp(−λΔ) = {n(np.exp(factors[j] - 1))}."
        ]
        return kit.Working(("step to", "1 − λΔ", "z there"), rows, j - window.start, lines)

    def describe(self, numbers: Course) -> str:
        scheme, end = numbers.euler, numbers.times[-1]
        assert scheme is not None
        exact = kit.number(numbers.system.survivors(end, "head count"))
        if scheme.notes:
            return (
                f"{scheme.notes[0]} It gives no count from there on. The exact one "
                f"at t = {end:g} is {exact}."
            )
        return (
            f"After {kit.count(len(scheme.time) - 1, 'step')} the Euler scheme has "
            f"{kit.number(scheme.survivors[-1])} survivors at t = {end:g}. "
            f"The exact count is {exact}."
        )
