"""Small questions that several test files share."""

import numpy as np

from survwidgets import teaching


def number_exercise(key="third", **options):
    declared = {
        "answer": 1 / 3,
        "mistakes": [(0.25, "You counted <b>four</b>.")],
        "hint": "Count.",
        "solution": "```python\nthree = 3\n1 / three\n```",
    }
    return teaching.NumberExercise(key, "One in three?", **declared | options)


def function_exercise(**options):
    declared = {
        "answer": lambda time, scale: np.sort(time) * scale,
        "cases": [
            {"time": np.array([1, 2]), "scale": 1},
            {"time": np.array([5, 3, 3]), "scale": 2},
        ],
        "mistakes": [(lambda time, scale: time * scale, "Sort first.")],
        "hint": "Sort.",
        "solution": "```python\ndef f(time, scale):\n    return sorted(scale * time)\n```",
    }
    return teaching.FunctionExercise("sorted", "Sort and scale.", **declared | options)


def explorer_exercise(explorer):
    return teaching.ExplorerExercise(
        "slow",
        "Slow the wear.",
        explorer=explorer,
        fixed={"c": 7},
        goal=lambda e: e.alpha < 2,
        mistakes=[(lambda e: e.alpha > 5, {"alpha": 9}, "That is faster.")],
        hint="α",
        solution="```python\nexplorer.alpha = 1\n```",
    )


def prediction(explorer, **options):
    declared = {
        "options": [
            ("Sooner", True, "Less to bear."),
            ("Later", False, "No, <i>less</i> to bear."),
        ],
        "state": {"c": 2},
    }
    return teaching.Prediction("level", "A lower level?", explorer=explorer, **declared | options)
