"""Holds the words of a step against its picture: the controls that it names, and its numbers."""

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches

from ..authoring._inserting import INSERTION
from ..authoring._reading import NUMBER, as_float

_BOLD = re.compile(r"\*\*(.+?)\*\*")
_ENTRY = re.compile(r"\*\*([^*]+)\*\* (?:back )?to \*([^*]+)\*")
_PRESET = re.compile(r"presets? \*([^*]+)\*")
# Buttons that take another's place while an animation or a fit runs.
_PASSING = "Pause", "Cancel", "Show me", "Start again", "Check", "Next ›", "‹ Back"
# Copies of earlier lessons name controls by these labels, and are not at fault for it.
FORMER_LABELS = (
    *("law", "law of the level S", "scale of the limits", "95% band", "show 95% limits"),
    *("share arriving late", "share censored", "share removed α", "share that fails β"),
    *("chance q of Z first", "swap Z and X", "what the wear does at Z", "follow items after Z"),
    *("patient", "cut", "point", "intervention", "jump", "item", "cell", "interval j"),
    "censored item",
)
_NOT_PROSE = re.compile(r"\$[^$]*\$|`[^`]*`|[Ll]essons? \d\d[a-z]?(?: (?:and|to) \d\d)?|\(\d{4}\)")
_CONVENTIONS = {"95%", "100%", "5%", "50%", "0.05", "0.5", "10"}


def missing_controls(prompt: str, controls: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """Bold names that are no control, and italic ones that are no entry of their menu."""
    text = " ".join(prompt.split())
    for name in _BOLD.findall(text):
        # A bold sentence, such as "Break it.", names nothing.
        if not name.endswith((".", "?")) and name not in controls and name not in _PASSING:
            yield f"It names the control “{name}”, which is not on show.{_likely(name, controls)}"
    for menu, entry in [*_ENTRY.findall(text), *(("presets", p) for p in _PRESET.findall(text))]:
        entries = controls.get(menu, ())
        if (entries or menu == "presets") and entry not in entries:
            yield f"“{menu}” has no entry “{entry}”.{_likely(entry, entries)}"


def unfounded_numbers(as_written: str, on_screen: str) -> Iterator[str]:
    """Numbers that are typed into an answer, and that round nothing in the picture or prompt.

    Formulas, single digits and a few conventions such as 95% pass.
    """
    known = [abs(as_float(text)) for text in re.findall(NUMBER, on_screen)]
    prose = _NOT_PROSE.sub(" ", INSERTION.sub(" ", " ".join(as_written.split())))
    for text in re.findall(rf"(?<![\w.]){NUMBER}%?", prose):
        digits = text.lstrip("-−").removesuffix("%")
        if text in _CONVENTIONS or len(text.lstrip("-−")) == 1:
            continue
        value, half_step = as_float(digits), 0.5 * 10.0 ** -len(digits.partition(".")[2])
        scales = (1, 100) if text.endswith("%") else (1, 0.01) if "." in digits else (1,)
        if not any(abs(k * scale - value) <= half_step * 1.001 for k in known for scale in scales):
            yield (
                f"It gives the number {text}, which the picture does not show. Correct it, or "
                "compute it with {{ … }}."
            )


def _likely(name: str, known: Mapping[str, object] | Sequence[str]) -> str:
    return "".join(f" Did you mean “{near}”?" for near in get_close_matches(name, list(known), 1))
