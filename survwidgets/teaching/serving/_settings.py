"""What the course wants of any server that starts its kernels. It only adds to a site's own."""

import os
import sysconfig
from typing import Any

from ...data import MAX_FILE_BYTES

# Well above the readers' limit, so that a file just past it gets their message and not silence.
_LARGEST_MESSAGE = 2 * MAX_FILE_BYTES
_MESSAGE_SIZE = "websocket_max_message_size"
_CONNECTION = "kernel_websocket_connection_class"
_THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def allow_uploads(tornado_settings: dict[str, Any]) -> None:
    """Raise the size of a message unless the site has chosen one, and tell the kernels of it."""
    size = tornado_settings.setdefault(_MESSAGE_SIZE, _LARGEST_MESSAGE)
    os.environ.setdefault("SURVWIDGETS_UPLOAD_MB", str(min(int(size), MAX_FILE_BYTES) // 10**6))


def send_at_once(tornado_settings: dict[str, Any]) -> None:
    """Turn Nagle's algorithm off for the kernels' connections, of whatever class the site has.

    A frame is a few small messages, and it would hold the last of them back for 40 ms.
    """
    usual: Any = tornado_settings.get(_CONNECTION)
    if usual is None:
        return

    class PromptConnection(usual):
        def connect(self) -> Any:
            self.websocket_handler.set_nodelay(True)
            return super().connect()

    tornado_settings[_CONNECTION] = PromptConnection


def limit_threads() -> None:
    """The course's arrays are small, and a pool of threads for each learner only costs."""
    if not any(name in os.environ for name in _THREAD_VARIABLES):
        os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))


def put_commands_on_path(*, first: bool) -> None:
    """Let cells and terminals find `survwidgets`; with `first`, also this Python and its pip."""
    own = sysconfig.get_path("scripts")
    folders = os.environ.get("PATH", os.defpath).split(os.pathsep)
    folders = [own, *folders] if first else [*folders, own]
    os.environ["PATH"] = os.pathsep.join(dict.fromkeys(folders))
