"""Where the process is running: in a stored lesson, a handout, the app or a terminal."""

import io
import os
import sys

# "png" while lessons are stored, "svg" while a handout is made, and unset in live use.
STILLS_VARIABLE = "SURVWIDGETS_STILLS"


def for_stored_lesson() -> bool:
    return os.environ.get(STILLS_VARIABLE) == "png"


def for_handout() -> bool:
    return os.environ.get(STILLS_VARIABLE) == "svg"


def in_app() -> bool:
    """Whether Voilà runs this kernel, so that the learner can neither see nor type code."""
    return os.environ.get("SERVER_SOFTWARE", "").startswith("voila")


def print_any_name() -> None:
    """Escape a letter that the output's encoding lacks, where `print` would raise."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper) and stream.errors != "backslashreplace":
            stream.reconfigure(errors="backslashreplace")
