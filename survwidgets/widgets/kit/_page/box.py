"""Frees the boxes that a cell made, once it has been run again.

Jupyter takes their output off the page, but ipywidgets would keep them for the kernel's life.
"""

import gc
from collections.abc import Hashable, Iterator
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython

# How far to look into the user's variables for a box that is still wanted.
_DEPTH, _MOST_MEMBERS = 4, 1000
# Closed widgets lie in cycles, which Python would leave for some 50 reruns and 10 MB.
_CLOSINGS_PER_COLLECTION = 10


class Box(ipywidgets.VBox):
    """An explorer or a question. It belongs to the cells that made or showed it."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("sw-box")
        _cells.claim(self)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        _cells.claim(self)
        bundle = super()._repr_mimebundle_(**options)
        # This tells the package's save hook that the output is its own.
        bundle["application/vnd.jupyter.widget-view+json"]["survwidgets"] = True
        return bundle

    def _replaced_by(self, successor: Any) -> None:
        """Called before closing, if the cell's new run made a box of this kind in its place."""


class _Cells:
    def __init__(self) -> None:
        self._shell: Any = None
        self._boxes: dict[Hashable, list[Box]] = {}
        self._claimed: list[Box] = []
        self._closings = 0

    def claim(self, box: Box) -> None:
        if (shell := get_ipython()) is None:
            return
        if shell is not self._shell:
            self._shell = shell
            # Boxes that a button made between two cells belong to neither.
            shell.events.register("pre_run_cell", lambda _: self._claimed.clear())
            shell.events.register("post_run_cell", self._finished)
        self._claimed[:] = [b for b in self._claimed if b is not box and b.comm] + [box]

    def _finished(self, result: Any) -> None:
        if result is None or result.info is None:
            return
        cell = getattr(result.info, "cell_id", None) or result.info.raw_cell
        earlier, fresh = self._boxes.pop(cell, []), list(self._claimed)
        self._claimed.clear()
        leaving = [box for box in earlier if box.comm and box not in fresh]
        if leaving:
            names = self._shell.user_ns.items()
            own = [value for name, value in names if name[:1] != "_" and name != "Out"]
            wanted = {id(box) for box in _boxes_in([*own, *self._boxes.values()])}
            successors = [box for box in fresh if box not in earlier]
            for box in leaving:
                successor = next((new for new in successors if type(new) is type(box)), None)
                if successor is not None:
                    successors.remove(successor)
                    box._replaced_by(successor)
                if id(box) in wanted:
                    fresh.append(box)
                else:
                    self._close(box)
        if fresh:
            self._boxes[cell] = fresh

    def _close(self, box: Box) -> None:
        box.close()
        self._closings += 1
        if self._closings % _CLOSINGS_PER_COLLECTION == 0:
            gc.collect()


def _boxes_in(values: list[Any], depth: int = _DEPTH) -> Iterator[Box]:
    for value in values:
        if isinstance(value, Box):
            yield value
        elif depth:
            yield from _boxes_in(_members(value), depth - 1)


def _members(value: Any) -> list[Any]:
    if isinstance(value, ipywidgets.Box):
        return list(value.children)
    if isinstance(value, dict | list | tuple | set) and len(value) <= _MOST_MEMBERS:
        return list(value.values() if isinstance(value, dict) else value)
    if type(value).__module__ in ("__main__", "types"):
        return list(getattr(value, "__dict__", {}).values())
    return []


_cells = _Cells()
