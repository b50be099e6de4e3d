"""Two hundred items: where their events fall, and the incidence that they add up to."""

from dataclasses import dataclass, replace

import numpy as np

from .... import models
from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._specks import Specks
from .._wear.levels import FailureLevel, fit_wear_axis
from ._pairs import Pair
from ._wear import HEIGHT, Events, LevelDensity, Run, WearView

_ITEMS, _DRAWN, _JUMPS_DRAWN = 200, 10, 25
_FAINT = theme.Look("sky", width=1, opacity=0.5)


@dataclass(frozen=True)
class Many(Run):
    drawn: models.ThresholdPaths
    paths: models.WearPoints
    times: FloatArray
    incidences: list[FloatArray]


class PathsView(WearView[Many]):
    name = "paths"
    tab = f"{_ITEMS} items"
    question = "For what proportion of the items does the warning come first, and when?"

    def build(self) -> list[list[kit.Plot]]:
        time = kit.Axis("time t", ticks=5)
        self.cloud = cloud = kit.Plot(time, kit.Axis("wear G(t)"), HEIGHT, width=3)
        self.density = LevelDensity(cloud.y, HEIGHT, 1.05)
        shares = kit.Plot(time, kit.Axis("incidence as the first event"), HEIGHT, width=2.9)
        self.wear = cloud.steps(_FAINT, "wear")
        looks = theme.NON_TERMINAL_EVENT, theme.TERMINAL_EVENT
        self.specks = [Specks(cloud, look, (0.011, 0.007)) for look in looks]
        self.events = Events(cloud, 45)
        self.seen = Pair(shares, "simulated", steps=True, in_legend=False)
        self.covers = cloud.cover(), shares.cover()
        self.level = FailureLevel([cloud, self.density.plot], name="c")
        self.exact = Pair(shares, "exact", named=True, in_legend=False)
        self.cursors = cloud.cursor(), shares.cursor()
        return [[cloud, self.density.plot, shares]]

    def compute(self, settings: kit.Settings) -> Many:
        run = Run.of(settings, _ITEMS)
        times = kit.time_grid(run.end)[::3]
        incidences = [run.model.incidence(event, times) for event in run.model.events]
        drawn = run.model.paths(_DRAWN, settings.seed)
        paths = replace(run, items=drawn).paths_seen(_JUMPS_DRAWN)
        return Many(**vars(run), drawn=drawn, paths=paths, times=times, incidences=incidences)

    def draw(self, numbers: Many) -> None:
        model, items = numbers.model, numbers.items
        self.cloud.x.fit(0, numbers.end, numbers.now)
        fit_wear_axis(self.cloud.y, model.level)
        self.wear.set(*numbers.paths)
        self.events.draw(replace(numbers, items=numbers.drawn))
        self.specks[0].draw(items.non_terminal[_DRAWN:], items.first_wear[_DRAWN:])
        self.specks[1].draw(numbers.terminal_seen[_DRAWN:], items.terminal_wear[_DRAWN:])
        self.density.draw(model)
        self.level.draw(model.level)
        firsts = items.non_terminal, np.where(numbers.warned, np.inf, items.terminal)
        corners = np.union1d([0, numbers.end], np.minimum(*firsts))
        shares = [np.searchsorted(np.sort(t), corners, "right") / _ITEMS for t in firsts]
        self.seen.set(numbers.words, corners, shares)
        self.exact.set(numbers.words, numbers.times, numbers.incidences)
        for cover, cursor in zip(self.covers, self.cursors, strict=True):
            cover.start_at(numbers.now)
            cursor.at(numbers.now)

    def describe(self, numbers: Many) -> str:
        model, joint = numbers.model, ""
        if model.crossing == "jump":
            joint = f" For {kit.percent(model.joint_crossing_chance)}, one jump passes both levels."
        return (
            f"{numbers.tally_in_words()} In the long run {numbers.words[0]} comes first for "
            f"{kit.percent(model.chance('non-terminal'))}.{joint} {numbers.share_in_words()}"
        )

    def caption(self, numbers: Many) -> str:
        return f"{_DRAWN} paths are drawn. Bold curves are exact. {super().caption(numbers)}"
