"""Ten items, each with a level S of its own, drawn from one distribution."""

from dataclasses import dataclass, replace

import numpy as np

from .... import models
from ... import kit
from ...kit import theme
from .._wear.levels import FailureLevel, Rungs, fit_wear_axis
from ._wear import HEIGHT, Events, LevelDensity, Run, WearView

_ITEMS = 10
# The smaller jumps are below one pixel.
_JUMPS_DRAWN = 60


@dataclass(frozen=True)
class Few(Run):
    paths: models.WearPoints


class TenItemsView(WearView[Few]):
    name = "ten items"
    question = "Why do some items get a warning, and others none?"

    def build(self) -> list[list[kit.Plot]]:
        self.plot = plot = kit.Plot(kit.Axis("time t"), kit.Axis("wear G(t)"), HEIGHT, width=4)
        self.density = LevelDensity(plot.y, HEIGHT, 1.1)
        self.drawn = self.density.plot.points(theme.Look("orange", symbol="diamond"), size=55)
        self.others = plot.steps(theme.SIMULATED, "wear")
        self.first = plot.steps(theme.CHOSEN_PATH, "item 1")
        self.events = Events(plot, 90)
        self.cover = plot.cover()
        self.own = Rungs(plot, "orange", "each item's level S")
        self.level = FailureLevel([plot, self.density.plot])
        self.cursor = plot.cursor()
        return [[plot, self.density.plot]]

    def compute(self, settings: kit.Settings) -> Few:
        run = Run.of(settings, _ITEMS)
        # The axis ends with the last of these items, and not with the distribution's far tail.
        end = kit.tidy(1.05 * float(run.items.terminal.max()), 3)
        return Few(**vars(replace(run, end=end, now=end)), paths=run.paths_seen(_JUMPS_DRAWN))

    def draw(self, numbers: Few) -> None:
        (times, wear), items = numbers.paths, numbers.items
        self.plot.x.fit(0, numbers.end, numbers.now, headroom=0.02)
        fit_wear_axis(self.plot.y, numbers.model.level)
        self.first.set(times[0], wear[0])
        self.others.set(times[1:], wear[1:])
        self.events.draw(numbers)
        self.own.draw(np.minimum(items.non_terminal, items.terminal), items.thresholds)
        self.density.draw(numbers.model)
        self.drawn.set(0, np.where(np.isfinite(items.thresholds), items.thresholds, np.nan))
        self.level.draw(numbers.model.level)
        self.cover.start_at(numbers.now)
        self.cursor.at(numbers.now)

    def describe(self, numbers: Few) -> str:
        below = int((numbers.items.thresholds < numbers.model.level).sum())
        return (
            f"{below} of the {_ITEMS} levels S are below c. {numbers.tally_in_words()} "
            f"{numbers.share_in_words()}"
        )
