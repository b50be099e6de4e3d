"""Lesson 00: its guides, its exercises, and the numbers that its prose quotes."""

import numpy as np

import survwidgets as sw
from survwidgets import estimation as est
from survwidgets import teaching

book = teaching.Workbook()

bulbs = sw.datasets.load("light_bulbs")
curve = est.kaplan_meier(bulbs)


def largest_gap(seen: teaching.Reading, until: float) -> float:
    """Between the curve and that of all the data, up to a time."""
    times = np.linspace(0, until, 50)
    drawn, whole = (
        seen.at("proportion", name, times) for name in ("survival curve", "all the data")
    )
    return float(np.nanmax(np.abs(drawn - whole)))


first = book.guide("bulbs", sw.SurvivalExplorer, at=4000)
first.task(
    """Each line in the upper panel is one bulb, from switching on until it went out. Drag
    **read at time t** to the right, until half of the lines have turned grey. How many hours is
    that? Then press *What should I see?*""",
    answer="""
        About {{ round(curve.median, -2):,.0f }} hours. That is the *median* lifetime. The lower
        panel records the proportion still alight at every time, and is called the *survival curve*.
        It has the same outline as the sorted lines. Now press Next.
    """,
    show={"at": 8800},
    holds=lambda seen: abs(seen.said("says that") - 50) < 4,
)
first.task(
    """Suppose that only five bulbs had been tested. Drag **number of items n** down to 5, then
    press **New sample** a few times. How close does the curve stay to the dotted one, from all the
    bulbs?""",
    answer="""
        Not close. Each step is now a fifth of the height, and another five bulbs tell another
        story. So a curve alone is never enough: we must also say how far to trust it, as lesson 03
        does.
    """,
    show={"n": 5},
    holds=lambda seen: largest_gap(seen, 17_000) > 0.12,
)
first.task(
    """Now someone takes bulbs away while they are still burning. Raise
    **proportion taken away** to 0.5. A ring marks each such bulb. The lines get shorter. Does
    the curve fall sooner too?""",
    answer="""
        Hardly: it stays near the dotted one. A ring is a *censored* time, which says only that the
        bulb lasted at least that long. The curve counts each bulb for as long as it was there, and
        never takes a ring for a failure.
    """,
    show={"censoring": 0.5},
    holds=lambda seen: largest_gap(seen, 10_000) < 0.2,
)
first.task(
    """**Break it.** Raise **proportion taken away** to 0.9. What becomes of the right half of
    the curve?""",
    answer="""
        It goes astray, in a few huge steps, or simply stops. Almost no bulb was followed that far,
        and no method can make up for what nobody saw.
    """,
    start={"censoring": 0.5},
    show={"censoring": 0.9},
    holds=lambda seen: len(seen.curve("proportion", "survival curve")[0]) < 14,
)
