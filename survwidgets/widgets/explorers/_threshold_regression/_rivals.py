"""The rivals of the plain model of gamma wear, and how each is fitted."""

from collections.abc import Mapping
from typing import Any, NamedTuple


class Rival(NamedTuple):
    words: str
    # The plain model that it is held against, in words and as its law of the level.
    plain: str
    law: str
    # What `est.fit_threshold` takes to fit it.
    options: Mapping[str, Any]


RIVALS = {
    "frailty": Rival("frailty", "all alike", "basic", {"frailty": True}),
    "random C": Rival("random failure level", "random warning level", "lognormal", {"random": "C"}),
    "wiener": Rival("Wiener wear", "gamma wear", "basic", {"process": "wiener"}),
}
