"""A teacher's small lesson, as text. A test plants a fault in it by replacing some words."""

QUESTIONS = """
import survwidgets as sw
from survwidgets import models, teaching

book = teaching.Workbook()
law = models.Exponential(0.1)

flat = book.guide("flat", sw.HazardExplorer, law="exponential", at=10)
flat.task(
    "Raise **rate λ** to 0.2. How many are alive?",
    answer="THE ANSWER: 13.5%, where there were {{ law.sf(10):.1% }}.",
    show={"rate": 0.2},
    ghost="the distribution",
    holds=lambda seen: seen.said("failed and") < seen.before.said("failed and"),
)
flat.predict(
    "own-guess",
    "Halve the rate. The median will…",
    options=[("Double", True, "THE REASON"), ("Halve", False, "Less risk is a longer life.")],
    show={"rate": 0.05},
    reads=lambda seen: "Double" if seen.said("failed by t =") > 13 else "Halve",
)
flat.exercise(
    "own-reach",
    "Set **time t** beyond 15.",
    goal=lambda explorer: explorer.at > 15,
    start={"at": 2},
    hint="Drag.",
    solution="```python\\nexplorer.at = 16\\n```",
)
flat.task("Choose the preset *A bathtub*.", answer="A tub.", show={"preset": "A bathtub"})
for years in 1, 2:
    book.number(
        f"own-after-{years}",
        f"How many last beyond {years}?",
        answer=law.sf(years),
        mistakes=[(years / 10, "That is H.")],
        hint="Use exp.",
        solution=f"THE WORKING\\n\\n```python\\nimport math\\nmath.exp(-{years} / 10)\\n```",
    )
book.concept("own-idea", "Why?", options=[("Because", True, "Yes."), ("No reason", False, "No.")])
"""
PROSE = """# My lesson

Half of them last {{ law.median():.2f }} years, or so.

![A dot](dot.svg) ![Another](dot.png)

```python
from survwidgets import teaching

lesson = teaching.Lesson("03b")
lesson.guide("flat")
```

```python
for key in "own-after-1", "own-after-2", "own-idea":
    display(lesson.ask(key))
```
"""
DOT = '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><circle r="2"/></svg>'


def write_lesson(course, changes=(), name="03b-mine"):
    """Returns its folder."""
    (folder := course / name).mkdir(parents=True, exist_ok=True)
    texts = {"questions.py": QUESTIONS, "lesson.md": PROSE.replace("03b", name[:3].strip("-"))}
    for old, new in changes:
        assert any(old in text for text in texts.values()), old
        texts = {file: text.replace(old, new) for file, text in texts.items()}
    for file, text in (texts | {"dot.svg": DOT, "dot.png": "dot"}).items():
        (folder / file).write_text(text, encoding="utf-8")
    return folder
