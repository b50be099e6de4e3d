"""The simulated trial that both views show."""

import numpy as np

from .... import models
from ...._core.arrays import IntArray
from ... import kit

TRUTH = models.Weibull(2, 12)
CONTROLS = ("recruitment", "end", "drop_out")
CAPTION = "A simulated trial."
LONGEST = 36


def end_span(settings: kit.Settings) -> kit.Span:
    return kit.Span(max(settings.recruitment, 0.5), LONGEST, step=0.1)


def cohort_for(settings: kit.Settings, n: int, dependence: float = 0.0) -> models.Cohort:
    s = settings
    return models.staggered_cohort(
        TRUTH, n, s.recruitment, s.end, s.drop_out, s.seed, dependence=dependence
    )


def joining_order(settings: kit.Settings, n: int) -> IntArray:
    """The same for any length of recruitment, so that no patient changes rows when it is 0."""
    return np.argsort(models.staggered_cohort(TRUTH, n, 1, 1, 0, settings.seed).joined)
