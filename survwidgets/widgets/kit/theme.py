"""The one theme: how each quantity looks in every lesson.

The hues are those of Okabe and Ito's colour-blind-safe palette, shaded for each background.
"""

from dataclasses import dataclass
from typing import Literal, get_args

# Name: (on a light page, on a dark page).
COLOURS = {
    "ink": ("#1a1a1a", "#f2f2f2"),
    "grey": ("#6b6b6b", "#a8a8a8"),
    "blue": ("#0072b2", "#56b4e9"),
    "sky": ("#56a8dc", "#3d8fc0"),
    "vermilion": ("#d55e00", "#ff8c42"),
    "green": ("#008a64", "#2fcf9f"),
    "purple": ("#a8407f", "#e79ac6"),
    "orange": ("#c98700", "#f0b429"),
    "paper": ("#ffffff", "#111111"),
}
DASHES = {"solid": "none", "dashed": "7 4", "dotted": "2 3", "dash_dotted": "9 3 2 3"}
_Symbol = Literal["circle", "ring", "cross", "diamond", "triangle", "square"]


@dataclass(frozen=True)
class Look:
    """A colour, with a line and a symbol that tell it apart without colour.

    Parameters
    ----------
    colour : {"ink", "grey", "blue", "sky", "vermilion", "green", "purple", "orange", "paper"}
        A name in `COLOURS`, which has a shade of each for a light and for a dark page.
    line : {"solid", "dashed", "dotted", "dash_dotted"}
        The pattern of a curve.
    width : float
        Of a curve, in pixels.
    symbol : {"circle", "ring", "cross", "diamond", "triangle", "square"}
        The shape of a point.
    opacity : float
        From 0 to 1.
    """

    colour: str
    line: Literal["solid", "dashed", "dotted", "dash_dotted"] = "solid"
    width: float = 2.0
    symbol: _Symbol = "circle"
    opacity: float = 1.0

    def __post_init__(self) -> None:
        for name, allowed in ("colour", COLOURS), ("line", DASHES), ("symbol", get_args(_Symbol)):
            if (value := getattr(self, name)) not in allowed:
                raise ValueError(
                    f"The theme has no {name} {value!r}. Choose one of: {', '.join(allowed)}."
                )

    @property
    def css(self) -> str:
        """The colour as a variable that follows the page's theme."""
        return f"var(--sw-{self.colour})"


TRUTH = Look("ink", symbol="diamond")
KAPLAN_MEIER = Look("blue")
PEXE = Look("vermilion", width=3)
MALLA_MUKERJEE = Look("green", "dashed")
TERMINAL_EVENT = Look("purple", symbol="cross")
NON_TERMINAL_EVENT = Look("orange", symbol="triangle")
TERMINAL_CURVE = Look("purple", width=2.6)
NON_TERMINAL_CURVE = Look("orange", "dashed", width=2.6)
TERMINAL_ESTIMATE = Look("purple", width=1.3)
NON_TERMINAL_ESTIMATE = Look("orange", "dotted", width=1.8)
THRESHOLD_LAW = Look("orange")
MEASURED = Look("ink", width=1.2)
PUBLISHED = Look("vermilion", symbol="triangle")
INTERVAL = Look("blue", width=6)
CENSORING = Look("ink", symbol="ring")
AT_RISK = Look("grey")
FAILURE_LEVEL = Look("purple", "dashed")
ENVELOPE = Look("green", "dash_dotted")
ATOM = Look("green", width=6)
SIMULATED = Look("sky", width=1.2, opacity=0.8)
CHOSEN_PATH = Look("blue", width=2.6)
REFERENCE = Look("grey", "dotted")
COMPARISON = Look("grey", "dashed")
HANDLE = Look("orange", symbol="square")
HALO = Look("orange", opacity=0.3)
GRIP = Look("grey", opacity=0.01)
NELSON_AALEN = Look("green", "dashed", width=2.6)
HEAD_COUNT = Look("blue", "dashed")
PRIOR = Look("green", "dash_dotted")
DATA_ALONE = Look("grey", "dashed")
POSTERIOR = Look("vermilion", width=3)
LIFELINE = Look("grey", width=1.5)
MODEL = Look("vermilion", width=2.6)
MISLEADING = Look("purple", "dashed")
ALSO_MISLEADING = Look("green", "dash_dotted")
GROUPS = (
    Look("blue"),
    Look("vermilion", "dashed"),
    Look("green", "dash_dotted"),
    Look("purple", "dotted", width=2.6),
    Look("orange", width=3.4),
    Look("grey", "dashed", width=1.3),
)
CURSOR = Look("grey", width=1)
COVER = Look("paper")
