"""The course's Jupyter Server extension.

A config file cannot see another file's settings, and would replace them. An extension loads
after all of the files, and can add to what they set.
"""

import sys
from typing import Any

from ._saving import before_saving
from ._settings import allow_uploads, limit_threads, put_commands_on_path, send_at_once


def configure_server(config: Any) -> None:
    """Set a server up as the `survwidgets` command does, for Binder or JupyterHub.

    Call it as `configure_server(c)` in a `jupyter_server_config.py`. It allows uploads of 50 MB,
    makes saved lessons readable without a kernel, sends an animation's frames with no delay, and
    gives each kernel one BLAS thread unless the environment sets a number. The site's own settings
    and save hooks all stay.

    Parameters
    ----------
    config : traitlets.config.Config
        The `c` of the configuration file.
    """
    config.ServerApp.jpserver_extensions.update({__name__: True})
    limit_threads()
    module = sys.modules.get("jupyter_server.serverapp")
    if module and module.ServerApp.initialized():
        # A list of extensions in a later file would replace the one above.
        server = module.ServerApp.instance()
        server.observe(
            lambda _: server.jpserver_extensions.setdefault(__name__, True), "jpserver_extensions"
        )


def extend(server: Any) -> None:
    """Add the course's settings to a `ServerApp` that has read its configuration."""
    if server.web_app.settings.get(__name__):
        return
    server.web_app.settings[__name__] = True
    allow_uploads(server.web_app.settings)
    send_at_once(server.web_app.settings)
    limit_threads()
    put_commands_on_path(first=False)
    server.contents_manager.register_pre_save_hook(before_saving)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


_load_jupyter_server_extension = extend
