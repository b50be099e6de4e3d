"""Plays an animation from a clock in the kernel, so no frame waits for the browser's answer."""

import threading
import time as clock
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython

from ...._core.round_step import round_step
from .._parameters.kinds import Playhead, Span
from .._wording import tidy
from .controls import SliderControl, button

_FRAME_SECONDS = 1 / 30
_RUN_SECONDS = 8.0
_STEPS = 40
_SPEEDS = [("¼×", 0.25), ("½×", 0.5), ("1×", 1.0), ("2×", 2.0), ("4×", 4.0)]


class Player:
    """The play, step, scrub and speed controls of an animated view: `explorer.player`.

    It stops at the end, when the learner scrubs or changes view, and whenever a cell is run.
    """

    def __init__(
        self, seek: Callable[[float | None], None], lock: AbstractContextManager[Any]
    ) -> None:
        self._seek, self._lock = seek, lock
        self._time = self._duration = 0.0
        self._stop: threading.Event | None = None
        self._toggle = button("Play", "Play or pause", self._toggled).add_class("sw-start")
        self._scrub = SliderControl(Playhead(), self._go_to, "sw-scrub")
        self._speed = ipywidgets.Dropdown(options=_SPEEDS, value=1.0, description="speed")
        back = button("Step back", "One step back", lambda: self.step(-1))
        forward = button("Step", "One step forward", self.step)
        parts = [self._toggle, back, forward, self._scrub.widget, self._speed]
        self._strip = ipywidgets.HBox(parts).add_class("sw-strip")

    @property
    def playing(self) -> bool:
        """Whether the animation is running."""
        return self._stop is not None

    @property
    def time(self) -> float:
        """The time on show."""
        return self._time

    def play(self) -> None:
        """Run on from the present time, or from the start if that is the end."""
        with self._lock:
            if self.playing or not self._duration:
                return
            if self._time >= self._duration:
                self._seek(0.0)
            self._stop = threading.Event()
            self._toggle.description = "Pause"
            if shell := get_ipython():
                shell.events.register("pre_run_cell", self._cell_runs)
            threading.Thread(target=self._run, args=[self._stop], daemon=True).start()

    def pause(self) -> None:
        """Stop on the present frame."""
        with self._lock:
            if self.playing:
                self._halt()
                # The summary on the page lags while frames run.
                self._seek(self._position(self._time))

    def step(self, steps: int = 1) -> None:
        """Pause and move by fortieths of the run. From the end, a step forward starts again.

        Parameters
        ----------
        steps : int
            How many; negative to go back.
        """
        with self._lock:
            start = 0.0 if steps > 0 and self._time >= self._duration else self._time
            self._go_to(max(start + steps * self._duration / _STEPS, 0.0))

    def _halt(self) -> None:
        if self._stop is not None:
            self._stop.set()
            self._stop, self._toggle.description = None, "Play"
            if shell := get_ipython():
                shell.events.unregister("pre_run_cell", self._cell_runs)

    def _position(self, time: float) -> float | None:
        return None if time >= self._duration * (1 - 1e-9) else tidy(time, 4)

    def _go_to(self, time: float) -> None:
        with self._lock:
            self.pause()
            self._seek(self._position(time))

    def _toggled(self) -> None:
        (self.pause if self.playing else self.play)()

    def _cell_runs(self, _: object) -> None:
        self.pause()

    def _run(self, stop: threading.Event) -> None:
        previous = due = clock.monotonic()
        # The short least wait lets the learner's messages take the lock between slow frames.
        while not stop.wait(max(due + _FRAME_SECONDS - clock.monotonic(), 0.005)):
            with self._lock:
                if stop.is_set():
                    return
                now = clock.monotonic()
                # A late waking shortens the next wait, but lost frames are not made up for.
                due = max(due + _FRAME_SECONDS, now - _FRAME_SECONDS / 2)
                share, previous = (now - previous) * self._speed.value / _RUN_SECONDS, now
                position = self._position(self._time + share * self._duration)
                if position is None:
                    self._halt()
                self._seek(position)


class PlayerStrip(Player):
    """A player as its explorer drives it."""

    def __init__(
        self,
        seek: Callable[[float | None], None],
        lock: AbstractContextManager[Any],
        before_scrubbing: Callable[[float | None], None],
    ) -> None:
        super().__init__(seek, lock)
        self._before_scrubbing = before_scrubbing

    def scrub(self, time: float) -> None:
        """Go to the position of the time slider that is nearest to a dragged cursor."""
        self._go_to(self._span.nearest(time))

    def _go_to(self, time: float) -> None:
        with self._lock:
            self._before_scrubbing(self._position(time))
            super()._go_to(time)

    @property
    def _span(self) -> Span:
        return Span(0.0, self._duration, step=round_step(self._duration / 500))

    @property
    def widget(self) -> ipywidgets.Widget:
        return self._strip

    def show(self, time: float, duration: float) -> None:
        self._time, self._duration = time, duration
        shown = min(tidy(time, 3), duration) if self.playing else time
        self._scrub.show(shown, self._span)

    def halt(self) -> None:
        """Stop without drawing again."""
        self._halt()

    def leave(self) -> None:
        """Stop, and ignore `play` until an animated view shows itself again."""
        self._halt()
        self._duration = 0.0

    def dismantle(self) -> ipywidgets.Widget:
        """Let go of the controls, and return them to be closed."""
        del self._toggle, self._scrub, self._speed
        return vars(self).pop("_strip")
