"""A view: one question, its few controls, its numbers and its picture."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from ._drawing.plot import Plot
from ._drawing.working import Working
from ._parameters.kinds import Settings

Numbers = TypeVar("Numbers")


class View(ABC, Generic[Numbers]):
    """One screen of an explorer. `Numbers` is whatever `compute` hands to `draw`.

    Attributes
    ----------
    name : str
        Its value of the explorer's `view`.
    tab : str
        The words on its tab; its name by default.
    question : str
        What the picture answers.
    controls : tuple of str
        The parameters that it shows and receives, in order.
    move : callable
        Sets parameters as if the learner had moved their controls; for clicks and drags.
    slide : callable
        `slide(name, value, **others)` is `move` for a dragged value, which it first takes to the
        nearest position of the slider. For an `Each`, give its `Pick` among the others.
    buttons : tuple of str
        The labels of any buttons under the controls. See `on_press`.
    """

    name: ClassVar[str] = "main"
    tab: ClassVar[str] = ""
    question: ClassVar[str] = ""
    controls: ClassVar[tuple[str, ...]] = ()
    buttons: ClassVar[tuple[str, ...]] = ()

    def __init__(self, move: Callable[..., None], slide: Callable[..., None]) -> None:
        self.move, self.slide = move, slide

    @abstractmethod
    def build(self) -> Sequence[Plot | Sequence[Plot]]:
        """Create the plots and their marks, once.

        Returns
        -------
        list
            The rows from the top, each one `Plot` or a list of them side by side.
        """

    @abstractmethod
    def compute(self, settings: Settings) -> Numbers:
        """Get the numbers from `models` or `estimation`, and change nothing.

        A ValueError raised here becomes the explorer's `error`, so it should say what to change.

        Parameters
        ----------
        settings : Settings
            The parameters in `controls`, and `seed`.

        Returns
        -------
        object
            Whatever the other methods need; they receive it as `numbers`.
        """

    @abstractmethod
    def draw(self, numbers: Numbers) -> None:
        """Fit the axes, then put the numbers into the marks. Marks left out are hidden.

        A mark whose numbers have not changed is not sent to the browser again.

        Parameters
        ----------
        numbers : object
            What `compute` returned, or a frame or a result made from it.
        """

    @abstractmethod
    def describe(self, numbers: Numbers) -> str:
        """Read the picture out in a sentence or two.

        Parameters
        ----------
        numbers : object
            What `compute` returned, or a frame or a result made from it.

        Returns
        -------
        str
            The explorer's `summary`, as plain text.
        """

    def working(self, numbers: Numbers) -> Working | None:
        """The arithmetic to write out beside the picture.

        Parameters
        ----------
        numbers : object
            What `compute` returned, or a frame or a result made from it.

        Returns
        -------
        Working or None
            None by default.
        """
        return None

    def on_press(self, button: str, numbers: Numbers) -> Mapping[str, Any]:
        """Say what a button does. It is asked at every drawing, so keep it cheap.

        Parameters
        ----------
        button : str
            One of `buttons`.
        numbers : object
            What `compute` returned, or a frame or a result made from it.

        Returns
        -------
        mapping
            The parameters that it would set; none to grey it out.
        """
        return {}

    def caption(self, numbers: Numbers) -> str:
        """Small print, such as the credit for a data set.

        Parameters
        ----------
        numbers : object
            What `compute` returned, or a frame or a result made from it.

        Returns
        -------
        str
            Plain text; empty by default.
        """
        return ""

    def is_random(self, numbers: Numbers) -> bool:
        """Whether "New sample" would change the picture.

        Parameters
        ----------
        numbers : object
            What `compute` returned, or a frame or a result made from it.

        Returns
        -------
        bool
            False by default, which greys the button out.
        """
        return False

    def carry_over(self, shown: Numbers, fresh: Numbers) -> Numbers:
        """Keep something of the picture on show, such as an earlier curve.

        Parameters
        ----------
        shown, fresh : object
            The numbers on show, and those that `compute` has just returned.

        Returns
        -------
        object
            The numbers to draw; `fresh` by default.
        """
        return fresh

    def hidden_controls(self, numbers: Numbers) -> Collection[str]:
        """Controls that these numbers show to be of no use.

        Parameters
        ----------
        numbers : object
            What `compute` returned, or a frame or a result made from it.

        Returns
        -------
        collection of str
            Their names; none by default.
        """
        return ()

    def objection(self, numbers: Numbers) -> str:
        """An `error` that the learner needs the new controls to settle, as with a new file.

        Parameters
        ----------
        numbers : object
            What `compute` returned, or a frame or a result made from it.

        Returns
        -------
        str
            Empty by default.
        """
        return ""


class AnimatedView(View[Numbers]):
    """A view with a player. Its explorer declares `time = Playhead()`."""

    @abstractmethod
    def duration(self, numbers: Numbers) -> float:
        """The time at which the animation ends.

        Parameters
        ----------
        numbers : object
            What `compute` returned.

        Returns
        -------
        float
            The animation starts at 0.
        """

    @abstractmethod
    def advance(self, numbers: Numbers, time: float) -> Numbers:
        """Make one frame. Keep it cheap.

        Parameters
        ----------
        numbers : object
            What `compute` returned.
        time : float
            From 0 to the duration.

        Returns
        -------
        object
            The numbers to draw and describe.
        """


class JobView(View[Numbers]):
    """A view with a button for long work, which runs beside the live controls.

    A change of any parameter cancels the work, since its result would no longer apply.
    """

    job_label: ClassVar[str] = "Start"

    @abstractmethod
    def work(self, numbers: Numbers) -> Iterator[tuple[float, Numbers]]:
        """Do the long work, reporting a few times a second.

        Parameters
        ----------
        numbers : object
            The numbers on show.

        Yields
        ------
        tuple
            The share done, from 0 to 1, and the numbers to draw so far.
        """

    def settle(self, numbers: Numbers) -> Mapping[str, Any]:
        """Parameters to set once the work is done, such as the estimates of a fit.

        Parameters
        ----------
        numbers : object
            The last that `work` yielded.

        Returns
        -------
        mapping
            Empty by default.
        """
        return {}

    def has_work(self, numbers: Numbers) -> bool:
        """Whether to offer the button. Small data may need none.

        Parameters
        ----------
        numbers : object
            What `compute` returned.

        Returns
        -------
        bool
            True by default.
        """
        return True
