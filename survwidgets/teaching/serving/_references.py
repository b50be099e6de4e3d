"""Where a notebook keeps its references to the package's widgets.

A file that refers to a widget shows "model not found" once the kernel has gone. So the reference
is saved in the output's metadata, where no front end looks. When the notebook is opened, it goes
back into the output if the kernel still has that widget.
"""

from collections.abc import Container
from typing import Any

LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"
# A box puts this key into its own reference, and the saved reference goes under it.
_OURS = "survwidgets"

Notebook = dict[str, Any]
Output = dict[str, Any]


def set_aside(notebook: Notebook) -> list[Output]:
    """Move the references of the package's own widgets out of sight, and return their outputs."""
    ours = [out for out in outputs_of(notebook) if _OURS in out["data"].get(LIVE_WIDGET, ())]
    for output in ours:
        output.setdefault("metadata", {})[_OURS] = output["data"].pop(LIVE_WIDGET)
    return ours


def has_saved_widgets(notebook: Notebook) -> bool:
    return any(_saved_id(output) for output in outputs_of(notebook))


def revive(notebook: Notebook, living: Container[str]) -> None:
    """Put back the references to the widgets whose ids are among the `living`."""
    for cell in notebook.get("cells", ()):
        shown = [output for output in cell.get("outputs", ()) if "data" in output]
        alive = [output for output in shown if _saved_id(output) in living]
        for output in alive:
            output["data"][LIVE_WIDGET] = output["metadata"].pop(_OURS)
        # One cell that has not been run leaves a whole lesson untrusted, which hides its widgets.
        # A widget's id is random, so only this kernel can have made these outputs.
        others = [output for output in shown if not any(output is live for live in alive)]
        if alive and all(output["data"].keys() == {"text/plain"} for output in others):
            cell["metadata"]["trusted"] = True


def outputs_of(notebook: Notebook) -> list[Output]:
    """The outputs that show something, as opposed to printed text and errors."""
    cells = notebook.get("cells", ())
    return [output for cell in cells for output in cell.get("outputs", ()) if "data" in output]


def _saved_id(output: Output) -> str:
    reference = output.get("metadata", {}).get(_OURS)
    return str(reference.get("model_id", "")) if isinstance(reference, dict) else ""
