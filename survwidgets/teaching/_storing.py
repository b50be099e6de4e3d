"""Makes a stored notebook readable with no kernel."""

import json
from pathlib import Path
from typing import Any

_LIVE_WIDGET = "application/vnd.jupyter.widget-view+json"


def drop_live_widgets(notebook: dict[str, Any]) -> None:
    """Remove the references to a kernel's widgets, which would show as "model not found"."""
    for output in _outputs(notebook):
        output["data"].pop(_LIVE_WIDGET, None)


def before_saving(model: dict[str, Any], path: str, contents_manager: Any, **_: Any) -> None:
    """A `pre_save_hook` for Jupyter, so that a learner's saved lesson reopens whole.

    Each explorer is stored as its summary, with the still that the file had for the same state.
    A notebook that carries its own widget state is left alone.
    """
    notebook = model.get("content")
    if model.get("type") != "notebook" or not notebook or "widgets" in notebook.get("metadata", {}):
        return
    drop_live_widgets(notebook)
    try:
        stored = json.loads(Path(contents_manager.root_dir, path.strip("/")).read_bytes())
        stills = {_text(output): output for output in _outputs(stored) if _is_still(output)}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return
    for output in _outputs(notebook):
        if (earlier := stills.get(_text(output))) and "image/png" not in output["data"]:
            output["data"]["image/png"] = earlier["data"]["image/png"]
            output["metadata"] = earlier["metadata"]


def _outputs(notebook: dict[str, Any]) -> list[dict[str, Any]]:
    cells = notebook.get("cells", ())
    return [output for cell in cells for output in cell.get("outputs", ()) if "data" in output]


def _text(output: dict[str, Any]) -> str:
    return "".join(output["data"].get("text/plain", ""))


def _is_still(output: dict[str, Any]) -> bool:
    return "image/png" in output["data"] and "alt" in output["metadata"].get("image/png", {})
