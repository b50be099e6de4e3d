"""The kernel's time for one slider move, in every view of every explorer at its defaults."""

from statistics import median

from kernels import kernel
from timing import heading, ms, show, verdict

import survwidgets as sw

_FRAME, _MOVES = 0.016, 15


def kernel_time() -> None:
    columns = "Explorer", "Median move", "Goal 16 ms", "Slowest view and slider", "Its median"
    heading("Kernel time for one slider move", *columns)
    with kernel() as running:
        running.run("import survwidgets as sw")
        for name in (name for name in sw.__all__ if name.endswith("Explorer")):
            times: dict[str, list[float]] = {}
            for view in getattr(sw, name).views:
                running.run(f"explorer = sw.{name}(view={view.name!r})")
                for slider in running.sliders("explorer"):
                    running.run("explorer.reset()")
                    moves = [running.move(slider, position) for position in slider.sweep(_MOVES)]
                    place = f"{view.name}: {slider.label}".removeprefix("main: ")
                    times[place] = [move.in_kernel for move in moves]
                running.run("explorer.close()")
            if times:
                typical = median(taken for moves in times.values() for taken in moves)
                worst = max(times, key=lambda place: median(times[place]))
                show(name, ms(typical), verdict(typical <= _FRAME), worst, ms(median(times[worst])))
