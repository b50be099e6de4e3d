"""Runs a bundled lesson's cells in this process, for tests of what the lesson asks and says."""

from contextlib import contextmanager

import nbformat
import pytest

from survwidgets import teaching


def lesson_path(number):
    return next(path for path in teaching.lessons() if path.name.startswith(number))


def prose_of(number):
    cells = nbformat.read(lesson_path(number), as_version=4).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


@contextmanager
def questions_of(number):
    """The lesson's questions by key. They and their explorers are closed afterwards."""
    questions, namespace, begin = {}, {}, teaching.Question.__init__

    def note(question, key, prompt):
        begin(question, key, prompt)
        questions[key] = question

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(teaching.Question, "__init__", note)
        for cell in nbformat.read(lesson_path(number), as_version=4).cells:
            if cell.cell_type == "code":
                exec(cell.source, namespace)
    yield questions
    for question in questions.values():
        if explorer := getattr(question, "_explorer", None):
            explorer.close()
        question.close()


def keyed_option(prediction):
    """The text of the option that a prediction marks as right."""
    return next(text for text, verdict in prediction._verdicts.items() if verdict.right)


def revealed(prediction, seed=None):
    """The explorer as "Show me in the picture" leaves it, after "New sample" if given a seed."""
    explorer = prediction._explorer
    prediction.reveal()
    if seed is not None:
        explorer.seed = seed
        if prediction._start_job:
            explorer.job.start()
    explorer.job.wait()
    return explorer
