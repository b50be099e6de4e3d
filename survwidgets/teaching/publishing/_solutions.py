"""Keeps solutions out of a handout, by what a cell holds and never by how it is folded."""

import re

from nbformat import NotebookNode

_DECLARES = re.compile(r"\b(Prediction|ConceptQuestion|\w+Exercise|Workbook)\(")
_ONLY_SHOWS = re.compile(r"""\s*\w+\.(guide|ask)\(["'][\w.-]+["']\)\s*""")
_DETAILS = re.compile(r"<details\b[^>]*>|</details>")


def hide_code(cell: NotebookNode, solutions: bool) -> None:
    """Mark a cell that has been run, if its code gives an answer away or tells a reader nothing."""
    shown = [output.get("data", {}) for output in cell.outputs]
    asks = any("sw-solution" in data.get("text/markdown", "") for data in shown)
    # Whoever saved the lesson may have filled in an exercise.
    solved = (
        ".check(" in cell.source
        and not solutions
        and any(data.get("text/plain", "").startswith("Right.") for data in shown)
    )
    folded = cell.metadata.get("jupyter", {}).get("source_hidden")
    if solved:
        cell.outputs = []
    if (
        asks
        or solved
        or folded
        or _DECLARES.search(cell.source)
        or _ONLY_SHOWS.fullmatch(cell.source)
    ):
        cell.metadata["transient"] = {"remove_source": True}


def without_solutions(html: str) -> str:
    kept, start, depth = [], 0, 0
    for tag in _DETAILS.finditer(html):
        if depth:
            depth += -1 if tag[0].startswith("</") else 1
            start = tag.end()
        elif "sw-solution" in tag[0]:
            kept.append(html[start : tag.start()])
            depth, start = 1, tag.end()
    return "".join(kept) + ("" if depth else html[start:])


def unfolded(html: str, task_answers: bool) -> str:
    """Paper cannot unfold, so all is opened but what a task should show, unless that is wanted."""
    stays_folded = "" if task_answers else r'(?! class="sw-task-answer")'
    return re.sub(rf"<details\b{stays_folded}", "<details open", html)
