"""Records what an explorer draws through one step, for every position of the step's controls."""

import json
import re
from collections.abc import Callable, Sequence
from functools import partial
from time import process_time
from typing import Any, NamedTuple

from ...widgets import Explorer
from ._choosing import Moment, dials_for, named_in, press_dials, with_job
from ._dials import Dial, buttons_of

# What one step may cost, if each of its pictures is as slow as its first and as large.
_SECONDS, _LETTERS = 16.0, 500_000
_ABOUT_THE_POINTER = re.compile(r"(?:^|(?<=\. ))(?:Drag|Click)\b[^.]*\.\s*")

Positions = tuple[int, ...]


class Script(NamedTuple):
    """What a step does. `judge` gives what Check would say of the explorer as it stands."""

    prompt: str
    set_up: Callable[[], None]
    reveal: Callable[[], None]
    has_job: bool
    judge: Callable[[], Any] | None


class Recorder:
    """A step's recording has sheets: tables of pictures, with one entry for each set of positions.

    The first sheet starts from the step's opening state. If its controls cannot reach the state
    that "Show me" gives, a second starts from there. Each piece of a picture is stored once.
    """

    def __init__(self, explorer: Explorer, script: Script) -> None:
        self._explorer, self._script = explorer, script
        self._pieces: dict[str, int] = {}

    def record(self) -> dict[str, Any]:
        """The recording. It leaves the explorer at the step's result."""
        explorer, script = self._explorer, self._script
        script.set_up()
        start, opening, began = Moment.of(explorer), self._picture(), process_time()
        buttons = set() if start.played is not None or script.judge else set(buttons_of(explorer))
        script.reveal()
        seconds = 0.0 if script.has_job else process_time() - began
        explorer.job.wait()
        end, result = Moment.of(explorer), self._picture()
        letters = sum(map(len, self._pieces)) / 2
        affordable = min(_SECONDS / max(seconds, 1e-3), _LETTERS / letters)

        script.set_up()
        dials = [] if script.has_job else press_dials(explorer, script.prompt, script.set_up)
        dials = dials or dials_for(explorer, script.prompt, start, end, affordable)
        dials = with_job(explorer, dials, end) if script.has_job else dials
        first, reached = self._sheet(dials, script.set_up)
        there = [at for at, values in reached.items() if values == end.parameters]
        if script.has_job:
            sheets = [first, {"dials": [], "opens": [], "pictures": [[result]]}]
        elif there:
            sheets = [first]
        else:
            script.reveal()
            further = dials_for(explorer, script.prompt, end, start, affordable)
            sheets = [first, self._sheet(further, script.reveal)[0]]
        # No job is run twice for a later step's sake: only its parameters carry over.
        explorer.reset(**end.parameters)

        tabs = {
            (view.tab or view.name).lower() for view in explorer.views if view.name == explorer.view
        }
        doing = [
            name for name in named_in(script.prompt) if name in buttons or name.lower() in tabs
        ]
        show = [1, sheets[1]["opens"]] if sheets[1:] else [0, there[0]]
        return {
            "sheets": sheets,
            "show": show if result != opening else None,
            # Such a button or tab does just what "Show me" does.
            "buttons": [name for name in doing if all(name != dial.label for dial in dials)][:1],
            "pieces": [json.loads(piece) for piece in self._pieces],
        }

    def _sheet(
        self, dials: Sequence[Dial], restore: Callable[[], None]
    ) -> tuple[dict[str, Any], dict[Positions, dict[str, Any]]]:
        """The sheet, and the parameters behind each picture. The explorer must be restored."""
        pictures, reached = {}, {}

        def sweep(done: Positions, go_back: Callable[[], None]) -> None:
            if len(done) == len(dials):
                pictures[done] = [self._picture(), *(_in_words(dial.read()) for dial in dials)]
                reached[done] = self._explorer.current_values()
                return
            dial, is_outer = dials[len(done)], len(done) + 1 < len(dials)
            sweep((*done, dial.opens), go_back)
            # Outwards from the start, as a hand would, so that the axes move as they do live.
            for at in *range(dial.opens + 1, len(dial.values)), *range(dial.opens - 1, -1, -1):
                if is_outer or at == dial.opens - 1:
                    go_back()
                dial.put(dial.values[at])
                sweep((*done, at), partial(_restore_and_put, go_back, dial, at))

        sweep((), restore)
        sheet = {
            "dials": [_described(dial) for dial in dials],
            "opens": [dial.opens for dial in dials],
            "pictures": [pictures[at] for at in sorted(pictures)],
        }
        return sheet, reached

    def _picture(self) -> int:
        drawing, keep = self._explorer.to_drawing(), self._keep
        drawing["caption"] = _ABOUT_THE_POINTER.sub("", drawing["caption"]).strip()
        picture = {name: keep(part) for name, part in drawing.items() if name != "rows"}
        rows = [[self._panel(panel) for panel in row] for row in drawing["rows"]]
        judged = {"judged": keep(self._script.judge())} if self._script.judge else {}
        return keep(picture | judged | {"rows": rows})

    def _panel(self, panel: dict[str, Any]) -> int:
        keep = self._keep
        marks = [keep(mark | {"style": keep(mark["style"])}) for mark in panel.pop("marks")]
        return keep({"frame": keep(panel), "marks": marks})

    def _keep(self, piece: Any) -> int:
        return self._pieces.setdefault(json.dumps(piece), len(self._pieces))


def _restore_and_put(restore: Callable[[], None], dial: Dial, at: int) -> None:
    restore()
    dial.put(dial.values[at])


def _described(dial: Dial) -> dict[str, Any]:
    entries: Sequence[Any] = dial.values if dial.kind in ("menu", "time") else ()
    return {"kind": dial.kind, "label": dial.label, "size": len(dial.values), "entries": entries}


def _in_words(reading: Any) -> str | None:
    """What a slider's box shows; empty for another control, and None for one that is hidden."""
    if reading is None:
        return None
    return f"{reading:.6g}".replace("-", "−") if isinstance(reading, float) else ""
