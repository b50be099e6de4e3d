"""One item's wear meets its own level S or the level c, with that crossing magnified."""

from dataclasses import dataclass, replace

import numpy as np

from ...._core.arrays import FloatArray
from ... import kit
from ...kit import theme
from .._wear.levels import LARGE, WARNING_LEVEL, FailureLevel, fit_wear_axis
from ._model import model_for, stretched
from ._wear import HEIGHT, Run, WearView

_JUMPS_DRAWN = 150
_UNSEEN = theme.Look("grey", width=1.3)
_LOST = theme.Look("vermilion", "dotted", width=3)
_KEPT = theme.Look("vermilion", width=5)
# The magnifier takes in this much of the shape v(t) on each side, and at least this much wear.
_AROUND, _LEAST_WEAR = 0.7, 2.0


@dataclass(frozen=True)
class Life(Run):
    # The whole path, as if nothing were done at the non-terminal event.
    path: tuple[FloatArray, FloatArray]
    # The first crossing: its time, the level passed, and where the jump lands before any restart.
    at: float
    passed: float
    landing: float

    @property
    def own_level(self) -> float:
        return float(self.items.thresholds[0])

    @property
    def restarts(self) -> bool:
        return bool(self.warned[0]) and self.model.crossing == "restart"

    def window(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The times and the wear in the magnifier."""
        process, (times, wear) = self.model.process, self.path
        shape = float(process.shape(self.at))
        start, stop = process.time_at_shape([max(shape - _AROUND, 0), shape + _AROUND])
        low = max(float(wear[times < self.at].max(initial=0)), self.passed - _LEAST_WEAR)
        room = max(_LEAST_WEAR - (self.landing - low), 0.7) / 2
        return (float(start), float(stop)), (max(low - room, 0.0), self.landing + room)


class OneItemView(WearView[Life]):
    name = "one item"
    question = "Which does this item's wear pass first: its own level S, or the level c?"

    def build(self) -> list[list[kit.Plot]]:
        self.whole = kit.Plot(
            kit.Axis("time t"), kit.Axis("wear G(t)"), HEIGHT, width=3, headed=True
        )
        self.near = near = kit.Plot(
            kit.Axis("time t", ticks=4), kit.Axis(""), HEIGHT, width=1.75, left=36, headed=True
        )
        plots = whole, _ = self.whole, near
        self.frame = whole.area(theme.AT_RISK, opacity=0.13)
        self.unseen = [plot.steps(_UNSEEN, "if left in service") for plot in plots]
        self.seen = [plot.steps(theme.CHOSEN_PATH, "wear") for plot in plots]
        self.covers, self.cursor = [plot.cover() for plot in plots], whole.cursor()
        self.level = FailureLevel(plots)
        self.own = [plot.level(WARNING_LEVEL, "level S").without_legend() for plot in plots]
        self.own[0].on_drag(self._drag_own_level)
        self.own_names = [whole.labels(WARNING_LEVEL, "start", (8, up), LARGE) for up in (-12, 11)]
        self.lost, self.kept = (
            near.line(look, "overshoot").without_legend() for look in (_LOST, _KEPT)
        )
        self.overshoot = near.labels(_KEPT, "end", (-9, 0), LARGE)
        looks = theme.NON_TERMINAL_EVENT, theme.TERMINAL_EVENT
        self.events = [
            [p.points(look, "event", 130).without_legend() for p in plots] for look in looks
        ]
        self.names = [
            whole.labels(looks[0], "start", (9, -14), LARGE),
            whole.labels(looks[1], "start", (10, 8), LARGE),
        ]
        whole.head("One item's life")
        return [[whole, near]]

    def compute(self, settings: kit.Settings) -> Life:
        model = model_for(settings)
        both = {
            crossing: replace(model, crossing=crossing).paths(1, settings.seed)
            for crossing in ("restart", "jump")
        }
        items, real = both[model.crossing], both["jump"]
        # A restart only delays the failure, so this end serves both crossings.
        end = kit.tidy(1.1 * float(both["restart"].terminal[0]), 3)
        times, wear = items.steps(_JUMPS_DRAWN)
        at = float(min(items.non_terminal[0], items.terminal[0]))
        crossing = at, min(float(items.thresholds[0]), model.level), float(real.first_wear[0])
        shared = model, settings.hold_q, settings.semi_competing, items, end, end
        return Life(*shared, (times[0], wear[0]), *crossing)

    def draw(self, numbers: Life) -> None:
        self._drawn, level = numbers, numbers.model.level
        self.whole.x.fit(0, numbers.end, numbers.now, headroom=0.05)
        own = numbers.own_level
        fit_wear_axis(self.whole.y, level, numbers.path[1][-1], own * (own < 2 * level))
        (start, stop), (low, high) = numbers.window()
        self.near.x.set_limits(start, stop)
        self.near.y.set_limits(low, high)
        self.frame.set([start, stop], low, high)
        self._draw_path(numbers)
        self._draw_levels(numbers)
        self._draw_events(numbers)
        self.covers[0].start_at(numbers.now)
        # Until the time reaches the magnifier, its cover stands still and sends nothing.
        self.covers[1].start_at(max(numbers.now, start - 0.02 * (stop - start)))
        self.cursor.at(numbers.now)

    def _draw_path(self, life: Life) -> None:
        times, wear = life.path
        ends = life.warned[0] and not life.followed
        last = np.searchsorted(times, life.at, "right") if ends else len(times)
        for seen, unseen in zip(self.seen, self.unseen, strict=True):
            seen.set(times[:last], wear[:last])
            unseen.set(times[last - 1 :], wear[last - 1 :])

    def _draw_levels(self, life: Life) -> None:
        own, level, top = life.own_level, life.model.level, self.whole.y.limits[1]
        self.level.draw(level)
        if own < top:
            for line in self.own:
                line.at(own)
        words = f"warning level S = {kit.number(own)}" if own < np.inf else "its S is above c"
        if own < level:
            # Above its line, which the path has not reached, unless the failure level is there.
            self.own_names[level - own > 0.08 * top].set(0, own, [words])
        else:
            # Clear of the failure level's name, and inside the plot.
            height = min(max(own, level + 0.07 * top), 0.93 * top)
            self.own_names[1].set(0, height, [words + " ↑" * bool(own >= top)])

    def _draw_events(self, life: Life) -> None:
        items = life.items
        places = (
            (items.non_terminal[0], items.first_wear[0]),
            (life.terminal_seen[0], items.terminal_wear[0]),
        )
        for marks, name, word, place in zip(
            self.events, self.names, life.words, places, strict=True
        ):
            if place[0] <= life.now:
                name.set(*place, [word])
                for mark in marks:
                    mark.label = word
                    mark.set(*place)
        heading = "Magnified: the crossing"
        if life.at <= life.now:
            bar = self.lost if life.restarts else self.kept
            bar.set([life.at] * 2, [life.passed, life.landing])
            self.overshoot.set(life.at, (life.passed + life.landing) / 2, ["overshoot"])
            heading = f"Magnified: a jump past {'S' if life.warned[0] else 'c'}"
            if life.restarts or items.joint[0]:
                heading = f"Magnified: {'a restart from S' if life.restarts else 'past both'}"
        self.near.head(heading)

    def _drag_own_level(self, height: float) -> None:
        model = self._drawn.model
        highest = 0.99 * model.level if model.law.name == "basic" else np.inf
        factor = min(max(height, 0.05 * model.level), highest) / self._drawn.own_level
        values = stretched(model.law, factor)
        self.move(hold_q=False, **{name: kit.tidy(value, 4) for name, value in values.items()})

    def describe(self, numbers: Life) -> str:
        own, (early, late) = numbers.own_level, numbers.words
        at, last = kit.number(numbers.at), kit.number(float(numbers.items.terminal[0]))
        beyond = kit.number(numbers.landing - numbers.passed, 2)
        if numbers.now < numbers.at:
            times, wear = numbers.path
            reached = kit.number(float(wear[times <= numbers.now].max()))
            story = f"At t = {kit.number(numbers.now)} the wear is {reached}, short of both levels."
        elif numbers.items.joint[0]:
            story = f"At t = {at} one jump passes both levels, so {late} comes with no warning."
        elif numbers.warned[0]:
            fate = "which the restart throws away" if numbers.restarts else "which it keeps"
            then = "Death follows" if numbers.followed else "Left in service, it would fail"
            story = (
                f"The wear passes S = {kit.number(own)} at t = {at}: {early}. The jump overshoots "
                f"by {beyond}, {fate}. {then} at t = {last}."
            )
        else:
            why = f"This item's S = {kit.number(own)} is above c"
            if own == np.inf:
                why = f"This item lacks the level s = {kit.number(numbers.model.params['s'])}"
            never = "restarts from" if numbers.model.crossing == "restart" else "jumps past"
            story = (
                f"{why}, so it never {never} S. Its {late} comes with no warning, at t = {at}, "
                f"with an overshoot of {beyond}."
            )
        return f"{story} {numbers.share_in_words()}"

    def caption(self, numbers: Life) -> str:
        return f"Drag either level. {super().caption(numbers)}"
