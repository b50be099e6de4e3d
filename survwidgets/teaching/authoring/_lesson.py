"""What a notebook calls to get its guides and questions."""

import os
from pathlib import Path

from ..guides._guide import Guide
from ..questions._question import Question
from ._folders import questions_path
from ._questions_file import QuestionsFile

# Those that this process has read. The check of a notebook starts from them.
opened: dict[Path, QuestionsFile] = {}


class Lesson:
    """The guides and questions of one lesson, so that its notebook need hold no answer.

    Parameters
    ----------
    which : str or path
        A bundled lesson's number, such as "03"; or the path of a questions file of your own.

    Examples
    --------
    >>> lesson = Lesson("03")
    >>> lesson.guides[0]
    'steps'
    >>> lesson.ask("03-by-hand").check("18/35")
    Right. It is 0.5143.
    """

    def __init__(self, which: str | int | os.PathLike[str]) -> None:
        self._which, path = which, questions_path(which)
        self._file = opened[path] = QuestionsFile(path)
        self._living: dict[str, Question] = {}

    @property
    def guides(self) -> tuple[str, ...]:
        """The names that `guide` takes."""
        return tuple(self._file.guides)

    @property
    def keys(self) -> tuple[str, ...]:
        """The keys that `ask` takes, with those of the questions inside guides."""
        return tuple(self._file.questions)

    def guide(self, name: str) -> Guide:
        """Make a guide, which opens where the learner left it.

        Parameters
        ----------
        name : str
            One of `guides`.

        Returns
        -------
        Guide
            An explorer with its tasks. Leave it as the last line of a cell.
        """
        if name not in self.guides:
            raise ValueError(f"{self!r} has no guide {name!r}. It has: {', '.join(self.guides)}.")
        guide = self._file.make_guide(name)
        self._living |= {step.key: step for step in guide.steps if isinstance(step, Question)}
        return guide

    def ask(self, key: str) -> Question:
        """Get a question. While it is open, every call gives the same one.

        Parameters
        ----------
        key : str
            One of `keys`.

        Returns
        -------
        Question
            One that belongs to a guide is about that guide's explorer.
        """
        if key not in self.keys:
            raise ValueError(f"{self!r} has no question {key!r}. It has: {', '.join(self.keys)}.")
        if key not in self._living or self._living[key].comm is None:
            guides = self._file.guides.items()
            if home := [name for name, plan in guides if any(e.key == key for e in plan.entries)]:
                self.guide(home[0])
            else:
                self._living[key] = self._file.make_question(key)
        return self._living[key]

    def __repr__(self) -> str:
        return f"Lesson({str(self._which)!r})"
