"""Runs a lesson with stills in place of live widgets, and with no learner's progress."""

import asyncio
import os
import subprocess
import threading
from pathlib import Path
from typing import Any, Literal

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from ..._core.environment import STILLS_VARIABLE
from ..._core.files import write_whole
from ..progress._file import PROGRESS_VARIABLE
from ..serving._references import LIVE_WIDGET, outputs_of

MOST_KERNELS = 4


def read_notebook(path: Path) -> nbformat.NotebookNode:
    try:
        notebook: nbformat.NotebookNode = nbformat.read(path, as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path.name} is not a notebook. Repair it, or move it away.") from error
    return notebook


def run_notebook(
    notebook: nbformat.NotebookNode,
    path: Path,
    stills: Literal["png", "svg"] | None,
    seconds_per_cell: int | None = None,
) -> nbformat.NotebookNode:
    """Give fresh outputs to the notebook that belongs at `path`. ValueError if a cell fails."""
    metadata = nbformat.from_dict(notebook.metadata)
    # With no folders to search, "python3" is this very Python.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook,
        km=kernel,
        timeout=seconds_per_cell,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    )
    settings = os.environ | {STILLS_VARIABLE: stills or "", PROGRESS_VARIABLE: "off"}
    options: dict[str, Any] = {"env": settings, "cwd": path.parent, "stderr": subprocess.DEVNULL}
    try:
        if threading.current_thread() is threading.main_thread():
            client.execute(cleanup_kc=True, **options)
        else:
            # `execute` would leave an event loop open on each worker thread.
            asyncio.run(client.async_execute(cleanup_kc=True, **options))
    except CellExecutionError as error:
        reason = f"{error.ename}: {error.evalue}"
        raise ValueError(
            f"{path.name} stops at {reason.rstrip('.')}. Run it in Jupyter to see where."
        ) from error
    except CellTimeoutError as error:
        raise ValueError(f"{path.name} has a cell that never ends. Run it in Jupyter.") from error
    except RuntimeError as error:
        # A kernel that dies as it starts raises no DeadKernelError.
        remedy = (
            "Run it in Jupyter to see where; it may have run out of memory."
            if isinstance(error, DeadKernelError)
            else "Run 'survwidgets doctor' to find out why."
        )
        raise ValueError(f"{path.name} stops because its kernel died. {remedy}") from error
    # The kernel writes its versions there.
    notebook.metadata = metadata
    _show_as_not_run(notebook)
    return notebook


def _show_as_not_run(notebook: nbformat.NotebookNode) -> None:
    for output in outputs_of(notebook):
        output["data"].pop(LIVE_WIDGET, None)
        if "execution_count" in output:
            output["execution_count"] = None
    for cell in notebook.cells:
        if cell.get("execution_count"):
            # Jupyter shows 0 as an empty prompt. nbval would refuse None beside outputs.
            cell.execution_count = 0


def refresh_outputs(path: str | os.PathLike[str]) -> None:
    """Run a lesson and store its outputs, with a still of each explorer.

    An unchanged lesson gives the same bytes, for given versions of the libraries.

    Parameters
    ----------
    path : str or path
        The notebook, which is replaced in one step.
    """
    file = Path(path).expanduser()
    notebook = run_notebook(read_notebook(file), file, "png")
    write_whole(file, f"{nbformat.writes(notebook)}\n".encode())
