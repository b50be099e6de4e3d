"""The states before the learner's latest gestures, for undoing them."""

from collections import deque
from collections.abc import Collection

from .rules import Values

_MOST_STEPS = 50


class History:
    """One step for each gesture, however many values a drag passes through."""

    def __init__(self) -> None:
        self._before: deque[Values] = deque(maxlen=_MOST_STEPS)
        # The parameters that the gesture under way moves.
        self._moving: frozenset[str] = frozenset()

    def __bool__(self) -> bool:
        return bool(self._before)

    def end_gesture(self) -> None:
        self._moving = frozenset()

    def note(self, before: Values, moved: Collection[str]) -> None:
        """A move of other parameters starts a step too, for a page that reports no gestures."""
        if self._moving.isdisjoint(moved):
            self._before.append(dict(before))
        self._moving = frozenset(moved)

    def step_back(self) -> Values:
        """The values to return to; none if there is nothing to undo."""
        self.end_gesture()
        return self._before.pop() if self._before else {}

    def clear(self) -> None:
        self.end_gesture()
        self._before.clear()
