"""Runs a lesson with stills in place of live widgets, and with no learner's progress."""

import os
import subprocess
from pathlib import Path
from typing import Literal

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from ..widgets.kit._export import STILLS_VARIABLE
from ._progress_file import PROGRESS_VARIABLE
from ._storing import drop_live_widgets


def run_lesson(path: Path, stills: Literal["png", "svg"]) -> nbformat.NotebookNode:
    """The lesson with fresh outputs. Raises ValueError if it cannot be read or a cell fails."""
    try:
        notebook: nbformat.NotebookNode = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path.name} is not a notebook. Repair it, or move it away.") from error
    metadata = nbformat.from_dict(notebook.metadata)
    # With no folders to search, "python3" is this very Python.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook, km=kernel, record_timing=False, store_widget_state=False, coalesce_streams=True
    )
    settings = os.environ | {STILLS_VARIABLE: stills, PROGRESS_VARIABLE: "off"}
    try:
        client.execute(env=settings, cwd=path.parent, stderr=subprocess.DEVNULL, cleanup_kc=True)
    except CellExecutionError as error:
        reason = f"{error.ename}: {error.evalue}"
        raise ValueError(
            f"{path.name} stops at {reason}. Run it in Jupyter to see where."
        ) from error
    # The kernel writes its versions there.
    notebook.metadata = metadata
    drop_live_widgets(notebook)
    return notebook


def refresh_outputs(path: Path) -> None:
    """Run a lesson and store its outputs, with a still of each explorer.

    An unchanged lesson gives the same bytes, for given versions of the libraries.
    """
    path.write_bytes(f"{nbformat.writes(run_lesson(path, 'png'))}\n".encode())
