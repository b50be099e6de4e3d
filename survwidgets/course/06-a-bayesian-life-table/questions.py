"""Lesson 06: its guides, its exercises, and the numbers that its prose quotes."""

from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

book = teaching.Workbook()

remissions, guess = sw.datasets.load("aml"), models.Exponential(np.log(2) / 45)


def beyond_40(strength: float) -> Any:
    return est.life_table(remissions, np.arange(0, 51, 10), guess, strength).survival(40)


def posterior(seen: teaching.Reading, t: float) -> float:
    return float(seen.at("survival", "posterior mean", t))


update = book.guide("update", sw.LifeTableExplorer)
update.task(
    """Make the doctor more hopeful: drag the orange square to the right, or raise
    **guessed median** to 70. Which end of the posterior moves more, the early or the late one?""",
    answer="""
        The late end. In the first weeks all {{ len(remissions) }} patients are at risk, and they
        hold the curve in place. Late on almost none are left, so there it is mostly the guess that
        decides how fast the posterior falls.
    """,
    show={"median": 70},
    ghost="posterior mean",
    holds=lambda seen: (
        posterior(seen, 70) - posterior(seen.before, 70)
        > 3 * (posterior(seen, 10) - posterior(seen.before, 10))
    ),
)


def first_weight(explorer: Any) -> Any:
    given = explorer.settings
    guess = models.Exponential(1 / given.median)
    return est.life_table(remissions, [0, given.width], guess, given.strength).prior_weight[0]


update.exercise(
    "06-equal",
    "Give the prior and the data an *equal* say in the first cell. The sentence tells you how much "
    "the prior has.",
    fixed={"view": "update", "data": "aml"},
    goal=lambda explorer: abs(first_weight(explorer) - 0.5) < 0.025,
    mistakes=[
        (
            lambda explorer: first_weight(explorer) < 0.5,
            {"median": 20},
            "The prior has less than half. In the first cell only its strength matters.",
        ),
        (
            lambda explorer: first_weight(explorer) > 0.5,
            {"strength": 100},
            "The prior has more than half. How many real patients begin the first cell?",
        ),
    ],
    hint="The strength $M$ is a number of imaginary patients. How many real ones are there?",
    solution="""
        The strength is what the guess is worth, counted in patients. All {{ len(remissions) }}
        real ones begin the first cell, so the prior must be worth as many.

        ```python
        explorer.strength = 23
        ```
    """,
    holds=lambda seen: seen.said("the prior has") == 50,
)


def late_weights(seen: teaching.Reading) -> str:
    starts, weights = seen.curve("prior's weight", "weight")
    return "Smaller" if (weights[starts >= 40] < weights[0]).all() else "Still larger"


weights = book.guide("weights", sw.LifeTableExplorer)
weights.task(
    """Drag the cursor to the right, or move **chosen cell** from 1 to 6, and follow the arithmetic
    beside the picture. Why does $w$ leap after week 50?""",
    answer="""
        Only 1 real patient begins the sixth cell, while 4.63 of the 10 imaginary ones are still
        there. So $w$ leaps from 0.52 to 0.82. The prior takes over where the data run out.
    """,
    show={"cell": 6},
    holds=lambda seen: "4.63 / (4.63 + 1)" in seen.text,
)
weights.predict(
    "06-gloomy",
    """Suppose that the strength stays at 10, but the guess is gloomy, with a median of 10 weeks.
    The prior's weight in the *late* cells will be…""",
    options=[
        (
            "Still larger than in the first cell",
            False,
            "Few real patients get that far, but now even fewer imaginary ones do.",
        ),
        (
            "Smaller than in the first cell",
            True,
            "The imaginary patients fail too. By week 40 less than one of the ten is left.",
        ),
    ],
    show={"median": 10, "cell": 5},
    reads=late_weights,
)


def third_weight(explorer: Any) -> Any:
    strength = explorer.settings.strength
    return est.life_table(remissions, [0, 10, 20, 30], guess, strength).prior_weight[2]


weights.exercise(
    "06-third",
    """Change only **prior strength M**, so that the prior and the data have an *equal* say in the
    third cell, from week 20 to week 30.""",
    fixed={"view": "update", "data": "aml", "median": 45, "shape": 1, "width": 10},
    start={"cell": 3},
    goal=lambda explorer: abs(third_weight(explorer) - 0.5) < 0.025,
    mistakes=[
        (
            lambda explorer: third_weight(explorer) < 0.5,
            {"strength": 13},
            "The prior has less than half. Some of the imaginary patients fail before week 20.",
        ),
        (
            lambda explorer: third_weight(explorer) > 0.5,
            {"strength": 23},
            "The prior has more than half. How many real patients begin the third cell?",
        ),
    ],
    hint="The say is equal when as many imaginary patients as real ones begin the cell.",
    solution="""
        {{ (remissions.time > 20).sum() }} real patients begin it, and {{ guess.sf(20):.0% }} of the
        imaginary ones. So the prior must be worth about
        {{ (remissions.time > 20).sum() / guess.sf(20):.0f }} patients.

        ```python
        explorer.strength = 18
        ```
    """,
    holds=lambda seen: "30 weeks" in seen.summary and abs(seen.said("the prior has") - 50) < 1,
)


def band_width(seen: teaching.Reading, t: float) -> float:
    band = seen.frame[seen.frame.series.str.contains("band") & (seen.frame.x == t)]
    return float(np.ptp(band.y))


doubt = book.guide("doubt", sw.LifeTableExplorer, cell=4)
doubt.task(
    """Set **show the doubt as** to *20 possible curves*, and press **New sample** a few times. Each
    thin curve could be the truth. Do they keep their order from left to right?""",
    answer="""
        Only loosely. Each cell's $q$ is drawn by itself, so a curve that starts high can end low.
        The band that you saw first marks, at each time, where the middle 95% of such curves are.
    """,
    show={"band": "draws"},
)
doubt.task(
    """This band is *pointwise*. Set **show the doubt as** to *a simultaneous band*, which holds 95%
    of the possible curves from end to end. Which is wider, and why?""",
    answer="""
        The simultaneous one. A curve has many chances to stray outside the pointwise band, so far
        more than 5% do so somewhere. To keep 95% inside all the way takes more room.
    """,
    show={"band": "simultaneous"},
    ghost="95% pointwise credible band",
    holds=lambda seen: band_width(seen, 40) > band_width(seen.before, 40),
    samples=5,
)
doubt.task(
    """**Break it.** Choose the preset *A stubborn prior*. The band is narrow. Is it anywhere near
    the data?""",
    answer="""
        No. The 500 imaginary patients outvote the real ones, and the band hugs the guess. It is
        narrow because we *claimed* to know, not because we do.
    """,
    show={"preset": "A stubborn prior"},
    ghost="posterior mean",
    holds=lambda seen: (
        band_width(seen, 40) < 0.1
        and posterior(seen, 40) > seen.at("survival", "data alone", 40) + 0.2
    ),
)
doubt.task(
    """**Break it again.** The prior is now worth next to nothing. Raise **cell width** to 36.
    Kaplan–Meier gives {{ est.kaplan_meier(remissions).survival(36):.3f }} at week 36. Why is the
    life table more hopeful?""",
    answer="""
        It gives 0.348. It counts the {{ (~remissions.event & (remissions.time <= 36)).sum() }}
        patients who were censored inside the first cell as having got through all of it. Nobody saw
        them do so, and the wider the cell, the more such credit is given.
    """,
    start={"preset": "The data speak"},
    show={"width": 36},
    ghost="posterior mean",
    holds=lambda seen: (
        seen.said("the posterior") > est.kaplan_meier(remissions).survival(36) + 0.05
    ),
)


def excess_of_mean(seen: teaching.Reading) -> float:
    return seen.said("mean of the hazard is") - seen.said("mean curve is")


def teeth_on_the_grid(seen: teaching.Reading, width: float) -> bool:
    """Whether the hazard falls, and does so only where a cell ends."""
    times, heights = seen.curve("hazard", "hazard of the mean curve")
    cells = times[1:][np.diff(heights) < 0] / width
    return len(cells) > 0 and np.allclose(cells, cells.round(), atol=0.01)


hazard = book.guide("hazard", sw.LifeTableExplorer, view="hazard", cell=5)
hazard.task(
    """The hazard looks like a saw. Move **cell width** down to 5, and up to 20. Do the teeth belong
    to the disease, or to the grid?""",
    answer="""
        To the grid: they move with it, one tooth to a cell. Each comes from drawing a straight line
        across the cell. Only the general level of the hazard tells you anything about the disease.
    """,
    show={"width": 20},
    ghost="hazard of the mean curve",
    holds=lambda seen: teeth_on_the_grid(seen, 20) and teeth_on_the_grid(seen.before, 10),
)
hazard.task(
    """The diamond is the hazard averaged over all possible curves. It lies a little above the
    hazard of the average curve. The sentence gives both. Lower **prior strength M** to 0.01: what
    happens to the gap between them?""",
    answer="""
        It grows: 0.0443 and 0.0462 become 0.0856 and 0.0915. The hazard is a curved function of
        $q$, so large values of $q$ count for more in the average. With fewer items $q$ is less
        certain, and that matters more.
    """,
    show={"strength": 0.01},
    holds=lambda seen: excess_of_mean(seen) > 2 * excess_of_mean(seen.before) > 0,
)

natural = book.guide(
    "natural", sw.LifeTableExplorer, view="natural intervals", data="kaplan_meier_1958", strength=10
)
natural.task(
    """Lower **prior strength M** to 0.01. The posterior settles on the grey dashes. You might
    expect it to meet Kaplan–Meier, in blue. Use the last two columns beside the picture to find out
    why it does not.""",
    answer="""
        At 3.1 the life table divides by the 7 who began the cell, and Kaplan–Meier by the 5 who are
        left at its end. The life table keeps those censored inside a cell, so it is never the
        lower: it ends at 0.375, against 0.263.
    """,
    show={"strength": 0.01},
    ghost="posterior mean",
    holds=lambda seen: seen.said("no prior is") > seen.said("Kaplan–Meier is"),
)
natural.task(
    """Set **cells end at** to *each failure or censoring*. What happens to the last two columns,
    and to the curves?""",
    answer="""
        They become the same, since nobody is censored inside a cell any more, and both curves end
        at 0.263. Kaplan–Meier is the life table with no prior and the finest grid. That *limit* is
        why it is called the product-limit estimate.
    """,
    start={"strength": 0.01},
    show={"grid": "all times"},
    ghost="posterior mean",
    holds=lambda seen: "The two agree" in seen.summary,
)

book.concept(
    "06-concept",
    "A 95% credible interval for survival at 40 weeks runs from 0.22 to 0.53. What does that say?",
    options=[
        (
            "Given this prior and these data, the chance is 95% that the truth is in it",
            True,
            "It is a statement of belief, so another prior gives another interval.",
        ),
        (
            "Such intervals hold the truth in 95% of samples, whatever the truth is",
            False,
            "That is the promise of a confidence interval. With a stubborn, wrong prior, a "
            "credible one may never hold it.",
        ),
        (
            "95% of the patients have a chance in that range",
            False,
            "The interval is about our doubt over one number, and not about differences between "
            "patients.",
        ),
    ],
)

ten = sw.Lifetimes([1, 1, 1, 2, 2, 2, 4, 4, 4, 4], [1, 1, 0, 1, 0, 0, 1, 1, 0, 0])
worked = est.life_table(ten, [0, 1, 2, 4], [1, 1, 1, 1])
book.number(
    "06-cell",
    "What is the posterior mean of $q$ in the **second** cell?",
    answer=worked.posterior_mean[1],
    mistakes=[
        (1 / 7, "That is the data alone. Add the imaginary items."),
        (2 / 11, "Only three imaginary items begin this cell. One failed in the first."),
        (2 / 13, "Only seven real items begin this cell. Three left in the first."),
        (2 / 8, "The two items censored in this cell count as getting through it."),
    ],
    hint="How many real items begin the second cell, and how many imaginary ones?",
    solution="""
        Seven real items and three imaginary ones begin it, and one of each kind fails.

        ```python
        (1 + 1) / (3 + 7)
        ```
    """,
)

book.number(
    "06-survival",
    "What is the posterior mean of $S(3)$?",
    answer=worked.survival(3),
    mistakes=[
        (worked.survival(2), "That is S(2). Time 3 is halfway through the third cell."),
        (worked.survival(4), "That is S(4). Only half of the third cell's q has acted by 3."),
        (worked.survival(2) * 0.5**0.5, "You used a constant hazard. Here the curve is straight."),
        (3 / 4, "That is the third cell's factor alone. The first two cells come before it."),
    ],
    hint="Find $\\hat q$ for all three cells. Then go halfway from $S(2)$ to $S(4)$.",
    solution="""
        The three estimates are 3/14, 2/10 and 3/6.

        ```python
        (1 - 3 / 14) * (1 - 2 / 10) * (1 - 0.5 * 3 / 6)
        ```
    """,
)


def one_cell(guess: float, worth: float, failures: float, at_risk: float) -> Any:
    data = sw.Lifetimes([1, 1], [1, 0], weight=[failures, at_risk - failures])
    return est.life_table(data, [0, 1], [guess, 1 - guess], strength=worth).posterior_mean[0]


book.function(
    "06-function",
    """Write `posterior_q(guess, worth, failures, at_risk)` for one cell. The prior mean of $q$ is
    `guess`, and `worth` imaginary items begin the cell.""",
    answer=one_cell,
    cases=[
        {"guess": 0.25, "worth": 4, "failures": 2, "at_risk": 10},
        {"guess": 0.1, "worth": 50, "failures": 3, "at_risk": 5},
        {"guess": 0.6, "worth": 0, "failures": 1, "at_risk": 8},
    ],
    mistakes=[
        (lambda g, a, n, total: (g + n / total) / 2, "Weight each by the items behind it."),
        (
            lambda g, a, n, total: (g + n) / (a + total),
            "The guess is a proportion. The imaginary failures number guess × worth.",
        ),
        (
            lambda g, a, n, total: (total * g + a * n / total) / (a + total),
            "The weights are swapped. More data should mean less say for the guess.",
        ),
    ],
    hint="Pool the failures, and pool the items.",
    solution="""
        ```python
        def posterior_q(guess, worth, failures, at_risk):
            return (guess * worth + failures) / (worth + at_risk)
        ```
    """,
)
