import sys
from fractions import Fraction

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from probes import descendants, find, page_text
from questions import explorer_exercise, function_exercise, number_exercise, prediction

import survwidgets as sw

pytestmark = pytest.mark.usefixtures("progress_path")


@pytest.fixture
def explorer(build):
    return build(sw.GammaProcessExplorer)


@pytest.mark.parametrize(
    ("given", "outcome", "words"),
    [
        *(
            (right, "right", "0.3333")
            for right in ("0.333", " 1 / 3", "33.3 %", "0,333", "3.33e-1")
        ),
        *((right, "right", "") for right in (Fraction(1, 3), np.array(1 / 3), np.float32(1 / 3))),
        *((blank, "unanswered", "") for blank in ("", None, ...)),
        *((odd, "type", "") for odd in ("a third", "__import__('os')", "9" * 500, True, {}, 1j)),
        ("1,234", "type", "two ways"),
        ([1 / 3], "shape", "list of 1"),
        (np.ones(3), "shape", "one number"),
        ("1/4", "mistake", "four"),
        ("1 / (1 + 2)", "right", ""),
        ("e^-ln(3)", "right", ""),
        ("9**9**9**9", "value", "finite"),
        ("open(1)", "type", ""),
        (0.33, "right", "rough"),
        (0.34, "value", "is close"),
        ("−1/3", "value", "sign"),
        (33.3, "value", "%"),
        (2, "value", "too large"),
        ("1/0", "value", "finite"),
        (10**400, "value", "finite"),
    ],
)
def test_numbers(given, outcome, words):
    verdict = number_exercise().check(given)
    assert (verdict.outcome, words in verdict.message) == (outcome, True)


def stub(time, scale):
    return ...


def empty(time, scale):
    pass


def documented(time, scale):
    """To do."""
    ...


def unwritten(time, scale):
    raise NotImplementedError


def forgets_return(time, scale):
    np.sort(time)


def overruns(time, scale):
    return time[7]


def sorts_in_place(time, scale):
    time.sort()
    time *= scale
    return pd.Series(time)


@pytest.mark.parametrize(
    ("given", "outcome", "words"),
    [
        (sorts_in_place, "right", "2 of 2 cases"),
        *((blank, "unanswered", "") for blank in (stub, empty, documented, unwritten, None)),
        (3.5, "type", "function itself"),
        (forgets_return, "type", "return"),
        (lambda time, scale: "1 2", "type", "str"),
        (lambda time, scale: 1.0, "shape", "a single number, not an array of 2"),
        (lambda time, scale: np.unique(time), "shape", "time = [5, 3, 3]"),
        (lambda time, scale: scale * time, "mistake", "Sort first."),
        (lambda time, scale: np.sort(time), "value", "gave [3, 3, 5], not [6, 6, 10]"),
        (lambda time, scale: time / 0, "value", "inf"),
        (overruns, "error", "The line was: return time[7]"),
        (lambda time: time, "error", "TypeError"),
        (lambda time, scale: sys.exit(), "error", "SystemExit"),
    ],
)
def test_functions(given, outcome, words):
    exercise = function_exercise()
    for verdict in exercise.check(given), exercise.check(given):
        assert (verdict.outcome, words in verdict.message) == (outcome, True)


def test_explorer_states(explorer):
    exercise = explorer_exercise(explorer)
    for state, outcome in [
        ({}, "unanswered"),
        ({"alpha": 9}, "mistake"),
        ({"alpha": 3}, "value"),
        ({"alpha": -1}, "mistake"),
        ({"alpha": 1, "c": 3}, "value"),
        ({"alpha": 1}, "right"),
    ]:
        find(exercise, "Set up the explorer").click()
        explorer.update(**state)
        find(exercise, "Check").click()
        assert exercise.verdict.outcome == outcome, state


def test_a_prediction_reveals_only_after_a_commitment(explorer):
    question = prediction(explorer)
    reveal = find(question, "Show me in the picture")
    find(question, "Commit").click()
    assert (question.verdict.outcome, reveal.layout.display) == ("unanswered", "none")
    assert "to bear" not in page_text(question)
    explorer.alpha = 1
    question.choose("Later")
    assert "No, &lt;i&gt;less" in page_text(question)
    reveal.click()
    assert (reveal.layout.display, explorer.as_code()) == (None, "sw.GammaProcessExplorer(c=2)")


def test_work_comes_back_in_a_new_box(explorer):
    first = prediction(explorer)
    first.choose("Later")
    first.choose("Sooner")
    find(number_exercise(), "your answer", ipywidgets.Text).value = "1/3"
    number_exercise().check(5)
    function_exercise().check(sorts_in_place)
    function_exercise().check(stub)
    explorer.alpha = 1
    explorer_exercise(explorer).check()

    assert prediction(explorer).verdict.outcome == "mistake"
    assert find(number_exercise(), "your answer").value == "1/3"
    assert number_exercise().verdict.right
    assert "solved this earlier" in page_text(function_exercise())
    assert "alpha=1" in page_text(explorer_exercise(explorer))
    assert "Right" not in str(number_exercise()._repr_mimebundle_())


def test_verify_passes_sound_questions_and_stores_nothing(explorer, progress_path):
    for question in (
        number_exercise(),
        function_exercise(),
        explorer_exercise(explorer),
        prediction(explorer),
    ):
        question.verify()
    assert not progress_path.exists()


@pytest.mark.parametrize(
    "declare",
    [
        lambda e: number_exercise(solution="```python\n1 / 2\n```"),
        lambda e: number_exercise(solution="A third."),
        lambda e: number_exercise(mistakes=[(0.3333, "Too near the answer.")]),
        lambda e: number_exercise(mistakes=[(2, "First."), (2, "Never seen.")]),
        lambda e: function_exercise(mistakes=[(lambda t, s: np.sort(t) * s, "No case tells.")]),
        lambda e: prediction(e, state={"c": -1}),
    ],
)
def test_verify_finds_unsound_questions(explorer, declare):
    with pytest.raises(AssertionError):
        declare(explorer).verify()


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (lambda e: prediction(e, options=[("a", True, ""), ("b", True, "")]), "exactly one"),
        (lambda e: prediction(e, state={"level": 2}), "no parameter 'level'"),
        (lambda e: number_exercise(key="What is a third?"), "short name"),
        (lambda e: number_exercise(answer=np.nan), "finite"),
    ],
)
def test_bad_declarations(explorer, declare, message):
    with pytest.raises((ValueError, TypeError), match=message):
        declare(explorer)


def test_a_fault_in_a_question_is_shown(explorer):
    exercise = explorer_exercise(explorer)
    exercise._goal, explorer.alpha = lambda e: 1 / 0, 1
    find(exercise, "Check").click()
    assert "not yours (ZeroDivisionError" in page_text(exercise)


def test_formulas_arrive_drawn_in_the_colour_of_the_text():
    exercise = number_exercise(hint=r"Use $\frac{a}{b}$.", solution="$$x^2$$")
    html = "".join(w.value for w in descendants(exercise) if isinstance(w, ipywidgets.HTMLMath))
    assert html.count("<svg") == 2
    assert "currentColor" in html
    assert not any(raw in html for raw in ("$", r"\(", '"black"'))
