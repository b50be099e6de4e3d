"""What turns explorers into a course: questions, progress, lessons, handouts and the doctor."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from .._core.lazy import lazy_names as _lazy_names
from .publishing._lessons import CopiedLessons, copy_lessons, lessons
from .questions._verdict import Verdict
from .serving._doctor import Finding, diagnose
from .serving._extension import configure_server
from .serving._saving import before_saving

if _TYPE_CHECKING:
    from .progress._panel import Progress
    from .publishing._handout import write_handout
    from .publishing._running import refresh_outputs
    from .questions._explorer_exercise import ExplorerExercise
    from .questions._function_exercise import FunctionExercise
    from .questions._number_exercise import NumberExercise
    from .questions._prediction import Prediction
    from .questions._question import Question

# These load on first use: the doctor must run where the widget libraries are broken.
_HOMES = {
    "ExplorerExercise": ".questions._explorer_exercise",
    "FunctionExercise": ".questions._function_exercise",
    "NumberExercise": ".questions._number_exercise",
    "Prediction": ".questions._prediction",
    "Progress": ".progress._panel",
    "Question": ".questions._question",
    "refresh_outputs": ".publishing._running",
    "write_handout": ".publishing._handout",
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
