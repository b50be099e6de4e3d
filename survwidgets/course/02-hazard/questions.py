"""Lesson 02: its guides, its exercises, and the numbers that its prose quotes."""

from typing import Any

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import models, teaching

Array = np.ndarray[Any, Any]
book = teaching.Workbook()

home = est.piecewise_exponential(
    sw.datasets.load("channing"), [12 * age for age in (80, 85, 90, 95)]
)
CURVE = "the distribution"


def busiest_time(seen: teaching.Reading) -> str:
    times, failing = seen.curve("items", "fail in the period")
    if failing.min() > 0.9 * failing.max():
        return "Evenly"
    return "Right at the start" if times[failing.argmax()] < 2 else "Around the mean"


count = book.guide("head-count", sw.HazardExplorer, view="head count", law="weibull", at=0)
count.task(
    """Drag the orange square, or move **time t**, from left to right. In which period do the most
    items fail? In which does the largest *proportion* fail?""",
    answer="""
        The most fail from 6 to 8: about 170. But the proportion goes on rising, to 0.532 in the
        last period. Fewer fail then only because fewer are left. The busiest time is not the most
        dangerous one.
    """,
    show={"at": 6},
    holds=lambda seen: "most failures runs from 6 to 8" in seen.summary,
)
count.task(
    """In the lower panel each proportion is divided by the length $Δ$ of its period. Lower
    **period length Δ** to 0.25. What do the bars close in on?""",
    answer="""
        On the solid line, which is the *hazard*. At $t = 8$ the bar gives 0.159, and the hazard is
        0.16. The proportions shrink with the periods, but the proportion per unit of time settles
        down.
    """,
    start={"at": 8},
    show={"width": 0.25},
    holds=lambda seen: abs(seen.said("/ 0.25 =") - seen.said("h(8) =")) < 0.002,
)
count.predict(
    "02-flat",
    """This hazard rises with age. Suppose that it were constant, so that age made no difference.
    When would failures be most frequent?""",
    options=[
        (
            "Evenly, at all times",
            False,
            "The rate among the living is even. But there are ever fewer of them.",
        ),
        ("Around the mean lifetime", False, "That needs ageing. Here nothing singles out any age."),
        (
            "Right at the start",
            True,
            "The same rate acts on the most items at the start, so the purple bars only shrink.",
        ),
    ],
    show={"law": "exponential"},
    ghost="hazard h",
    reads=busiest_time,
)
count.task(
    """Set **distribution** to *exponential*, whose hazard is constant. The purple bars shrink from
    the start. What do the proportions in the table do?""",
    answer="""
        They are all the same, 0.181. Fewer fail in each period only because fewer begin it. An old
        item is as good as a new one.
    """,
    start={"at": 8},
    show={"law": "exponential"},
    ghost="hazard h",
    holds=lambda seen: np.ptp(seen.curve("rate", "proportion failing / Δ")[1]) < 1e-9,
)


def change_in(seen: teaching.Reading, quantity: str, times: list[float]) -> Array:
    return np.asarray(seen.at(quantity, CURVE, times) - seen.before.at(quantity, CURVE, times))


four = book.guide("four-functions", sw.HazardExplorer)
four.task(
    """Drag the square on the survival curve sideways, or move **time t**, until half are alive.
    What is $H$ there? Would it be different for another hazard?""",
    answer=r"""
        Half are alive near $t = 9.7$, where $H$ is about {{ np.log(2):.2f }}. That holds for every
        hazard: $e^{-H} = 1/2$ means $H = \ln 2$. The median is the time by which the shaded area
        has grown to that size.
    """,
    show={"at": 9.7},
    holds=lambda seen: abs(seen.said("area under h =") - np.log(2)) < 0.01,
)
four.task(
    """Drag the second square of the hazard to the top. (Or set **chosen square** to 2, and
    **hazard at that point** to 0.4.) Which part of $S$ changes: only the part under the bump, or
    everything after it?""",
    answer="""
        Everything after it. Beyond $t = 8$ the hazard is as before, but the bump's area stays in
        $H$ for ever, and $S$ keeps only {{ np.exp(-0.35 * 4):.0% }} of its old height. Those who
        failed do not come back.
    """,
    show={"rates": [0.05, 0.4, 0.1, 0.15, 0.2, 0.25], "point": 2},
    ghost=CURVE,
    holds=lambda seen: (change_in(seen, "survival", [4, 12, 19]) < -0.01).all(),
)
four.task(
    """Drag the third and the fourth square of the hazard down to 0. What do $H$, $S$ and $f$ do in
    the time between those two squares?""",
    answer="""
        From $t = 8$ to $t = 12$ nobody fails. No area is added, so $H$ is level, and so is $S$. The
        density $f = hS$ is 0. A flat stretch of a true survival curve is a time of no risk.
    """,
    show={"rates": [0.05, 0.05, 0, 0, 0.2, 0.25], "point": 4},
    ghost=CURVE,
    holds=lambda seen: np.ptp(seen.at("survival", CURVE, [8.2, 10, 11.9])) < 1e-9,
)
four.predict(
    "02-double",
    """With a constant hazard of 0.05, {{ np.exp(-1):.0% }} of the items are alive at $t = 20$. If
    the hazard were doubled, how many would be alive then?""",
    options=[
        (
            "Half as many, about 18%",
            False,
            "The hazard sits in the exponent. Doubling it halves the mean, not the survival.",
        ),
        (
            "37% of 37%, about 14%",
            True,
            "Twice the hazard is like running the same gauntlet twice: S becomes S².",
        ),
        (
            "None, since twice 63% is more than all",
            False,
            "A hazard acts only on the living, so it can never use them all up.",
        ),
    ],
    start={"law": "exponential", "rate": 0.05, "at": 20},
    show={"rate": 0.1},
    ghost=CURVE,
    reads=lambda seen: {18: "Half", 14: "37% of 37%", 0: "None"}[round(seen.said("failed and"))],
)


def drawn(explorer: Any) -> Any:
    return models.PiecewiseLinearHazard(
        list(np.linspace(0, 20, len(explorer.rates))), explorer.rates
    )


four.exercise(
    "02-draw",
    """Draw a hazard so that *more than 80%* of the items are alive at
    $t = 8$, and *fewer than 10%* at $t = 16$.""",
    fixed={"view": "four functions", "law": "drawn"},
    goal=lambda explorer: drawn(explorer).sf(8) > 0.8 and drawn(explorer).sf(16) < 0.1,
    mistakes=[
        (
            lambda explorer: drawn(explorer).sf(8) <= 0.8,
            {"rates": [0.05, 0.05, 0.4, 0.4, 0.4, 0.4]},
            "Too many fail before 8. The area under h up to there must stay below 0.22.",
        ),
        (
            lambda explorer: drawn(explorer).sf(16) >= 0.1,
            {"rates": [0, 0, 0, 0.15, 0.2, 0.4]},
            "The start is right, but too many reach 16. The area up to there must exceed 2.3.",
        ),
    ],
    hint="Think in areas: $S = 0.8$ means $H = 0.22$, and $S = 0.1$ means $H = 2.3$.",
    solution="""
        Keep the first three squares low, and put the next two at the top. The last does not matter.

        ```python
        explorer.rates = [0, 0, 0.05, 0.4, 0.4, 0.4]
        ```
    """,
    holds=lambda seen: seen.at("survival", CURVE, 8) > 0.8 and seen.at("survival", CURVE, 16) < 0.1,
)


shapes = book.guide("shapes", sw.HazardExplorer, law="weibull", shape=0.5, at=10)
shapes.task(
    """This Weibull hazard falls. Move **shape k** from 0.5 up to 5, and watch the readings at
    $t = 10$, above the four panels. At which $k$ is the hazard flat? Which two readings do not move
    at all?""",
    answer="""
        The hazard is flat at $k = 1$, which is the exponential distribution. $H$ stays at 1 and $S$
        at 0.368, because 10 is the scale, and $1^k = 1$. Whatever the shape, 63.2% have failed by
        the scale.
    """,
    show={"shape": 5},
    ghost=CURVE,
    holds=lambda seen: seen.said("failed and") == seen.before.said("failed and"),
)
shapes.task(
    """The hazard is now constant. Choose the preset *A bathtub*, and compare the new survival curve
    with the faded one. Could you have told their stories apart from those alone? Then look at the
    hazards.""",
    answer="""
        Hardly: the two survival curves run close together. The hazards could not differ more: early
        faults, a quiet middle age, and then wear. Adding up the hazard smooths its shape away, so
        look at $h$ for the story.
    """,
    start={"preset": "No ageing"},
    show={"preset": "A bathtub"},
    ghost=CURVE,
    holds=lambda seen: np.abs(change_in(seen, "survival", [2, 5, 8, 12, 16, 19])).max() < 0.16,
)
shapes.task(
    """**Break it.** Choose the preset *Some are cured*, whose hazard ends at 0. What happens to
    $S$? Why does the sentence no longer give a mean?""",
    answer="""
        The area under the hazard stops growing, so $S$ levels off, and 36.8% never fail. Their
        lifetimes are endless, and so is the mean. That is one reason why this subject prefers the
        median.
    """,
    start={"preset": "No ageing"},
    show={"preset": "Some are cured"},
    holds=lambda seen: "never fail" in seen.summary and "mean" not in seen.summary,
)

book.concept(
    "02-concept",
    "A part has a constant hazard of 2 per year. What does that mean?",
    options=[
        (
            "Nothing: a hazard cannot be more than 1",
            False,
            "A chance cannot, but a hazard is a rate. Per month the same hazard is 1/6.",
        ),
        (
            "Every such part fails within half a year",
            False,
            "Half a year is the mean lifetime, and {{ np.exp(-1):.0% }} of the parts outlast it.",
        ),
        (
            "A working part has about 2 chances in 365 of failing tomorrow",
            True,
            "Over a short time, the chance is the hazard times the length. Since it is memoryless, "
            "the part's age does not matter.",
        ),
    ],
)

pump = models.PiecewiseConstantHazard(cuts=[1], rates=[0.3, 0.1])
book.number(
    "02-survive",
    "What is the chance that a new pump lasts beyond 4 years?",
    answer=pump.sf(4),
    mistakes=[
        (0.6, "That is the cumulative hazard H. Survival is exp(−H)."),
        (0.4, "That is 1 − H, which is close to exp(−H) only while H is small."),
        (np.exp(-0.4), "You used 0.1 for all four years, or one year of each rate."),
        (np.exp(-0.7), "The second rate acts for 3 years, from year 1 to year 4."),
        (0.7 * 0.9**3, "You took the hazards for yearly chances. They are rates: use exp(−H)."),
        (1 - pump.sf(4), "That is the chance of failing by then."),
    ],
    hint="Sketch the hazard. The area under it is two rectangles.",
    solution="""
        The area is $0.3 \\times 1 + 0.1 \\times 3 = 0.6$.

        ```python
        from math import exp

        exp(-(0.3 * 1 + 0.1 * 3))
        ```
    """,
)

book.number(
    "02-used",
    "You buy a working pump that is 2 years old. What is the chance that it lasts 4 more years?",
    answer=pump.sf(6) / pump.sf(2),
    mistakes=[
        (pump.sf(6), "That is the chance for a new pump to reach 6. Yours has already reached 2."),
        (
            pump.sf(4),
            "That is the chance for a new pump. Yours has the risky first year behind it.",
        ),
        (0.4, "That is the area under the hazard from 2 to 6. Now use exp(−area)."),
    ],
    hint="Only the hazard from year 2 to year 6 lies ahead of it.",
    solution="""
        The chance is $S(6)/S(2)$, and the past cancels. With a falling hazard, a used pump is
        better than a new one.

        ```python
        from math import exp

        exp(-0.1 * 4)
        ```
    """,
)

book.function(
    "02-function",
    """Write `survival(a, b, t)`: the survival function that goes with the hazard $h(t) = a + bt$.
    `t` may be a number or a NumPy array.""",
    answer=lambda a, b, t: models.WearOut(rate=a, growth=b).sf(t),
    cases=[
        {"a": 0.1, "b": 0.02, "t": 5},
        {"a": 0, "b": 0.5, "t": 3},
        {"a": 0.3, "b": 0.1, "t": np.array([0, 1, 4])},
    ],
    mistakes=[
        (lambda a, b, t: np.exp(-(a + b * t)), "The exponent is the area under h, not h itself."),
        (
            lambda a, b, t: np.exp(-(a + b * t) * t),
            "That applies the final hazard all along. The rising part is a triangle: halve it.",
        ),
        (lambda a, b, t: a * t + b * t**2 / 2, "That is H. Survival is exp(−H)."),
        (lambda a, b, t: np.exp(a * t + b * t**2 / 2), "The exponent needs a minus sign."),
    ],
    hint="The area under the hazard is a rectangle plus a triangle. Use `np.exp`.",
    solution="""
        $H(t) = at + bt^2/2$.

        ```python
        import numpy as np

        def survival(a, b, t):
            return np.exp(-(a * t + b * t**2 / 2))
        ```
    """,
    by_hand={"a": 0.1, "b": 0.02, "t": 5},
)
