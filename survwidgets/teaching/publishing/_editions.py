"""Tells a lesson that a learner has edited from one that an upgrade has revised.

Each lesson's metadata holds its edition, a digest of its cells as published. Jupyter keeps the
metadata when it saves, so a copy always says which edition it came from.
"""

import hashlib
import json
from pathlib import Path

from ..._core.files import write_whole


def edition_of(path: Path) -> str | None:
    """The edition that a notebook came from, or None if it names none or cannot be read."""
    try:
        return str(json.loads(path.read_bytes())["metadata"]["survwidgets"]["edition"])
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None


def stamp_edition(path: Path) -> None:
    """Make a lesson, as its cells now stand, an edition."""
    notebook = json.loads(path.read_bytes())
    sources = json.dumps(["".join(cell["source"]) for cell in notebook["cells"]])
    edition = hashlib.sha256(sources.encode()).hexdigest()[:12]
    notebook["metadata"]["survwidgets"] = {"edition": edition}
    text = json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False)
    write_whole(path, f"{text}\n".encode())
