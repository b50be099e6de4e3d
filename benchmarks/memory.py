"""The memory of one kernel: after each lesson, and through long use."""

import nbformat
from kernels import Kernel, kernel
from timing import heading, show, verdict

from survwidgets import teaching

_MOST_MB = 250
# Less than this over a whole trial is the allocator's noise.
_FLAT_MB = 5


def run_lesson(running: Kernel, number: str) -> None:
    (path,) = (path for path in teaching.lessons() if path.name.startswith(number))
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code":
            running.run(cell.source, cell.id)


def memory() -> None:
    heading("Memory of one kernel", "After", "Resident", "Goal")
    sizes = {}
    for path in teaching.lessons():
        with kernel() as running:
            run_lesson(running, path.name)
            sizes[path.name[:2]] = running.megabytes
    for words, number in (
        ("lightest", min(sizes, key=sizes.get)),
        ("heaviest", max(sizes, key=sizes.get)),
    ):
        size = sizes[number]
        show(f"lesson {number}, the {words}", f"{size:.0f} MB", verdict(size <= _MOST_MB))
    with kernel() as running:
        run_lesson(running, number)
        cell = "worn = sw.ThresholdExplorer()\nworn"

        def moves(count: int) -> None:
            sliders = running.sliders("worn")
            for slider in sliders:
                for position in slider.sweep(-(-count // len(sliders))):
                    running.move(slider, position)

        def reruns(count: int) -> None:
            for _ in range(count):
                running.run(cell, "rerun")

        reruns(5)
        moves(200)
        before = running.megabytes
        show("that, 5 reruns of a cell and 200 moves", f"{before:.0f} MB", "")
        for words, work, count in ("more moves", moves, 2000), ("more reruns", reruns, 50):
            work(count)
            size = running.megabytes
            met = size - before < _FLAT_MB and size <= _MOST_MB
            show(f"{count:,} {words}", f"{size:.0f} MB", verdict(met))
            before = size
