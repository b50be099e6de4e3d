"""The exercises of the later lessons, worked again by hand or by a simulation made here."""

import re
from itertools import product

import numpy as np
import pytest
from scipy import optimize, special

from survwidgets import teaching


@pytest.fixture
def ask():
    """Gives a question by its key. It is closed after the test, and so is its guide."""
    boxes = []

    def ask(key):
        lesson = teaching.Lesson(key[:2])
        plans = lesson._file.guides.items()
        boxes.extend(lesson.guide(n) for n, plan in plans if key in [e.key for e in plan.entries])
        boxes.append(lesson.ask(key))
        return boxes[-1]

    yield ask
    for box in boxes:
        box.close()


def said(summary, pattern):
    """The numbers that stand in a sentence where the pattern has a #."""
    return [*map(float, re.search(pattern.replace("#", r"(\d+(?:\.\d+)?)"), summary).groups())]


def hazard_falls(summary):
    early, middle, late = said(summary.replace(",", ""), r"is # when.*\) # at the.* and # when 99")
    return early > middle > late


# Each exercise's goal as its sentence shows it, and the settings at which to compare the verdict.
GOALS = {
    "08-atom": (
        lambda summary: "under 0.1% for a" not in summary and said(summary, "is #% for a")[0] > 50,
        {"start_up": [0, 0.3, 0.5, 1], "rate_down": [0.1, 1, 2]},
    ),
    "09-falling": (hazard_falls, {"beta": [0.4, 0.5, 0.9, 1.5], "c": [0.5, 1, 3, 25]}),
    "10-gap": (
        lambda summary: np.subtract(*said(summary, "any, #% would.* at #%")) > 40,
        {"q": [0.3, 0.7, 0.9, 0.95], "spread": [0.02, 0.3, 1]},
    ),
    "11-rare": (
        lambda summary: said(summary, "For #%, one jump")[0] < 5,
        {"c": [1, 12, 20], "spread": [0.06, 0.3, 1]},
    ),
}


def verdict_at(exercise, **values):
    exercise.set_up()
    exercise._explorer.update(**values)
    return exercise.check()


@pytest.mark.slow
@pytest.mark.parametrize("key", GOALS)
def test_an_explorer_exercise_is_right_when_its_sentence_says_so(ask, key):
    (reached, grid), exercise, outcomes = GOALS[key], ask(key), set()
    for values in product(*grid.values()):
        verdict = verdict_at(exercise, **dict(zip(grid, values, strict=True)))
        assert verdict.right == reached(exercise._explorer.summary), values
        outcomes.add(verdict.right)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("key", "values", "advice"),
    [
        ("09-falling", {"beta": 0.9, "c": 0.5}, "Lower β"),
        ("10-gap", {"q": 0.95, "spread": 1}, "Lower the spread"),
        ("11-rare", {"c": 1, "spread": 0.06}, "has not fallen"),
    ],
)
def test_feedback_at_the_end_of_a_slider_can_be_followed(ask, key, values, advice):
    assert advice in verdict_at(ask(key), **values).message


def cost_of_renewing_at_six():
    rng, wear, steps = np.random.default_rng(1), np.zeros(40_000), 0
    while (low := wear <= 6).any():
        wear[low] += rng.gamma(0.02, size=low.sum())
        steps += low.sum()
    return (1 + 4 * np.mean(wear > 7)) / (0.02 / 5 * steps / len(wear))


def wear_hazard(alpha, beta, c, t):
    before, after = (
        np.log(special.gammainc(alpha * (t * k) ** beta, c)) for k in (0.99999, 1.00001)
    )
    return (before - after) / (2e-5 * t)


def incidence(time, cause):
    # Each censored item hands its mass on to those after it.
    order = np.lexsort([cause == 0, time])
    mass = np.full(len(time), 1 / len(time))
    for place in np.flatnonzero(cause[order][:-1] == 0):
        mass[place + 1 :] += mass[place] / (len(time) - place - 1)
    return mass[cause[order] == 1].sum()


NUMBERS = {
    "08-path": 1 - np.exp(-(3 * 0.3 + 1 * 0.7)),
    "08-worst": 0.5 * np.exp(-1.5),
    "09-alive": special.gammainc(2, 3),
    "09-clock": optimize.brentq(lambda t: special.gammainc(5 * t**2, 7) - 0.5, 0.5, 3),
    "10-incidence": incidence(np.arange(5), np.array([1, 0, 2, 1, 0])),
    "10-net": incidence(np.arange(5), np.array([1, 0, 0, 1, 0])),
    "11-share": np.exp(-0.7),
}
FUNCTIONS = {
    "08-function": lambda r, c, t: 2 * np.exp(-r * t) * np.sinh(c * t),
    "09-function": wear_hazard,
    "10-function": incidence,
    "11-function": lambda v, s, c, q: np.dot([q, 1 - q], special.gammainc(v, [s, c])),
}


@pytest.mark.parametrize("key", NUMBERS | FUNCTIONS)
def test_an_answer_found_another_way_is_accepted(ask, key):
    assert ask(key).check((NUMBERS | FUNCTIONS)[key]).right


def test_the_cost_rate_is_that_of_simulated_cycles(ask):
    assert ask("11-cost")._answer == pytest.approx(cost_of_renewing_at_six(), rel=0.015)
