"""Lesson 05: its guides, its exercises, and the numbers that its prose quotes."""

from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

transplants = sw.datasets.load("bmt")
by_time = est.piecewise_exponential(transplants.terminal_event(), cuts=[200, 750])
relapses = est.responders(transplants)
halfway = est.piecewise_exponential(sw.Lifetimes([1] * 4 + [2] * 6, [1] * 4 + [0] * 6), [])

states = book.guide("states", sw.HybridExplorer)
states.task(
    """The table gives the first intervention's arithmetic. Now click the second square, or set
    **chosen intervention** to 2. Both make $z$ drop. Which of them is a failure, and which is more
    like a censoring?""",
    answer="""
        The first is a failure: it lowers $S$ and leaves $x$. The second takes half of the machines
        away, so $x$ falls from 100 to 50 while $S$ stays at 0.397. Like a censoring, it changes how
        many we follow, and not their chances.
    """,
    show={"intervention": 2},
    holds=lambda seen: "S 0.397 0.397 x 100 50" in seen.text,
)
states.task(
    """Drag the first square along the time line, past the second. (Or raise **its time τ** to 9.)
    Do the values at $t = 12$ change?""",
    answer="""
        No. The paths differ on the way, but they end at the same values, with 12 survivors. Decay,
        failures and removals all *multiply*, and the order of a product does not matter.
    """,
    show={"times": (9, 7)},
    ghost=True,
    holds=lambda seen: seen.summary == seen.before.summary,
)
states.task(
    """A third intervention now brings in 20 machines, at 9.5. Drag it to the left, past the one
    that removes half. (Or lower **its time τ** to 5.) Why does the order matter now?""",
    answer="""
        The population ends at 60 in place of 70, because half of the newcomers are now removed too.
        Arrivals *add*, and adding then halving is not the same as halving then adding.
    """,
    start={
        "times": (3, 7, 9.5),
        "removed": (0, 0.5, 0),
        "lost": (0.2, 0, 0),
        "added": (0, 0, 20),
        "intervention": 3,
    },
    show={"times": (3, 7, 5), "intervention": 3},
    ghost=True,
    holds=lambda seen: (seen.said("is x ="), seen.before.said("is x =")) == (60, 70),
)


def jump_in_survivors(seen: teaching.Reading) -> str:
    times, survivors = seen.curve("survivors", "product rule")
    before, after = survivors[np.isclose(times, 7)][[0, -1]]
    return {40: "By 40", 16: "By about 16", 0: "Not at all"}[round(after - before)]


rules = book.guide("newcomers", sw.HybridExplorer, view="two rules", removed=[0, 0], intervention=2)
rules.predict(
    "05-join",
    """Suppose that 40 machines join at $t = 7$, when $S$ is about {{ 0.8 * np.exp(-0.7):.1f }}. The
    population $x$ jumps by 40. If we keep to $z = xS$, by how much does $z$ jump?""",
    options=[
        (
            "By 40",
            False,
            "That is what counting heads gives. But S has not changed, so x·S rises by 40·S.",
        ),
        (
            "By about 16",
            True,
            "It rises by 40·S, as if the newcomers had been failing since time 0 like the rest.",
        ),
        ("Not at all", False, "S stays as it is, but x does rise."),
    ],
    start={"view": "states"},
    show={"view": "two rules", "added": [0, 40], "intervention": 2},
    reads=jump_in_survivors,
)
rules.task(
    """The solid curve, the *product rule*, keeps to $z = xS$. The dashed one counts all 40
    newcomers as alive. Drag the second square towards time 0. (Or lower **its time τ** to 0.1.)
    When do the two nearly agree?""",
    answer="""
        When the newcomers arrive while $S$ is still close to 1. Then 40 times $S$ is almost 40, and
        the two end at 33.7 and 33.8. The later they come, the more of them the product rule counts
        as already failed.
    """,
    start={"added": [0, 40], "intervention": 2},
    show={"times": (3, 0.1), "intervention": 2},
    ghost="head-count rule",
    holds=lambda seen: seen.said("head-count rule") - seen.said("product rule has") < 0.2,
)


def euler_error(seen: teaching.Reading) -> float:
    return seen.said("exact count is") - seen.said("scheme has")


euler = book.guide("euler", sw.HybridExplorer, view="Euler")
euler.task(
    """Raise **Euler steps per stretch** from 1 to 2, and then to 4. Compare the two counts in the
    sentence. What happens to the error each time that you double the steps?""",
    answer="""
        It roughly halves. With one step the scheme has 8.4 survivors, and with four it has 11.3,
        against the exact 12. A straight step always loses too many, since it forgets that the
        failed cannot fail again.
    """,
    show={"steps": 4},
    ghost="Euler scheme",
    holds=lambda seen: 3.5 < euler_error(seen.before) / euler_error(seen) < 6,
)
euler.task(
    """**Break it.** With one step to a stretch, raise **hazard λ** until the scheme stops. Follow
    the dotted step: what count would come next?""",
    answer=r"""
        A negative one. From a hazard of 0.21 on, the longest step has $\lambda\Delta > 1$, so more
        items would fail than exist. The exact decay can never do that. Keep $\lambda\Delta$ well
        below 1.
    """,
    show={"hazard": 0.21},
    holds=lambda seen: "falls below zero" in seen.summary,
)
euler.task(
    """Here the hazard is 0, and the eight items of lesson 03 supply the jumps. Click each dot in
    turn, or move **chosen jump** from 1 to 8. Which jumps move $S$, and which move only the head
    count? Where have you seen this $S$ before?""",
    answer=r"""
        A failure is a jump with $\beta = d/n$, which moves both. A censoring is one with
        $\gamma = {-1}$, which moves only the head count. The survival of this *totally discrete*
        system is exactly Kaplan–Meier: both end at 0.263.
    """,
    start={"view": "Kaplan–Meier"},
    show={"jump": 8},
    holds=lambda seen: seen.said("has S =") == seen.said("Kaplan–Meier is"),
)


def rates_over_truth(seen: teaching.Reading, times: Any) -> Array:
    found, truth = (seen.at("hazard", name, times) for name in ("failures / time on test", "truth"))
    return np.asarray(found / truth)


def near_the_truth(seen: teaching.Reading, factor: float = 1.5) -> bool:
    return bool(np.abs(np.log(rates_over_truth(seen, np.arange(0.5, 20)))).max() < np.log(factor))


cuts = book.guide("cuts", sw.ChangePointExplorer)
cuts.task(
    """The first stretch, up to the cut at 8, straddles a true change. What does its rate estimate?
    Drag the first square about, or move **its time** to 6, and watch that rate.""",
    answer="""
        An average of the two true hazards, weighted by the time on test at each. It is 0.102 with
        the cut at 8, and rises as the cut moves left. It is too low early and too high late, and is
        nobody's hazard.
    """,
    show={"cuts": [6, 15]},
    ghost="failures / time on test",
    holds=lambda seen: rates_over_truth(seen, 2) < 1 < rates_over_truth(seen, 5),
)


def misses(explorer: Any) -> Any:
    return np.abs(np.sort(explorer.settings.cuts) - [4, 12])


cuts.exercise(
    "05-cuts",
    "Place *two* cuts, so that the estimate follows the true hazard.",
    fixed={"data": "simulated"},
    goal=lambda explorer: len(explorer.settings.cuts) == 2 and misses(explorer).max() <= 0.5,
    mistakes=[
        (
            lambda explorer: len(explorer.settings.cuts) != 2,
            {"cuts": [4, 8, 12]},
            "Use exactly two cuts. The buttons add and remove them.",
        ),
        (
            lambda explorer: misses(explorer).max() > 0.5,
            {"cuts": [4, 15]},
            "One stretch still mixes two hazards. Watch the AIC fall as you drag its cut.",
        ),
    ],
    hint="With real data you would have only the AIC to go by. See how well it guides you here.",
    solution="""
        The hazard changes at 4 and at 12. Mind that cuts chosen by looking at the data are
        parameters too, so the AIC shown flatters them.

        ```python
        explorer.cuts = [4, 12]
        ```
    """,
    holds=near_the_truth,
)


cuts.task(
    """The cuts are now where the truth jumps. Move **proportion entering late** from 0 to 0.9. The
    lower panel changes completely. Do the rates?""",
    answer="""
        Only by chance. Late entry takes away failures and time on test together, so their ratio
        still estimates the same hazard. What it costs is precision: the first stretch's band grows
        much wider.
    """,
    start={"cuts": [4, 12], "late": 0},
    show={"late": 0.9},
    ghost=True,
    holds=lambda seen: near_the_truth(seen, 1.8),
)
cuts.task(
    """**Break it.** Note the two scores in the sentence, and then choose the preset *Too many
    cuts*. Which wiggles would you have believed, without the true hazard beside them? What do the
    scores say now?""",
    answer="""
        The dip to 0, and the last rise, look like discoveries, and both are chance. With 9 rates
        the log-likelihood improves from −169.8 to −166.4, as it must. But the AIC worsens from
        345.6 to 350.7, and so gives the right warning.
    """,
    start={"n": 100, "cuts": [4, 12]},
    show={"preset": "Too many cuts"},
    holds=lambda seen: seen.said("the AIC") > seen.before.said("the AIC"),
    samples=0,
)
cuts.task(
    """Choose the preset *Real early risk*, which shows the transplants. From the table, how many
    times higher is the hazard at first than after two years?""",
    answer="""
        About {{ by_time.rates[0] / by_time.rates[2]:.0f }} times: 0.00155 against 0.000144 deaths
        per day. The first two stretches have 37 deaths each, but the second took far more
        person-time to collect them.
    """,
    show={"preset": "Real early risk"},
)


def lead_of_responders(seen: teaching.Reading) -> float:
    return float(seen.at("survival", "responders", 8) - seen.at("survival", "non-responders", 8))


split = book.guide("responders", sw.ResponderExplorer, hazard_ratio=0.2, show_waits=False)
split.predict(
    "05-useless",
    "Suppose that a response were worthless, with the same hazard before and after. The curves "
    "would…",
    options=[
        (
            "Lie on top of each other",
            False,
            "They would if the groups were fixed at time 0. But whoever dies early has had no time "
            "to respond.",
        ),
        (
            "Still favour the responders, by a lot",
            True,
            "Responding does not cause survival here. Surviving is what gives time to respond.",
        ),
        (
            "Favour the non-responders",
            False,
            "The early deaths nearly all land among the non-responders.",
        ),
    ],
    show={"hazard_ratio": 1, "show_waits": True},
    ghost="responders",
    reads=lambda seen: "Still favour" if lead_of_responders(seen) > 0.2 else "Lie on top",
)
split.task(
    """Each thick stretch in the lower panel is a wait for a response. Could a responder have died
    during one? Raise **response rate** to 2, so that the waits are short. What happens to the naive
    hazard ratio, beside the picture?""",
    answer="""
        No: whoever dies while waiting is filed as a non-responder. Now only the very earliest
        deaths are, so the naive ratio falls from 0.31 to 0.061. The truth is 1. (The corrected
        ratio is off by chance: it rests on just 8 such deaths.)
    """,
    start={"hazard_ratio": 1, "show_waits": True},
    show={"response_rate": 2},
    holds=lambda seen: seen.said("seem to die at") < seen.before.said("seem to die at"),
)
split.task(
    """**Break it.** Raise **true hazard ratio** to 1.6, so that a response does harm. What do the
    two curves say?""",
    answer="""
        That it helps: responders seem to die at 0.43 times the rate of the others. The split gets
        even the direction wrong. Handing the wait back, as the table does, gives 1.6.
    """,
    start={"hazard_ratio": 1, "show_waits": True},
    show={"hazard_ratio": 1.6},
    ghost="responders",
    holds=lambda seen: seen.said("seem to die at") < 1 < seen.said("makes the ratio"),
)


def wobble(seen: teaching.Reading) -> float:
    times, ratios = seen.curve("log hazard ratio", "ρ = ln(λ₁/λ₀)")
    return float(np.nanstd(ratios[times > 5]))


rates = book.guide("rates", sw.ResponderExplorer, view="rates", at=2)
rates.task(
    """A response is worthless here. The *pooled* rates count everything from time 0 up to $t$. Move
    **read at time t** from 2 to 15. Does $ρ$, in the lower panel, settle on the truth or on the
    naive value?""",
    answer="""
        On the truth, which is 0: a hazard ratio of 1. It wanders at first, while few have
        responded, and then steadies far above the naive line. Counting each patient where they are
        at the time has removed the bias.
    """,
    show={"at": 15},
    holds=lambda seen: abs(seen.said("So ρ =")) < 0.45,
)
rates.task(
    """Pooled rates average over the past, and so are slow to show a change. Set **rates** to
    *local*, which counts only from one death to the next. These could show a change at once, but at
    what price?""",
    answer="""
        Noise. Each local rate rests on one death, like those of the PEXE, so $ρ$ leaps far above
        and below a truth that never moves. Any smoothing trades such scatter against speed.
    """,
    start={"at": 10},
    show={"rates": "local"},
    holds=lambda seen: wobble(seen) > 3 * wobble(seen.before),
)

book.concept(
    "05-concept",
    "A study finds that film actors who won a prize lived longer, from birth, than those who never "
    "did. What should you ask first?",
    options=[
        (
            "Whether there were enough actors",
            False,
            "More actors would only make the same bias more significant.",
        ),
        (
            "To which group the years before the prize were credited",
            True,
            "Winners had to live long enough to win. Those years are immortal time, and belong "
            "with the non-winners.",
        ),
        (
            "Whether some of the actors are still alive",
            False,
            "That is ordinary right-censoring, which Kaplan–Meier handles. The trouble is in how "
            "the groups were formed.",
        ),
    ],
)

arrivals = sw.Lifetimes([2, 3, 7, 4, 9, 8], [1, 0, 1, 1, 0, 1], entry=[0, 0, 0, 1, 2, 5])
book.number(
    "05-arrivals",
    """Six items were followed from 0 to 2, 0 to 3+, 0 to 7, 1 to 4, 2 to 9+ and 5 to 8. A plus
    marks a censoring, and the others end in failure. What is the rate from time 4 to time 9?""",
    answer=est.piecewise_exponential(arrivals, cuts=[4]).rates[1],
    mistakes=[
        (2 / 12, "The last item arrives at 5, so it adds 3 units of time and not 4."),
        (2 / 6, "You left out the censored item. It is on test for the whole stretch."),
        (3 / 11, "Only the failures at 7 and 8 count. The one at 4 closes the stretch before."),
        (2 / 3, "That is failures over items. A rate divides by time on test."),
    ],
    hint="Three items spend time between 4 and 9. How much does each?",
    solution="""
        They are on test for 3, 5 and 3 units, and two of them fail.

        ```python
        2 / ((7 - 4) + (9 - 4) + (8 - 5))
        ```
    """,
)

five = est.responders(
    sw.SemiCompetingRisks([2, 5, 1, 3, 4], [0, 0, 1, 1, 1], [2, 5, 6, 9, 10], [1, 1, 1, 1, 0])
)
book.number(
    "05-ratio",
    """Two patients died at months 2 and 5 without responding. Three responded, at months 1, 3 and
    4. The first two of those died at 6 and 9, and the third was alive at 10. What is the rate of
    death after a response, divided by the rate before one?""",
    answer=five.hazard_ratio,
    mistakes=[
        (five.naive_hazard_ratio, "That is the naive split. The 8 months of waiting are state 0."),
        (7 / 17, "You took the wait from the responders. Now give it to state 0."),
        (1 / five.hazard_ratio, "That is before over after. Turn it round."),
        (np.log(five.hazard_ratio), "That is the logarithm ρ. The question asks for the ratio."),
    ],
    hint="All five patients spend time in state 0.",
    solution="""
        Each state has two deaths.

        ```python
        before = 2 / (2 + 5 + 1 + 3 + 4)
        after = 2 / ((6 - 1) + (9 - 3) + (10 - 4))
        after / before
        ```
    """,
)


def heads(
    z: float,
    hazard: float,
    wait: float,
    alpha: float,
    beta: float,
    gamma: float,
    rule: Any = "head count",
) -> Any:
    return models.HybridSystem(hazard, [(wait, alpha, beta, gamma)], z).survivors(wait, rule)


book.function(
    "05-function",
    """Write `next_count(z, hazard, wait, alpha, beta, gamma)`. There are `z` survivors now. They
    decay exactly for the time `wait`, and then comes an intervention. Return the survivors just
    after it, by the head-count rule.""",
    answer=lambda z, hazard, wait, alpha, beta, gamma: heads(z, hazard, wait, alpha, beta, gamma),
    cases=[
        {"z": 100, "hazard": 0.1, "wait": 2, "alpha": 0.1, "beta": 0.2, "gamma": 10},
        {"z": 60, "hazard": 0.2, "wait": 3, "alpha": 0.5, "beta": 0, "gamma": -4},
    ],
    mistakes=[
        (
            lambda z, h, w, a, b, g: heads(z, h, w, a, b, g, rule="product"),
            "That is the product rule. By head count, all γ newcomers are alive.",
        ),
        (
            lambda z, h, w, a, b, g: (1 - b) * ((1 - a) * z * (1 - h * w) + g),
            "That is the Euler step. Use the exact decay, exp(−hazard × wait).",
        ),
        (
            lambda z, h, w, a, b, g: (1 - b) * (1 - a) * z * np.exp(-h * w) + g,
            "The proportion β that fails on the spot includes the newcomers.",
        ),
    ],
    hint="First multiply by $e^{-\\lambda\\Delta}$. Then remove, add, and let the proportion β "
    "fail.",
    solution="""
        ```python
        from math import exp

        def next_count(z, hazard, wait, alpha, beta, gamma):
            before = z * exp(-hazard * wait)
            return (1 - beta) * ((1 - alpha) * before + gamma)
        ```
    """,
    by_hand={"z": 100, "hazard": 0.1, "wait": 2, "alpha": 0.1, "beta": 0.2, "gamma": 10},
)
