"""What turns explorers into a course: questions, progress, lessons, handouts and the doctor."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from .._core.lazy import lazy_names as _lazy_names
from ._doctor import Finding, diagnose
from ._lessons import CopiedLessons, copy_lessons, lessons
from ._verdict import Verdict
from .serving._extension import configure_server
from .serving._saving import before_saving

if _TYPE_CHECKING:
    from ._card import Question
    from ._explorer_exercise import ExplorerExercise
    from ._function_exercise import FunctionExercise
    from ._handout import write_handout
    from ._number_exercise import NumberExercise
    from ._prediction import Prediction
    from ._progress import Progress
    from ._running import refresh_outputs

# These load on first use: the doctor must run where the widget libraries are broken.
_HOMES = {
    "ExplorerExercise": "._explorer_exercise",
    "FunctionExercise": "._function_exercise",
    "NumberExercise": "._number_exercise",
    "Prediction": "._prediction",
    "Progress": "._progress",
    "Question": "._card",
    "refresh_outputs": "._running",
    "write_handout": "._handout",
}

__all__ = [
    "CopiedLessons",
    "ExplorerExercise",
    "Finding",
    "FunctionExercise",
    "NumberExercise",
    "Prediction",
    "Progress",
    "Question",
    "Verdict",
    "before_saving",
    "configure_server",
    "copy_lessons",
    "diagnose",
    "lessons",
    "refresh_outputs",
    "write_handout",
]

__getattr__, __dir__ = _lazy_names(__name__, _HOMES)
