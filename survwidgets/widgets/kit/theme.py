"""The one theme: how each quantity looks in every lesson, and the style sheet.

The hues are those of Okabe and Ito's colour-blind-safe palette, shaded for each background.
"""

from dataclasses import dataclass
from typing import Literal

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


@dataclass(frozen=True)
class Look:
    """A colour from `COLOURS`, with a line and a symbol that tell it apart without colour."""

    colour: str
    line: Literal["solid", "dashed", "dotted", "dash_dotted"] = "solid"
    width: float = 2.0
    symbol: Literal["circle", "ring", "cross", "diamond", "triangle", "square"] = "circle"
    opacity: float = 1.0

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

DASHES = {"solid": "none", "dashed": "7 4", "dotted": "2 3", "dash_dotted": "9 3 2 3"}
_BQPLOT_DASHES = {"dashed": "10, 10", "dotted": "2, 10", "dash_dotted": "10, 5, 2, 5"}


def _variables(shade: int) -> str:
    return "".join(f"--sw-{name}:{shades[shade]};" for name, shades in COLOURS.items())


STYLE_SHEET = (
    f".sw-box{{{_variables(0)}}}"
    f"[data-jp-theme-light=false] .sw-box{{{_variables(1)}}}"
    # bqplot's own dashes are too sparse for short steps.
    + "".join(
        f'.sw-box .curve path[style*="stroke-dasharray: {theirs};"]'
        f"{{stroke-dasharray:{DASHES[name]} !important}}"
        for name, theirs in _BQPLOT_DASHES.items()
    )
    + """
.sw-box {
  max-width: 1150px; padding: 6px 10px; border: 1px solid var(--jp-border-color2);
  border-radius: 6px; background: var(--sw-paper); color: var(--sw-ink);
  font-family: var(--jp-ui-font-family); container-type: inline-size;
}
.sw-box .widget-box { overflow: visible; }
.sw-box .widget-html { color: inherit; }
.sw-box .widget-html > .widget-html-content { line-height: 1.4; min-width: 0; }
.sw-box .jupyter-button { width: auto; padding: 0 8px; flex: none; border-radius: 3px; }
/* Repeated to outrank the rules with which ipywidgets removes the ring. */
.sw-box.sw-box.sw-box :focus-visible {
  outline: 2px solid var(--sw-ink) !important; outline-offset: 1px;
}
.sw-box a.sw-link { color: var(--sw-blue); text-decoration: underline; margin: 0 6px; }

.sw-box .sw-bar { flex-wrap: wrap; align-items: center; }
.sw-box .sw-tabs { margin: 0 auto 0 0; width: auto; }
.sw-box .sw-tabs .jupyter-button {
  background: none; box-shadow: none; border-radius: 0; color: var(--sw-grey); font-size: 14px;
  border-bottom: 3px solid transparent; height: 30px; margin: 0; padding: 0 6px;
}
.sw-box .sw-tabs .jupyter-button.mod-active {
  color: var(--sw-ink); border-bottom-color: var(--sw-blue);
}
.sw-box .sw-presets { width: 184px; }
.sw-box .sw-presets > label { position: absolute; clip-path: inset(50%); }
.sw-box .sw-export { text-align: right; }
.sw-box .sw-question { font-size: 15px; font-weight: 600; margin: 4px 2px 2px; }

.sw-box .sw-controls { flex: 0 0 220px; margin-right: 6px; }
.sw-box .sw-picture { flex: 1 1 0; min-width: 0; }
.sw-box .sw-slider, .sw-box .sw-choice { flex: none; margin: 1px 2px 3px; }
.sw-box .sw-choice { flex-direction: column; align-items: stretch; width: auto; height: auto; }
.sw-box .sw-choice > select { flex: none; width: 100%; height: 24px; }
.sw-box .widget-label { width: auto; height: auto; text-align: left; line-height: 20px; }
.sw-box .widget-text, .sw-box .widget-slider {
  width: auto; height: 20px; margin: 0; align-items: center; overflow: visible;
}
.sw-box .widget-text > .widget-label { flex: 1 0 auto; margin-right: 2px; }
.sw-box .widget-text > input[type=number] {
  flex: 0 1 58px; width: 58px; min-width: 44px; height: 20px; padding: 0 3px; text-align: right;
  font-weight: 600; appearance: textfield; border-color: var(--jp-border-color2);
}
.sw-box select { appearance: auto; background-image: none; padding: 0 4px; }
.sw-box input::-webkit-inner-spin-button { display: none; }
.sw-box .widget-slider > .widget-label { display: none !important; }
.sw-box .widget-slider .noUi-handle {
  background: var(--sw-blue); border-color: var(--sw-paper); cursor: grab;
}
.sw-box .widget-slider [disabled] .noUi-handle { background: var(--sw-grey); }
.sw-box .sw-switch { width: auto; height: auto; margin: 0 2px; flex: none; }
.sw-box .sw-caption { font-size: 11px; color: var(--sw-grey); margin-top: auto; }

.sw-box .sw-legend { font-size: 12px; margin: 0; text-align: right; }
.sw-box .sw-legend span { white-space: nowrap; margin-right: 12px; display: inline-block; }
.sw-box .sw-legend svg { vertical-align: -2px; margin-right: 4px; }
.sw-box .bqplot, .sw-box .bqplot .classic {
  --bq-content-font-color: var(--sw-ink); --bq-axislabel-fill: var(--sw-ink);
  --bq-axis-tick-text-fill: var(--sw-ink); --bq-axislabel-font: 13px var(--jp-ui-font-family);
  --bq-axis-tick-text-font: 12px var(--jp-ui-font-family);
  --bq-plotarea-background-fill: var(--sw-paper); margin: 0; min-width: 0;
}
.sw-box .bqplot .mainheading {
  font: 600 13px var(--jp-ui-font-family); fill: var(--sw-ink); transform: translateY(-7px);
}
.sw-box .bqplot .dot:is([style*="opacity: 0.01"], [d^="M-"][style*="--sw-orange"]) { cursor: grab; }
.sw-box .sw-bare .axis :is(path, line) { display: none; }
.sw-box .sw-plots { flex: 1 1 0; min-width: 0; }
.sw-box .sw-working { flex: 0 0 250px; margin: 6px 0 0; font-size: 12.5px; }
.sw-box .sw-working table {
  width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; margin-bottom: 6px;
}
.sw-box .sw-working :is(th, td) { text-align: right; padding: 0 3px; overflow-wrap: break-word; }
.sw-box .sw-working th { border-bottom: 1px solid var(--sw-grey); vertical-align: bottom; }
.sw-box .sw-working .sw-chosen { font-weight: 700; background: var(--jp-layout-color2); }
.sw-box .sw-working p { margin: 0 0 6px; overflow-wrap: anywhere; white-space: pre-line; }
.sw-box .sw-strip { align-items: center; margin-left: 10px; }
.sw-box .sw-strip > .sw-wide { flex: 1 1 0; width: auto; align-items: center; }
.sw-box .sw-scrub { flex: 1 1 190px; flex-direction: row; margin: 0 8px; }
.sw-box .sw-scrub > .widget-slider { flex: 1 1 0; margin-left: 6px; }
.sw-box .sw-strip .widget-label { align-self: center; }
.sw-box .sw-strip .widget-dropdown { width: 112px; flex: none; }
.sw-box .sw-strip > .sw-start { min-width: 64px; }

.sw-box .sw-summary {
  font-size: 14px; min-height: 47px; padding: 4px 10px; margin-top: 4px;
  border-left: 3px solid var(--sw-blue); background: var(--jp-layout-color1);
}
.sw-explorer .sw-error {
  font-size: 14px; font-weight: 600; padding: 4px 10px; border: 2px solid var(--sw-vermilion);
}
.sw-box .sw-code code { user-select: all; overflow-wrap: anywhere; margin-left: 8px; }

.sw-box.sw-card { border-left: 4px solid var(--sw-blue); font-size: 14px; }
.sw-card .widget-html, .sw-card .widget-htmlmath { font-size: 14px; color: inherit; }
.sw-card .widget-htmlmath > .widget-htmlmath-content { line-height: 1.5; min-width: 0; }
.sw-card p { margin: 3px 0; }
.sw-card pre { padding: 6px 10px; overflow-x: auto; background: var(--jp-layout-color1); }
.sw-card pre, .sw-card code { font-family: var(--jp-code-font-family); font-size: 13px; }
.sw-card summary { cursor: pointer; color: var(--sw-blue); width: fit-content; }
.sw-card details[open] { margin-bottom: 6px; }
.sw-card .sw-options { width: auto; }
.sw-card .sw-options .jupyter-button {
  display: block; height: auto; line-height: 24px; margin: 1px 0; font-size: 14px; color: inherit;
  white-space: normal; text-align: left; background: none; box-shadow: none;
}
.sw-card .sw-options .jupyter-button::before {
  content: ""; display: inline-block; width: 10px; height: 10px; margin-right: 8px;
  border: 2px solid var(--sw-grey); border-radius: 50%; vertical-align: -2px;
}
.sw-card .sw-options .mod-active::before { background: var(--sw-blue); }
.sw-card .sw-options .mod-active { font-weight: 600; }
.sw-card .widget-text { height: 28px; margin: 2px; }
.sw-card .widget-text > input { width: 200px; flex: none; }
.sw-card .widget-upload { width: auto; }
.sw-card .sw-verdict { padding: 4px 10px; border-left: 3px solid var(--sw-vermilion); }
.sw-card .sw-verdict.sw-right { border-color: var(--sw-green); }
.sw-card .sw-verdict.sw-unanswered { border-color: var(--sw-grey); }
.sw-card th, .sw-card td { text-align: left; padding: 2px 18px 2px 0; vertical-align: top; }

@container (max-width: 850px) {
  .sw-box .sw-beside { flex-direction: column; }
  .sw-box .sw-plots, .sw-box .sw-working { flex: none; }
}
@container (max-width: 680px) {
  .sw-box .sw-body { flex-direction: column-reverse; }
  .sw-box .sw-picture { flex: none; }
  .sw-box .sw-controls {
    flex: none; margin: 0; display: grid; column-gap: 16px; align-items: end;
    grid-template-columns: repeat(auto-fill, minmax(190px, 1fr));
  }
  .sw-box .sw-caption { grid-column: 1 / -1; }
  .sw-box .sw-strip { flex-wrap: wrap; }
}
"""
)
