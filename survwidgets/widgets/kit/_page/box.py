"""Frees the boxes that a cell made, once it has been run again.

Jupyter takes their output off the page, but ipywidgets would keep them for the kernel's life.
"""

import gc
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

import ipywidgets
from IPython.core.getipython import get_ipython

from .parts import close_with_descendants

# How far to look into the user's variables for a box that is still wanted.
_DEPTH, _MOST_MEMBERS = 4, 1000
# Closed widgets lie in cycles, which Python would leave for some 50 reruns and 10 MB.
_CLOSINGS_PER_COLLECTION = 10


class Box(ipywidgets.VBox):
    """An explorer, a question or the like. It belongs to the cells that made or showed it.

    When such a cell is run again, the box is closed, unless a variable still holds it.
    """

    def __init__(self) -> None:
        super().__init__()
        self.add_class("sw-box")
        self._members: list[Box] = []
        _cells.claim(self)

    def own(self, member: "Box") -> None:
        """Take another box from its cell, so that it lives exactly as long as this one.

        Parameters
        ----------
        member : Box
            Such as an explorer that this box shows.
        """
        _cells.release(member)
        self._members.append(member)

    def close(self) -> None:
        """Free every widget of the box."""
        if getattr(self, "comm", None) is not None:
            while self._members:
                self._members.pop().close()
            close_with_descendants(self)
            self.children: Sequence[Any] = []
            _followers.pop(self, None)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        _cells.claim(self)
        bundle = super()._repr_mimebundle_(**options)
        # This tells the package's save hook that the output is its own.
        bundle["application/vnd.jupyter.widget-view+json"]["survwidgets"] = True
        return bundle


_followers: WeakKeyDictionary[Box, list[Callable[[Any], None]]] = WeakKeyDictionary()


def on_rerun(box: Box, follow: Callable[[Any], None]) -> None:
    """Ask to be told, once, when a box's cell is run again and makes another of its class.

    Parameters
    ----------
    box : Box
        Such as the explorer that a question is about.
    follow : callable
        ``follow(successor)``, called before the old box is closed.
    """
    _followers.setdefault(box, []).append(follow)


class _Cells:
    def __init__(self) -> None:
        self._shell: Any = None
        self._boxes: dict[Hashable, list[Box]] = {}
        self._claimed: list[Box] = []
        self._owned: WeakSet[Box] = WeakSet()
        self._closings = 0

    def claim(self, box: Box) -> None:
        if (shell := get_ipython()) is None:
            return
        if shell is not self._shell:
            self._shell = shell
            # Boxes that a button made between two cells belong to neither.
            shell.events.register("pre_run_cell", lambda _: self._claimed.clear())
            shell.events.register("post_run_cell", self._finished)
        if box not in self._owned:
            self._claimed[:] = [b for b in self._claimed if b is not box and b.comm] + [box]

    def release(self, box: Box) -> None:
        self._owned.add(box)
        self._claimed[:] = [claimed for claimed in self._claimed if claimed is not box]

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
                    for follow in _followers.pop(box, ()):
                        follow(successor)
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
