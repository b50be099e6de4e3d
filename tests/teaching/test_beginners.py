"""What a beginner types, and the feedback that it gets."""

import math
import threading
import time

import ipywidgets
import numpy as np
import probes
import pytest
from questions import number_exercise

from survwidgets import teaching
from survwidgets.teaching.questions import _time_limit


def exercise(answer, **case):
    solution = "```python\ndef f(t):\n    return t\n```"
    return teaching.FunctionExercise(
        "f", "", answer=answer, cases=[case], hint="", solution=solution
    )


def smaller(t):
    return min(t, 2)


def branching(t):
    if t > 2:
        return 2
    return t


def with_math(t):
    return math.exp(-t)


def printing(t):
    print(t)


def with_caret(t):
    return t ^ 2


@pytest.mark.parametrize(
    ("function", "t", "words"),
    [
        (smaller, [1, 3], "np.minimum(a, b)"),
        (branching, [1, 3], "np.where"),
        (with_math, [1, 3], "np.exp"),
        (printing, [1, 3], "`return` in place of `print`"),
        (with_caret, [1, 3], "t**2"),
        (with_caret, [1.5, 3], "t**2"),
        (lambda: 1, [1, 3], "the arguments that the exercise names"),
    ],
)
def test_a_usual_slip_is_explained(function, t, words):
    assert words in exercise(np.square, t=np.array(t)).check(function).message


@pytest.mark.parametrize("function", [lambda t: t > 1, lambda t: [bool(x > 1) for x in t]])
def test_true_and_false_stand_for_1_and_0(function):
    assert exercise(lambda t: (t > 1).astype(int), t=np.array([1, 2, 3])).check(function).right
    assert not exercise(lambda t: (t > 2).astype(int), t=np.array([1, 2, 3])).check(function)


def spinning(t):
    while True:
        pass


def chattering(t):
    while True:
        try:
            print("still here")
        except Exception:
            continue


def sleeping(t):
    time.sleep(1.5)


@pytest.mark.slow
@pytest.mark.parametrize("function", [spinning, chattering, sleeping])
def test_a_function_that_never_returns_is_stopped(function, monkeypatch, capsys):
    monkeypatch.setattr(_time_limit, "SECONDS", 0.2)
    question, threads = exercise(np.square, t=2), set(threading.enumerate())
    verdict = question.check(function)
    assert (verdict.outcome, "loop that never ends" in verdict.message) == ("error", True)
    assert len(capsys.readouterr().out) <= 2000
    probes.wait_until(lambda: set(threading.enumerate()) <= threads)
    assert question.check(lambda t: t * t).right


@pytest.mark.parametrize(
    ("text", "outcome"),
    [
        ("38 months", "right"),
        ("38months", "right"),
        ("about 38 months.", "right"),
        ("t = 38", "right"),
        ("38 pump-months", "right"),
        ("19 × 2 mo", "right"),
        ("22 months", "value"),
        ("38 years", "value"),
        ("38 or so, or 40", "type"),
        ("38 thousand", "type"),
        ("38 squared", "type"),
        ("months", "type"),
    ],
)
def test_a_unit_may_follow_the_number(text, outcome):
    prompt = "For how many months were the pumps followed?"
    question = teaching.NumberExercise("n", prompt, answer=38, hint="", solution="")
    assert question.check(text).outcome == outcome


def test_two_digits_are_right_but_rough_unless_they_could_be_a_mistake():
    verdict = number_exercise(answer=18 / 35).check("0.51")
    assert (verdict.right, "rough" in verdict.message) == (True, True)
    assert number_exercise(answer=18 / 35).check("51 per cent").right
    assert not number_exercise(answer=18 / 35).check("0.5")
    assert not number_exercise(answer=18 / 35, mistakes=[(0.506, "No.")]).check("0.51")
    assert not number_exercise(answer=18 / 35, tolerance=1e-4).check("0.51")


@pytest.mark.parametrize(
    ("tolerance", "words"),
    [(0.005, "Give 3 significant"), (1e-4, "Give 5 sig"), (0.1, "within 10%"), (1e-12, "Be exact")],
)
def test_the_precision_wanted_is_stated(tolerance, words):
    assert words in probes.page_text(number_exercise(tolerance=tolerance))


def test_a_concept_question_may_be_tried_again(progress_path):
    options = [("Yes", True, "Quite."), ("No", False, "<b>Think.")]
    question = teaching.ConceptQuestion("idea", "Is it?", options=options)
    assert question.choose("No") == teaching.Verdict("mistake", "<b>Think.")
    assert "&lt;b&gt;Think" in probes.page_text(question)
    assert question.choose("Yes").right
    assert teaching.ConceptQuestion("idea", "Is it?", options=options).verdict.right


@pytest.mark.parametrize(
    ("key", "wrong", "feedback", "right"),
    [
        # 6/7 × 3/5 × 1/2, and without the last factor.
        ("03-function", "18/35", "t itself has already lowered", "9/35"),
        ("13-function", "2", "another cause is a death too", "4"),
    ],
)
def test_in_the_app_a_function_is_worked_by_hand(
    monkeypatch, progress_path, key, wrong, feedback, right
):
    monkeypatch.setenv("SERVER_SOFTWARE", "voila/0.5")
    question = teaching.Lesson(key[:2]).ask(key)
    box = probes.find(question, "your answer", ipywidgets.Text)
    box.value = wrong
    assert feedback in question.verdict.message
    box.value = right
    assert question.verdict.right
    monkeypatch.delenv("SERVER_SOFTWARE")
    assert "earlier, by hand" in probes.page_text(teaching.Lesson(key[:2]).ask(key))
