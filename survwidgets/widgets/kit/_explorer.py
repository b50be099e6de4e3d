"""An explorer as programs see it: its parameters as traits, and what can be asked of it."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar

import pandas as pd
from traitlets import Unicode

from ..._core.files import write_whole
from ._controller import Controller, Outlet
from ._controls.job import Job
from ._controls.player import Player
from ._declaration import check_references, view_names
from ._export.snapshot import FORMATS, ExportStrip, Snapshot, figure_html, stills
from ._export.table import numbers_of
from ._guard import Failure
from ._page.box import Box
from ._page.browser_code import PictureTools
from ._page.parts import close_with_descendants
from ._page.screen import Screen
from ._parameters.kinds import Choice, Seed, Settings
from ._parameters.rules import Values
from ._parameters.signature import SignatureOfParameters
from ._parameters.state import State
from ._presenter import Presenter
from ._view import View


class Explorer(Box):
    """One screen that answers one question, with controls that move its picture.

    A subclass declares its parameters, its `views` and its `presets`. Each parameter is a trait,
    linked both ways to its control and accepted by the constructor.

    Attributes
    ----------
    views : tuple of View subclasses
        One for each tab.
    default_view : str
        The name of the view that it opens on; that of the first tab if empty.
    presets : dict
        Named states, each a dict of parameters.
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
    last_exception : Exception or None
        What was raised behind the present `error`, with its traceback.
    """

    views: ClassVar[Sequence[type[View[Any]]]] = ()
    default_view: ClassVar[str] = ""
    presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}

    view: Any = Choice("", {}, label="view")
    seed = Seed(1, label="random seed")
    summary = Unicode(read_only=True)
    error = Unicode(read_only=True)
    last_exception: Exception | None = None

    __signature__ = SignatureOfParameters()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "views" in vars(cls) and (names := view_names(cls.__name__, cls.views)):
            first = cls.default_view if cls.default_view in names else names[0]
            cls.view = Choice(first, {name: name for name in names}, label="view")
            cls.view.class_init(cls, "view")

    def __init__(self, *unnamed: object, **values: Any) -> None:
        if unnamed:
            raise TypeError(f"Name each argument of {type(self).__name__}, as in data=my_data.")
        self._state = State(type(self), self.presets)
        check_references(type(self).__name__, self.views, self._state.parameters)
        given = self._state.checked(values)
        super().__init__()
        self.add_class("sw-explorer").add_class(f"sw-is-{self.model_id}")
        above, below = self._extra_parts()
        screen = Screen(
            {view.name: view.tab or view.name for view in self.views},
            list(self.presets),
            choose_view=lambda name: self._controller.moved("view", name),
            choose_preset=self.apply_preset,
            new_sample=self.new_sample,
            reset=self.reset,
            undo=self.undo,
            code=self.as_code,
            tools=PictureTools(
                lambda layer, value: self._controller.dragged(layer, value),
                lambda: self._controller.history.end_gesture(),
            ),
            export=ExportStrip(lambda: f"{type(self).__name__} {self.view}", self._snapshot),
            above=above,
            below=below,
        )
        self.children = screen.parts
        outlet = Outlet(
            self._read_traits, self._write_traits, self._computed, self._drawn, self._failed
        )
        self._controller = Controller(self._state, self.views, screen, outlet)
        try:
            self._controller.open(given)
        except BaseException:
            self.close()
            raise
        self.observe(self._controller.traits_changed, list(self._state.parameters))

    def update(self, **values: Any) -> None:
        """Set several parameters, and redraw once.

        Parameters
        ----------
        **values
            Any of the explorer's parameters.
        """
        self._controller.update(values)

    def apply_preset(self, name: str) -> None:
        """Go to a preset. Parameters that it does not name take their defaults.

        Parameters
        ----------
        name : str
            One of `presets`.
        """
        self._controller.start_afresh(self._state.of_preset(name))

    def reset(self, **values: Any) -> None:
        """Go back to the state that the constructor gave.

        Parameters
        ----------
        **values
            Parameters that are to differ from that state.
        """
        self._controller.start_afresh(self._state.opening_with(self._state.checked(values)))

    def undo(self) -> None:
        """Take back the learner's last drag or other change, unless code has set a value since."""
        self._controller.undo()

    def is_reset(self, **values: Any) -> bool:
        """Whether the parameters are as `reset` would leave them.

        Parameters
        ----------
        **values
            As for `reset`.

        Returns
        -------
        bool
            False once any parameter differs.
        """
        return self._state.values == self._state.opening_with(self._state.checked(values))

    def checked_values(self, **values: Any) -> dict[str, Any]:
        """Check some parameters as `update` would, and change nothing.

        Parameters
        ----------
        **values
            Any of the explorer's parameters.

        Returns
        -------
        dict
            The values as the explorer would store them.

        Raises
        ------
        TypeError
            For a name that is no parameter.
        traitlets.TraitError
            For a value of the wrong kind.
        """
        return self._state.checked(values)

    def current_values(self) -> dict[str, Any]:
        """Take down the present state.

        Returns
        -------
        dict
            Every parameter, so that ``reset(**values)`` comes back here.
        """
        return dict(self._state.values)

    def keep_ghost(self, *series: str) -> None:
        """Leave a faded copy of the present curves in the picture, to compare later ones with.

        Parameters
        ----------
        *series : str
            Curves or bands, by their names in the legend; all the curves by default.
        """
        with self._controller.guard.lock:
            self._open_presenter().keep_ghosts(series)

    def clear_ghost(self) -> None:
        """Remove what `keep_ghost` left."""
        with self._controller.guard.lock:
            self._open_presenter().clear_ghosts()

    def new_sample(self) -> None:
        """Draw fresh random numbers."""
        self._controller.moved("seed", self.seed + 1)

    def as_code(self) -> str:
        """Write the present state as Python.

        Returns
        -------
        str
            The call that rebuilds it.
        """
        return self._state.as_code()

    def to_frame(self) -> pd.DataFrame:
        """The numbers in the picture, at full precision.

        Returns
        -------
        pandas.DataFrame
            One row for each point. The columns are `quantity` and `against` (the axes), `series`,
            `path` (from 1), `x`, `y`, and `x_end` for the right edge of a bar. NaN stands where a
            curve is undefined.
        """
        with self._controller.guard.lock:
            return numbers_of(self._open_presenter().picture.canvases)

    def to_html(self) -> str:
        """A still of the picture, for a web page.

        Returns
        -------
        str
            A figure element that holds the image, with the summary as its caption.
        """
        return figure_html(self._snapshot(), self.summary)

    def to_drawing(self) -> dict[str, Any]:
        """The picture and its words as plain data, from which the course's site draws it.

        Returns
        -------
        dict
            It can be written as JSON. Its layout may change between releases; for numbers, use
            `to_frame`.
        """
        with self._controller.guard.lock:
            return self._open_presenter().drawing() | {"summary": self.summary, "error": self.error}

    def export(self, path: str | os.PathLike[str]) -> Path:
        """Write the picture or its numbers to a file.

        Parameters
        ----------
        path : str or path
            It ends in .svg or .png for the picture, or .csv for the numbers.

        Returns
        -------
        pathlib.Path
            The file.
        """
        file = Path(path).expanduser()
        if (kind := file.suffix.lower().removeprefix(".")) not in FORMATS:
            raise ValueError(f"Cannot export {file.name!r}. End its name in .svg, .png or .csv.")
        write_whole(file, self._snapshot().to_bytes(kind))
        return file

    @property
    def player(self) -> Player:
        """The player of the animated views. It does nothing while another view is on show."""
        return self._controller.presenter.player

    @property
    def job(self) -> Job:
        """The long work of the view on show, if it has any."""
        return self._controller.presenter.job

    def close(self) -> None:
        """Stop any animation or work, and free every widget."""
        if getattr(self, "comm", None) is not None and hasattr(self, "_controller"):
            with self._controller.guard.lock:
                self._controller.closed, self.last_exception = True, None
                self.unobserve_all()
                close_with_descendants(self._controller.presenter.dismantle())
        super().close()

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
        with self._controller.guard.lock:
            return self._open_presenter().snapshot(summary)

    def _open_presenter(self) -> Presenter:
        if self._controller.closed:
            raise ValueError(f"This explorer has been closed. Open it again with {self.as_code()}.")
        return self._controller.presenter

    def _read_traits(self) -> Values:
        return {name: getattr(self, name) for name in self._state.parameters}

    def _write_traits(self, values: Values) -> None:
        for name, before in self._read_traits().items():
            if values[name] != before:
                setattr(self, name, values[name])

    def _computed(self, settings: Settings) -> None:
        self.settings = settings

    def _drawn(self, numbers: Any, summary: str) -> None:
        self.set_trait("summary", summary)

    def _failed(self, failure: Failure) -> None:
        self.last_exception = failure.exception
        self.set_trait("error", failure.message)
