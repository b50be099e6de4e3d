"""What the servers print."""

import logging
import re

# Jupyter logs these as warnings or worse, though they need no action.
_ROUTINE = re.compile(
    "To access the server|is not trusted|No web browser found|jupyterlab build status"
    "|websocket_ping_timeout|^404 GET|Kernel does not exist"
)


def drop_routine_log_lines(level: int, log: logging.Logger) -> None:
    """Keep the address in sight, unless the user has asked for a fuller log."""
    if level >= logging.WARNING:
        for part in [*log.handlers, *map(logging.getLogger, ["tornado.access", "tornado.general"])]:
            part.addFilter(lambda record: not _ROUTINE.search(record.getMessage()))


def announce(address: str) -> None:
    print(
        f"\nLeave this running, and press Ctrl-C to stop.\nThe course is at {address}", flush=True
    )
