"""Tells a lesson that a learner has edited from one that an upgrade has revised.

Each lesson's metadata holds its edition, a digest of its cells as published. Jupyter keeps the
metadata when it saves, so a copy always says which edition it came from.
"""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def edition_of(path: Path) -> str | None:
    """The edition that a notebook came from, or None if it names none or cannot be read."""
    try:
        return str(json.loads(path.read_bytes())["metadata"]["survwidgets"]["edition"])
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return None


def digest_of(notebook: Mapping[str, Any]) -> str:
    """The edition that a notebook would be, as its cells now stand."""
    sources = json.dumps(["".join(cell["source"]) for cell in notebook["cells"]])
    return hashlib.sha256(sources.encode()).hexdigest()[:12]
