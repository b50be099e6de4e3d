"""The model that the simulated views show."""

from dataclasses import dataclass, replace

from .... import models
from ... import kit

PROCESS = ("alpha", "beta", "c", "items_differ", "frailty")
CONTROLS = ("alpha", "beta", "c", "n", "items_differ", "frailty")


@dataclass(frozen=True)
class Model:
    law: models.FirstPassage
    # The same law without frailty, if there is any.
    if_alike: models.FirstPassage | None
    # The times by which 5%, half, 90% and 99% have failed.
    early: float
    median: float
    late: float
    end: float


def model_for(settings: kit.Settings) -> Model:
    frailty = settings.frailty if settings.items_differ else None
    process = models.GammaProcess(settings.alpha, settings.beta, frailty)
    law = process.first_passage(settings.c)
    if_alike = None if frailty is None else replace(process, frailty=None).first_passage(settings.c)
    early, median, late, end = law.ppf([0.05, 0.5, 0.9, 0.99]).tolist()
    if not 1e-30 < end < 1e30:
        raise ValueError("These lifetimes are too extreme to draw. Bring α and β closer to 1.")
    return Model(law, if_alike, early, median, kit.tidy(late, 3), kit.tidy(end, 3))


def end_of_life(steps: models.WearPoints) -> float:
    """A time shortly after the first of these paths has failed."""
    return kit.tidy(1.15 * float(steps.time[0, -1]), 3)
