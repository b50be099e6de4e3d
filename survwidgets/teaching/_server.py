"""The settings that the course wants of a Jupyter server."""

import os
from typing import Any

from ..data import MAX_FILE_BYTES

SAVE_HOOK = "survwidgets.teaching.before_saving"
# Well above the readers' limit, so that a file just past it gets their message and not silence.
LARGEST_MESSAGE = 2 * MAX_FILE_BYTES
_THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def prepare_kernels() -> None:
    """Set the variables that kernels inherit from a server that takes `LARGEST_MESSAGE`."""
    os.environ["SURVWIDGETS_UPLOAD_MB"] = str(MAX_FILE_BYTES // 10**6)
    # The course's arrays are small, and a pool of threads for each learner only costs.
    if not any(name in os.environ for name in _THREAD_VARIABLES):
        os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))


def configure_server(config: Any) -> None:
    """Set a server up as the `survwidgets` command does, for Binder or JupyterHub.

    Call it as `configure_server(c)` in a `jupyter_server_config.py`. It allows uploads of 50 MB,
    makes saved lessons readable without a kernel, and gives each kernel one BLAS thread unless
    the environment sets a number.
    """
    settings = config.ServerApp.get("tornado_settings")
    settings = settings if isinstance(settings, dict) else {}
    config.ServerApp.tornado_settings = settings | {"websocket_max_message_size": LARGEST_MESSAGE}
    config.FileContentsManager.pre_save_hook = SAVE_HOOK
    prepare_kernels()
