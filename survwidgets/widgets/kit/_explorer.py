"""The base class that wires parameters, controls and views together."""

import os
import threading
import time as clock
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from pathlib import Path
from typing import Any, ClassVar

import pandas as pd
from traitlets import TraitError, Unicode

from ..._core.files import write_whole
from ..._core.quiet import ignoring_warnings
from ...data import DataWarning
from ._controls.job import Job
from ._controls.panel import ControlPanel
from ._controls.player import Player
from ._drawing.picture import Picture
from ._export.snapshot import FORMATS, ExportStrip, Snapshot, stills
from ._export.table import numbers_of
from ._page.box import Box
from ._page.parts import close_with_descendants
from ._page.screen import Screen
from ._parameters.code import as_call
from ._parameters.kinds import Choice, Parameter, Playhead, Seed, Settings
from ._parameters.rules import Resolved, Values, in_words, resolve, with_consequences
from ._parameters.signature import SignatureOfParameters, declared_by
from ._view import AnimatedView, JobView, View

# Text that changes at every frame cannot be read.
_SECONDS_BETWEEN_SUMMARIES = 0.25
_HEAVY_PARTS = (
    "_picture",
    "_pictures",
    "_panel",
    "_screen",
    "_export",
    "_numbers",
    "_resolved",
    "_preset_states",
)


class Explorer(Box):
    """One screen that answers one question, with controls that move its picture.

    A subclass declares its parameters, its `views` and its `presets`. Each parameter is a trait,
    linked both ways to its control and accepted by the constructor.

    Attributes
    ----------
    view : str
        The name of the view on show.
    seed : int
        Fixes the random numbers.
    settings : Settings
        The values behind the picture on show, with those left as None worked out.
    summary : str
        A sentence that reads the picture.
    error : str
        Empty, or what to change. The last good picture stays meanwhile. The constructor, which
        has no such picture, raises ValueError instead.
    """

    views: ClassVar[Sequence[type[View[Any]]]] = ()
    presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}

    view: Any = Choice("", {}, label="view")
    seed = Seed(1, label="random seed")
    summary = Unicode(read_only=True)
    error = Unicode(read_only=True)

    __signature__ = SignatureOfParameters()
    _parameters: ClassVar[dict[str, Parameter]]

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "views" in vars(cls):
            names = {view.name: view.name for view in cls.views}
            cls.view = Choice(cls.views[0].name, names, label="view")
            cls.view.class_init(cls, "view")

    def __init__(self, *unnamed: object, **values: Any) -> None:
        if unnamed:
            raise TypeError(f"Name each argument of {type(self).__name__}, as in data=my_data.")
        self._lock = threading.RLock()
        self._pictures: dict[str, Picture] = {}
        if not self.views:
            raise TypeError(f"{type(self).__name__} has no views; subclass it and declare some.")
        declared = declared_by(type(self))
        type(self)._parameters = {parameter.name: parameter for parameter in declared}
        self._animated = isinstance(self._parameters.get("time"), Playhead)
        self._defaults = {parameter.name: parameter.default_value for parameter in declared}
        self._values, self._writing = dict(self._defaults), False
        self._panel = ControlPanel(self._parameters, self._moved)
        self._preset_states: dict[tuple[str, int], dict[str, Values]] = {}
        # Each is told of the explorer that takes this one's place when its cell is run again.
        self._followers: list[Callable[[Explorer], None]] = []
        self._picture: Picture
        self._numbers: Any = None
        self._summary_due = 0.0
        given = self._validated(values)

        super().__init__()
        self._export = ExportStrip(lambda: f"{type(self).__name__} {self.view}", self._snapshot)
        above, below = self._extra_parts()
        self._screen = Screen(
            [view.name for view in self.views],
            list(self.presets),
            choose_view=partial(self._moved, "view"),
            choose_preset=self.apply_preset,
            new_sample=self.new_sample,
            reset=self.reset,
            code=self.as_code,
            export=self._export,
            above=above,
            below=below,
        )
        self.children = self._screen.parts
        self.add_class("sw-explorer").add_class(f"sw-is-{self.model_id}")
        try:
            self._write(with_consequences(self._parameters, self._defaults, given))
            self._recompute(by_learner=False)
        except BaseException:
            self.close()
            raise
        self._opening = dict(self._values)
        self.observe(self._trait_changed, list(self._parameters))

    def update(self, **values: Any) -> None:
        """Set several parameters, and redraw once."""
        self._change(self._validated(values))

    def apply_preset(self, name: str) -> None:
        """Go to one of `presets`. Parameters that it does not name take their defaults."""
        if name not in self.presets:
            raise ValueError(f"There is no preset {name!r}. Choose one of {list(self.presets)}.")
        self._start_afresh(self._preset_values(name))

    def reset(self, **values: Any) -> None:
        """Go back to the state that the constructor gave, but for any `values`."""
        self._start_afresh(self._opening_with(self._validated(values)))

    def new_sample(self) -> None:
        """Draw fresh random numbers."""
        self._moved("seed", self.seed + 1)

    def as_code(self) -> str:
        """The call that rebuilds the present state."""
        return as_call(type(self), self._parameters, self._values)

    def to_frame(self) -> pd.DataFrame:
        """The numbers in the picture, one row for each point, at full precision.

        The columns are `quantity` and `against` (the axes), `series`, `path` (from 1), `x`, `y`,
        and `x_end` for the right edge of a bar. NaN stands where a curve is undefined.
        """
        with self._lock:
            return numbers_of(self._open_picture().canvases)

    def export(self, path: str | os.PathLike[str]) -> Path:
        """Write the picture (.svg, .png) or its numbers (.csv) to a file, and return its path."""
        file = Path(path).expanduser()
        if (kind := file.suffix.lower().removeprefix(".")) not in FORMATS:
            raise ValueError(f"Cannot export {file.name!r}. End its name in .svg, .png or .csv.")
        write_whole(file, self._snapshot().to_bytes(kind))
        return file

    @cached_property
    def player(self) -> Player:
        """The player of the animated views. It does nothing while another view is on show."""
        return Player(self._seek, self._lock)

    @cached_property
    def job(self) -> Job:
        """The long work of the view on show, if it has any."""

        def work() -> Any:
            view = self._picture.view
            return view.work(self._picture.numbers) if isinstance(view, JobView) else ()

        def finish(numbers: Any) -> None:
            view = self._picture.view
            if isinstance(view, JobView) and (values := view.settle(numbers)):
                self._change(self._validated(values))
                self._guard(lambda: self._present(numbers))

        return Job(work, self._present, finish, self._fail, self._lock)

    def close(self) -> None:
        """Stop any animation or work, and free every widget."""
        if getattr(self, "comm", None) is None:
            return
        with self._lock:
            self._stop_activities()
            self._export.outdate()
            self.unobserve_all()
            parts = [picture.widget for picture in self._pictures.values()] + self._panel.widgets
            strips = [vars(self)[name]._widget for name in ("player", "job") if name in vars(self)]
            strips += [picture.strips for picture in self._pictures.values()]
            close_with_descendants([self, *parts, *strips])
            # A notebook's history of outputs keeps the explorer itself.
            for name in _HEAVY_PARTS:
                self.__dict__.pop(name, None)
            if "player" in vars(self):
                self.player._forget_controls()
            self.children, self._followers = [], []

    def __repr__(self) -> str:
        return "\n".join(filter(None, [self.as_code(), self.summary, self.error]))

    def _repr_mimebundle_(self, **options: Any) -> Any:
        # ipywidgets would cut the text to 110 characters.
        live = super()._repr_mimebundle_(**options) | {"text/plain": repr(self)}
        still, metadata = stills(self._snapshot, self.summary)
        return (live | still, metadata) if still else live

    def _extra_parts(self) -> tuple[list[Any], list[Any]]:
        """Widgets of a subclass's own, to stand above and below the usual ones."""
        return [], []

    def _snapshot(self, summary: str = "") -> Snapshot:
        with self._lock:
            view = (picture := self._open_picture()).view
            hidden = view.hidden_controls(self._numbers)
            settings = in_words(self._parameters, self._resolved, hidden)
            return Snapshot(picture, f"{settings} {view.caption(self._numbers)}".strip(), summary)

    def _open_picture(self) -> Picture:
        if self.comm is None:
            raise ValueError(f"This explorer has been closed. Open it again with {self.as_code()}.")
        return self._picture

    def _replaced_by(self, successor: Any) -> None:
        for follow in self._followers:
            follow(successor)
        self._followers = []

    def _validated(self, values: Mapping[str, Any]) -> Values:
        if unknown := [name for name in values if name not in self._parameters]:
            raise TypeError(
                f"{type(self).__name__} has no parameter {unknown[0]!r}. "
                f"It has: {', '.join(self._parameters)}."
            )
        return {name: self._parameters[name]._checked(value) for name, value in values.items()}

    def _opening_with(self, given: Values) -> Values:
        return with_consequences(self._parameters, self._opening, given)

    def _preset_values(self, name: str) -> Values:
        base = self._defaults | {"view": self.view, "seed": self.seed}
        return with_consequences(self._parameters, base, self._validated(self.presets[name]))

    def _trait_changed(self, _: object) -> None:
        with self._lock:
            if not self._writing:
                # All that differs, since held notifications arrive after every value is set.
                now = self._traits_now()
                self._change({k: v for k, v in now.items() if v != self._values[k]})

    def _moved(self, name: str, value: Any) -> None:
        self._guard(lambda: self._move(**self._parameters[name]._changes(value, self.settings)))

    def _slide(self, name: str, value: float, **others: Any) -> None:
        settings = Settings(**vars(self.settings) | others)
        changes = self._parameters[name]._changes(self._panel.spans[name].nearest(value), settings)
        self._move(**others | changes)

    def _move(self, **values: Any) -> None:
        self._change(values, by_learner=True)

    def _seek(self, time: float | None) -> None:
        if self._animated:
            self._change({"time": time})

    def _start_afresh(self, values: Values) -> None:
        with self._lock:
            if self.comm is None:
                return
            self._stop_activities()
            self._release_axes()
            self._panel.forget_widening()
            self._numbers = None
            self._change(values)

    def _change(self, given: Values, by_learner: bool = False) -> None:
        def change() -> None:
            before = self._values
            if given.get("view", before["view"]) != before["view"]:
                self._stop_activities()
            self._write(with_consequences(self._parameters, before, given))
            changed = {name for name, value in self._values.items() if value != before[name]}
            if any(self._parameters[name].rescales for name in changed):
                self._release_axes()
            only_the_frame = changed <= ({"time"} if self._animated else set())
            if only_the_frame and self._numbers is not None and not self.error:
                self._present(self._frame(self._picture.view, self._numbers))
            else:
                self._recompute(by_learner)

        if given and self.comm is not None:
            self._guard(change)

    def _guard(self, action: Callable[[], None]) -> None:
        """Run `action`, and show any failure, which Jupyter would hide in a log."""
        with self._lock:
            try:
                action()
            except Exception as error:
                self._fail(error)

    def _fail(self, error: Exception) -> None:
        message = str(error)
        if not isinstance(error, ValueError | TraitError):
            message = (
                f"This picture could not be drawn ({type(error).__name__}: {error}). "
                "Undo your last change, or press Reset."
            )
        self._set_error(message)
        if "player" in vars(self):
            self.player._halt()

    def _set_error(self, message: str) -> None:
        self.set_trait("error", message)
        self._screen.show_error(message)

    def _write(self, values: Values) -> None:
        before, self._values, self._writing = self._values, self._validated(values), True
        try:
            for name, value in self._values.items():
                if value != before[name]:
                    setattr(self, name, value)
        finally:
            # An observer of one parameter may have set another meanwhile.
            self._values, self._writing = self._traits_now(), False

    def _traits_now(self) -> Values:
        return {name: getattr(self, name) for name in self._values}

    def _recompute(self, by_learner: bool) -> None:
        picture = self._picture_of(self.view)
        view, spans = picture.view, self._panel.spans if by_learner else None
        # Views tell the learner in the summary.
        with ignoring_warnings(DataWarning):
            resolved = resolve(self._parameters, self._values, view.controls, spans)
            if (pulled := self._values | resolved.pulled) != self._values:
                self._write(pulled)
            numbers = view.compute(resolved.settings)
        if self._numbers is not None and picture is self._picture:
            numbers = view.carry_over(picture.numbers, numbers)
        frame = self._frame(view, numbers)
        self._picture, self._numbers, self.settings = picture, numbers, resolved.settings
        self._present(frame)
        self._lay_out(resolved)

    def _frame(self, view: View[Any], numbers: Any) -> Any:
        if not isinstance(view, AnimatedView):
            return numbers
        duration, time = view.duration(numbers), self._values["time"]
        time = duration if time is None else time
        frame = view.advance(numbers, time)
        self.player._show(time, duration)
        return frame

    def _present(self, numbers: Any) -> None:
        self._picture.draw(numbers)
        self._export.outdate()
        self._screen.show_legend(self._picture.legend())
        self.set_trait("summary", self._picture.view.describe(numbers))
        self._set_error(self._picture.view.objection(numbers))
        playing = "player" in vars(self) and self.player.playing
        if not playing or clock.monotonic() >= self._summary_due:
            self._summary_due = clock.monotonic() + _SECONDS_BETWEEN_SUMMARIES
            self._screen.show_summary(self.summary)
            self._screen.refresh_code()

    def _lay_out(self, resolved: Resolved) -> None:
        view, parts = self._picture.view, [self._picture.widget]
        if isinstance(view, AnimatedView):
            parts.append(self.player._widget)
        if isinstance(view, JobView):
            offered = view.has_work(self._numbers)
            self.job._offer(view.job_label * offered)
            parts += [self.job._widget] * offered
        controls = self._panel.show(resolved, view.hidden_controls(self._numbers))
        self._screen.show_view(view.name, view.question, parts, controls + self._picture.strips)
        caption, random = view.caption(self._numbers), view.is_random(self._numbers)
        self._screen.show_state(self._preset_on_show(), caption, random)
        self._resolved = resolved

    def _preset_on_show(self) -> str | None:
        if (base := (self.view, self.seed)) not in self._preset_states:
            self._preset_states = {base: {name: self._preset_values(name) for name in self.presets}}
        untimed = self._values | {"time": None} if self._animated else self._values
        return next((name for name, v in self._preset_states[base].items() if v == untimed), None)

    def _picture_of(self, name: str) -> Picture:
        if name not in self._pictures:
            kind = next(view for view in self.views if view.name == name)
            self._pictures[name] = Picture(kind(self._move, self._slide), self._guard)
        return self._pictures[name]

    def _release_axes(self) -> None:
        for picture in self._pictures.values():
            picture.release_axes()

    def _stop_activities(self) -> None:
        if "player" in vars(self):
            self.player._leave()
        if "job" in vars(self):
            self.job._offer("")
