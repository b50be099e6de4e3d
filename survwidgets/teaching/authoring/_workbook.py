"""A lesson's guides and questions, declared. No widget is made until a notebook asks for one."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from ...widgets import Explorer
from ..questions._judge_number import USUAL_TOLERANCE
from ..questions._question import check_key
from ._reading import Reading

T = TypeVar("T")
# A value, or a function that gives it when it is first needed.
Lazy: TypeAlias = T | Callable[[], T]
State = Lazy[Mapping[str, Any]]
Options = Sequence[tuple[str, Lazy[bool], str]]
Kind = Literal["task", "prediction", "exercise", "number", "function", "concept"]
_OPENING: Mapping[str, Any] = {}
_SAMPLES = 30


class Entry(NamedTuple):
    """One task or question, as written."""

    kind: Kind
    key: str
    prompt: str
    details: dict[str, Any]
    # Tests the picture that shows the result, and on how many samples.
    claim: Callable[[Reading], Any] | None = None
    samples: int = _SAMPLES


class GuidePlan:
    """The steps of one guide, in the order in which they are added. `Workbook.guide` makes one.

    In a prompt, **bold** is for the name of a control, a tab or a button, and *italics* for a
    preset or an entry of a menu. A state is a mapping of the explorer's parameters, which may also
    name a "preset"; or a function that gives one.
    """

    def __init__(self, add: Callable[[Entry], None]) -> None:
        self._add = add

    def task(
        self,
        prompt: str,
        *,
        answer: str,
        start: State | None = _OPENING,
        show: State = _OPENING,
        ghost: bool | str | Sequence[str] = False,
        start_job: bool = False,
        holds: Callable[[Reading], object] | None = None,
        samples: int = _SAMPLES,
    ) -> None:
        """Add a "Try it" task.

        Parameters
        ----------
        prompt, answer : str
            What to do; and what should be seen, and why. Both are Markdown.
        start : mapping or None
            How the task's first picture differs from the guide's. None leaves the explorer as the
            learner has it.
        show : mapping
            The changes with which "Show me" does the task.
        ghost : bool or str or sequence of str
            Whether the first picture's curves stay, faded; or which of them, by their names.
        start_job : bool
            Whether "Show me" also starts the view's long work, such as a fit.
        holds : callable, optional
            Takes the `Reading` of the result, and says whether the answer is true of it.
        samples : int
            On how many new samples to try `holds`, where the picture is random; 0 for an answer
            that speaks of this sample alone.
        """
        details: dict[str, Any] = {"answer": answer, "start": start, "show": show}
        details |= {"ghost": ghost, "start_job": start_job}
        self._add(Entry("task", "", prompt, details, holds, samples))

    def predict(
        self,
        key: str,
        prompt: str,
        *,
        options: Options,
        reads: Callable[[Reading], str],
        show: State = _OPENING,
        start: State = _OPENING,
        ghost: bool | str | Sequence[str] = False,
        start_job: bool = False,
        samples: int = _SAMPLES,
    ) -> None:
        """Add a `Prediction`.

        Parameters
        ----------
        key, prompt, options
            As for `Prediction`.
        reads : callable
            Takes the `Reading` of the result, and gives the first words of the option that it
            shows to be true.
        show, start, ghost, start_job, samples
            As for `task`.
        """
        details: dict[str, Any] = {"options": options, "start": start, "show": show}
        details |= {"ghost": ghost, "start_job": start_job}
        self._add(Entry("prediction", key, prompt, details, reads, samples))

    def exercise(
        self,
        key: str,
        prompt: str,
        *,
        goal: Callable[[Any], object],
        hint: str,
        solution: str,
        fixed: State = _OPENING,
        mistakes: Sequence[tuple[Callable[[Any], object], State, str]] = (),
        start: State = _OPENING,
        holds: Callable[[Reading], object] | None = None,
        samples: int = _SAMPLES,
    ) -> None:
        """Add an `ExplorerExercise`.

        Parameters
        ----------
        key, prompt, goal, hint, solution, fixed, mistakes, start
            As for `ExplorerExercise`.
        holds : callable, optional
            Takes the `Reading` of the solution, and says whether it shows what was asked for.
        samples : int
            On how many new samples to try the solution, where the picture is random.
        """
        details: dict[str, Any] = {"goal": goal, "hint": hint, "solution": solution}
        details |= {"fixed": fixed, "mistakes": mistakes, "start": start}
        self._add(Entry("exercise", key, prompt, details, holds, samples))


class Plan(NamedTuple):
    """One guide, as written."""

    explorer: type[Explorer]
    opening: dict[str, Any]
    entries: list[Entry]


class Contents(NamedTuple):
    """All that a workbook holds. `questions` has those of the guides too."""

    guides: dict[str, Plan]
    questions: dict[str, Entry]


class Workbook:
    """The guides and questions of one lesson. A questions file makes one and fills it.

    Any text may hold ``{{ expression }}`` or ``{{ expression:.2f }}``, which is worked out among
    the names of that file when the text is first shown. An answer, a mistaken value, a truth
    value or a state may be a function with no arguments, to put off its work likewise.
    """

    def __init__(self) -> None:
        self._contents = Contents({}, {})

    def guide(self, name: str, explorer: type[Explorer], /, **opening: Any) -> GuidePlan:
        """Begin a guide.

        Parameters
        ----------
        name : str
            What a notebook calls it, as in ``lesson.guide("steps")``. It must stay put.
        explorer : subclass of Explorer
            The class, such as ``sw.KaplanMeierExplorer``.
        **opening
            The arguments that it opens with.

        Returns
        -------
        GuidePlan
            Add the steps to it.
        """
        if not (isinstance(explorer, type) and issubclass(explorer, Explorer)):
            raise TypeError(
                f"Give the guide {name!r} an explorer's class and then its arguments, as in "
                'book.guide("steps", sw.KaplanMeierExplorer, step=0).'
            )
        if not isinstance(name, str) or not re.fullmatch(r"[\w.-]{1,60}", name):
            raise ValueError(f"A guide's name is a short one such as 'late-entry', not {name!r}.")
        if name in self._contents.guides:
            raise ValueError(f"Two guides are named {name!r}. Give each a name of its own.")
        plan = self._contents.guides[name] = Plan(explorer, opening, [])
        return GuidePlan(lambda entry: plan.entries.append(self._add(entry)))

    def number(
        self,
        key: str,
        prompt: str,
        *,
        answer: Lazy[float],
        hint: str,
        solution: str,
        mistakes: Sequence[tuple[Lazy[float], str]] = (),
        tolerance: float = USUAL_TOLERANCE,
        unit: str = "",
    ) -> None:
        """Add a `NumberExercise`.

        Parameters
        ----------
        key, prompt, answer, hint, solution, mistakes, tolerance, unit
            As for `NumberExercise`.
        """
        details: dict[str, Any] = {"answer": answer, "hint": hint, "solution": solution}
        details |= {"mistakes": mistakes, "tolerance": tolerance, "unit": unit}
        self._add(Entry("number", key, prompt, details))

    def function(
        self,
        key: str,
        prompt: str,
        *,
        answer: Callable[..., Any],
        cases: Sequence[Mapping[str, Any]],
        hint: str,
        solution: str,
        mistakes: Sequence[tuple[Callable[..., Any], str]] = (),
        tolerance: float = 1e-6,
        by_hand: Mapping[str, Any] | None = None,
        aids: str = "",
    ) -> None:
        """Add a `FunctionExercise`.

        Parameters
        ----------
        key, prompt, answer, cases, hint, solution, mistakes, tolerance, by_hand, aids
            As for `FunctionExercise`.
        """
        details: dict[str, Any] = {"answer": answer, "hint": hint, "solution": solution}
        details |= {"cases": cases, "mistakes": mistakes, "tolerance": tolerance}
        self._add(Entry("function", key, prompt, details | {"by_hand": by_hand, "aids": aids}))

    def concept(self, key: str, prompt: str, *, options: Options) -> None:
        """Add a `ConceptQuestion`.

        Parameters
        ----------
        key, prompt, options
            As for `ConceptQuestion`.
        """
        self._add(Entry("concept", key, prompt, {"options": options}))

    def _add(self, entry: Entry) -> Entry:
        if entry.kind != "task":
            check_key(entry.key)
            if entry.key in self._contents.questions:
                raise ValueError(f"Two questions have the key {entry.key!r}. Give each its own.")
            self._contents.questions[entry.key] = entry
        return entry


def contents_of(workbook: Workbook) -> Contents:
    return workbook._contents  # noqa: SLF001
