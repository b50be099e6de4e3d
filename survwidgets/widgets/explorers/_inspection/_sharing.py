"""Turnbull's iteration on six records: each shares itself out, and the shares are added up."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from .... import estimation as est
from ...._core.arrays import FloatArray
from ....data import IntervalLifetimes
from ... import kit
from ...kit import theme
from ._boxes import TURNBULL, BoxedCurve, interval, rectangles

EXAMPLES = {
    "six": "six patients",
    "later": "patient 4 relapses later",
    "exact": "exact or censored",
}
_RECORDS = {
    "six": ([0, 1, 0, 4, 5, 9], [3, 4, 7, 8, 11, np.inf]),
    "later": ([0, 1, 0, 8, 5, 9], [3, 4, 7, 12, 11, np.inf]),
    "exact": ([2, 3, 5, 6, 8, 11], [2, np.inf, 5, np.inf, 8, 11]),
}
LAST_STEP, _EDGE = 20, 13
_BAR = 0.72


@dataclass(frozen=True)
class Sharing:
    data: IntervalLifetimes
    curve: est.Turnbull
    # A row of masses for the start and for each step so far, and the shares of the last step.
    masses: FloatArray
    shares: FloatArray | None

    @property
    def step(self) -> int:
        return len(self.masses) - 1


@cache
def _example(name: str) -> tuple[IntervalLifetimes, est.Turnbull]:
    data = IntervalLifetimes(*_RECORDS[name])
    return data, est.turnbull(data)


class SharingView(kit.View[Sharing]):
    name = "sharing"
    tab = "step by step"
    question = "How can a curve be built from intervals alone?"
    controls = ("example", "step")
    buttons = ("Back", "Share out")

    def build(self) -> list[kit.Plot]:
        time = kit.Axis("time t (months)", 0, _EDGE, ticks=14)
        top = kit.Plot(time, kit.Axis("survival S(t)", ticks=3), 135, x_labels=False)
        self.rows = -np.arange(1, 7)
        patients = kit.Axis("patient", -6.3, -0.1)
        patients.name_ticks(self.rows.tolist(), [str(-row) for row in self.rows])
        below = kit.Plot(time, patients, 250)
        self.curve = BoxedCurve(top, TURNBULL, "the curve so far", "undetermined")
        self.mass_labels = top.labels(theme.TRUTH, "start", shift=(5, 9))
        self.columns = below.area(theme.AT_RISK, "innermost interval", opacity=0.12)
        self.shares = below.area(theme.Look("orange"), "share", opacity=0.5)
        self.records = below.line(theme.Look("ink", width=2.6), "record")
        self.opens = below.points(theme.CENSORING, size=45)
        self.closes = below.points(theme.Look("ink", symbol="square"), size=45)
        self.share_labels = below.labels(theme.TRUTH, shift=(0, 11))
        return [top, below]

    def compute(self, settings: kit.Settings) -> Sharing:
        if (step := settings.step) < 0:
            raise ValueError(f"Choose a step of 0 or more, not {step}.")
        data, curve = _example(settings.example)
        masses = curve.self_consistency(step + 1)[:-1]
        return Sharing(data, curve, masses, curve.shares(masses[-2]) if step else None)

    def draw(self, numbers: Sharing) -> None:
        data, curve, mass, rows = numbers.data, numbers.curve, numbers.masses[-1], self.rows
        self.curve.draw(curve, mass)
        middles = 1 - np.cumsum(mass) + mass / 2
        self.mass_labels.set(curve.upper, middles, [f"{each:.3f}" for each in mass])
        # A point gets some width, so that its shares can be seen.
        margin = 0.45 * (curve.lower == curve.upper)
        left, right = curve.lower - margin, curve.upper + margin
        edges = np.column_stack([left, left, right, right]).ravel()
        self.columns.outline(edges, np.tile([-6.3, -0.1, -0.1, -6.3], len(left)))
        self.records.segments(data.lower, np.minimum(data.upper, _EDGE), rows, rows)
        self.opens.set(np.where(data.lower < data.upper, data.lower, np.nan), rows)
        self.closes.set(data.upper[np.isfinite(data.upper)], rows[np.isfinite(data.upper)])
        if numbers.shares is not None:
            row, column = np.nonzero(numbers.shares)
            share, foot = numbers.shares[row, column], rows[row]
            self.shares.outline(*rectangles(left[column], right[column], foot, foot + _BAR * share))
            self.share_labels.set((left + right)[column] / 2, foot, [f"{s:.2f}" for s in share])

    def working(self, numbers: Sharing) -> kit.Working:
        curve, step = numbers.curve, numbers.step
        header = ["step", *map(interval, curve.lower, curve.upper)]
        shown = range(max(step - 5, 0), step + 1)
        rows = [[str(j), *(f"{mass:.3f}" for mass in numbers.masses[j])] for j in shown]
        lines = ["The mass of each innermost interval."]
        if numbers.shares is not None:
            shares = " + ".join(f"{s:.2f}" for s in numbers.shares[:, 0] if s)
            lines.append(f"The first of them:\n({shares}) / {len(numbers.data)} = {rows[-1][1]}")
        return kit.Working(header, rows, len(rows) - 1, lines)

    def describe(self, numbers: Sharing) -> str:
        if not numbers.step:
            return (
                f"The curve can fall only in the {len(numbers.curve.mass)} innermost intervals. "
                "To begin with, each has the same mass. Press “Share out”."
            )
        masses = ", ".join(f"{mass:.3f}" for mass in numbers.masses[-1])
        settled = np.abs(numbers.masses[-1] - numbers.curve.mass).max() < 5e-4
        return (
            f"Step {numbers.step}. Each patient is shared out in proportion to the last masses, "
            f"and the averages of the shares are the new ones: {masses}."
            + " They have settled at Turnbull's estimate."
            * bool(settled)
        )

    def on_press(self, button: str, numbers: Sharing) -> dict[str, Any]:
        step = numbers.step + (-1 if button == "Back" else 1)
        return {"step": step} if 0 <= step <= LAST_STEP else {}

    def caption(self, numbers: Sharing) -> str:
        return "Invented records. A ring is the last clear scan, and a square finds the relapse."
