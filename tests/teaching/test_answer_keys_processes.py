"""The answers of lessons 08 to 11, against the pictures that reveal them.

A prediction's reader finds the option that a learner would see to be true, from the sentence and
the plotted numbers alone. The exercises are worked again by hand or by a simulation made here.
"""

import re
from contextlib import ExitStack
from itertools import product

import numpy as np
import pytest
from lesson_runs import keyed_option, questions_of, revealed
from scipy import optimize, special

from survwidgets import teaching

LESSONS = "08", "09", "10", "11"
SEEDS = 40
# Its picture is already a study of 200 samples.
FEWER_SEEDS = {"08-known": 2}


@pytest.fixture(scope="module")
def questions():
    with ExitStack() as stack:
        each = [stack.enter_context(questions_of(number)) for number in LESSONS]
        yield {key: question for lesson in each for key, question in lesson.items()}


def said(summary, pattern):
    """The numbers that stand in a sentence where the pattern has a #."""
    return [*map(float, re.search(pattern.replace("#", r"(\d+(?:\.\d+)?)"), summary).groups())]


def drawn(frame, series, quantity=""):
    rows = frame[(frame.series == series) & frame.quantity.str.startswith(quantity)]
    assert len(rows), f"{series} is not drawn"
    return rows


def one_of(value, low, high, below, between, above):
    assert np.isfinite(value)
    return below if value < low else above if value > high else between


def slow_flips(explorer, opening):
    if drawn(explorer.to_frame(), "never flipped").y.sum() > 0.5:
        return "Exactly on the envelopes"
    return "between the envelopes"


def the_mean_under_noise(explorer, opening):
    frame = explorer.to_frame()
    dots, calm = drawn(frame, "500 paths", "share"), drawn(frame, "without noise")
    extra = np.mean(dots.y - np.interp(dots.x, calm.x, calm.y))
    mean, without = said(explorer.summary, "mean of X is #, against #")
    assert np.sign(extra) == np.sign(mean - without)
    options = "Smaller than", "The same as", "Larger than"
    return one_of(extra, -0.02, 0.02, *options) + " without noise"


def the_known_noise(explorer, opening):
    frame = explorer.to_frame()
    bars, truth = drawn(frame, "repeated samples"), drawn(frame, "true c").x.iloc[0]
    assert (truth, bars.y.sum(), explorer.n) == (0.01, 200, 46)
    options = "Nearly always at or above", "On either side of", "Nearly always below"
    return one_of(bars.y[bars.x_end < truth].sum(), 20, 180, *options) + " 0.01"


def the_overshoot(explorer, opening):
    assert drawn(explorer.to_frame(), "level c").y.item() == 3 * 7
    (after,), (before,) = (said(text, "landed #") for text in (explorer.summary, opening()))
    options = "About the same", "Larger, but less than that", "About three times as large"
    return one_of(after / before, 1.2, 2.4, *options)


def the_frail_hazard(explorer, opening):
    early, late = said(explorer.summary, "hazard is # when.* and # when 99")
    exact = drawn(explorer.to_frame(), "exact", "hazard").y.dropna()
    assert exact.max() / exact.min() == pytest.approx(late / early, abs=0.01)
    return one_of(late / early, 0.99, 1.01, "Fall", "Stay flat", "Rise, as it does now")


def the_short_cut(explorer, opening):
    now, naive = said(explorer.summary, "By t = 630.*: #% in all.*: #% in all")
    top = drawn(explorer.to_frame(), "1 − Kaplan–Meier", "the two added").y.max()
    assert 100 * top == pytest.approx(naive, abs=0.05)
    return one_of(
        naive, now + 1, 100, "The same as now", "More, but at most 100%", "More than 100%"
    )


def the_twin(explorer, opening):
    def apart(panel):
        twin, model = (drawn(frame, name, panel) for name in ("independent twin", "shared wear"))
        return np.nanmax(np.abs(twin.y.to_numpy() - model.y.to_numpy())) > 0.06

    frame = explorer.to_frame()
    options = {(1, 1): "In both", (0, 1): "Only in the net one", (0, 0): "In neither"}
    return options.get((apart("crude"), apart("net")))


def the_jump(explorer, opening):
    warned, items = said(explorer.summary, "of # items and Z for #")[::-1]
    options = "Far under 55%", "A little under 55%", "Still 55%"
    seen = one_of(100 * warned / items, 45, 54.5, *options)
    assert seen == one_of(*said(explorer.summary, "Z comes first for #%"), 45, 54.5, *options)
    return seen


def faster_wear(explorer, opening):
    pattern = "cheapest choice is s = #, at #"
    (best, cost), (before, old_cost) = (said(t, pattern) for t in (explorer.summary, opening()))
    assert drawn(explorer.to_frame(), "cheapest").x.item() == pytest.approx(best, abs=0.005)
    assert cost == pytest.approx(2 * old_cost, rel=0.01)
    return one_of(best - before, -0.01, 0.01, "Lower", "The same", "Higher")


READERS = {
    "08-slow": slow_flips,
    "08-mean": the_mean_under_noise,
    "08-known": the_known_noise,
    "09-overshoot": the_overshoot,
    "09-frailty": the_frail_hazard,
    "10-sum": the_short_cut,
    "10-twin": the_twin,
    "11-jump": the_jump,
    "11-faster": faster_wear,
}


def read(prediction, seed=None):
    explorer = revealed(prediction, seed)

    def opening():
        """The sentence before the reveal, for the same sample. Call it last."""
        explorer.reset(seed=explorer.seed)
        return explorer.summary

    assert explorer.error == ""
    return READERS[prediction.key](explorer, opening)


@pytest.mark.parametrize("key", READERS)
def test_the_reveal_shows_the_keyed_option(questions, key):
    assert read(questions[key]) == keyed_option(questions[key])


@pytest.mark.parametrize("key", READERS)
def test_the_keyed_option_holds_in_new_samples(questions, key):
    prediction = questions[key]
    explorer = revealed(prediction)
    before = explorer.to_frame()
    explorer.new_sample()
    if explorer.to_frame().equals(before):
        assert key in {"10-sum", "11-faster"}
        return
    seeds = range(2, 2 + FEWER_SEEDS.get(key, SEEDS))
    assert np.mean([read(prediction, s) == keyed_option(prediction) for s in seeds]) >= 0.95


def test_the_overshoot_is_averaged_over_enough_items(questions):
    # Forty seeds cannot tell 93% from 99%, so this many more are drawn from the overshoots' pool.
    explorer = revealed(questions["09-overshoot"])
    rng, wear = np.random.default_rng(1), np.zeros(20_000)
    while (low := wear <= 7).any():
        wear[low] += rng.gamma(0.02, size=low.sum())
    after, before = rng.choice(wear - 7, (2, 4000, explorer.n)).mean(axis=2)
    assert np.mean(after / before <= 1.2) >= 0.95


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


@pytest.mark.parametrize("key", GOALS)
def test_an_explorer_exercise_is_right_when_its_sentence_says_so(questions, key):
    (reached, grid), exercise, outcomes = GOALS[key], questions[key], set()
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
def test_feedback_at_the_end_of_a_slider_can_be_followed(questions, key, values, advice):
    assert advice in verdict_at(questions[key], **values).message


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
def test_an_answer_found_another_way_is_accepted(questions, key):
    assert questions[key].check((NUMBERS | FUNCTIONS)[key]).right


def test_the_cost_rate_is_that_of_simulated_cycles(questions):
    assert questions["11-cost"]._answer == pytest.approx(cost_of_renewing_at_six(), rel=0.015)


def test_no_question_is_left_unchecked(questions):
    def keys(kind):
        return {key for key, question in questions.items() if isinstance(question, kind)}

    assert keys(teaching.Prediction) == set(READERS)
    assert keys(teaching.ExplorerExercise) == set(GOALS)
    assert keys(teaching.NumberExercise) == {*NUMBERS, "11-cost"}
    assert keys(teaching.FunctionExercise) == set(FUNCTIONS)
