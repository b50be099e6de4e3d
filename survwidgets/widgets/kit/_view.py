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
        Its tab, and its value of the explorer's `view`.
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
    question: ClassVar[str] = ""
    controls: ClassVar[tuple[str, ...]] = ()
    buttons: ClassVar[tuple[str, ...]] = ()

    def __init__(self, move: Callable[..., None], slide: Callable[..., None]) -> None:
        self.move, self.slide = move, slide

    @abstractmethod
    def build(self) -> Sequence[Plot | Sequence[Plot]]:
        """Create the plots and their marks, once. Returns the rows, each one plot or several."""

    @abstractmethod
    def compute(self, settings: Settings) -> Numbers:
        """Get the numbers from `models` or `estimation`, and change nothing.

        A ValueError raised here becomes the explorer's `error`, so it should say what to change.
        """

    @abstractmethod
    def draw(self, numbers: Numbers) -> None:
        """Fit the axes, then put the numbers into the marks. Marks left out are hidden.

        A mark whose numbers have not changed is not sent to the browser again.
        """

    @abstractmethod
    def describe(self, numbers: Numbers) -> str:
        """Read the picture out in a sentence or two."""

    def working(self, numbers: Numbers) -> Working | None:
        """The arithmetic to write out beside the picture."""
        return None

    def on_press(self, button: str, numbers: Numbers) -> Mapping[str, Any]:
        """The parameters that a button would set; none to grey it out. Keep it cheap."""
        return {}

    def caption(self, numbers: Numbers) -> str:
        """Small print, such as the credit for a data set."""
        return ""

    def is_random(self, numbers: Numbers) -> bool:
        """Whether "New sample" would change the picture."""
        return False

    def carry_over(self, shown: Numbers, fresh: Numbers) -> Numbers:
        """The `fresh` numbers of `compute`, with whatever of those on show still applies."""
        return fresh

    def hidden_controls(self, numbers: Numbers) -> Collection[str]:
        """Controls that these numbers show to be of no use."""
        return ()

    def objection(self, numbers: Numbers) -> str:
        """An `error` that the learner needs the new controls to settle, as with a new file."""
        return ""


class AnimatedView(View[Numbers]):
    """A view with a player. Its explorer declares `time = Playhead()`."""

    @abstractmethod
    def duration(self, numbers: Numbers) -> float:
        """The time at which the animation ends."""

    @abstractmethod
    def advance(self, numbers: Numbers, time: float) -> Numbers:
        """The numbers of one frame, from those of `compute`. Keep it cheap."""


class JobView(View[Numbers]):
    """A view with a button for long work, which runs beside the live controls.

    A change of any parameter cancels the work, since its result would no longer apply.
    """

    job_label: ClassVar[str] = "Start"

    @abstractmethod
    def work(self, numbers: Numbers) -> Iterator[tuple[float, Numbers]]:
        """Yield the share done and the numbers to draw so far, a few times a second."""

    def settle(self, numbers: Numbers) -> Mapping[str, Any]:
        """Parameters to set once the work is done, such as the estimates of a fit."""
        return {}

    def has_work(self, numbers: Numbers) -> bool:
        """Whether to offer the button. Small data may need none."""
        return True
