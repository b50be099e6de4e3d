"""The published data sets that ship with the package.

Each carries its `description`, time `unit` and `source`. Credit the source when you show one.
"""

import json
from collections.abc import Callable
from functools import cache, partial
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ._competing_risks import CompetingRisks
from ._lifetimes import Lifetimes
from ._observations import Observations
from ._semi_competing_risks import SemiCompetingRisks
from ._wear_readings import WearReadings

__all__ = ["example_file", "load", "names", "published_fit"]


class _Entry(NamedTuple):
    build: Callable[..., Observations]
    unit: str | None
    description: str
    source: str


_CATALOGUE = {
    "aml": _Entry(
        Lifetimes,
        "weeks",
        "Time to relapse of 23 patients with acute myelogenous leukaemia, with and without "
        "maintenance chemotherapy.",
        "Embury et al. (1977), as given by Miller (1981)",
    ),
    "bmt": _Entry(
        SemiCompetingRisks,
        "days",
        "137 bone marrow transplants in three risk groups. Event 1 is relapse, event 2 is death.",
        "Copelan et al. (1991), Blood 78; Klein and Moeschberger (1997)",
    ),
    "carcinoma": _Entry(
        SemiCompetingRisks,
        "weeks",
        "61 patients with lung cancer. Event 1 is leaving treatment, event 2 is death.",
        "Lagakos and Williams (1978), Biometrika 65",
    ),
    "channing": _Entry(
        Lifetimes,
        "months",
        "Ages at entry and at death or exit of 457 residents of the Channing House retirement "
        "centre, by sex. Five of the 462 published rows are left out, because their exit is not "
        "after their entry.",
        "Hyde (1980)",
    ),
    "kaplan_meier_1958": _Entry(
        Lifetimes,
        "months",
        "The eight items of the worked example in the product-limit paper.",
        "Kaplan and Meier (1958), Journal of the American Statistical Association 53",
    ),
    "kim_proschan": _Entry(
        Lifetimes,
        None,
        "The seven items of the worked example of the piecewise exponential estimator.",
        "Kim and Proschan (1991), IEEE Transactions on Reliability 40",
    ),
    "lasers": _Entry(
        WearReadings,
        "hours",
        "The rise in operating current, in per cent, of 15 GaAs lasers, read every 250 hours. "
        "It is 0 at the start, and 10 counts as failure.",
        "Meeker and Escobar (1998), Statistical Methods for Reliability Data",
    ),
    "light_bulbs": _Entry(
        Lifetimes,
        "hours",
        "Lifetimes of 49 light bulbs, none censored.",
        "London (1997), as given by Prabowo et al.",
    ),
    "melanoma": _Entry(
        Lifetimes,
        None,
        "Survival times of 46 melanoma patients in a Central Oncology Group study, treated as "
        "uncensored. They may be a selected sample. The copy used states no unit.",
        "Susarla and Van Ryzin (1978), Annals of Statistics 6; Ahmad (1999)",
    ),
    "service_times": _Entry(
        Lifetimes,
        None,
        "81 service times of one component. The copy used lacks 5 of the 86 published values, "
        "and states no unit.",
        "Langseth and Lindqvist (2006), Journal of Statistical Planning and Inference 136",
    ),
    "vhf": _Entry(
        partial(CompetingRisks, censored="censored"),
        "hours",
        "369 radio transmitter-receivers, removed with a confirmed failure, removed with none "
        "confirmed (maintenance), or censored at 630 hours.",
        "Mendenhall and Hader (1958), Biometrika 45",
    ),
}


_EXAMPLE_FILES = {
    "remissions": "remissions.csv",
    "trial": "trial.csv",
    "pumps": "pumps.csv",
    "radios": "vhf.csv",
    "transplants": "bmt.csv",
}


def example_file(name: str) -> Path:
    """The path of a file on which to try the readers.

    "remissions", "radios" and "transplants" hold the sets "aml", "vhf" and "bmt". "trial" (dates,
    a status coded 1/2) and "pumps" (decimal commas, a bad row) are simulated.

    Parameters
    ----------
    name : {"remissions", "trial", "pumps", "radios", "transplants"}
        Which file.

    Returns
    -------
    pathlib.Path
        A CSV file inside the package.
    """
    if name not in _EXAMPLE_FILES:
        raise ValueError(f"There is no example {name!r}. Choose from: {', '.join(_EXAMPLE_FILES)}.")
    return Path(__file__).parent / "files" / _EXAMPLE_FILES[name]


def names() -> tuple[str, ...]:
    """The names that `load` accepts.

    Returns
    -------
    tuple of str
        The names, in alphabetical order.
    """
    return tuple(_CATALOGUE)


@cache
def load(name: str) -> Any:
    """Load a bundled data set.

    Parameters
    ----------
    name : str
        One of `names`.

    Returns
    -------
    Lifetimes, CompetingRisks, SemiCompetingRisks or WearReadings
        The data, with their `unit`, `source` and `description`.

    See Also
    --------
    example_file : A file on which to try the readers.

    Examples
    --------
    >>> bulbs = load("light_bulbs")
    >>> len(bulbs), bulbs.unit
    (49, 'hours')
    """
    if name not in _CATALOGUE:
        raise ValueError(f"There is no data set {name!r}. Choose one of: {', '.join(names())}.")
    build, unit, description, source = _CATALOGUE[name]
    with (files("survwidgets.data") / "files" / f"{name}.csv").open("rb") as file:
        columns = {str(role): values for role, values in pd.read_csv(file).items()}
    return build(**columns, unit=unit, source=source, description=description)


def published_fit(name: str, law: str) -> dict[str, float] | None:
    """The parameters of a threshold model as Sildnes (2015) fitted it, or None if it has none.

    They are for the "restart" crossing. Twelve of the 14 are not maxima of the likelihood.

    Parameters
    ----------
    name : str
        The name of a data set, such as "vhf".
    law : str
        The name of a threshold law, such as "lognormal".

    Returns
    -------
    dict or None
        The estimates, by the name of the parameter.
    """
    fits = json.loads((files("survwidgets.data") / "files" / "published_fits.json").read_bytes())
    return dict(fits[f"{name} {law}"]) if f"{name} {law}" in fits else None
