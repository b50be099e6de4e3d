"""Saves a lesson so that it reads with no kernel."""

import json
from pathlib import Path
from typing import Any

from ._references import Output, outputs_of, set_aside


def before_saving(model: dict[str, Any], path: str, contents_manager: Any, **_: Any) -> None:
    """A `pre_save_hook` for Jupyter, so that a learner's saved lesson reopens whole.

    Each explorer is stored as its summary, with the still that the file had for the same state,
    and is live again after a reload for as long as its kernel runs. Other widgets are left alone,
    and so is a notebook that carries its own widget state.

    Parameters
    ----------
    model : dict
        What is about to be saved. It is changed in place.
    path : str
        The file's path within the server.
    contents_manager : ContentsManager
        The server's.
    **_
        Whatever else Jupyter passes.
    """
    notebook = model.get("content")
    if model.get("type") != "notebook" or not notebook or "widgets" in notebook.get("metadata", {}):
        return
    if not (ours := set_aside(notebook)):
        return
    stills = _stills_in(contents_manager, path)
    for output in ours:
        if earlier := stills.get(_text(output)):
            output["data"]["image/png"] = earlier["data"]["image/png"]
            output["metadata"]["image/png"] = earlier["metadata"]["image/png"]
    server = getattr(contents_manager, "parent", None)
    if hasattr(server, "web_app"):
        # Not at the top: the doctor imports this module, and must run where Jupyter is broken.
        from ._opening import revive_on_opening

        revive_on_opening(server)


def _stills_in(contents_manager: Any, path: str) -> dict[str, Output]:
    try:
        stored = json.loads(Path(contents_manager.root_dir, path.strip("/")).read_bytes())
        return {_text(output): output for output in outputs_of(stored) if _is_still(output)}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def _text(output: Output) -> str:
    return "".join(output["data"].get("text/plain", ""))


def _is_still(output: Output) -> bool:
    return "image/png" in output["data"] and "alt" in output["metadata"].get("image/png", {})
