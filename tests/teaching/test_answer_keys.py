"""The answers of lessons 00 to 07 and 13, against the pictures that reveal them.

A reader finds in the revealed explorer the option that a learner would see to be true. It uses
only the sentence and the plotted numbers, and never the lesson's own working.
"""

import re
from contextlib import ExitStack

import numpy as np
import probes
import pytest
from lesson_runs import keyed_option, questions_of, revealed
from scipy import stats

from survwidgets import teaching

LESSONS = "00", "01", "02", "03", "04", "05", "06", "07", "13"
SAMPLES = 60
# Each of its pictures is already a study of 500 samples.
FEWER_SAMPLES = {"04-informative": 3}
# Even equal hazards give p < 0.05 in 5% of samples, so no set-up can do much better.
CHANCE_OF_A_MISS = {"03-cross": 0.05}


def said(explorer, words):
    """The number that follows these words in the sentence."""
    return float(re.search(rf"{words} (\d+(?:\.\d+)?)", explorer.summary)[1])


def drawn(frame, quantity, series):
    rows = frame[frame.quantity.str.startswith(quantity) & (frame.series == series)]
    assert len(rows), f"{series} is not drawn"
    return rows.x.to_numpy(), rows.y.to_numpy()


def step_at(curve, t):
    x, y = curve
    return y[np.searchsorted(x, t, side="right") - 1]


def jump_at(curve, t):
    return step_at(curve, t + 1e-9) - step_at(curve, t - 1e-6)


def one_of(value, low, high, below, between, above):
    assert np.isfinite(value)
    return below if value < low else above if value > high else between


def dropping_the_censored(explorer, opening):
    gap = said(explorer, "censored dropped") - said(explorer, "truth")
    return one_of(gap, -1, 1, "Too low", "On the truth", "Too high")


def the_sick_leave(explorer, opening):
    gap = said(explorer, "Kaplan–Meier") - said(explorer, "truth")
    return one_of(gap, -1, 1, "Too gloomy", "Still right", "Too hopeful")


def a_flat_hazard(explorer, opening):
    frame = explorer.to_frame()
    assert np.ptp(drawn(frame, "hazard", "the law")[1]) == 0
    times, density = drawn(frame, "density", "the law")
    if density.min() > 0.9 * density.max():
        return "Evenly"
    return "Right at the start" if times[density.argmax()] < 1 else "Around the mean"


def a_doubled_hazard(explorer, opening):
    assert (said(explorer, "t ="), said(explorer, "rate of")) == (20, 2 * 0.05)
    return {18: "Half as many", 14: "37% of 37%", 0: "None"}[round(said(explorer, "failed and"))]


def a_failure_switched(explorer, opening):
    before, after = (drawn(f, "survival", "Kaplan–Meier") for f in (opening, explorer.to_frame()))
    assert jump_at(before, 3.1) < jump_at(after, 3.1) == 0
    growth = jump_at(after, 5.4) / jump_at(before, 5.4)
    return one_of(growth, 0.99, 1.01, "It shrinks", "It stays", "It grows")


def curves_that_cross(explorer, opening):
    frame = explorer.to_frame()
    a, b = (step_at(drawn(frame, "survival", group), [5, 14]) for group in "AB")
    assert np.sign(b - a).tolist() == [1, -1]
    return "A tiny p-value" if said(explorer, "p [=<]") < 0.05 else "A large p-value"


def a_censoring_moved(explorer, opening):
    frame = explorer.to_frame()
    moved = tuple(
        np.nanmax(np.abs(drawn(frame, "change in S", name)[1])) > 1e-9
        for name in ("Kaplan–Meier", "PEXE")
    )
    return {(1, 1): "Both", (1, 0): "Only Kaplan", (0, 1): "Only the PEXE", (0, 0): "Neither"}[
        moved
    ]


def more_rates(explorer, opening):
    def typical_miss(frame):
        times, rates = drawn(frame.dropna(subset="y"), "hazard", "PEXE")
        middles = (times[::2] + times[1::2]) / 2
        truth = np.interp(middles, *drawn(frame, "hazard", "truth"))
        return np.median(np.abs(np.log(rates[::2] / truth)))

    change = typical_miss(explorer.to_frame()) / typical_miss(opening)
    return one_of(change, 2 / 3, 3 / 2, "Close in", "Scatter about", "Scatter far more")


def informative_censoring(explorer, opening):
    frame = explorer.to_frame()
    mostly = tuple(
        step_at(drawn(frame, "coverage", name), 8) > 0.5
        for name in ("Kaplan–Meier", "PEXE", "Malla–Mukerjee")
    )
    return {(1, 1, 1): "Those of all", (1, 0, 0): "Only Kaplan", (0, 0, 0): "None"}[mostly]


def newcomers(explorer, opening):
    times, survivors = drawn(explorer.to_frame(), "survivors", "product rule")
    before, after = survivors[np.isclose(times, 7)][[0, -1]]
    return {40: "By 40", 16: "By about 16", 0: "Not at all"}[round(after - before)]


def a_useless_response(explorer, opening):
    assert said(explorer, "The truth is") == 1
    frame = explorer.to_frame()
    yes, no = (step_at(drawn(frame, "survival", g), 8) for g in ("responders", "non-responders"))
    return one_of(yes - no, -0.2, 0.2, "Favour the non", "Lie on top", "Still favour")


def a_gloomy_guess(explorer, opening):
    starts, weights = drawn(explorer.to_frame(), "prior's weight", "weight")
    larger = set(weights[starts >= 40] > weights[0])
    return {(True,): "Still larger", (False,): "Smaller"}[tuple(larger)]


def two_likelihoods(explorer, opening):
    best, rivals = re.search(r"The (\w+) law has the smallest AIC(.*)", explorer.summary).groups()
    other = {"linear": "quadratic", "quadratic": "linear"}[best]
    return "It cannot tell" if other in rivals else f"{best.capitalize()} is clearly"


def a_swapped_status(explorer, opening):
    frame = explorer.to_frame()
    if explorer.error or frame.empty:
        return "No curve"
    arms = [drawn(frame, "survival", arm) for arm in ("new drug", "standard")]
    if any((np.diff(survival) > 0).any() for _, survival in arms):
        return "The same curves"
    for arm, curve in zip(("new drug", "standard"), arms, strict=True):
        assert step_at(curve, 500) > step_at(drawn(opening, "survival", arm), 500) + 0.2
    assert said(explorer, "p =") > 0.5
    return "Believable curves"


READERS = {
    "01-drop": dropping_the_censored,
    "01-sick": the_sick_leave,
    "02-flat": a_flat_hazard,
    "02-double": a_doubled_hazard,
    "03-switch": a_failure_switched,
    "03-cross": curves_that_cross,
    "04-move": a_censoring_moved,
    "04-more-data": more_rates,
    "04-informative": informative_censoring,
    "05-join": newcomers,
    "05-useless": a_useless_response,
    "06-gloomy": a_gloomy_guess,
    "07-likelihood": two_likelihoods,
    "13-swap": a_swapped_status,
}


def early_safety_and_late_failure(explorer):
    early, late = np.interp([8, 16], *drawn(explorer.to_frame(), "survival", "the law"))
    return early > 0.8 and late < 0.1


def rates_near_the_truth(explorer):
    frame, times = explorer.to_frame(), np.arange(0.5, 20)
    found, truth = (
        step_at(drawn(frame, "hazard", name), times)
        for name in ("failures / time on test", "truth")
    )
    return np.abs(np.log(found / truth)).max() < np.log(1.5)


def end_of_kaplan_meier(explorer, quantity):
    return step_at(drawn(explorer.to_frame(), quantity, "Kaplan–Meier"), 10)


# Whether the picture shows what an exercise asks for.
GOALS = {
    "01-see-all": lambda explorer: explorer.summary.startswith("Every patient was seen"),
    "02-draw": early_safety_and_late_failure,
    # Four failures must take at least four eighths.
    "03-highest": lambda explorer: np.isclose(end_of_kaplan_meier(explorer, "survival"), 0.5),
    "04-lift": lambda explorer: end_of_kaplan_meier(explorer, "change in S") > 0,
    "05-cuts": rates_near_the_truth,
    "06-equal": lambda explorer: said(explorer, "the prior has") == 50,
    "07-by-hand": lambda explorer: said(explorer, "between the curves is") < 0.5,
    "13-pumps": lambda explorer: "21 failures, 8 censored, in hours" in explorer.summary,
}


@pytest.fixture(scope="module")
def questions():
    """Gives a lesson's questions of one kind. Each lesson runs once, when first asked for."""
    lessons = {}
    with ExitStack() as stack:

        def of(number, kind):
            if number not in lessons:
                lessons[number] = stack.enter_context(questions_of(number))
            return {key: q for key, q in lessons[number].items() if isinstance(q, kind)}

        yield of


def offers_new_samples(explorer):
    return probes.shown_picture(explorer).view.is_random(probes.numbers(explorer))


@pytest.mark.parametrize("number", LESSONS)
def test_every_question_about_a_picture_is_checked(questions, number):
    for kind, checks in (teaching.Prediction, READERS), (teaching.ExplorerExercise, GOALS):
        assert set(questions(number, kind)) == {key for key in checks if key.startswith(number)}


@pytest.mark.parametrize("key", READERS)
def test_the_keyed_option_is_what_the_reveal_shows_in_this_and_other_samples(questions, key):
    prediction = questions(key[:2], teaching.Prediction)[key]
    prediction._explorer.reset()
    opening = prediction._explorer.to_frame()

    def agrees(explorer):
        return keyed_option(prediction).startswith(READERS[key](explorer, opening))

    explorer = revealed(prediction)
    assert agrees(explorer), explorer.summary
    if offers_new_samples(explorer):
        seeds = explorer.seed + 1 + np.arange(FEWER_SAMPLES.get(key, SAMPLES))
        misses = [seed for seed in seeds.tolist() if not agrees(revealed(prediction, seed))]
        assert len(misses) <= stats.binom.ppf(0.99, len(seeds), CHANCE_OF_A_MISS.get(key, 0))


@pytest.mark.parametrize("key", GOALS)
def test_the_solution_gives_the_picture_asked_for_in_this_and_other_samples(questions, key):
    exercise = questions(key[:2], teaching.ExplorerExercise)[key]
    explorer, reached = exercise._explorer, GOALS[key]
    exercise.set_up()
    assert not reached(explorer)
    exercise._run_solution(explorer=explorer)
    assert reached(explorer), explorer.summary
    if offers_new_samples(explorer):
        solved = 0
        for _ in range(SAMPLES):
            explorer.new_sample()
            solved += reached(explorer) and exercise._judge().right
        assert solved >= 0.95 * SAMPLES
