"""Puts a view's numbers on the screen, with its controls, its player and its job."""

import time as clock
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from ._controls.job import JobStrip
from ._controls.panel import ControlPanel
from ._controls.player import PlayerStrip
from ._drawing.picture import Picture
from ._drawing.working import working_html
from ._export.drawing import legend_of, panels_of
from ._export.snapshot import Snapshot
from ._guard import Guard, drawing
from ._page.screen import Screen
from ._parameters.rules import Resolved, in_words
from ._parameters.state import State
from ._view import AnimatedView, JobView, View

# Text that changes at every frame cannot be read.
_SECONDS_BETWEEN_SUMMARIES = 0.25


class Listener(NamedTuple):
    """What a presenter tells its owner."""

    # A control moved, with the parameter's name and the control's value.
    moved: Callable[[str, Any], None]
    # The player went to a time.
    sought: Callable[[float | None], None]
    # The learner is about to send the player to a time.
    scrubbed: Callable[[float | None], None]
    # A job ended, with the parameters to set.
    settled: Callable[[Mapping[str, Any]], None]
    # Numbers were drawn, with their summary and the view's objection.
    drawn: Callable[[Any, str, str], None]


class Presenter:
    """Keeps the picture of each view that has been shown. Call it under the guard's lock."""

    def __init__(
        self,
        state: State,
        guard: Guard,
        screen: Screen,
        make_view: Callable[[str], View[Any]],
        listener: Listener,
    ) -> None:
        self._state, self._guard, self.screen = state, guard, screen
        self._make_view, self._listener = make_view, listener
        self.panel = ControlPanel(state.parameters, listener.moved)
        self._pictures: dict[str, Picture] = {}
        self.picture: Picture
        self._resolved: Resolved
        # As `compute` gave them. The picture's own may be a frame of these, or a job's result.
        self.numbers: Any = None
        self._summary_due = 0.0

    @cached_property
    def player(self) -> PlayerStrip:
        return PlayerStrip(self._listener.sought, self._guard.lock, self._listener.scrubbed)

    @cached_property
    def job(self) -> JobStrip:
        def work() -> Any:
            view = self.picture.view
            return view.work(self.picture.numbers) if isinstance(view, JobView) else ()

        def finish(numbers: Any) -> None:
            view = self.picture.view
            if isinstance(view, JobView) and (values := view.settle(numbers)):
                self._listener.settled(values)
                self._draw(numbers)

        return JobStrip(work, self._draw, finish, self._guard)

    def picture_of(self, name: str) -> Picture:
        if name not in self._pictures:
            with drawing():
                view = self._make_view(name)
                self._pictures[name] = Picture(view, self._guard.run, self._scrub)
        return self._pictures[name]

    def show(self, picture: Picture, numbers: Any, resolved: Resolved) -> None:
        """Show numbers that have just been computed, and the controls behind them."""
        if self.numbers is not None and picture is self.picture:
            numbers = picture.view.carry_over(picture.numbers, numbers)
        frame = self._frame(picture.view, numbers)
        self.picture, self.numbers, self._resolved = picture, numbers, resolved
        self._draw(frame)
        self._lay_out()

    def show_frame(self) -> None:
        """Show the same numbers at the state's time."""
        self._draw(self._frame(self.picture.view, self.numbers))

    def snapshot(self, summary: str = "") -> Snapshot:
        caption = self.picture.view.caption(self.numbers)
        return Snapshot(self.picture, f"{self._settings_in_words()} {caption}".strip(), summary)

    def drawing(self) -> dict[str, Any]:
        picture = self.picture
        return {
            "question": picture.view.question,
            "legend": legend_of([*picture.layers, *picture.ghosts.layers]),
            "rows": panels_of(picture.rows),
            "working": working_html(picture.working) if picture.working else "",
            "settings": self._settings_in_words(),
            "caption": picture.view.caption(self.numbers),
        }

    def _settings_in_words(self) -> str:
        hidden = self.picture.view.hidden_controls(self.numbers)
        return in_words(self._state.parameters, self._resolved, hidden)

    def keep_ghosts(self, labels: Sequence[str]) -> None:
        self.clear_ghosts()
        self.picture.ghosts.keep(labels)

    def clear_ghosts(self) -> None:
        for picture in self._pictures.values():
            picture.ghosts.clear()
        self._show_marks()

    def release_axes(self) -> None:
        for picture in self._pictures.values():
            picture.release_axes()

    def halt_player(self) -> None:
        if "player" in vars(self):
            self.player.halt()

    def stop_activities(self) -> None:
        if "player" in vars(self):
            self.player.leave()
        if "job" in vars(self):
            self.job.offer("")

    def start_afresh(self) -> None:
        """Forget all that earlier pictures have left behind."""
        self.stop_activities()
        self.release_axes()
        self.panel.forget_widening()
        self.numbers = None

    def dismantle(self) -> Sequence[Any]:
        """Stop, let go of everything heavy, and return the widgets that are left to close."""
        self.stop_activities()
        self.screen.export.outdate()
        widgets = [[picture.widget, picture.strips] for picture in self._pictures.values()]
        widgets += [
            vars(self)[name].dismantle() for name in ("player", "job") if name in vars(self)
        ]
        widgets.append(self.panel.widgets)
        # A notebook's history of outputs keeps the explorer, and so this object.
        for name in "screen", "panel", "picture", "numbers", "_pictures", "_resolved":
            vars(self).pop(name, None)
        return widgets

    def _scrub(self, time: float) -> None:
        self.player.scrub(time)

    def _show_marks(self) -> None:
        self.screen.show_marks(self.picture.legend(), self.picture.for_pointer())

    def _frame(self, view: View[Any], numbers: Any) -> Any:
        if not isinstance(view, AnimatedView):
            return numbers
        duration, time = view.duration(numbers), self._state.values["time"]
        time = duration if time is None else time
        frame = view.advance(numbers, time)
        self.player.show(time, duration)
        return frame

    def _draw(self, numbers: Any) -> None:
        with drawing():
            self.picture.draw(numbers)
            summary = self.picture.view.describe(numbers)
        self.screen.export.outdate()
        self._show_marks()
        self._listener.drawn(numbers, summary, self.picture.view.objection(numbers))
        playing = "player" in vars(self) and self.player.playing
        if not playing or clock.monotonic() >= self._summary_due:
            self._summary_due = clock.monotonic() + _SECONDS_BETWEEN_SUMMARIES
            self.screen.show_summary(summary)
            self.screen.refresh_code()

    def _lay_out(self) -> None:
        view, numbers, parts = self.picture.view, self.numbers, [self.picture.widget]
        if isinstance(view, AnimatedView):
            parts.append(self.player.widget)
        if isinstance(view, JobView):
            offered = view.has_work(numbers)
            self.job.offer(view.job_label * offered)
            parts += [self.job.widget] * offered
        controls = self.panel.show(self._resolved, view.hidden_controls(numbers))
        self.screen.show_view(view.name, view.question, parts, controls + self.picture.strips)
        preset = self._state.matching_preset()
        self.screen.show_state(preset, view.caption(numbers), view.is_random(numbers))
