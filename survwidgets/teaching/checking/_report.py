"""What a check of a course found."""

from dataclasses import dataclass, field


@dataclass
class LessonCheck:
    """The result for one lesson, or for the course as a whole.

    Attributes
    ----------
    name : str
        The notebook's or the manifest's.
    problems : list of str
        What is wrong, and how to mend it.
    notes : list of str
        What is not wrong but worth knowing, such as a key that could not be tested.
    tasks : int
        How many tasks were tried.
    keys : list of str
        Those of the questions that were tried.
    """

    name: str
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    tasks: int = 0
    keys: list[str] = field(default_factory=list)
