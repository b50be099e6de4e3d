"""What the views with interventions share: the system, and the strip on which they are placed."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._chosen import Chosen

HORIZON, _MOST = 12.0, 6
_LISTS = "times", "removed", "lost", "added"
CONTROLS = ("hazard", "intervention", *_LISTS)


@dataclass(frozen=True)
class Course:
    system: models.HybridSystem
    # In the order of the controls, which need not be that of time.
    listed: list[models.Intervention]
    chosen: int
    # Times for drawing, with one just before each jump.
    times: FloatArray
    euler: models.EulerScheme | None

    def before_chosen(self) -> models.HybridSystem:
        """The system with only those interventions that act before the chosen one."""
        mark = self.listed[self.chosen].time, self.chosen
        earlier = [step for i, step in enumerate(self.listed) if (step.time, i) < mark]
        return models.HybridSystem(self.system.hazard, earlier)

    def after_chosen(self) -> models.HybridSystem:
        before = self.before_chosen()
        return models.HybridSystem(before.hazard, [*before.interventions, self.listed[self.chosen]])


class TimelineView(kit.View[Course]):
    controls: ClassVar[tuple[str, ...]] = CONTROLS
    buttons = ("Add one", "Remove it")

    @abstractmethod
    def build_panels(self, time: kit.Axis) -> list[kit.Plot]: ...

    @abstractmethod
    def draw_panels(self, numbers: Course) -> None: ...

    def build(self) -> list[kit.Plot]:
        self.time = kit.Axis("time t", 0, HORIZON, ticks=7)
        plots, strip = self.build_panels(self.time), kit.Plot(self.time, kit.Axis("", -1, 1), 74)
        strip.y.name_ticks([0], ["τ"])
        self.cursors = [plot.cursor() for plot in plots]
        for cursor in self.cursors:
            cursor.on_drag(lambda time: self.slide("times", time, intervention=self._number))
        self.chosen = Chosen(strip, size=480)
        self.handles = strip.points(theme.HANDLE, "intervention: drag me", size=150)
        self.handles.on_drag(
            lambda i, time: self.slide("times", time, intervention=i + 1),
            tapped=lambda i: self.move(intervention=i + 1),
        )
        return [*plots, strip]

    def compute(self, settings: kit.Settings) -> Course:
        lists = [getattr(settings, name) for name in _LISTS]
        if len(set(map(len, lists))) > 1:
            raise ValueError(f"Give {', '.join(_LISTS)} as lists of equal length.")
        listed = [models.Intervention(*step) for step in zip(*lists, strict=True)]
        system, end = models.HybridSystem(settings.hazard, listed), max([HORIZON, *lists[0]])
        jumps = np.array(lists[0])
        times = np.union1d(np.linspace(0, end, 121), [*jumps, *np.nextafter(jumps, 0)])
        euler = system.euler(end, settings.steps) if "steps" in self.controls else None
        return Course(system, listed, settings.intervention - 1, times, euler)

    def draw(self, numbers: Course) -> None:
        self.time.set_limits(0, numbers.times[-1])
        self.draw_panels(numbers)
        if numbers.listed:
            self.handles.set([step.time for step in numbers.listed], 0)
            self._number, time = numbers.chosen + 1, numbers.listed[numbers.chosen].time
            self.chosen.draw(time, 0, f"no. {self._number}")
            for cursor in self.cursors:
                cursor.at(time)

    def on_press(self, button: str, numbers: Course) -> dict[str, Any]:
        listed = list(numbers.listed)
        if button == "Add one" and len(listed) < _MOST:
            edges = np.sort([0, *(step.time for step in listed), HORIZON])
            widest = np.diff(edges).argmax()
            listed.append(
                models.Intervention(round(edges[widest : widest + 2].mean(), 1), added=20)
            )
        elif button == "Remove it" and listed:
            del listed[numbers.chosen]
        else:
            return {}
        lists = {name: [step[i] for step in listed] for i, name in enumerate(_LISTS)}
        return lists | {"intervention": max(len(listed), 1)}
