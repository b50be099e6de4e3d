"""Decides what each change of an explorer's parameters sets off."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..._core.quiet import ignoring_warnings
from ...data import DataWarning
from ._guard import Failure, Guard
from ._page.screen import Screen
from ._parameters.history import History
from ._parameters.kinds import Settings
from ._parameters.rules import Values, resolve
from ._parameters.state import State
from ._presenter import Listener, Presenter
from ._view import View


class Outlet(NamedTuple):
    """How a controller reaches the traits that programs read."""

    read: Callable[[], Values]
    write: Callable[[Values], None]
    computed: Callable[[Settings], None]
    drawn: Callable[[Any, str], None]
    failed: Callable[[Failure], None]


class Controller:
    """Takes changes from controls, drags, the player and programs, one at a time."""

    def __init__(
        self, state: State, views: Sequence[type[View[Any]]], screen: Screen, outlet: Outlet
    ) -> None:
        self._state, self._outlet = state, outlet
        self._views = {view.name: view for view in views}
        self.guard = Guard(self._fail)
        self.history = History()
        listener = Listener(self.moved, self._seek, self._scrubbed, self.update, self._drawn)
        self.presenter = Presenter(state, self.guard, screen, self._make_view, listener)
        self.closed = self._writing = self._in_error = False

    def open(self, given: Values) -> None:
        """Draw the first picture. With no earlier one to keep, a failure is raised."""
        self._write(self._state.after(given))
        self._recompute(by_learner=False)
        self._state.opening = dict(self._state.values)

    def update(self, given: Mapping[str, Any]) -> None:
        self._impose(self._state.checked(given))

    def traits_changed(self, _: object) -> None:
        with self.guard.lock:
            if not self._writing:
                # All that differs, since held notifications arrive after every value is set.
                now = self._outlet.read()
                self._impose({k: v for k, v in now.items() if v != self._state.values[k]})

    def moved(self, name: str, value: Any) -> None:
        parameter = self._state.parameters[name]
        self.guard.run(lambda: self._move(**parameter.changes(value, self._settings)))

    def dragged(self, layer: str, value: float) -> None:
        if not self.closed:
            self.guard.run(lambda: self.presenter.picture.drag(layer, value))

    def undo(self) -> None:
        with self.guard.lock:
            if not self.closed:
                self.presenter.halt_player()
                self.change(self.history.step_back())
                self.presenter.screen.offer_undo(bool(self.history))

    def start_afresh(self, values: Values) -> None:
        with self.guard.lock:
            if not self.closed:
                self.presenter.start_afresh()
                self._impose(values)

    def change(self, given: Values, by_learner: bool = False) -> None:
        if given and not self.closed:
            self.guard.run(lambda: self._apply(given, by_learner))

    def _impose(self, given: Values) -> None:
        """A change that is no gesture. Undoing an earlier one would take this back too."""
        with self.guard.lock:
            if given and not self.closed:
                self.history.clear()
                self.presenter.screen.offer_undo(False)
                self.change(given)

    def _apply(self, given: Values, by_learner: bool) -> None:
        state, presenter, before = self._state, self.presenter, self._state.values
        if given.get("view", before["view"]) != before["view"]:
            presenter.stop_activities()
        self._write(state.after(given))
        changed = {name for name, value in state.values.items() if value != before[name]}
        if any(state.parameters[name].rescales for name in changed):
            presenter.release_axes()
        only_the_frame = changed <= ({"time"} if state.animated else set())
        if only_the_frame and presenter.numbers is not None and not self._in_error:
            presenter.show_frame()
        else:
            self._recompute(by_learner)

    def _recompute(self, by_learner: bool) -> None:
        state, picture = self._state, self.presenter.picture_of(self._state.values["view"])
        spans = self.presenter.panel.spans if by_learner else None
        # Views tell the learner in the summary.
        with ignoring_warnings(DataWarning):
            resolved = resolve(state.parameters, state.values, picture.view.controls, spans)
            if (pulled := state.values | resolved.pulled) != state.values:
                self._write(pulled)
            numbers = picture.view.compute(resolved.settings)
        self._settings = resolved.settings
        self._outlet.computed(resolved.settings)
        self.presenter.show(picture, numbers, resolved)

    def _write(self, values: Values) -> None:
        self._state.values, self._writing = self._state.checked(values), True
        try:
            self._outlet.write(self._state.values)
        finally:
            # An observer of one parameter may have set another meanwhile.
            self._state.values, self._writing = self._outlet.read(), False

    def _make_view(self, name: str) -> View[Any]:
        return self._views[name](self._move, self._slide)

    def _move(self, **values: Any) -> None:
        given = self._state.checked(values)
        self._remember(given)
        self.change(given, by_learner=True)

    def _remember(self, given: Values) -> None:
        before = self._state.values
        if not self.closed and any(value != before[name] for name, value in given.items()):
            self.history.note(before, given)
            self.presenter.screen.offer_undo(True)

    def _slide(self, name: str, value: float, **others: Any) -> None:
        if name not in (spans := self.presenter.panel.spans):
            raise TypeError(f"slide needs one of the view's sliders, {list(spans)}, not {name!r}.")
        settings = Settings(**vars(self._settings) | others)
        changes = self._state.parameters[name].changes(spans[name].nearest(value), settings)
        self._move(**others | changes)

    def _seek(self, time: float | None) -> None:
        if self._state.animated:
            self.change({"time": time})

    def _scrubbed(self, time: float | None) -> None:
        if self._state.animated:
            self._remember({"time": time})

    def _drawn(self, numbers: Any, summary: str, objection: str) -> None:
        self._outlet.drawn(numbers, summary)
        self._report(Failure(objection))

    def _fail(self, failure: Failure) -> None:
        self._report(failure)
        self.presenter.halt_player()

    def _report(self, failure: Failure) -> None:
        self._in_error = bool(failure.message)
        self._outlet.failed(failure)
        self.presenter.screen.show_error(failure.message, failure.details)
