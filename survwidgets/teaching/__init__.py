"""What turns explorers into a course: guides, questions, progress, checks and the doctor."""

from typing import TYPE_CHECKING as _TYPE_CHECKING

from .._core.lazy import lazy_names as _lazy_names
from .authoring._folders import copy_course_text
from .checking._report import LessonCheck
from .publishing._lessons import CopiedLessons, copy_lessons, lessons
from .questions._verdict import Verdict
from .serving._doctor import Finding, diagnose
from .serving._extension import configure_server
from .serving._saving import before_saving

if _TYPE_CHECKING:
    from .authoring._lesson import Lesson
    from .authoring._reading import Reading
    from .authoring._workbook import GuidePlan, Workbook
    from .checking._course import check_course
    from .guides._guide import Guide
    from .guides._task import Task
    from .progress._panel import Progress
    from .publishing._building import build_lessons
    from .publishing._handout import write_handout
    from .publishing._running import refresh_outputs
    from .questions._concept import ConceptQuestion
    from .questions._explorer_exercise import ExplorerExercise
    from .questions._function_exercise import FunctionExercise
    from .questions._number_exercise import NumberExercise
    from .questions._prediction import Prediction
    from .questions._question import Question
    from .reporting._writing import WrittenReport, write_report
    from .site._writing import write_site

# These load on first use: the doctor must run where the widget libraries are broken.
_HOMES = {
    "ConceptQuestion": ".questions._concept",
    "ExplorerExercise": ".questions._explorer_exercise",
    "FunctionExercise": ".questions._function_exercise",
    "Guide": ".guides._guide",
    "GuidePlan": ".authoring._workbook",
    "Lesson": ".authoring._lesson",
    "NumberExercise": ".questions._number_exercise",
    "Prediction": ".questions._prediction",
    "Progress": ".progress._panel",
    "Question": ".questions._question",
    "Reading": ".authoring._reading",
    "Task": ".guides._task",
    "Workbook": ".authoring._workbook",
    "WrittenReport": ".reporting._writing",
    "build_lessons": ".publishing._building",
    "check_course": ".checking._course",
    "refresh_outputs": ".publishing._running",
    "write_handout": ".publishing._handout",
    "write_report": ".reporting._writing",
    "write_site": ".site._writing",
}

__all__ = [
    "ConceptQuestion",
    "CopiedLessons",
    "ExplorerExercise",
    "Finding",
    "FunctionExercise",
    "Guide",
    "GuidePlan",
    "Lesson",
    "LessonCheck",
    "NumberExercise",
    "Prediction",
    "Progress",
    "Question",
    "Reading",
    "Task",
    "Verdict",
    "Workbook",
    "WrittenReport",
    "before_saving",
    "build_lessons",
    "check_course",
    "configure_server",
    "copy_course_text",
    "copy_lessons",
    "diagnose",
    "lessons",
    "refresh_outputs",
    "write_handout",
    "write_report",
    "write_site",
]

__getattr__, __dir__ = _lazy_names(__name__, _HOMES)
